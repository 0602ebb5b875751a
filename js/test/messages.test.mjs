// Notes and errors carry their values, whichever way they come.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { createEngine, RastercastError } from "rastercast";
import { dist, root, temporaryFolder, waveCube } from "./helpers.mjs";
import { listMessages } from "./messages.mjs";

const engine = await createEngine({ workers: 2 });
after(() => engine.close());
const catalogue = await listMessages();

const valuesOf = ({ noteCodes, noteValues }, code) => noteValues[noteCodes.indexOf(code)];
const bytes = (name, text) => ({ name, data: new TextEncoder().encode(text) });
const failureOf = (call) => call.then(assert.fail, (error) => error);

function assertNotesFit(result) {
  assert.ok(result.notes.length > 0);
  assert.equal(result.noteValues.length, result.notes.length);
  for (const [i, code] of result.noteCodes.entries()) {
    assert.doesNotMatch(result.notes[i], /[{}]/);
    for (const [name, value] of Object.entries(result.noteValues[i])) {
      assert.ok(catalogue.notes[code].placeholders.includes(name), `${code} has ${name}`);
      assert.ok(typeof value === "string" || Number.isFinite(value), `${code}'s ${name} is ${value}`);
    }
  }
}

function withOutliers(count) {
  const cube = waveCube({ noise: 1 });
  for (let k = 0; k < count; k++) cube.values[(10 + 7 * k) * cube.x.length * cube.y.length + k] = 1e6 + k;
  return cube;
}

test("the outliers' note has each value that it shows, and counts the rest", async () => {
  for (const count of [1, 2, 3, 5]) {
    const cube = withOutliers(count);
    const forecast = await engine.forecast(cube, { model: "persistence" });
    assertNotesFit(forecast);
    const values = valuesOf(forecast, "outliers");
    assert.deepEqual(
      [values.count, values.more, values.value1, values.date1, values.x1],
      [count, Math.max(0, count - 3), 1e6, cube.time[10], cube.x[0]],
    );
    assert.equal(forecast.notes[forecast.noteCodes.indexOf("outliers")].split(" on ").length - 1, Math.min(count, 3));
  }
  const forecast = await engine.forecast(waveCube(), { predictors: [{ ...withOutliers(1), name: "sea" }] });
  assertNotesFit(forecast);
  assert.match(forecast.notes.join("\n"), /^In predictor 1 \("sea"\): One value/m);
  assert.equal(valuesOf(forecast, "outliers").predictor, 1);
});

test("cubes, backtests and the methods on a series have values too, and a cube's pass through", async () => {
  const cube = await engine.open(await engine.export(waveCube(), { format: "netcdf" }), { coarsen: 2 });
  assert.deepEqual(valuesOf(cube, "coarsened"), { size: 2 });
  const anomalies = await engine.anomalies(cube);
  assert.deepEqual(anomalies.noteValues, [{ size: 2 }, { part: "month", from: cube.time[0], to: cube.time.at(-1) }]);
  // A program that knows nothing of the values may add a note.
  const added = { ...cube, notes: ["Mine.", ...cube.notes], noteCodes: ["mine", ...cube.noteCodes] };
  assert.deepEqual((await engine.anomalies(added)).noteValues.slice(0, 2), [{}, {}]);

  assertNotesFit(await engine.backtest(withOutliers(1), { models: ["persistence"], origins: 2 }));
  const parts = await engine.decompose(cube.values.slice(0, 60), { period: 12.2 });
  assert.deepEqual(parts.noteValues, [{ given: 12.2, period: 12 }]);
});

test("values come back from every export, and are empty in one that was made without them", async () => {
  const areas = [{ name: "all", bbox: [-180, -90, 180, 90] }];
  const forecast = await engine.forecast(withOutliers(2), { horizon: 1, areas });
  for (const format of ["netcdf", "geotiff", "csv"]) {
    const back = await engine.openForecast(await engine.export(forecast, { format }));
    assert.deepEqual([back.noteValues, back.areas.noteValues], [forecast.noteValues, forecast.noteValues], format);
  }
  const bare = await engine.openForecast(
    await engine.export({ ...forecast, noteValues: undefined }, { format: "csv" }),
  );
  const early = await engine.openForecast(join(root, "released/testdata/c426546/exports/grid-forecast.nc"));
  for (const { notes, noteValues } of [bare, early]) {
    assert.ok(notes.length > 0);
    assert.deepEqual(
      noteValues,
      notes.map(() => ({})),
    );
  }
});

test("the command's JSON has them", async () => {
  const file = join(temporaryFolder(), "wave.nc");
  writeFileSync(file, await engine.export(waveCube(), { format: "netcdf" }));
  const command = [join(dist, "cli.js"), "forecast", file, "--coarsen", "2", "--json"];
  const printed = JSON.parse(execFileSync(process.execPath, command));
  assertNotesFit(printed);
  assert.deepEqual(valuesOf(printed, "coarsened"), { size: 2 });
});

test("an error has its id and values, whether Go, a worker, a reader or the caller's thread raised it", async () => {
  const cube = waveCube();
  const steps = cube.time.length;
  const missing = join(temporaryFolder(), "missing.nc");
  const point = bytes("towns.json", '{ "type": "Point", "coordinates": [1, 2] }');
  const closed = await createEngine({ workers: 1 });
  await closed.close();
  const cases = [
    [() => engine.forecast(cube, { span: steps }), "span-too-long", { span: steps, needed: 2 * steps, steps }],
    [() => engine.open(bytes("page.nc", "<html>")), "web-page", { file: "page.nc" }],
    [() => engine.open(missing), "file-not-found", { file: "missing.nc", path: missing }],
    [() => engine.open(bytes("a.zip", `PK\x05\x06${"\0".repeat(18)}`)), "archive-empty", { file: "a.zip" }],
    [() => engine.openAreas(point), "no-polygons", { file: "towns.json", type: "Point" }],
    [() => closed.forecast(cube), "engine-closed", {}],
    [
      async () => engine.open(await engine.export(cube, { format: "netcdf" }), { from: "soon" }),
      "not-a-date",
      { text: "soon", option: "from" },
    ],
    [
      () => engine.backtest({ ...cube, values: cube.values.map((v) => v - 1e3) }, { transform: "log", origins: [40] }),
      "transform-of-negatives",
      { origin: 40, transform: "log" },
    ],
    [() => engine.forecast(cube, { predictors: [{ ...cube, time: null }] }), "predictor-undated", { predictor: 1 }],
  ];
  for (const [call, id, values] of cases) {
    const error = await failureOf(call());
    assert.ok(error instanceof RastercastError);
    assert.deepEqual([error.id, error.code], [id, catalogue.errors[id].code], error.message);
    assert.deepEqual({ ...error.values, ...values }, error.values);
    for (const name of catalogue.errors[id].placeholders) assert.ok(name in error.values, `${id} lacks ${name}`);
  }
  const misuse = await failureOf(engine.forecast(cube, { horizon: "six" }));
  assert.deepEqual([misuse.code, "id" in misuse, "values" in misuse], ["bad-option", false, false]);
});

test("the docs list every note's code", () => {
  const docs = readdirSync(join(root, "docs"), { recursive: true }).filter((name) => name.endsWith(".md"));
  const text = docs.map((name) => readFileSync(join(root, "docs", name), "utf8")).join();
  assert.deepEqual(
    Object.keys(catalogue.notes).filter((code) => !text.includes(`\`${code}\``)),
    [],
  );
});
