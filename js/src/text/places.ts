// What a cell is called.
import { cellsOf, positionOf } from "../cube/cells.js";
import { isGeographic } from "../cube/crs.js";
import type { Basemap } from "../draw/basemap.js";
import type { Cube } from "../types.js";
import type { Words } from "./words.js";

/** Its label, or else its longitude and latitude, or else its x and y. */
export function cellName(words: Words, cube: Cube, cell: number, basemap?: Basemap): string {
  const label = cube.labels?.[cell];
  if (label) return /^\d+$/.test(label) ? words.say("place.station", { label }) : label;
  const [x, y] = positionOf(cube, cell);
  // A table that gives no position is put at 0, 0.
  if (cellsOf(cube) === 1 && x === 0 && y === 0) return cube.name || words.say("place.series");
  const [lon, lat] = isGeographic(cube) ? [x, y] : (basemap?.projection?.inverse(x, y) ?? [Number.NaN, 0]);
  if (Number.isFinite(lon)) return words.place(lon, lat);
  return words.say("place.xy", { x: words.exact(+x.toFixed(2)), y: words.exact(+y.toFixed(2)) });
}
