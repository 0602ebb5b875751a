// A picture of a warped mesh, with the stations on it.
import { indices } from "./cubes.js";
import { colour, div, h, onWidth, typeScale } from "./dom.js";
import { printColour, printers } from "./printable.js";

/** Node positions, a row at a time. */
type Mesh = { x: Float64Array[]; y: Float64Array[] };
type Stations = { x: Float64Array; y: Float64Array };

const HEIGHT = 250;
const MARGIN = 6;

/** Whether a few nodes lie so far out that the middle four fifths would fill under a third of the picture. */
export function hasSpike({ x, y }: Mesh): boolean {
  return [x, y].some((rows) => {
    const all = Float64Array.from(rows.flatMap((row) => Array.from(row))).sort();
    const [tenth, last] = [Math.floor(all.length / 10), all.length - 1];
    return 3 * (all[last - tenth] - all[tenth]) < all[last] - all[0];
  });
}

export class MeshPicture {
  private readonly canvas = h("canvas", { role: "img", "aria-label": "The warped mesh", height: 0 });
  readonly element = div("mesh", this.canvas);
  private content?: { mesh: Mesh; stations: Stations };

  constructor(life: AbortSignal) {
    onWidth(this.element, life, () => this.draw());
    printers.set(this.element, (width, scale) => {
      const canvas = h("canvas");
      this.paint(canvas, width, HEIGHT, scale, printColour);
      return this.content && { canvas, caption: "The warped mesh" };
    });
  }

  show(mesh: Mesh, stations: Stations): void {
    this.content = { mesh, stations };
    this.draw();
  }

  private draw(): void {
    this.paint(this.canvas, this.element.clientWidth, HEIGHT * typeScale(), devicePixelRatio, colour);
  }

  private paint(
    canvas: HTMLCanvasElement,
    width: number,
    height: number,
    ratio: number,
    named: typeof printColour,
  ): void {
    if (!this.content || !width) return;
    const { mesh, stations } = this.content;
    const [across, up] = [mesh.x, mesh.y].map((rows) => {
      const all = rows.flatMap((row) => Array.from(row));
      return { middle: (Math.min(...all) + Math.max(...all)) / 2, span: Math.max(...all) - Math.min(...all) };
    });
    const zoom = Math.min((width - 2 * MARGIN) / across.span, (height - 2 * MARGIN) / up.span);
    const pixel = (x: number, y: number) =>
      [width / 2 + (x - across.middle) * zoom, height / 2 - (y - up.middle) * zoom] as const;

    Object.assign(canvas, { width: width * ratio, height: height * ratio });
    const context = canvas.getContext("2d") as CanvasRenderingContext2D;
    context.scale(ratio, ratio);
    context.strokeStyle = named("faint");
    const [rows, columns] = [indices(mesh.x.length), indices(mesh.x[0].length)];
    const node = (row: number, column: number) => pixel(mesh.x[row][column], mesh.y[row][column]);
    const lines = [
      ...rows.map((row) => columns.map((column) => node(row, column))),
      ...columns.map((column) => rows.map((row) => node(row, column))),
    ];
    for (const line of lines) {
      context.beginPath();
      for (const point of line) context.lineTo(...point);
      context.stroke();
    }
    context.fillStyle = named("accent");
    for (const [i, x] of stations.x.entries()) {
      context.beginPath();
      context.arc(...pixel(x, stations.y[i]), 3, 0, 2 * Math.PI);
      context.fill();
    }
  }
}
