// The simulation study of Amao Suxo (2018), chapter 4: nine processes on a 30 × 30 grid, 244 steps seen and 6 forecast.

import { differences, median, replicate, rootMeanSquare } from "./statistics.mjs";

const SEEN = 244;
const HORIZON = 6;
const MODELS = ["spca", "tpca", "stpca"];
const ALLOWED_RATIO = 1.1;

// `printed` is table 4.3, in percent, in the order of MODELS.
const PROCESSES = [
  { process: "psv-exponential", printed: [11.532, 12.406, 8.725] },
  { process: "psv-matern", printed: [15.577, 13.284, 11.611] },
  { process: "psv-spherical", printed: [14.096, 111.194, 17.009] },
  { process: "ptv", rho: 0.5, printed: [82.164, 17.851, 32.4] },
  { process: "ptv", rho: 0.75, printed: [69.409, 27.145, 32.801] },
  { process: "ptv", rho: 0.95, printed: [34.732, 24.982, 21.939] },
  { process: "stv-exponential", rho: 0.95, printed: [19.796, 118.94, 31.124] },
  { process: "stv-matern", rho: 0.95, printed: [16.837, 127.007, 37.668] },
  { process: "stv-spherical", rho: 0.95, printed: [18.595, 75.129, 31.64] },
];

export async function* raster(engine, { replications = 5 }) {
  const percentages = [];
  const ratios = [];
  for (const { printed, ...options } of PROCESSES) {
    const runs = await replicate(replications, (seed) => forecastErrors(engine, { ...options, seed }));
    const name = options.process === "ptv" ? `ptv, ρ = ${options.rho}` : options.process;

    const ours = MODELS.map((model) => medianPercentage(runs, model));
    percentages.push({
      cells: [name, ...ours.flatMap((value, k) => [printed[k].toFixed(1), value.toFixed(2)])],
      met: ours.every((value, k) => value < printed[k]),
    });

    const [best, auto] = ["best", "auto"].map((model) => rootMeanSquare(runs.flatMap((run) => run[model])));
    ratios.push({
      cells: [name, best.toFixed(4), auto.toFixed(4), (auto / best).toFixed(3)],
      met: auto <= ALLOWED_RATIO * best,
    });
  }
  yield {
    title: `The raster thesis, table 4.3: median absolute percentage error, ${replications} replications`,
    columns: ["Process", ...MODELS.flatMap((model) => [`${model}, printed`, "ours"])],
    rows: percentages,
  };
  yield {
    title: `RMSE of "auto" and of the best possible predictor, ${replications} replications`,
    columns: ["Process", "Best possible", "auto", "Ratio"],
    rows: ratios,
  };
}

async function forecastErrors(engine, options) {
  const cube = await engine.simulate(options);
  const split = SEEN * cube.x.length * cube.y.length;
  const past = { ...cube, values: cube.values.slice(0, split) };
  const observed = cube.values.slice(split);
  const errors = { observed, best: differences(await bestForecast(engine, options, cube), observed) };
  for (const model of [...MODELS, "auto"]) {
    const { mean } = await engine.forecast(past, { model, horizon: HORIZON, intervals: [] });
    errors[model] = differences(mean.values, observed);
  }
  return errors;
}

/**
 * Every process is an AR(1) state about 10 / (1 - rho), so the best forecast decays from the last state to that mean.
 * The stv processes hide their state in noise. Here it is given away, so that no real predictor can do better.
 */
async function bestForecast(engine, options, cube) {
  const { rho = 0, process } = options;
  const { values } = process.startsWith("stv") ? await engine.simulate({ ...options, noise: 0 }) : cube;
  const cells = cube.x.length * cube.y.length;
  const level = 10 / (1 - rho);
  const last = values.subarray((SEEN - 1) * cells, SEEN * cells);
  return Array.from(
    { length: HORIZON * cells },
    (_, i) => level + rho ** (Math.floor(i / cells) + 1) * (last[i % cells] - level),
  );
}

/** The thesis's score: the median over cells, then over replications, then over leads. */
function medianPercentage(runs, model) {
  const overCells = (run, lead) => {
    const cells = run.observed.length / HORIZON;
    const errors = run[model].slice(lead * cells, (lead + 1) * cells);
    return median(errors.map((error, i) => 100 * Math.abs(error / run.observed[lead * cells + i])));
  };
  return median(Array.from({ length: HORIZON }, (_, lead) => median(runs.map((run) => overCells(run, lead)))));
}
