// What drawMap and drawOverlay take and give, and the checks on it.
import { cellsOf, stepsOf } from "../cube/cells.js";
import { RastercastError } from "../error.js";
import { english, type Words } from "../text/words.js";
import type { Areas, CubeInput } from "../types.js";
import type { Basemap } from "./basemap.js";
import type { Pen } from "./layer.js";
import type { Rect } from "./view.js";

export type Canvas = HTMLCanvasElement | OffscreenCanvas;

export interface OverlayOptions {
  /** Default 0. */
  step?: number;
  /**
   * "viridis", "cividis", "magma", "blues", "greens" or "reds"; the diverging "blue-red", "brown-teal", "teal-brown" or
   * "purple-orange"; "categories" for whole-number labels; or "spi" for the classes of the drought index.
   * Default: "viridis"; when the values straddle zero, "brown-teal" for water and vegetation and "blue-red" for the rest.
   */
  palette?: string;
  /** The values at the palette's ends. Default: from all the steps, so that it holds still through an animation. */
  range?: [number, number];
  /** Interpolate between the centres of a grid's cells. Default false. */
  smooth?: boolean;
  /** A forecast's chances, to draw its most likely tercile. The cube is then that forecast's mean. */
  terciles?: { below: CubeInput; near: CubeInput; above: CubeInput };
  /** With `terciles`, the forecast's own: a third is then shaded only where it is likelier than usual. */
  usualChances?: { below: CubeInput; above: CubeInput };
  /** 1 in each cell and step that is to be grey, as a dry season. */
  dry?: CubeInput;
  /** If the cube holds onsets, label them as dates, and make grey those that never came. Default false. */
  dates?: boolean;
}

/** The part of a map that is on show. A zoom of 1 is the whole, and 2 is half its height. */
export interface MapView {
  /** In the cube's coordinates. */
  centre: [number, number];
  zoom: number;
}

export interface DrawOptions extends OverlayOptions {
  /** The colour bar. Default true, on a canvas large enough for one. */
  legend?: boolean;
  /** Coasts, and all that `basemap` adds. Default true. A projected grid has them only with `basemap`. */
  coastlines?: boolean;
  /** Coordinates along the frame. Default: as `legend`. */
  axes?: boolean;
  /** The colour bar's label, in which "{units}" stands for the cube's units. Default "{units}". */
  label?: string;
  /** Canvas pixels per CSS pixel, which sizes text and lines. Default 1. */
  pixelRatio?: number;
  /** The colour of text. Default: the canvas's CSS `color`. */
  color?: string;
  /** Default: the whole map. It is kept inside the map, and the frame stays where it is. */
  view?: MapView;
  /** From loadBasemap: borders, lakes and names, and coasts, longitude and latitude on a projected grid. */
  basemap?: Basemap;
  /** With `basemap`, an inset that shows where the map lies. Default: for a map under 8° across that has a legend. */
  locator?: boolean;
  /** Outlines to draw. */
  areas?: Areas;
  /** Names to write at points in the cube's coordinates, in place of those of countries and towns. */
  names?: { name: string; x: number; y: number }[];
  /** The language of the legend and the axes. Default: English. */
  words?: Words;
}

/** All positions are in canvas pixels. */
export interface DrawnMap {
  /** The cell under a pixel, or -1. */
  cellAt(px: number, py: number): number;
  /** Where a cell lies: outside the frame, if it is out of view. */
  cellRect(cell: number): Rect;
  /** The map coordinates of a pixel. Longitudes ascend across the map, so they may pass 180. */
  coordinatesAt(px: number, py: number): [number, number];
  /** The pixel of map coordinates. A longitude may be in either convention. */
  pixelAt(x: number, y: number): [number, number];
  /** The view on show. */
  view: MapView;
  /** The view at `zoom` that puts these coordinates at this pixel, or as near as the map's edges allow. */
  viewAt(coordinates: [number, number], pixel: [number, number], zoom: number): MapView;
  /** The map without its labels. */
  frame: Rect;
  /** The canvas height at which this map would just fill the canvas's width. */
  naturalHeight: number;
  palette: string;
  range: [number, number];
}

export function refuse(message: string): never {
  throw new RastercastError("bad-option", message);
}

const OF_OVERLAY = ["step", "palette", "range", "smooth", "terciles", "usualChances", "dry", "dates"];
// biome-ignore format: a list
const OF_MAP = [
  "legend", "coastlines", "axes", "label", "pixelRatio", "color", "view", "basemap", "locator", "areas", "names", "words",
];
const OPTIONS = { drawOverlay: OF_OVERLAY, drawMap: [...OF_OVERLAY, ...OF_MAP] };

function checkOptions(caller: keyof typeof OPTIONS, options: DrawOptions): void {
  if (typeof options !== "object") {
    refuse(`${caller}'s options are ${String(options)}: give an object, such as { step: 0 }`);
  }
  const unknown = Object.keys(options).find((name) => !OPTIONS[caller].includes(name));
  if (unknown) refuse(`${caller} has no option "${unknown}": use ${OPTIONS[caller].join(", ")}`);
  const { pixelRatio = 1, view } = options;
  if (!(pixelRatio >= 0.1 && pixelRatio <= 16)) refuse(`"pixelRatio" is ${pixelRatio}: use 0.1 to 16`);
  if (view && ![view.centre?.[0], view.centre?.[1], view.zoom].every(Number.isFinite)) {
    refuse(`"view" is ${JSON.stringify(view)}: give { centre: [x, y], zoom }`);
  }
}

function checkCube(caller: string, cube: CubeInput, step: number): void {
  if (!cube?.values || !cube.x || !cube.y) {
    refuse(`${caller} needs a cube with values, x and y: of a forecast, draw its mean or sd`);
  }
  const { values, x, y } = cube;
  if (![x, y].every((axis) => Array.from(axis).every(Number.isFinite))) {
    refuse("the cube's x or y holds NaN or infinity: give every cell a finite position");
  }
  if (cube.layout === "points" && x.length !== y.length) {
    refuse(`the cube has ${x.length} x and ${y.length} y: points need one of each`);
  }
  const [cells, steps] = [cellsOf(cube), stepsOf(cube)];
  if (!Number.isInteger(steps) || steps < 1) {
    refuse(`the cube's ${values.length} values are not whole steps of ${cells} cells: check values, x, y and layout`);
  }
  if (!Number.isInteger(step) || step < 0 || step >= steps) refuse(`"step" is ${step}: use 0 to ${steps - 1}`);
}

/** Checks a call's arguments, and returns the canvas's pen. */
export function begin(caller: keyof typeof OPTIONS, canvas: Canvas, cube: CubeInput, options: DrawOptions): Pen {
  checkOptions(caller, options);
  checkCube(caller, cube, options.step ?? 0);
  const context = canvas?.getContext?.("2d") as Pen["context"] | null;
  if (!context) refuse(`${caller} cannot get a 2D context: give it a canvas that has no other kind of context`);
  const inherited = "isConnected" in canvas && canvas.isConnected ? getComputedStyle(canvas).color : "#333";
  return { context, ratio: options.pixelRatio ?? 1, ink: options.color ?? inherited, words: options.words ?? english };
}
