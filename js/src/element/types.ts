// What TypeScript knows of the tag: its properties, its events, and its attributes in React's JSX.
import type { RastercastError } from "../error.js";
import type { Forecast, ForecastOptions, Model, OpenOptions } from "../types.js";
import type { LayerName } from "./attributes.js";
import type { RastercastMap } from "./index.js";

/** One per attribute. An absent one reads as null or false, and setting that removes it. */
export interface RastercastMapProperties {
  src: string | null;
  variable: string | null;
  level: number | null;
  /** Reads as the attribute's text. */
  bbox: string | readonly [west: number, south: number, east: number, north: number] | null;
  from: string | null;
  to: string | null;
  coarsen: number | null;
  every: NonNullable<OpenOptions["every"]> | null;
  season: string | null;
  reduce: NonNullable<OpenOptions["reduce"]> | null;
  /** The attribute reduce-threshold. */
  reduceThreshold: number | null;
  crs: string | null;
  model: Model | null;
  horizon: number | null;
  span: number | null;
  total: boolean | "amount";
  start: string | null;
  drought: boolean;
  transform: NonNullable<ForecastOptions["transform"]> | null;
  min: number | "none" | null;
  max: number | "none" | null;
  layer: LayerName | null;
  severity: "moderate" | "severe" | "extreme" | null;
  /** The attribute dry-limit. */
  dryLimit: number | "none" | null;
  lead: number | null;
  area: string | null;
  threshold: number | null;
  palette: string | null;
  /** Reads as the attribute's text. */
  range: string | readonly [low: number, high: number] | null;
  smooth: boolean;
  celsius: boolean;
  loading: "lazy" | "eager" | null;
}

export interface RastercastMapEventMap extends Omit<HTMLElementEventMap, "error"> {
  /** A new forecast has been drawn. It bubbles. */
  forecast: CustomEvent<Forecast>;
  error: CustomEvent<RastercastError>;
}

type Written<Value> = Value | (Value extends number ? `${number}` : Value extends true ? "" : never);

/** In JSX a number may also be in quotes. React 19 listens for the event that follows "on". */
export type RastercastMapAttributes = {
  [Name in keyof RastercastMapProperties]?: Written<RastercastMapProperties[Name]>;
} & {
  forecast?: string | null;
  onforecast?: (event: RastercastMapEventMap["forecast"]) => void;
};

declare global {
  interface HTMLElementTagNameMap {
    "rastercast-map": RastercastMap;
  }
}

// Only comments of this form reach the declarations, where they spare a project that has no React.
// biome-ignore-start lint/suspicious/noTsIgnore: there is an error only without React's types
/** @ts-ignore */
declare module "react" {
  namespace JSX {
    interface IntrinsicElements {
      /** @ts-ignore */
      "rastercast-map": DetailedHTMLProps<HTMLAttributes<RastercastMap>, RastercastMap> & RastercastMapAttributes;
    }
  }
}
// biome-ignore-end lint/suspicious/noTsIgnore: as above
