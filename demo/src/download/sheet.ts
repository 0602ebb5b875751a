// A white sheet that grows downwards as text and pictures are put on it. Sizes are in CSS pixels.
import { type KeyEntry, newCanvas, printPen } from "../ui/canvas.js";

export interface Type {
  size: number;
  bold?: boolean;
  colour?: string;
}

export const TYPE = {
  title: { size: 20, bold: true },
  finding: { size: 14 },
  caption: { size: 13, bold: true },
  small: { size: 11.5, colour: "muted" },
};

const LINE_HEIGHT = 1.35;
const SWATCH = 16;

export class Sheet {
  /** Drawing waits until the height is known. */
  private readonly strokes: ((context: CanvasRenderingContext2D) => void)[] = [];
  private readonly ruler = newCanvas().getContext("2d") as CanvasRenderingContext2D;

  constructor(
    readonly width: number,
    readonly scale: number,
  ) {}

  private measure(text: string, { size, bold }: Type): number {
    this.ruler.font = `${bold ? 600 : 400} ${size}px system-ui, sans-serif`;
    return this.ruler.measureText(text).width;
  }

  private line(text: string, left: number, top: number, width: number, type: Type): void {
    this.measure(text, type);
    const style = { font: this.ruler.font, fillStyle: printPen().colour(type.colour ?? "ink"), textBaseline: "middle" };
    this.strokes.push((context) =>
      Object.assign(context, style).fillText(text, left, top + (LINE_HEIGHT * type.size) / 2, width),
    );
  }

  /** Wraps the text, and returns where it ends. */
  text(text: string, left: number, top: number, width: number, type: Type): number {
    const lines: string[] = [];
    for (const word of text.split(/[ \t\n]+/).filter(Boolean)) {
      const longer = `${lines.at(-1)} ${word}`;
      if (lines.length && this.measure(longer, type) <= width) lines[lines.length - 1] = longer;
      else lines.push(word);
    }
    for (const [i, line] of lines.entries()) this.line(line, left, top + i * LINE_HEIGHT * type.size, width, type);
    return top + lines.length * LINE_HEIGHT * type.size;
  }

  /** The canvas must have been drawn at this sheet's scale. */
  picture(canvas: HTMLCanvasElement, left: number, top: number): number {
    const { scale } = this;
    const [x, y] = [left, top].map((edge) => Math.round(edge * scale) / scale);
    this.strokes.push((context) => context.drawImage(canvas, x, y, canvas.width / scale, canvas.height / scale));
    return top + canvas.height / scale;
  }

  key(entries: KeyEntry[], left: number, top: number, width: number, type: Type): number {
    const height = LINE_HEIGHT * type.size;
    let [x, y] = [left, top];
    for (const { label, colour, style = "" } of entries) {
      const length = SWATCH + 5 + this.measure(label, type);
      if (x > left && x + length > left + width) [x, y] = [left, y + height];
      const [start, middle] = [x, y + height / 2];
      const lineWidth = { bars: 10, area: 10, wide: 6, points: 5 }[style] ?? 2;
      this.strokes.push((context) => {
        context.setLineDash({ dashed: [4, 3], points: [5, SWATCH] }[style] ?? []);
        Object.assign(context, { strokeStyle: printPen().colour(colour), lineWidth }).stroke(
          new Path2D(`M${start} ${middle}h${SWATCH}`),
        );
      });
      this.line(label, x + SWATCH + 5, y, width, type);
      x += length + 12;
    }
    return entries.length ? y + height : top;
  }

  finish(height: number): HTMLCanvasElement {
    const canvas = newCanvas(this.width * this.scale, Math.ceil(height * this.scale));
    const context = canvas.getContext("2d") as CanvasRenderingContext2D;
    Object.assign(context, { fillStyle: "#fff" }).fillRect(0, 0, canvas.width, canvas.height);
    context.scale(this.scale, this.scale);
    for (const stroke of this.strokes) stroke(context);
    return canvas;
  }
}
