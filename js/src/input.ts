// Checks the types of a caller's data, and copies it into the forms that Go reads. Sizes and values are Go's to
// check. The copy is made during the call, so the caller may reuse its arrays at once.

import { RastercastError } from "./error.js";
import { copyForTransit, type Numbers, type NumbersType } from "./transit.js";
import type { CubeInput, Notes } from "./types.js";

const MAX_VALUES = 100_000_000;
const FITS_FLOAT32 = ["Float32Array", "Int8Array", "Uint8Array", "Uint8ClampedArray", "Int16Array", "Uint16Array"];
const TEXT_FIELDS = ["layout", "calendar", "crs", "name", "units", "standardName", "longName", "statistic"] as const;
const LIST_FIELDS = ["time", "boundedTime", "labels", "notes", "noteCodes"] as const;

export type Fields = Record<string, unknown>;
export type CheckedShape = Omit<CubeInput, "values">;
export type CheckedCube = CheckedShape & { values: Numbers };

/** The built-in class of a value, such as "Float32Array", whichever frame made it. */
export function classOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}

/** The error for a value of the wrong type. */
export function wrongType(name: string, value: unknown, cure: string): RastercastError {
  return new RastercastError("bad-option", `${name} is ${describe(value)}: ${cure}`);
}

function describe(value: unknown): string {
  if (value === undefined) return "missing";
  if (typeof value === "string") return `the text ${JSON.stringify(value.slice(0, 40))}`;
  if (value === null || typeof value === "number" || typeof value === "boolean") return String(value);
  const kind = classOf(value).replace(/^(Object|Array|(Async)?Function)$/, (word) => word.toLowerCase());
  return `${/^[aeio]/i.test(kind) ? "an" : "a"} ${kind}`;
}

export function seriesOf(series: unknown, name = "the series"): Float64Array {
  const items = listOf(series, name);
  if (ArrayBuffer.isView(items)) return copyForTransit(Float64Array, items);
  const copy = new Float64Array(items.length);
  for (let i = 0; i < copy.length; i++) {
    const item = items[i] ?? Number.NaN;
    if (typeof item !== "number") throw wrongType(`item ${i} of ${name}`, item, "give a number, or null for a gap");
    copy[i] = item;
  }
  return copy;
}

function listOf(value: unknown, name: string): ArrayLike<number> {
  const length = typeof value === "object" && value !== null ? (value as Fields).length : undefined;
  if (typeof length !== "number" || !Number.isInteger(length) || length < 0 || classOf(value).startsWith("Big")) {
    throw wrongType(name, value, "give an array of numbers");
  }
  if (length > MAX_VALUES) {
    const cure = 'give fewer, or open the file with "bbox" or "coarsen"';
    throw new RastercastError("too-large", `${name} has ${length} numbers and the limit is ${MAX_VALUES}: ${cure}`);
  }
  // An array that has been transferred away is empty, and cannot be read.
  return length === 0 ? [] : (value as ArrayLike<number>);
}

export function fieldsOf(value: unknown, name: string, cure: string): Fields {
  if (classOf(value) === "Object") return value as Fields;
  throw wrongType(name, value, classOf(value) === "Promise" ? "await it first" : cure);
}

export function cubeOf(input: unknown, name = "the cube"): CheckedCube {
  const fields = fieldsOf(input, name, "give what open() returns, or an object with values, x and y");
  const at = `"values" of ${name}`;
  const values =
    copyTypeOf(fields.values) === Float32Array
      ? copyForTransit(Float32Array, listOf(fields.values, at))
      : seriesOf(fields.values, at);
  return { values, ...shapeOf(fields, name) };
}

/** The smaller type that holds a list's numbers exactly. */
export function copyTypeOf(values: unknown): NumbersType {
  return FITS_FLOAT32.includes(classOf(values)) ? Float32Array : Float64Array;
}

/** A list as a typed array, which is the caller's own if it was one. */
export function numbersOf(values: unknown, name: string): Numbers {
  const items = listOf(values, name);
  return ArrayBuffer.isView(items) ? (items as Numbers) : seriesOf(items, name);
}

/** All of a cube but its values. */
export function shapeOf(fields: Fields, name = "the cube"): CheckedShape {
  const at = (field: string) => `"${field}" of ${name}`;
  const cube: CheckedShape = { x: seriesOf(fields.x, at("x")), y: seriesOf(fields.y, at("y")) };
  for (const field of TEXT_FIELDS) {
    if (fields[field] != null) Object.assign(cube, { [field]: textOf(fields[field], at(field)) });
  }
  for (const field of LIST_FIELDS) {
    const list = fields[field];
    if (list == null) continue;
    const cure = field === "time" ? 'give ISO dates, such as "1997-04-01"' : "give strings";
    if (!Array.isArray(list)) throw wrongType(at(field), list, `${cure}, in an array`);
    cube[field] = Array.from(list, (item, i) => textOf(item, `item ${i} of ${at(field)}`, cure));
  }
  if (fields.timeBounds != null) cube.timeBounds = boundsOf(fields.timeBounds, at("timeBounds"));
  if (fields.noteValues != null) cube.noteValues = noteValuesOf(fields.noteValues, at("noteValues"));
  return cube;
}

function boundsOf(list: unknown, name: string): [string, string][] {
  const cure = 'give a start and an end for each step, such as ["1982-10-01", "1983-01-01"]';
  if (!Array.isArray(list)) throw wrongType(name, list, `${cure}, in an array`);
  return Array.from(list, (pair, i) => {
    if (!Array.isArray(pair) || pair.length !== 2) throw wrongType(`item ${i} of ${name}`, pair, cure);
    return [textOf(pair[0], `item ${i} of ${name}`, cure), textOf(pair[1], `item ${i} of ${name}`, cure)];
  });
}

/** Keeps what a note's values can be: strings and finite numbers. */
export function noteValuesOf(list: unknown, name: string): Notes["noteValues"] {
  if (!Array.isArray(list)) throw wrongType(name, list, "give an object for each note, in an array");
  const isValue = (entry: [string, unknown]): entry is [string, string | number] =>
    typeof entry[1] === "string" || Number.isFinite(entry[1]);
  return Array.from(list, (values) => Object.fromEntries(Object.entries<unknown>(values ?? {}).filter(isValue)));
}

function textOf(value: unknown, name: string, cure = "give a string"): string {
  if (typeof value !== "string") throw wrongType(name, value, cure);
  return value;
}
