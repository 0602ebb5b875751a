// Sets of named areas: the user's districts, the regions that clustering finds, and the Niño boxes.
// The engine does all the averaging. The page only needs to draw them, and to know which one was clicked.
import type { Areas, Basemap, Cube } from "rastercast";
import { cellsOf, indices, isGeographic, positionOf } from "./cubes.js";
import { type Box, boxAround, cellsInBox, extentOf, gridEdges, inBox, nearest, type Point } from "./places.js";

/** Lines in the map's own coordinates. */
export type Outline = Point[][];

export interface Area {
  name: string;
  outline: Outline;
  onMap: boolean;
  holds(point: Point, cell: number): boolean;
  /** The cells whose centres it holds, or else the nearest. */
  cells(): number[];
}

export interface AreaSet {
  /** As the engine takes them, and in the order of `areas`. */
  request?: Areas;
  areas: Area[];
}

type Polygon = Point[][];

/** As much of GeoJSON as is read here. */
interface Shape {
  type: string;
  features?: Shape[];
  geometry?: Shape | null;
  geometries?: Shape[];
  coordinates?: Polygon | Polygon[];
}

/** NOAA's regions for watching El Niño. */
const NINO: [string, Box][] = [
  ["Niño 3.4", [190, -5, 240, 5]],
  ["Niño 1+2", [270, -10, 280, 0]],
  ["Niño 3", [210, -5, 270, 5]],
  ["Niño 4", [160, -5, 210, 5]],
];

const ringOf = ([west, south, east, north]: Box): Point[] => [
  [west, south],
  [east, south],
  [east, north],
  [west, north],
  [west, south],
];
const middleOf = ([west, south, east, north]: Box): Point => [(west + east) / 2, (south + north) / 2];

/** By the even-odd rule, so that holes are outside. */
function encloses(rings: Outline, [x, y]: Point): boolean {
  let inside = false;
  for (const ring of rings) {
    for (let i = 1; i < ring.length; i++) {
      const [[x0, y0], [x1, y1]] = [ring[i - 1], ring[i]];
      if (y0 > y !== y1 > y && x < x0 + ((y - y0) / (y1 - y0)) * (x1 - x0)) inside = !inside;
    }
  }
  return inside;
}

function outlined(cube: Cube, name: string, outline: Outline): Area {
  const [box, map] = [boxAround(outline.flat()), extentOf(cube)];
  const turns = isGeographic(cube) ? [-360, 0, 360] : [0];
  const holds = ([x, y]: Point) => inBox(cube, box, [x, y]) && turns.some((turn) => encloses(outline, [x + turn, y]));
  const overlaps = (turn: number) => box[0] + turn <= map[2] && box[2] + turn >= map[0];
  const cells = () => {
    const inside = cellsInBox(cube, box).filter((cell) => holds(positionOf(cube, cell)));
    return inside.length ? inside : [nearest(cube, middleOf(box))];
  };
  return { name, outline, holds, cells, onMap: box[1] <= map[3] && box[3] >= map[1] && turns.some(overlaps) };
}

/** The boxes that lie whole on the map: part of one would not be the index that its name promises. */
export function ninoAreas(cube: Cube): AreaSet {
  const map = extentOf(cube);
  const covered = (box: Box) => [...ringOf(box), middleOf(box)].every((point) => inBox(cube, map, point));
  const boxes = isGeographic(cube) && cube.layout === "grid" ? NINO.filter(([, box]) => covered(box)) : [];
  return {
    request: boxes.map(([name, bbox]) => ({ name, bbox })),
    areas: boxes.map(([name, box]) => outlined(cube, name, [ringOf(box)])),
  };
}

function ringsOf(shape?: Shape | null): Outline {
  if (shape?.type === "Polygon") return shape.coordinates as Polygon;
  if (shape?.type === "MultiPolygon") return (shape.coordinates as Polygon[]).flat();
  return shape ? (shape.geometries ?? [shape.geometry]).flatMap(ringsOf) : [];
}

/** A ring that steps over the date line goes on past it. */
function unbroken(ring: Point[]): Point[] {
  let turn = 0;
  return ring.map(([lon, lat], i) => {
    const step = i && lon - ring[i - 1][0];
    if (Math.abs(step) > 180 && Math.abs(step) < 360) turn -= 360 * Math.sign(step);
    return [lon + turn, lat];
  });
}

/** `request` is what openAreas gave. The engine names the areas, so they have numbers until it has. */
export function fileAreas(cube: Cube, request: Areas, basemap?: Basemap): AreaSet {
  const project = ([lon, lat]: Point) => basemap?.projection?.forward(lon, lat) ?? ([lon, lat] as Point);
  const placed = (ring: Point[]) => (isGeographic(cube) ? unbroken(ring) : ring.map(project));
  const areas = ((request as Shape).features ?? []).map((feature, i) => {
    const outline = ringsOf(feature).map((ring) => placed(ring).filter(([x]) => Number.isFinite(x)));
    return outlined(cube, `Area ${i + 1}`, outline);
  });
  return { request, areas };
}

/** Polygons in the map's own coordinates, as the engine takes them. */
function inGrid(areas: { name: string; polygons: Polygon[] }[]): Areas {
  const features = areas.map(({ name, polygons: coordinates }) => {
    return { type: "Feature", properties: { name }, geometry: { type: "MultiPolygon", coordinates } };
  });
  return { type: "FeatureCollection", crs: "grid", features } as Areas;
}

export function boxRequest(cube: Cube, name: string, bbox: Box): Areas {
  return isGeographic(cube) ? [{ name, bbox }] : inGrid([{ name, polygons: [[ringOf(bbox)]] }]);
}

/** Each region of a grid as one rectangle per cell, and the cell edges at which it ends. */
function gridRegion(cube: Cube, labels: Int32Array, cells: number[]): { polygons: Polygon[]; outline: Outline } {
  const [[x, y], columns] = [gridEdges(cube), cube.x.length];
  const [polygons, outline]: [Polygon[], Outline] = [[], []];
  for (const cell of cells) {
    const [column, row] = [cell % columns, Math.floor(cell / columns)];
    const ring = ringOf([x[column], y[row], x[column + 1], y[row + 1]]);
    const beyond = [cell - columns, column + 1 < columns ? cell + 1 : -1, cell + columns, column ? cell - 1 : -1];
    polygons.push([ring]);
    for (const [side, other] of beyond.entries()) {
      if (labels[other] !== labels[cell]) outline.push(ring.slice(side, side + 2));
    }
  }
  return { polygons, outline };
}

/** Each station in a square too small to hold another. */
function stationRegion(cube: Cube, cells: number[]): { polygons: Polygon[]; outline: Outline } {
  const [west, south, east, north] = extentOf(cube);
  const half = 1e-7 * Math.max(east - west, north - south);
  const squares = cells
    .map((cell) => positionOf(cube, cell))
    .map(([x, y]) => ringOf([x - half, y - half, x + half, y + half]));
  return { polygons: squares.map((ring) => [ring]), outline: [] };
}

export function regionAreas(cube: Cube, labels: Int32Array, count: number): AreaSet {
  const regions = indices(count).map((region) => {
    const cells = indices(cellsOf(cube)).filter((cell) => labels[cell] === region);
    const shape = cube.layout === "grid" ? gridRegion(cube, labels, cells) : stationRegion(cube, cells);
    return { name: `Region ${region + 1}`, cells, ...shape };
  });
  const areas = regions.map(({ name, cells, outline }, region): Area => {
    return { name, outline, onMap: true, holds: (_, cell) => labels[cell] === region, cells: () => cells };
  });
  return { request: inGrid(regions), areas };
}

/** A stored forecast has its areas' names and figures, but not their shapes. */
export function storedAreas({ labels = [] }: Cube): AreaSet {
  return { areas: labels.map((name) => ({ name, outline: [], onMap: true, holds: () => false, cells: () => [] })) };
}
