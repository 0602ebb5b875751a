// Areas come in longitude and latitude, and Go weighs them in a cube's own coordinates. This brings them there.

import { wrapLongitude } from "../cube/crs.js";
import { loadProjection, type Projection } from "../cube/projection.js";
import { errorOf } from "../error.js";
import type { CheckedShape } from "../input.js";
import type { Polygon, Position, Ring, Shape } from "./geometry.js";
import { clipped, densified, extentOf, inDegrees, mapPolygons } from "./geometry.js";

/** The map's footprint is sampled at this many places along each side. */
const SAMPLES = 32;
/** A cut right on the projection's seam could land on either side of the map. */
const HALF_TURN = 180 - 1e-7;

interface Window {
  lon: [number, number];
  lat: [number, number];
}

/** `areas` is plain JSON. A box that cannot be in degrees is in the cube's coordinates already, as for `bbox`. */
export async function projectAreas(areas: unknown, cube: CheckedShape): Promise<unknown> {
  const shapes = Array.isArray(areas) ? areas.map(boxAsFeature) : areas;
  if (Array.isArray(shapes) && shapes.every((shape) => !shape?.type)) return areas;
  const projection = await loadProjection(cube.crs);
  const window = windowOf(cube, projection);
  const project = (ring: Ring) =>
    densified(ring, ([x0, y0], [x1, y1]) => Math.hypot(x1 - x0, y1 - y0))
      .map(([lon, lat]) => projection.forward(lon, lat))
      .filter(([x]) => !Number.isNaN(x));
  return mapPolygons(shapes, (polygon) =>
    piecesWithin(polygon, window)
      .map((piece) => piece.map(project))
      .filter(([outline]) => outline.length > 0),
  );
}

function boxAsFeature(item: Shape | null): Shape | null {
  const box = item?.bbox;
  if (item?.type || !Array.isArray(box) || box.length !== 4 || !box.every(Number.isFinite)) return item;
  const [west, south, given, north] = box;
  if (!inDegrees([west, south]) || !inDegrees([given, north]) || south >= north || west === given) return item;
  const east = Math.min(west + 360, west < given ? given : given + 360 * (Math.floor((west - given) / 360) + 1));
  // Corners in between, so that no edge is long enough to be taken for a jump across the date line.
  const lons = [0, 1, 2, 3].map((k) => west + (k * (east - west)) / 3);
  const ring = [...lons.map((lon) => [lon, south]), ...[...lons].reverse().map((lon) => [lon, north])];
  return { type: "Feature", name: item?.name, geometry: { type: "Polygon", coordinates: [ring] } };
}

/** Longitudes and latitudes well round the map. Beyond them a projection may fold, or have no answer. */
function windowOf({ x, y }: CheckedShape, { forward, inverse }: Projection): Window {
  const [xs, ys] = [x, y].map((axis) => extentOf(Array.from(axis)));
  // A single row's cells are as high as they are wide, and a quarter more shows that an area runs off the map.
  const cell = Math.max(...[xs, ys].map(([low, high], i) => (high - low) / Math.max([x, y][i].length - 1, 1)));
  const widened = ([low, high]: number[]) => [low - cell - (high - low) / 4, high + cell + (high - low) / 4];
  const [[west, east], [south, north]] = [widened(xs), widened(ys)];
  const along = (low: number, high: number) =>
    Array.from({ length: SAMPLES + 1 }, (_, i) => low + (i * (high - low)) / SAMPLES);
  const places = along(west, east)
    .flatMap((u) => along(south, north).map((v) => inverse(u, v)))
    .filter((place) => inDegrees(place));
  if (places.length === 0) {
    throw errorOf("map-off-the-earth");
  }
  // A projection's seam lies opposite its origin.
  const [meridian] = [inverse(0, 0), places[places.length >> 1]].filter((place) => inDegrees(place))[0];
  const whole: [number, number] = [meridian - HALF_TURN, meridian + HALF_TURN];
  const window = {
    lon: padded(extentOf(places.map(([lon]) => wrapLongitude(lon, meridian))), whole),
    lat: padded(extentOf(places.map(([, lat]) => lat)), [-90, 90]),
  };
  for (const [side, pole] of [-90, 90].entries()) {
    const [u, v] = forward(meridian, pole);
    if (u >= west && u <= east && v >= south && v <= north) [window.lon, window.lat[side]] = [whole, pole];
  }
  return window;
}

/** Allows for what lies between the samples. */
function padded([low, high]: number[], [least, most]: number[]): [number, number] {
  const pad = (2 * (high - low)) / SAMPLES + 1e-3;
  return [Math.max(low - pad, least), Math.min(high + pad, most)];
}

function piecesWithin(polygon: Polygon, { lon, lat }: Window): Polygon[] {
  const stray = polygon.flat().find((position) => !inDegrees(position));
  if (stray) {
    throw errorOf("corner-not-in-degrees", { x: stray[0], y: stray[1] });
  }
  const rings = polygon.map(unwrapped);
  const size = (ring: Ring, axis: 0 | 1) =>
    extentOf(ring.map((position) => position[axis])).reduce((low, high) => high - low);
  // Either of two rings round a pole may come first.
  if (rings[1] && size(rings[1], 0) > 359 && size(rings[1], 1) > size(rings[0], 1))
    rings.unshift(...rings.splice(1, 1));
  const [outline = [], ...holes] = rings;
  const piecesOf = (ring: Ring) => {
    const [west, east] = extentOf(ring.map(([x]) => x));
    const pieces: Ring[] = [];
    for (let shift = 360 * Math.ceil((lon[0] - east) / 360); west + shift < lon[1]; shift += 360) {
      const moved = ring.map(([x, y]): Position => [x + shift, y]);
      pieces.push(clipped(clipped(clipped(clipped(moved, 0, lon[0], 1), 0, lon[1], -1), 1, lat[0], 1), 1, lat[1], -1));
    }
    return pieces.filter((piece) => piece.length > 2);
  };
  // Go takes holes from the area as a whole, so any piece of the outline may carry them.
  return piecesOf(outline).map((piece, i) => (i === 0 ? [piece, ...holes.flatMap(piecesOf)] : [piece]));
}

/** 1 or -1, by its direction, if an edge jumps from near one side of the seam to near the other; else 0. */
function jumpOf(from: number, to: number): number {
  const [west, east] = [Math.min(from, to), Math.max(from, to)];
  const nearSeam =
    east > 180 ? west >= 0 && west <= 90 && east >= 270 && east <= 360 : west >= -180 && west <= -90 && east >= 90;
  return east - west > 180 && nearSeam ? Math.sign(to - from) : 0;
}

/** Takes out jumps across the date line, by the rule of unwrap in core/internal/area/shape.go. */
function unwrapped(given: Ring): Ring {
  const ring = given.filter(([x, y], i) => x !== given.at(i - 1)?.[0] || y !== given.at(i - 1)?.[1]);
  const lonAt = (i: number) => ring[(i + ring.length) % ring.length][0];
  const turns = ring.reduce((sum, [from], i) => sum + jumpOf(from, lonAt(i + 1)), 0);
  const straddles = turns === 0 && new Set(ring.map(([lon]) => lon)).size > 2;
  let [shift, latitudes] = [0, 0];
  const result = ring.map(([from, lat], i): Position => {
    const [position, to]: [Position, number] = [[from + shift, lat], lonAt(i + 1)];
    const spansTheMap = Math.abs(to - from) >= 359 && !straddles && (lonAt(i - 1) === from || lonAt(i + 2) === to);
    if (!spansTheMap) shift -= 360 * jumpOf(from, to);
    latitudes += lat;
    return position;
  });
  if (shift === 0) return result;
  const [[lon, lat], pole] = [ring[0], latitudes < 0 ? -90 : 90];
  return [...result, [lon + shift, lat], [lon + shift, pole], [lon, pole]];
}
