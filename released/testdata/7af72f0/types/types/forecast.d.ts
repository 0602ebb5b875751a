import type { Cube, CubeInput, Notes } from "./cube.js";
export type Model = "auto" | "tpca" | "spca" | "stpca" | "eof-var" | "state-space" | "lim" | "advection" | "ssa" | "arima" | "stl-arima" | "starma" | "tvstarma" | "persistence" | "damped-persistence" | "seasonal-naive" | "climatology";
export type WaveletFamily = "haar" | "d4" | "d6" | "d8" | "la8" | "c6";
/** GeoJSON polygons in longitude and latitude, named by their properties; or boxes, as for `bbox`. */
export type Areas = {
    type: string;
} | {
    name: string;
    bbox: [number, number, number, number];
}[];
export interface ForecastOptions {
    /** Default "auto". */
    model?: Model;
    /** Steps ahead. Default 6. */
    horizon?: number;
    /** Coverage in percent. Default [80, 95]; [] skips the work of calibrating them. */
    intervals?: number[];
    /** Seasonal periods in steps; 0 is none. Default "auto": from the dates, else from the data. */
    period?: "auto" | number | number[];
    /** Default "auto": the optimal-coordinate scree rule, capped at 25. */
    components?: "auto" | number;
    /** "published" runs the paper's algorithm as printed, with none of our additions. Default "tuned". */
    variant?: "tuned" | "published";
    wavelet?: {
        family?: WaveletFamily;
        levels?: number;
    };
    /** Default "auto", which says in a note when it chooses another than "none". `options` holds the choice. */
    transform?: "auto" | "none" | "log" | "sqrt";
    /** Physical limits, such as [0, null] for rain. Default "auto": 0, 1 or 100, if the record nears and never passes it. */
    bounds?: "auto" | [number | null, number | null];
    /** Default "drop": an isolated value far beyond anything physical for the field counts as missing, with a note. */
    outliers?: "drop" | "keep";
    /**
     * Each result step is the mean of this many consecutive steps, and has the first one's date. `horizon` counts
     * result steps: after December, { span: 3, horizon: 2 } gives Jan-Mar and Feb-Apr. Default 1.
     */
    span?: number;
    /** With `span`, the sum instead of the mean. */
    total?: boolean;
    /** Chances of below, near and above normal, which is the same time of year in this period; true is the last 30 years. */
    terciles?: boolean | {
        from?: string;
        to?: string;
    };
    /** Chances of exceeding these values. */
    thresholds?: number[];
    /** Levels between 0 and 1. */
    quantiles?: number[];
    /** Also forecast the mean over each of these, weighted by the area of each cell that lies inside. */
    areas?: Areas;
    /** Other dated fields or indices that may foretell this one, on any grid. Steps after this cube's last are never read. */
    predictors?: CubeInput[];
    /** Also return one-step in-sample maps. */
    fitted?: boolean;
    /** Default 1. Same input, options and seed give the same bits, with any number of workers. */
    seed?: number;
}
/** Options as a result holds them: "auto" has given way to the bounds that were chosen. */
export type ChosenOptions = ForecastOptions & {
    bounds?: [number | null, number | null];
};
export interface Forecast {
    model: Model;
    /** `horizon` steps on the input's cells, with the dates that follow the input's. */
    mean: Cube;
    /** Standard error; null when `intervals` is []. */
    sd: Cube | null;
    intervals: {
        coverage: number;
        lower: Cube;
        upper: Cube;
    }[];
    fitted?: Cube;
    /** What the model chose: components, lags, orders, weights by lead. Documented per model. */
    details: Record<string, unknown>;
    notes: string[];
    noteCodes?: string[];
    /** The options but `fitted`, `areas` and `predictors`, with their defaults and choices. export() needs none. */
    options?: ChosenOptions;
    /** The date of the input's last step, if it has dates. */
    referenceTime?: string;
    /** The usual value for each result step, from which anomalies are measured. */
    usual?: Cube;
    /** Chances from 0 to 1 that sum to 1, and the two limits. NaN where the limits coincide, as in a dry season. */
    terciles?: {
        below: Cube;
        near: Cube;
        above: Cube;
        lower: Cube;
        upper: Cube;
    };
    exceedance?: {
        threshold: number;
        probability: Cube;
    }[];
    quantiles?: {
        level: number;
        values: Cube;
    }[];
    /** The same layers on labelled points, one per area, and each area's observed mean at the input's steps. */
    areas?: Forecast & {
        history: Cube;
    };
    /** One per predictor: how far it was trusted at each lead, from 0 to 1, and a map of where it matters. */
    predictors?: {
        name: string;
        trust: number[];
        pattern: Cube;
    }[];
}
/** What forecast() returns: a Forecast with all that one built by hand, or an early export, may lack. */
export interface ForecastResult extends Forecast, Notes {
    noteCodes: string[];
    options: ChosenOptions;
    usual: Cube;
    areas?: ForecastResult & {
        history: Cube;
    };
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
    /** 1 - MSE / the reference's MSE. */
    skill: {
        persistence: number;
        climatology: number;
    };
    /** Share of observations inside each interval, keyed by its coverage. */
    coverage: Record<number, number>;
    /** With `terciles`: the ranked probability skill against a third each. */
    rpss?: number;
    /** With `terciles`: the areas under the ROC curves. */
    roc?: {
        below: number;
        above: number;
    };
    /** With `terciles`: ten bins of stated chance, the three categories pooled. An empty bin has NaN and a count of 0. */
    reliability?: {
        stated: number;
        observed: number;
        count: number;
    }[];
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
    areas?: {
        name: string;
        overall: Scores;
        byLead: Scores[];
    }[];
}
export interface Backtest extends Partial<Notes> {
    /** Each origin is the number of steps that the models saw. */
    origins: number[];
    results: BacktestRow[];
}
