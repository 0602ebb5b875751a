// Where a map lies on the Earth, and how shapes in longitude and latitude come onto it.
import { wrapLongitude } from "../cube/crs.js";
import { LON_LAT, type Projection } from "../cube/projection.js";
import { boundsOf, pathOf, type Shape, shapeOf, turnsInto } from "./shapes.js";
import { type Bounds, centreOf, type View } from "./view.js";

type Point = [number, number];

/** Points along each side of the lattice that finds a map's longitudes and latitudes. */
const SAMPLES = 25;
/** A straight line in degrees is cut into pieces this much shorter than the map, so that it bends as it should. */
const PIECES = 180;

/** Moves a meridian outward in halving steps, as far as the projection runs on without a seam. */
function toSeam({ forward }: Projection, lon: number, lat: number, direction: number): number {
  const apart = (a: number, b: number) => Math.hypot(...forward(a, lat).map((v, i) => v - forward(b, lat)[i]));
  for (let step = 16 * direction; Math.abs(step) > 1e-3; step /= 2) {
    if (apart(lon, lon + step) < 3 * apart(lon, lon - step)) lon += step;
  }
  return lon;
}

/** The box of longitude and latitude round projected bounds; nothing if they lie off the Earth. */
export function lonLatBox(bounds: Bounds, projection: Projection): Bounds | undefined {
  if (projection === LON_LAT) return bounds;
  const [west, south, east, north] = bounds;
  const near = (a: Point, b: Point) => Math.hypot(a[0] - b[0], a[1] - b[1]) < (east - west + north - south) / 500;
  const found: Point[] = [];
  for (let i = 0; i < SAMPLES ** 2; i++) {
    const [across, up] = [(i % SAMPLES) / (SAMPLES - 1), Math.floor(i / SAMPLES) / (SAMPLES - 1)];
    const point: Point = [west + across * (east - west), south + up * (north - south)];
    const place = projection.inverse(...point);
    // Beyond its edge a projection may answer with a place that lies elsewhere.
    if (Math.abs(place[1]) <= 90 && near(projection.forward(...place), point)) found.push(place);
  }
  if (found.length < 2) return undefined;
  const middle = found[found.length >> 1][0];
  const box = boundsOf(
    found.map(([lon]) => wrapLongitude(lon, middle)),
    found.map(([, lat]) => lat),
  );
  if (found.length < SAMPLES ** 2) {
    const [lat, step] = [centreOf(box)[1], (2 * (box[3] - box[1])) / SAMPLES];
    const [first, last] = [toSeam(projection, box[0], lat, -1), toSeam(projection, box[2], lat, 1)];
    box.splice(0, 4, first, Math.max(-90, box[1] - step), Math.min(last, first + 360), Math.min(90, box[3] + step));
  }
  for (const pole of [-90, 90]) {
    const [x, y] = projection.forward(0, pole);
    // In an azimuthal projection every meridian meets the pole, and there is no seam.
    const [before, after] = [-90, 90].map((turn) => projection.forward(middle + turn, 0.99 * pole));
    const surrounded = near([(before[0] + after[0]) / 2, (before[1] + after[1]) / 2], [x, y]);
    if (!(surrounded && x > west && x < east && y > south && y < north)) continue;
    if (box[2] - box[0] < 355) [box[0], box[2]] = [-180, 180];
    else box[2] = Math.max(box[2], box[0] + 359.99);
    box[pole < 0 ? 1 : 3] = pole;
  }
  return box;
}

/** Sutherland and Hodgman's clipping by one side of a box. A ring stays whole; a line falls into pieces. */
function clipSide(points: Point[], box: Bounds, side: number, ring: boolean): Point[][] {
  const depth = (point: Point) => (point[side % 2] - box[side]) * (side < 2 ? 1 : -1);
  const pieces: Point[][] = [[]];
  let last = points[ring ? points.length - 1 : 0];
  for (const point of points) {
    const [from, to] = [depth(last), depth(point)];
    if (from < 0 !== to < 0) {
      const share = from / (from - to);
      if (from < 0 && !ring) pieces.push([]);
      pieces[pieces.length - 1].push([last[0] + share * (point[0] - last[0]), last[1] + share * (point[1] - last[1])]);
    }
    if (to >= 0) pieces[pieces.length - 1].push(point);
    last = point;
  }
  return pieces.filter((piece) => piece.length > 1);
}

function project(points: Point[], { forward }: Projection, longest: number): Shape {
  const [x, y]: number[][] = [[], []];
  for (const [i, [lon, lat]] of points.entries()) {
    const [fromLon, fromLat] = points[Math.max(0, i - 1)];
    const parts = Math.ceil(Math.hypot(lon - fromLon, lat - fromLat) / longest) || 1;
    for (let left = parts - 1; left >= 0; left--) {
      const point = forward(lon + (left / parts) * (fromLon - lon), lat + (left / parts) * (fromLat - lat));
      if (Number.isNaN(point[0])) continue;
      x.push(point[0]);
      y.push(point[1]);
    }
  }
  return shapeOf(x, y);
}

export class Ground {
  /** Round the whole map, with a margin. */
  readonly box: Bounds | undefined;
  readonly #placed = new WeakMap<Shape[], Shape[]>();

  constructor(
    readonly projection: Projection,
    [west, south, east, north]: Bounds,
  ) {
    const [across, up] = [(east - west) / 20, (north - south) / 20];
    this.box = lonLatBox([west - across, south - up, east + across, north + up], projection);
  }

  /** Shapes in the map's coordinates, cut to its surroundings. Those of one array are all rings to fill, or all lines. */
  place(shapes: Shape[], rings = false): Shape[] {
    const { box, projection } = this;
    if (!box) return [];
    const placed =
      this.#placed.get(shapes) ??
      shapes.flatMap((shape) =>
        turnsInto(box, shape).flatMap((offset) => {
          let pieces = [shape.x.map((lon, i): Point => [lon + offset, shape.y[i]])];
          for (const side of [0, 1, 2, 3]) pieces = pieces.flatMap((piece) => clipSide(piece, box, side, rings));
          const longest = Math.max(box[2] - box[0], box[3] - box[1]) / PIECES;
          return pieces.map((piece) => project(rings ? [...piece, piece[0]] : piece, projection, longest));
        }),
      );
    this.#placed.set(shapes, placed);
    return placed;
  }

  path(shapes: Shape[], view: View, rings = false): Path2D {
    return this.projection === LON_LAT ? pathOf(shapes, view, true) : pathOf(this.place(shapes, rings), view, false);
  }
}

/** For any map in longitude and latitude. */
export const WORLD = new Ground(LON_LAT, [-180, -90, 180, 90]);
