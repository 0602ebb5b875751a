import assert from "node:assert/strict";
import { after, test } from "node:test";
import { createEngine } from "rastercast";
import { waveCube } from "./helpers.mjs";

const engine = await createEngine({ workers: 2 });
after(() => engine.close());

const cube = { ...waveCube({ steps: 156 }), standardName: "sea_surface_height", longName: "Height of the sea" };

test("a cube is no stored forecast", async () => {
  const file = await engine.export(cube, { format: "netcdf" });
  assert.deepEqual((await engine.open(file)).noteCodes, []);
  await assert.rejects(engine.openForecast(file), { code: "unsupported", message: /holds no forecast.*open\(\)/ });
});

test("NetCDF spells out a projection that Go knows only by its code", async () => {
  const file = await engine.export({ ...cube, crs: "EPSG:2154" }, { format: "netcdf" });
  const text = Buffer.from(file).toString("latin1");
  for (const part of ["lambert_conformal_conic", "+proj=lcc", "+lat_0=46.5", 'AUTHORITY["EPSG","2154"]']) {
    assert.ok(text.includes(part), part);
  }
  assert.equal((await engine.open(file)).crs, "EPSG:2154");
});
