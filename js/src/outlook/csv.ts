// An outlook's rows for a spreadsheet. The columns' names are released: add to them, and change none.
import { onsetDate } from "../cube/onset.js";
import { english } from "../text/words.js";
import type { Forecast } from "../types.js";
import { DROUGHTS } from "./drought.js";
import { type OutlookRow, statisticOf } from "./rows.js";
import { spiText } from "./table.js";
import { EVEN, favouredOf, THIRDS, wholePercents } from "./thirds.js";

export type CSVRow = Record<string, string | number | null | undefined>;

/** The columns that hold values, as opposed to chances and spreads. */
const OF_VALUES = /^(usual|forecast|observed|(lower|upper|quantile)_.*|tercile_.*)$/;

function favouredName({ dry, terciles }: OutlookRow): string {
  if (dry || !terciles || Number.isNaN(terciles.near)) return dry ? "dry season" : "";
  return THIRDS[favouredOf(terciles)?.third ?? -1] ?? "none";
}

/** Every number in full, with chances from 0 to 1, and then what is printed: percentages, classes and dates. */
export function csvRowOf(row: OutlookRow, forecast: Forecast): CSVRow {
  const { area, season, date, usual, sd, intervals, terciles, exceedance, quantiles, drought, came, onset } = row;
  const { below, near, above, lower, upper } = terciles ?? {};
  const columns: [string, CSVRow[string]][] = [];
  const add = (wanted: unknown, more: CSVRow) => wanted && columns.push(...Object.entries(more));
  add(true, { area, season, date, usual, forecast: row.forecast, sd });
  for (const each of intervals)
    add(true, { [`lower_${each.coverage}`]: each.lower, [`upper_${each.coverage}`]: each.upper });
  add(terciles, { below, near, above, tercile_lower: lower, tercile_upper: upper });
  for (const { threshold, probability } of exceedance) add(true, { [`exceeds_${threshold}`]: probability });
  for (const { level, value } of quantiles) add(true, { [`quantile_${level}`]: value });
  add(true, { units: forecast.mean.units, statistic: statisticOf(forecast) });
  for (const [i, percent] of (terciles ? wholePercents(terciles) : []).entries()) {
    add(true, { [`percent_${THIRDS[i]}`]: percent });
  }
  add(terciles, { favoured: favouredName(row) });
  for (const third of terciles && forecast.usualChances ? THIRDS : []) {
    add(true, { [`usual_${third}`]: Number.isNaN(near) ? near : (terciles?.usual ?? EVEN)[third] });
  }
  add(row.known !== undefined, { known: row.known });
  if (drought) {
    const name = row.dry && Number.isNaN(drought.spi) ? "dry season" : spiName(drought.spi);
    add(true, { spi: drought.spi, spi_class: name });
    for (const kind of DROUGHTS) add(true, { [`drought_${kind}`]: drought[kind] });
  }
  add(came, { observed: came?.value });
  add(came && terciles, { observed_third: came?.third });
  add(came && intervals[0], { [`inside_${intervals[0]?.coverage}`]: Number(came?.inside ?? Number.NaN) });
  for (const [name, value] of columns.filter(([name]) => OF_VALUES.test(name))) {
    add(onset, { [`${name}_date`]: onset && onsetDate(onset, value as number) });
  }
  return Object.fromEntries(columns);
}

/** A class of the drought index, in the English that programs read. */
export const spiName = (spi: number) => (Number.isNaN(spi) ? "" : spiText(english, spi).toLowerCase());

/** As in an export: an apostrophe keeps a spreadsheet from running text, and quotes keep it from splitting it. */
function cellText(value: CSVRow[string], decimalMark: string): string {
  if (typeof value !== "string") return Number.isFinite(value) ? String(value).replace(".", decimalMark) : "";
  const text = /^ *[=+\-@\t\r']/.test(value) ? `'${value}` : value;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** A column for every name that any row has. Where the decimal mark is a comma, spreadsheets expect semicolons. */
export function csvText(rows: CSVRow[], lineEnd = "\n", decimalMark = "."): string {
  const separator = decimalMark === "," ? ";" : ",";
  const names = [...new Set(rows.flatMap(Object.keys))];
  const lines = [names, ...rows.map((row) => names.map((name) => row[name]))];
  return lines.map((cells) => cells.map((cell) => cellText(cell, decimalMark)).join(separator) + lineEnd).join("");
}
