// The fields of a result with their types, and what a later result has lost of them.

/** A list stands for its items by the first. A cube's `values` may be of either precision. */
export function fieldsOf(value, key) {
  if (ArrayBuffer.isView(value)) return key === "values" ? "floats" : value.constructor.name;
  if (value === null || typeof value !== "object") return value === null ? "null" : typeof value;
  if (Array.isArray(value)) return value.slice(0, 1).map((item) => fieldsOf(item));
  return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, fieldsOf(part, key)]));
}

/** Lists that tell what a model chose or had to say, and so may come to be empty. */
const MAY_EMPTY = /\.(details\..*|notes|noteCodes)$/;
/** The limits that were chosen are each a number or null. */
const OPEN = /\.options\.bounds$/;

const kindOf = (fields) => (Array.isArray(fields) ? "a list" : typeof fields === "object" ? "an object" : fields);

/** Says, for each released field that `today` lacks or gives another type, what became of it. */
export function breaksIn(today, released, path = "result") {
  if (kindOf(today) !== kindOf(released)) return [`${path} was ${kindOf(released)}, and is ${kindOf(today)}`];
  if (typeof released !== "object" || OPEN.test(path)) return [];
  if (Array.isArray(released) && today.length === 0 && MAY_EMPTY.test(path)) return [];
  // A blend's members come and go, but for the two parts of stpca. Each has its weights in the released form.
  if (path.endsWith(".details.weights") && !("spca" in released)) {
    const [form] = Object.values(released);
    if (Object.keys(today).length === 0) return [`${path} is empty`];
    return Object.entries(today).flatMap(([name, weights]) => breaksIn(weights, form, `${path}.${name}`));
  }
  return Object.entries(released).flatMap(([key, part]) => breaksIn(today[key], part, `${path}.${key}`));
}
