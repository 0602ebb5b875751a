// Numbers, places and models, in words.
import type { Model } from "rastercast";

export const MODEL_NAMES: Record<Model, string> = {
  auto: "Automatic blend",
  tpca: "TPCA",
  spca: "SPCA",
  stpca: "STPCA",
  "eof-var": "EOF autoregression",
  "state-space": "State space",
  lim: "Linear inverse model",
  ssa: "Singular spectrum",
  arima: "ARIMA",
  "stl-arima": "STL and ARIMA",
  starma: "STARMA",
  tvstarma: "Time-varying STARMA",
  persistence: "Persistence",
  "damped-persistence": "Damped persistence",
  "seasonal-naive": "Same as last season",
  climatology: "Climatology",
};

export const MODEL_NOTES: Record<Model, string> = {
  auto: "Tries several methods on the recent past, and weights them by how well they did.",
  tpca: "Rebuilds each map from the maps before it, with wavelets and small neural nets.",
  spca: "Forecasts the strength of each spatial pattern, with wavelets and small neural nets.",
  stpca: "Mixes TPCA and SPCA, favouring whichever has lately done better.",
  "eof-var": "Lets each leading pattern push on the others, linearly.",
  "state-space": "Treats the patterns as hidden, and the maps as noisy views of them.",
  lim: "Learns how the patterns grow, fade and turn into each other, season by season.",
  ssa: "Finds the trends and rhythms in each series, and continues them.",
  arima: "Predicts each series from its own past values and past surprises.",
  "stl-arima": "Takes the seasons out, forecasts the rest by ARIMA, and puts them back.",
  starma: "Predicts each place from its own past and its neighbours’.",
  tvstarma: "Predicts each place from its own past and its neighbours’, by rules that may change.",
  persistence: "Assumes that nothing changes but the seasons.",
  "damped-persistence": "Lets today’s departure from the usual fade away.",
  "seasonal-naive": "Repeats the last full cycle of the seasons.",
  climatology: "Always guesses what is usual for the season.",
};

export const MODEL_GROUPS: [string, Model[]][] = [
  ["Recommended", ["auto"]],
  ["Patterns, wavelets and neural nets", ["tpca", "spca", "stpca"]],
  ["Linear dynamics", ["eof-var", "state-space", "lim"]],
  ["One series at a time", ["ssa", "arima", "stl-arima"]],
  ["Neighbours", ["starma", "tvstarma"]],
  ["Baselines", ["persistence", "damped-persistence", "seasonal-naive", "climatology"]],
];

/** Three significant figures, but never fewer than one decimal of a number in the hundreds, such as a kelvin. */
export function number(value: number): string {
  if (!Number.isFinite(value)) return "–";
  const size = Math.abs(value);
  const extreme = size >= 1e7 || (size > 0 && size < 1e-3);
  const decimals = size >= 1000 || size === 0 ? 0 : size >= 10 ? 1 : size >= 0.1 ? 2 : 4;
  return (extreme ? value.toExponential(2) : value.toFixed(decimals)).replace(/^-/, "−");
}

export function amount(value: number, units: string): string {
  if (!Number.isFinite(value)) return "no data";
  // CF writes "1" for a pure number, and sometimes a factor such as "1e-3".
  return units === "1" ? number(value) : `${number(value)} ${units.replace(/^\d/, "× $&")}`.trim();
}

/** " in mm", after `lead`; nothing for a pure number. */
export function inUnits(units: string, lead = ""): string {
  return !units || units === "1" ? "" : `${lead} in ${units.replace(/^\d/, "units of $&")}`;
}

export function percent(fraction: number): string {
  return Number.isFinite(fraction) ? `${Math.round(100 * fraction)}%`.replace("-", "−") : "–";
}

export function count(n: number, noun: string): string {
  return `${n.toLocaleString("en")} ${noun}${n === 1 ? "" : "s"}`;
}

/** "23% smaller than", for one error against another. */
export function compared(error: number, reference: number): string {
  const change = error / reference - 1;
  if (error === reference || Math.abs(change) < 0.02) return "about the same as";
  if (change > 1) return Number.isFinite(change) ? `${(change + 1).toFixed(1)} times` : "larger than";
  return `${percent(Math.abs(change))} ${change < 0 ? "smaller" : "larger"} than`;
}

export function coordinates(x: number, y: number, geographic: boolean): string {
  const short = (value: number) => String(Number(value.toFixed(2)));
  if (!geographic) return `x ${short(x)}, y ${short(y)}`;
  const lon = x - 360 * Math.round(x / 360);
  const side = (value: number, sides: string) => (value % 180 === 0 ? "" : sides[value < 0 ? 0 : 1]);
  const latitude = y === 0 ? "Equator," : `${short(Math.abs(y))}°${side(y, "SN")}`;
  return `${latitude} ${short(Math.abs(lon))}°${side(lon, "WE")}`;
}

/** The engine's notes and errors begin in lower case, and end with no full stop. */
export function sentence(text: string): string {
  const capitalised = text.replace(/^(pca|arnn|ssa|arima|starma|modwt)(?= )|^[a-z](?=[a-z]*[ ,])/, (start) =>
    start.toUpperCase(),
  );
  return /[.!?]$/.test(text) ? capitalised : `${capitalised}.`;
}
