// Reads a forecast that rastercast wrote as NetCDF, without the engine. The file's manifest says what its layers are:
// docs/reference/exports.md describes it. js/test/stored.test.mjs holds the result equal to openForecast's.
import { NetCDFReader, type Variable } from "netcdfjs";
import { dateOf } from "../cube/calendar.js";
import { cellsOf } from "../cube/cells.js";
import type { Cube, Forecast } from "../types.js";

type Layer = Partial<Cube>;
interface Manifest extends Omit<Forecast, "areas"> {
  name: string;
  layers: Record<string, Layer>;
  areas?: Manifest;
}
type Attributes = { name: string; value: unknown }[];

const VERSIONS = ["1", "2", "3"];

/** netcdfjs gives each byte as a character. */
const utf8 = (text: string) => new TextDecoder().decode(Uint8Array.from(text, (byte) => byte.charCodeAt(0)));
const textOf = (attributes: unknown, name: string) =>
  utf8(String((attributes as Attributes).find((each) => each.name === name)?.value ?? ""));

/** JSON has no typed arrays and no NaN, so the manifest tags them. */
function untagged(_: string, value: { $float64?: (number | null)[]; $number?: string } | null) {
  if (value?.$float64) return Float64Array.from(value.$float64, (item) => item ?? Number.NaN);
  return value?.$number ? Number(value.$number.replace("Inf", "Infinity")) : value;
}

class File {
  readonly #header: NetCDFReader;

  constructor(readonly bytes: ArrayBuffer) {
    this.#header = new NetCDFReader(bytes);
  }

  setting = (name: string) => textOf(this.#header.globalAttributes, name);
  variable = (name: string) => this.#header.variables.find((each) => each.name === name);
  layer = (name: string) => this.layers.find((each) => textOf(each.attributes, "rastercast_name") === name);

  get layers(): Variable[] {
    return this.#header.variables.filter(({ attributes }) => textOf(attributes, "rastercast_name"));
  }

  #dimensions = (variable: Variable) => variable.dimensions.map((id) => this.#header.dimensions[id]);

  #numbers(variable: Variable) {
    const [view, { offset, size }] = [new DataView(this.bytes), variable];
    return variable.type === "float"
      ? new Float32Array(size / 4).map((_, i) => view.getFloat32(offset + 4 * i))
      : new Float64Array(size / 8).map((_, i) => view.getFloat64(offset + 8 * i));
  }

  #labels(variable: Variable): string[] {
    const [count, width] = this.#dimensions(variable).map(({ size }) => size);
    const label = (i: number) =>
      new TextDecoder().decode(new Uint8Array(this.bytes, variable.offset + i * width, width));
    return Array.from({ length: count }, (_, i) => label(i).replace(/\0+$/, ""));
  }

  #dates(variable: Variable): string[] {
    const [units, calendar] = ["units", "calendar"].map((name) => textOf(variable.attributes, name));
    const seconds = { d: 86400, h: 3600 }[units[0]] ?? 1;
    const times = Array.from(this.#numbers(variable), (value) => value * seconds);
    const withClock = times.some((time) => time % 86400);
    return times.map((time) => dateOf(time, calendar, withClock));
  }

  /** An attribute of a layer's grid mapping. */
  mapping = (variable: Variable, name: string) =>
    textOf(this.variable(textOf(variable.attributes, "grid_mapping"))?.attributes ?? [], name);

  /** A layer on its axes, as the file has them. */
  cube(variable: Variable): Omit<Cube, "name" | "units" | "notes"> {
    const [time, ...cells] = this.#dimensions(variable).map(({ name }) => name);
    const listed = ["coordinates", "rastercast_coordinates"].flatMap((key) =>
      textOf(variable.attributes, key).split(" "),
    );
    const axes = (cells.length > 1 ? cells : listed).flatMap((name) => this.variable(name) ?? []);
    const [y, x, labels] = axes.filter(({ dimensions }) => dimensions.length > 0);
    const dates = this.variable(time);
    const bounds = dates && this.variable(textOf(dates.attributes, "bounds"));
    const ends = bounds && this.#dates({ ...bounds, attributes: dates.attributes });
    return {
      values: this.#numbers(variable),
      layout: cells.length > 1 ? "grid" : "points",
      x: this.#numbers(x) as Float64Array,
      y: this.#numbers(y) as Float64Array,
      time: dates ? this.#dates(dates) : null,
      calendar: ((dates && textOf(dates.attributes, "calendar")) || this.setting("calendar")) as Cube["calendar"],
      crs: this.setting("rastercast_crs") || this.mapping(variable, "epsg_code") || this.mapping(variable, "crs_wkt"),
      ...(labels && { labels: this.#labels(labels) }),
      ...(ends && { timeBounds: ends.flatMap((start, i) => (i % 2 ? [] : [[start, ends[i + 1]]])) }),
    };
  }
}

/** Where each item of an axis that runs in `direction` lies in one that may run the other way. */
function indexerOf(axis: Float64Array, direction: number): (i: number) => number {
  const runs = (sign: number) => axis.every((at, i) => !i || sign * (at - axis[i - 1]) > 0);
  if (runs(direction)) return (i) => i;
  if (runs(-direction)) return (i) => axis.length - 1 - i;
  throw new Error("the axis is in no order");
}

/** As open() orders a grid: x ascending and y descending. */
function ordered(cube: Cube): Cube {
  const { x, y, values } = cube;
  if (cube.layout === "points") return cube;
  const [column, row] = [indexerOf(x, 1), indexerOf(y, -1)];
  const [width, cells] = [x.length, cellsOf(cube)];
  const from = (i: number) => i - (i % cells) + row(Math.floor((i % cells) / width)) * width + column(i % width);
  return {
    ...cube,
    x: x.map((_, i) => x[column(i)]),
    y: y.map((_, i) => y[row(i)]),
    values: values.map((_, i) => values[from(i)]),
  };
}

/** Version 1 has no manifest: its layers are known by their names. */
function earlyManifest(file: File): Manifest {
  const names = file.layers.map(({ attributes }) => textOf(attributes, "rastercast_name"));
  const suffixes = names.map((name) => name.slice(names[0].length));
  const units = (i: number) => textOf(file.layers[i].attributes, "units");
  const notes = file.setting("comment").split("\n").filter(Boolean);
  return {
    name: names[0],
    model: file.setting("model"),
    options: JSON.parse(file.setting("options")),
    notes,
    noteCodes: notes.map(() => "other"),
    layers: Object.fromEntries(suffixes.map((suffix, i) => [suffix, { name: names[0], units: units(i) }])),
    intervals: suffixes.flatMap((suffix) =>
      suffix.startsWith("_lower_") ? { coverage: numberIn(suffix.slice("_lower_".length)) } : [],
    ),
  } as Manifest;
}

/** The number in a layer's name: minus_0_5 is -0.5. */
const numberIn = (text: string) => Number(text.replaceAll("minus_", "-").replace("_", "."));

/** Puts each cube in its place among the manifest's other members. */
function forecastOf(part: Manifest, take: (suffix: string) => Cube, suffixes: string[], prefix = ""): Forecast {
  const { name: _, layers: __, intervals = [], terciles, exceedance, quantiles, predictors, areas, ...rest } = part;
  const [at, has] = [(suffix: string) => take(prefix + suffix), (suffix: string) => suffixes.includes(prefix + suffix)];
  const numbered = (stem: string, value: number) =>
    take(
      `${suffixes.find((each) => each.startsWith(prefix + stem) && numberIn(each.slice((prefix + stem).length)) === value)}`,
    );
  const optional = ["usual", "known", "history"].filter((key) => has(`_${key}`)).map((key) => [key, at(`_${key}`)]);
  const members = {
    mean: at(""),
    sd: has("_sd") ? at("_sd") : null,
    intervals: intervals.map(({ coverage }) => {
      return { coverage, lower: numbered("_lower_", coverage), upper: numbered("_upper_", coverage) };
    }),
    terciles: terciles && {
      ...{ below: at("_below"), near: at("_near"), above: at("_above") },
      ...{ lower: at("_tercile_lower"), upper: at("_tercile_upper") },
    },
    usualChances: part.usualChances && { below: at("_usual_below"), above: at("_usual_above") },
    drought: part.drought && {
      ...{ spi: at("_spi"), moderate: at("_drought_moderate") },
      ...{ severe: at("_drought_severe"), extreme: at("_drought_extreme") },
    },
    exceedance: exceedance?.map((each) => ({ ...each, probability: numbered("_exceeds_", each.threshold) })),
    quantiles: quantiles?.map((each) => ({ ...each, values: numbered("_quantile_", each.level) })),
    predictors: predictors?.map((each, i) => ({ ...each, pattern: at(`_predictor_${i + 1}`) })),
    areas: areas && forecastOf(areas, take, suffixes, `${prefix}_area`),
  };
  const present = Object.entries(members).filter(([, member]) => member !== undefined);
  const defaults = { details: {}, notes: [], noteCodes: [], noteValues: (rest.notes ?? []).map(() => ({})) };
  return Object.fromEntries([...Object.entries({ ...defaults, ...rest }), ...present, ...optional]) as Forecast;
}

/**
 * The forecast, and the WKT of its coordinate system. Nothing, unless the file is ours and all of it is understood:
 * the engine then reads it, or says what is wrong with it.
 */
export function readStored(bytes: ArrayBuffer): { forecast: Forecast; wkt?: string } | undefined {
  try {
    const file = new File(bytes);
    const version = file.setting("rastercast_format");
    if (!VERSIONS.includes(version) || !file.setting("model")) return undefined;
    const manifest: Manifest =
      version === "1" ? earlyManifest(file) : JSON.parse(file.setting("rastercast_forecast"), untagged);
    const { name, layers } = manifest;
    const unread = new Set(Object.keys(layers));
    const take = (suffix: string) => {
      unread.delete(suffix);
      const cube = file.cube(file.layer(name + suffix) as Variable);
      return ordered({ name: "", units: "", notes: [], noteCodes: [], noteValues: [], ...cube, ...layers[suffix] });
    };
    const forecast = forecastOf(manifest, take, [...unread]);
    return unread.size ? undefined : { forecast, wkt: file.mapping(file.layers[0], "crs_wkt") || undefined };
  } catch {
    return undefined;
  }
}
