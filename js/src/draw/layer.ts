// What grids and stations have in common once they are drawn.
import type { Words } from "../text/words.js";
import type { Paints } from "./paints.js";
import type { Bounds, Rect, View } from "./view.js";

/** A 2D context with the style that every part of a map shares. */
export interface Pen {
  context: CanvasRenderingContext2D | OffscreenCanvasRenderingContext2D;
  /** Canvas pixels per CSS pixel. */
  ratio: number;
  /** The colour of text and ticks. */
  ink: string;
  words: Words;
}

export interface Layer {
  bounds: Bounds;
  /** The zoom beyond which there is nothing more to see. */
  maxZoom: number;
  paint(pen: Pen, view: View, paints: Paints): void;
  cellAt(view: View, px: number, py: number): number;
  cellRect(view: View, cell: number): Rect;
}

/** Runs `draw` with the context clipped to a rectangle, and puts its state back. */
export function within({ context }: Pen, { left, top, width, height }: Rect, draw: () => void): void {
  context.save();
  context.beginPath();
  context.rect(left, top, width, height);
  context.clip();
  draw();
  context.restore();
}

export function stroke(
  { context, ratio }: Pen,
  path: Path2D,
  colour: string,
  width: number,
  dash: number[] = [],
): void {
  context.lineJoin = "bevel";
  context.strokeStyle = colour;
  context.lineWidth = width * ratio;
  context.setLineDash(dash.map((length) => length * ratio));
  context.stroke(path);
  context.setLineDash([]);
}
