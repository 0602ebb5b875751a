// Where the WebAssembly module comes from, and the watchdog over every reader.
import assert from "node:assert/strict";
import { copyFileSync, cpSync, readFileSync, writeFileSync } from "node:fs";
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

test("one module is fetched, once, whatever is asked of the engine", async (t) => {
  const server = await serve(dist);
  t.after(() => server.close());
  const engine = await engineFor(t, { workers: 2, wasmURL: new URL("rastercast.wasm", server.url) });
  assert.deepEqual((await engine.open(grib)).values, GRIB_VALUES);
  await engine.covariogram(waveCube());
  await engine.forecast(waveCube(), { model: "eof-var", predictors: [waveCube({ noise: 2 })] });
  assert.deepEqual(
    server.requests.map(({ url }) => url),
    ["/rastercast.wasm"],
  );
});

test("the module may be moved, compiled beforehand, or named rastercast-full.wasm", async (t) => {
  const [bytes, full] = [readFileSync(join(dist, "rastercast.wasm")), join(dist, "rastercast-full.wasm")];
  assert.ok(bytes.equals(readFileSync(full)));
  const wasmURL = join(temporaryFolder(), "moved.bin");
  writeFileSync(wasmURL, bytes);
  for (const options of [{ wasmURL }, { wasmURL: full }, { wasmModule: await WebAssembly.compile(bytes) }]) {
    assert.deepEqual((await (await engineFor(t, options)).open(grib)).values, GRIB_VALUES);
  }
});

test("a module that is missing fails an engine only until it is there", async (t) => {
  const folder = temporaryFolder();
  cpSync(dist, join(folder, "dist"), {
    recursive: true,
    filter: (path) => !/site|wasm|hdf5|standalone|html/.test(path.slice(dist.length)),
  });
  copyFileSync(join(root, "package.json"), join(folder, "package.json"));
  const copy = await import(pathToFileURL(join(folder, "dist/index.js")));
  await assert.rejects(copy.createEngine(), { code: "load", message: /copy rastercast\.wasm there/ });
  copyFileSync(join(dist, "rastercast.wasm"), join(folder, "dist/rastercast.wasm"));
  assert.deepEqual((await (await engineFor(t, {}, copy.createEngine)).open(grib)).values, GRIB_VALUES);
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
