// The colour bar and the coordinates round the frame. Sizes are in CSS pixels.
import { isNever } from "../cube/onset.js";
import { readUnits } from "../cube/units.js";
import { ASIDE } from "./colours.js";
import type { Pen } from "./layer.js";
import type { Paints } from "./paints.js";
import type { Rect, View } from "./view.js";

export const LEGEND_HEIGHT = 44;
export const AXIS_HEIGHT = 20;
export const AXIS_WIDTH = 46;

/** Returns about `count` round numbers between low and high. */
export function ticks(low: number, high: number, count: number, degrees = false): number[] {
  const rough = (high - low) / Math.max(2, count);
  const power = 10 ** Math.floor(Math.log10(rough));
  const choices = degrees && rough > 10 ? [15, 20, 30, 60, 90, 180] : [1, 2, 5, 10].map((m) => m * power);
  const step = choices.find((choice) => choice >= rough * 0.8) ?? rough;
  const first = Math.ceil(low / step - 1e-9);
  return Array.from({ length: Math.floor(high / step + 1e-9) - first + 1 }, (_, i) => (first + i) * step);
}

const isExtreme = (value: number) => value !== 0 && (Math.abs(value) < 1e-4 || Math.abs(value) >= 1e7);

/** Labels along the frame's foot and its left side: each at a pixel. */
export type Marks = Record<"foot" | "side", [pixel: number, text: string][]>;

export function setText({ context, ratio, ink }: Pen, align: CanvasTextAlign, baseline: CanvasTextBaseline): void {
  context.font = `${12 * ratio}px system-ui, sans-serif`;
  context.fillStyle = ink;
  context.textAlign = align;
  context.textBaseline = baseline;
}

/** Writes centred text, unless the canvas's edge would cut it. */
function writeWhole({ context }: Pen, text: string, x: number, y: number): void {
  const half = context.measureText(text).width / 2;
  if (x - half >= 0 && x + half <= context.canvas.width) context.fillText(text, x, y);
}

/** Round values of the map's own coordinates. */
export function coordinateMarks({ ratio, words }: Pen, view: View, geographic: boolean): Marks {
  const [west, south, east, north] = view.bounds;
  // Projected coordinates are nearly always metres, and read better in thousands.
  const large = view.bounds.some((edge) => Math.abs(edge) >= 10_000);
  const plain = (value: number) => (large && value ? `${words.exact(value / 1000)}k` : words.exact(value));
  const text = (value: number, axis: "longitude" | "latitude") =>
    geographic ? words.degrees(value, axis, 6) : plain(value);
  return {
    foot: ticks(west, east, view.frame.width / (110 * ratio), geographic).map((x) => [
      view.px(x),
      text(x, "longitude"),
    ]),
    side: ticks(south, north, view.frame.height / (70 * ratio), geographic).map((y) => [
      view.py(y),
      text(y, "latitude"),
    ]),
  };
}

export function drawAxes(pen: Pen, { left, top, height }: Rect, { foot, side }: Marks): void {
  const { context, ratio } = pen;
  context.globalAlpha = 0.75;
  setText(pen, "center", "top");
  for (const [px, text] of foot) {
    context.fillRect(Math.round(px), top + height, ratio, 3 * ratio);
    writeWhole(pen, text, px, top + height + 6 * ratio);
  }
  setText(pen, "right", "middle");
  for (const [py, text] of side) {
    context.fillRect(left - 3 * ratio, Math.round(py), 3 * ratio, ratio);
    context.fillText(text, left - 6 * ratio, Math.max(py, 6 * ratio), (AXIS_WIDTH - 6) * ratio);
  }
  context.globalAlpha = 1;
}

/** Fills in "{units}". The ticks then take any factor in the units; under a caller's own label they are as stored. */
export function captionOf({ words }: Pen, label: string, units?: string): { label: string; factor: number } {
  const [{ factor }, text] = [readUnits(units), words.units(units)];
  return { label: label.replace("{units}", () => text).trim(), factor: label.includes("{units}") ? factor : 1 };
}

/** A box of a legend. All is in canvas pixels. */
export function swatch({ context, ratio }: Pen, colour: string, left: number, top: number, width: number): void {
  const rect = [left, top, width, 11 * ratio].map(Math.round) as [0, 0, 0, 0];
  context.fillStyle = colour;
  context.fillRect(...rect);
  context.strokeStyle = "rgba(128, 128, 128, 0.6)";
  context.lineWidth = 0.5 * ratio;
  context.strokeRect(...rect);
}

/** The room, in canvas pixels, that drawKey takes. */
export function keyWidth(pen: Pen, text?: string): number {
  setText(pen, "left", "middle");
  return text ? pen.context.measureText(text).width + 34 * pen.ratio : 0;
}

/** Says what grey stands for, to the right of a legend that ends at `left`. */
export function drawKey(pen: Pen, text: string, left: number, top: number): void {
  const { context, ratio } = pen;
  swatch(pen, ASIDE, left + 12 * ratio, top, 16 * ratio);
  setText(pen, "left", "middle");
  context.fillText(text, left + 34 * ratio, top + 6 * ratio);
}

/** Draws the colour bar, centred under `frame` from `top` down. On its right are its label, and `aside` in grey. */
export function drawLegend(
  pen: Pen,
  frame: Rect,
  top: number,
  { colours, onset }: Paints,
  caption: ReturnType<typeof captionOf>,
  aside?: string,
): void {
  const [{ context, ratio }, { label, factor }] = [pen, caption];
  const key = keyWidth(pen, aside);
  const room = context.canvas.width - 24 * ratio - key;
  const labelWidth = label ? Math.min(context.measureText(label).width, room * 0.45) + 12 * ratio : 0;
  const width = Math.floor(Math.min(380 * ratio, room - labelWidth));
  const centred = frame.left + (frame.width - width - labelWidth - key) / 2;
  const left = Math.round(Math.min(centred, 12 * ratio + room - width - labelWidth));
  const [barTop, barHeight] = [Math.round(top + 12 * ratio), Math.round(10 * ratio)];
  if (label) context.fillText(label, left + width + 12 * ratio, barTop + barHeight / 2, labelWidth - 12 * ratio);
  if (aside) drawKey(pen, aside, left + width + labelWidth, barTop);

  const half = colours.discrete ? 0.5 : 0;
  const [low, high] = [colours.range[0] - half, colours.range[1] + half];
  for (let px = 0; px < width; px++) {
    context.fillStyle = colours.css(low + ((px + 0.5) / width) * (high - low));
    context.fillRect(left + px, barTop, 1, barHeight);
  }
  setText(pen, "center", "top");
  const spacing = colours.discrete ? 24 : isExtreme(((high - low) * factor) / 5) || isExtreme(high * factor) ? 90 : 60;
  for (const value of ticks(low * factor, high * factor, width / (spacing * ratio))) {
    if ((colours.discrete || onset) && !Number.isInteger(value)) continue;
    if (onset && (value < 0 || isNever(onset, value))) continue;
    const x = left + ((value / factor - low) / (high - low)) * (width - ratio);
    context.fillRect(Math.round(x), barTop + barHeight, ratio, 3 * ratio);
    writeWhole(pen, onset ? pen.words.onset(onset, value) : pen.words.exact(value), x, barTop + barHeight + 6 * ratio);
  }
}
