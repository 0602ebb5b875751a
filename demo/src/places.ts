// The place that the user has picked: a cell, a box of cells, or a named area.
import type { Basemap, Cube } from "rastercast";
import { cellsOf, clamp, indices, isGeographic, liveCells, positionOf, stepsOf, wrapLongitude } from "./cubes.js";
import { count, placeText } from "./words.js";

export type Point = [x: number, y: number];
export type Box = [west: number, south: number, east: number, north: number];

export interface Place {
  cells: number[];
  name: string;
  /** For several cells: a box that holds just them. */
  box?: Box;
  /** Its place among the areas that the engine is asked for. */
  area?: number;
}

const KILOMETRES_PER_DEGREE = 111.2;

/** Where one cell of a grid's axis meets the next: one more than there are cells. */
function edgesOf(axis: Float64Array, alone = 1): number[] {
  const last = axis.length - 1;
  if (!last) return [axis[0] - alone / 2, axis[0] + alone / 2];
  const inner = indices(last).map((i) => (axis[i] + axis[i + 1]) / 2);
  return [2 * axis[0] - inner[0], ...inner, 2 * axis[last] - inner[last - 1]];
}

/** The edges of a grid's columns and rows. */
export function gridEdges(cube: Cube): [number[], number[]] {
  const step = (axis: Float64Array) => Math.abs(axis[1] - axis[0]) || undefined;
  const pole = isGeographic(cube) ? 90 : Infinity;
  return [edgesOf(cube.x, step(cube.y)), edgesOf(cube.y, step(cube.x)).map((y) => clamp(y, -pole, pole))];
}

export function boxAround(points: Iterable<Point>): Box {
  let [west, south, east, north] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const [x, y] of points) {
    [west, south, east, north] = [Math.min(west, x), Math.min(south, y), Math.max(east, x), Math.max(north, y)];
  }
  return [west, south, east, north];
}

/** The whole map. Stations have no edges, so they get a margin of a tenth. */
export function extentOf(cube: Cube): Box {
  const [x, y] = cube.layout === "grid" ? gridEdges(cube) : [Array.from(cube.x), Array.from(cube.y)];
  const [west, , east] = boxAround(x.map((value): Point => [value, 0]));
  const [, south, , north] = boxAround(y.map((value): Point => [0, value]));
  const margin = cube.layout === "grid" ? 0 : Math.max(east - west, north - south) / 10;
  return [west - margin, south - margin, east + margin, north + margin];
}

/** The length of a projected map's unit, at its middle. */
export function kilometresPerUnit(cube: Cube, basemap?: Basemap): number | undefined {
  if (!basemap?.projection) return undefined;
  const [west, south, east, north] = extentOf(cube);
  const [x, y, step] = [(west + east) / 2, (south + north) / 2, (east - west) / 1000];
  const [[lon, lat], [nextLon, nextLat]] = [basemap.projection.inverse(x, y), basemap.projection.inverse(x + step, y)];
  const across = (wrapLongitude(nextLon, lon) - lon) * Math.cos((lat * Math.PI) / 180);
  return (KILOMETRES_PER_DEGREE * Math.hypot(across, nextLat - lat)) / step || undefined;
}

export function inBox(cube: Cube, [west, south, east, north]: number[], [x, y]: Point): boolean {
  const turned = (x: number) => (isGeographic(cube) ? x - 360 * Math.floor((x - west) / 360) : x);
  return y >= south && y <= north && turned(x) >= west && turned(x) <= (east < west ? turned(east) : east);
}

export function cellsInBox(cube: Cube, box: number[]): number[] {
  return indices(cellsOf(cube)).filter((cell) => inBox(cube, box, positionOf(cube, cell)));
}

export function nearest(cube: Cube, [x, y]: number[], cells = indices(cellsOf(cube))): number {
  const geographic = isGeographic(cube);
  let [best, least] = [0, Infinity];
  for (const cell of cells) {
    const [cellX, cellY] = positionOf(cube, cell);
    const distance = ((geographic ? wrapLongitude(cellX, x) : cellX) - x) ** 2 + (cellY - y) ** 2;
    if (distance < least) [best, least] = [cell, distance];
  }
  return best;
}

export function cellName(cube: Cube, cell: number, basemap?: Basemap): string {
  const label = cube.labels?.[cell]?.replace(/^\d+$/, "Station $&");
  if (label) return label;
  const [x, y] = positionOf(cube, cell);
  const [lon, lat] = isGeographic(cube) ? [x, y] : (basemap?.projection?.inverse(x, y) ?? [Number.NaN, 0]);
  if (Number.isFinite(lon)) return placeText(lon, lat);
  return cellsOf(cube) === 1 ? cube.name || "The series" : `x ${Number(x.toFixed(2))}, y ${Number(y.toFixed(2))}`;
}

/** The engine weighs a cell by its part inside a box, so a box is widened or narrowed to whole cells. */
function wholeCells(cube: Cube, cells: number[], box: number[]): Box {
  if (cube.layout === "points") return box as Box;
  const [x, y] = gridEdges(cube);
  const geographic = isGeographic(cube);
  const corners = cells.flatMap((cell): Point[] => {
    const [column, row] = [cell % cube.x.length, Math.floor(cell / cube.x.length)];
    const turn = geographic ? 360 * Math.floor((cube.x[column] - box[0]) / 360) : 0;
    return [0, 1].map((far) => [x[column + far] - turn, y[row + far]]);
  });
  return boxAround(corners);
}

/** Finds a point [x, y] or a box [west, south, east, north]; with neither, a cell with data near the middle. */
export function findPlace(cube: Cube, where?: number[], basemap?: Basemap): Place {
  const boxed = where?.length === 4 ? cellsInBox(cube, where) : [];
  if (where && boxed.length > 1) {
    const name = `Average of ${count(boxed.length, cube.layout === "points" ? "station" : "cell")}`;
    return { cells: boxed, name, box: wholeCells(cube, boxed, where) };
  }
  const middle = (axis: Float64Array) => axis.reduce((sum, value) => sum + value) / axis.length;
  const cell =
    boxed[0] ?? (where ? nearest(cube, where) : nearest(cube, [cube.x, cube.y].map(middle), liveCells(cube)));
  return { cells: [cell], name: cellName(cube, cell, basemap) };
}

/** Reads "3.1S 37.4E" in either order, or two plain numbers. Gives them as they were written, or latitude first. */
export function readPair(text: string): Point | undefined {
  const part = String.raw`([-+]?\d*\.?\d+)\s*°?\s*([NSEW]?)`;
  const found = new RegExp(`^${part}[\\s,;]+${part}$`).exec(text.trim().toUpperCase().replaceAll("−", "-"));
  if (!found) return undefined;
  const [, a, aSide, b, bSide] = found;
  const pair: Point = [/[SW]/.test(aSide) ? -a : +a, /[SW]/.test(bSide) ? -b : +b];
  return /[EW]/.test(aSide) || /[NS]/.test(bSide) ? [pair[1], pair[0]] : pair;
}

/** Reads "32631" and "UTM zone 31N" as the EPSG code that they stand for. Any other name stays as it is. */
export function readCrs(text: string): string {
  const [, zone, side] = /^UTM\s*(?:zone\s*)?(\d\d?)\s*([NS])$/i.exec(text) ?? [];
  if (+zone >= 1 && +zone <= 60) return `EPSG:${/N/i.test(side) ? 326 : 327}${zone.padStart(2, "0")}`;
  return text.replace(/^(?:EPSG[:\s]*)?(\d+)$/i, "EPSG:$1");
}

/** Some cells of a cube, as stations. */
export function asStations(cube: Cube, cells: number[], basemap?: Basemap): Cube {
  const values = indices(stepsOf(cube)).flatMap((step) =>
    cells.map((cell) => cube.values[step * cellsOf(cube) + cell]),
  );
  const axis = (which: number) => Float64Array.from(cells, (cell) => positionOf(cube, cell)[which]);
  const labels = cells.map((cell) => cellName(cube, cell, basemap));
  return { ...cube, layout: "points", values: Float64Array.from(values), x: axis(0), y: axis(1), labels };
}
