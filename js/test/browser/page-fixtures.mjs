// Made-up rain that an ocean foretells, and districts to forecast it for.
import { zipSync } from "fflate";
import { waveCube } from "../helpers.mjs";
import { atSea } from "./page-helpers.mjs";

/**
 * Thirty years of months on 4 × 5 cells. A slow swing, opposite in the west and the east, gives the rain some memory.
 * The ocean knows the rest of it three months early. The last cell never has rain.
 */
export function rainAndOcean() {
  const steps = 360;
  const frame = atSea(waveCube({ steps }));
  let state = 7;
  const noise = () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 31 - 1;
  };
  const shocks = Array.from({ length: steps + 3 }, noise);
  const rain = frame.values.map((_, i) => {
    const [step, cell] = [Math.floor(i / 20), i % 20];
    const swing = (cell % 5 < 2 ? 1 : -1) * Math.sin(step / 6.1 + 0.2);
    return cell === 19 ? 0 : (8 + 2 * Math.cos((step * Math.PI) / 6) + swing + 1.5 * shocks[step] + 2 * noise()) ** 2;
  });
  const ocean = frame.values.map((_, i) => (i % 5 < 2 ? shocks[Math.floor(i / 20) + 3] : 0) + 0.3 * noise());
  return {
    rain: { ...frame, name: "precip", units: "mm", values: rain },
    ocean: { ...frame, name: "sst", units: "degC", values: ocean },
  };
}

/** A zipped shapefile of one-ring polygons, named in the column NAME. Rings run clockwise, and are closed here. */
function shapefile(polygons) {
  const doubles = (values) => Buffer.from(Float64Array.from(values).buffer);
  const ints = (...values) => Buffer.from(Int32Array.from(values).buffer);
  const boxOf = (points) => [Math.min, Math.max].flatMap((end) => [0, 1].map((i) => end(...points.map((p) => p[i]))));
  const records = Object.values(polygons).map((ring, i) => {
    const points = [...ring, ring[0]];
    const body = Buffer.concat([ints(5), doubles(boxOf(ring)), ints(1, points.length, 0), doubles(points.flat())]);
    return Buffer.concat([ints(i + 1, body.length / 2).swap32(), body]);
  });
  const words = records.reduce((sum, { length }) => sum + length / 2, 50);
  const bounds = doubles([...boxOf(Object.values(polygons).flat()), 0, 0, 0, 0]);
  const shp = Buffer.concat([ints(9994, 0, 0, 0, 0, 0, words).swap32(), ints(1000, 5), bounds, ...records]);

  const width = 24;
  const head = Buffer.alloc(65);
  head.set([3, 100, 1, 1, records.length, 0, 0, 0, head.length, 0, width + 1]);
  head.write("NAME\0\0\0\0\0\0\0C", 32);
  [head[48], head[64]] = [width, 0x0d];
  const rows = Object.keys(polygons).map((name) => Buffer.from(` ${name.padEnd(width)}`));
  return zipSync({ "districts.shp": shp, "districts.dbf": Buffer.concat([head, ...rows, Buffer.of(0x1a)]) });
}

// biome-ignore format: a table
export const DISTRICTS = shapefile({
  Westmark: [[171, 47], [177, 47], [177, 37], [171, 39]],
  "=Eastfold, upper": [[-179, 47], [-171, 45], [-175, 41]],
});
