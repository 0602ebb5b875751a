// The rules in js/src/cube, against Go's source, PROJ and plain arithmetic.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { createEngine } from "rastercast";
import { importSource, root, waveCube } from "./helpers.mjs";

const rules = await import("rastercast/kit");
const { usualFrom } = await importSource("cube/anomaly.ts");
const { loadProjection } = await importSource("cube/projection.ts");

test("isGeographic agrees with Go's lists on every code", () => {
  const go = readFileSync(join(root, "core/internal/cube/crs.go"), "utf8");
  const runs = [...go.matchAll(/\{(\d{4}), (\d{4})\}/g)].map(([, first, last]) => [+first, +last]);
  const elsewhere = JSON.parse(`[${/geographicElsewhere = \[\]int\{(.*?),\s*\}/s.exec(go)[1]}]`);
  for (let code = 1; code < 40_000; code++) {
    const inBlock = code >= 4000 && code < 5000 && !runs.some(([first, last]) => first <= code && code <= last);
    assert.equal(rules.isGeographic({ crs: `EPSG:${code}` }), inBlock || elsewhere.includes(code), `EPSG:${code}`);
  }
  for (const crs of [" epsg:4269 ", "OGC:CRS84", 'GEOGCS["x"]']) assert.ok(rules.isGeographic({ crs }), crs);
  for (const crs of ["EPSG:4326.5", "EPSG:", "", undefined]) assert.ok(!rules.isGeographic({ crs }), crs);
});

const wkt = (spheroid, method, parameters, unit = 1) =>
  `PROJCS["x",GEOGCS["unknown",DATUM["unknown",SPHEROID["unknown",${spheroid}]],PRIMEM["Greenwich",0],` +
  `UNIT["degree",0.0174532925199433]],PROJECTION["${method}"],` +
  Object.entries({ ...parameters, false_easting: 0, false_northing: 0 }).map(([k, v]) => `PARAMETER["${k}",${v}]`) +
  `,UNIT["${unit === 1 ? "metre" : "unknown"}",${unit}]]`;
const WGS84 = "6378137,298.257223563";
const CONE = { standard_parallel_1: 25, standard_parallel_2: 60 };

// Each x and y is from: echo LON LAT | gdaltransform -s_srs EPSG:4326 -t_srs CRS -output_xy
const PLACES = [
  ["EPSG:32737", 37.35, -3.07, 316632.68, 9660528.07],
  ["EPSG:25832", 9.2, 48.8, 514686.98, 5405242.4],
  ["EPSG:26915", -93.3, 45, 476355.41, 4982994.17],
  ["EPSG:3857", 151.2, -33.9, 16831507.01, -4015382.36],
  ["EPSG:3413", -20, 75, 690507.31, -1480797.71],
  ["EPSG:3031", 166.7, -77.8, 306055.51, -1294705.94],
  ["EPSG:3408", 100, 70, 2187918.71, 385789.1],
  ["EPSG:6931", 100, 70, 2187918.71, 385789.1],
  ["EPSG:6933", -60, -3, -5789176.82, -382549.69],
  ["EPSG:3035", 24.9, 60.2, 5142477.85, 4208976.23],
  ["EPSG:5070", -105, 39.7, -763644.57, 1889548.38],
  ["EPSG:3577", 115.9, -32, -1503840.06, -3582215.94],
  ["EPSG:27700", -3.2, 55.9, 325063.73, 668082.05],
  ["EPSG:2154", 2.35, 48.85, 652301.56, 6861302.73],
  ["EPSG:2056", 8.5, 47.4, 2680120.18, 1250450.28],
  ["EPSG:28992", 4.9, 52.4, 121841.81, 490351.66],
  ["EPSG:2193", 174.8, -41.3, 1750697.52, 5426376.62],
  ["EPSG:2263", -73.9, 40.7, 1011978.08, 194321.17],
  [wkt("6371007.181,0", "Sinusoidal", { longitude_of_center: 0 }), -71, -33, -6621177.23, -3669436.72],
  [
    wkt(WGS84, "Polar_Stereographic", { latitude_of_origin: -70, central_meridian: 0 }),
    60,
    -66,
    2283720.11,
    1318506.42,
  ],
  [
    wkt(WGS84, "Polar_Stereographic", { latitude_of_origin: 90, central_meridian: 10, scale_factor: 0.97 }),
    60,
    66,
    2020364.4,
    -1695287.02,
  ],
  [
    wkt("6371229,0", "Polar_Stereographic", { latitude_of_origin: 60, central_meridian: 255 }),
    -80,
    45,
    2081197.72,
    -4463142.91,
  ],
  [
    wkt(WGS84, "Lambert_Conformal_Conic_2SP", { ...CONE, latitude_of_origin: 42, central_meridian: -100 }, 1000),
    -80,
    35,
    1741.9,
    -534.09,
  ],
  [
    wkt(WGS84, "Albers_Conic_Equal_Area", { ...CONE, latitude_of_center: 42, longitude_of_center: -100 }),
    -80,
    35,
    1750061.65,
    -611672.26,
  ],
  [
    wkt(WGS84, "Lambert_Azimuthal_Equal_Area", { latitude_of_center: 5, longitude_of_center: 20 }),
    37,
    -3,
    1887470.99,
    -869296.67,
  ],
  [wkt(WGS84, "Mercator_2SP", { standard_parallel_1: 20, central_meridian: 10 }), 37, -30, 2825471.33, -3273469.36],
  [
    wkt(WGS84, "Cylindrical_Equal_Area", { standard_parallel_1: 30, central_meridian: 0 }),
    37,
    -30,
    3569992.37,
    -3658789.32,
  ],
  [wkt(WGS84, "Equirectangular", { standard_parallel_1: 30, central_meridian: 0 }), 37, -30, 3567003.76, -3339584.72],
  [wkt(WGS84, "Stereographic", { latitude_of_origin: 40, central_meridian: 10 }), 37, 30, 2623516.76, -750885.64],
  [
    wkt(WGS84, "Stereographic_North_Pole", { standard_parallel_1: 70, central_meridian: -45 }),
    37,
    70,
    2166634.89,
    -304500.68,
  ],
];

test("projections agree with PROJ, both ways, to a few hundred metres", async () => {
  for (const [crs, lon, lat, x, y] of PLACES) {
    const { forward, inverse } = await loadProjection(crs);
    for (const found of [inverse(x, y), inverse(...forward(lon, lat))]) {
      assert.ok(Math.hypot(found[0] - lon, found[1] - lat) < 0.003, `${crs}: ${found}`);
    }
  }
  assert.deepEqual((await loadProjection("EPSG:4269")).forward(200, 5), [200, 5]);
  assert.deepEqual((await loadProjection("EPSG:3857")).forward(NaN, 0), [NaN, NaN]);
});

test("a system that cannot be placed is refused by name", async () => {
  const refused = (crs, message) => assert.rejects(loadProjection(crs), { code: "unsupported", message });
  await refused("EPSG:1", /"EPSG:1" is not one that rastercast knows: reproject/);
  await refused("", /is not stated/);
  await refused(wkt(WGS84, "Flat_Earth", {}), /"x" could not be read/);
  await refused('GEOGCRS["turned",DERIVINGCONVERSION["pole"]]', /rotated pole/);
});

test("an early export takes its usual values from the history", async () => {
  const engine = await createEngine({ workers: 1 });
  const whole = { ...waveCube({ steps: 38 }), layout: "grid" };
  const [history, mean] = [rules.cut(whole, 0, 36), rules.cut(whole, 36)];
  const februaries = [1, 13, 25].reduce((sum, step) => sum + rules.valueAt(whole, step, 3), 0) / 3;
  const found = rules.valueAt(await usualFrom(engine, mean, history), 1, 3);
  assert.ok(Math.abs(found - februaries) < 1e-6);
  await assert.rejects(usualFrom(engine, mean), /no usual values/);
  await engine.close();
});

test("rain is told from heat, and kelvin from a difference in kelvin", () => {
  const kinds = {
    water: [{ name: "precip" }, { name: "x", units: "mm/day" }, { name: "pr", units: "kg m-2 s-1" }, { name: "tp" }],
    temperature: [{ units: "K" }, { name: "sst_anom" }, { name: "soil moisture probe", units: "degC" }],
    other: [{ name: "pressure", units: "hPa" }, { name: "pet", units: "mm" }, { name: "terrain" }, { units: "mmol" }],
  };
  for (const [kind, cubes] of Object.entries(kinds)) {
    for (const cube of cubes) assert.equal(rules.quantityOf(cube), kind, JSON.stringify(cube));
  }
  const kelvin = (value) => ({ values: Float64Array.of(NaN, value), units: "K" });
  const forecast = { mean: kelvin(273.15), sd: kelvin(2), intervals: [] };
  const { mean, sd } = new rules.Units(forecast.mean, true).forecast(forecast);
  assert.deepEqual([mean.values[1], sd.values[1], sd.units], [0, 2, "°C"]);
  assert.equal(new rules.Units(kelvin(-1.5), true).shown(-1.5), -1.5);
  assert.equal(new rules.Units(kelvin(280), true).stored(30, 3), 849.45, "a total of three steps has three offsets");
});
