// The module of rare readers, methods and models, which is loaded on demand, and the watchdog over every reader.
import assert from "node:assert/strict";
import { copyFileSync, cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { setImmediate as turn } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { createEngine } from "rastercast";
import { field, netCDF4 } from "./fixtures.mjs";
import { dist, importSource, root, serve, temporaryFolder, waveCube } from "./helpers.mjs";

const grib = join(root, "core/internal/format/grib/testdata/monthly.grib");
const GRIB_VALUES = Float64Array.of(31, 31.5, 28, 28.5);

async function engineFor(t, options, create = createEngine) {
  const engine = await create({ workers: 1, ...options });
  t.after(() => engine.close());
  return engine;
}

test("the full module is fetched only when a rare format comes", async (t) => {
  const server = await serve(dist);
  t.after(() => server.close());
  const fetched = () => server.requests.map(({ url }) => url);
  const engine = await engineFor(t, { wasmURL: new URL("rastercast.wasm", server.url) });
  for (const format of ["netcdf", "geotiff", "csv"]) await engine.open(await engine.export(field, { format }));
  await engine.open(await netCDF4());
  const sample = waveCube();
  for (const method of ["forecast", "backtest", "anomalies", "pca"]) await engine[method](sample);
  assert.deepEqual(fetched(), ["/rastercast.wasm"]);

  for (let i = 0; i < 2; i++) assert.deepEqual((await engine.open(grib)).values, GRIB_VALUES);
  assert.deepEqual(fetched(), ["/rastercast.wasm", "/rastercast-full.wasm"]);
  assert.equal((await engine.forecast(field, { horizon: 1, model: "persistence", intervals: [] })).mean.time.length, 1);
});

test("a team changes modules for a rare method, a rare model or predictors, and keeps its data", async (t) => {
  const cube = waveCube({ rows: 20, noise: 1 });
  const full = await engineFor(t, { wasmURL: join(dist, "rastercast-full.wasm") });
  for (const call of [
    (engine) => engine.covariogram(cube),
    (engine) => engine.forecast(cube, { predictors: [waveCube({ noise: 2 })] }),
    (engine) => engine.forecast(cube, { model: "eof-var" }),
    (engine) => engine.backtest(cube, { models: ["persistence", "eof-var"] }),
  ]) {
    assert.deepEqual(await call(await engineFor(t, { workers: 2 })), await call(full));
  }
});

test("without the full module, only the rare formats fail, and only until it is there", async (t) => {
  const folder = temporaryFolder();
  cpSync(dist, join(folder, "dist"), {
    recursive: true,
    filter: (path) => !/site|full|hdf5|standalone|html/.test(path.slice(dist.length)),
  });
  copyFileSync(join(root, "package.json"), join(folder, "package.json"));
  const engine = await engineFor(t, {}, (await import(pathToFileURL(join(folder, "dist/index.js")))).createEngine);
  await assert.rejects(engine.open(grib), { code: "load", message: /copy rastercast-full\.wasm there/ });
  assert.deepEqual((await engine.open(await engine.export(field, { format: "netcdf" }))).values, field.values);
  copyFileSync(join(dist, "rastercast-full.wasm"), join(folder, "dist/rastercast-full.wasm"));
  assert.deepEqual((await engine.open(grib)).values, GRIB_VALUES);
});

test("a first module that was given, or moved by itself, finds the full one beside the script", async (t) => {
  const wasmURL = join(temporaryFolder(), "moved.bin");
  copyFileSync(join(dist, "rastercast.wasm"), wasmURL);
  for (const options of [{ wasmURL }, { wasmModule: await WebAssembly.compile(readFileSync(wasmURL)) }]) {
    assert.deepEqual((await (await engineFor(t, options)).open(grib)).values, GRIB_VALUES);
  }
});

test("a file on which HDF5 spins ends with an error, and the engine works on", async (t) => {
  const sound = Buffer.from(await netCDF4());
  // An object of no size in the global heap, which the library steps over for ever.
  const heap = sound.indexOf("GCOL") + 16;
  const spinning = Buffer.from(sound).fill(0, heap, heap + 16);
  const engine = await engineFor(t);
  await engine.open(sound);

  t.mock.timers.enable({ apis: ["setInterval"] });
  let error;
  engine.open({ name: "spin.nc", data: spinning }).catch((thrown) => {
    error = thrown;
  });
  await new Promise((resolve) => setTimeout(resolve, 1000));
  // A sleep of any length is one tick, as is a second.
  for (; !error; await turn()) t.mock.timers.tick(1000);
  t.mock.timers.reset();
  assert.equal(error.code, "bad-file");
  assert.match(error.message, /spin\.nc made no progress for 30 s/);
  assert.deepEqual((await engine.open(sound)).values, field.values);
});

test("the watchdog bears with progress, waits and large files", async (t) => {
  t.mock.timers.enable({ apis: ["setInterval"] });
  const { Watchdog, withPulse } = await importSource("watchdog.ts");
  const { blockedOn, pulse } = await importSource("pulse.ts");
  const stalls = [];
  const watchdog = new Watchdog((error) => stalls.push(error.message));
  t.after(() => watchdog.stop());
  // A busy worker's own timer does not run.
  t.mock.method(globalThis, "setInterval", () => 0, { times: 1 });
  const pass = (seconds) => Array.from({ length: seconds }, () => t.mock.timers.tick(1000));
  await withPulse(
    (sign) => watchdog.feed(sign),
    async () => {
      for (const name of ["a.nc", "b.nc", "c.nc"]) {
        pulse(name);
        pass(29);
      }
      blockedOn(() => pass(100));
      pulse("large.csv", 100 * 2 ** 20);
      pass(130);
      assert.deepEqual(stalls, []);
      pass(1);
    },
  );
  assert.match(stalls.join(), /^reading large\.csv made no progress for 130 s[^,]*,[^,]*$/);
});
