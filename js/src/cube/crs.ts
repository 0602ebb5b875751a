// The rule of core/internal/cube/crs.go, which drawMap cannot wait for. js/test/cube.test.mjs holds the two equal.

/** The first and last code of each run of projected systems among EPSG's 4000 to 4999. */
// biome-ignore format: a table
const PROJECTED_IN_BLOCK = [
  [4026, 4026], [4037, 4038], [4048, 4051], [4056, 4071], [4082, 4096], [4217, 4217],
  [4390, 4462], [4467, 4467], [4471, 4471], [4474, 4474], [4484, 4489], [4491, 4554],
  [4559, 4589], [4647, 4656], [4766, 4800], [4812, 4812], [4822, 4822], [4826, 4880],
];
// biome-ignore format: a table
const GEOGRAPHIC_ELSEWHERE = [
  3819, 3821, 3824, 3889, 3906, 5013, 5132, 5228, 5229, 5233, 5246, 5252, 5264, 5324, 5340, 5354, 5360, 5365,
  5371, 5373, 5381, 5393, 5451, 5464, 5467, 5489, 5524, 5527, 5546, 5561, 5593, 5681, 5886, 6135, 6207, 6311,
  6318, 6322, 6325, 6365, 6668, 6706, 6783, 6881, 6882, 6883, 6892, 6894, 6980, 6983, 6987, 6990, 7035, 7037,
  7039, 7041, 7073, 7084, 7086, 7088, 7133, 7136, 7139, 7373, 7683, 7686, 7798, 7844, 7881, 7886, 8042, 8043,
  8086, 8232, 8237, 8240, 8246, 8249, 8252, 8255, 8351, 8427, 8428, 8431, 8449, 8545, 8685, 8694, 8699, 8818,
  8860, 8888, 8900, 8902, 8907, 8949, 8972, 8973, 8974, 8975, 8976, 8977, 8978, 8979, 8980, 8981, 8982, 8983,
  8984, 8985, 8986, 8987, 8988, 8989, 8990, 8991, 8992, 8993, 8994, 8995, 8996, 8997, 8998, 8999, 9000, 9003,
  9006, 9009, 9012, 9014, 9017, 9019, 9053, 9054, 9055, 9056, 9057, 9059, 9060, 9061, 9062, 9063, 9064, 9065,
  9066, 9067, 9068, 9069, 9072, 9075, 9140, 9148, 9153, 9184, 9248, 9251, 9253, 9294, 9299, 9309, 9333, 9364,
  9372, 9380, 9384, 9403, 9453, 9470, 9474, 9475, 9547, 9696, 9702, 9739, 9755, 9758, 9763, 9777, 9779, 9782,
  9784, 9866, 9871, 9939, 9964, 9969, 9974, 9990, 20033, 20041,
];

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
