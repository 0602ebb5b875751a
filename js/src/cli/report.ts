// Results as tables for people.

import type { Backtest, Cube, Engine, Forecast, Scores } from "rastercast";
import { cellsOf, stepsOf } from "../cube.js";
import { figure, print, printTable } from "./terminal.js";

const counted = (count: number, noun: string) => `${count} ${noun}${count === 1 ? "" : "s"}`;

/** "sst (degC): 399 steps of 30 x 84 cells, 1970-01-01 to 2003-03-01" */
export function describeCube(cube: Cube): string {
  const name = [cube.name || "values", cube.units && `(${cube.units})`].filter(Boolean).join(" ");
  const cells =
    cube.layout === "points" ? counted(cube.x.length, "point") : `${cube.y.length} x ${cube.x.length} cells`;
  const dates = cube.time ? `, ${cube.time[0]} to ${cube.time.at(-1)}` : "";
  return `${name}: ${counted(stepsOf(cube), "step")} of ${cells}${dates}`;
}

export function printContents({ format, variables }: Awaited<ReturnType<Engine["inspect"]>>) {
  const rows = variables.map(({ name, units, shape, first, last, levels }) =>
    [name, units, shape.join(" x "), first, last, levels && describeLevels(levels)].map((cell) => cell || "-"),
  );
  print(`format: ${format}`, "");
  printTable([["variable", "units", "shape", "first", "last", "levels"], ...rows], 6);
}

function describeLevels(levels: number[]): string {
  return (levels.length <= 20 ? levels : [...levels.slice(0, 10), "...", `${levels.at(-1)} (${levels.length})`]).join(
    ", ",
  );
}

/** The lowest, mean and highest value of a step, leaving out cells with no data. */
function summarise(cube: Cube, step: number) {
  const cells = cellsOf(cube);
  let [min, max, sum, count] = [Infinity, -Infinity, 0, 0];
  for (const value of cube.values.subarray(step * cells, (step + 1) * cells)) {
    if (!Number.isNaN(value))
      [min, max, sum, count] = [Math.min(min, value), Math.max(max, value), sum + value, count + 1];
  }
  return { min, mean: sum / count, max };
}

/** Each lead's map in a few numbers. `sd` is the mean standard error. */
export function leadsOf({ mean, sd }: Forecast) {
  return Array.from({ length: stepsOf(mean) }, (_, step) => ({
    lead: step + 1,
    date: mean.time?.[step] ?? null,
    ...summarise(mean, step),
    sd: sd ? summarise(sd, step).mean : Number.NaN,
  }));
}

export function printForecast(forecast: Forecast) {
  const rows = leadsOf(forecast).map(({ lead, date, min, mean, max, sd }) => [
    String(lead),
    date ?? "-",
    ...[min, mean, max, sd].map(figure),
  ]);
  print(`model: ${forecast.model}`, "");
  printTable([["lead", "date", "lowest", "mean", "highest", "mean sd"], ...rows], 2);
}

export function printBacktest({ origins, results }: Backtest) {
  const coverages = Object.keys(results[0].overall.coverage).map(Number);
  const fixed = (value: number, digits: number) => (Number.isFinite(value) ? value.toFixed(digits) : "-");
  const scoreCells = ({ rmse, mae, crps, correlation, skill, coverage }: Scores) => [
    ...[rmse, mae, crps].map(figure),
    ...[correlation, skill.persistence, skill.climatology].map((value) => fixed(value, 3)),
    ...coverages.map((percent) => fixed(100 * coverage[percent], 1)),
  ];
  print(`${counted(origins.length, "origin")}, from step ${origins[0]} to ${origins.at(-1)}`, "");
  printTable([
    [
      "model",
      "RMSE",
      "MAE",
      "CRPS",
      "corr",
      "skill/pers",
      "skill/clim",
      ...coverages.map((percent) => `in ${percent}%`),
    ],
    ...results.map(({ model, overall }) => [model, ...scoreCells(overall)]),
  ]);
  print("", "RMSE by lead", "");
  printTable([
    ["lead", ...results.map(({ model }) => model)],
    ...results[0].byLead.map((_, i) => [String(i + 1), ...results.map(({ byLead }) => figure(byLead[i].rmse))]),
  ]);
}
