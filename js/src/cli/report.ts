// Results as tables for people.

import type { Backtest, Cube, Engine, Scores } from "rastercast";
import { stepsOf } from "../cube/cells.js";
import type { Output } from "./output.js";
import { figure, fixed, percent, print, printSection, printTable } from "./terminal.js";

const counted = (count: number, noun: string) => `${count} ${noun}${count === 1 ? "" : "s"}`;

/** "sst (degC): 399 steps of 30 x 84 cells, 1970-01-01 to 2003-03-01" */
export function describeCube(cube: Cube): string {
  const name = [cube.name || "values", cube.units && `(${cube.units})`].filter(Boolean).join(" ");
  const cells =
    cube.layout === "points" ? counted(cube.x.length, "point") : `${cube.y.length} x ${cube.x.length} cells`;
  const dates = cube.time ? `, ${cube.time[0]} to ${cube.time.at(-1)}` : "";
  return `${name}: ${counted(stepsOf(cube), "step")} of ${cells}${dates}`;
}

/** `seasons` has the season of each variable that holds one a year. */
export function printContents(
  { format, variables }: Awaited<ReturnType<Engine["inspect"]>>,
  seasons: Map<string, string>,
) {
  const rows = variables.map(({ name, units, shape, first, last, levels, levelNames, members }) =>
    [
      name,
      units,
      shape.join(" x "),
      first,
      last,
      levels && levels.length !== members && describeLevels(levelNames ?? levels),
    ].map((cell) => cell || "-"),
  );
  print(`format: ${format}`, "");
  printTable([["variable", "units", "shape", "first", "last", "levels"], ...rows], 6);
  for (const { name, members, runs = [] } of variables) {
    const facts = [
      ...(seasons.has(name) ? [`one step a year, for ${seasons.get(name)}`] : []),
      ...(members ? [`${counted(members, "member")}, which are averaged unless --level chooses one`] : []),
      ...runs.map(
        ({ issued, season, steps }) =>
          `--issued ${issued} forecasts ${season}, with ${counted(steps, "step")} in each run`,
      ),
    ];
    if (facts.length > 0) print("", ...facts.map((fact) => `${name}: ${fact}`));
  }
}

function describeLevels(levels: (number | string)[]): string {
  return (levels.length <= 20 ? levels : [...levels.slice(0, 10), "...", `${levels.at(-1)} (${levels.length})`]).join(
    ", ",
  );
}

/** The notes, and the files that were written. */
export function printEnding(notes: string[], ...written: (Output | undefined)[]) {
  const lines = [...notes, ...written.flatMap((file) => (file ? `Wrote ${file.path}` : []))];
  if (lines.length > 0) print("", ...lines);
}

/** Titles and cells. */
export function scoreColumns({ rmse, mae, crps, correlation, skill, coverage, rpss, roc }: Scores): string[][] {
  const ofChances = roc ? { RPSS: rpss ?? Number.NaN, "ROC below": roc.below, "ROC above": roc.above } : {};
  const ratios = { corr: correlation, "skill/pers": skill.persistence, "skill/clim": skill.climatology };
  return [
    ...Object.entries({ RMSE: rmse, MAE: mae, CRPS: crps }).map(([title, value]) => [title, figure(value)]),
    ...Object.entries(ratios).map(([title, value]) => [title, fixed(value, 3)]),
    ...Object.entries(coverage).map(([stated, share]) => [`in ${stated}%`, fixed(100 * share, 1)]),
    ...Object.entries(ofChances).map(([title, value]) => [title, fixed(value, 3)]),
  ];
}

export function printBacktest({ origins, results }: Backtest, { time }: Cube) {
  const [first] = results;
  const titles = scoreColumns(first.overall).map(([title]) => title);
  const cells = (scores: Scores) => scoreColumns(scores).map(([, cell]) => cell);
  const byLead = (cell: (scores: Scores) => string) => [
    ["lead", ...results.map(({ model }) => model)],
    ...first.byLead.map((_, i) => [String(i + 1), ...results.map((result) => cell(result.byLead[i]))]),
  ];
  const ends = [origins[0], origins[origins.length - 1]];
  const dates = time ? ` (${ends.map((origin) => time[origin - 1]).join(" to ")}, the last dates that they saw)` : "";
  print(`${counted(origins.length, "origin")}, from step ${ends.join(" to ")}${dates}`, "");
  printTable([["model", ...titles], ...results.map(({ model, overall }) => [model, ...cells(overall)])]);
  printSection(
    "RMSE by lead",
    byLead(({ rmse }) => figure(rmse)),
  );
  if (first.overall.reliability) {
    printSection(
      "RPSS by lead",
      byLead(({ rpss = Number.NaN }) => fixed(rpss, 3)),
    );
    const bins = results.flatMap(({ model, overall: { reliability = [] } }) =>
      reliability
        .filter(({ count }) => count > 0)
        .map(({ stated, observed, count }) => [model, percent(stated), percent(observed), String(count)]),
    );
    printSection("Reliability: how often a stated chance came true", [
      ["model", "stated", "observed", "cases"],
      ...bins,
    ]);
  }
  const areas = results.flatMap(({ model, areas = [] }) =>
    areas.map((area) => [area.name, model, ...cells(area.overall)]),
  );
  if (areas.length > 0) printSection("By area", [["area", "model", ...titles], ...areas], 2);
}
