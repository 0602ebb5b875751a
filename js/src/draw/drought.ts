// The legend of the drought index's classes.
import { SPI_CLASSES, SPI_COLOURS, SPI_LIMITS } from "../outlook/drought.js";
import { drawKey, keyWidth, setText, swatch } from "./labels.js";
import type { Pen } from "./layer.js";
import type { Rect } from "./view.js";

export const SPI_LEGEND_HEIGHT = 56;
/** The width of a class, in CSS pixels, where there is room. */
const BOX = 44;

/** `aside` names the grey cells, if there are any. */
export function drawSpiLegend(pen: Pen, frame: Rect, top: number, aside?: string): void {
  const { context, ratio, words } = pen;
  const [room, key] = [context.canvas.width - 8 * ratio, keyWidth(pen, aside)];
  const box = Math.min(BOX * ratio, (room - key) / SPI_CLASSES.length);
  const bar = SPI_CLASSES.length * box;
  const left = Math.max(0, Math.min(frame.left + (frame.width - bar - key) / 2, room - bar - key));
  for (const [i, colour] of SPI_COLOURS.entries()) swatch(pen, colour, left + i * box, top + 24 * ratio, box);
  if (aside) drawKey(pen, aside, left + bar, top + 24 * ratio);
  setText(pen, "center", "top");
  for (const [at, text] of [
    [1.5, words.say("legend.drought")],
    [3.5, words.say("column.spi")],
    [5.5, words.say("legend.wet")],
  ] as const) {
    context.fillText(text, left + at * box, top + 9 * ratio);
  }
  for (const [i, limit] of SPI_LIMITS.entries()) {
    context.fillText(words.exact(limit), left + (i + 1) * box, top + 39 * ratio, box - 2 * ratio);
  }
}
