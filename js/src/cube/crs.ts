// The rule of core/internal/cube/crs.go, which drawMap cannot wait for. js/test/cube.test.mjs holds the two equal.

/** The first and last code of each run of projected systems among EPSG's 4000 to 4999. */
// biome-ignore format: a table
const PROJECTED_IN_BLOCK = [
  [4026, 4026], [4037, 4038], [4048, 4051], [4056, 4071], [4082, 4096], [4217, 4217],
  [4390, 4462], [4467, 4467], [4471, 4471], [4474, 4474], [4484, 4489], [4491, 4554],
  [4559, 4589], [4647, 4656], [4766, 4800], [4812, 4812], [4822, 4822], [4826, 4880],
];
const GEOGRAPHIC_ELSEWHERE = [6318, 6668, 7844];

/** The number in "EPSG:32633", or 0. */
export function epsgCode(crs: string): number {
  return Number(/^\s*EPSG:(\d+)\s*$/i.exec(crs)?.[1] ?? 0);
}

/** Whether a CRS, a code or WKT, is in longitude and latitude. */
export function isGeographic({ crs }: { crs?: string }): boolean {
  const name = String(crs).trim().toUpperCase();
  const code = epsgCode(name);
  if (!code) return name === "OGC:CRS84" || name.startsWith("GEOG");
  if (Math.floor(code / 1000) !== 4) return GEOGRAPHIC_ELSEWHERE.includes(code);
  return !PROJECTED_IN_BLOCK.some(([first, last]) => first <= code && code <= last);
}

/** Whether the coordinates are true longitudes and latitudes. Those about a rotated pole are only geographic. */
export function isLonLat(cube: { crs?: string }): boolean {
  return isGeographic(cube) && !/DERIVINGCONVERSION/i.test(cube.crs ?? "");
}

/** The same meridian, within half a turn of `near`. */
export function wrapLongitude(lon: number, near = 0): number {
  return lon - 360 * Math.round((lon - near) / 360);
}
