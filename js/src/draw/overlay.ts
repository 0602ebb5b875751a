// drawOverlay: one step of a cube in Web Mercator, for a slippy map to stretch over its own.
import { wrapLongitude } from "../cube/crs.js";
import { LON_LAT, loadProjection, type Projection } from "../cube/projection.js";
import type { CubeInput } from "../types.js";
import { joinLongitudes } from "./axis.js";
import { type GridLayer, gridLayer } from "./grid.js";
import { lonLatBox } from "./ground.js";
import type { Pen } from "./layer.js";
import { begin, type Canvas, type OverlayOptions, refuse } from "./options.js";
import { type Paints, paintsOf } from "./paints.js";
import { stationLayer } from "./stations.js";
import { type Bounds, centreOf, clamp, type View } from "./view.js";

const RADIAN = Math.PI / 180;
/** Where Web Mercator's square ends. */
const MAX_LATITUDE = 85.0511287798;
/** A projection is computed at the corners of blocks of this many pixels, and interpolated where it is straight. */
const BLOCK = 8;

/** Mercator's northing, in degrees of the equator. */
const northing = (lat: number) => Math.asinh(Math.tan(lat * RADIAN)) / RADIAN;

/**
 * A box as a slippy map wants it: the whole world from -180 to 180, and a region with its middle in that range, short
 * of 180. MapLibre draws nothing whose middle lies beyond, as the Pacific's does in 0 to 360.
 */
function slippyBox([west, south, east, north]: Bounds): Bounds {
  const [low, high] = [south, north].map((lat) => clamp(lat, -MAX_LATITUDE, MAX_LATITUDE));
  if (!(low < high)) refuse("the cube lies beyond 85°, where Web Mercator ends: draw it with drawMap");
  if (east - west > 359.9) return [-180, low, 180, high];
  const shift = -360 * Math.floor(((west + east) / 2 + 180) / 360);
  return [west + shift, low, east + shift, high];
}

/** A view whose x is a longitude within half a turn of `near`, and whose y is a latitude. */
function mercatorView(bounds: Bounds, width: number, height: number, near: number): View {
  const [west, south, east, north] = [bounds[0], northing(bounds[1]), bounds[2], northing(bounds[3])];
  return {
    bounds,
    frame: { left: 0, top: 0, width, height },
    px: (lon) => ((wrapLongitude(lon, (west + east) / 2) - west) / (east - west)) * width,
    py: (lat) => ((north - northing(clamp(lat, -89.9, 89.9))) / (north - south)) * height,
    x: (px) => wrapLongitude(west + (px / width) * (east - west), near),
    y: (py) => Math.atan(Math.sinh((north - (py / height) * (north - south)) * RADIAN)) / RADIAN,
  };
}

function paintProjected({ context }: Pen, view: View, grid: GridLayer, projection: Projection, paints: Paints): void {
  const { width, height } = view.frame;
  const image = context.createImageData(width, height);
  const pixels = new Uint32Array(image.data.buffer);
  const exact = (px: number, py: number) => projection.forward(view.x(px + 0.5), view.y(py + 0.5));
  const tolerance = (grid.bounds[2] - grid.bounds[0]) / width / 4;
  for (let top = 0; top < height; top += BLOCK) {
    for (let left = 0; left < width; left += BLOCK) {
      const [a, b, c, d] = [0, 1, 2, 3].map((i) => exact(left + BLOCK * (i & 1), top + BLOCK * (i >> 1)));
      const mix = (u: number, v: number, i: number) =>
        (a[i] + (b[i] - a[i]) * u) * (1 - v) + (c[i] + (d[i] - c[i]) * u) * v;
      const middle = exact(left + BLOCK / 2, top + BLOCK / 2);
      const straight = Math.hypot(mix(0.5, 0.5, 0) - middle[0], mix(0.5, 0.5, 1) - middle[1]) <= tolerance;
      for (let py = top; py < Math.min(height, top + BLOCK); py++) {
        for (let px = left; px < Math.min(width, left + BLOCK); px++) {
          const [u, v] = [(px - left) / BLOCK, (py - top) / BLOCK];
          const [x, y] = straight ? [mix(u, v, 0), mix(u, v, 1)] : exact(px, py);
          const value = grid.valueAt(x, y, paints);
          if (!Number.isNaN(value)) pixels[py * width + px] = paints.colours.pixel(value);
        }
      }
    }
  }
  context.putImageData(image, 0, 0);
}

function paintGrid(pen: Pen, cube: CubeInput, projection: Projection, paints: Paints): Bounds {
  const { width, height } = pen.context.canvas;
  const plain = projection === LON_LAT;
  const grid = gridLayer(plain ? joinLongitudes(cube.x) : Array.from(cube.x), Array.from(cube.y), plain);
  const box = lonLatBox(grid.bounds, projection) ?? refuse("the cube lies off the Earth: check its crs, x and y");
  const view = mercatorView(slippyBox(box), width, height, centreOf(box)[0]);
  if (plain) grid.paint(pen, view, paints);
  else paintProjected(pen, view, grid, projection, paints);
  return view.bounds;
}

function paintStations(pen: Pen, cube: CubeInput, projection: Projection, paints: Paints): Bounds {
  const { width, height } = pen.context.canvas;
  const places = Array.from(cube.x, (x, i) => projection.inverse(x, cube.y[i]));
  if (places.flat().some(Number.isNaN)) refuse("a station lies off the Earth: check the cube's crs, x and y");
  const [lons, lats] = [joinLongitudes(places.map(([lon]) => lon)), places.map(([, lat]) => lat)];
  const stations = stationLayer(lons, lats, Math.max(1, width / 600));
  const bbox = slippyBox(stations.bounds);
  // The map will stretch the canvas to the box's true shape, so discs are drawn in that shape and squeezed to fit.
  const trueHeight = (width * (northing(bbox[3]) - northing(bbox[1]))) / (bbox[2] - bbox[0]);
  pen.context.scale(1, height / trueHeight);
  stations.paint(pen, mercatorView(bbox, width, trueHeight, 0), paints);
  return bbox;
}

/**
 * Draws one step in Web Mercator, with no frame, for Leaflet's imageOverlay or MapLibre's canvas source.
 * The canvas keeps its size, and its edges are those of `bbox`, one of which passes ±180 across the date line.
 */
export async function drawOverlay(
  canvas: Canvas,
  cube: CubeInput,
  options?: OverlayOptions,
): Promise<{ bbox: [west: number, south: number, east: number, north: number] }> {
  options ??= {};
  const pen = { ...begin("drawOverlay", canvas, cube, options), ink: "#333" };
  if (!canvas.width || !canvas.height) refuse("drawOverlay's canvas has no pixels: give it a width and a height");
  const paints = paintsOf(cube, options);
  const projection = await loadProjection(cube.crs);
  pen.context.save();
  try {
    pen.context.resetTransform();
    pen.context.clearRect(0, 0, canvas.width, canvas.height);
    return { bbox: (cube.layout === "points" ? paintStations : paintGrid)(pen, cube, projection, paints) };
  } finally {
    pen.context.restore();
  }
}
