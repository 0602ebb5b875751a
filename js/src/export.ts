// What export() and verify() take: a cube or a forecast, checked and copied into the shapes that core/bridge/export.go reads.

import { epsgCode, isGeographic } from "./cube/crs.js";
import { definitionOf } from "./cube/projection.js";
import { messageOf, RastercastError } from "./error.js";
import { type CheckedCube, classOf, cubeOf, fieldsOf, noteValuesOf, seriesOf, wrongType } from "./input.js";

type Fields = Record<string, unknown>;

/** Deeper details, or areas within areas, can only come of an object that holds itself. */
const MAX_DEPTH = 16;

export async function exportOf(input: unknown, format: unknown): Promise<object> {
  const fields = fieldsOf(input, "the data", "give a cube or a forecast");
  const data = "values" in fields || !("mean" in fields) ? cubeOf(input) : forecastOf(fields);
  const { crs = "" } = "mean" in data ? data.mean : data;
  if (format !== "netcdf" || !epsgCode(crs) || isGeographic({ crs })) return data;
  // CF wants a projection's parameters. Without them the file still names its code.
  return { ...data, projection: await definitionOf(crs).catch(() => "") };
}

/** Leaves behind the fitted maps, which no file holds. */
export function forecastOf(input: unknown, name = "the forecast", depth = 0): Fields & { mean: CheckedCube } {
  checkDepth(depth, name);
  const fields = fieldsOf(input, name, "give it as forecast() or openForecast() returned it");
  const cube = (value: unknown, part: string) => cubeOf(value, `${name}'s ${part}`);
  const optional = (value: unknown, part: string) => (value == null ? null : cube(value, part));
  const list = <Item>(key: string, shape: string, itemOf: (item: Fields) => Item) => {
    const items = fields[key] ?? [];
    if (!Array.isArray(items)) throw wrongType(`"${key}" of ${name}`, items, "give an array");
    return Array.from(items, (item) => itemOf(fieldsOf(item, `an item of "${key}"`, `give ${shape}`)));
  };
  const { model, referenceTime, notes, noteCodes, details } = fields;
  const layers = (key: string, ...names: string[]) => {
    const group = fields[key] == null ? null : fieldsOf(fields[key], `"${key}"`, `give its ${names.length} cubes`);
    return group && Object.fromEntries(names.map((layer) => [layer, cube(group[layer], `${key}.${layer}`)]));
  };
  return {
    ...(treeOf({ model, referenceTime, notes, noteCodes, details }, 0) as Fields),
    noteValues: noteValuesOf(fields.noteValues ?? [], `"noteValues" of ${name}`),
    options: optionsText(fields.options),
    mean: cube(fields.mean, "mean"),
    sd: optional(fields.sd, "sd"),
    usual: optional(fields.usual, "usual"),
    known: optional(fields.known, "known part"),
    history: optional(fields.history, "history"),
    intervals: list("intervals", "{ coverage, lower, upper }", ({ coverage, lower, upper }) => ({
      coverage: numberOf(coverage, "an interval's coverage"),
      lower: cubeOf(lower, "an interval's lower end"),
      upper: cubeOf(upper, "an interval's upper end"),
    })),
    exceedance: list("exceedance", "{ threshold, probability }", ({ threshold, probability }) => ({
      threshold: numberOf(threshold, "a threshold"),
      probability: cube(probability, "chance of exceeding a threshold"),
    })),
    quantiles: list("quantiles", "{ level, values }", ({ level, values }) => ({
      level: numberOf(level, "a quantile's level"),
      values: cube(values, "quantile"),
    })),
    predictors: list("predictors", "{ name, trust, pattern }", (predictor) => ({
      name: String(predictor.name ?? ""),
      trust: seriesOf(predictor.trust, "a predictor's trust"),
      pattern: optional(predictor.pattern, "predictor's pattern"),
    })),
    guidance: list("guidance", "{ name, weight }", (model) => ({
      name: String(model.name ?? ""),
      weight: numberOf(model.weight, "a model's weight"),
      correlation: numberOf(model.correlation ?? 0, "a model's correlation"),
    })),
    terciles: layers("terciles", "below", "near", "above", "lower", "upper"),
    usualChances: layers("usualChances", "below", "above"),
    drought: layers("drought", "spi", "moderate", "severe", "extreme"),
    areas: fields.areas == null ? null : forecastOf(fields.areas, "the areas' forecast", depth + 1),
  };
}

function numberOf(value: unknown, name: string): number {
  if (!Number.isFinite(value)) throw wrongType(name, value, "give a finite number");
  return value as number;
}

function checkDepth(depth: number, name: string) {
  if (depth > MAX_DEPTH) throw new RastercastError("bad-option", `${name} is nested too deeply: give plain data`);
}

/** A copy of plain data in the types that cross to Go. Anything else becomes null. */
function treeOf(value: unknown, depth: number): unknown {
  checkDepth(depth, "the forecast");
  if (["string", "number", "boolean"].includes(typeof value)) return value;
  if (Array.isArray(value)) return Array.from(value, (item) => treeOf(item, depth + 1));
  if (ArrayBuffer.isView(value)) return Float64Array.from(value as Float64Array, Number);
  if (classOf(value) !== "Object") return null;
  return Object.fromEntries(Object.entries(value as Fields).map(([key, item]) => [key, treeOf(item, depth + 1)]));
}

function optionsText(options: unknown): string | undefined {
  try {
    return JSON.stringify(options ?? undefined);
  } catch (cause) {
    throw new RastercastError("bad-option", `the forecast cannot be copied (${messageOf(cause)}): give plain data`);
  }
}
