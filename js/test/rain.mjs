// Made-up rain for the tests of outlooks, and ways to cut and compare it.
import { waveCube } from "./helpers.mjs";

/** Skewed monthly rain in mm/day, with a wet season, from January 1980. */
export function rainCube(shape) {
  const cube = waveCube({ noise: 2, ...shape });
  return { ...cube, values: cube.values.map((v) => (v + 2) ** 2), name: "rain", units: "mm/day" };
}

/** The first `keep` steps of a cube, or those whose dates it chooses. */
export function cut(cube, keep) {
  const cells = cube.values.length / cube.time.length;
  const keeps = (step) => (typeof keep === "number" ? step < keep : keep(cube.time[step]));
  const values = cube.values.filter((_, i) => keeps(Math.floor(i / cells)));
  return { ...cube, values, time: cube.time.filter((_, step) => keeps(step)) };
}

/** Each November of a monthly cube, standing for October to December: a record of seasons, or a model of them. */
export function autumnsOf(cube) {
  const autumns = cut(cube, (date) => date.endsWith("-11-01"));
  const years = autumns.time.map((date) => Number.parseInt(date, 10));
  const timeBounds = years.map((year) => [`${year}-10-01`, `${year + 1}-01-01`]);
  return { ...autumns, time: timeBounds.map(([start]) => start), timeBounds };
}

/** deepEqual compares typed arrays by their bytes, in which one NaN differs from another. */
export function plain(value) {
  if (ArrayBuffer.isView(value)) return [value.constructor.name, ...value];
  if (typeof value !== "object" || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, plain(member)]));
}
