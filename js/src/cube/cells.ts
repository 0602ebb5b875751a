// Counting, slicing and joining cubes.
import type { Cube, CubeInput } from "../types.js";

export function cellsOf({ layout, x, y }: CubeInput): number {
  return layout === "points" ? x.length : x.length * y.length;
}

export function stepsOf(cube: CubeInput): number {
  return cube.values.length / cellsOf(cube);
}

/** A cell's centre, in the cube's own coordinates. */
export function positionOf({ layout, x, y }: CubeInput, cell: number): [number, number] {
  return layout === "points" ? [x[cell], y[cell]] : [x[cell % x.length], y[Math.floor(cell / x.length)]];
}

export function valueAt(cube: CubeInput, step: number, cell: number): number {
  return cube.values[step * cellsOf(cube) + cell] ?? Number.NaN;
}

/** One cell through time. */
export function seriesOf(cube: CubeInput, cell: number): number[] {
  return Array.from({ length: stepsOf(cube) }, (_, step) => valueAt(cube, step, cell));
}

/** Steps `from` to `to - 1`, copied: a view would take its whole buffer along to the workers. */
export function cut(cube: Cube, from: number, to = stepsOf(cube)): Cube {
  const cells = cellsOf(cube);
  const part = {
    ...cube,
    values: cube.values.slice(from * cells, to * cells),
    time: cube.time?.slice(from, to) ?? null,
  };
  if (cube.timeBounds?.length === stepsOf(cube)) {
    part.timeBounds = cube.timeBounds.slice(from, to);
    if (cube.boundedTime) part.boundedTime = cube.boundedTime.slice(from, to);
  }
  return part;
}

/** The steps of `first`, then those of `second`, which lies on the same cells. */
export function join(first: Cube, second: Cube): Cube {
  const Values = [first, second].every(({ values }) => values instanceof Float32Array) ? Float32Array : Float64Array;
  const values = new Values(first.values.length + second.values.length);
  values.set(first.values);
  values.set(second.values, first.values.length);
  const { timeBounds, boundedTime: _, ...rest } = first;
  return {
    ...rest,
    values,
    time: first.time && second.time && [...first.time, ...second.time],
    ...(timeBounds && second.timeBounds && { timeBounds: [...timeBounds, ...second.timeBounds] }),
  };
}

export function difference(a: Cube, b: Cube): Cube {
  const { statistic, ...rest } = a;
  // The days between two onsets are no date.
  return { ...(statistic === "onset" ? rest : a), values: a.values.map((value, i) => value - b.values[i]) };
}
