// The outlines of areas: GeoJSON in longitude and latitude, or boxes in the cube's own coordinates.
import { wrapLongitude } from "../cube/crs.js";
import type { Areas } from "../types.js";
import type { Ground } from "./ground.js";
import { type Pen, stroke } from "./layer.js";
import { refuse } from "./options.js";
import { pathOf, type Shape, shapeOf } from "./shapes.js";
import type { View } from "./view.js";

/** Finds the rings in any part of a GeoJSON object. */
function ringsIn(part: unknown): Shape[] {
  if (!part || typeof part !== "object") return [];
  if (!Array.isArray(part)) {
    const { features, geometry, geometries, coordinates } = part as Record<string, unknown>;
    return ringsIn(features ?? geometry ?? geometries ?? coordinates);
  }
  if (typeof part[0]?.[0] !== "number") return part.flatMap(ringsIn);
  let last = part[0][0];
  const lons = part.map(([lon], i) => {
    // An edge takes the short way across the date line, unless it goes right round the Earth.
    const step = lon - part[Math.max(0, i - 1)][0];
    last += Math.abs(step) === 360 ? step : wrapLongitude(step);
    return last;
  });
  return [
    shapeOf(
      lons,
      part.map(([, lat]) => lat),
    ),
  ];
}

function boxRing(bbox: number[], geographic: boolean): Shape {
  if (bbox?.length !== 4) refuse('a box in "areas" has no bbox: give [west, south, east, north]');
  const [west, south, given, north] = bbox;
  const east = geographic && given < west ? given + 360 : given;
  return shapeOf([west, east, east, west, west], [south, south, north, north, south]);
}

/** The same object is the same shapes, so that a projected map places them once. */
const known = new WeakMap<object, Shape[]>();

export function drawOutlines(pen: Pen, view: View, areas: Areas, geographic: boolean, ground?: Ground): void {
  if (typeof areas !== "object") refuse(`"areas" is ${areas}: give GeoJSON, or a list of { name, bbox }`);
  let path: Path2D;
  if (Array.isArray(areas)) {
    const boxes = areas.map((area) => boxRing(area?.bbox, geographic));
    path = pathOf(boxes, view, geographic);
  } else if (ground) {
    const rings = known.get(areas) ?? ringsIn(areas);
    known.set(areas, rings);
    path = ground.path(rings, view);
  } else return;
  stroke(pen, path, "rgba(255, 255, 255, 0.85)", 3.4);
  stroke(pen, path, "#16191d", 1.5);
}
