// How values become colours: the user's choices, and what drawMap would choose.
import { type Cube, type DrawnMap, drawMap } from "rastercast";
import { amountPalette, anomalyPalette, indices } from "./cubes.js";
import { h } from "./dom.js";
import { centreOf } from "./scene.js";
import type { Session } from "./session.js";
import { factorOf } from "./words.js";

export type Scale = Pick<DrawnMap, "palette" | "range">;

/** The palette that drawMap would choose for the first cube, over a range that covers them all. */
export function scaleOf(cubes: Cube[], palette?: string): Scale {
  const probe = h("canvas", { width: 1, height: 1 });
  const first = drawMap(probe, cubes[0], { palette, coastlines: false });
  const rest = cubes.slice(1).map((cube) => drawMap(probe, cube, { palette: first.palette, coastlines: false }));
  const ends = [first, ...rest].flatMap(({ range }) => range);
  return { palette: first.palette, range: [Math.min(...ends), Math.max(...ends)] };
}

/** The palette for the data's own values: the chosen one, the sample's, or one that suits the quantity. */
export function valuePalette({ settings, origin, cube, stored }: Session): string | undefined {
  if (settings.palette !== "auto") return settings.palette;
  const suited = amountPalette(cube);
  // A saved forecast comes without its record.
  const values = stored?.mean ?? cube;
  // drawMap leaves viridis for a diverging palette where the values straddle zero.
  return origin.sample?.palette ?? (suited && scaleOf([values]).palette === "viridis" ? suited : undefined);
}

/** For departures from the usual: the chosen palette, or the one that suits the quantity, with zero in the middle. */
export function anomalyScale({ settings, cube }: Session, cubes: Cube[]): Scale {
  const { palette, range } = scaleOf(cubes, settings.palette === "auto" ? anomalyPalette(cube) : settings.palette);
  const reach = Math.max(-range[0], range[1]);
  return { palette, range: [-reach, reach] };
}

/** A scale with the user's own ends, if they have set any. */
export function ranged({ settings, cube }: Session, scale: Scale): Scale {
  const [low, high] = settings.range?.map((end) => end / factorOf(cube.units)) ?? scale.range;
  return { ...scale, range: [low, high] };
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
