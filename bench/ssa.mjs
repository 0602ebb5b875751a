// Repeats the experiment of Knapik, Ratiarison and Razafindralambo (2024) on daily temperatures:
// forecasts of 1 to 30 days from days across each series' last year, by every window rule and
// grouping, against random, constant and polynomial forecasts. Errors are percentages of the span.
//   node bench/ssa.mjs [folder of data] [days between origins]
import { createEngine } from "rastercast";
import { dataFile } from "./data.mjs";
import { mean } from "./statistics.mjs";

const STRIDE = Number(process.argv[3] ?? 28);
const HORIZON = 30;
const YEAR = 365;
const PREFIXES = [2, 3, 4, 6];
const engine = await createEngine();

/** The first, middle and last of a file's cells that have no gap. */
async function threeSeries(file) {
  const cube = await engine.open(dataFile(process.argv[2], file, "as the first argument"));
  const steps = cube.time.length;
  const cells = cube.values.length / steps;
  const whole = Array.from({ length: cells }, (_, cell) =>
    Array.from({ length: steps }, (_, step) => cube.values[step * cells + cell]),
  ).filter((y) => y.every(Number.isFinite));
  return [whole[0], whole[whole.length >> 1], whole.at(-1)];
}

/** Continues the least-squares polynomial of degree 4, built from polynomials orthogonal on the steps seen. */
function polynomial(y) {
  const dot = (a, b) => mean(y.map((_, t) => a[t] * b[t]));
  const fit = new Array(y.length + HORIZON).fill(0);
  let [before, basis] = [fit.slice(), fit.map(() => 1)];
  for (let degree = 0; degree <= 4; degree++) {
    const weight = dot(y, basis) / dot(basis, basis);
    for (const [t, v] of basis.entries()) fit[t] += weight * v;
    const ratio = degree && dot(basis, basis) / dot(before, before);
    [before, basis] = [basis, basis.map((v, t) => (t - (y.length - 1) / 2) * v - ratio * before[t])];
  }
  return fit.slice(y.length);
}

let seed = 1;
function draw(y) {
  seed = (seed * 48271) % 2147483647;
  return y[seed % y.length];
}

/** Mean and maximum absolute error at each lead, averaged over the leads. */
async function score(y, forecast) {
  const span = Math.max(...y) - Math.min(...y);
  const byLead = Array.from({ length: HORIZON }, () => []);
  for (let origin = y.length - YEAR; origin + HORIZON <= y.length; origin += STRIDE) {
    const values = await forecast(y.slice(0, origin));
    for (const [lead, errors] of byLead.entries())
      errors.push((100 * Math.abs(values[lead] - y[origin + lead])) / span);
  }
  return { mean: mean(byLead.map(mean)), max: mean(byLead.map((errors) => Math.max(...errors))) };
}

/** The longest whole number of years below half the series, or the half itself if that is less than a year. */
const longWindow = (y) => Math.floor((y.length - 1) / 2 / YEAR) * YEAR || y.length >> 1;

const bySSA = (window, group) => async (y) =>
  (await engine.ssa(y, { horizon: HORIZON, window: window === "long" ? longWindow(y) : window, group })).mean;

/** The prefix grouping that turns out best: a bound, since it is chosen with hindsight. */
async function hindsight(y, window) {
  const scores = [];
  for (const count of PREFIXES) scores.push(await score(y, bySSA(window, count)));
  return scores.reduce((best, s) => (s.mean < best.mean ? s : best));
}

const methods = {
  random: (y) => score(y, (seen) => Array.from({ length: HORIZON }, () => draw(seen))),
  constant: (y) => score(y, (seen) => new Array(HORIZON).fill(seen.at(-1))),
  polynomial: (y) => score(y, polynomial),
};
for (const window of ["acf", "white-noise", "log-low", "log-high"]) {
  for (const group of ["wcor", "search"]) methods[`${window}, ${group}`] = (y) => score(y, bySSA(window, group));
  methods[`${window}, best prefix`] = (y) => hindsight(y, window);
}
methods["log-high, 50 components"] = (y) => score(y, bySSA("log-high", 50));
methods["long, search"] = (y) => score(y, bySSA("long", "search"));
methods["long, 50 components"] = (y) => score(y, bySSA("long", 50));

const sets = [await threeSeries("giss_noleap.nc"), await threeSeries("noaa_tmax_stations.csv.gz")];
console.log("| Window, grouping | GISS mean | GISS maximum | NOAA mean | NOAA maximum |\n|---|---|---|---|---|");
for (const [name, run] of Object.entries(methods)) {
  const figures = [];
  for (const set of sets) {
    const scores = [];
    for (const y of set) scores.push(await run(y));
    figures.push(mean(scores.map((s) => s.mean)), mean(scores.map((s) => s.max)));
  }
  console.log(`| ${name} | ${figures.map((v) => v.toFixed(1)).join(" | ")} |`);
}
await engine.close();
