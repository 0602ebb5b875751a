// Points and boxes on a cube's cells.
import type { Basemap, Cube } from "rastercast";
import { cellsOf, isGeographic, positionOf, wrapLongitude } from "rastercast/kit";
import { words } from "../words.js";
import { clamp, indices, liveCells } from "./cubes.js";

export type Point = [x: number, y: number];
export type Box = [west: number, south: number, east: number, north: number];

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

/** The engine weighs a cell by its part inside a box, so a box is widened or narrowed to whole cells. */
export function wholeCells(cube: Cube, cells: number[], box: number[]): Box {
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

/** The cell nearest a point, or a box's middle; with neither, a cell with data near the middle of the map. */
export function cellAt(cube: Cube, where?: number[]): number {
  const middle = (axis: Float64Array) => axis.reduce((sum, value) => sum + value) / axis.length;
  if (!where) return nearest(cube, [cube.x, cube.y].map(middle), liveCells(cube));
  return where.length === 2 ? nearest(cube, where) : (cellsInBox(cube, where)[0] ?? nearest(cube, where));
}

/**
 * Whether a box goes the long way round the Earth, and so leaves out the stretch of a regional map between its edges.
 * `extent` is the map's.
 */
export function isInsideOut([west, , east]: number[], extent: number[]): boolean {
  const eastward = (from: number, to: number) => (((to - from) % 360) + 360) % 360;
  const width = extent[2] - extent[0];
  const onMap = (lon: number) => eastward(extent[0], lon) <= width;
  if (width > 300 || eastward(west, east) <= 180) return false;
  return west > east || (onMap(west) && onMap(east) && eastward(extent[0], east) < eastward(extent[0], west));
}

/** Reads "3.1S 37.4E" in either order, or two plain numbers. Gives them as they were written, or latitude first. */
export function readPair(text: string): Point | undefined {
  // O is west in Spanish, French and Portuguese, and L is east in Portuguese.
  const typed = text.trim().toUpperCase().replaceAll("−", "-").replace("O", "W").replace("L", "E");
  const part = (mark: string) => String.raw`([-+]?(?:\d+(?:${mark}\d+)?|\.\d+))\s*°?\s*([NSEW]?)`;
  // With decimal commas, more than a bare comma must part the two.
  const withCommas = new RegExp(`^${part("[.,]")}(?:\\s*;\\s*|,?\\s+)${part("[.,]")}$`).exec(typed);
  const isOneNumber = words.decimalMark === "," && /^[-+]?\d+,\d+\D*$/.test(typed);
  const found = withCommas ?? (!isOneNumber && new RegExp(`^${part("\\.")}[\\s,;]+${part("\\.")}$`).exec(typed));
  if (!found) return undefined;
  const [, a, aSide, b, bSide] = found.map((piece) => piece.replace(",", "."));
  const pair: Point = [/[SW]/.test(aSide) ? -a : +a, /[SW]/.test(bSide) ? -b : +b];
  return /[EW]/.test(aSide) || /[NS]/.test(bSide) ? [pair[1], pair[0]] : pair;
}

/** Reads "32631" and "UTM zone 31N" as the EPSG code that they stand for. Any other name stays as it is. */
export function readCrs(text: string): string {
  const [, zone, side] = /^UTM\s*(?:zon[ae]\s*)?(\d\d?)\s*([NS])$/i.exec(text) ?? [];
  if (+zone >= 1 && +zone <= 60) return `EPSG:${/N/i.test(side) ? 326 : 327}${zone.padStart(2, "0")}`;
  return text.replace(/^(?:EPSG[:\s]*)?(\d+)$/i, "EPSG:$1");
}
