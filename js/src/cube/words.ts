// Numbers, units, places and dates as people write them. None of it depends on the browser's locale.
import { wrapLongitude } from "./crs.js";

const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";
const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
const NO_UNITS = /^(1|-|none|unitless|dimensionless|n\/a|\(0 ?- ?1\))?$/i;
/** CF lets a unit begin with a factor, as in "1e-4" or "0.01 mm". */
const FACTOR = /^(\d*\.?\d+(?:e[-+]?\d+)?)(?:\s+(?![/\s])|$)/i;
/** A float's digits end here; more would be noise. */
const MOST_FIGURES = 7;

const minus = (text: string) => text.replace(/^-/, "−");
const raised = (power: string) => power.replace(/./g, (c) => (c === "-" ? "⁻" : (SUPERSCRIPTS[+c] ?? "")));

/** Rewrites JavaScript's "1.5e-7" as "1.5 × 10⁻⁷". */
export function typeset(number: string): string {
  return minus(number).replace(/e([-+]\d+)/, (_, power) => ` × 10${raised(power)}`);
}

/**
 * Three significant figures, but all of a whole part, and one decimal of a number in the hundreds, such as a kelvin.
 * Given the `spread` of the values that it is shown among, it has the decimals that give that two figures.
 */
export function numberText(value: number, spread?: number): string {
  if (!Number.isFinite(value)) return "–";
  const size = Math.abs(value);
  const place = (of: number) => Math.floor(Math.log10(of));
  const known = spread !== undefined && spread > 0 && Number.isFinite(spread);
  if (size === 0) return "0";
  if (size >= 1e7 || Math.max(size, known ? spread : 0) < 1e-3) return typeset(value.toExponential(2));
  const plain = size >= 1000 ? 0 : Math.max(1, 2 - place(size));
  const decimals = known ? Math.max(0, Math.min(1 - place(spread), MOST_FIGURES - 1 - place(size))) : plain;
  const text = value.toFixed(decimals);
  return Number(text) === 0 ? "0" : minus(text);
}

/** Splits CF units into a factor, which belongs in the number, and the text to write after it: "" for a pure number. */
export function readUnits(units = ""): { factor: number; text: string } {
  const given = String(units ?? "").trim();
  const [lead = "", factor = "1"] = FACTOR.exec(given) ?? [];
  const rest = given.slice(lead.length);
  const text = rest
    .replace(/^(deg(rees?)?[ _]?)?(c|celsius)$/i, "°C")
    .replace(/^(deg(rees?)?[ _]?f|(deg(rees?)?[ _]?)?fahrenheit)$/i, "°F")
    .replace(/^(deg(rees?)?[ _]?k|(deg(rees?)?[ _]?)?kelvins?)$/i, "K")
    .replace(/^percent$/i, "%")
    .replace(/([a-z])(?:\*\*|\^)?(-?[1-4])(?![\w.])/g, (_, unit, power) => unit + raised(power))
    .replace(/^(\S+) ([a-z]+)⁻¹$/i, "$1/$2");
  return { factor: Number(factor) || 1, text: NO_UNITS.test(rest) ? "" : text };
}

/** A value with its units, such as "3.20 mm/day"; 3309 in "1e-4" is "0.331". */
export function amountText(value: number, units?: string, spread?: number): string {
  if (!Number.isFinite(value)) return "no data";
  const { factor, text } = readUnits(units);
  return `${numberText(value * factor, spread && spread * factor)} ${text}`.trim();
}

/** "1010.2 to 1012.4 hPa". Write the value that lies between them with the same spread. */
export function rangeText(low: number, high: number, units?: string, spread = high - low): string {
  if (!Number.isFinite(low + high)) return "no data";
  const { factor } = readUnits(units);
  return `${numberText(low * factor, spread * factor)} to ${amountText(high, units, spread)}`;
}

export function percentText(fraction: number): string {
  return Number.isFinite(fraction) ? minus(`${Math.round(100 * fraction) || 0}%`) : "–";
}

/** "3.5°S", given the letters of the negative and the positive side. */
export function degreesText(degrees: number, sides: "WE" | "SN", decimals = 2): string {
  const value = Number((sides === "WE" ? wrapLongitude(degrees) : degrees).toFixed(decimals));
  return `${Math.abs(value)}°${value % 180 === 0 ? "" : sides[value < 0 ? 0 : 1]}`;
}

/** "3.07°S 37.35°E". */
export function placeText(lon: number, lat: number): string {
  return `${lat === 0 ? "Equator," : degreesText(lat, "SN")} ${degreesText(lon, "WE")}`;
}

/**
 * The period that a step covers, as the spacing of `time` suggests: "Jan 2011", "Jan–Mar 2011", "2011-01-05 06:00".
 * `span` is the number of steps that each one stands for. `spacing` is other dates of the record, should `time` be short.
 */
export function periodText(time: string[], step: number, span = 1, spacing: string[] = time): string {
  const monthOf = (date: string) => {
    const [, year, month] = /^(-?\d+)-(\d+)/.exec(date) ?? [];
    return 12 * Number(year) + Number(month) - 1;
  };
  const gaps = spacing.slice(1).map((date, i) => monthOf(date) - monthOf(spacing[i]));
  const year = (month: number) => Math.floor(month / 12);
  const name = (month: number) => MONTHS[month - 12 * year(month)];
  const first = monthOf(time[step]);
  if (gaps.length && gaps.every((gap) => gap === 12)) {
    return span > 1 ? `${year(first)}–${year(first) + span - 1}` : `${year(first)}`;
  }
  // Steps of four weeks or so also begin in one month after another, but drift through it.
  const days = spacing.map((date) => Number(/-\d+-(\d+)/.exec(date)?.[1]));
  const steady = days.every((day) => Math.abs(day - days[0]) <= 3);
  if (steady && gaps.includes(1) && gaps.every((gap) => gap >= 1)) {
    const last = first + span - 1;
    const start = year(last) === year(first) ? name(first) : `${name(first)} ${year(first)}`;
    return `${span > 1 ? `${start}–` : ""}${name(last)} ${year(last)}`;
  }
  const date = time[step].replace(/T(\d\d:\d\d)(:00)?/, " $1");
  return span > 1 ? `${span} ${stepName(spacing)} from ${date}` : date;
}

/** Steps that have a name, by their length in hours. */
const STEP_NAMES: Record<number, string> = { 1: "hours", 24: "days", 168: "weeks" };

/** By the median gap, so that a few absent steps or a calendar without leap days change nothing. */
function stepName(dates: string[]): string {
  const hours = dates.map((date) => Date.parse(date.includes("T") ? `${date}Z` : date) / 3_600_000);
  const gaps = hours
    .slice(1)
    .map((hour, i) => hour - hours[i])
    .filter(Number.isFinite);
  return STEP_NAMES[gaps.sort((a, b) => a - b)[gaps.length >> 1]] ?? "steps";
}
