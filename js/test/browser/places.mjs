// Cubes that are hard to put in the right place, each with the longitude and latitude of its cells.
const lonLat = (x, y) => ({ cube: { x, y, crs: "EPSG:4326" }, places: y.flatMap((lat) => x.map((lon) => [lon, lat])) });

/** Six cells each, valued 0 to 5. Projected places are from: gdaltransform -s_srs CRS -t_srs EPSG:4326 */
export const PLACED = Object.entries({
  "the world from 0 to 360": lonLat([70, 190, 310], [40, -40]),
  "America in 0 to 360, far north": lonLat([240, 260, 280], [70, 50]),
  "the date line": lonLat([-175, 165, 175], [-10, -20]),
  "the Pacific": lonLat([150, 210, 270], [15, -15]),
  "a Lambert grid": {
    cube: { x: [3e6, 4e6, 5e6], y: [4e6, 3e6], crs: "EPSG:3035" },
    places: [
      [-12.27, 57.23],
      [4.42, 58.99],
      [21.72, 58.6],
      [-8.13, 48.64],
      [5.52, 50.02],
      [19.44, 49.72],
    ],
  },
  "a polar grid": {
    cube: { x: [-2e6, 0, 2e6], y: [1.2e6, -1.2e6], crs: "EPSG:3413" },
    places: [
      [-165.96, 68.71],
      [135.0, 78.96],
      [75.96, 68.71],
      [-104.04, 68.71],
      [-45.0, 78.96],
      [14.04, 68.71],
    ],
  },
  stations: {
    cube: { layout: "points", x: [172, 178, -178, -172, 175, -175], y: [50, 52, 58, 51, 62, 64], crs: "EPSG:4326" },
    places: [172, 178, -178, -172, 175, -175].map((lon, i) => [lon, [50, 52, 58, 51, 62, 64][i]]),
  },
}).map(([name, { cube, places }]) => ({ name, places, cube: { ...cube, name: "v", values: [0, 1, 2, 3, 4, 5] } }));

/** matplotlib's viridis at 0, 0.2, ... 1. */
const VIRIDIS = [
  [68, 1, 84],
  [65, 68, 135],
  [42, 120, 142],
  [34, 168, 132],
  [122, 209, 81],
  [253, 231, 37],
];

/** The value that a colour stands for, or -1. */
export const shadeOf = (colour) =>
  VIRIDIS.findIndex((shade) => shade.every((level, i) => Math.abs(level - colour[i]) <= 4));
