import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { createEngine } from "rastercast";
import { temporaryFolder } from "./helpers.mjs";

const engine = await createEngine({ workers: 1 });
after(() => engine.close());

const GRID = "ncols 2\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 1\n1 2\n";
const UTM = 'PROJCS["WGS 84 / UTM zone 33N",GEOGCS["WGS 84"],AUTHORITY["EPSG","32633"]]';

test("a path brings its sidecars, and no other file", async () => {
  const folder = temporaryFolder();
  const files = { "a.asc": GRID, "A.PRJ": UTM, "a.hdr": "ENVI\n", "a.csv": "?", "b.asc": GRID };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  assert.equal((await engine.open(join(folder, "a.asc"))).crs, "EPSG:32633");
  assert.notEqual((await engine.open(join(folder, "b.asc"))).crs, "EPSG:32633");
});
