// node js/test/fuzz.mjs [TIME] [TARGET]: gives mutations of sound files to the readers that are written in JavaScript.
// Each must end soon, in a result or in an error that blames the file. TIME is for each target, like 90s or 10m.

import { mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { unzipSync, zipSync } from "fflate";
import { createEngine, RastercastError } from "rastercast";
import { xlsx, zarr2, zarr3 } from "./fixtures.mjs";
import { shapefileParts } from "./shapefile.mjs";

const [time = "10m", only] = process.argv.slice(2);
const MILLISECONDS = Number.parseFloat(time) * (time.endsWith("m") ? 60_000 : 1000);
/** Less than the engine's own limit on a reader that makes no progress, so that a stall is found. */
const PATIENCE_MS = 25_000;
const WORDS = [
  "0",
  "-1",
  "1e999",
  "99999999999",
  "1e-320",
  "null",
  "[]",
  "{}",
  '""',
  '"__proto__"',
  "true",
  "XFD1048576",
];

const engine = await createEngine({ workers: 1 });
const below = (n) => Math.floor(Math.random() * n);
const pick = (list) => list[below(list.length)];
const latin1 = (text) => Buffer.from(text, "latin1");

const MUTATIONS = [
  (data, at) => data.toString("latin1", 0, at) + String.fromCharCode(below(256)) + data.toString("latin1", at + 1),
  (data, at) => data.toString("latin1", 0, at) + data.toString("latin1", at + 1 + below(30)),
  (data, at) => data.toString("latin1", 0, at + below(60)) + data.toString("latin1", at),
  (data, at) =>
    data.toString("latin1", 0, at) +
    pick(["\xff\xff\xff\x7f", "\xff\xff\xff\xff", "\0\0\0\0"]) +
    data.toString("latin1", at + 4),
  (data, at) => data.toString("latin1", 0, at) + data.toString("latin1", at).replace(/[A-D]?-?\d[\d.]*/, pick(WORDS)),
  (data, at) =>
    data.toString("latin1", 0, at) +
    data.toString("latin1", at).replace(/(?<=[:,])("[^"]*"|\[[^[\]]*]|{[^{}]*})/, pick(WORDS)),
];

function mutated(files) {
  const copy = { ...files };
  for (let count = 1 + below(3); count > 0; count--) {
    const name = pick(Object.keys(copy));
    copy[name] = latin1(pick(MUTATIONS)(Buffer.from(copy[name]), below(copy[name].length)));
  }
  return copy;
}

// biome-ignore format: a table
const ring = (x, y, side) => [[x, y], [x, y + side], [x + side, y + side], [x + side, y], [x, y]];
const UTM =
  'PROJCS["a",GEOGCS["b",DATUM["c",SPHEROID["d",6378137,298.257]],UNIT["Degree",0.01745]],PROJECTION["Transverse_Mercator"],PARAMETER["Central_Meridian",15],UNIT["Meter",1]]';
const { shp, dbf } = shapefileParts({ North: [ring(0, 0, 9), ring(2, 2, 1).reverse()], Côte: ring(9, 0, 3) });
const geometry = { type: "MultiPolygon", coordinates: [[ring(0, 0, 9), ring(2, 2, 1)], [ring(9, 0, 3)]] };
const geoJSON = (name) => {
  const features = [
    { type: "Feature", properties: { name: "A" }, geometry },
    { type: "Feature", geometry: { type: "GeometryCollection", geometries: [geometry] } },
  ];
  return { "a.json": latin1(JSON.stringify({ type: "FeatureCollection", crs: { properties: { name } }, features })) };
};
const KML = `<kml><Placemark><name>A</name><Polygon><outerBoundaryIs><LinearRing><coordinates>${ring(0, 0, 9).join(" ")}</coordinates></LinearRing></outerBoundaryIs></Polygon></Placemark></kml>`;
const TOPOLOGY = { type: "Topology", arcs: [ring(0, 0, 9)], objects: { a: { type: "Polygon", arcs: [[0]] } } };
const stations = (a, b) => ({ "a.csv": latin1(`name,lon,lat,date,v\n${a},1,2,2001,3\n${b},2,5,2001,4\n`) });

const maps = ["EPSG:4326", "EPSG:32631"].map((crs, i) => {
  const axis = [1, 2].map((v) => v * 2e5 ** i);
  return { values: Float32Array.from({ length: 48 }, (_, k) => Math.sin(k)), x: axis, y: axis.toReversed(), crs };
});
async function weigh(zip, signal) {
  const areas = await engine.openAreas(zip, { signal });
  await engine.forecast(pick(maps), { model: "persistence", horizon: 1, areas, signal });
}
const open = (zip, signal) => engine.open(zip, { signal });

/** Each target's call, and its seeds: files by their names. */
const TARGETS = {
  shapefile: [
    weigh,
    { "a.shp": shp, "a.dbf": dbf },
    { "a.shp": shp, "a.dbf": dbf, "a.prj": latin1(UTM), "a.cpg": latin1("ANSI 1251") },
  ],
  geojson: [weigh, geoJSON("urn:ogc:def:crs:OGC:1.3:CRS84"), geoJSON("EPSG:32633")],
  kml: [weigh, { "a.kml": latin1(KML) }],
  topojson: [weigh, { "a.json": latin1(JSON.stringify(TOPOLOGY)) }],
  codepages: [
    open,
    stations("\xcc\xee\xf1\xea\xe2\xe0", "\xce\xec\xf1\xea"),
    stations("\xb1\xb1\xbe\xa9", "\xc9\xcf\xba\xa3"),
    stations("\x93\x8c\x8b\x9e", "\x91\xe5\x8d\xe3"),
  ],
  xlsx: [open, unzipSync(xlsx())],
  zarr: [open, zarr2(), zarr3()],
};

for (const [target, [call, ...seeds]] of Object.entries(TARGETS)) {
  if (only && target !== only) continue;
  const pack = (files) => zipSync(files, { level: 0 });
  for (const seed of seeds) await call(pack(seed));
  let [runs, read] = [0, 0];
  for (const end = Date.now() + MILLISECONDS; Date.now() < end; runs++) {
    const zip = pack(mutated(pick(seeds)));
    try {
      await call(zip.slice(), AbortSignal.timeout(PATIENCE_MS));
      read++;
    } catch (error) {
      if (error instanceof RastercastError && error.code !== "internal" && !/out of memory/.test(error.message))
        continue;
      const path = join(mkdtempSync(join(tmpdir(), "fuzz-")), `${target}.zip`);
      writeFileSync(path, zip);
      console.error(`${path}: ${error}`);
      process.exitCode = 1;
    }
  }
  console.log(`${target}: ${runs} files, of which ${read} were read`);
}
await engine.close();
