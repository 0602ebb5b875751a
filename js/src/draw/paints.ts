// What colours a step: its own values, or its most likely tercile.
import { cellsOf } from "../cube/cells.js";
import { anomalyPalette } from "../cube/quantity.js";
import type { CubeInput } from "../types.js";
import { type ColourScale, colourScale } from "./colours.js";
import type { OverlayOptions } from "./options.js";
import { tercileClasses, tercileScale } from "./terciles.js";

export interface Paints {
  colours: ColourScale;
  value(cell: number): number;
  smooth: boolean;
}

export function paintsOf(cube: CubeInput, options: OverlayOptions): Paints {
  const { terciles, palette, range } = options;
  const step = options.step ?? 0;
  if (terciles) {
    const colours = tercileScale(palette ?? anomalyPalette(cube));
    return { colours, value: tercileClasses(cube, terciles, step), smooth: false };
  }
  const colours = colourScale(cube, palette, range);
  const [{ values }, start] = [cube, step * cellsOf(cube)];
  return {
    colours,
    value: (cell) => values[start + cell] ?? Number.NaN,
    smooth: !!options.smooth && !colours.discrete,
  };
}
