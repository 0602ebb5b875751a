// What grids and stations have in common once they are drawn.
import type { ColourScale } from "./colours.js";
import type { Bounds, Rect, View } from "./view.js";

/** A 2D context with the style that every part of a map shares. */
export interface Pen {
  context: CanvasRenderingContext2D | OffscreenCanvasRenderingContext2D;
  /** Canvas pixels per CSS pixel. */
  ratio: number;
  /** The colour of text and ticks. */
  ink: string;
}

export interface Layer {
  bounds: Bounds;
  /** `value` gives a cell's value at the step being drawn. */
  paint(pen: Pen, view: View, colours: ColourScale, value: (cell: number) => number): void;
  cellAt(view: View, px: number, py: number): number;
  cellRect(view: View, cell: number): Rect;
}
