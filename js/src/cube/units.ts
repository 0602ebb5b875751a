// Units as people write them, and data in the units that are shown: with no factor, and in °C on request.
import type { Cube, CubeInput, Forecast } from "../types.js";

const NO_UNITS = /^(1|-|none|unitless|dimensionless|n\/a|\(0 ?- ?1\))?$/i;
/** CF lets a unit begin with a factor, as in "1e-4" or "0.01 mm". */
const FACTOR = /^(\d*\.?\d+(?:e[-+]?\d+)?)(?:\s+(?![/\s])|$)/i;
const ZERO_CELSIUS = 273.15;

export const raised = (power: string) => power.replace(/./g, (c) => (c === "-" ? "⁻" : ("⁰¹²³⁴⁵⁶⁷⁸⁹"[+c] ?? "")));

/** Splits CF units into a factor, which belongs in the number, and the text to write after it: "" for a pure number. */
export function readUnits(units = ""): { factor: number; text: string } {
  const given = String(units ?? "").trim();
  const [lead = "", factor = "1"] = FACTOR.exec(given) ?? [];
  const rest = given.slice(lead.length);
  const text = rest
    .replace(/^(deg(rees?)?[ _]?)?(c|celsius)$/i, "°C")
    .replace(/^(deg(rees?)?[ _]?f|(deg(rees?)?[ _]?)?fahrenheit)$/i, "°F")
    .replace(/^(°?k|deg(rees?)?[ _]?k|(deg(rees?)?[ _]?)?kelvins?)$/i, "K")
    .replace(/^percent$/i, "%")
    .replace(/([a-z])(?:\*\*|\^)?(-?[1-4])(?![\w.])/g, (_, unit, power) => unit + raised(power))
    .replace(/^(\S+) ([a-z]+)⁻¹$/i, "$1/$2");
  return { factor: Number(factor) || 1, text: NO_UNITS.test(rest) ? "" : text };
}

/** Whether the values are temperatures in kelvin, and not differences of them, which lie near zero. */
export function isKelvin({ units, values }: CubeInput): boolean {
  const { factor, text } = readUnits(units);
  return text === "K" && Array.prototype.find.call(values, Number.isFinite) * factor > 100;
}

/** Takes off what binary fractions add to a typed number. */
const tidy = (value: number) => Number(value.toPrecision(12));

/** The way from a cube's own units to those on show. `steps` is the number of steps that a total adds up. */
export class Units {
  readonly factor: number;
  readonly #offset: number;
  /** Absent where nothing changes. */
  readonly #name?: string;

  constructor(cube: CubeInput, celsius = false) {
    const { factor, text } = readUnits(cube.units);
    this.factor = factor;
    this.#offset = celsius && isKelvin(cube) ? -ZERO_CELSIUS : 0;
    this.#name = celsius && text === "K" ? "°C" : factor === 1 ? undefined : text;
  }

  shown(value: number, steps = 1): number {
    return tidy(value * this.factor + steps * this.#offset);
  }

  stored(value: number, steps = 1): number {
    return tidy((value - steps * this.#offset) / this.factor);
  }

  /** A difference, such as a standard error, is a total of no steps. */
  cube(cube: Cube, steps = 1): Cube {
    if (this.#name === undefined) return cube;
    const offset = steps * this.#offset;
    return { ...cube, units: this.#name, values: cube.values.map((value) => value * this.factor + offset) };
  }

  forecast<F extends Forecast>(forecast: F): F {
    if (this.#name === undefined) return forecast;
    const { mean, sd, intervals, usual, known, terciles, quantiles, exceedance, past, areas, options } = forecast;
    const steps = options?.total ? (options.span ?? 1) : 1;
    const convert = (cube: Cube) => this.cube(cube, steps);
    return {
      ...forecast,
      options: Array.isArray(options?.bounds)
        ? { ...options, bounds: options.bounds.map((limit) => (limit === null ? null : this.shown(limit))) }
        : options,
      mean: convert(mean),
      sd: sd && this.cube(sd, 0),
      intervals: intervals.map((each) => ({ ...each, lower: convert(each.lower), upper: convert(each.upper) })),
      usual: usual && convert(usual),
      // The steps that it adds up are not known, so it cannot take an offset.
      known: known && !this.#offset ? this.cube(known, 0) : undefined,
      terciles: terciles && { ...terciles, lower: convert(terciles.lower), upper: convert(terciles.upper) },
      quantiles: quantiles?.map((each) => ({ ...each, values: convert(each.values) })),
      exceedance: exceedance?.map((each) => ({ ...each, threshold: this.shown(each.threshold, steps) })),
      past: past?.map(convert),
      areas: areas && { ...this.forecast({ options, ...areas }), history: this.cube(areas.history) },
    };
  }
}
