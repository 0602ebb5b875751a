// The areas of a question: the user's districts, the regions that clustering finds, the Niño boxes, or a dragged box.
// The engine names them and does all the averaging. The page only draws them, and knows which one was clicked.
import type { Areas, Basemap, Control, Cube, Forecast } from "rastercast";
import { cellsOf, isGeographic, positionOf } from "rastercast/kit";
import { t } from "../words.js";
import { indices, liveCells } from "./cubes.js";
import { deseasoned, keep, type Shown } from "./memory.js";
import { type Box, cellsInBox, extentOf, gridEdges, inBox, type Point, wholeCells } from "./places.js";
import type { Question } from "./question.js";
import type { State } from "./state.js";

/** Lines in the map's own coordinates, which together go round an area. */
export type Outline = Point[][];

export interface AreaSet {
  /** As the engine takes them, and a short key for that. A saved forecast has only its outlines. */
  request?: Areas;
  key?: unknown;
  /** In the engine's order. A box, or a region of stations, is marked by its cells. */
  shapes: { outline: Outline; cells?: number[] }[];
  isBox?: boolean;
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

/** The boxes that lie whole on the map: part of one would not be the index that its name promises. */
export function ninoAreas(cube: Cube): AreaSet | undefined {
  const map = extentOf(cube);
  const covered = (box: Box) =>
    [...ringOf(box), [(box[0] + box[2]) / 2, box[1]] as Point].every((at) => inBox(cube, map, at));
  const boxes = isGeographic(cube) && cube.layout === "grid" ? NINO.filter(([, box]) => covered(box)) : [];
  const shapes = boxes.map(([, box]) => ({ outline: [ringOf(box)] }));
  return boxes.length ? { request: boxes.map(([name, bbox]) => ({ name, bbox })), key: "nino", shapes } : undefined;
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

/** `request` is what openAreas gave. */
function fileShapes(cube: Cube, request: Areas, basemap?: Basemap): AreaSet["shapes"] {
  const project = ([lon, lat]: Point) => basemap?.projection?.forward(lon, lat) ?? ([lon, lat] as Point);
  const placed = (ring: Point[]) => (isGeographic(cube) ? unbroken(ring) : ring.map(project));
  return ((request as Shape).features ?? []).map((feature) => ({
    outline: ringsOf(feature).map((ring) => placed(ring).filter(([x]) => Number.isFinite(x))),
  }));
}

/** Polygons in the map's own coordinates, as the engine takes them. */
function inGrid(areas: { name: string; polygons: Polygon[] }[]): Areas {
  const features = areas.map(({ name, polygons: coordinates }) => {
    return { type: "Feature", properties: { name }, geometry: { type: "MultiPolygon", coordinates } };
  });
  return { type: "FeatureCollection", crs: "grid", features } as Areas;
}

/** Nothing for a box that holds one cell, or none. */
function boxArea(cube: Cube, box: number[]): AreaSet | undefined {
  const cells = cellsInBox(cube, box);
  if (cells.length < 2) return undefined;
  const [name, bbox] = [t(`place.box.${cube.layout}`, { n: cells.length }), wholeCells(cube, cells, box)];
  const request = isGeographic(cube) ? [{ name, bbox }] : inGrid([{ name, polygons: [[ringOf(bbox)]] }]);
  return { request, key: [bbox, name], shapes: [{ outline: [ringOf(bbox)], cells }], isBox: true };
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

/** Places that move together, as the settings of Regions ask. */
export async function regionsOf(asked: Shown & Pick<State, "regions" | "alpha" | "distance">, control: Control) {
  const { record, regions, alpha, distance } = asked;
  const cube = await deseasoned(asked, control);
  const count = Math.min(regions, liveCells(cube).length) || ("auto" as const);
  const options = { count, alpha: alpha < 0 ? ("auto" as const) : alpha / 100, distance };
  const found = await keep(record, ["regions", options], () => record.engine.regions(cube, { ...options, ...control }));
  const members = indices(found.count).map((region) =>
    indices(cellsOf(cube)).filter((cell) => found.labels[cell] === region),
  );
  return { ...found, cube, members, options };
}

async function regionAreas(asked: Question, control: Control): Promise<AreaSet> {
  const { cube, labels, members, options } = await regionsOf(asked, control);
  const regions = members.map((cells, i) => ({
    name: t("regions.name", { n: i + 1 }),
    ...(cube.layout === "grid" ? gridRegion(cube, labels, cells) : { ...stationRegion(cube, cells), cells }),
  }));
  return { request: inGrid(regions), key: [options, regions[0]?.name], shapes: regions };
}

export async function areasOf(asked: Question, control: Control): Promise<AreaSet | undefined> {
  const { record, place, areas, ownAreas } = asked;
  const { cube, stored, basemap } = record;
  if (stored)
    return (
      stored.areas && { shapes: Array.from(stored.areas.mean.x, (_, i) => ({ outline: storedOutline(stored, i) })) }
    );
  if (place) return boxArea(cube, place);
  if (areas === "nino") return ninoAreas(cube);
  if (areas === "regions") return regionAreas(asked, control);
  if (areas !== "own" || !ownAreas) return undefined;
  return { request: ownAreas.areas, key: ownAreas.id, shapes: fileShapes(cube, ownAreas.areas, basemap) };
}

function storedOutline({ details: { outlines } }: Forecast, area: number): Outline {
  return Array.isArray(outlines) && Array.isArray(outlines[area]) ? outlines[area] : [];
}

/** A saved forecast has no place for its areas' shapes, so they go among its details, as finely as a map shows them. */
export function withOutlines(forecast: Forecast, { shapes }: AreaSet): Forecast {
  const [west, south, east, north] = extentOf(forecast.mean);
  const grain = 10 ** Math.floor(Math.log10(Math.max(east - west, north - south) / 1000));
  const thinned = (line: Point[]) =>
    line
      .map((point) => point.map((at) => Number((Math.round(at / grain) * grain).toPrecision(12))))
      .filter((point, i, all) => `${point}` !== `${all[i - 1]}`);
  return { ...forecast, details: { ...forecast.details, outlines: shapes.map(({ outline }) => outline.map(thinned)) } };
}
