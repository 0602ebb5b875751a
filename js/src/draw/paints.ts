// What colours a step: its own values, or its most likely tercile.
import { cellsOf } from "../cube/cells.js";
import { isNever, type OnsetPeriod, onsetPeriodOf } from "../cube/onset.js";
import { anomalyPalette } from "../cube/quantity.js";
import type { CubeInput } from "../types.js";
import { ASIDE, type ColourScale, colourScale, pack } from "./colours.js";
import { type OverlayOptions, refuse } from "./options.js";
import { tercileClasses, tercileScale } from "./terciles.js";

export interface Paints {
  colours: ColourScale;
  value(cell: number): number;
  smooth: boolean;
  /** Why some cells of some step are grey. */
  aside?: "dry" | "never";
  /** Present if the values are to be read as dates. */
  onset?: OnsetPeriod;
}

/** The value of a cell that is set aside. No interpolation reaches towards it. */
const GREY = Number.NEGATIVE_INFINITY;

export function paintsOf(cube: CubeInput, options: OverlayOptions): Paints {
  const { terciles, usualChances, dry, palette, range } = options;
  const step = options.step ?? 0;
  for (const layer of [dry, usualChances?.below, usualChances?.above]) {
    if (layer && layer.values?.length !== cube.values.length) {
      refuse(`"${layer === dry ? "dry" : "usualChances"}" does not match the cube: give the layers of one forecast`);
    }
  }
  if (terciles) {
    const colours = tercileScale(palette ?? anomalyPalette(cube));
    return { colours, value: tercileClasses(cube, { ...options, terciles }), smooth: false, aside: dry && "dry" };
  }
  const colours = colourScale(cube, palette, range);
  const [{ values }, start] = [cube, step * cellsOf(cube)];
  const value = (cell: number) => values[start + cell] ?? Number.NaN;
  const onset = options.dates ? onsetPeriodOf(cube, step) : undefined;
  const paints = { colours, value, onset, smooth: !!options.smooth && !colours.discrete };
  const never = onset && Array.prototype.some.call(values, (each) => isNever(onset, each));
  if (!dry && !never) return paints;
  const isAside = (cell: number) => dry?.values[start + cell] === 1 || (onset && isNever(onset, value(cell)));
  const grey = pack(ASIDE);
  return {
    ...paints,
    aside: dry ? "dry" : "never",
    value: (cell) => (isAside(cell) ? GREY : value(cell)),
    colours: {
      ...colours,
      pixel: (each) => (each === GREY ? grey : colours.pixel(each)),
      css: (each) => (each === GREY ? ASIDE : colours.css(each)),
    },
  };
}
