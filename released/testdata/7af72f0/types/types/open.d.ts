export interface OpenOptions {
    /** Needed only when the file holds several that fit; the error lists them. */
    variable?: string;
    /** Coordinate value on a vertical or other extra axis longer than 1. */
    level?: number;
    /** [west, south, east, north], inclusive; either longitude convention, across the date line too. */
    bbox?: [number, number, number, number];
    /** Inclusive ISO prefixes: "1997", "1997-04", "1997-04-15". */
    from?: string;
    to?: string;
    /** Average blocks of n by n cells while reading. */
    coarsen?: number;
    /** Dates for a source that has none, such as { start: "2000-01", step: "P1M" }. */
    time?: {
        start: string;
        step: string;
    };
    dateOrder?: "dmy" | "mdy";
    /** Undeclared values to take as missing. Default "auto": usual markers that lie far from the data, with a note. */
    nodata?: "auto" | "none" | number[];
    /** Combine the steps of each period while reading; the limit on values applies afterwards. A step is dated by its period's start. */
    every?: "day" | "week" | "dekad" | "month" | "year";
    /** Default "mean". A "sum" over a period with missing steps is missing, never too small. */
    reduce?: "mean" | "sum" | "min" | "max";
}
