import type { Control, Cube, CubeInput, Notes } from "./cube.js";

export type Model =
  | "auto"
  | "tpca"
  | "spca"
  | "stpca"
  | "eof-var"
  | "state-space"
  | "lim"
  | "advection"
  | "ssa"
  | "arima"
  | "stl-arima"
  | "starma"
  | "tvstarma"
  | "persistence"
  | "damped-persistence"
  | "seasonal-naive"
  | "climatology";

export type WaveletFamily = "haar" | "d4" | "d6" | "d8" | "la8" | "c6";

/** GeoJSON polygons in longitude and latitude, named by their properties; or boxes, as for `bbox`. */
export type Areas = { type: string } | { name: string; bbox: [number, number, number, number] }[];

/** What shapes a fit. */
export interface FitOptions {
  /** Default "auto". */
  model?: Model;
  /** Seasonal periods in steps; 0 is none. Default "auto": from the dates, else from the data. */
  period?: "auto" | number | number[];
  /** Default "auto": the optimal-coordinate scree rule, capped at 25. */
  components?: "auto" | number;
  /** "published" runs the paper's algorithm as printed, with none of our additions. Default "tuned". */
  variant?: "tuned" | "published";
  wavelet?: { family?: WaveletFamily; levels?: number };
  /** Default "auto", which says in a note when it chooses another than "none". `options` holds the choice. */
  transform?: "auto" | "none" | "log" | "sqrt";
  /** Physical limits, such as [0, null] for rain. Default "auto": 0, 1 or 100, if the record nears and never passes it. */
  bounds?: "auto" | [number | null, number | null];
  /** Default "drop": an isolated value far beyond anything physical for the field counts as missing, with a note. */
  outliers?: "drop" | "keep";
  /** Other dated fields or indices that may foretell this one, on any grid. Steps after this cube's last are never read. */
  predictors?: CubeInput[];
  /**
   * Physical models' forecasts of this record or of anything that foretells it, one cube per model, on any grid.
   * Each holds past forecasts (hindcasts) and the current one, dated by the period that they forecast.
   */
  guidance?: CubeInput[];
  /** Also return one-step in-sample maps. */
  fitted?: boolean;
  /** Default 1. Same input, options and seed give the same bits, with any number of workers. */
  seed?: number;
}

/** What is asked of a fit. */
export interface Question {
  /** Steps ahead. Default 6. */
  horizon?: number;
  /** Coverage in percent. Default [80, 95]; [] skips the work of calibrating them. */
  intervals?: number[];
  /**
   * Each result step is the mean of this many consecutive steps, and has the first one's date. `horizon` counts
   * result steps: after December, { span: 3, horizon: 2 } gives Jan-Mar and Feb-Apr. Default 1.
   */
  span?: number;
  /** With `span`, the sum instead of the mean. "amount" turns a rate into an amount by each step's length, as mm/day into mm. */
  total?: boolean | "amount";
  /** The date of the first span's first step. Steps that the record already holds count as known. Default: the next step. */
  start?: string;
  /** Also give each span's Standardized Precipitation Index, against the normal period. */
  drought?: boolean;
  /** Chances of below, near and above normal, which is the same time of year in this period; true is the last 30 years. */
  terciles?: boolean | { from?: string; to?: string };
  /** Chances of exceeding these values. */
  thresholds?: number[];
  /** Levels between 0 and 1. */
  quantiles?: number[];
  /** Also forecast the mean over each of these, weighted by the area of each cell that lies inside. */
  areas?: Areas;
  /** Also give the observed values of each result step's season, in each year of the normal period. */
  past?: boolean;
}

export interface ForecastOptions extends FitOptions, Question {}

export interface Fit {
  /** The same bits as engine.forecast with the fit's options and these together, without fitting again. */
  forecast(question?: Question & Control): Promise<ForecastResult>;
  /** Frees it. A fit outlives a cancelled call and a replaced worker, if need be by fitting again. */
  close(): void;
}

/** Options as a result holds them: "auto" has given way to the bounds that were chosen. */
export type ChosenOptions = ForecastOptions & { bounds?: [number | null, number | null] };

export interface Forecast {
  model: Model;
  /** `horizon` steps on the input's cells, with the dates that follow the input's. */
  mean: Cube;
  /** Standard error; null when `intervals` is []. */
  sd: Cube | null;
  intervals: { coverage: number; lower: Cube; upper: Cube }[];
  fitted?: Cube;
  /** What the model chose: components, lags, orders, weights by lead. Documented per model. */
  details: Record<string, unknown>;
  notes: string[];
  noteCodes?: string[];
  noteValues?: Notes["noteValues"];
  /** The options but `fitted`, `areas`, `predictors` and `guidance`, with their defaults and choices. export() needs none. */
  options?: ChosenOptions;
  /** The date of the input's last step, if it has dates. */
  referenceTime?: string;
  /** The usual value for each result step, from which anomalies are measured. */
  usual?: Cube;
  /** Chances from 0 to 1 that sum to 1, and the two limits. NaN where the limits coincide, as in a dry season. */
  terciles?: { below: Cube; near: Cube; above: Cube; lower: Cube; upper: Cube };
  /** With `terciles`, if past values tie on a limit as counts do: how often the normal period was below and above normal. */
  usualChances?: { below: Cube; above: Cube };
  /** With a `start` inside the record: the part of each value that has been observed already. */
  known?: Cube;
  /** The median SPI, and the chances of one at or under -1, -1.5 and -2. */
  drought?: { spi: Cube; moderate: Cube; severe: Cube; extreme: Cube };
  exceedance?: { threshold: number; probability: Cube }[];
  quantiles?: { level: number; values: Cube }[];
  /** With `past`: for each result step, the sample that its terciles come from, dated by each season's start. */
  past?: Cube[];
  /** The same layers on labelled points, one per area, and each area's observed mean at the input's steps. */
  areas?: Forecast & { history: Cube };
  /** One per predictor: how far it was trusted at each lead, from 0 to 1, and a map of where it matters. */
  predictors?: { name: string; trust: number[]; pattern: Cube }[];
  /** One per model: its share of the forecast, from 0 to 1, and the correlation of its calibrated hindcasts with what came. */
  guidance?: { name: string; weight: number; correlation: number }[];
}

/** What forecast() returns: a Forecast with all that one built by hand, or an early export, may lack. */
export interface ForecastResult extends Forecast, Notes {
  noteCodes: string[];
  noteValues: Notes["noteValues"];
  options: ChosenOptions;
  usual: Cube;
  areas?: ForecastResult & { history: Cube };
}

export interface BacktestOptions extends Omit<ForecastOptions, "model"> {
  models?: Model[];
  /** A count (default 12) or a list. */
  origins?: number | number[];
  /** The most steps that a model sees: it slides instead of growing. */
  window?: number;
  /** Weigh cells by their area in the pooled scores. Default false. */
  areaWeights?: boolean;
}

export interface Scores {
  rmse: number;
  mae: number;
  mape: number;
  rmsle: number;
  correlation: number;
  crps: number;
  /** 1 - MSE / the reference's MSE. `usual` is the forecast's own: the normal period as it was at each origin. */
  skill: { persistence: number; climatology: number; usual?: number };
  /** Share of observations inside each interval, keyed by its coverage. */
  coverage: Record<number, number>;
  /** With `terciles`: the ranked probability skill against a third each. */
  rpss?: number;
  /** With `terciles`: the areas under the ROC curves. */
  roc?: { below: number; above: number };
  /** With `terciles`: ten bins of stated chance, the three categories pooled. An empty bin has NaN and a count of 0. */
  reliability?: { stated: number; observed: number; count: number }[];
}
export type ScoresWithTerciles = Required<Scores>;

export interface BacktestRow {
  model: Model;
  overall: Scores;
  byLead: Scores[];
  rmseMap: Cube;
  skillMap: Cube;
  /** With `terciles`: each cell's RPSS, pooled over leads and origins. */
  rpssMap?: Cube;
  /** One step per lead. `usualRmse` is the error of the forecast's own `usual`. Absent if they would be too large. */
  leadMaps?: { rmse: Cube; usualRmse: Cube; skill: Cube; rpss?: Cube };
  areas?: { name: string; overall: Scores; byLead: Scores[] }[];
}

export interface Backtest extends Partial<Notes> {
  /** Each origin is the number of steps that the models saw. */
  origins: number[];
  results: BacktestRow[];
}

export interface Verification extends Notes {
  /** What came, on the forecast's steps and cells; NaN where it is not known yet. */
  outcome: Cube;
  /** With terciles: 0, 1 or 2 for below, near and above normal. */
  third?: Cube;
  overall: Scores;
  byLead: Scores[];
  /** With `areas`: the same on one point per area, the scores pooled over them. */
  areas?: Verification;
}
