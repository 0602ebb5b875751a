// The simulation study of Amao Suxo (2018), chapter 4: nine processes on a 30 × 30 grid, 244 steps seen and 6 forecast.

import { differences, estimate, mean, median, replicate, rootMeanSquare } from "../statistics.mjs";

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
  const rows = [];
  for (const { printed, ...options } of PROCESSES) {
    const runs = await replicate(replications, (seed) => forecast(engine, { ...options, seed }, MODELS));
    const ours = MODELS.map((model) => medianPercentage(runs, model));
    rows.push({
      cells: [nameOf(options), ...ours.flatMap((value, k) => [printed[k].toFixed(1), value.toFixed(2)])],
      met: ours.every((value, k) => value < printed[k]),
    });
  }
  yield {
    title: `The raster thesis, table 4.3: median absolute percentage error, ${replications} replications`,
    columns: ["Process", ...MODELS.flatMap((model) => [`${model}, printed`, "tuned"])],
    rows,
  };
}

/**
 * The best predictor's errors are uncorrelated with any forecast, so a forecast's expected MSE is the best one's plus
 * the mean square of their difference. That ratio is free of the luck of the six steps drawn, unlike the observed one.
 */
export async function* optimum(engine, { replications = 12 }) {
  const rows = [];
  for (const { printed: _, ...options } of PROCESSES) {
    const runs = await replicate(replications, async (seed) => {
      const run = await forecast(engine, { ...options, seed }, ["auto"]);
      return { ...run, best: await bestForecast(engine, { ...options, seed }, run.cube) };
    });
    const apart = (a, b) => runs.map((run) => rootMeanSquare(differences(run[a], run[b])));
    const [best, auto] = ["best", "auto"].map((model) => rootMeanSquare(apart(model, "observed")));
    const expected = apart("auto", "best").map((excess) => Math.hypot(1, excess / leastRMSE(options)));
    rows.push({
      cells: [nameOf(options), best.toFixed(3), auto.toFixed(3), (auto / best).toFixed(3), estimate(expected, 3)],
      met: mean(expected) <= ALLOWED_RATIO,
    });
  }
  yield {
    title: `RMSE of "auto" and of the best possible predictor, ${replications} replications`,
    columns: ["Process", "Best possible", "auto", "Observed ratio", "Expected ratio"],
    rows,
  };
}

const nameOf = ({ process, rho }) => (process === "ptv" ? `ptv, ρ = ${rho}` : process);

async function forecast(engine, options, models) {
  const cube = await engine.simulate(options);
  const split = SEEN * cube.x.length * cube.y.length;
  const past = { ...cube, values: cube.values.slice(0, split) };
  const run = { cube, observed: cube.values.slice(split) };
  for (const model of models) {
    run[model] = (await engine.forecast(past, { model, horizon: HORIZON, intervals: [] })).mean.values;
  }
  return run;
}

/** The best predictor's RMSE over the leads, from the variances of the shocks and of the noise. */
function leastRMSE({ process, rho = 0 }) {
  const shock = process === "ptv" ? 0.01 : 0.35;
  const noise = process.startsWith("stv") ? 0.1 : 0;
  const variance = (_, lead) => noise + (shock * (1 - rho ** (2 * lead + 2))) / (1 - rho * rho);
  return Math.sqrt(mean(Array.from({ length: HORIZON }, variance)));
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
    const values = run[model].subarray(lead * cells, (lead + 1) * cells);
    return median(values.map((value, i) => 100 * Math.abs(value / run.observed[lead * cells + i] - 1)));
  };
  return median(Array.from({ length: HORIZON }, (_, lead) => median(runs.map((run) => overCells(run, lead)))));
}
