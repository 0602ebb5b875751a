import assert from "node:assert/strict";
import { after, test } from "node:test";
import { createEngine } from "rastercast";

const engine = await createEngine();
after(() => engine.close());

const near = (got, want, tolerance) => assert.ok(Math.abs(got - want) <= tolerance, `got ${got}, want ${want}`);

test("the covariogram of a simulated field follows its covariance", async () => {
  const cube = await engine.simulate({ process: "psv-exponential", size: 8, steps: 4000 });
  const { distances, covariance } = await engine.covariogram(cube, { bins: 5, lags: 1 });
  assert.equal(distances.length, 5);
  for (const [bin, distance] of distances.entries()) {
    near(covariance[0][bin], bin === 0 ? 0.35 : 0.25 * Math.exp(-distance), 0.015);
    near(covariance[1][bin], 0, 0.015);
  }
});

test("starma finds a jump in its coefficients", async () => {
  const cube = await engine.simulate({ process: "group-1" });
  const { phi, theta, mse } = await engine.starma(cube, {
    weights: { kind: "inverse-distance", alpha: 0.5 },
    timeVarying: { wavelet: "haar", levels: 1 },
  });
  for (const step of [0, 1023]) {
    for (const lag of [0, 1]) near(phi[0][lag][step], cube.truth.phi[0][lag][step], 0.1);
  }
  assert.deepEqual(theta, []);
  near(mse, 1, 0.03);
});

test("starma ignores land and each cell's level", async () => {
  const cube = await engine.simulate({ process: "ptv", rho: 0.75, size: 10 });
  const values = cube.values.map((value, i) => (i % 100 < 25 ? Number.NaN : value + (i % 100)));
  const { phi, stacf, stpacf } = await engine.starma({ ...cube, values }, { weights: { kind: "queen" } });
  near(phi[0][0][0], 0.75, 0.03);
  near(phi[0][1][0], 0, 0.03);
  near(stacf[1][0], 0.75 ** 2, 0.04);
  near(stpacf[1][0], 0, 0.03);
});

test("deform recovers distances, in ranges", async () => {
  const cube = await engine.simulate({ process: "deformed-linear" });
  const fit = await engine.deform(cube);
  const apart = ({ x, y }, i) => Math.hypot(x[i] - x[0], y[i] - y[0]);
  for (const i of cube.x.keys()) near(apart(fit, i) / fit.range, apart(cube.truth, i) / 0.25, 0.2);
  assert.ok(fit.correlationMSE <= 0.00173);
  assert.equal(fit.folded, false);
});

test("interpolate maps one step of a sloping field, least sure far from the stations", async () => {
  const { x, y } = await engine.simulate({ process: "group-1", stations: 60, steps: 1 });
  const cube = { layout: "points", x, y, values: x.map((east, i) => 2 * east - y[i]), units: "K" };
  const { mean, sd } = await engine.interpolate(cube, { x: Float64Array.of(4, 6, 30), y: [5] });
  near(mean.values[0], 3, 0.1);
  near(mean.values[1], 7, 0.1);
  assert.ok(sd.values[2] > 3 * sd.values[0]);
  assert.deepEqual([mean.layout, mean.units], ["grid", "K"]);
});

test("tvstarma forecasts with the coefficients that follow a jump, and so beats starma", async () => {
  const cube = await engine.simulate({ process: "group-1", steps: 400 });
  const { details } = await engine.forecast(cube, { model: "tvstarma", period: 0, intervals: [] });
  assert.equal(details.levels, 1);
  near(details.phi[0][0], -0.8, 0.05);

  const origins = Array.from({ length: 6 }, (_, k) => 394 + k);
  const options = { models: ["starma", "tvstarma"], horizon: 1, period: 0, intervals: [], origins };
  const { results } = await engine.backtest(cube, options);
  const [constant, varying] = results.map((result) => result.overall.rmse);
  assert.ok(varying < 1.2 && varying < 0.95 * constant, `RMSE ${varying} against ${constant}`);
});

test("starma's forecast of an AR(1) field decays at its rate, with its error", async () => {
  const cube = await engine.simulate({ process: "ptv", rho: 0.75, size: 8, steps: 1000 });
  const { mean, sd, details } = await engine.forecast(cube, { model: "starma", horizon: 2, period: 0 });
  assert.deepEqual([details.ar, details.ma], [[0], []]);
  for (const [cell, last] of cube.values.subarray(-64).entries()) {
    near(mean.values[64 + cell], 40 + 0.75 ** 2 * (last - 40), 0.03);
    near(sd.values[64 + cell], 0.125, 0.025);
  }
});

test("starma keeps a growing series within reach over a long horizon", async () => {
  const values = Array.from({ length: 200 }, (_, t) => 1.008 ** t + 0.01 * Math.sin(t * t));
  const { mean } = await engine.forecast(
    { values, x: [0], y: [0] },
    { model: "starma", horizon: 5000, intervals: [], transform: "none" },
  );
  near(mean.values[0], 1.008 ** 200, 0.1);
  assert.ok(mean.values.every((value) => Math.abs(value) < 20));
});

test("null in a list of numbers is refused, not read as 0", async () => {
  const cube = await engine.simulate({ process: "group-1", steps: 20 });
  const refusal = (name) => ({ code: "bad-option", message: new RegExp(`"${name}" is null`) });
  await assert.rejects(engine.interpolate(cube, { layout: "points", x: [null, 2], y: [1, 2] }), refusal("x\\[0]"));
  await assert.rejects(engine.starma(cube, { ar: [1, null] }), refusal("ar\\[1]"));
  const { mean } = await engine.forecast(cube, { model: "persistence", bounds: [0, null] });
  assert.equal(Math.min(...mean.values), 0);
});

test("an item of the wrong kind is named as an item", async () => {
  const message = /each item of "x" must be a number, not string/;
  await assert.rejects(engine.simulate({ process: "group-1", x: [1, "2"], y: [1, 2] }), { message });
});
