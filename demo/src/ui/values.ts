// A cube's values in words: numbers with their units or, if they are onsets, dates.
import type { Cube } from "rastercast";
import { onsetPeriodOf } from "rastercast/kit";
import { words } from "../words.js";

/** How the values of a step are written as dates. Nothing, unless they are onsets. */
export function datesOf(cube: Cube, step = 0): ((value: number) => string) | undefined {
  const period = onsetPeriodOf(cube, step);
  return period && ((value) => words.onset(period, value));
}

export function amountText(cube: Cube, step: number, value: number, spread?: number): string {
  return (Number.isFinite(value) && datesOf(cube, step)?.(value)) || words.amount(value, cube.units, spread);
}

export const thresholdText = (threshold: number, cube: Cube) =>
  datesOf(cube)?.(Math.floor(threshold)) ?? words.withUnits(words.exact(threshold), cube.units);
