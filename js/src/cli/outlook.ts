// The outlook's table on the command line: in plain ASCII, with ISO dates and the titles that scripts may look for.

import type { Cube, Forecast } from "rastercast";
import { csvRowOf, csvText } from "../outlook/csv.js";
import { type OutlookRow, outlookRows } from "../outlook/rows.js";
import { outlookTable } from "../outlook/table.js";
import { Clock } from "../text/clock.js";
import { Words } from "../text/words.js";
import { print, printTable } from "./terminal.js";

const words = new Words("en", {
  none: "-",
  "date.day": "{iso}",
  "date.time": "{iso}",
  "date.months": "{first}-{last} {year}",
  "date.monthsAndYears": "{first} {firstYear}-{last} {year}",
  "date.years": "{year}-{last}",
  "date.step": "step {first}",
  "date.steps": "steps {first}-{last}",
  "column.usual": "usual",
  "column.forecast": "forecast",
  "column.over": "over {raw}",
  "column.quantile": "q{level}",
  "third.below": "below",
  "third.near": "near",
  "third.above": "above",
});

/** `places` is a forecast on points, and `history` the cube that it was made from. Undated steps count from its end. */
export function rowsOf(places: Forecast, history: Cube): OutlookRow[] {
  const { labels, x, y } = places.mean;
  const clock = new Clock(words, history.time ? history : undefined, places);
  return outlookRows(places, clock, (cell) => labels?.[cell] ?? `${x[cell]}, ${y[cell]}`);
}

export function printOutlook(rows: OutlookRow[], { mean, options: { span = 1, total } = {} }: Forecast) {
  const table = outlookTable(words, mean, rows);
  const lines = table.map(({ row, cells }) => [
    row.area,
    row.season,
    ...cells.map(({ text }) => text.replaceAll("−", "-")),
  ]);
  printTable([["area", "season", ...table[0].cells.map(({ title }) => title)], ...lines], 2);

  const { units } = mean;
  const omitted = new Set(rows.map(({ area }) => area)).size - new Set(table.map(({ row }) => row.area)).size;
  const dry = rows.some(({ forecast, terciles }) => Number.isFinite(forecast) && Number.isNaN(terciles?.below));
  const legend = [
    total && span > 1
      ? `Values are sums of ${span} steps${units && `, each in ${units}`}.`
      : units && `Values are in ${units}.`,
    rows[0].terciles && "Below, near and above are the chances of each third of the normal years.",
    dry && "A season too dry to have thirds has none.",
    omitted > 0 && `Left out, with no forecast: ${omitted} ${omitted === 1 ? "place" : "places"}.`,
  ].filter(Boolean);
  if (legend.length > 0) print("", legend.join(" "));
}

export const outlookCSV = (rows: OutlookRow[], forecast: Forecast) =>
  csvText(rows.map((row) => csvRowOf(row, forecast)));
