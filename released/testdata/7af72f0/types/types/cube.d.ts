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
    calendar: "standard" | "proleptic_gregorian" | "julian" | "noleap" | "all_leap" | "360_day";
    /** "EPSG:4326" for longitude and latitude, another code or WKT when projected, "" when unknown. */
    crs: string;
    name: string;
    units: string;
    /** The CF attributes standard_name and long_name, when the source has them. */
    standardName?: string;
    longName?: string;
    /** Station names, for "points". */
    labels?: string[];
    /** What was assumed or changed on the way, in plain words. */
    notes: string[];
    /** One code per note. Every cube that the engine returns has them; one built by hand needs none. */
    noteCodes?: string[];
}
/** Part of every result that has notes. */
export interface Notes {
    notes: string[];
    /** One stable, documented code per note, such as "no-skill". Programs read these, never the words. */
    noteCodes: string[];
}
/** What a caller may build by hand. Defaults: a grid, no dates, no CRS. */
export type CubeInput = Partial<Omit<Cube, "values" | "x" | "y">> & {
    values: Series;
    x: Series;
    y: Series;
};
export type Series = ArrayLike<number>;
/** A string is a URL or, in Node, a path. */
export type Source = Blob | string | URL | ArrayBuffer | Uint8Array | {
    name: string;
    data: Uint8Array;
};
/** Accepted beside the options of every Engine method. An unknown option is a "bad-option" error. */
export interface Control {
    signal?: AbortSignal;
    onProgress?: (progress: {
        stage: string;
        fraction: number;
    }) => void;
}
