// Grids that are large enough for each worker to hold only some tiles of them.
import assert from "node:assert/strict";
import { test } from "node:test";
import { createEngine } from "rastercast";
import { waveCube } from "./helpers.mjs";

const [STEPS, ROWS, COLUMNS] = [132, 250, 245];
const CELLS = ROWS * COLUMNS;

/** Each cell has a level of its own and little noise, so a tile that is out of place shows. */
const cube = waveCube({ steps: STEPS, rows: ROWS, columns: COLUMNS });
cube.values = cube.values.map((value, i) => value + (i % CELLS) / 1000);

async function engineFor(t, workers) {
  const engine = await createEngine({ workers });
  t.after(() => engine.close());
  return engine;
}

function assertContinues({ mean }) {
  assert.deepEqual([...mean.y], cube.y);
  const yearBefore = (STEPS - 12) * CELLS;
  const worst = mean.values.reduce(
    (most, value, i) => Math.max(most, Math.abs(value - cube.values[yearBefore + i])),
    0,
  );
  assert.ok(worst < 0.3, `a cell misses by ${worst}`);
}

test("any number of workers gives the same outlook", async (t) => {
  const spoilt = { ...cube, values: cube.values.with(-7, -9999) };
  const areas = [
    { name: "across tiles", bbox: [12, 32, 20, 48] },
    { name: "one cell", bbox: [15.01, 40.01, 15.02, 40.02] },
  ];
  const predictors = [waveCube({ steps: STEPS, noise: 2 })];
  const options = {
    horizon: 2,
    span: 2,
    start: "1990-12",
    past: true,
    terciles: true,
    thresholds: [30],
    quantiles: [0.3],
    areas,
    predictors,
  };
  const alone = await (await engineFor(t, 1)).forecast(spoilt, options);
  // The first span is half known, and the second is the mean of two steps that are forecast.
  assert.equal(alone.known.values[CELLS - 1], cube.values.at(-1) / 2);
  const [january, february] = [12, 11].map((back) => cube.values.subarray(-back * CELLS));
  assert.ok(alone.mean.values.subarray(CELLS).every((v, i) => Math.abs(v - (january[i] + february[i]) / 2) < 0.3));
  assert.ok(alone.noteCodes.includes("outliers"));
  const { terciles, exceedance, quantiles, usual, sd } = alone;
  for (const layer of [terciles.above, exceedance[0].probability, quantiles[0].values, usual, sd]) {
    assert.equal(layer.values.length, 2 * CELLS);
  }
  const team = await engineFor(t, 3);
  assert.deepEqual(await team.forecast(spoilt, options), alone);
  const fit = await team.fit(spoilt, { horizon: 2, predictors });
  assert.deepEqual(await fit.forecast({ ...options, predictors: undefined }), alone);
});

test("a grid that no sample can stand for is joined again, and forecast whole", async (t) => {
  const sparse = { ...cube, values: cube.values.map((value, i) => ((i % CELLS) % 97 === 0 ? value : Number.NaN)) };
  const { mean } = await (await engineFor(t, 2)).forecast(sparse, { horizon: 1 });
  const wanted = sparse.values.subarray(-12 * CELLS);
  const isNear = (value, i) => (Number.isNaN(wanted[i]) ? Number.isNaN(value) : Math.abs(value - wanted[i]) < 0.3);
  assert.ok(mean.values.length === CELLS && mean.values.every(isNear));
});

test("after a refusal and an abort, the next call is served", async (t) => {
  const engine = await engineFor(t, 2);
  await assert.rejects(engine.forecast(cube, { horizon: 0.5 }), { code: "bad-option", message: /horizon/ });
  await assert.rejects(engine.forecast({ ...cube, time: cube.time.slice(1) }), { code: "bad-option", message: /131/ });
  const controller = new AbortController();
  const onProgress = () => controller.abort();
  await assert.rejects(engine.forecast(cube, { signal: controller.signal, onProgress }), { name: "AbortError" });
  assertContinues(await engine.forecast(cube, { horizon: 1 }));
});
