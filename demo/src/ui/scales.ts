// How values become colours: the user's choices, and what drawMap would choose.
import type { Cube, DrawnMap } from "rastercast";
import { amountPalette, anomalyPalette, colourScale } from "rastercast/kit";
import { state } from "../state/state.js";

export type Scale = Pick<DrawnMap, "palette" | "range">;

/** The palette that drawMap would choose for the first cube, over a range that covers them all. */
export function scaleOf(cubes: Cube[], chosen?: string): Scale {
  const { palette } = colourScale(cubes[0], chosen);
  const ends = cubes.flatMap((cube) => colourScale(cube, palette).range);
  return { palette, range: [Math.min(...ends), Math.max(...ends)] };
}

/** The user's palette, or else this one. */
export const paletteOr = (palette: string) => (state.palette === "auto" ? palette : state.palette);

/** The palette for the data's own values: the chosen one, the sample's, or one that suits the quantity. */
export function valuePalette(): string {
  const { cube, sample } = state.record;
  // drawMap leaves viridis for a diverging palette where the values straddle zero.
  const { palette } = colourScale(cube);
  return paletteOr(sample?.palette ?? ((palette === "viridis" && amountPalette(cube)) || palette));
}

/** For departures from the usual, with zero in the middle. */
export function anomalyScale(cubes: Cube[]): Scale {
  const { palette, range } = scaleOf(cubes, paletteOr(anomalyPalette(cubes[0])));
  const reach = Math.max(-range[0], range[1]);
  return { palette, range: [-reach, reach] };
}

/** The colour that drawMap gives a category, from 0. */
export const categoryColour = (category: number) => colourScale({ values: [0] }, "categories", [0, 1]).css(category);
