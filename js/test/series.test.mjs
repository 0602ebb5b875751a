import assert from "node:assert/strict";
import { after, test } from "node:test";
import { createEngine } from "rastercast";
import { waveCube } from "./helpers.mjs";

const engine = await createEngine({ workers: 2 });
after(() => engine.close());

const wave = (t) => Math.exp(t / 200) + Math.sin((2 * Math.PI * t) / 12);
const steps = (count, from = 0) => Array.from({ length: count }, (_, t) => from + t);

function assertNear(got, want, tolerance) {
  assert.equal(got.length, want.length);
  for (const [i, w] of want.entries()) assert.ok(Math.abs(got[i] - w) <= tolerance, `${got[i]} at ${i}, not ${w}`);
}

test("describe gives the autocorrelations of an alternating series", async () => {
  const { acf, pacf, ljungBox } = await engine.describe([1, -1, 1, -1], { lags: 2 });
  assertNear(acf, [1, -3 / 4, 2 / 4], 1e-15);
  assertNear(pacf, [-3 / 4, -1 / 7], 1e-15);
  assertNear([ljungBox.statistic, ljungBox.pValue], [7.5, Math.exp(-7.5 / 2)], 1e-12);
});

test("decompose finds a multiplicative season across a gap", async () => {
  const factor = (t) => Math.exp(Math.sin((2 * Math.PI * t) / 12) / 4);
  const y = steps(120).map((t) => (t === 50 ? Number.NaN : 100 * factor(t)));
  const { seasonal, remainder } = await engine.decompose(y, { period: 12, multiplicative: true });
  assertNear(seasonal[0], steps(120).map(factor), 1e-6);
  assert.ok(Number.isNaN(remainder[50]));
});

test("arima gives a random walk its drift and its widening errors", async () => {
  const fit = await engine.arima([0, 1, 4, 5, 8], { order: [0, 1, 0], drift: true, horizon: 4 });
  assertNear([fit.coefficients.drift, fit.sigma2], [2, 4 / 3], 1e-6);
  assertNear(fit.mean, [10, 12, 14, 16], 1e-6);
  assertNear(
    fit.sd,
    steps(4, 1).map((lead) => Math.sqrt((4 / 3) * lead)),
    1e-6,
  );
});

test("ssa continues an exponential and a sinusoid with no options", async () => {
  const { group, mean } = await engine.ssa(steps(150).map(wave), { horizon: 30 });
  assert.deepEqual(group, [0, 1, 2]);
  assertNear(mean, steps(30, 150).map(wave), 1e-6);
});

test("regions by time warping are the same with one worker as with two", async (t) => {
  const alone = await createEngine({ workers: 1 });
  t.after(() => alone.close());
  const cube = waveCube({ steps: 48, rows: 5, columns: 6 });
  const regions = await engine.regions(cube, { distance: "dtw", count: 4 });
  assert.equal(new Set(regions.labels.filter((label) => label >= 0)).size, 4);
  assert.deepEqual(regions, await alone.regions(cube, { distance: "dtw", count: 4 }));
});
