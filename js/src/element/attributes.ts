// The element's attributes, as the engine's options. The engine checks their ranges.
import { RastercastError } from "../error.js";
import { DROUGHTS } from "../outlook/drought.js";
import type { ForecastOptions, Model, OpenOptions } from "../types.js";

/** Each attribute, by the type of its property. `forecast` and `title` have properties of their own. */
export const ATTRIBUTES = {
  // biome-ignore format: a table
  text: [
    "src", "variable", "bbox", "from", "to", "every", "season", "reduce", "crs",
    "model", "transform", "start", "layer", "severity", "area", "palette", "range", "loading",
  ],
  number: ["level", "coarsen", "horizon", "span", "min", "max", "lead", "threshold", "reduce-threshold", "dry-limit"],
  flag: ["total", "drought", "smooth", "celsius"],
} as const;

const LAYERS = ["value", "anomaly", "uncertainty", "terciles", "exceedance", "spi", "drought"] as const;
export type LayerName = (typeof LAYERS)[number];

/** What only changes how the same maps are drawn. */
export interface Looks {
  /** 1 is the first forecast, 0 the last observation. */
  lead: number;
  /** The name of the area or station that is read out. */
  area?: string;
  palette?: string;
  range?: [number, number];
  smooth: boolean;
}

export interface Request extends Looks {
  /** Absolute URLs, of which there is at least one. */
  src?: string;
  stored?: string;
  open: OpenOptions;
  /** Overrules the files'. */
  crs?: string;
  forecast: ForecastOptions;
  layer: LayerName;
  celsius: boolean;
  /** In the units on show. */
  threshold?: number;
  dryLimit?: number;
  /** The drought that layer="drought" shows the chance of. */
  severity: (typeof DROUGHTS)[number];
}

function refuse(name: string, value: string, cure: string): never {
  throw new RastercastError("bad-option", `<rastercast-map> has ${name}="${value}": ${cure}`);
}

/** Returns nothing while the element has neither `src` nor `forecast`. */
export function readAttributes(element: Element): Request | undefined {
  const text = <Text extends string>(name: string) =>
    (element.getAttribute(name)?.trim() || undefined) as Text | undefined;
  const numbers = <List extends number[]>(name: string, count: List["length"], cure: string) => {
    const given = text(name);
    const list = given?.split(/[\s,]+/).map(Number) as List | undefined;
    return given && (list?.length !== count || !list.every(Number.isFinite)) ? refuse(name, given, cure) : list;
  };
  const number = (name: string) => numbers(name, 1, "give a number")?.[0];
  const limit = (name: string) => (text(name) === "none" ? null : numbers(name, 1, 'give a number, or "none"')?.[0]);
  const url = (name: string) => {
    const given = text(name);
    try {
      return given && new URL(given, element.baseURI).href;
    } catch {
      return refuse(name, `${given}`, "give the URL of a data file");
    }
  };

  const [src, stored] = [url("src"), url("forecast")];
  if (!src && !stored) return undefined;
  const oneOf = <Name extends string>(name: string, choices: readonly Name[]) => {
    const given = text(name) ?? choices[0];
    return choices.find((known) => known === given) ?? refuse(name, given, `use ${choices.join(", ")}`);
  };
  const [layer, dryLimit] = [oneOf("layer", LAYERS), limit("dry-limit")];
  if (dryLimit && dryLimit < 0) refuse("dry-limit", `${dryLimit}`, 'give a number from 0, or "none"');
  const [min, max] = [limit("min"), limit("max")];
  const [area, threshold] = [text("area"), number("threshold")];
  // Four numbers are a box to forecast, and its name.
  const isBox = !stored && /^([-+.\de]+[\s,]+){3}[-+.\de]+$/.test(area ?? "");
  const box = isBox && numbers<[number, number, number, number]>("area", 4, "give west, south, east and north");
  return {
    src,
    stored,
    crs: text("crs"),
    open: {
      variable: text("variable"),
      level: number("level"),
      bbox: numbers<[number, number, number, number]>("bbox", 4, "give west, south, east and north"),
      from: text("from"),
      to: text("to"),
      coarsen: number("coarsen"),
      every: text<NonNullable<OpenOptions["every"]>>("every"),
      season: text("season"),
      reduce: text<NonNullable<OpenOptions["reduce"]>>("reduce"),
      threshold: number("reduce-threshold"),
    },
    forecast: {
      model: text<Model>("model"),
      horizon: number("horizon"),
      transform: text<NonNullable<ForecastOptions["transform"]>>("transform"),
      bounds: min === undefined && max === undefined ? undefined : [min ?? null, max ?? null],
      span: number("span"),
      total: text("total") === "amount" ? "amount" : element.hasAttribute("total") || undefined,
      start: text("start"),
      drought: layer === "spi" || layer === "drought" || element.hasAttribute("drought") || undefined,
      terciles: layer === "terciles" || undefined,
      areas: box && area ? [{ name: area, bbox: box }] : undefined,
    },
    layer,
    area,
    threshold,
    dryLimit: dryLimit === null ? 0 : dryLimit,
    severity: oneOf("severity", DROUGHTS),
    celsius: element.hasAttribute("celsius"),
    lead: Math.round(number("lead") ?? 1),
    palette: text("palette"),
    range: numbers<[number, number]>("range", 2, "give the lowest and the highest value"),
    smooth: element.hasAttribute("smooth"),
  };
}
