// An outlook's rows for a spreadsheet. The columns' names are released: add to them, and change none.
import type { Forecast } from "../types.js";
import { type OutlookRow, statisticOf } from "./rows.js";
import { THIRDS, wholePercents } from "./thirds.js";

export type CSVRow = Record<string, string | number | null | undefined>;

/** Every number in full, with chances from 0 to 1, and then the percentages that are printed. */
export function csvRowOf(row: OutlookRow, forecast: Forecast): CSVRow {
  const { area, season, date, usual, sd, intervals, terciles, exceedance, quantiles } = row;
  return Object.fromEntries([
    ...Object.entries({ area, season, date, usual, forecast: row.forecast, sd }),
    ...intervals.flatMap(({ coverage, lower, upper }) => [
      [`lower_${coverage}`, lower],
      [`upper_${coverage}`, upper],
    ]),
    ...Object.entries(terciles ?? {}).map(([key, value]) => [key.replace(/lower|upper/, "tercile_$&"), value]),
    ...exceedance.map(({ threshold, probability }) => [`exceeds_${threshold}`, probability]),
    ...quantiles.map(({ level, value }) => [`quantile_${level}`, value]),
    ["units", forecast.mean.units],
    ["statistic", statisticOf(forecast)],
    ...(terciles ? wholePercents(terciles).map((percent, i) => [`percent_${THIRDS[i]}`, percent]) : []),
  ]);
}

/** As in an export: an apostrophe keeps a spreadsheet from running text, and quotes keep it from splitting it. */
function cellText(value: CSVRow[string]): string {
  if (typeof value !== "string") return Number.isFinite(value) ? String(value) : "";
  const text = /^ *[=+\-@\t\r']/.test(value) ? `'${value}` : value;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** A column for every name that any row has. */
export function csvText(rows: CSVRow[], lineEnd = "\n"): string {
  const names = [...new Set(rows.flatMap(Object.keys))];
  const lines = [names, ...rows.map((row) => names.map((name) => row[name]))];
  return lines.map((cells) => cells.map(cellText).join(",") + lineEnd).join("");
}
