// Sums over cubes that only the page needs.
import type { Cube } from "rastercast";
import { cellsOf, stepsOf } from "rastercast/kit";

export const indices = (length: number, first = 0) => Array.from({ length }, (_, i) => first + i);
export const clamp = (value: number, low: number, high: number) => Math.max(low, Math.min(high, value));
export const sum = (values: ArrayLike<number>) => Array.from(values).reduce((total, value) => total + value, 0);

/** A cube on the same cells with other values, and no dates. */
export function withValues(cube: Cube, values: ArrayLike<number>, units = cube.units): Cube {
  return { ...cube, values: Float64Array.from(values), time: null, timeBounds: undefined, units };
}

/** The root mean square of the values that are not missing. */
export function rms(values: Float32Array | Float64Array): number {
  let [sum, n] = [0, 0];
  for (let i = 0; i < values.length; i++) {
    if (Number.isNaN(values[i])) continue;
    sum += values[i] ** 2;
    n++;
  }
  return Math.sqrt(sum / n);
}

/** The least and the greatest of the values that are not missing. */
export function extremesOf({ values }: Cube): [number, number] {
  let [low, high] = [Infinity, -Infinity];
  for (let i = 0; i < values.length; i++) {
    if (values[i] < low) low = values[i];
    if (values[i] > high) high = values[i];
  }
  return [low, high];
}

/** Each cell's mean through time. */
export function meansOf(cube: Cube): Float64Array {
  const { values } = cube;
  const cells = cellsOf(cube);
  const [sums, counts] = [new Float64Array(cells), new Float64Array(cells)];
  for (let i = 0; i < values.length; i++) {
    if (Number.isNaN(values[i])) continue;
    sums[i % cells] += values[i];
    counts[i % cells]++;
  }
  return sums.map((sum, cell) => sum / counts[cell]);
}

/** The steps up to the last that has a value, and always one. */
export function stepsWithData(cube: Cube): number {
  let last = cube.values.length - 1;
  while (last > 0 && Number.isNaN(cube.values[last])) last--;
  return Math.floor(last / cellsOf(cube)) + 1;
}

/** The cells that have a value in one of the last few steps. */
export function liveCells(cube: Cube): number[] {
  const [cells, steps] = [cellsOf(cube), stepsOf(cube)];
  const recent = indices(Math.min(steps, 12)).map((back) => (steps - 1 - back) * cells);
  return indices(cells).filter((cell) => recent.some((start) => !Number.isNaN(cube.values[start + cell])));
}
