// A large grid is forecast in strips of rows, so that each worker holds only its own. This cuts the cube, and joins
// the answers. The strips depend on the cube's size alone: the number of workers changes no bit.

import { type CheckedCube, type CheckedShape, copyTypeOf, type Fields, numbersOf, shapeOf } from "./input.js";
import { freeableArray, type Numbers } from "./transit.js";
import type { Cube, Forecast } from "./types.js";

/** Their number is a power of two, as that of the workers mostly is. */
const MOST_STRIPS = 16;
/** A strip has enough rows for most cells to find their neighbours in it, and enough values to be worth its overhead. */
const [LEAST_ROWS, LEAST_VALUES] = [8, 1_500_000];

/** The rows from `from` to `to` - 1, at every step. */
export interface Strip {
  from: number;
  to: number;
  values: Numbers;
}

export type CubeInStrips = CheckedShape & { strips: Strip[] };

/** A worker's answer for its own strips. It gives them back if the forecast needs the whole grid in one place. */
export interface StripAnswer {
  forecasts?: Forecast[];
  strips?: Cube[];
}

/** Checks a cube and copies it into strips. Returns nothing for one that cannot be cut, or whose sizes disagree. */
export function stripsOf(fields: Fields): CubeInStrips | undefined {
  const shape = shapeOf(fields);
  const [columns, rows, size] = [shape.x.length, shape.y.length, Object(fields.values).length];
  const count = 2 ** Math.floor(Math.log2(Math.min(MOST_STRIPS, rows / LEAST_ROWS, size / LEAST_VALUES)));
  const steps = size / (rows * columns);
  if (count < 2 || !Number.isInteger(steps) || (shape.layout || "grid") !== "grid" || shape.labels) return undefined;
  const all = numbersOf(fields.values, '"values" of the cube');
  const strips = Array.from({ length: count }, (_, i) => {
    const [from, to] = [i, i + 1].map((edge) => Math.floor((edge * rows) / count));
    const cells = (to - from) * columns;
    const values = freeableArray(copyTypeOf(all), steps * cells);
    for (let step = 0; step < steps; step++) {
      const start = (step * rows + from) * columns;
      values.set(all.subarray(start, start + cells), step * cells);
    }
    return { from, to, values };
  });
  return { ...shape, strips };
}

/** The strips that a worker of a team holds. */
export function dealt(strips: Strip[], rank: number, size: number): Strip[] {
  return strips.slice(Math.floor((rank * strips.length) / size), Math.floor(((rank + 1) * strips.length) / size));
}

/** The cube whose strips the workers gave back, ready to be sent again. */
export function rejoined({ strips: _, ...shape }: CubeInStrips, strips: Cube[]): CheckedCube {
  return { ...shape, values: joinedValues(strips, freeableArray) };
}

export function joinedForecast(parts: Forecast[]): Forecast {
  const whole = parts[0];
  const others = parts.slice(1).map(mapsOf);
  mapsOf(whole).forEach((first, i) => {
    const strips = [first, ...others.map((maps) => maps[i])];
    const values = joinedValues(strips, (type, length) => new type(length));
    Object.assign(first, { values, y: Float64Array.from(strips.flatMap(({ y }) => Array.from(y))) });
  });
  return whole;
}

/** The layers that are on the cells of the input. */
function mapsOf({ mean, sd, usual, fitted, intervals, terciles, exceedance = [], quantiles = [] }: Forecast): Cube[] {
  return [
    ...[mean, sd, usual, fitted],
    ...intervals.flatMap(({ lower, upper }) => [lower, upper]),
    ...Object.values(terciles ?? {}),
    ...exceedance.map(({ probability }) => probability),
    ...quantiles.map(({ values }) => values),
  ].filter((layer) => layer != null);
}

function joinedValues(strips: Cube[], allocate: typeof freeableArray): Numbers {
  const cellsOf = ({ x, y }: Cube) => x.length * y.length;
  const steps = strips[0].values.length / cellsOf(strips[0]);
  const cells = strips.reduce((sum, strip) => sum + cellsOf(strip), 0);
  const values = allocate(copyTypeOf(strips[0].values), steps * cells);
  let first = 0;
  for (const strip of strips) {
    const width = cellsOf(strip);
    for (let step = 0; step < steps; step++) {
      values.set(strip.values.subarray(step * width, (step + 1) * width), step * cells + first);
    }
    first += width;
  }
  return values;
}
