// What drawing, the element and the command line all ask of a cube.
import type { CubeInput } from "./types.js";

// These two lists and isGeographic are the rule of core/internal/cube/crs.go, which drawMap cannot wait for.
/** The first and last code of each run of projected systems among EPSG's 4000 to 4999. */
// biome-ignore format: a table
const PROJECTED_IN_BLOCK = [
  [4026, 4026], [4037, 4038], [4048, 4051], [4056, 4071], [4082, 4096], [4217, 4217],
  [4390, 4462], [4467, 4467], [4471, 4471], [4474, 4474], [4484, 4489], [4491, 4554],
  [4559, 4589], [4647, 4656], [4766, 4800], [4812, 4812], [4822, 4822], [4826, 4880],
];
const GEOGRAPHIC_ELSEWHERE = [6318, 6668, 7844];

export function cellsOf({ layout, x, y }: CubeInput): number {
  return layout === "points" ? x.length : x.length * y.length;
}

export function stepsOf(cube: CubeInput): number {
  return cube.values.length / cellsOf(cube);
}

/** Whether the cube's CRS, a code or WKT, is in longitude and latitude. */
export function isGeographic({ crs }: CubeInput): boolean {
  const name = String(crs).trim().toUpperCase();
  if (!name.startsWith("EPSG:")) return name === "OGC:CRS84" || name.startsWith("GEOG");
  const code = Number(name.slice("EPSG:".length));
  if (Math.floor(code / 1000) !== 4) return GEOGRAPHIC_ELSEWHERE.includes(code);
  return !PROJECTED_IN_BLOCK.some(([first, last]) => first <= code && code <= last);
}
