/** A field through time. Plain data: it survives structuredClone and needs no freeing. */
export interface Cube {
  /** values[step * cells + cell]; NaN is missing. Float32 where that loses nothing. */
  values: Float32Array | Float64Array;
  /** "grid": cell = row * x.length + column. "points": cell i lies at (x[i], y[i]). */
  layout: "grid" | "points";
  /** Cell centres. open() gives x ascending and y descending; results keep their input's order. */
  x: Float64Array;
  y: Float64Array;
  /** One ISO date ("1997-04-01") or date-time per step, in `calendar`; null when the source has none. */
  time: string[] | null;
  /**
   * The period that each step stands for, from its start up to its end, as CF's time bounds; absent if unknown.
   * October to December is ["1982-10-01", "1983-01-01"]. A cube whose `values` and `time` were cut may keep all of
   * them: the engine finds those of its dates again, and drops them if the dates are others.
   */
  timeBounds?: [string, string][];
  /** The `time` that `timeBounds` was made for, where the dates alone could not tell after a cut. Leave it as it is. */
  boundedTime?: string[];
  calendar: "standard" | "proleptic_gregorian" | "julian" | "noleap" | "all_leap" | "360_day";
  /** "EPSG:4326" for longitude and latitude, another code or WKT when projected, "" when unknown. */
  crs: string;
  name: string;
  units: string;
  /** Given by the engine if the values are a rate: the units of the amount that it adds up to, as "mm" for "mm/day". */
  amountUnits?: string;
  /** What each value is of its period, if that is known. An "onset" counts days from the period's start. */
  statistic?: "mean" | "sum" | "min" | "max" | "count" | "dry-spell" | "onset";
  /** The CF attributes standard_name and long_name, when the source has them. */
  standardName?: string;
  longName?: string;
  /** Station names, for "points". */
  labels?: string[];
  /** What was assumed or changed on the way, in plain words. */
  notes: string[];
  /** One code per note. Every cube that the engine returns has them; one built by hand needs none. */
  noteCodes?: string[];
  /** The values of each note, which come and go with the codes. */
  noteValues?: Notes["noteValues"];
}
/** Part of every result that has notes. */
export interface Notes {
  notes: string[];
  /** One stable, documented code per note, such as "no-skill". Programs read these, never the words. */
  noteCodes: string[];
  /**
   * For each note, the numbers, dates and names that its sentence holds, so that it can be said in another language.
   * A note from an export that did not store them has none.
   */
  noteValues: Record<string, string | number>[];
}
/** What a caller may build by hand. Defaults: a grid, no dates, no CRS. */
export type CubeInput = Partial<Omit<Cube, "values" | "x" | "y">> & { values: Series; x: Series; y: Series };
export type Series = ArrayLike<number>;
/** A string is a URL or, in Node, a path. */
export type Source = Blob | string | URL | ArrayBuffer | Uint8Array | { name: string; data: Uint8Array };

/** Accepted beside the options of every Engine method. An unknown option is a "bad-option" error. */
export interface Control {
  signal?: AbortSignal;
  onProgress?: (progress: { stage: string; fraction: number }) => void;
}
