// Areas on a map: their outlines, from GeoJSON or boxes, and their names.
import { wrapLongitude } from "../cube/crs.js";
import type { Areas } from "../types.js";
import type { Ground } from "./ground.js";
import { type Pen, stroke } from "./layer.js";
import { type DrawOptions, refuse } from "./options.js";
import { overlap, pathOf, type Shape, shapeOf } from "./shapes.js";
import { type Bounds, clamp, holds, type View } from "./view.js";

/** Finds the rings in any part of a GeoJSON object. */
function ringsIn(part: unknown, degrees: boolean): Shape[] {
  if (!part || typeof part !== "object") return [];
  if (!Array.isArray(part)) {
    const { features, geometry, geometries, coordinates } = part as Record<string, unknown>;
    return ringsIn(features ?? geometry ?? geometries ?? coordinates, degrees);
  }
  if (typeof part[0]?.[0] !== "number") return part.flatMap((inner) => ringsIn(inner, degrees));
  let last = part[0][0];
  const lons = part.map(([lon], i) => {
    // An edge takes the short way across the date line, unless it goes right round the Earth.
    const step = lon - part[Math.max(0, i - 1)][0];
    last += !degrees || Math.abs(step) === 360 ? step : wrapLongitude(step);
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
  } else if (Object(areas).crs === "grid") {
    path = pathOf(ringsIn(areas, false), view, geographic);
  } else if (ground) {
    const rings = known.get(areas) ?? ringsIn(areas, true);
    known.set(areas, rings);
    path = ground.path(rings, view);
  } else return;
  stroke(pen, path, "rgba(255, 255, 255, 0.85)", 3.4);
  stroke(pen, path, "#16191d", 1.5);
}

/** Whether lines that close on themselves go round a point: by the even-odd rule, so that holes are outside. */
export function encloses(lines: number[][][], [x, y]: number[], geographic: boolean): boolean {
  return (geographic ? [x - 360, x, x + 360] : [x]).some((at) => {
    let inside = false;
    for (const line of lines) {
      for (let i = 1; i < line.length; i++) {
        const [[x0, y0], [x1, y1]] = [line[i - 1], line[i]];
        if (y0 > y !== y1 > y && at < x0 + ((y - y0) / (y1 - y0)) * (x1 - x0)) inside = !inside;
      }
    }
    return inside;
  });
}

/** Where a name is tried, in lines above and below its point. */
const SHIFTS = [0, -1, 1, -2, 2];

/** Writes every name whose point is in view, a line or two aside where it would cover another. */
export function drawAreaNames(
  pen: Pen,
  view: View,
  names: Required<DrawOptions>["names"],
  onMap: (x: number) => number,
) {
  const { context, ratio } = pen;
  const { frame } = view;
  const [taken, line]: [Bounds[], number] = [[], 14 * ratio];
  Object.assign(context, {
    font: `600 ${12 * ratio}px system-ui, sans-serif`,
    lineJoin: "round",
    lineWidth: 3 * ratio,
  });
  Object.assign(context, { textAlign: "center", textBaseline: "middle", strokeStyle: "#fffe", fillStyle: "#16191d" });
  for (const { name, x, y } of names) {
    const [atX, atY, half] = [view.px(onMap(x)), view.py(y), context.measureText(name).width / 2 + ratio];
    if (!holds(frame, atX, atY)) continue;
    const px = clamp(atX, frame.left + half, frame.left + frame.width - half);
    const boxes = SHIFTS.map((shift): Bounds => {
      const top = clamp(atY + (shift * 1.05 - 0.5) * line, frame.top, frame.top + frame.height - line);
      return [px - half, top, px + half, top + line];
    });
    const box = boxes.find((each) => !taken.some((other) => overlap(each, other))) ?? boxes[0];
    taken.push(box);
    context.strokeText(name, px, box[1] + line / 2);
    context.fillText(name, px, box[1] + line / 2);
  }
}
