// The models, in the order of the menu, each under its heading. The catalogue has their names and what they do.
import type { Model } from "rastercast";

export const MODELS = {
  auto: "recommended",
  tpca: "nets",
  spca: "nets",
  stpca: "nets",
  "eof-var": "linear",
  "state-space": "linear",
  lim: "linear",
  ssa: "series",
  arima: "series",
  "stl-arima": "series",
  starma: "neighbours",
  tvstarma: "neighbours",
  advection: "neighbours",
  persistence: "baselines",
  "damped-persistence": "baselines",
  "seasonal-naive": "baselines",
  climatology: "baselines",
} as const satisfies Record<Model, string>;

export const MODEL_IDS = Object.keys(MODELS) as Model[];

/** Whether a model can only forecast a grid. */
export const needsGrid = (model: Model) => model === "advection";
