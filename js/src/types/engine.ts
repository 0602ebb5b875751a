import type { Control, Cube, CubeInput, Notes, Series, Source } from "./cube.js";
import type {
  Areas,
  Backtest,
  BacktestOptions,
  Fit,
  FitOptions,
  Forecast,
  ForecastOptions,
  ForecastResult,
  Verification,
  WaveletFamily,
} from "./forecast.js";
import type { OpenOptions, TableOptions, TablePreview } from "./open.js";

export interface Weights {
  kind: "rook" | "queen" | "nearest" | "inverse-distance" | "exponential";
  alpha?: number;
  neighbours?: number;
}

export interface Engine {
  /** What the files hold, without reading the values. */
  inspect(
    source: Source | Source[],
    options?: TableOptions & Control,
  ): Promise<{
    format: string;
    variables: {
      name: string;
      units: string;
      /** As in a cube. */
      amountUnits?: string;
      /** [steps, rows, columns], or [steps, points]. */
      shape: number[];
      layout: Cube["layout"];
      crs: string;
      /** [west, south, east, north] of the cells' centres. */
      bbox: [number, number, number, number];
      /** True for a mask, an error estimate or the like, which open() takes only by name when there is other data. */
      secondary: boolean;
      first: string | null;
      last: string | null;
      levels?: number[];
      /** Of the levels, such as "hPa"; "" if the file states none. */
      levelUnits?: string;
      /** Of the levels, if they have names, as models do. `level` takes these too. */
      levelNames?: string[];
      /** The size of an ensemble, which open() averages. If `levels` has as many, they number its members. */
      members?: number;
      /** The usual time from one step to the next. */
      stepDays?: number;
      /**
       * Only for a model's forecasts: each month of issue, from the default, with the months that its latest run
       * reaches and that run's steps. `issued` and `season` take these texts.
       */
      runs?: { issued: string; season: string; steps: number }[];
    }[];
  }>;
  /** Several sources are joined along time. */
  open(source: Source | Source[], options?: OpenOptions & Control): Promise<Cube & Notes>;
  /** A forecast that any release exported, with all its layers. open() gives its mean, with a note. */
  openForecast(source: Source, options?: Control): Promise<Forecast & Notes>;
  /** Shows each table among the sources, even one that cannot be opened. `rows` is how many of the data: default 30. */
  preview(
    source: Source | Source[],
    options?: TableOptions & { rows?: number } & Control,
  ): Promise<{ tables: TablePreview[] }>;
  /** GeoJSON, TopoJSON, KML or a shapefile (a zip, or its files), as a FeatureCollection in longitude and latitude. */
  openAreas(source: Source | Source[], options?: Control): Promise<Areas>;
  export(data: CubeInput | Forecast, options: { format: "netcdf" | "geotiff" | "csv" } & Control): Promise<Uint8Array>;
  /** Subtracts the mean of each calendar month, day or hour, taken over the inclusive base period. */
  anomalies(cube: CubeInput, options?: { from?: string; to?: string } & Control): Promise<Cube & Notes>;

  forecast(cube: CubeInput, options?: ForecastOptions & Control): Promise<ForecastResult>;
  /** Fits once, to answer many questions. `horizon` is the most steps ahead that a question may reach. */
  fit(cube: CubeInput, options?: FitOptions & { horizon?: number } & Control): Promise<Fit>;
  /** Scores the forecasts that forecast() would have made from rolling origins. */
  backtest(cube: CubeInput, options?: BacktestOptions & Control): Promise<Backtest>;
  /**
   * Scores a forecast, such as one from openForecast, on those of its steps that `observed` now covers.
   * A forecast does not keep the outlines of its areas: give `areas` again to score those too.
   */
  verify(forecast: Forecast, observed: CubeInput, options?: { areas?: Areas } & Control): Promise<Verification>;
  /**
   * The observed SPI of the `span` steps (default 3) that end at each step: a gamma law by maximum likelihood for each
   * cell and time of year, with a mass at zero (McKee et al. 1993). `from` and `to` default to the whole record.
   */
  spi(cube: CubeInput, options?: { span?: number; from?: string; to?: string } & Control): Promise<Cube & Notes>;

  /** Defaults: S-mode, covariance (divisor n - 1), no area weights. A pattern's largest entry is positive. */
  pca(
    cube: CubeInput,
    options?: {
      mode?: "S" | "T";
      standardize?: boolean;
      areaWeights?: boolean;
      components?: "auto" | number;
      threshold?: "kaiser" | "parallel";
    } & Control,
  ): Promise<{
    /** At least `retained` entries each; `explained` is a fraction of the total variance. */
    eigenvalues: Float64Array;
    explained: Float64Array;
    retained: number;
    /** One step per component, and its series through time. */
    patterns: Cube;
    scores: Float64Array[];
  }>;
  /** Percival and Walden's conventions. Defaults: "c6", 2 levels, periodic. details + smooth = series. */
  modwt(series: Series, options?: WaveletOptions & Control): Promise<WaveletResult>;
  dwt(series: Series, options?: WaveletOptions & Control): Promise<WaveletResult>;
  arnn(
    series: Series,
    options?: { horizon?: number; lags?: number; hidden?: number; seed?: number } & Control,
  ): Promise<{
    lags: number;
    hidden: number;
    aic: number;
    fitted: Float64Array;
    mean: Float64Array;
    notes: string[];
    noteCodes: string[];
    noteValues: Notes["noteValues"];
  }>;

  /** acf[0] is lag 0; pacf[0] is lag 1. */
  describe(
    series: Series,
    options?: { lags?: number } & Control,
  ): Promise<{
    acf: Float64Array;
    pacf: Float64Array;
    spectralEntropy: number;
    /** Tests for stationarity. The p-value comes from a table, and stays between 0.01 and 0.1. */
    kpss: { statistic: number; pValue: number };
    ljungBox: { statistic: number; pValue: number; lags: number };
    notes: string[];
    noteCodes: string[];
    noteValues: Notes["noteValues"];
  }>;
  decompose(
    series: Series,
    options: {
      period: number | number[];
      method?: "stl" | "classical";
      seasonalWindow?: number | "periodic";
      robust?: boolean;
      /** The parts multiply to the series, which must be positive. */
      multiplicative?: boolean;
    } & Control,
  ): Promise<{
    trend: Float64Array;
    seasonal: Float64Array[];
    remainder: Float64Array;
    notes: string[];
    noteCodes: string[];
    noteValues: Notes["noteValues"];
  }>;
  /** Chooses the orders unless `order` is given; then `seasonal` defaults to [0, 0, 0]. */
  arima(
    series: Series,
    options?: {
      horizon?: number;
      period?: number;
      order?: [number, number, number];
      seasonal?: [number, number, number];
      /** For a model with one difference. Default: chosen with the orders, or false when they are given. */
      drift?: boolean;
    } & Control,
  ): Promise<{
    order: [number, number, number];
    seasonal: [number, number, number];
    /** 0 when there is none. */
    period: number;
    /** ar1, ma1, sar1, sma1, …, and mean or drift. */
    coefficients: Record<string, number>;
    sigma2: number;
    logLikelihood: number;
    aic: number;
    aicc: number;
    /** One per step; NaN at a gap. */
    residuals: Float64Array;
    mean: Float64Array;
    sd: Float64Array;
    notes: string[];
    noteCodes: string[];
    noteValues: Notes["noteValues"];
  }>;
  /** A numeric `group` keeps that many leading components; a list names them, counting from 0. */
  ssa(
    series: Series,
    options?: {
      horizon?: number;
      window?: number | "acf" | "white-noise" | "log-low" | "log-high";
      group?: number | number[] | "wcor" | "search";
    } & Control,
  ): Promise<{
    window: number;
    group: number[];
    singularValues: Float64Array;
    wcor: Float64Array[];
    signal: Float64Array;
    mean: Float64Array;
    /** The errors of the same window and group on a held-back suffix. */
    sd: Float64Array;
    /** From 0 to 1; at 1 the group has no recurrence. */
    verticality: number;
    notes: string[];
    noteCodes: string[];
    noteValues: Notes["noteValues"];
  }>;
  /** Ward clustering; `alpha` in [0, 1] mixes in geographic distance. Labels count from 0; -1 is no data. */
  regions(
    cube: CubeInput,
    options?: {
      count?: number | "auto";
      alpha?: number | "auto";
      distance?: "euclidean" | "dtw";
      /** The most steps that "dtw" may shift a series by. Default: a twentieth of the steps, from 1 to 12. */
      band?: number;
    } & Control,
  ): Promise<{ labels: Int32Array; count: number; alpha: number; dunn: number } & Notes>;

  /** Defaults: 12 bins up to half the greatest distance, and time lags 0 to 3. */
  covariogram(
    cube: CubeInput,
    options?: { bins?: number; lags?: number; maxDistance?: number } & Control,
  ): Promise<{
    /** Each bin's mean distance. The first pairs every cell with itself; empty bins are left out. */
    distances: Float64Array;
    /** [time lag][distance bin] */
    covariance: Float64Array[];
    /** The pairs of cells in each bin, and whether they are a random sample of all there are. */
    pairs: number[];
    sampled: boolean;
    /** "" is the unit of the cube's x and y. */
    distanceUnit: "km" | "";
  }>;
  /** ar[s - 1] is the spatial order at time lag s, so STARMA(1_1, 1_1) is { ar: [1], ma: [1] }. */
  starma(
    cube: CubeInput,
    options?: {
      ar?: number[];
      ma?: number[];
      weights?: Weights;
      /** `levels` is the paper's J: 2^J basis functions per coefficient. */
      timeVarying?: { wavelet: "haar" | "mexican-hat" | "shannon" | "d4" | "d6" | "d8"; levels: number };
      /** Subtracts each cell's mean first. Default true. */
      centre?: boolean;
      /** Time lags in `stacf` and `stpacf`. Default 10. */
      lags?: number;
    } & Control,
  ): Promise<{
    /** [time lag - 1][spatial lag], each a curve with one value per step (flat unless time-varying). */
    phi: Float64Array[][];
    /** Moving-average terms are added, as in R's arima(). */
    theta: Float64Array[][];
    /** Of the one-step in-sample predictions. */
    mse: number;
    /** [time lag - 1][spatial lag] */
    stacf: Float64Array[];
    stpacf: Float64Array[];
  }>;
  /** Non-stationary covariance: variance * exp(-deformed distance / range) + nugget. */
  deform(
    cube: CubeInput,
    options?: DeformOptions & Control,
  ): Promise<
    Covariance & {
      /** Each cell's place in the deformed plane: km east and north of the centre when the cube is geographic. */
      x: Float64Array;
      y: Float64Array;
      distanceUnit: "km" | "";
      /** The image of a regular mesh over the cells, as rows of nodes from north to south. */
      mesh: { x: Float64Array[]; y: Float64Array[] };
      /** Between the sample correlations and exp(-distance / range), as in the paper. */
      correlationMSE: number;
      correlationMSEWithNugget: number;
      /** True when the map folds over itself. */
      folded: boolean;
      /** How many cells entered the likelihood: at most 150. */
      cellsFitted: number;
    }
  >;
  /** Kriges stations onto a grid. */
  interpolate(
    cube: CubeInput,
    options?: {
      x?: Series;
      y?: Series;
      /** Of the result. Default "grid". */
      layout?: "grid" | "points";
      covariance?: "stationary" | "deformed";
      /** Maps only the last few steps; the covariance is still fitted to them all. */
      last?: number;
    } & DeformOptions &
      Control,
  ): Promise<{
    mean: Cube;
    sd: Cube;
    /** Of the stations' means over time, and of their departures from those. */
    covariance: { means: Covariance; departures: Covariance };
    folded: boolean;
    /** The errors of predicting each of `cells` stations from the others. */
    leaveOneOut: { rmse: number; mae: number; coverage95: number; cells: number };
  }>;
  /** The papers' processes, by name, such as "stv-matern"; each documents its own further options. */
  simulate(options: { process: string; steps?: number; seed?: number; [option: string]: unknown }): Promise<
    Cube & {
      /** What an estimator should find: a group's coefficient curves, or the stations' deformed places. */
      truth?: { phi?: Float64Array[][]; theta?: Float64Array[][]; x?: Float64Array; y?: Float64Array };
    }
  >;

  /** Ends the workers. An idle engine never keeps Node alive. */
  close(): Promise<void>;
}

/** Defaults: "mexican-hat", with wavelets of scales 0 to 2. */
export interface DeformOptions {
  wavelet?: "mexican-hat" | "shannon";
  levels?: number;
}
/** variance * exp(-distance / range), plus nugget between a cell and itself. */
export interface Covariance {
  variance: number;
  range: number;
  nugget: number;
}

export interface WaveletOptions {
  family?: WaveletFamily;
  levels?: number;
  boundary?: "periodic" | "reflection";
}
export interface WaveletResult {
  /** Coefficients by level, and the last level's scaling coefficients. */
  wavelet: Float64Array[];
  scaling: Float64Array;
  /** The multiresolution analysis. */
  details: Float64Array[];
  smooth: Float64Array;
}

export interface EngineOptions {
  /** The most workers to run at once. Default: one per core, up to 4. */
  workers?: number;
  /** Where rastercast.wasm is, when it is not beside the script. In Node, a string may be a path. */
  wasmURL?: string | URL;
  /** rastercast.wasm, already compiled. */
  wasmModule?: WebAssembly.Module;
}
