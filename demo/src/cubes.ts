// Slicing and joining cubes, and reading places out of them.
import type { Cube } from "rastercast";
import { coordinates, count } from "./words.js";

export const cellsOf = (cube: Cube) => (cube.layout === "points" ? cube.x.length : cube.x.length * cube.y.length);
export const stepsOf = (cube: Cube) => cube.values.length / cellsOf(cube);
export const isGeographic = (cube: { crs?: string }) => cube.crs === "EPSG:4326";
export const indices = (length: number, first = 0) => Array.from({ length }, (_, i) => first + i);
export const clamp = (value: number, low: number, high: number) => Math.max(low, Math.min(high, value));

export function positionOf(cube: Cube, cell: number): [number, number] {
  const { x, y } = cube;
  return cube.layout === "points" ? [x[cell], y[cell]] : [x[cell % x.length], y[Math.floor(cell / x.length)]];
}

/** Steps `from` to `to - 1`, copied: a view would take its whole buffer along to the workers. */
export function cut(cube: Cube, from: number, to: number): Cube {
  const cells = cellsOf(cube);
  return { ...cube, values: cube.values.slice(from * cells, to * cells), time: cube.time?.slice(from, to) ?? null };
}

export function join(first: Cube, second: Cube): Cube {
  const Values = first.values instanceof Float32Array ? Float32Array : Float64Array;
  const values = new Values(first.values.length + second.values.length);
  values.set(first.values);
  values.set(second.values, first.values.length);
  return { ...first, values, time: first.time && second.time && [...first.time, ...second.time] };
}

/** A cube on the same cells with other values, and no dates. */
export function withValues(cube: Cube, values: ArrayLike<number>, units = cube.units): Cube {
  return { ...cube, values: Float64Array.from(values), time: null, units };
}

export function difference(a: Cube, b: Cube): Cube {
  return { ...a, values: a.values.map((value, i) => value - b.values[i]) };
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

/** The cells that have a value in one of the last few steps. */
export function liveCells(cube: Cube): number[] {
  const [cells, steps] = [cellsOf(cube), stepsOf(cube)];
  const recent = indices(Math.min(steps, 12)).map((back) => (steps - 1 - back) * cells);
  return indices(cells).filter((cell) => recent.some((start) => !Number.isNaN(cube.values[start + cell])));
}

function nearest(cube: Cube, cells: number[], x: number, y: number): number {
  let [best, least] = [0, Infinity];
  for (const cell of cells) {
    const [cellX, cellY] = positionOf(cube, cell);
    const turns = isGeographic(cube) ? Math.round((cellX - x) / 360) : 0;
    const distance = (cellX - x - 360 * turns) ** 2 + (cellY - y) ** 2;
    if (distance < least) [best, least] = [cell, distance];
  }
  return best;
}

export interface Place {
  cells: number[];
  name: string;
}

export function cellsInBox(cube: Cube, [west, south, east, north]: number[]): number[] {
  const turned = (x: number) => (isGeographic(cube) ? x - 360 * Math.floor((x - west) / 360) : x);
  const eastEdge = east < west ? turned(east) : east;
  return indices(cellsOf(cube)).filter((cell) => {
    const [x, y] = positionOf(cube, cell);
    return y >= south && y <= north && turned(x) >= west && turned(x) <= eastEdge;
  });
}

export function cellName(cube: Cube, cell: number): string {
  return (
    cube.labels?.[cell]?.replace(/^\d+$/, "Station $&") || coordinates(...positionOf(cube, cell), isGeographic(cube))
  );
}

/** Finds a point [x, y] or a box [west, south, east, north]; with neither, a cell with data near the middle. */
export function findPlace(cube: Cube, where?: number[]): Place {
  const boxed = where?.length === 4 ? cellsInBox(cube, where) : [];
  if (boxed.length > 1) {
    return { cells: boxed, name: `Average of ${count(boxed.length, cube.layout === "points" ? "station" : "cell")}` };
  }
  const middle = (axis: Float64Array) => axis.reduce((sum, value) => sum + value) / axis.length;
  const [x, y] = where ?? [middle(cube.x), middle(cube.y)];
  const cell = boxed[0] ?? nearest(cube, where ? indices(cellsOf(cube)) : liveCells(cube), x, y);
  return { cells: [cell], name: cellName(cube, cell) };
}

/** The area-weighted mean of some cells at each step from `from` on. */
export function seriesAt(cube: Cube, cells: number[], from = 0): number[] {
  const weighted = isGeographic(cube) && cube.layout === "grid";
  const weights = cells.map((cell) => (weighted ? Math.cos((positionOf(cube, cell)[1] * Math.PI) / 180) : 1));
  return indices(stepsOf(cube) - from, from).map((step) => {
    const start = step * cellsOf(cube);
    let [sum, total] = [0, 0];
    for (let i = 0; i < cells.length; i++) {
      const value = cube.values[start + cells[i]];
      if (Number.isNaN(value)) continue;
      sum += weights[i] * value;
      total += weights[i];
    }
    return sum / total;
  });
}

/** Some cells of a cube, as stations. */
export function asStations(cube: Cube, cells: number[]): Cube {
  const values = indices(stepsOf(cube)).flatMap((step) =>
    cells.map((cell) => cube.values[step * cellsOf(cube) + cell]),
  );
  const axis = (which: number) => Float64Array.from(cells, (cell) => positionOf(cube, cell)[which]);
  const labels = cells.map((cell) => cellName(cube, cell));
  return { ...cube, layout: "points", values: Float64Array.from(values), x: axis(0), y: axis(1), labels };
}
