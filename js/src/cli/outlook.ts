// The outlook's table on the command line: in plain ASCII, with ISO dates and the titles that scripts may look for.

import type { Cube, Forecast, Verification } from "rastercast";
import { stepsOf } from "../cube/cells.js";
import { quantityOf } from "../cube/quantity.js";
import { csvRowOf, csvText } from "../outlook/csv.js";
import { withDryMask } from "../outlook/dry.js";
import { type OutlookRow, outlookRows } from "../outlook/rows.js";
import { hasNoSkill } from "../outlook/skill.js";
import { footnotesOf, outlookTable } from "../outlook/table.js";
import { THIRDS } from "../outlook/thirds.js";
import { Clock } from "../text/clock.js";
import { Words } from "../text/words.js";
import { print, printTable } from "./terminal.js";

export const words = new Words("en", {
  none: "-",
  "date.day": "{iso}",
  "date.time": "{iso}",
  "date.months": "{first}-{last} {year}",
  "date.monthsAndYears": "{first} {firstYear}-{last} {year}",
  "date.season": "{first}-{last}",
  "date.days": "{day} {month} {year}-{lastDay} {lastMonth} {lastYear}",
  "date.years": "{year}-{last}",
  "date.step": "step {first}",
  "date.steps": "steps {first}-{last}",
  "column.usual": "usual",
  "column.known": "so far",
  "column.forecast": "forecast",
  "column.usualChances": "usual chances",
  "column.moderate": "moderate",
  "column.severe": "severe",
  "column.extreme": "extreme",
  "column.over": "over {raw}",
  "column.after": "after {date}",
  "column.quantile": "q{level}",
  "column.came": "observed",
  "column.cameThird": "third",
  "column.inside": "in range",
  "third.below": "{quantity, select, onset{earlier} count{fewer} spell{shorter} other{below}}",
  "third.near": "near",
  "third.above": "{quantity, select, onset{later} count{more} spell{longer} other{above}}",
  "third.dry": "{quantity, select, water{dry season} other{no thirds}}",
  "table.dry": "A dry season is one whose usual value is under {limit}. --dry-limit none shows its chances.",
});

export const ascii = (text: string) => text.replaceAll("−", "-").replace(/[“”]/g, '"').replaceAll("’", "'");
export const thirdNames = (mean: Cube) =>
  THIRDS.map((third) => words.say(`third.${third}`, { quantity: quantityOf(mean) }));
export const placeName = ({ labels, x, y }: Cube, cell: number) => labels?.[cell] ?? `${x[cell]}, ${y[cell]}`;

/** A forecast's maps or its areas, as they are printed. `record` is what it was made from, unless it was saved. */
export function shownOf(forecast: Forecast, record: Cube | undefined, dryLimit: unknown) {
  // Undated steps count from the record's end.
  const clock = new Clock(words, record?.time ? record : undefined, forecast);
  return { forecast, clock, masked: withDryMask(forecast, clock, dryLimit as number | undefined) };
}

export type Shown = ReturnType<typeof shownOf>;

/** The table of a forecast's areas or, if not `ofAreas`, of its stations. */
export function tableOf({ forecast, masked, clock }: Shown, ofAreas: boolean, verification?: Verification) {
  const [whole, places] = [forecast, masked].map((each) => ({
    ...((ofAreas && each.areas) || each),
    options: forecast.options,
  }));
  const rowsOf = (layers: Forecast) => outlookRows(layers, clock, (cell) => placeName(places.mean, cell), verification);
  const rows = rowsOf(places);
  return {
    csv: () => csvText(rows.map((row) => csvRowOf(row, places))),
    /** A program gets the chances of a dry season too. */
    json: () => rowsOf(whole).map((row, i) => ({ ...row, dry: rows[i].dry })),
    print: () => printOutlook(rows, places, noSkillSentence(forecast)),
  };
}

/** What a forecast's values are. */
export function unitsSentence({ mean: { units, statistic }, options, noteCodes }: Forecast): string {
  const { span = 1, total } = options ?? {};
  if (statistic === "onset") return "";
  if (total === "amount") return `Values are totals${units && `, in ${units}`}.`;
  const cure = noteCodes?.includes("total-of-rates")
    ? " For the amount over that time, forecast with --total amount."
    : "";
  if (total && span > 1) return `Values are sums of ${span} steps${units && `, each in ${units}`}.${cure}`;
  return units && `Values are in ${units}.`;
}

/** That the chances of the thirds are not to be read as a leaning, if that is so of any season. */
export function noSkillSentence(forecast: Forecast): string {
  if (!forecast.terciles || !hasNoSkill(forecast, stepsOf(forecast.mean) - 1)) return "";
  const subject = hasNoSkill(forecast, 0) ? "This forecast" : "For the seasons that have not begun, this forecast";
  return `${subject} has shown no skill, so no third is favoured. Differences from a third come mostly from the few years behind the thirds' limits, or from a change of climate since.`;
}

function printOutlook(rows: OutlookRow[], forecast: Forecast, caution: string) {
  const table = outlookTable(words, forecast.mean, rows);
  // A season that has not come yet has nothing to verify.
  const come = new Set(table.flatMap(({ row, step }) => (Number.isNaN(row.came?.value) ? [] : step)));
  const lines = table
    .filter(({ step }) => come.has(step) || come.size === 0)
    .map(({ row, cells }) => [row.area, row.season, ...cells.map(({ text }) => ascii(text))]);
  printTable([["area", "season", ...table[0].cells.map(({ title }) => title)], ...lines], 2);

  const omitted = new Set(rows.map(({ area }) => area)).size - new Set(table.map(({ row }) => row.area)).size;
  const [below, near, above] = thirdNames(forecast.mean);
  const first = [
    unitsSentence(forecast),
    rows[0].terciles &&
      `${below[0].toUpperCase()}${below.slice(1)}, ${near} and ${above} are the chances of each third of the normal years.`,
    rows.some(({ dry, terciles }) => dry && terciles && terciles.lower === terciles.upper) &&
      "A season that is the same in most years has no thirds.",
    omitted > 0 && `Left out, with no forecast: ${omitted} ${omitted === 1 ? "place" : "places"}.`,
  ];
  const legend = [first.filter(Boolean).join(" "), caution, ...footnotesOf(words, forecast, rows)].filter(Boolean);
  if (legend.length > 0) print("", ...legend.map(ascii));
}
