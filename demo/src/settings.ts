// The settings and the link that holds them. Links are kept for years: add names, but never change a meaning.
import type { ColumnRole, OpenOptions, TableOptions } from "rastercast";
import { MODEL_IDS } from "./models.js";

const LINK_VERSION = 1;

const MAX_HORIZON = 120;
const MAX_STEPS = 1e7;

/** The highest value of each knob, on the page and in a link alike. One may be raised, but never lowered. */
export const LIMITS = { patterns: 20, bands: 5, hidden: 6, regions: 12, detail: 4, period: MAX_STEPS, coarsen: 1e4 };
export const OWN_FILE = "own";
export const PALETTES = [
  "viridis",
  "cividis",
  "magma",
  "blues",
  "greens",
  "blue-red",
  "brown-teal",
  "purple-orange",
] as const;

// biome-ignore format: a list
export const ROLES = [
  "date", "year", "month", "day", "hour", "place", "y", "x", "variable", "value", "ignore",
] as const satisfies ColumnRole[];

/** Each reads a value from a link, or gives undefined for one that it cannot use. */
type Reader<T> = (text: string) => T | undefined;

const anyText: Reader<string> = (text) => text;
const anyNumber: Reader<number> = (text) => (text.trim() && Number.isFinite(+text) ? +text : undefined);
const oneOf =
  <const T extends string>(...choices: T[]): Reader<T> =>
  (text) =>
    choices.find((choice) => choice === text);
const whole =
  (min: number, max: number): Reader<number> =>
  (text) =>
    /^-?\d+$/.test(text) && +text >= min && +text <= max ? +text : undefined;
const numbers =
  (...lengths: number[]): Reader<number[]> =>
  (text) => {
    const list = text.split(",").map((item) => anyNumber(item) ?? Number.NaN);
    return lengths.includes(list.length) && list.every(Number.isFinite) ? list : undefined;
  };

const like =
  (pattern: RegExp): Reader<string> =>
  (text) =>
    pattern.test(text) ? text : undefined;

const rising: Reader<number[]> = (text) => {
  const ends = numbers(2)(text);
  return ends && ends[0] < ends[1] ? ends : undefined;
};
const years: Reader<number[]> = (text) => (/^\d{1,4},\d{1,4}$/.test(text) ? rising(text) : undefined);

const READERS = {
  data: anyText,
  file: anyText,
  shapes: anyText,
  with: anyText,
  models: anyText,
  saved: anyText,
  view: oneOf("outlook", "forecast", "past", "skill", "check", "method", "place", "regions", "space", "bulletin"),
  model: oneOf(...MODEL_IDS),
  horizon: whole(1, MAX_HORIZON),
  min: anyNumber,
  limits: oneOf("none"),
  span: whole(1, MAX_HORIZON),
  shift: whole(-MAX_HORIZON, MAX_HORIZON),
  season: oneOf("mean", "total"),
  normal: years,
  chance: oneOf("terciles", "passing", "now", "spi", "drought"),
  above: anyNumber,
  severity: oneOf("moderate", "severe", "extreme"),
  dry: (text: string) => [anyNumber(text) ?? -1].find((limit) => limit >= 0),
  areas: oneOf("own", "regions", "nino"),
  area: whole(0, MAX_STEPS),
  layer: oneOf("value", "anomaly", "uncertainty"),
  lead: whole(-MAX_STEPS, MAX_HORIZON),
  place: numbers(2, 4),
  palette: oneOf("auto", ...PALETTES),
  range: rising,
  zoom: numbers(3),
  units: oneOf("celsius"),
  cells: oneOf("smooth", "sharp"),
  theme: oneOf("auto", "light", "dark"),
  lang: like(/^[a-z]{2,3}(-\w+)?$/i),
  origin: whole(1, MAX_STEPS),
  tests: whole(2, 48),
  starts: oneOf("any", "same"),
  baseline: oneOf("climatology", "persistence"),
  step: whole(1, 6),
  component: whole(1, LIMITS.patterns),
  bands: whole(1, LIMITS.bands),
  hidden: whole(0, LIMITS.hidden),
  keep: whole(1, LIMITS.patterns),
  variant: oneOf("published", "tuned"),
  period: whole(0, LIMITS.period),
  regions: whole(0, LIMITS.regions),
  alpha: whole(-1, 100),
  distance: oneOf("euclidean", "dtw"),
  detail: whole(1, LIMITS.detail),
  covariance: oneOf("stationary", "deformed"),
  variable: anyText,
  level: anyNumber,
  from: anyText,
  to: anyText,
  bbox: numbers(4),
  coarsen: whole(1, LIMITS.coarsen),
  start: anyText,
  every: anyText,
  dates: oneOf("dmy", "mdy"),
  per: oneOf("day", "week", "dekad", "month", "year"),
  yearly: like(/^([A-Z][a-z]{2}(-[A-Z][a-z]{2})?|\d\d-\d\d\/\d\d-\d\d)$/),
  reduce: oneOf("mean", "sum", "min", "max", "count", "dry-spell", "onset"),
  wet: anyNumber,
  onset: numbers(4),
  issued: like(/^[A-Z][a-z]{2}$/),
  header: whole(0, MAX_STEPS),
  columns: like(new RegExp(`^(\\d+-(${ROLES.join("|")})(,|$))+$`)),
  encoding: anyText,
  crs: anyText,
};

type Everything = { [Name in keyof typeof READERS]: NonNullable<ReturnType<(typeof READERS)[Name]>> };

export const DEFAULTS = {
  data: "pacific-wind",
  view: "forecast",
  model: "auto",
  horizon: 6,
  layer: "value",
  chance: "terciles",
  severity: "moderate",
  lead: 1,
  palette: "auto",
  cells: "smooth",
  theme: "auto",
  tests: 6,
  baseline: "climatology",
  step: 1,
  component: 1,
  bands: 2,
  hidden: 2,
  keep: 5,
  variant: "published",
  regions: 6,
  alpha: -1,
  distance: "euclidean",
  detail: 2,
  covariance: "stationary",
} satisfies Partial<Everything>;

export type Settings = Pick<Everything, keyof typeof DEFAULTS> & Partial<Everything>;

// biome-ignore format: a list
const PART_NAMES = [
  "variable", "level", "from", "to", "bbox", "coarsen", "start", "every", "dates", "per", "reduce", "crs",
  "yearly", "wet", "onset", "issued", "header", "columns", "encoding",
] as const;

/** Which part of a file to read, and what it fails to say of itself. */
export type Part = Pick<Settings, (typeof PART_NAMES)[number]>;

export function partOf(settings: Part): Part {
  return Object.fromEntries(PART_NAMES.map((name) => [name, settings[name]]));
}

const given = (options: object) =>
  Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));

/** The roles that the user has given to a table's columns, by their numbers. A link has them as "1-place,3-date". */
export const rolesOf = ({ columns }: Part): Record<string, ColumnRole> =>
  Object.fromEntries(columns?.match(/[^,]+/g)?.map((each) => each.split("-")) ?? []);

export function tableOptions(part: Part): TableOptions {
  const { dates: dateOrder, header, columns, encoding } = part;
  return given({ dateOrder, header, encoding, columns: columns && rolesOf(part) });
}

export function openOptions(part: Part): OpenOptions {
  const { variable, level, from, to, bbox, coarsen, start, every = "P1M", per, yearly, reduce, wet, issued } = part;
  const [days, total, within, dry] = part.onset ?? [];
  return given({
    ...{ variable, level, from, to, bbox, coarsen, time: start ? { start, step: every } : undefined, issued },
    ...{ every: per, season: yearly, reduce, threshold: wet, onset: part.onset && { days, total, within, dry } },
    ...tableOptions(part),
  });
}

/** The choices that say what a value is of its period. */
export const COMBINING = ["per", "yearly", "reduce", "wet", "onset"] as const;

/** Each setting that points into the data, and the choices of a part that would give it another meaning. */
const POINTERS: { [Name in keyof Settings]?: (keyof Part)[] } = {
  above: ["variable", "level", "columns", ...COMBINING],
  range: ["variable", "level", "columns", ...COMBINING],
  dry: ["variable", "level", "columns", ...COMBINING],
  min: ["variable"],
  limits: ["variable"],
  season: ["variable"],
  span: ["per", "yearly", "every"],
  shift: ["to", "per", "yearly", "every"],
  period: ["per", "yearly", "every"],
  origin: ["from", "per", "yearly"],
  zoom: ["bbox"],
  place: [],
  normal: [],
  starts: [],
  areas: [],
  area: [],
};

/** The settings for other data: the view and the method stay, and whatever pointed into the old data goes. */
export function movedTo<From extends Settings>(settings: From, data: string, part: Part): From {
  const cleared = Object.fromEntries(Object.keys(POINTERS).map((name) => [name, undefined]));
  return { ...settings, ...cleared, lead: 1, component: 1, chance: "terciles", ...partOf(part), data };
}

/** The settings for another part of the same data: all stay that keep their meaning. */
export function withPart<From extends Settings>(settings: From, part: Part): From {
  // Naming the variable of a file that has only one changes nothing.
  const changed = (name: keyof Part) =>
    `${settings[name]}` !== `${part[name]}` && (name !== "variable" || settings[name]);
  const cleared = Object.entries(POINTERS).flatMap(([name, by]) => (by.some(changed) ? [[name, undefined]] : []));
  return { ...settings, ...Object.fromEntries(cleared), ...partOf(part) };
}

/** `problems` lists what the link held that could not be used. Of two links, one pasted after the other, the last counts. */
export function readLink(hash: string): { settings: Settings; problems: { name: string; text: string }[] } {
  const settings: Record<string, unknown> = { ...DEFAULTS };
  const problems = [];
  for (const [name, text] of new URLSearchParams(hash.slice(hash.lastIndexOf("#") + 1))) {
    if (name === "v" && +text > LINK_VERSION) problems.push({ name, text });
    if (!Object.hasOwn(READERS, name)) continue;
    const value = READERS[name as keyof typeof READERS](text);
    if (value === undefined) problems.push({ name, text });
    else settings[name] = value;
  }
  return { settings: settings as Settings, problems };
}

export function writeLink(settings: Settings): string {
  const link = new URLSearchParams({ v: String(LINK_VERSION), data: settings.data });
  for (const name of Object.keys(READERS) as (keyof Settings)[]) {
    const value = settings[name];
    if (value !== undefined && value !== DEFAULTS[name as keyof typeof DEFAULTS]) link.set(name, String(value));
  }
  return `#${String(link).replaceAll("%2C", ",")}`;
}
