// A large grid is forecast in tiles of rows, so that each worker holds only its own. This cuts the cube, and joins
// the answers. The tiles are those of core/internal/tile, which says what each number is for.

import { type CheckedCube, type CheckedShape, copyTypeOf, type Fields, numbersOf, shapeOf } from "./input.js";
import { freeableArray, type Numbers } from "./transit.js";
import type { Cube } from "./types.js";

const LARGE_CELLS = 9216;
const [TILE_VALUES, TILE_ROWS, HALO_ROWS] = [2_500_000, 8, 1];

/** The rows from `from` to `to` - 1. Its values, at every step, are of those and its halo: `top` to `bottom` - 1. */
export interface Tile {
  from: number;
  to: number;
  top: number;
  bottom: number;
  values: Numbers;
}

export type CubeInTiles = CheckedShape & { tiles: Tile[] };

/** A worker's answer for its own tiles. It gives them back if the forecast needs the whole grid in one place. */
export interface TileAnswer {
  part?: Fields;
  tiles?: Tile[];
}

/** Checks a cube and copies it into tiles. Returns nothing for one that cannot be cut, or whose sizes disagree. */
export function tilesOf(fields: Fields): CubeInTiles | undefined {
  const shape = shapeOf(fields);
  const [columns, rows, size] = [shape.x.length, shape.y.length, Object(fields.values).length];
  const count = Math.floor(Math.min(rows / TILE_ROWS, size / TILE_VALUES));
  const steps = size / (rows * columns);
  const isGrid = (shape.layout || "grid") === "grid" && !shape.labels && Number.isInteger(steps);
  if (count < 2 || rows * columns <= LARGE_CELLS || !isGrid) return undefined;
  const all = numbersOf(fields.values, '"values" of the cube');
  const tiles = Array.from({ length: count }, (_, i) => {
    const [from, to] = [i, i + 1].map((edge) => Math.floor((edge * rows) / count));
    const [top, bottom] = [Math.max(0, from - HALO_ROWS), Math.min(rows, to + HALO_ROWS)];
    const cells = (bottom - top) * columns;
    const values = freeableArray(copyTypeOf(all), steps * cells);
    for (let step = 0; step < steps; step++) {
      const start = (step * rows + top) * columns;
      values.set(all.subarray(start, start + cells), step * cells);
    }
    return { from, to, top, bottom, values };
  });
  return { ...shape, tiles };
}

/** The tiles that a worker of a team holds. */
export function dealt(tiles: Tile[], rank: number, size: number): Tile[] {
  return tiles.slice(Math.floor((rank * tiles.length) / size), Math.floor(((rank + 1) * tiles.length) / size));
}

/** The cube whose tiles the workers gave back, ready to be sent again. */
export function rejoined({ tiles: _, ...shape }: CubeInTiles, tiles: Tile[]): CheckedCube {
  return { ...shape, values: joinedRows(tiles, shape.x.length, shape.y.length, freeableArray) };
}

/** Joins the workers' fits, or their forecasts. Either is the same for all of them, but for its maps. */
export function joined(parts: Fields[]): Fields {
  const [whole] = parts;
  if (whole.predictive) {
    Object(whole.predictive).maps = parts.flatMap((part) => Object(part.predictive).maps);
    return whole;
  }
  const layers = parts.map(({ areas: _, predictors: __, ...own }) => cubesIn(own));
  layers[0].forEach((first, i) => {
    let to = 0;
    const tiles = layers.map(({ [i]: { values, y } }) => {
      to += y.length;
      return { values, top: to - y.length, bottom: to };
    });
    const y = Float64Array.from(layers.flatMap((cubes) => Array.from(cubes[i].y)));
    Object.assign(first, { y, values: joinedRows(tiles, first.x.length, to, (type, length) => new type(length)) });
  });
  return whole;
}

function cubesIn(tree: unknown): Cube[] {
  if (typeof tree !== "object" || tree === null || ArrayBuffer.isView(tree)) return [];
  return "values" in tree && "y" in tree ? [tree as Cube] : Object.values(tree).flatMap(cubesIn);
}

type Rows = Pick<Tile, "top" | "bottom" | "values">;

function joinedRows(parts: Rows[], columns: number, rows: number, allocate: typeof freeableArray): Numbers {
  const cellsOf = ({ top, bottom }: Rows) => (bottom - top) * columns;
  const steps = parts[0].values.length / cellsOf(parts[0]);
  const values = allocate(copyTypeOf(parts[0].values), steps * rows * columns);
  for (const part of parts) {
    const cells = cellsOf(part);
    for (let step = 0; step < steps; step++) {
      values.set(part.values.subarray(step * cells, (step + 1) * cells), (step * rows + part.top) * columns);
    }
  }
  return values;
}
