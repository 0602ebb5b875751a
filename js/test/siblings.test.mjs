import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { createEngine } from "rastercast";
import { serve, temporaryFolder } from "./helpers.mjs";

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

test("raw values and their header find each other, by path and by address", async (t) => {
  const folder = temporaryFolder();
  const axes = "xdef 2 linear 0 1\nydef 1 linear 0 1\nzdef 1 linear 1 1\ntdef 1 linear 01jan2001 1mo";
  const files = {
    "a b.bil": Float32Array.of(1, 2),
    "a b.hdr": "BYTEORDER I\nNROWS 1\nNCOLS 2\nNBITS 32\nPIXELTYPE FLOAT\nULXMAP 0\nULYMAP 0\nXDIM 1\nYDIM 1\n",
    "c.ctl": `dset ^values.gra\noptions little_endian\nundef -9\n${axes}\nvars 1\nv 0 99 v\nendvars\n`,
    "values.gra": Float32Array.of(1, 2),
  };
  for (const [name, data] of Object.entries(files)) writeFileSync(join(folder, name), data);
  const server = await serve(folder);
  t.after(() => server.close());
  const paths = ["a b.bil", "a b.hdr", "c.ctl"].map((name) => join(folder, name));
  for (const source of [
    ...paths,
    paths.slice(0, 2),
    `${server.url}a b.bil?key=1`,
    `${server.url}a b.hdr`,
    `${server.url}c.ctl`,
  ]) {
    assert.deepEqual([...(await engine.open(source)).values], [1, 2]);
  }
});
