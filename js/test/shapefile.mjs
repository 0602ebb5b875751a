// Writes shapefiles for the tests, by the ESRI Shapefile Technical Description and dBASE III.

import { zipSync } from "fflate";

const NAME_WIDTH = 24;
const [POLYLINE, POLYGON] = [3, 5];

const doubles = (values) => Buffer.from(Float64Array.from(values).buffer);
const ints = (...values) => Buffer.from(Int32Array.from(values).buffer);
const boundsOf = (points) => [Math.min, Math.max].flatMap((end) => [0, 1].map((i) => end(...points.map((p) => p[i]))));

/**
 * The .shp and .dbf of shapes, given by their names: each is a ring, or a list of them. Outlines run clockwise, and
 * are closed here. `encode` gives a name's bytes.
 */
export function shapefileParts(shapes, { lines = false, encode = (name) => Buffer.from(name) } = {}) {
  const type = lines ? POLYLINE : POLYGON;
  const all = Object.values(shapes).map((shape) => (Array.isArray(shape[0][0]) ? shape : [shape]));
  const records = all.map((open, i) => {
    const rings = open.map((ring) => [...ring, ring[0]]);
    const starts = rings.map((_, k) => rings.slice(0, k).flat().length);
    const points = rings.flat();
    const counts = ints(rings.length, points.length, ...starts);
    const body = Buffer.concat([ints(type), doubles(boundsOf(points)), counts, doubles(points.flat())]);
    return Buffer.concat([ints(i + 1, body.length / 2).swap32(), body]);
  });
  const words = records.reduce((sum, { length }) => sum + length / 2, 50);
  const bounds = doubles([...boundsOf(all.flat(2)), 0, 0, 0, 0]);

  const header = Buffer.alloc(65);
  header.set([3, 100, 1, 1, records.length, 0, 0, 0, header.length, 0, NAME_WIDTH + 1]);
  header.write("NAME\0\0\0\0\0\0\0C", 32);
  [header[48], header[64]] = [NAME_WIDTH, 0x0d];
  const rows = Object.keys(shapes).map((name) => {
    const row = Buffer.alloc(NAME_WIDTH + 1, " ");
    row.set(encode(name), 1);
    return row;
  });
  return {
    shp: Buffer.concat([ints(9994, 0, 0, 0, 0, 0, words).swap32(), ints(1000, type), bounds, ...records]),
    dbf: Buffer.concat([header, ...rows, Buffer.of(0x1a)]),
  };
}

/** Files by their extensions, as a zip. */
export function zipped(parts) {
  return zipSync(
    Object.fromEntries(Object.entries(parts).map(([end, data]) => [`districts.${end}`, Buffer.from(data)])),
  );
}

export const shapefile = (shapes) => zipped(shapefileParts(shapes));
