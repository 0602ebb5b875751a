// The element's reader of our own NetCDF, against the engine's.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { createEngine } from "rastercast";
import { CUBES, DISTRICTS } from "../../released/cases.mjs";
import { releases } from "../../released/record.mjs";
import { importSource, waveCube } from "./helpers.mjs";

const { readStored } = await importSource("element/stored.ts");
const engine = await createEngine({ workers: 1 });
after(() => engine.close());

const read = (bytes) => readStored(Uint8Array.from(bytes).buffer)?.forecast;
const netcdf = (data) => engine.export(data, { format: "netcdf" });

/** Every value by its path, so that a failure shows just what differs. */
const entriesOf = (value, path = "") =>
  Object(value) !== value || ArrayBuffer.isView(value)
    ? [`${path} ${value?.constructor.name} ${value}`]
    : [path, ...Object.entries(value).flatMap(([key, part]) => entriesOf(part, `${path}.${key}`))];

async function assertSame(bytes) {
  const [ours, engines] = [read(bytes), await engine.openForecast(bytes)].map((forecast) => entriesOf(forecast));
  const only = (some, others) => some.filter((entry) => !others.includes(entry));
  assert.deepEqual(only(ours, engines), only(engines, ours));
}

for (const { name, exports } of releases()) {
  for (const file of readdirSync(exports).filter((file) => file.endsWith(".nc"))) {
    test(`${name}'s ${file}`, async () => {
      const bytes = readFileSync(join(exports, file));
      if (/forecast|outlook/.test(file)) await assertSame(bytes);
      else assert.equal(read(bytes), undefined, "it holds no forecast");
    });
  }
}

const { years, points, index, projected, undated } = CUBES;
const wave = waveCube({ steps: 36 });
const EVERY_LAYER = { span: 3, horizon: 2, terciles: true, thresholds: [-0.5, 7, 1e-7, 1e21], quantiles: [0.025, 0.5] };
const box = { name: "Côte “Ouest”", bbox: [18, -17, 27, -8] };
const days = (calendar, dates) => ({ ...undated, calendar, time: dates });

const KINDS = {
  "a grid with every layer": [years, { ...EVERY_LAYER, intervals: [50, 97.5] }],
  "areas and a predictor": [years, { ...EVERY_LAYER, areas: [box], predictors: [index] }],
  "districts and totals": [years, { span: 2, total: true, areas: DISTRICTS }],
  "a season of counts that has begun": [
    { ...years, values: years.values.map((value) => Math.round(Math.abs(value))) },
    { span: 2, total: true, start: years.time.at(-1), terciles: true, drought: true, areas: [box] },
  ],
  "the blend, with its weights": [wave, { model: "auto" }],
  "named stations": [points, {}],
  "stations and an area": [points, { areas: [{ name: "all", bbox: [-80, -40, 40, 50] }] }],
  "one series": [index, { terciles: true }],
  "no intervals": [wave, { intervals: [] }],
  "a projected grid with a clock": [projected, {}],
  "no dates": [undated, {}],
  "a grid that runs north and west": [{ ...wave, x: wave.x.toReversed(), y: wave.y.toReversed() }, {}],
  "a name that NetCDF refuses": [{ ...wave, name: "pluie/été 2", units: "°C", longName: "Pluie" }, {}],
  "a rate with periods": [
    { ...years, units: "mm/day", statistic: "mean", standardName: "lwe_precipitation_rate" },
    { span: 3, areas: [box] },
  ],
  "the Gregorian reform": [days("standard", ["1582-10-01", "1582-10-02", "1582-10-03"]), {}],
  "the Julian calendar": [days("julian", ["1900-02-25", "1900-02-26", "1900-02-27"]), {}],
  "a calendar with no leap day": [days("noleap", ["2004-02-25", "2004-02-26", "2004-02-27"]), {}],
  "a calendar of leap years": [days("all_leap", ["0003-02-25", "0003-02-26", "0003-02-27"]), {}],
};

for (const [kind, [cube, options]] of Object.entries(KINDS)) {
  test(`today's export of ${kind}`, async () => {
    await assertSame(await netcdf(await engine.forecast(cube, { model: "persistence", ...options })));
  });
}

test("today's export of periods that its dates do not tell", async () => {
  const forecast = await engine.forecast(years, { model: "persistence", horizon: 2, intervals: [] });
  const timeBounds = [
    ["2013-01-01", "2013-04-01"],
    ["2013-02-01", "2013-05-01"],
  ];
  const periods = (cube) => cube && { ...cube, timeBounds, statistic: "sum" };
  await assertSame(await netcdf({ ...forecast, mean: periods(forecast.mean), sd: null, usual: undefined }));
});

test("it leaves to the engine a file that is cut short, foreign, or of a later version", async () => {
  const bytes = Buffer.from(await netcdf(await engine.forecast(wave, { model: "persistence" })));
  const later = Buffer.from(bytes);
  // The attribute's name is padded to 20 bytes, and its type and length take 8.
  later.write("9", later.indexOf("rastercast_format") + 28);
  assert.notEqual(read(bytes), undefined);
  for (const other of [bytes.subarray(0, -8), Buffer.from("date,rain\n"), later]) assert.equal(read(other), undefined);
});
