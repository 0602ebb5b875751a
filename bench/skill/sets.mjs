// The real data sets, and the origins that they are forecast from.

export const HORIZON = 6;

/** Origins run from `first` by `stride` for as long as the horizon fits, or to `last`. */
export const SCORED = [
  { name: "Pacific", file: "pacific_ssta.nc", first: 280, stride: 3, last: 385 },
  { name: "Kaplan", file: "kaplan_ssta.nc", first: 1700, stride: 17 },
  { name: "ERA5", file: "era5_t2m_hourly.nc", first: 560, stride: 11 },
  { name: "GIMMS", file: "gimms_kilimanjaro.nc", first: 620, stride: 11 },
  { name: "GPCP", file: "gpcp_australia.nc", first: 264, stride: 5 },
  { name: "A1B", file: "a1b_360day.nc", first: 170, stride: 5 },
];
export const OTHERS = [
  { name: "GISS", file: "giss_noleap.nc", first: 6000, stride: 13 },
  { name: "MODIS Netherlands", file: "modis_netherlands.nc", first: 75, stride: 2 },
  { name: "MODIS Chile", file: "modis_chile.nc", first: 700, stride: 7 },
  { name: "Stations", file: "noaa_tmax_stations.csv.gz", first: 1100, stride: 13 },
];
export const RADARS = [
  { name: "Sydney", file: "radar_sydney.nc", first: 7, stride: 1, last: 11 },
  { name: "Finland", file: "radar_finland.nc", first: 16, stride: 3 },
];

export const [PACIFIC, KAPLAN, , , GPCP] = SCORED;
/** Rain's skill is faint, so it is measured from every origin. */
export const RAIN = { ...GPCP, first: 204, stride: 1, last: 342 };
export const NINO_34 = { name: "Niño-3.4", bbox: [190, -5, 240, 5] };

export function originsOf({ first, stride, last }, cube) {
  const origins = [];
  for (let origin = first; origin <= (last ?? cube.time.length - HORIZON); origin += stride) origins.push(origin);
  return origins;
}

export const cellsOf = (grid) => grid.x.length * grid.y.length;

/** The first steps of a grid. */
export const before = (grid, steps) => ({
  ...grid,
  values: grid.values.subarray(0, steps * cellsOf(grid)),
  time: grid.time.slice(0, steps),
});

/** One step of a grid. */
export const mapAt = (grid, step) => grid.values.subarray(step * cellsOf(grid), (step + 1) * cellsOf(grid));
