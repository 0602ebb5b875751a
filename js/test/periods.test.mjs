// Periods cross to the engine and back, whatever a program has done to the dates.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { createEngine } from "rastercast";

const engine = await createEngine({ workers: 1 });
after(() => engine.close());

const month = (i) => new Date(Date.UTC(2001, i, 1)).toISOString().slice(0, 10);
const steps = Array.from({ length: 48 }, (_, i) => i);
/** Running seasons, dated by their middle months. */
const seasons = {
  values: steps.map(Math.sin),
  x: [0],
  y: [0],
  units: "mm/day",
  time: steps.map((i) => month(i + 1)),
  timeBounds: steps.map((i) => [month(i), month(i + 3)]),
};

test("a cube that was cut keeps the periods of its steps", async () => {
  const whole = await engine.anomalies(seasons);
  assert.deepEqual([whole.timeBounds, whole.amountUnits], [seasons.timeBounds, "mm"]);
  const cut = await engine.anomalies({ ...whole, values: whole.values.slice(5, 41), time: whole.time.slice(5, 41) });
  assert.deepEqual(cut.timeBounds, seasons.timeBounds.slice(5, 41));
});

test("an onset is found while reading, and is still one after an export", async () => {
  // It rains 10 mm on the first three days of each year's March, and 1 mm on every later day of that year.
  const dates = Array.from({ length: 1096 }, (_, i) => new Date(Date.UTC(2003, 0, 1 + i)).toISOString().slice(0, 10));
  const values = dates.map((date) => (date.slice(5) < "03-01" ? 0 : date.slice(5) <= "03-03" ? 10 : 1));
  const daily = await engine.export({ values, x: [0], y: [0], time: dates, name: "rain" }, { format: "netcdf" });
  const onsets = await engine.open(daily, { season: "Feb-Apr", reduce: "onset", threshold: 0.5, onset: { total: 30 } });
  for (const format of ["netcdf", "geotiff", "csv"]) {
    const { values, statistic, units, timeBounds } = await engine.open(await engine.export(onsets, { format }));
    assert.deepEqual([[...values], statistic, units], [[28, 29, 28], "onset", "days"]);
    assert.deepEqual(timeBounds[0], ["2003-02-01", "2003-05-01"]);
  }
});

test("other dates drop the periods, and bad ones are refused", async () => {
  const moved = await engine.anomalies({ ...seasons, time: steps.map((i) => month(i + 120)) });
  assert.equal(moved.timeBounds, undefined);
  for (const timeBounds of ["2001", [["2001-01"]], [["2001-02", "2001-01"]], [["soon", "later"]]]) {
    await assert.rejects(engine.anomalies({ ...seasons, timeBounds }), { code: "bad-option", message: /timeBounds/ });
  }
});
