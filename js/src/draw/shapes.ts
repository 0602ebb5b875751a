// Lines and rings: unpacked from js/data/atlas.mjs's text, and traced on a canvas.
import { digits } from "./data/coastline.json";
import type { Bounds, View } from "./view.js";

/** Longitudes run on past ±180 rather than jump. */
export interface Shape {
  x: number[];
  y: number[];
  bounds: Bounds;
}

export function boundsOf(x: number[], y: number[]): Bounds {
  const least = (values: number[]) => values.reduce((a, b) => Math.min(a, b), Infinity);
  const most = (values: number[]) => values.reduce((a, b) => Math.max(a, b), -Infinity);
  return [least(x), least(y), most(x), most(y)];
}

export const shapeOf = (x: number[], y: number[]): Shape => ({ x, y, bounds: boundsOf(x, y) });

export function unpack(packed: string, perDegree: number): Shape[] {
  const values = new Map([...digits].map((character, value) => [character, value]));
  return packed.split(" ").map((text) => {
    const [x, y]: number[][] = [[], []];
    let [bits, shift] = [0, 0];
    for (const character of text) {
      const digit = values.get(character) ?? 0;
      bits |= (digit & 31) << shift;
      shift += 5;
      if (digit >= 32) continue;
      const axis = x.length > y.length ? y : x;
      axis.push((axis.at(-1) ?? 0) + ((bits >> 1) ^ -(bits & 1)) / perDegree);
      bits = shift = 0;
    }
    return shapeOf(x, y);
  });
}

/** A coast as an area to fill: Antarctica's circles the pole, and is closed there. */
export function filled(coast: Shape): Shape {
  const { x, y } = coast;
  const last = x[x.length - 1];
  return Math.abs(last - x[0]) > 180 ? shapeOf([...x, last, x[0]], [...y, -90, -90]) : coast;
}

/** The multiples of 360 that bring a shape into a box of longitude and latitude. */
export function turnsInto([west, south, east, north]: Bounds, { bounds }: Shape): number[] {
  if (bounds[1] > north || bounds[3] < south) return [];
  const first = Math.ceil((west - bounds[2]) / 360);
  // A longitude axis is seldom longer than one turn; the cap keeps a mislabelled one cheap.
  return [0, 1, 2, 3].map((turn) => 360 * (first + turn)).filter((offset) => bounds[0] + offset <= east);
}

export function overlap(a: Bounds, b: Bounds): boolean {
  return a[0] <= b[2] && a[2] >= b[0] && a[1] <= b[3] && a[3] >= b[1];
}

/** Shapes in the view's coordinates as one path in canvas pixels. In longitude, they recur each turn. */
export function pathOf(shapes: Shape[], view: View, recurring: boolean): Path2D {
  const path = new Path2D();
  for (const shape of shapes) {
    if (recurring) for (const offset of turnsInto(view.bounds, shape)) trace(path, shape, offset, view);
    else if (overlap(shape.bounds, view.bounds)) trace(path, shape, 0, view);
  }
  return path;
}

/** Leaves out points about a pixel from the last one drawn, and those on a stretch that stays off one side. */
function trace(path: Path2D, { x, y }: Shape, offset: number, view: View): void {
  const [west, south, east, north] = view.bounds;
  const sidesOff = (i: number) =>
    +(x[i] + offset < west) | (+(x[i] + offset > east) << 1) | (+(y[i] < south) << 2) | (+(y[i] > north) << 3);
  let [lastX, lastY, lastSides] = [view.px(x[0] + offset), view.py(y[0]), sidesOff(0)];
  path.moveTo(lastX, lastY);
  for (let i = 1; i < x.length; i++) {
    const px = view.px(x[i] + offset);
    const py = view.py(y[i]);
    const unseen = lastSides & sidesOff(i) & sidesOff(i + 1) || Math.abs(px - lastX) + Math.abs(py - lastY) < 1.5;
    if (unseen && i < x.length - 1) continue;
    path.lineTo(px, py);
    lastX = px;
    lastY = py;
    lastSides = sidesOff(i);
  }
}
