// A picture of a warped mesh, with the stations on it.
import { useRef } from "preact/hooks";
import { indices } from "../state/cubes.js";
import { type Pen, screenPen, useDrawing } from "./canvas.js";

/** Node positions, a row at a time. */
type Mesh = { x: Float64Array[]; y: Float64Array[] };

export interface Warp {
  caption: string;
  mesh: Mesh;
  /** The stations. */
  x: Float64Array;
  y: Float64Array;
}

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

/** `width` is in CSS pixels, and the pen's scale is the canvas's pixels to each. */
export function paintWarp(
  canvas: HTMLCanvasElement,
  { mesh, ...stations }: Warp,
  width: number,
  { scale, colour }: Pen,
) {
  const [across, up] = [mesh.x, mesh.y].map((rows) => {
    const all = rows.flatMap((row) => Array.from(row));
    return { middle: (Math.min(...all) + Math.max(...all)) / 2, span: Math.max(...all) - Math.min(...all) };
  });
  const zoom = Math.min((width - 2 * MARGIN) / across.span, (HEIGHT - 2 * MARGIN) / up.span);
  const pixel = (x: number, y: number) =>
    [width / 2 + (x - across.middle) * zoom, HEIGHT / 2 - (y - up.middle) * zoom] as const;

  Object.assign(canvas, { width: width * scale, height: HEIGHT * scale });
  const context = canvas.getContext("2d") as CanvasRenderingContext2D;
  context.scale(scale, scale);
  context.strokeStyle = colour("faint");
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
  context.fillStyle = colour("accent");
  for (const [i, x] of stations.x.entries()) {
    context.beginPath();
    context.arc(...pixel(x, stations.y[i]), 3, 0, 2 * Math.PI);
    context.fill();
  }
  return canvas;
}

export function MeshPicture({ warp }: { warp: Warp }) {
  const [box, canvas] = [useRef<HTMLDivElement>(null), useRef<HTMLCanvasElement>(null)];
  useDrawing(box, warp, (width) => {
    paintWarp(canvas.current as HTMLCanvasElement, warp, width, { ...screenPen(), scale: devicePixelRatio });
  });
  return (
    <div class="mesh" ref={box}>
      <canvas ref={canvas} role="img" aria-label={warp.caption} />
    </div>
  );
}
