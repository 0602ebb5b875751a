// Results as tables for people.

import type { Backtest, Cube, Engine, Forecast, Scores } from "rastercast";
import { cellsOf, stepsOf } from "../cube/cells.js";
import { figure, percent, print, printTable } from "./terminal.js";

const counted = (count: number, noun: string) => `${count} ${noun}${count === 1 ? "" : "s"}`;
const fixed = (value: number, digits: number) => (Number.isFinite(value) ? value.toFixed(digits) : "-");

/** "sst (degC): 399 steps of 30 x 84 cells, 1970-01-01 to 2003-03-01" */
export function describeCube(cube: Cube): string {
  const name = [cube.name || "values", cube.units && `(${cube.units})`].filter(Boolean).join(" ");
  const cells =
    cube.layout === "points" ? counted(cube.x.length, "point") : `${cube.y.length} x ${cube.x.length} cells`;
  const dates = cube.time ? `, ${cube.time[0]} to ${cube.time.at(-1)}` : "";
  return `${name}: ${counted(stepsOf(cube), "step")} of ${cells}${dates}`;
}

export function printContents({ format, variables }: Awaited<ReturnType<Engine["inspect"]>>) {
  const rows = variables.map(({ name, units, shape, first, last, levels, levelNames }) =>
    [name, units, shape.join(" x "), first, last, levels && describeLevels(levelNames ?? levels)].map(
      (cell) => cell || "-",
    ),
  );
  print(`format: ${format}`, "");
  printTable([["variable", "units", "shape", "first", "last", "levels"], ...rows], 6);
  for (const { name, members, runs = [] } of variables) {
    const starts = runs.map(({ issued, season }) => `--issued ${issued} forecasts ${season}`);
    const facts = [...(members ? [counted(members, "member")] : []), ...starts];
    if (facts.length > 0) print("", `${name}: ${facts.join("; ")}`);
  }
}

function describeLevels(levels: (number | string)[]): string {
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

export function printLeads(forecast: Forecast) {
  const { below, near, above } = forecast.terciles ?? {};
  const chances = below && near && above ? Object.entries({ below, near, above }) : [];
  for (const { threshold, probability } of forecast.exceedance ?? []) chances.push([`over ${threshold}`, probability]);
  const rows = leadsOf(forecast).map(({ lead, date, min, mean, max, sd }, step) => [
    String(lead),
    date ?? "-",
    ...[min, mean, max, sd].map(figure),
    ...chances.map(([, cube]) => percent(summarise(cube, step).mean)),
  ]);
  printTable(
    [["lead", "date", "lowest", "mean", "highest", "mean sd", ...chances.map(([title]) => title)], ...rows],
    2,
  );
  const { span = 1, total = false } = forecast.options ?? {};
  if (span > 1) print("", `Each lead is the ${total ? "sum" : "mean"} of ${span} steps, from its date on.`);
  if (chances.length > 0) print("", "The chances are means over the cells. --areas or --area gives those of a place.");
}

export function printPredictors({ predictors = [] }: Forecast) {
  if (predictors.length === 0) return;
  section("Trust in each predictor by lead, from 0 to 1", [
    ["predictor", ...predictors[0].trust.map((_, i) => String(i + 1))],
    ...predictors.map(({ name, trust }, i) => [`${i + 1}: ${name}`, ...trust.map((each) => fixed(each, 2))]),
  ]);
}

function section(heading: string, rows: string[][], textColumns = 1) {
  print("", heading, "");
  printTable(rows, textColumns);
}

/** Titles and cells. */
function scoreColumns({ rmse, mae, crps, correlation, skill, coverage, rpss, roc }: Scores): string[][] {
  const ofChances = roc ? { RPSS: rpss ?? Number.NaN, "ROC below": roc.below, "ROC above": roc.above } : {};
  const ratios = { corr: correlation, "skill/pers": skill.persistence, "skill/clim": skill.climatology };
  return [
    ...Object.entries({ RMSE: rmse, MAE: mae, CRPS: crps }).map(([title, value]) => [title, figure(value)]),
    ...Object.entries(ratios).map(([title, value]) => [title, fixed(value, 3)]),
    ...Object.entries(coverage).map(([stated, share]) => [`in ${stated}%`, fixed(100 * share, 1)]),
    ...Object.entries(ofChances).map(([title, value]) => [title, fixed(value, 3)]),
  ];
}

export function printBacktest({ origins, results }: Backtest) {
  const [first] = results;
  const titles = scoreColumns(first.overall).map(([title]) => title);
  const cells = (scores: Scores) => scoreColumns(scores).map(([, cell]) => cell);
  const byLead = (cell: (scores: Scores) => string) => [
    ["lead", ...results.map(({ model }) => model)],
    ...first.byLead.map((_, i) => [String(i + 1), ...results.map((result) => cell(result.byLead[i]))]),
  ];
  print(`${counted(origins.length, "origin")}, from step ${origins[0]} to ${origins.at(-1)}`, "");
  printTable([["model", ...titles], ...results.map(({ model, overall }) => [model, ...cells(overall)])]);
  section(
    "RMSE by lead",
    byLead(({ rmse }) => figure(rmse)),
  );
  if (first.overall.reliability) {
    section(
      "RPSS by lead",
      byLead(({ rpss = Number.NaN }) => fixed(rpss, 3)),
    );
    const bins = results.flatMap(({ model, overall: { reliability = [] } }) =>
      reliability
        .filter(({ count }) => count > 0)
        .map(({ stated, observed, count }) => [model, percent(stated), percent(observed), String(count)]),
    );
    section("Reliability: how often a stated chance came true", [["model", "stated", "observed", "cases"], ...bins]);
  }
  const areas = results.flatMap(({ model, areas = [] }) =>
    areas.map((area) => [area.name, model, ...cells(area.overall)]),
  );
  if (areas.length > 0) section("By area", [["area", "model", ...titles], ...areas], 2);
}
