import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { createEngine } from "rastercast";
import { serve, temporaryFolder } from "./helpers.mjs";
import { shapefileParts, zipped } from "./shapefile.mjs";

const engine = await createEngine({ workers: 2 });
after(() => engine.close());

const UTM_33N =
  'PROJCS["WGS_1984_UTM_Zone_33N",GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,298.257223563]],' +
  'PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],' +
  'PARAMETER["False_Easting",500000.0],PARAMETER["False_Northing",0.0],PARAMETER["Central_Meridian",15.0],' +
  'PARAMETER["Scale_Factor",0.9996],PARAMETER["Latitude_Of_Origin",0.0],UNIT["Meter",1.0]]';

/** Clockwise. */
// biome-ignore format: a table
const square = (west, south, east, north) => [[west, south], [west, north], [east, north], [east, south]];
const polygon = (...rings) => ({ type: "Polygon", coordinates: rings });
const json = (value) => new TextEncoder().encode(JSON.stringify(value));
const namesOf = ({ features }) => features.map(({ properties }) => properties.NAME);
const assertNear = (got, want, tolerance) => assert.ok(Math.abs(got - want) < tolerance, `${got} is not ${want}`);

test("a shapefile opens from a zip, its files, a path or an address", async (context) => {
  const parts = shapefileParts({
    North: [square(0, 0, 9, 9), square(2, 2, 3, 3).reverse()],
    Côte: square(9, 0, 12, 9),
  });
  const areas = await engine.openAreas(zipped(parts));
  assert.deepEqual(namesOf(areas), ["North", "Côte"]);
  assert.equal(areas.features[0].geometry.coordinates.length, 2);

  const folder = temporaryFolder();
  const files = Object.entries(parts).map(([end, data]) => new File([data], `d.${end}`));
  for (const [end, data] of Object.entries(parts)) writeFileSync(join(folder, `d.${end}`), data);
  const server = await serve(folder);
  context.after(() => server.close());
  for (const source of [files, join(folder, "d.shp"), `${server.url}d.shp`]) {
    assert.deepEqual(await engine.openAreas(source), areas);
  }
});

test("a corner far beyond the Earth is refused", async () => {
  const parts = shapefileParts({ wild: square(0, -1e300, 9, 9) });
  await assert.rejects(engine.openAreas(zipped({ ...parts, prj: UTM_33N })), {
    code: "bad-file",
    message: /cannot place/,
  });
});

test("a shapefile's names follow its .cpg, or else its table's language", async () => {
  const named = (...bytes) => shapefileParts({ name: square(0, 0, 1, 1) }, { encode: () => bytes });
  const omsk = named(0xce, 0xec, 0xf1, 0xea);
  assert.deepEqual(namesOf(await engine.openAreas(zipped({ ...omsk, cpg: "ANSI 1251\r\n" }))), ["Омск"]);
  assert.deepEqual(namesOf(await engine.openAreas(zipped({ ...named(0xb1, 0xb1, 0xbe, 0xa9), cpg: "936" }))), ["北京"]);
  assert.deepEqual(namesOf(await engine.openAreas(zipped(named(0x42, 0x69, 0xe9)))), ["Bié"]);
  omsk.dbf[29] = 201;
  assert.deepEqual(namesOf(await engine.openAreas(zipped(omsk))), ["Омск"]);
});

test("projected files come out in longitude and latitude", async () => {
  const ring = square(400_000, 5_000_000, 600_000, 5_100_000);
  const crs = { type: "name", properties: { name: "urn:ogc:def:crs:EPSG::32633" } };
  for (const source of [zipped({ ...shapefileParts({ A: ring }), prj: UTM_33N }), json({ ...polygon(ring), crs })]) {
    const [outline] = (await engine.openAreas(source)).features[0].geometry.coordinates;
    // echo 400000 5000000 | gdaltransform -s_srs EPSG:32633 -t_srs EPSG:4326, and the same for 500000 5100000.
    assertNear(outline[0][0], 13.7279670396898, 1e-7);
    assertNear(outline[0][1], 45.1463928761717, 1e-7);
    assertNear(Math.max(...outline.map(([, lat]) => lat)), 46.0535743697774, 1e-4);
  }
});

test("files that hold no areas are refused, with the cause", async () => {
  const parts = shapefileParts({ A: square(0, 0, 1, 1), B: square(1, 0, 2, 1) });
  const inMetres = shapefileParts({ A: square(4e5, 5e6, 6e5, 6e6) });
  for (const [source, message] of [
    [zipped(inMetres), /districts\.shp has a corner at 400000, 5000000, which is not in degrees.*\.prj/],
    [zipped({ ...inMetres, prj: 'PROJCS["Odd"]' }), /"Odd" could not be read/],
    [zipped({ ...parts, shp: parts.shp.subarray(0, -20) }), /districts\.shp is truncated/],
    [zipped({ ...parts, dbf: inMetres.dbf }), /has 1 rows for 2 shapes/],
    [zipped(shapefileParts({ A: square(0, 0, 1, 1) }, { lines: true })), /LineString.*give polygons/],
    [zipped({ csv: "a,b\n" }), /no GeoJSON and no \.shp/],
    [json({ type: "Topology" }), /TopoJSON/],
    [json(polygon(square(0, 0, 1, 1))).subarray(0, 30), /is damaged/],
  ]) {
    await assert.rejects(engine.openAreas(source), { name: "RastercastError", message });
  }
});

test("rings across the date line and round a pole keep their place on a projected map", async () => {
  const axis = Array.from({ length: 41 }, (_, i) => (i - 20) * 150_000);
  const distances = axis.flatMap((y) => axis.map((x) => Math.hypot(x, y) / 1000));
  const values = Float64Array.from([0, 1, 2].flatMap((step) => distances.map((distance) => distance + step)));
  const polar = { values, x: axis, y: axis.toReversed(), crs: "EPSG:3031" };
  const parallel = (lat) => [-180, -60, 60, 180].map((lon) => [lon, lat]);
  // biome-ignore format: a table
  const island = [[170, -75], [180, -75], [180, -74.9], [-180, -74.9], [-170, -75], [-170, -70], [-180, -70], [180, -70], [170, -70]];
  const boxes = [{ bbox: [-180, -89.9, 180, -70] }, { bbox: [170, -75, -170, -70] }];
  const areas = [polygon(parallel(-89.9), parallel(-70)), polygon(island), ...boxes];
  const { history } = (await engine.forecast(polar, { model: "persistence", horizon: 1, intervals: [], areas })).areas;
  assertNear(history.values[0], history.values[2], 1);
  assertNear(history.values[1], history.values[3], 5);
  assertNear(Math.abs(history.x[1]), Math.abs(history.x[3]), 100_000);
  assertNear(history.y[1], history.y[3], 100_000);
});
