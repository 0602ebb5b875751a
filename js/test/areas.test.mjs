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

test("grids that count south and west, or that ESRI spells its own way, land where GDAL puts them", async () => {
  const system = (spheroid, method, parameters) =>
    `PROJCS["a",GEOGCS["b",DATUM["c",SPHEROID["d",${spheroid}]],PRIMEM["Greenwich",0],UNIT["Degree",0.0174532925199433]],` +
    `PROJECTION["${method}"],${Object.entries(parameters).map(([name, value]) => `PARAMETER["${name}",${value}]`)},UNIT["Meter",1]]`;
  const [wgs84, zero] = ["6378137,298.257223563", { False_Easting: 0, False_Northing: 0 }];
  const lo19 = { ...zero, latitude_of_origin: 0, central_meridian: 19, scale_factor: 1 };
  const nzmg = { False_Easting: 2510000, False_Northing: 6023150, Longitude_Of_Origin: 173, Latitude_Of_Origin: -41 };
  // echo X Y | gdaltransform -s_srs a.prj -t_srs EPSG:4326
  for (const [prj, [x, y], want] of [
    [system(wgs84, "Transverse_Mercator_South_Orientated", lo19), [39139.5, 3356765.8], [18.593, -30.33]],
    [system("6378388,297", "New_Zealand_Map_Grid", nzmg), [2510000, 6023150], [173, -41]],
    [system(wgs84, "Behrmann", { ...zero, Central_Meridian: 0, Standard_Parallel_1: 30 }), [964862.8, 0], [10, 0]],
  ]) {
    const { features } = await engine.openAreas(zipped({ ...shapefileParts({ A: square(x, y, x + 9, y + 9) }), prj }));
    for (const axis of [0, 1]) assertNear(features[0].geometry.coordinates[0][0][axis], want[axis], 1e-3);
  }
});

test("a deleted record stays deleted, and an edited one is read where its index says", async () => {
  const shapes = { A: square(0, 0, 1, 1), B: square(1, 0, 2, 1), C: square(5, 0, 6, 1) };
  const parts = shapefileParts(shapes);
  const length = (parts.shp.length - 100) / 3;
  const entries = Int32Array.from([2, 1].flatMap((i) => [50 + (i * length) / 2, length / 2 - 4]));
  const shx = Buffer.concat([parts.shp.subarray(0, 100), Buffer.from(entries.buffer).swap32()]);
  const edited = await engine.openAreas(
    zipped({ ...parts, shx, dbf: shapefileParts({ A: shapes.A, B: shapes.B }).dbf }),
  );
  assert.deepEqual(namesOf(edited), ["A", "B"]);
  assert.deepEqual(edited.features[0].geometry.coordinates[0][0], [5, 0]);
  parts.dbf.write("*", parts.dbf.indexOf(" B "));
  assert.deepEqual(namesOf(await engine.openAreas(zipped(parts))), ["A", "C"]);
});

test("KML and TopoJSON open, and copies of one layer count once", async () => {
  const closed = (ring) => [...ring, ring[0]];
  const rings = [closed(square(0, 0, 1, 1)), closed(square(1, 0, 2, 1))];
  const placemark = (name, shape) => `<Placemark><name>${name}</name>${shape}</Placemark>`;
  const outline = (ring) =>
    `<Polygon><outerBoundaryIs><LinearRing><coordinates>${ring.join(" ")}</coordinates></LinearRing></outerBoundaryIs></Polygon>`;
  const pin = placemark("pin", "<Point><coordinates>1,1</coordinates></Point>");
  const kml = `<kml><Document>${pin}${rings.map((ring, i) => placemark("AB"[i], outline(ring))).join("")}</Document></kml>`;
  const geometries = rings.map((_, i) => ({ type: "Polygon", arcs: [[i]], properties: { name: "AB"[i] } }));
  const topojson = json({ type: "Topology", arcs: rings, objects: { a: { type: "GeometryCollection", geometries } } });
  for (const source of [Buffer.from(kml), zipped({ kml }), topojson, zipped({ kml, topojson })]) {
    const { features } = await engine.openAreas(source);
    assert.deepEqual(
      features.map(({ properties, geometry }) => [properties.name, geometry.coordinates[0]]),
      rings.map((ring, i) => ["AB"[i], ring]),
    );
  }
  const others = shapefileParts({ A: square(3, 0, 4, 1), B: square(4, 0, 5, 1) });
  assert.equal((await engine.openAreas(zipped({ kml, ...others }))).features.length, 4);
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
    [json({ type: "Topology" }), /is damaged/],
    [Buffer.from("<kml><Placemark></kml>"), /is damaged/],
    [Buffer.from("SQLite format 3\0"), /GeoPackage.*ogr2ogr/],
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
