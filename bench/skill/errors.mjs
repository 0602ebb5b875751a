// The errors of the models' means.

import { mean } from "../statistics.mjs";
import { before, mapAt, NINO_34, OTHERS, originsOf, PACIFIC, RADARS, SCORED } from "./sets.mjs";
import { header, percent, row } from "./table.mjs";

const BASELINES = ["persistence", "damped-persistence", "seasonal-naive", "climatology"];
const MODELS = [
  ...["auto", "lim", "tpca", "spca", "stpca", "eof-var", "state-space"],
  ...["ssa", "arima", "stl-arima", "starma", "tvstarma"],
  ...BASELINES,
];

async function errorTable({ backtest, models }, sets, usual) {
  const rowOf = async (model) => {
    const scores = [];
    for (const set of sets) scores.push((await backtest(set, { models: [model] })).overall);
    return scores;
  };
  const baselines = new Map();
  for (const model of BASELINES) baselines.set(model, await rowOf(model));
  const best = sets.map((_, i) => Math.min(...[...baselines.values()].map((scores) => scores[i].rmse)));
  header("Model", ...sets.map(({ name }) => name), "Ratio");
  for (const model of models ?? usual) {
    const scores = baselines.get(model) ?? (await rowOf(model));
    row(
      `\`${model}\``,
      ...scores.map(
        ({ rmse, coverage }) => `${rmse.toPrecision(4)} (${percent(coverage[80])}, ${percent(coverage[95])})`,
      ),
      Math.exp(mean(scores.map(({ rmse }, i) => Math.log(rmse / best[i])))).toFixed(3),
    );
  }
}

export const scored = (bench) => errorTable(bench, SCORED, MODELS);
export const others = (bench) => errorTable(bench, OTHERS, ["auto", ...BASELINES]);
export const motion = (bench) => errorTable(bench, RADARS, ["auto", "advection", ...BASELINES]);

export async function published({ backtest }) {
  header("Model", "Tuned", "Published");
  for (const model of ["tpca", "spca", "stpca", "eof-var", "state-space"]) {
    const cells = [];
    for (const variant of ["tuned", "published"]) {
      cells.push((await backtest(PACIFIC, { models: [model], variant, intervals: [] })).overall.rmse.toFixed(3));
    }
    row(`\`${model}\``, ...cells);
  }
}

function nino34(grid, step) {
  const [west, south, east, north] = NINO_34.bbox;
  const inside = (x, y) => x >= west && x <= east && y >= south && y <= north;
  const width = grid.x.length;
  return mean(
    [...mapAt(grid, step)].filter((_, cell) => inside(grid.x[cell % width], grid.y[Math.floor(cell / width)])),
  );
}

function correlation(a, b) {
  const covariance = (u, v) => mean(u.map((value, i) => value * v[i])) - mean(u) * mean(v);
  return covariance(a, b) / Math.sqrt(covariance(a, a) * covariance(b, b));
}

export async function nino({ engine, open, models }) {
  const leads = [3, 6, 12];
  const cube = await open(PACIFIC);
  const origins = originsOf(PACIFIC, cube);
  header("Model", ...leads.map((lead) => `Lead ${lead}`));
  for (const model of models ?? ["auto", "lim", "tpca", "persistence"]) {
    const forecasts = [];
    for (const origin of origins) {
      forecasts.push((await engine.forecast(before(cube, origin), { model, horizon: 12, intervals: [] })).mean);
    }
    const at = (lead) =>
      correlation(
        forecasts.map((forecast) => nino34(forecast, lead - 1)),
        origins.map((origin) => nino34(cube, origin + lead - 1)),
      );
    row(`\`${model}\``, ...leads.map((lead) => at(lead).toFixed(2)));
  }
}
