// wasm/postlink changes the module's form and no result: the module as Go linked it gives the same bits.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { createEngine } from "rastercast";
import { linked } from "../wasm.mjs";
import { dist, root, waveCube } from "./helpers.mjs";

const cube = waveCube({ noise: 1 });
cube.values[45] = Number.NaN;
const series = cube.values.filter((_, i) => i % 20 === 0);

/** Between them these run the SIMD kernels, each minimiser, deep recursion, the readers and writers, and an error. */
const CALLS = {
  auto: (engine) => engine.forecast(cube),
  pca: (engine) => engine.pca(cube),
  regions: (engine) => engine.regions(cube, { distance: "dtw" }),
  simulate: (engine) => engine.simulate({ process: "gneiting", steps: 64 }),
  netcdf: async (engine) => engine.open(await engine.export(cube, { format: "netcdf" })),
  csv: async (engine) => engine.open(await engine.export(cube, { format: "csv" })),
  stpca: (engine) => engine.forecast(cube, { model: "stpca", intervals: [] }),
  arima: (engine) => engine.arima(series, { period: 12 }),
  ssa: (engine) => engine.ssa(series),
  interpolate: (engine) => engine.interpolate(cube, { covariance: "deformed", x: [11, 17], y: [44] }),
  grib: (engine) => engine.open(join(root, "core/internal/format/grib/testdata/ccsds12.grib")),
  refusal: (engine) => engine.forecast(cube, { model: "oracle" }).catch(String),
};

const isPlain = readFileSync(linked).equals(readFileSync(join(dist, "rastercast.wasm")));

test("the plain and the rewritten module give the same bits", { skip: isPlain && "built with --plain" }, async (t) => {
  const engines = await Promise.all([createEngine({ workers: 1, wasmURL: linked }), createEngine({ workers: 1 })]);
  t.after(() => Promise.all(engines.map((engine) => engine.close())));
  for (const [name, call] of Object.entries(CALLS)) {
    const [plain, rewritten] = await Promise.all(engines.map(call));
    assert.deepEqual(rewritten, plain, name);
  }
});
