// Numbers and places, in words.
import { amountText, numberText, percentText, placeText, readUnits } from "../../js/src/cube.js";

export { amountText as amount, percentText as percent, placeText };

export const number = (value: number) => numberText(value);

/** What a value in these units is multiplied by to be shown: 0.0001 for CF's "1e-4". */
export const factorOf = (units = "") => readUnits(units).factor;

export const unitsText = (units: string) => readUnits(units).text;

/** A value as `amount` writes it, but with no units: for a table that states them once. */
export function bare(value: number, units = "", spread?: number): string {
  return numberText(value * factorOf(units), spread && spread * factorOf(units));
}

/** " in mm", after `lead`; nothing for a pure number. */
export function inUnits(units: string, lead = ""): string {
  return unitsText(units) && `${lead} in ${unitsText(units)}`;
}

export function count(n: number, noun: string): string {
  return `${n.toLocaleString("en")} ${noun}${n === 1 ? "" : "s"}`;
}

/** A skill score, on which two decimals are all that can be told apart. */
export const skillText = (score = Number.NaN) =>
  Number.isNaN(score) ? "–" : (Math.round(100 * score) / 100).toFixed(2).replace("-", "−");

/** "23% smaller than", for one error against another. A change under `least` counts as none. */
export function compared(error: number, reference: number, least = 0.02): string {
  const change = error / reference - 1;
  if (error === reference || Math.abs(change) < least) return "about the same as";
  if (change > 1) return Number.isFinite(change) ? `${(change + 1).toFixed(1)} times` : "larger than";
  return `${percentText(Math.abs(change))} ${change < 0 ? "smaller" : "larger"} than`;
}

/** The engine's notes and errors begin in lower case, and end with no full stop. */
export function sentence(text: string): string {
  const capitalised = text.replace(/^(pca|arnn|ssa|arima|starma|modwt)(?= )|^[a-z](?=[a-z]*[ ,])/, (start) =>
    start.toUpperCase(),
  );
  return /[.!?]$/.test(text) ? capitalised : `${capitalised}.`;
}
