// Rebuilds src/draw/coastline.json from Natural Earth's 1:50m land (public domain), as packaged in world-atlas.
// Run: node js/coastline.mjs
import { writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { feature } from "topojson-client";

const PER_DEGREE = 50;
const TOLERANCE = 0.02; // degrees: under a pixel on a map of Britain
const DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

/** Removes the jumps at the date line, so that a ring is one unbroken line. */
function unwrap(ring) {
  let last = ring[0][0];
  return ring.map(([x, y]) => {
    last = x + 360 * Math.round((last - x) / 360);
    return [last, y];
  });
}

function distanceToLine([x, y], [x0, y0], [x1, y1]) {
  const length = Math.hypot(x1 - x0, y1 - y0);
  return length ? Math.abs((x1 - x0) * (y0 - y) - (x0 - x) * (y1 - y0)) / length : Math.hypot(x - x0, y - y0);
}

/** Douglas and Peucker's simplification. */
function simplify(line) {
  const distances = line.map((point) => distanceToLine(point, line[0], line.at(-1)));
  const farthest = Math.max(...distances);
  if (farthest <= TOLERANCE) return [line[0], line.at(-1)];
  const split = distances.indexOf(farthest);
  return [...simplify(line.slice(0, split + 1)), ...simplify(line.slice(split)).slice(1)];
}

/** Writes differences between neighbours as zigzag integers, five bits a digit; the sixth bit means "more". */
function encode(line) {
  const last = [0, 0];
  let text = "";
  for (const point of line) {
    for (const axis of [0, 1]) {
      const step = Math.round(point[axis] * PER_DEGREE) - last[axis];
      last[axis] += step;
      let rest = (step << 1) ^ (step >> 31);
      for (; rest >= 32; rest >>= 5) text += DIGITS[32 | (rest & 31)];
      text += DIGITS[rest];
    }
  }
  return text;
}

const atlas = createRequire(import.meta.url)("world-atlas/land-50m.json");
const rings = feature(atlas, atlas.objects.land)
  .features.flatMap((land) => land.geometry.coordinates.flat())
  .filter((ring) => ring.some(([, y]) => y > -89))
  .map((ring) => encode(ring.length > 12 ? simplify(unwrap(ring)) : unwrap(ring)));
const coastline = { perDegree: PER_DEGREE, digits: DIGITS, rings: rings.join(" ") };
writeFileSync(new URL("src/draw/coastline.json", import.meta.url), `${JSON.stringify(coastline, null, 2)}\n`);
