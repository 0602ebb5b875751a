// A forecast's maps in a few numbers each, and what went into them.

import type { Cube, Forecast } from "rastercast";
import { cellsOf, stepsOf } from "../cube/cells.js";
import { onsetPeriodOf } from "../cube/onset.js";
import { DROUGHTS } from "../outlook/drought.js";
import { footnotesOf } from "../outlook/table.js";
import { THIRDS } from "../outlook/thirds.js";
import { ascii, noSkillSentence, type Shown, thirdNames, unitsSentence, words } from "./outlook.js";
import { figure, fixed, percent, print, printSection, printTable } from "./terminal.js";

/** A step's values, leaving out cells with no data. */
export function valuesOf(cube: Cube, step: number) {
  const cells = cellsOf(cube);
  return cube.values.subarray(step * cells, (step + 1) * cells).filter((value) => !Number.isNaN(value));
}

export function summarise(cube: Cube, step: number) {
  let [min, max, sum] = [Infinity, -Infinity, 0];
  const values = valuesOf(cube, step);
  for (const value of values) [min, max, sum] = [Math.min(min, value), Math.max(max, value), sum + value];
  return { min, mean: sum / values.length, max };
}

/** A value of a step: a number, or an onset's date. */
export function cellText(cube: Cube, step: number, value: number): string {
  const onset = onsetPeriodOf(cube, step);
  return onset ? words.onset(onset, value) : figure(value);
}

/** `sd` is the mean standard error. */
export function leadsOf({ forecast: { mean, sd }, clock }: Shown) {
  return Array.from({ length: stepsOf(mean) }, (_, step) => ({
    lead: step + 1,
    date: mean.time?.[step] ?? null,
    season: clock.season(step),
    ...summarise(mean, step),
    sd: sd ? summarise(sd, step).mean : Number.NaN,
  }));
}

export function printLeads(shown: Shown) {
  const { mean, terciles, drought, exceedance = [], known, dry, dryLimit, options } = shown.masked;
  const { span = 1, total } = options ?? {};
  type Column = [title: string, cell: (step: number) => string];
  const chance = (title: string, cube: Cube): Column => [title, (step) => percent(summarise(cube, step).mean)];
  const columns: Column[] = terciles ? THIRDS.map((third, i) => chance(thirdNames(mean)[i], terciles[third])) : [];
  for (const { threshold, probability } of exceedance) {
    const title = onsetPeriodOf(mean, 0) ? `after ${cellText(mean, 0, Math.floor(threshold))}` : `over ${threshold}`;
    columns.push(chance(title, probability));
  }
  if (drought) {
    columns.push(["SPI", (step) => fixed(summarise(drought.spi, step).mean, 2)]);
    columns.push(...DROUGHTS.map((kind) => chance(kind, drought[kind])));
  }
  const hasChances = columns.length > 0;
  if (known) columns.push(["so far", (step) => figure(shown.clock.soFar(step, summarise(known, step).mean))]);
  if (dry) {
    const share = (step: number) => valuesOf(dry, step).filter(Boolean).length / valuesOf(mean, step).length;
    columns.push(["dry season", (step) => percent(share(step))]);
  }
  // A date alone does not tell a season.
  if (span > 1 || shown.clock.stepDays > 45) columns.push(["season", (step) => shown.clock.season(step)]);

  const rows = leadsOf(shown).map(({ lead, date, min, mean: middle, max, sd }, step) => [
    String(lead),
    date ?? "-",
    ...[min, middle, max].map((value) => cellText(mean, step, value)),
    figure(sd),
    ...columns.map(([, cell]) => cell(step)),
  ]);
  printTable(
    [["lead", "date", "lowest", "mean", "highest", "mean sd", ...columns.map(([title]) => title)], ...rows],
    2,
  );
  const lines = [
    total && unitsSentence(shown.forecast),
    span > 1 && `Each lead is the ${total ? "sum" : "mean"} of ${span} steps, from its date on.`,
    noSkillSentence(shown.forecast),
    hasChances && "The chances are means over the cells. --areas or --area gives those of a place.",
    ...footnotesOf(words, shown.masked, []).map(ascii),
    dry &&
      `Cells whose usual value is under ${dryLimit} are in a dry season, and left out of the chances. (--dry-limit)`,
  ].flatMap((line) => line || []);
  if (lines.length > 0) print("", ...lines);
}

export function printSources({ predictors = [], guidance = [] }: Forecast) {
  if (predictors.length > 0) {
    printSection("Trust in each predictor by lead: how much of its advice was followed, from 0 (none) to 1 (all)", [
      ["predictor", ...predictors[0].trust.map((_, i) => String(i + 1))],
      ...predictors.map(({ name, trust }, i) => [`${i + 1}: ${name}`, ...trust.map((each) => fixed(each, 2))]),
    ]);
  }
  if (guidance.length > 0) {
    printSection("Each model's weight in the forecast, and the correlation of its hindcasts with what came", [
      ["model", "weight", "correlation"],
      ...guidance.map(({ name, weight, correlation }, i) => [
        `${i + 1}: ${name}`,
        percent(weight),
        fixed(correlation, 2),
      ]),
    ]);
  }
}
