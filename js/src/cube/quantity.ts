// What kind of thing a cube measures, judged by its name and units. It decides colours and words, never numbers.
import type { CubeInput } from "../types.js";
import { readUnits } from "./units.js";

export type Quantity = "water" | "temperature" | "vegetation" | "other";
type Named = Pick<CubeInput, "name" | "units">;

/** Depths and fluxes of water, with or without a time. */
const WATER_UNITS = /^(mm|millimet\w+|kg[ .]?m(\*\*|\^)?-2|kg\/m\^?2|dbz)(?![a-z])/i;
const WATER_NAMES = /(^| )(precip|prcp|rain|snow|soil ?m|runoff|humid|chirps|(pr|pre|ppt|tp|rr|rfe|swe|spe?i\d*)( |$))/;
const TEMPERATURE_NAMES = /(^| )(temp|sst|t ?max|t ?min|(t2m|tas|tos|lst)( |$))/;
const VEGETATION_NAMES = /(^| )(ndvi|vegetation|(evi|lai|fapar|gpp|npp)( |$))/;
/** More of these means drier, or has nothing to do with rain, though they come in millimetres. */
const NOT_WET_NAMES = /(^| )(evap|deficit|sea level|(pet|eto|et0|sla|ssh)( |$))/;

export function quantityOf({ name = "", units = "" }: Named): Quantity {
  const [words, unit] = [String(name).toLowerCase().replace(/[_-]/g, " "), String(units).trim()];
  if (/^(K|°?[CF]|℃)$/i.test(readUnits(unit).text)) return "temperature";
  if (NOT_WET_NAMES.test(words)) return "other";
  if (WATER_NAMES.test(words) || WATER_UNITS.test(unit)) return "water";
  if (VEGETATION_NAMES.test(words)) return "vegetation";
  return TEMPERATURE_NAMES.test(words) ? "temperature" : "other";
}

/** The palette for departures from the usual: wetter and greener are never red. */
export function anomalyPalette(cube: Named): "brown-teal" | "blue-red" {
  return ["water", "vegetation"].includes(quantityOf(cube)) ? "brown-teal" : "blue-red";
}

/** The palette for amounts: more water is a deeper blue, and more leaf a deeper green. */
export function amountPalette(cube: Named): string | undefined {
  return { water: "blues", vegetation: "greens", temperature: undefined, other: undefined }[quantityOf(cube)];
}
