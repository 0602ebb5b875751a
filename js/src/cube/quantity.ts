// What kind of thing a cube measures, judged by its name and units. It decides colours and words, never numbers.
import type { CubeInput } from "../types.js";
import { readUnits } from "./units.js";

export type Quantity = "water" | "temperature" | "vegetation" | "onset" | "count" | "spell" | "other";
type Named = Pick<CubeInput, "name" | "units" | "statistic">;

/** Depths and fluxes of water, with or without a time. */
const WATER_UNITS = /^(mm|millimet\w+|kg[ .]?m(\*\*|\^)?-2|kg\/m\^?2|dbz)(?![a-z])/i;
const WATER_NAMES =
  /(^| )(precip|prcp|rain|snow|soil ?m|runoff|humid|chirps|(pr|prec?|t?prate|ppt|tp|rr|rfe|swe|spe?i\d*)( |$))/;
const TEMPERATURE_NAMES = /(^| )(temp|sst|t ?max|t ?min|(t2m|tas|tos|lst)( |$))/;
const VEGETATION_NAMES = /(^| )(ndvi|vegetation|(evi|lai|fapar|gpp|npp)( |$))/;
/** More of these means drier, or has nothing to do with rain, though they come in millimetres. */
const NOT_WET_NAMES = /(^| )(evap|deficit|sea level|(pet|eto|et0|sla|ssh)( |$))/;
/** Of water, but not of what falls. */
const NOT_RAIN_NAMES = /(^| )(snow|soil|runoff|humid|storage|(sm|swe|s?ro|spe?i\d*)( |$))/;
const OF_DAYS = { onset: "onset", count: "count", "dry-spell": "spell" } as const;

const wordsOf = (name = "") => String(name).toLowerCase().replace(/[_-]/g, " ");

/** What was measured, before any days were counted. */
function sourceOf({ name, units = "" }: Named): Quantity {
  const [words, unit] = [wordsOf(name), String(units).trim()];
  if (/^(K|°?[CF]|℃)$/i.test(readUnits(unit).text)) return "temperature";
  if (NOT_WET_NAMES.test(words)) return "other";
  if (WATER_NAMES.test(words) || WATER_UNITS.test(unit)) return "water";
  if (VEGETATION_NAMES.test(words)) return "vegetation";
  return TEMPERATURE_NAMES.test(words) ? "temperature" : "other";
}

export function quantityOf(cube: Named): Quantity {
  // A sum or a mean of counts has only the name that open() gave them.
  const suffix = cube.units === "days" && /_(onset|count|dry_spell)$/.exec(cube.name ?? "")?.[1].replace("_", "-");
  const [, kind] = Object.entries(OF_DAYS).find(([how]) => how === cube.statistic || how === suffix) ?? [];
  return kind ?? sourceOf(cube);
}

export const isRain = (cube: Named) => quantityOf(cube) === "water" && !NOT_RAIN_NAMES.test(wordsOf(cube.name));

/** The palette for departures from the usual: wetter and greener are never red. Late rains and long spells are dry. */
export function anomalyPalette(cube: Named): "brown-teal" | "teal-brown" | "blue-red" {
  const source = sourceOf(cube);
  if (["onset", "spell"].includes(quantityOf(cube)) && source !== "temperature") return "teal-brown";
  return ["water", "vegetation"].includes(source) ? "brown-teal" : "blue-red";
}

/** The palette for amounts: more water is a deeper blue, and more leaf a deeper green. */
export function amountPalette(cube: Named): string | undefined {
  const palettes: Partial<Record<Quantity, string>> = { water: "blues", vegetation: "greens" };
  return palettes[quantityOf(cube)];
}
