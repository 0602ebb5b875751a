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
  time?: { start: string; step: string };
  dateOrder?: "dmy" | "mdy";
}
