// drawMap: one step of a cube on a canvas.
import { cellsOf, isGeographic, stepsOf } from "../cube.js";
import { RastercastError } from "../error.js";
import type { CubeInput } from "../types.js";
import { joinLongitudes } from "./axis.js";
import { coastPaths } from "./coast.js";
import { colourScale } from "./colours.js";
import { gridLayer } from "./grid.js";
import { AXIS_HEIGHT, AXIS_WIDTH, drawAxes, drawLegend, LEGEND_HEIGHT } from "./labels.js";
import type { Pen } from "./layer.js";
import { stationLayer } from "./stations.js";
import { aspectOf, fitView, type Rect, type View } from "./view.js";

export interface DrawOptions {
  /** Default 0. */
  step?: number;
  /**
   * "viridis", "cividis", "magma", "blues" or "greens"; the diverging "blue-red", "brown-teal" or "purple-orange";
   * or "categories" for whole-number labels. Default: "blue-red" when the values straddle zero, else "viridis".
   */
  palette?: string;
  /** The values at the palette's ends. Default: from all the steps, so that it holds still through an animation. */
  range?: [number, number];
  /** The colour bar. Default true, on a canvas large enough for one. */
  legend?: boolean;
  /** Default true; only for longitude and latitude. */
  coastlines?: boolean;
  /** Coordinates along the frame. Default: as `legend`. */
  axes?: boolean;
  /** The colour bar's label. Default: the cube's units. */
  label?: string;
  /** Interpolate between the centres of a grid's cells. Default false. */
  smooth?: boolean;
  /** Canvas pixels per CSS pixel, which sizes text and lines. Default 1. */
  pixelRatio?: number;
  /** The colour of text. Default: the canvas's CSS `color`. */
  color?: string;
}

/** All positions are in canvas pixels. */
export interface DrawnMap {
  /** The cell under a pixel, or -1. */
  cellAt(px: number, py: number): number;
  /** Where a cell lies. */
  cellRect(cell: number): Rect;
  /** The map coordinates of a pixel. Longitudes ascend across the map, so they may pass 180. */
  coordinatesAt(px: number, py: number): [number, number];
  /** The map without its labels. */
  frame: Rect;
  /** The canvas height at which this map would just fill the canvas's width. */
  naturalHeight: number;
  palette: string;
  range: [number, number];
}

type Canvas = HTMLCanvasElement | OffscreenCanvas;

const OPTIONS = ["step", "palette", "range", "legend", "coastlines", "axes", "label", "smooth", "pixelRatio", "color"];

/**
 * Draws one step, north up, with a colour bar in the cube's units and coastlines when it is geographic.
 * The canvas keeps its size and is cleared first; missing cells and the margins are left see-through.
 */
export function drawMap(canvas: Canvas, cube: CubeInput, options?: DrawOptions): DrawnMap {
  options ??= {};
  checkOptions(options);
  const value = stepReader(cube, options.step ?? 0);
  const colours = colourScale(cube.values, options.palette, options.range);
  const pen = penFor(canvas, options);
  const { context, ratio } = pen;
  const geographic = isGeographic(cube);
  const [x, y] = [geographic ? joinLongitudes(cube.x) : Array.from(cube.x), Array.from(cube.y)];
  const points = cube.layout === "points";
  const layer = points ? stationLayer(x, y, ratio) : gridLayer(x, y, geographic, !!options.smooth && !colours.discrete);

  const legend = (options.legend ?? true) && canvas.width >= 100 * ratio && canvas.height >= 70 * ratio;
  const axes = (options.axes ?? legend) && canvas.width >= 240 * ratio && canvas.height >= 120 * ratio;
  const [left, axisHeight] = axes ? [AXIS_WIDTH * ratio, AXIS_HEIGHT * ratio] : [0, 0];
  const below = axisHeight + (legend ? LEGEND_HEIGHT * ratio : 0);
  const aspect = aspectOf(layer.bounds, geographic);
  const room = { left, top: 0, width: canvas.width - left, height: canvas.height - below };
  const view = fitView(layer.bounds, aspect, room);
  const { frame } = view;

  context.save();
  context.resetTransform();
  context.clearRect(0, 0, canvas.width, canvas.height);
  // Coasts go over a grid but under stations.
  if (!points) layer.paint(pen, view, colours, value);
  if (geographic && (options.coastlines ?? true)) drawCoasts(pen, view);
  if (points) layer.paint(pen, view, colours, value);
  if (axes) drawAxes(pen, view, geographic);
  if (legend) drawLegend(pen, frame, frame.top + frame.height + axisHeight, colours, options.label ?? cube.units ?? "");
  context.restore();

  return {
    cellAt: (px, py) => layer.cellAt(view, px, py),
    cellRect: (cell) => layer.cellRect(view, cell),
    coordinatesAt: (px, py) => [view.x(px), view.y(py)],
    frame,
    naturalHeight: Math.ceil(room.width / aspect + below),
    palette: colours.palette,
    range: colours.range,
  };
}

function refuse(message: string): never {
  throw new RastercastError("bad-option", message);
}

function checkOptions(options: DrawOptions): void {
  if (typeof options !== "object")
    refuse(`drawMap's options are ${String(options)}: give an object, such as { step: 0 }`);
  const unknown = Object.keys(options).find((name) => !OPTIONS.includes(name));
  if (unknown) refuse(`drawMap has no option "${unknown}": use ${OPTIONS.join(", ")}`);
  const { pixelRatio = 1 } = options;
  if (!(pixelRatio >= 0.1 && pixelRatio <= 16)) refuse(`"pixelRatio" is ${pixelRatio}: use 0.1 to 16`);
}

function stepReader(cube: CubeInput, step: number): (cell: number) => number {
  if (!cube?.values || !cube.x || !cube.y) {
    refuse("drawMap needs a cube with values, x and y: of a forecast, draw its mean or sd");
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
  return (cell) => values[step * cells + cell] ?? Number.NaN;
}

function penFor(canvas: Canvas, options: DrawOptions): Pen {
  const context = canvas?.getContext?.("2d") as Pen["context"] | null;
  if (!context) refuse("drawMap cannot get a 2D context: give it a canvas that has no other kind of context");
  const inherited = "isConnected" in canvas && canvas.isConnected ? getComputedStyle(canvas).color : "#333";
  return { context, ratio: options.pixelRatio ?? 1, ink: options.color ?? inherited };
}

/** Shades the land where nothing is painted yet, and draws the coast with a halo that shows on any palette. */
function drawCoasts({ context, ratio }: Pen, view: View): void {
  const { coast, land } = coastPaths(view);
  const { left, top, width, height } = view.frame;
  const weight = ratio * Math.min(1.1, 0.5 + Math.sqrt(width * height) / (600 * ratio));
  context.save();
  context.beginPath();
  context.rect(left, top, width, height);
  context.clip();
  context.globalCompositeOperation = "destination-over";
  context.fillStyle = "rgba(135, 135, 130, 0.22)";
  context.fill(land, "evenodd");
  context.globalCompositeOperation = "source-over";
  context.lineJoin = "bevel";
  context.strokeStyle = "rgba(255, 255, 255, 0.45)";
  context.lineWidth = 2.4 * weight;
  context.stroke(coast);
  context.strokeStyle = "rgba(25, 30, 35, 0.85)";
  context.lineWidth = weight;
  context.stroke(coast);
  context.restore();
}
