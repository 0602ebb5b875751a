// GeoJSON's polygons, and moving them from one coordinate system to another.

export type Position = [number, number];
export type Ring = Position[];
/** An outline, then its holes. */
export type Polygon = Ring[];

/** Any object of GeoJSON, or a named box. Nothing in it has been checked. */
export interface Shape {
  type?: unknown;
  features?: unknown;
  geometry?: unknown;
  geometries?: unknown;
  coordinates?: unknown;
  bbox?: unknown;
  [member: string]: unknown;
}

/** An edge is cut into pieces of at most this many degrees, about 11 km. No usual projection bends one by 20 m. */
const LONGEST_PIECE = 0.1;

const isPosition = (value: unknown) => Array.isArray(value) && Number.isFinite(value[0]) && Number.isFinite(value[1]);
const isPolygon = (value: unknown): value is Polygon =>
  Array.isArray(value) && value.every((ring) => Array.isArray(ring) && ring.every(isPosition));

/** The rule of inDegrees in core/internal/area. */
export const inDegrees = ([x, y]: Position) => Math.abs(x) <= 720 && Math.abs(y) <= 90.001;

/** A copy of `shape` with each polygon replaced by any number of others. What is malformed is left for Go to name. */
export function mapPolygons(shape: unknown, change: (polygon: Polygon) => Polygon[]): unknown {
  if (Array.isArray(shape)) return shape.map((item) => mapPolygons(item, change));
  if (typeof shape !== "object" || shape === null) return shape;
  const { type, coordinates } = shape as Shape;
  const { bbox: _, ...kept } = shape as Shape;
  const member = { FeatureCollection: "features", Feature: "geometry", GeometryCollection: "geometries" }[String(type)];
  if (member) return { ...kept, [member]: mapPolygons(kept[member], change) };
  const parts = type === "Polygon" ? [coordinates] : type === "MultiPolygon" && coordinates;
  if (!Array.isArray(parts) || !parts.every(isPolygon)) return shape;
  const changed = parts.flatMap(change);
  const single = type === "Polygon" && changed.length === 1;
  return { ...kept, type: single ? type : "MultiPolygon", coordinates: single ? changed[0] : changed };
}

/** Adds vertices along the edges, so that they keep their course when moved. `degrees` gives an edge's length. */
export function densified(ring: Ring, degrees: (from: Position, to: Position) => number): Ring {
  const dense: Ring = [];
  for (const [i, from] of ring.entries()) {
    const to = ring[(i + 1) % ring.length];
    const pieces = Math.ceil(degrees(from, to) / LONGEST_PIECE) || 1;
    for (let k = 0; k < pieces; k++) dense.push(between(from, to, k / pieces));
  }
  return dense;
}

/** The part of a ring on one side of a line, by Sutherland and Hodgman's algorithm. `side` is 1 for above `limit`. */
export function clipped(ring: Ring, axis: 0 | 1, limit: number, side: 1 | -1): Ring {
  const inside = (position: Position) => side * (position[axis] - limit) >= 0;
  const kept: Ring = [];
  for (const [i, from] of ring.entries()) {
    const to = ring[(i + 1) % ring.length];
    if (inside(from)) kept.push(from);
    if (inside(from) !== inside(to)) kept.push(between(from, to, (limit - from[axis]) / (to[axis] - from[axis])));
  }
  return kept;
}

function between([x0, y0]: Position, [x1, y1]: Position, share: number): Position {
  return [x0 + share * (x1 - x0), y0 + share * (y1 - y0)];
}

/** The lowest and the highest. Math.min would overflow the stack on a long list. */
export function extentOf(values: Iterable<number>): [number, number] {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) [low, high] = [Math.min(low, value), Math.max(high, value)];
  return [low, high];
}
