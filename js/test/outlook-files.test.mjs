// An outlook from end to end: areas in, and every layer out through the files and the command line.

import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { promisify } from "node:util";
import { createEngine } from "rastercast";
import { dist, temporaryFolder, waveCube } from "./helpers.mjs";
import { plain } from "./rain.mjs";
import { shapefile } from "./shapefile.mjs";

const engine = await createEngine({ workers: 2 });
after(() => engine.close());

// biome-ignore format: a table
const square = (west, south, east, north) => [[west, south], [west, north], [east, north], [east, south]];
const districts = shapefile({ North: square(8, 42.5, 28, 52.5), "=South, low": square(9, 33, 17, 39) });
const cube = {
  ...waveCube({ steps: 180, noise: 1 }),
  standardName: "sea_surface_height",
  longName: "Height of the sea",
};
const options = { horizon: 2, span: 3, terciles: true, thresholds: [-0.5, 0.5], quantiles: [0.1, 0.5] };
const areas = await engine.openAreas(districts);
const outlook = await engine.forecast(cube, { ...options, areas });

test("every layer of an outlook reads back from every format", async () => {
  const offMap = { name: "Elsewhere", bbox: [100, 0, 110, 10] };
  const predictors = [{ ...waveCube({ steps: 180, rows: 2, columns: 3, seed: 2 }), name: "index" }];
  const whole = await engine.forecast(cube, { ...options, areas: [...areas.features, offMap], predictors });
  assert.ok(whole.noteCodes.includes("area-off-map"));
  assert.equal(whole.referenceTime, "1994-12-01");
  for (const format of ["netcdf", "geotiff", "csv"]) {
    const file = await engine.export(whole, { format });
    assert.deepEqual(plain(await engine.openForecast(file)), plain(whole), format);
    const mean = await engine.open(file);
    assert.deepEqual(
      [mean.values, mean.standardName, mean.longName],
      [whole.mean.values, cube.standardName, cube.longName],
    );
    assert.ok(mean.noteCodes.includes("stored-forecast"));
    assert.deepEqual((await engine.open(file, { variable: "wave_above" })).values, whole.terciles.above.values);
    const table = await engine.openForecast(await engine.export(whole.areas, { format: "csv" }));
    assert.deepEqual(plain(table.terciles), plain(whole.areas.terciles));
  }
});

test("the command line prints and writes the API's outlook for a shapefile", async () => {
  const cwd = temporaryFolder();
  writeFileSync(join(cwd, "wave.nc"), await engine.export(cube, { format: "netcdf" }));
  writeFileSync(join(cwd, "districts.zip"), districts);
  const flags = "--horizon 2 --span 3 --terciles --thresholds -0.5,0.5 --quantiles 0.1,0.5 --areas districts.zip";
  const line = `forecast wave.nc ${flags} --area far=100,0,110,10 --table outlook.csv`;
  const { stdout } = await promisify(execFile)(process.execPath, [join(dist, "cli.js"), ...line.split(" ")], { cwd });

  const { mean, usual, terciles } = outlook.areas;
  const lines = stdout.split("\n").map((text) => text.split(/ {2,}/));
  const titles = lines.find(([first]) => first === "area");
  assert.deepEqual(titles.slice(0, 8), ["area", "season", "usual", "forecast", "80% range", "below", "near", "above"]);
  assert.doesNotMatch(stdout, /^far /m);
  assert.match(stdout, /no forecast: 1 place\./);
  const row = lines.find(([area, season]) => area === "North" && season === "Feb-Apr 1995");
  const chances = row.slice(5, 8).map((text) => Number.parseInt(text, 10));
  assert.equal(chances[0] + chances[1] + chances[2], 100);
  assert.ok(Math.abs(chances[2] - 100 * terciles.above.values[2]) < 1);

  const [header, , second, third] = readFileSync(join(cwd, "outlook.csv"), "utf8").split("\n");
  const written = Object.fromEntries(header.split(",").map((title, i) => [title, second.split(",")[i]]));
  assert.deepEqual(
    [written.date, +written.usual, +written.forecast, +written.above],
    ["1995-02-01", usual.values[2], mean.values[2], terciles.above.values[2]],
  );
  assert.ok(third.startsWith(`"'=South, low",Jan-Mar 1995,`), third);
});
