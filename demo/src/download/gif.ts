// The view's maps, one after another, as a GIF.
import { applyPalette, GIFEncoder, quantize } from "gifenc";
import type { Control } from "rastercast";
import { newCanvas, printPen } from "../ui/canvas.js";
import { paint, type Scene } from "../ui/scene.js";
import { Sheet, TYPE } from "./sheet.js";

/** Wide enough for a slide, and small enough to send. */
const [WIDTH, TALLEST, MARGIN] = [960, 560, 16];
const INNER = WIDTH - 2 * MARGIN;
const [FRAME_MS, LAST_FRAME_MS] = [600, 1800];

type Words = { title: string; credit: string };

function frameOf({ title, credit }: Words, scene: Scene, height?: number): HTMLCanvasElement {
  const sheet = new Sheet(WIDTH, 1);
  const map = newCanvas(INNER);
  paint(map, scene, TALLEST, { color: printPen().colour("ink") });
  let top = sheet.text(title, MARGIN, MARGIN, INNER, TYPE.title);
  top = sheet.text(scene.caption, MARGIN, top, INNER, TYPE.finding);
  top = sheet.text(credit, MARGIN, sheet.picture(map, MARGIN, top + 8) + 4, INNER, TYPE.small);
  return sheet.finish(height ?? top + MARGIN);
}

export async function animation(words: Words, scenes: Scene[], { signal, onProgress }: Control) {
  const gif = GIFEncoder();
  let height: number | undefined;
  for (const [i, scene] of scenes.entries()) {
    const canvas = frameOf(words, scene, height);
    height = canvas.height;
    const { data } = (canvas.getContext("2d") as CanvasRenderingContext2D).getImageData(0, 0, WIDTH, height);
    const palette = quantize(data, 256);
    const delay = i + 1 < scenes.length ? FRAME_MS : LAST_FRAME_MS;
    gif.writeFrame(applyPalette(data, palette), WIDTH, height, { palette, delay });
    onProgress?.({ stage: "encode", fraction: (i + 1) / scenes.length });
    // Lets the bar move, and Cancel be pressed.
    await new Promise((resolve) => setTimeout(resolve));
    signal?.throwIfAborted();
  }
  gif.finish();
  return gif.bytes();
}
