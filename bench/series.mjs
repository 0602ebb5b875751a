// Compares the methods on one series with R, on real series that come with R.
//   node bench/series.mjs [saved output of series.R]
// Needs Rscript with the packages forecast and jsonlite. Exits with 1 if a limit is passed.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { createEngine } from "rastercast";
import { differences, mean, rootMeanSquare } from "./statistics.mjs";

const script = fileURLToPath(new URL("series.R", import.meta.url));
const text = process.argv[2]
  ? readFileSync(process.argv[2])
  : execFileSync("Rscript", [script], { maxBuffer: 1 << 28 });
const reference = JSON.parse(text, (_, value) => value ?? Number.NaN);
const engine = await createEngine();

const rms = (values) => rootMeanSquare(values.filter(Number.isFinite));
const distance = (a, b) => Math.max(...differences(a, b).map(Math.abs));

const rows = [];
function report(check, cases, figure, limit) {
  rows.push({ check, cases, figure: Number(figure.toPrecision(3)), limit });
  if (!(figure <= limit)) process.exitCode = 1;
}

async function correlations(cases) {
  const gaps = [];
  for (const { y, acf, pacf } of cases) {
    const ours = await engine.describe(y, { lags: 20 });
    gaps.push(distance(ours.acf, acf), distance(ours.pacf, pacf));
  }
  report("ACF and PACF: largest difference", cases.length, Math.max(...gaps), 1e-8);
}

async function decompositions(cases) {
  const [gaps, unsound] = [[], []];
  for (const { y, period, options, sound, trend, seasonal } of cases) {
    const ours = await engine.decompose(y, { period, ...options });
    const level = mean(y);
    const worst = Math.max(distance(ours.trend, trend), ...seasonal.map((s, i) => distance(ours.seasonal[i], s)));
    (sound ? gaps : unsound).push(worst / rms(y.map((v) => v - level)));
  }
  const over = unsound.filter((gap) => gap > 0.01).length;
  console.log(
    `STL: in ${unsound.length} robust cases R's weights stray from the median; ${over} of those differ by over 1 %.`,
  );
  report("STL: largest difference / sd", gaps.length, Math.max(...gaps), 0.01);
}

async function fixedOrders(cases) {
  const gaps = [];
  for (const { name, y, period, order, seasonal, ...r } of cases) {
    const ours = await engine.arima(y, { period, order, seasonal, horizon: r.mean.length });
    const gap = Math.max(distance(ours.mean, r.mean), distance(ours.sd, r.sd)) / r.sd[0];
    const gain = ours.logLikelihood - r.logLikelihood;
    // Two fits at different peaks of the likelihood are different models: list them, and leave them out.
    if (gap <= 0.05 || Math.abs(gain) < 0.02) gaps.push(gap);
    else
      console.log(
        `${name} (${order})(${seasonal}): differs by ${gap.toFixed(2)} se; log-likelihood minus R's ${gain.toFixed(2)}`,
      );
  }
  report("SARIMA: largest difference / one-step se", gaps.length, Math.max(...gaps), 0.05);
  report("SARIMA: share of fits at another peak", cases.length, 1 - gaps.length / cases.length, 0.1);
}

async function automaticOrders(cases) {
  const errors = new Map();
  for (const { name, y, period, origin, ...r } of cases) {
    const ours = await engine.arima(y.slice(0, origin), { period, horizon: r.mean.length });
    const [own, theirs] = errors.get(name) ?? [[], []];
    errors.set(name, [
      own.concat(differences(ours.mean, y.slice(origin))),
      theirs.concat(differences(r.mean, y.slice(origin))),
    ]);
  }
  const ratios = [...errors].map(([name, [own, theirs]]) => [name, rms(own) / rms(theirs)]);
  console.log("RMSE over auto.arima's:", ratios.map(([name, ratio]) => `${name} ${ratio.toFixed(2)}`).join(", "));
  report(
    "automatic ARIMA: RMSE ratio, geometric mean",
    ratios.length,
    Math.exp(mean(ratios.map(([, r]) => Math.log(r)))),
    1.05,
  );
}

async function partitions(cases) {
  let wrong = 0;
  for (const { values, cells, count, labels } of cases) {
    const x = Array.from({ length: cells }, (_, i) => i);
    const ours = await engine.regions({ values, x, y: [0] }, { count, alpha: 0 });
    wrong += labels.filter((label, i) => label !== ours.labels[i]).length;
  }
  report("Ward: labels that differ", cases.length, wrong, 0);
}

await correlations(reference.correlations);
await decompositions(reference.decompositions);
await fixedOrders(reference.fixed);
await automaticOrders(reference.automatic);
await partitions(reference.partitions);
console.table(rows);
await engine.close();
