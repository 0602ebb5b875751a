// Prints the tables of docs/skill.md: the models backtested on real data.
//
//   node bench/skill.mjs [--data FOLDER] [--models a,b] [scored] [others] [motion] [nino] [predictor] [published]

import { isDeepStrictEqual, parseArgs } from "node:util";
import { createEngine } from "rastercast";
import { dataFile } from "./data.mjs";
import { mean } from "./statistics.mjs";

const HORIZON = 6;

/** Origins run from `first` by `stride` for as long as the horizon fits, or to `last`. */
const SCORED = [
  { name: "Pacific", file: "pacific_ssta.nc", first: 280, stride: 3, last: 385 },
  { name: "Kaplan", file: "kaplan_ssta.nc", first: 1700, stride: 17 },
  { name: "ERA5", file: "era5_t2m_hourly.nc", first: 560, stride: 11 },
  { name: "GIMMS", file: "gimms_kilimanjaro.nc", first: 620, stride: 11 },
  { name: "GPCP", file: "gpcp_australia.nc", first: 264, stride: 5 },
  { name: "A1B", file: "a1b_360day.nc", first: 170, stride: 5 },
];
const OTHERS = [
  { name: "GISS", file: "giss_noleap.nc", first: 6000, stride: 13 },
  { name: "MODIS Netherlands", file: "modis_netherlands.nc", first: 75, stride: 2 },
  { name: "MODIS Chile", file: "modis_chile.nc", first: 700, stride: 7 },
  { name: "Stations", file: "noaa_tmax_stations.csv.gz", first: 1100, stride: 13 },
];
const RADARS = [
  { name: "Sydney", file: "radar_sydney.nc", first: 7, stride: 1, last: 11 },
  { name: "Finland", file: "radar_finland.nc", first: 16, stride: 3 },
];

const BASELINES = ["persistence", "damped-persistence", "seasonal-naive", "climatology"];
const MODELS = [
  ...["auto", "lim", "tpca", "spca", "stpca", "eof-var", "state-space"],
  ...["ssa", "arima", "stl-arima", "starma", "tvstarma"],
  ...BASELINES,
];

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { data: { type: "string" }, models: { type: "string" } },
});
const engine = await createEngine();

const open = ({ file }) => engine.open(dataFile(flags.data, file, "with --data"));

function originsOf({ first, stride, last }, cube, horizon = HORIZON) {
  const origins = [];
  for (let origin = first; origin <= (last ?? cube.time.length - horizon); origin += stride) origins.push(origin);
  return origins;
}

async function scoresOf(set, model, options) {
  set.cube ??= await open(set);
  const origins = originsOf(set, set.cube);
  return (await engine.backtest(set.cube, { models: [model], origins, horizon: HORIZON, ...options })).results[0]
    .overall;
}

const row = (...cells) => console.log(`| ${cells.join(" | ")} |`);
const percent = (share) => (100 * share).toFixed(0);

function header(...cells) {
  console.log();
  row(...cells);
  row(...cells.map((_, i) => (i ? "--:" : "---")));
}

async function skillTable(sets, models) {
  const baseline = [];
  for (const set of sets) {
    const errors = [];
    for (const model of BASELINES) errors.push((await scoresOf(set, model, { intervals: [] })).rmse);
    baseline.push(Math.min(...errors));
  }
  header("Model", ...sets.map(({ name }) => name), "Ratio");
  for (const model of flags.models?.split(",") ?? models) {
    const cells = [];
    let logRatio = 0;
    for (const [i, set] of sets.entries()) {
      const { rmse, coverage } = await scoresOf(set, model);
      cells.push(`${rmse.toPrecision(4)} (${percent(coverage[80])}, ${percent(coverage[95])})`);
      logRatio += Math.log(rmse / baseline[i]) / sets.length;
    }
    row(`\`${model}\``, ...cells, Math.exp(logRatio).toFixed(3));
  }
}

async function publishedTable() {
  header("Model", "Tuned", "Published");
  for (const model of ["tpca", "spca", "stpca", "eof-var", "state-space"]) {
    const cells = [];
    for (const variant of ["tuned", "published"]) {
      cells.push((await scoresOf(SCORED[0], model, { variant, intervals: [] })).rmse.toFixed(3));
    }
    row(`\`${model}\``, ...cells);
  }
}

/** The mean over 5°S–5°N, 190–240°E at a step. */
function nino34({ values, x, y }, step) {
  const box = y.flatMap((latitude, j) =>
    x.flatMap((longitude, i) =>
      Math.abs(latitude) <= 5 && longitude >= 190 && longitude <= 240
        ? values[(step * y.length + j) * x.length + i]
        : [],
    ),
  );
  return mean(box);
}

const plain = (cube) => ({ values: cube.values, x: [...cube.x], y: [...cube.y] });

/** The first steps of a grid. */
const before = (cube, steps) => ({
  ...cube,
  values: cube.values.subarray(0, steps * cube.x.length * cube.y.length),
  time: cube.time.slice(0, steps),
});

function correlation(a, b) {
  const covariance = (u, v) => mean(u.map((value, i) => value * v[i])) - mean(u) * mean(v);
  return covariance(a, b) / Math.sqrt(covariance(a, a) * covariance(b, b));
}

async function ninoTable() {
  const leads = [3, 6, 12];
  const cube = await open(SCORED[0]);
  const origins = originsOf(SCORED[0], cube);
  header("Model", ...leads.map((lead) => `Lead ${lead}`));
  for (const model of flags.models?.split(",") ?? ["auto", "lim", "tpca", "persistence"]) {
    const forecasts = [];
    for (const origin of origins) {
      forecasts.push(plain((await engine.forecast(before(cube, origin), { model, horizon: 12, intervals: [] })).mean));
    }
    const at = (lead) =>
      correlation(
        forecasts.map((forecast) => nino34(forecast, lead - 1)),
        origins.map((origin) => nino34(plain(cube), origin + lead - 1)),
      );
    row(`\`${model}\``, ...leads.map((lead) => at(lead).toFixed(2)));
  }
}

/** A monthly grid whose values are those of some years earlier, which can foretell nothing. */
const shifted = (cube, years) => ({
  ...before(cube, cube.time.length - 12 * years),
  time: cube.time.slice(12 * years),
});

async function predictorTable() {
  const [rain, ocean] = [await open(SCORED[4]), await open(SCORED[1])];
  const season = { span: 3, horizon: 3 };
  const origins = originsOf({ first: 204, stride: 1, last: 342 }, rain);
  const cases = {
    None: [],
    Kaplan: [ocean],
    "Kaplan, 4 years out of date": [shifted(ocean, 4)],
    "Kaplan, 10 years out of date": [shifted(ocean, 10)],
  };
  header("Predictor", "RMSE", "Ratio");
  let without;
  for (const [name, predictors] of Object.entries(cases)) {
    const { rmse } = (await engine.backtest(rain, { ...season, origins, predictors })).results[0].byLead[0];
    without ??= rmse;
    row(name, rmse.toPrecision(4), (rmse / without).toFixed(3));
  }

  const past = before(rain, 300);
  const spoilt = { ...ocean, values: ocean.values.slice() };
  spoilt.values.fill(9, (ocean.time.indexOf(past.time.at(-1)) + 1) * ocean.x.length * ocean.y.length);
  const alone = await createEngine({ workers: 1 });
  const bits = async (on, predictor) => {
    const forecast = await on.forecast(past, { ...season, predictors: [predictor] });
    return [forecast.mean.values, forecast.sd.values];
  };
  const usual = await bits(engine, ocean);
  header("Change", "Same bits");
  row("The predictor's steps after the origin", isDeepStrictEqual(usual, await bits(engine, spoilt)) ? "yes" : "NO");
  row("One worker", isDeepStrictEqual(usual, await bits(alone, ocean)) ? "yes" : "NO");
  await alone.close();
}

const TABLES = {
  scored: () => skillTable(SCORED, MODELS),
  others: () => skillTable(OTHERS, ["auto", ...BASELINES]),
  motion: () => skillTable(RADARS, ["auto", "advection", ...BASELINES]),
  nino: ninoTable,
  predictor: predictorTable,
  published: publishedTable,
};
for (const name of positionals.length ? positionals : Object.keys(TABLES)) {
  if (!TABLES[name]) throw new Error(`there is no table "${name}": use ${Object.keys(TABLES).join(", ")}`);
  await TABLES[name]();
}
await engine.close();
