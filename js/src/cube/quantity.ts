// What kind of thing a cube measures, judged by its name and units. It decides colours and words, never numbers.
import type { Cube, CubeInput, Forecast } from "../types.js";

export type Quantity = "water" | "temperature" | "vegetation" | "other";
type Named = Pick<CubeInput, "name" | "units">;

const KELVIN = /^(k|kelvins?|deg(rees?)?[ _]?k(elvin)?|°k)$/i;
const DEGREES = /^((deg(rees?)?[ _]?|°)?(c|f|celsius|fahrenheit)|℃)$/i;
/** Depths and fluxes of water, with or without a time. */
const WATER_UNITS = /^(mm|millimet\w+|kg[ .]?m(\*\*|\^)?-2|kg\/m\^?2|dbz)(?![a-z])/i;
const WATER_NAMES = /(^| )(precip|prcp|rain|snow|soil ?m|runoff|humid|chirps|(pr|pre|ppt|tp|rr|rfe|swe|spe?i\d*)( |$))/;
const TEMPERATURE_NAMES = /(^| )(temp|sst|t ?max|t ?min|(t2m|tas|tos|lst)( |$))/;
const VEGETATION_NAMES = /(^| )(ndvi|vegetation|(evi|lai|fapar|gpp|npp)( |$))/;
/** More of these means drier, or has nothing to do with rain, though they come in millimetres. */
const NOT_WET_NAMES = /(^| )(evap|deficit|sea level|(pet|eto|et0|sla|ssh)( |$))/;
const ZERO_CELSIUS = 273.15;

export function quantityOf({ name = "", units = "" }: Named): Quantity {
  const [words, unit] = [String(name).toLowerCase().replace(/[_-]/g, " "), String(units).trim()];
  if (KELVIN.test(unit) || DEGREES.test(unit)) return "temperature";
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

/** The words for less and for more than usual. */
export function comparatives(cube: Named): [less: string, more: string] {
  const words = { water: ["drier", "wetter"], temperature: ["colder", "warmer"], vegetation: ["browner", "greener"] };
  return { ...words, other: ["lower", "higher"] }[quantityOf(cube)] as [string, string];
}

/** Whether the values are temperatures in kelvin, and not differences of them, which lie near zero. */
export function isKelvin({ units = "", values }: CubeInput): boolean {
  if (!KELVIN.test(units.trim())) return false;
  for (let i = 0; i < values.length; i++) if (Number.isFinite(values[i])) return values[i] > 100;
  return false;
}

/** A cube in kelvin as °C, and any other as it is. A difference, such as an anomaly, changes only its units. */
export function inCelsius(cube: Cube, isDifference = !isKelvin(cube)): Cube {
  if (!KELVIN.test(cube.units.trim())) return cube;
  return { ...cube, units: "°C", values: isDifference ? cube.values : cube.values.map((k) => k - ZERO_CELSIUS) };
}

/** Every layer of a forecast in kelvin as °C, for showing. A total of several steps has no such form, and stays. */
export function forecastInCelsius<F extends Forecast>(forecast: F): F {
  const { mean, sd, intervals, usual, terciles, quantiles, exceedance, areas, fitted, options } = forecast;
  if (!KELVIN.test(mean.units.trim()) || options?.total) return forecast;
  const isDifference = !isKelvin(mean);
  const convert = (cube: Cube) => inCelsius(cube, isDifference);
  const shift = (value: number) => value - (isDifference ? 0 : ZERO_CELSIUS);
  return {
    ...forecast,
    options: Array.isArray(options?.bounds)
      ? { ...options, bounds: options.bounds.map((limit) => (limit === null ? null : shift(limit))) }
      : options,
    mean: convert(mean),
    sd: sd && inCelsius(sd, true),
    intervals: intervals.map((each) => ({ ...each, lower: convert(each.lower), upper: convert(each.upper) })),
    usual: usual && convert(usual),
    fitted: fitted && convert(fitted),
    terciles: terciles && { ...terciles, lower: convert(terciles.lower), upper: convert(terciles.upper) },
    quantiles: quantiles?.map((each) => ({ ...each, values: convert(each.values) })),
    exceedance: exceedance?.map((each) => ({ ...each, threshold: shift(each.threshold) })),
    areas: areas && { ...forecastInCelsius(areas), history: convert(areas.history) },
  };
}
