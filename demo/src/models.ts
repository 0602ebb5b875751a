// The models, in words.
import type { Model } from "rastercast";

const GROUPS = {
  recommended: "Recommended",
  nets: "Patterns, wavelets and neural nets",
  linear: "Linear dynamics",
  series: "One series at a time",
  neighbours: "Neighbours",
  baselines: "Baselines",
};

/** In the order of the menu. */
export const MODELS: Record<Model, { group: string; name: string; note: string; grids?: boolean }> = {
  auto: {
    group: GROUPS.recommended,
    name: "Automatic blend",
    note: "Tries several methods on the recent past, and weights them by how well they did.",
  },
  tpca: {
    group: GROUPS.nets,
    name: "TPCA",
    note: "Forecasts the strength of each spatial pattern, with wavelets and small neural nets.",
  },
  spca: {
    group: GROUPS.nets,
    name: "SPCA",
    note: "Rebuilds each map from the maps before it, with wavelets and small neural nets.",
  },
  stpca: {
    group: GROUPS.nets,
    name: "STPCA",
    note: "Mixes TPCA and SPCA, favouring whichever has lately done better.",
  },
  "eof-var": {
    group: GROUPS.linear,
    name: "EOF autoregression",
    note: "Lets each leading pattern push on the others, linearly.",
  },
  "state-space": {
    group: GROUPS.linear,
    name: "State space",
    note: "Treats the patterns as hidden, and the maps as noisy views of them.",
  },
  lim: {
    group: GROUPS.linear,
    name: "Linear inverse model",
    note: "Learns how the patterns grow, fade and turn into each other, season by season.",
  },
  ssa: {
    group: GROUPS.series,
    name: "Singular spectrum",
    note: "Finds the trends and rhythms in each series, and continues them.",
  },
  arima: {
    group: GROUPS.series,
    name: "ARIMA",
    note: "Predicts each series from its own past values and past surprises.",
  },
  "stl-arima": {
    group: GROUPS.series,
    name: "STL and ARIMA",
    note: "Takes the seasons out, forecasts the rest by ARIMA, and puts them back.",
  },
  starma: {
    group: GROUPS.neighbours,
    name: "STARMA",
    note: "Predicts each place from its own past and its neighbours’.",
  },
  tvstarma: {
    group: GROUPS.neighbours,
    name: "Time-varying STARMA",
    note: "Predicts each place from its own past and its neighbours’, by rules that may change.",
  },
  advection: {
    group: GROUPS.neighbours,
    name: "Motion",
    note: "Measures how the last maps moved, and carries the latest one onward.",
    grids: true,
  },
  persistence: { group: GROUPS.baselines, name: "Persistence", note: "Assumes that nothing changes but the seasons." },
  "damped-persistence": {
    group: GROUPS.baselines,
    name: "Damped persistence",
    note: "Lets today’s departure from the usual fade away.",
  },
  "seasonal-naive": {
    group: GROUPS.baselines,
    name: "Same as last season",
    note: "Repeats the last full cycle of the seasons.",
  },
  climatology: { group: GROUPS.baselines, name: "Climatology", note: "Always guesses what is usual for the season." },
};

export const MODEL_IDS = Object.keys(MODELS) as Model[];
