// engine.verify and engine.spi: how a saved outlook did, and where drought is now.
import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { createEngine } from "rastercast";
import { root } from "./helpers.mjs";
import { autumnsOf, cut, plain, rainCube } from "./rain.mjs";

const engine = await createEngine({ workers: 2 });
after(() => engine.close());

const rain = rainCube({ steps: 180, rows: 2, columns: 3 });
const areas = [{ name: "west", bbox: [9, 30, 18, 51] }];

/** A file keeps values in single precision. */
function assertNear(got, want, path) {
  if (typeof want === "number") {
    const isNear = Math.abs(got - want) <= 1e-4 * (1 + Math.abs(want));
    assert.ok(isNear || Object.is(got, want), `${path} is ${got}, not ${want}`);
  } else for (const key of Object.keys(want)) assertNear(got[key], want[key], `${path}.${key}`);
}

test("a saved outlook scores as a backtest does at its origin", async () => {
  const days = autumnsOf(rain).values.map((v) => Math.round(4 * v));
  const onsets = { ...autumnsOf(rain), values: days, name: "rain_onset", units: "days", statistic: "onset" };
  const labels = ["a", "b", "c", "d", "e", "f"];
  const gauges = { ...rain, layout: "points", labels, x: [10, 12, 15, 20, 22, 25], y: [40, 42, 45, 41, 48, 44] };
  const cases = {
    amounts: [rain, 168, { horizon: 2, span: 3, total: "amount" }],
    "a season under way": [rain, 169, { horizon: 3, span: 3, total: true, start: "1993-12", drought: true }],
    stations: [gauges, 168, { horizon: 2, span: 2 }],
    onsets: [onsets, 13, { horizon: 2 }],
    guidance: [autumnsOf(rain), 14, { horizon: 1, total: "amount", guidance: [autumnsOf(rain)] }],
  };
  for (const [name, [cube, origin, question]] of Object.entries(cases)) {
    const options = { ...question, terciles: true, areas };
    const outlook = await engine.forecast(cut(cube, origin), options);
    const [{ overall, byLead, areas: west }] = (await engine.backtest(cube, { ...options, origins: [origin] })).results;
    assert.ok(Number.isFinite(overall.crps + overall.rpss + west[0].overall.skill.persistence), name);
    for (const format of ["", "netcdf", "csv", ...(cube.labels ? [] : ["geotiff"])]) {
      const saved = format ? await engine.openForecast(await engine.export(outlook, { format })) : outlook;
      assert.deepEqual(plain(saved.guidance), plain(outlook.guidance));
      const scores = await engine.verify(saved, cube, { areas });
      assertNear(scores, { overall, byLead, areas: { overall: west[0].overall } }, `${name} ${format}`);
      assert.deepEqual([scores.outcome.time, scores.third.time], [outlook.mean.time, outlook.mean.time]);
    }
  }
});

test("an outlook that a release saved can be verified", async () => {
  const versions = new Set();
  for (const release of ["c426546", "7af72f0"]) {
    const folder = join(root, "released/testdata", release, "exports");
    for (const name of readdirSync(folder)) {
      const saved = await engine.openForecast(join(folder, name)).catch(() => undefined); // some are cubes
      if (!saved?.mean.time) continue;
      // Each observation lies 1 above the first mean, so a span does too.
      const { mean, options } = saved;
      const [cells, span] = [mean.values.length / mean.time.length, options?.span ?? 1];
      const [year, month] = mean.time[0].split("-").map(Number);
      const time = Array.from({ length: span }, (_, k) =>
        new Date(Date.UTC(year, month - 1 + k)).toJSON().slice(0, 10),
      );
      const step = mean.values.slice(0, cells).map((v) => (v + 1) / (options?.total ? span : 1));
      const observed = { ...mean, time, timeBounds: undefined, values: time.flatMap(() => [...step]) };
      const { byLead, noteCodes } = await engine.verify(saved, observed);
      assertNear(byLead[0], { rmse: 1, mae: 1 }, `${release}/${name}`);
      assert.ok(byLead[0].crps > 0 && byLead[0].crps <= 1 + 1e-4, `${release}/${name} has the CRPS ${byLead[0].crps}`);
      assert.deepEqual(noteCodes, ["one-forecast", "no-references"]);
      versions.add(release);
    }
  }
  assert.equal(versions.size, 2);
});

test("verify refuses what is no forecast of these observations", async () => {
  const outlook = await engine.forecast(cut(rain, 170), { model: "climatology", horizon: 2 });
  await assert.rejects(engine.verify(rain, outlook), { code: "bad-option" });
  await assert.rejects(engine.verify(outlook, cut(rain, 170)), { id: "verify-not-yet" });
  await assert.rejects(engine.verify(outlook, { ...rain, units: "mm" }), { id: "verify-units" });
  await assert.rejects(engine.verify(outlook, rain, { areas }), { id: "verify-areas" });
  await assert.rejects(engine.verify(outlook, rain, { span: 3 }), { code: "bad-option", message: /span/ });
  await assert.rejects(engine.verify({ ...outlook, sd: cut(outlook.sd, 1) }, rain), { code: "bad-option" });
});

test("spi gives each step's index, with a mean of 0 and a spread of 1", async () => {
  const { values, time, units, noteCodes } = await engine.spi(rain);
  const indices = values.slice(2 * 6);
  const moment = (power) => indices.reduce((sum, v) => sum + v ** power, 0) / indices.length;
  assert.ok(Math.abs(moment(1)) < 0.02 && Math.abs(moment(2) - 1) < 0.05, `${moment(1)} and ${moment(2)}`);
  assert.deepEqual([values[11], time, units, noteCodes], [Number.NaN, rain.time, "", ["drought-rough"]]);
  await assert.rejects(engine.spi(rain, { span: 0 }), { code: "bad-option", message: /span/ });
  await assert.rejects(engine.spi({ ...rain, values: rain.values.map((v) => v - 4) }), { id: "drought-of-negatives" });
});
