// The element's attributes, as the engine's options. The engine checks their ranges.
import { RastercastError } from "../error.js";
import type { ForecastOptions, Model, OpenOptions } from "../types.js";

export const ATTRIBUTES = [
  ...["src", "variable", "level", "bbox", "from", "to", "coarsen"],
  ...["model", "horizon", "min", "layer", "lead", "palette", "smooth"],
];

const LAYERS = ["value", "anomaly", "uncertainty"] as const;

export interface Request {
  /** An absolute URL. */
  src: string;
  open: OpenOptions;
  forecast: ForecastOptions;
  layer: (typeof LAYERS)[number];
  /** 1 is the first forecast, 0 the last observation. */
  lead: number;
  palette?: string;
  smooth: boolean;
}

function refuse(name: string, value: string, cure: string): never {
  throw new RastercastError("bad-option", `<rastercast-map> has ${name}="${value}": ${cure}`);
}

/** Returns nothing while the element has no `src`. */
export function readAttributes(element: Element): Request | undefined {
  const text = (name: string) => element.getAttribute(name)?.trim() || undefined;
  const numbers = (name: string, count: number, cure: string) => {
    const given = text(name);
    const list = given?.split(/[\s,]+/).map(Number);
    return given && (list?.length !== count || !list.every(Number.isFinite)) ? refuse(name, given, cure) : list;
  };
  const number = (name: string) => numbers(name, 1, "give a number")?.[0];

  const src = text("src");
  if (!src) return undefined;
  if (!URL.canParse(src, element.baseURI)) refuse("src", src, "give the URL of a data file");
  const layer = text("layer") ?? "value";
  const bbox = numbers("bbox", 4, "give west, south, east and north") as OpenOptions["bbox"];
  const min = number("min");
  return {
    src: new URL(src, element.baseURI).href,
    open: {
      variable: text("variable"),
      level: number("level"),
      bbox,
      from: text("from"),
      to: text("to"),
      coarsen: number("coarsen"),
    },
    forecast: {
      model: text("model") as Model | undefined,
      horizon: number("horizon"),
      bounds: min === undefined ? undefined : [min, null],
    },
    layer: LAYERS.find((known) => known === layer) ?? refuse("layer", layer, `use ${LAYERS.join(", ")}`),
    lead: Math.round(number("lead") ?? 1),
    palette: text("palette"),
    smooth: element.hasAttribute("smooth"),
  };
}
