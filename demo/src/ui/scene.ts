// One map with its marks, drawn alike on the screen, in a figure and in an animation.
import { type Areas, type Cube, type DrawnMap, type DrawOptions, drawMap } from "rastercast";
import { isGeographic } from "rastercast/kit";
import type { Outline } from "../state/areas.js";
import { state } from "../state/state.js";
import { words } from "../words.js";
import type { KeyEntry } from "./canvas.js";

export type Rect = DrawnMap["frame"];

export interface Marks {
  /** A grid's are boxed together, and stations are ringed. */
  cells?: number[];
  /** Every area's, and the picked one's. */
  outlines?: Outline[];
  chosen?: Outline;
}

export interface Scene {
  cube: Cube;
  options: DrawOptions;
  caption: string;
  marks?: Marks;
  /** In place of a legend. */
  key?: KeyEntry[];
  /** It is a map of the open data, and shares its zoom with the others. */
  zooms?: boolean;
}

/** In CSS pixels: a mark round a smaller cell could not be seen. */
const SMALLEST_MARK = 9;

/** A map on the open data's cells, with its borders and names. */
export function dataScene(cube: Cube, options: DrawOptions, caption: string, marks?: Marks): Scene {
  const looks = { basemap: state.record.basemap, smooth: state.cells === "smooth" };
  return { cube, options: { ...looks, ...options }, caption, marks, zooms: true };
}

export function viewOf({ zooms }: Scene): DrawOptions["view"] {
  const [x, y, zoom] = (zooms && state.zoom) || [];
  return zoom > 1 ? { centre: [x, y], zoom } : undefined;
}

export const centreOf = ({ left, top, width, height }: Rect): [number, number] => [left + width / 2, top + height / 2];

export function around(rects: Rect[]): Rect {
  return rects.reduce((a, b) => {
    const [left, top] = [Math.min(a.left, b.left), Math.min(a.top, b.top)];
    const right = Math.max(a.left + a.width, b.left + b.width);
    const bottom = Math.max(a.top + a.height, b.top + b.height);
    return { left, top, width: right - left, height: bottom - top };
  });
}

function outlinePath(drawn: DrawnMap, cube: Cube, outline: Outline = []): Path2D {
  const path = new Path2D();
  const [[x0, y0], [x1, y1]] = [drawn.coordinatesAt(0, 0), drawn.coordinatesAt(1, 1)];
  for (const turn of isGeographic(cube) ? [-360, 0, 360] : [0]) {
    for (const line of outline) {
      for (const [i, [x, y]] of line.entries()) {
        path[i ? "lineTo" : "moveTo"]((x + turn - x0) / (x1 - x0), (y - y0) / (y1 - y0));
      }
    }
  }
  return path;
}

function cellsPath(drawn: DrawnMap, cube: Cube, cells: number[], ratio: number): Path2D {
  const path = new Path2D();
  const rects = cells.map(drawn.cellRect);
  for (const rect of cube.layout === "grid" && cells.length ? [around(rects)] : rects) {
    const [x, y] = centreOf(rect);
    const [width, height] = [rect.width, rect.height].map((size) => Math.max(size, SMALLEST_MARK * ratio));
    if (cube.layout === "grid") path.rect(x - width / 2, y - height / 2, width, height);
    else {
      path.moveTo(x + 0.75 * width, y);
      path.arc(x, y, 0.75 * width, 0, 2 * Math.PI);
    }
  }
  return path;
}

function drawMarks(canvas: HTMLCanvasElement, drawn: DrawnMap, { cube, marks = {} }: Scene, ratio: number): void {
  const context = canvas.getContext("2d") as CanvasRenderingContext2D;
  const { left, top, width, height } = drawn.frame;
  const path = cellsPath(drawn, cube, marks.cells ?? [], ratio);
  path.addPath(outlinePath(drawn, cube, marks.chosen));
  const weight = marks.chosen ? 3.2 : 2;
  context.save();
  context.beginPath();
  context.rect(left, top, width, height);
  context.clip();
  Object.assign(context, { lineJoin: "round", lineCap: "round" });
  Object.assign(context, { strokeStyle: "#fffc", lineWidth: (weight + 2) * ratio }).stroke(path);
  Object.assign(context, { strokeStyle: "#111", lineWidth: weight * ratio }).stroke(path);
  context.restore();
}

/** Draws at the canvas's width, and sets its height to what the map needs, up to `tallest`. */
export function paint(canvas: HTMLCanvasElement, scene: Scene, tallest: number, more: DrawOptions): DrawnMap {
  const coordinates = scene.marks?.outlines?.flat();
  const areas = coordinates && ({ type: "MultiLineString", crs: "grid", coordinates } as Areas);
  const options = { words, areas, view: viewOf(scene), ...scene.options, ...more };
  // The height that the map needs is known only once it is drawn, so it is drawn again if that has changed.
  canvas.height ||= tallest;
  let drawn = drawMap(canvas, scene.cube, options);
  const height = Math.round(Math.min(tallest, drawn.naturalHeight));
  if (height !== canvas.height) {
    canvas.height = height;
    drawn = drawMap(canvas, scene.cube, options);
  }
  if (scene.marks) drawMarks(canvas, drawn, scene, options.pixelRatio ?? 1);
  return drawn;
}
