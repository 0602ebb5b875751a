// The flags, and the options that they stand for. Only their form is checked here: the engine knows their ranges.

import { filesIn } from "./inputs.js";

/** A command line that cannot be understood. */
export class UsageError extends Error {}

export interface Flag {
  /** What the value is called in the help. A flag without one is a switch. */
  value?: string;
  /** The one value that a switch may be given. */
  word?: string;
  short?: string;
  help: string;
  /** Returns undefined if the text has the wrong form. Default: the text itself. */
  parse?(text: string): unknown;
  /** It may be given more than once, and its value is the list of them all. */
  repeats?: boolean;
  /** It sets this option of the last --predictor or --guidance. */
  of?: { source: string; option: string };
  /** The help speaks of it under another flag. */
  hidden?: boolean;
}

/** Flags by the name of their option: dateOrder is --date-order. */
export type Flags = Record<string, Flag>;
export type Values = Record<string, unknown>;
/** The files of a predictor or of a model, and their own reading options. */
export type SourceFlags = Values & { files: string[] };

const number = (text: string) => (text.trim() !== "" && Number.isFinite(Number(text)) ? Number(text) : undefined);
const autoOr = (parse: (text: string) => unknown) => (text: string) => (text === "auto" ? text : parse(text));
const bound = (text: string) => (/^(|none|null|[-+]?inf(inity)?)$/i.test(text) ? null : number(text));

function listOf<Item>(parse: (text: string) => Item | undefined, length?: number) {
  return (text: string) => {
    const items = text.split(",").map((item) => parse(item.trim()));
    return items.includes(undefined) || (length && items.length !== length) ? undefined : items;
  };
}

const numbers = listOf(number);
const numberOrList = (text: string) => (text.includes(",") ? numbers(text.replace(/,$/, "")) : number(text));

function timeAxis(text: string) {
  const [start, step, ...rest] = text.split(/[,/]/);
  return start && step && rest.length === 0 ? { start, step } : undefined;
}

function normalPeriod(text: string) {
  const [from, to, ...rest] = text.split(/[,/]|(?<=^\d{4})-(?=\d{4}$)/);
  return to !== undefined && rest.length === 0 ? { from: from || undefined, to: to || undefined } : undefined;
}

/** A number that is left out keeps its default. */
function onsetRule(text: string) {
  const given = listOf((item) => (item === "" ? null : number(item)), 4)(text);
  const [days, total, within, dry] = given?.map((item) => item ?? undefined) ?? [];
  return given && { days, total, within, dry };
}

function namedBox(text: string) {
  const at = text.lastIndexOf("=");
  const bbox = listOf(number, 4)(text.slice(at + 1));
  return bbox && { name: at > 0 ? text.slice(0, at) : undefined, bbox };
}

function columnRoles(text: string) {
  // A heading may hold a comma, and a role never does.
  const pairs = [...text.matchAll(/(.+?)=\s*(\w+)\s*(?:,|$)/gy)];
  if (pairs.map(([pair]) => pair).join("") !== text || !text) return undefined;
  return Object.fromEntries(pairs.map(([, column, role]) => [column.trim(), role]));
}

export const tableFlags: Flags = {
  dateOrder: { value: "dmy|mdy", help: "how a table's ambiguous dates are written" },
  encoding: { value: "NAME", help: "a table's encoding, such as windows-1251" },
  header: { value: "ROW", parse: number, help: "the row of a table's header, from 1; 0 if it has none" },
  columns: {
    value: "COLUMN=ROLE,...",
    parse: columnRoles,
    help: "what columns hold, by number or heading: date, year, month, day, hour, x, y, place, variable, value or ignore",
  },
};

export const openFlags: Flags = {
  variable: { value: "NAME", help: "the variable, when a file holds several" },
  level: {
    value: "NUMBER|NAME",
    parse: (text) => number(text) ?? text,
    help: "the place on a vertical or other extra axis, or one member",
  },
  bbox: { value: "WEST,SOUTH,EAST,NORTH", parse: listOf(number, 4), help: "read only this box" },
  from: { value: "DATE", help: "the first date to read: 1997, 1997-04 or 1997-04-15" },
  to: { value: "DATE", help: "the last date to read" },
  coarsen: { value: "N", parse: number, help: "average blocks of N by N cells" },
  time: { value: "START,STEP", parse: timeAxis, help: "dates for a file that has none: 2000-01,P1M" },
  ...tableFlags,
  nodata: {
    value: "auto|none|NUMBER,...",
    parse: (text) => (text === "auto" || text === "none" ? text : numbers(text)),
    help: "undeclared values that mean missing (default auto)",
  },
  every: { value: "PERIOD", help: "combine the steps of each day, week, dekad, month or year" },
  season: { value: "SEASON", help: "one step a year: Oct-Dec, Jul or 10-15/01-31" },
  issued: { value: "MONTH", help: "which of a model's starts to read (default: the month of the latest)" },
  reduce: { value: "HOW", help: "how to combine steps: mean (default), sum, min, max, count, dry-spell or onset" },
  threshold: { value: "NUMBER", parse: number, help: "what a step must reach to count, or not to be dry (default 1)" },
  onset: { value: "DAYS,TOTAL,WITHIN,DRY", parse: onsetRule, help: "the rule for --reduce onset (default 3,20,21,10)" },
};

const MODELS =
  "auto (default), tpca, spca, stpca, eof-var, state-space, lim, ssa, arima, stl-arima, starma, tvstarma, " +
  "advection, persistence, damped-persistence, seasonal-naive, climatology";

const fittingFlags: Flags = {
  horizon: { value: "N", parse: number, help: "steps ahead (default 6)" },
  intervals: {
    value: "PERCENT,...|none",
    parse: (text) => (text === "none" || text === "" ? [] : numbers(text)),
    help: "coverage of the intervals (default 80,95)",
  },
  period: { value: "auto|STEPS,...", parse: autoOr(numberOrList), help: "seasonal periods; 0 is none (default auto)" },
  components: { value: "auto|N", parse: autoOr(number), help: "principal components to keep (default auto)" },
  variant: { value: "tuned|published", help: "published runs the paper's algorithm as printed (default tuned)" },
  wavelet: { value: "FAMILY", help: "haar, d4, d6, d8, la8 or c6" },
  waveletLevels: { value: "N", parse: number, help: "levels of the wavelet transform" },
  transform: { value: "KIND", help: "auto (default), none, sqrt or log: the scale to forecast on" },
  bounds: {
    value: "auto|none|LOW,HIGH",
    parse: (text) => (text === "none" ? [null, null] : autoOr(listOf(bound, 2))(text)),
    help: "physical limits; 0,none for rain (default auto)",
  },
  outliers: { value: "drop|keep", help: "what becomes of an isolated wild value (default drop)" },
  seed: { value: "N", parse: number, help: "the same seed gives the same bits (default 1)" },
};

export const forecastFlags: Flags = {
  model: { value: "NAME", help: MODELS },
  ...fittingFlags,
};

export const backtestFlags: Flags = {
  models: { value: "NAME,...", parse: listOf(String), help: MODELS },
  model: { value: "NAME", help: "the same, for one model" },
  origins: { value: "COUNT|STEP,...", parse: numberOrList, help: "how many origins, or which (default 12)" },
  window: { value: "N", parse: number, help: "fit to the last N steps only, instead of all before the origin" },
  areaWeights: { help: "weigh cells by their area in the pooled scores" },
  ...fittingFlags,
};

export const outlookFlags: Flags = {
  span: { value: "N", parse: number, help: "forecast the mean of N steps together: 3 for seasons of months" },
  total: {
    word: "amount",
    help: "their sum instead of their mean. --total amount turns a rate into an amount, as mm/day into mm",
  },
  amount: { help: "the same as --total amount" },
  start: {
    value: "DATE|SEASON",
    help: "the first season: 2024-12, Dec, or Dec-Feb, which sets --span too. What the record holds of it counts as known",
  },
  drought: { help: "the drought index (SPI), and the chances of moderate, severe and extreme drought" },
  terciles: { help: "the chances of below, near and above normal; normal is the last 30 years" },
  normal: { value: "FROM,TO", parse: normalPeriod, help: "--terciles, against another normal period: 1991,2020" },
  thresholds: {
    value: "NUMBER,...",
    parse: listOf((text) => (/^\d\d-\d\d$/.test(text) ? text : number(text))),
    help: "the chances of exceeding these values; for onsets, also days such as 11-15",
  },
  quantiles: { value: "LEVEL,...", parse: numbers, help: "the values at these levels: 0.1,0.5,0.9" },
  areas: { value: "FILE", repeats: true, help: "also forecast the mean over each polygon: GeoJSON, KML, .shp or .zip" },
  area: { value: "NAME=W,S,E,N", parse: namedBox, repeats: true, help: "the same for a box; give it once for each" },
};

export const verifyFlags: Flags = {
  areas: { ...outlookFlags.areas, help: "the areas that the forecast was made with, to verify those too" },
  area: { ...outlookFlags.area, help: "the same for its boxes" },
};

export const spiFlags: Flags = {
  span: { value: "N", parse: number, help: "the steps that each index is of (default 3; 1 if a step is a season)" },
  normal: { ...outlookFlags.normal, help: "the years to compare with: 1991,2020 (default: the whole record)" },
  areas: { ...outlookFlags.areas, help: "also the index of each polygon's mean: GeoJSON, KML, .shp or .zip" },
  area: outlookFlags.area,
};

/** The reading flags of a source, as --predictor-bbox. */
const readingOf = (source: string): Flags =>
  Object.fromEntries(
    Object.entries(openFlags).map(([option, flag]) => [
      `${source}${option[0].toUpperCase()}${option.slice(1)}`,
      { ...flag, of: { source, option }, hidden: true },
    ]),
  );

export const predictorFlags: Flags = {
  predictor: {
    value: "FILE",
    parse: (file) => ({ files: [file] }),
    repeats: true,
    help:
      "another field or index that may foretell this one; give it once for each. Reading flags after it, " +
      "as --predictor-variable NAME and --predictor-bbox W,S,E,N, are its own",
  },
  ...readingOf("predictor"),
  guidance: {
    value: "FILE[,FILE]",
    parse: (files) => ({ files: filesIn(files) }),
    repeats: true,
    help:
      "a physical model's hindcasts and current forecast; give it once for each model. It is read for the season " +
      "that is forecast. Reading flags after it, as --guidance-issued Sep and --guidance-bbox W,S,E,N, are its own",
  },
  guidanceName: {
    value: "NAME",
    of: { source: "guidance", option: "name" },
    help: "what to call the model before it (default: from its files' names)",
  },
  ...readingOf("guidance"),
};

export const outputFlags: Flags = {
  output: { value: "FILE", short: "o", help: "write a .nc, .tif or .csv file; - is the standard output" },
  format: { value: "netcdf|geotiff|csv", help: "the format, when the name does not give it" },
};

export const fittedFlag: Flags = {
  fitted: { value: "FILE", help: "also write the one-step in-sample maps to this file" },
};
export const dryFlag: Flags = {
  dryLimit: {
    value: "NUMBER|none",
    parse: (text) => (text === "none" ? 0 : (number(text) ?? -1) >= 0 ? number(text) : undefined),
    help: "print no chances where the usual value is under this (default: for rain, 30 mm in three months)",
  },
};
export const tableFlag: Flags = {
  table: { value: "FILE", help: "write the table of areas or stations as CSV; - is the standard output" },
};
export const workersFlag: Flags = {
  workers: { value: "N", parse: number, help: "threads (default: one per core, up to 4)" },
};
export const jsonFlag: Flags = { json: { help: "print JSON" } };
export const portFlag: Flags = {
  port: { value: "N", parse: number, help: "default 8080, or any free port if that is taken" },
};

export const flagName = (key: string) => `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;

/** The values of those of `flags` that were given. */
export function pick(values: Values, flags: Flags): Values {
  return Object.fromEntries(Object.entries(values).filter(([key]) => Object.hasOwn(flags, key)));
}
