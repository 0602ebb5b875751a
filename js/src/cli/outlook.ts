// A forecast for areas or stations as a table: a row for each place and season, for people and as CSV.

import type { Cube, Forecast, ForecastOptions } from "rastercast";
import { cellsOf, numberText, periodText, stepsOf, valueAt } from "../cube.js";
import { print, printTable } from "./terminal.js";

/** Enough of a record's last dates to show how its steps are spaced. */
const DATES_FOR_SPACING = 13;

export type OutlookRow = ReturnType<typeof rowsOf>[number];

/** `places` is a forecast on points, and `history` the cube that it was made from. */
export function rowsOf(places: Forecast, history: Cube, span = 1) {
  const { mean, sd, usual, intervals, terciles, exceedance = [], quantiles = [] } = places;
  const spacing = history.time?.slice(-DATES_FOR_SPACING);
  const steps = stepsOf(mean);
  return Array.from({ length: cellsOf(mean) * steps }, (_, row) => {
    const [cell, step] = [Math.floor(row / steps), row % steps];
    const at = (cube?: Cube | null) => (cube ? valueAt(cube, step, cell) : Number.NaN);
    const undated = span > 1 ? `steps ${step + 1}-${step + span}` : `step ${step + 1}`;
    return {
      area: mean.labels?.[cell] ?? `${mean.x[cell]}, ${mean.y[cell]}`,
      season: mean.time ? periodText(mean.time, step, span, spacing).replace("–", "-") : undated,
      date: mean.time?.[step] ?? null,
      usual: at(usual),
      forecast: at(mean),
      sd: at(sd),
      intervals: intervals.map(({ coverage, lower, upper }) => ({ coverage, lower: at(lower), upper: at(upper) })),
      terciles: terciles && {
        below: at(terciles.below),
        near: at(terciles.near),
        above: at(terciles.above),
        lower: at(terciles.lower),
        upper: at(terciles.upper),
      },
      exceedance: exceedance.map(({ threshold, probability }) => ({ threshold, probability: at(probability) })),
      quantiles: quantiles.map(({ level, values }) => ({ level, value: at(values) })),
    };
  });
}

/** Whole percentages that sum to 100, by the largest remainders. */
function percentages(chances: number[]): string[] {
  if (!chances.every(Number.isFinite)) return chances.map(() => "-");
  const whole = chances.map((chance) => Math.floor(100 * chance));
  const remainder = (i: number) => 100 * chances[i] - whole[i];
  const order = [...chances.keys()].sort((a, b) => remainder(b) - remainder(a));
  for (const i of order.slice(0, 100 - whole.reduce((sum, each) => sum + each))) whole[i]++;
  return whole.map((each, i) => chanceText(chances[i], each));
}

/** Rounding never makes a certainty. */
function chanceText(chance: number, whole = Math.round(100 * chance)): string {
  if (Number.isNaN(chance)) return "-";
  return whole === 0 && chance > 0 ? "<1%" : whole === 100 && chance < 1 ? ">99%" : `${whole}%`;
}

/** Shows the first interval alone, and every number to the decimals that the narrower ranges deserve. */
export function printOutlook(all: OutlookRow[], units: string, { span = 1, total = false }: ForecastOptions = {}) {
  // A file of boundaries often reaches far beyond the map, and a note names what lies off it.
  const known = new Set(all.filter(({ forecast }) => !Number.isNaN(forecast)).map(({ area }) => area));
  const rows = known.size > 0 ? all.filter(({ area }) => known.has(area)) : all;
  const omitted = new Set(all.map(({ area }) => area)).size - known.size;
  const spreads = rows.map(({ sd }) => 2 * sd).filter((spread) => spread > 0);
  const spread = spreads.sort((a, b) => a - b)[spreads.length >> 3];
  const number = (value: number) => numberText(value, spread).replace(/[−–]/, "-");
  const columnsOf = ({ area, season, usual, forecast, intervals, terciles, exceedance, quantiles }: OutlookRow) => {
    const chances = terciles ? percentages([terciles.below, terciles.near, terciles.above]) : [];
    const range = (lower: number, upper: number) =>
      Number.isNaN(lower) ? "-" : `${number(lower)} to ${number(upper)}`;
    return [
      ["area", area],
      ["season", season],
      ["usual", number(usual)],
      ["forecast", number(forecast)],
      ...intervals.slice(0, 1).map(({ coverage, lower, upper }) => [`${coverage}% range`, range(lower, upper)]),
      ...chances.map((chance, i) => [["below", "near", "above"][i], chance]),
      ...exceedance.map(({ threshold, probability }) => [`over ${threshold}`, chanceText(probability)]),
      ...quantiles.map(({ level, value }) => [`q${level}`, number(value)]),
    ];
  };
  const table = rows.map(columnsOf);
  printTable([table[0].map(([title]) => title), ...table.map((row) => row.map(([, cell]) => cell))], 2);

  const dry = rows.some(({ forecast, terciles }) => Number.isFinite(forecast) && Number.isNaN(terciles?.below));
  const legend = [
    total && span > 1
      ? `Values are sums of ${span} steps${units && `, each in ${units}`}.`
      : units && `Values are in ${units}.`,
    rows[0].terciles && "Below, near and above are the chances of each third of the normal years.",
    dry && "A season too dry to have thirds has none.",
    rows.length < all.length && `Left out, with no forecast: ${omitted} ${omitted === 1 ? "place" : "places"}.`,
  ].filter(Boolean);
  if (legend.length > 0) print("", legend.join(" "));
}

/** Every number in full, with chances from 0 to 1. */
export function outlookCSV(rows: OutlookRow[], units: string): string {
  const columnsOf = (row: OutlookRow): (string | number | null)[][] => [
    ...(["area", "season", "date", "usual", "forecast", "sd"] as const).map((key) => [key, row[key]]),
    ...row.intervals.flatMap(({ coverage, lower, upper }) => [
      [`lower_${coverage}`, lower],
      [`upper_${coverage}`, upper],
    ]),
    ...Object.entries(row.terciles ?? {}).map(([key, value]) => [
      /lower|upper/.test(key) ? `tercile_${key}` : key,
      value,
    ]),
    ...row.exceedance.map(({ threshold, probability }) => [`exceeds_${threshold}`, probability]),
    ...row.quantiles.map(({ level, value }) => [`quantile_${level}`, value]),
    ["units", units],
  ];
  const table = rows.map(columnsOf);
  const lines = [table[0].map(([title]) => title), ...table.map((row) => row.map(([, cell]) => cell))];
  return lines.map((cells) => `${cells.map(csvCell).join(",")}\n`).join("");
}

/** As in an export: an apostrophe keeps a spreadsheet from running text, and quotes keep it from splitting it. */
function csvCell(value: string | number | null): string {
  if (typeof value !== "string") return Number.isFinite(value) ? String(value) : "";
  const text = /^ *[=+\-@\t\r']/.test(value) ? `'${value}` : value;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
