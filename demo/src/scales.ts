// How values become colours: the user's choices, and what drawMap would choose.
import { type Cube, type DrawnMap, drawMap } from "rastercast";
import { indices } from "./cubes.js";
import { h } from "./dom.js";
import { centreOf } from "./map.js";
import type { Session } from "./session.js";

export type Scale = Pick<DrawnMap, "palette" | "range">;

/** The palette that drawMap would choose for the first cube, over a range that covers them all. */
export function scaleOf(cubes: Cube[], palette?: string): Scale {
  const probe = h("canvas", { width: 1, height: 1 });
  const first = drawMap(probe, cubes[0], { palette, coastlines: false });
  const rest = cubes.slice(1).map((cube) => drawMap(probe, cube, { palette: first.palette, coastlines: false }));
  const ends = [first, ...rest].flatMap(({ range }) => range);
  return { palette: first.palette, range: [Math.min(...ends), Math.max(...ends)] };
}

/** The chosen palette for the data's own values; undefined leaves it to drawMap. */
export function valuePalette({ settings, origin }: Session): string | undefined {
  return settings.palette === "auto" ? origin.sample?.palette : settings.palette;
}

export const isSmooth = (session: Session) => session.settings.cells === "smooth";

/** The colours that drawMap gives the first few categories, read off a map of them. */
export function categoryColours(categories: number): string[] {
  const probe = h("canvas", { width: 8 * categories, height: 64 });
  const context = probe.getContext("2d", { willReadFrequently: true }) as CanvasRenderingContext2D;
  const x = indices(categories);
  const drawn = drawMap(probe, { values: x, x, y: [0] }, { palette: "categories", legend: false });
  return x.map((cell) => `rgb(${context.getImageData(...centreOf(drawn.cellRect(cell)), 1, 1).data.slice(0, 3)})`);
}
