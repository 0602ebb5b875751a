// The size of a depth of water, and of a rate's unit of time. Whether values are a rate is the engine's to say.
import type { CubeInput } from "../types.js";
import { readUnits } from "./units.js";

export const DAYS_IN_MONTH = 365.25 / 12;

/** In millimetres. A kilogram of water on a square metre is one deep. */
const DEPTHS: [RegExp, number][] = [
  [/^(mm|millimet\w+|(kg|l)[ .*]?m⁻²|(kg|l)\/m²)/i, 1],
  [/^(cm|centimet\w+)/i, 10],
  [/^(inch(es)?|in)/i, 25.4],
  [/^(met(er|re)s?|m)( of water equivalent)?/i, 1000],
];

/** In days. */
const TIMES: [RegExp, number][] = [
  [/^s(ec(ond)?s?)?$/, 1 / 86400],
  [/^min(ute)?$/, 1 / 1440],
  [/^(h|hr|hour)$/, 1 / 24],
  [/^d(ays?)?$/, 1],
  [/^(week|wk)$/, 7],
  [/^pentad$/, DAYS_IN_MONTH / 6],
  [/^dekad$/, DAYS_IN_MONTH / 3],
  [/^mo(n|nths?)?$/, DAYS_IN_MONTH],
  [/^(year|yr|y|a)$/, 365.25],
];

/** The days in the unit of time that some units end with: 1 for "mm/day". */
export function daysPer(units?: string): number | undefined {
  const [, after, before] = /(?:\/ ?| per )([a-z]+)$|([a-z]+)⁻¹$/.exec(readUnits(units).text.toLowerCase()) ?? [];
  return TIMES.find(([name]) => name.test(after ?? before ?? ""))?.[1];
}

/** The millimetres in one unit of a depth, or of a depth per time. Nothing for other units. */
export function millimetresIn({ units }: Pick<CubeInput, "units">): number | undefined {
  const { factor, text } = readUnits(units);
  const [name, size = 0] = DEPTHS.find(([name]) => name.test(text)) ?? [];
  const rest = name && text.replace(name, "");
  return rest === "" || (/^(\/ ?| per )[a-z]+$|^[ .*][a-z]+⁻¹$/i.test(rest ?? "") && daysPer(units))
    ? factor * size
    : undefined;
}
