export interface OpenOptions {
  /** Needed only when the file holds several that fit; the error lists them. */
  variable?: string;
  /** A coordinate on a vertical or other extra axis, or a name on an axis of names. Or one member, in place of the mean of all. */
  level?: number | string;
  /** [west, south, east, north], inclusive; either longitude convention, across the date line too. */
  bbox?: [number, number, number, number];
  /** Inclusive ISO prefixes: "1997", "1997-04", "1997-04-15". */
  from?: string;
  to?: string;
  /** Average blocks of n by n cells while reading. */
  coarsen?: number;
  /** Dates for a source that has none, such as { start: "2000-01", step: "P1M" }. */
  time?: { start: string; step: string };
  dateOrder?: "dmy" | "mdy";
  /** A table's encoding, by any label that TextDecoder knows. Default: found. */
  encoding?: string;
  /** A table's header row, from 1; 0 if it has none. Default: found. */
  header?: number;
  /** What a table's columns hold, by number from 1 or by heading. Those not named are found as usual. */
  columns?: Record<string, ColumnRole>;
  /** Undeclared values to take as missing. Default "auto": usual markers that lie far from the data, with a note. */
  nodata?: "auto" | "none" | number[];
  /** Combine the steps of each period while reading; the limit on values applies afterwards. A step is dated by its period's start. */
  every?: "day" | "week" | "dekad" | "month" | "year";
  /**
   * One step a year, over "Oct-Dec", "Dec-Feb", "Jul" or "10-15/01-31", combined by `reduce` and dated by its start.
   * In a file of a model's starts, members and leads: the mean of the members and of the leads in that season.
   */
  season?: string;
  /** In a file with several starts a year, the month of those to read, such as "Sep". Default: that of the latest start. */
  issued?: string;
  /**
   * For `every` and `season`. Default "mean". "count" is the number of steps at or above `threshold`, and "dry-spell"
   * the longest run under it inside the period. "onset" is the number of days from the period's start to the onset, or
   * the period's length, with a note, if none came. These and "sum" are missing for a period that lacks steps.
   */
  reduce?: "mean" | "sum" | "min" | "max" | "count" | "dry-spell" | "onset";
  /** In the file's units. Default 1. */
  threshold?: number;
  /**
   * The onset is the first day at or above `threshold` from which `days` days bring `total` or more, and the `within`
   * days after those hold no run of `dry` days under it. Those days may lie past the period. Defaults: 3, 20, 21, 10.
   */
  onset?: { days?: number; total?: number; within?: number; dry?: number };
}

export type ColumnRole =
  "date" | "year" | "month" | "day" | "hour" | "x" | "y" | "place" | "variable" | "value" | "ignore";

/** The options that bear on what a table is found to hold. */
export type TableOptions = Pick<OpenOptions, "dateOrder" | "encoding" | "header" | "columns">;

/** The start of a text file or a sheet, and what is made of it. */
export interface TablePreview {
  name: string;
  encoding: string;
  /** The rows of the header and of the first data, from 1; 0 if there is none. */
  header: number;
  start: number;
  /** From the first row on, the empty ones too: the header is `rows[header - 1]`. */
  rows: string[][];
  /** `across` is what the heading gives, in a run of columns that make one variable. */
  columns: { heading: string; role: ColumnRole; across?: "date" | "year" | "month" | "day" | "hour" | "place" }[];
  /** Why the table gives no variables, if it does not. `open` may still find a bad cell in the one that it reads. */
  error?: { code: string; id: string; message: string; values: Record<string, string | number> };
}
