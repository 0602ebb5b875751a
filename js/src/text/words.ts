// Everything that is said to a person, in one language: messages, numbers, places, notes and errors.
import { IntlMessageFormat } from "intl-messageformat";
import { wrapLongitude } from "../cube/crs.js";
import { type OnsetPeriod, onsetDate } from "../cube/onset.js";
import { raised, readUnits } from "../cube/units.js";
import { messageOf } from "../error.js";
import { element } from "./en/element.js";
import { shared } from "./en/shared.js";
import type { Key, Messages, Values } from "./messages.js";

/** A float's digits end here; more would be noise. */
const MOST_FIGURES = 7;

/** The values of notes and errors that hold months, such as "Oct-Dec". */
const NAMING_MONTHS = ["season", "reach", "months"];
const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");

type Noted = { notes?: string[]; noteCodes?: string[]; noteValues?: object[] };

export interface Note {
  code: string;
  text: string;
}

const magnitude = (value: number) => Math.floor(Math.log10(value));

/** The engine's sentences may begin in lower case and end with no full stop. A file's name keeps its case. */
const sentence = (text: string) =>
  text.replace(/^[a-z](?=[a-z]*[ ,])/, (first) => first.toUpperCase()).replace(/[^.!?]$/, "$&.");

/** A sentence that ends in a short month, such as "nov.", needs no second full stop. */
export const oneStop = (text: string) => text.replace(/(\p{L}\.)\.(?=\s|$)/gu, "$1");

export class Words {
  readonly #messages: Record<string, string | undefined>;
  readonly #formats = new Map<string, IntlMessageFormat | Intl.NumberFormat>();

  /** It starts with the English that every map needs. `loadWords` fetches the rest, and the other languages. */
  constructor(
    readonly locale = "en",
    messages: Messages = {},
  ) {
    this.#messages = { ...shared, ...element, ...messages };
  }

  #format<Format extends IntlMessageFormat | Intl.NumberFormat>(key: string, make: () => Format): Format {
    if (!this.#formats.has(key)) this.#formats.set(key, make());
    return this.#formats.get(key) as Format;
  }

  /** A message in pieces, of which `bold` makes those in <b>. <monthName> names the month whose number, from 1, it holds. */
  pieces<K extends Key, Piece>(bold: (text: string) => Piece, key: K, ...[values]: Values<K>): (string | Piece)[] {
    const format = this.#format(key, () => new IntlMessageFormat(this.#messages[key] ?? "", this.locale));
    const b = (inner: unknown[]) => bold(inner.join(""));
    const monthName = ([number]: unknown[]) => this.#monthName(Number(number) - 1, "long");
    const pieces = [format.format<Piece>({ ...values, b, monthName })].flat() as (string | Piece)[];
    return pieces.map((piece) => (typeof piece === "string" ? oneStop(piece) : piece));
  }

  say = <K extends Key>(key: K, ...values: Values<K>): string => this.pieces(String, key, ...values).join("");

  /** Says a message whose key comes from data. Nothing, if there is none or it needs values that the data lacks. */
  sayIfKnown(key: string, values: object = {}): string | undefined {
    const message = this.#messages[key];
    if (!message) return undefined;
    // A bare placeholder takes its value as it comes, and the engine's come in English.
    const local = ([name, value]: [string, unknown]) => [
      name,
      message.includes(`{${name},`) ? value : this.#local(name, value),
    ];
    try {
      return this.say(key as "none", Object.fromEntries(Object.entries(values).map(local)));
    } catch {
      return undefined;
    }
  }

  #local(name: string, value: unknown): unknown {
    if (typeof value === "number") return `${value}`.replace(".", this.decimalMark);
    if (!NAMING_MONTHS.includes(name)) return value;
    return `${value}`.replace(/\b[A-Z][a-z]{2}\b/g, (word) =>
      MONTHS.includes(word) ? this.month(MONTHS.indexOf(word)) : word,
    );
  }

  /** The distinct notes of some results. */
  notes(...results: (Noted | undefined)[]): Note[] {
    const all = results.flatMap(({ notes = [], noteCodes, noteValues } = {}) =>
      notes.map((given, i) => {
        const code = noteCodes?.[i] ?? "other";
        const text = this.sayIfKnown(`note.${code}`, noteValues?.[i]);
        return { code, text: text ?? this.say("note", { text: sentence(given) }) };
      }),
    );
    return [...new Map(all.map((note) => [note.text, note])).values()];
  }

  /** An error in plain words, or else a headline for its kind over the English text. */
  error(error: unknown): { headline: string; detail?: string } {
    const { id, code, values } = Object(error);
    const own = this.sayIfKnown(`error.${id}`, values);
    if (own) return { headline: own };
    return { headline: this.sayIfKnown(`fault.${code}`) ?? this.say("fault"), detail: sentence(messageOf(error)) };
  }

  #digits(value: number, options: Intl.NumberFormatOptions): string {
    const make = () => new Intl.NumberFormat(this.locale, { useGrouping: false, ...options });
    const text = this.#format(JSON.stringify(options), make).format(value);
    // A number that rounds to nothing has no sign.
    return text.replace(/E(-?\d+)/, (_, power) => ` × 10${raised(power)}`).replace(/^-/, /[1-9]/.test(text) ? "−" : "");
  }

  /**
   * Three significant figures, but all of a whole part, and one decimal of a number in the hundreds, such as a kelvin.
   * Given the `spread` of the values that it is shown among, it has the decimals that give that two figures.
   */
  number(value: number, spread = Number.NaN): string {
    if (!Number.isFinite(value)) return this.say("none");
    const [size, known] = [Math.abs(value), spread > 0 && spread < Infinity];
    if (size >= 1e7 || (size > 0 && Math.max(size, known ? spread : 0) < 1e-3)) {
      return this.#digits(value, { notation: "scientific", minimumFractionDigits: 2, maximumFractionDigits: 2 });
    }
    const plain = size >= 1000 ? 0 : Math.max(1, 2 - magnitude(size));
    const decimals = known ? Math.max(0, Math.min(1 - magnitude(spread), MOST_FIGURES - 1 - magnitude(size))) : plain;
    return this.fixed(value, size > 0.5 * 10 ** -decimals ? decimals : 0);
  }

  fixed(value: number, decimals: number): string {
    if (!Number.isFinite(value)) return this.say("none");
    return this.#digits(value, { minimumFractionDigits: decimals, maximumFractionDigits: decimals });
  }

  /** A number that was typed, or is round already, with all its figures and no more. */
  exact(value: number): string {
    const extreme = value !== 0 && (Math.abs(value) < 1e-4 || Math.abs(value) >= 1e7);
    return this.#digits(value, { notation: extreme ? "scientific" : "standard", maximumSignificantDigits: 10 });
  }

  /** "." or ",". */
  get decimalMark(): string {
    return this.fixed(0.5, 1)[1];
  }

  /** Units as they are written after a number, such as "mm/day": without any factor, and with days and months translated. */
  units(units?: string): string {
    return readUnits(units).text.replace(/\b(days?|month|year)\b/g, (unit) => this.say("unit", { unit }));
  }

  /** A number's text with its units, such as "3.20 mm/day". Any factor in them is the caller's to apply. */
  withUnits(number: string, units?: string): string {
    return `${number} ${this.units(units)}`.trim();
  }

  /** 3309 in "1e-4" is "0.331". */
  amount(value: number, units?: string, spread = Number.NaN): string {
    const { factor } = readUnits(units);
    if (!Number.isFinite(value)) return this.say("noData");
    return this.withUnits(this.number(value * factor, spread * factor), units);
  }

  /** "Forecast, in mm"; the label alone for a pure number. */
  inUnits(label: string, units?: string): string {
    const text = this.units(units);
    return text ? this.say("inUnits", { label, units: text }) : label;
  }

  range(low: number, high: number, spread?: number): string {
    if (!Number.isFinite(low + high)) return this.say("none");
    return this.say("range", { low: this.number(low, spread), high: this.number(high, spread) });
  }

  /** "15 Nov", for an onset that is so many days into its period. */
  onset(period: OnsetPeriod, value: number): string {
    const date = onsetDate(period, value);
    if (!date || date === "never") return this.say(date ? "date.never" : "none");
    const [month, day] = date.split("-").slice(-2).map(Number);
    return this.say("date.dayOfYear", { month: this.month(month - 1), day: `${day}` });
  }

  percent(fraction: number): string {
    return Number.isFinite(fraction) ? this.#digits(fraction, { style: "percent" }) : this.say("none");
  }

  /** Rounding never makes a certainty. `whole` is the percentage that it rounds to. */
  chance(chance: number, whole = Math.round(100 * chance)): string {
    if (whole === 0 && chance > 0) return `<${this.percent(0.01)}`;
    return whole === 100 && chance < 1 ? `>${this.percent(0.99)}` : this.percent(whole / 100);
  }

  /** "3.5°S". */
  degrees(degrees: number, axis: "longitude" | "latitude", decimals = 2): string {
    const value = Number((axis === "longitude" ? wrapLongitude(degrees) : degrees).toFixed(decimals));
    return this.say(axis, { degrees: this.exact(Math.abs(value)), side: Math.sign(value % 180) + 1 });
  }

  /** "3.07°S 37.35°E". */
  place(lon: number, lat: number): string {
    const [longitude, latitude] = [this.degrees(lon, "longitude"), this.degrees(lat, "latitude")];
    return this.say(lat === 0 ? "place.equator" : "place", { longitude, latitude });
  }

  list(items: string[]): string {
    return new Intl.ListFormat(this.locale).format(items);
  }

  /** A variable's own name. Only what open() adds to it, as in "rain_onset", is translated. */
  variable({ name = "", units }: { name?: string; units?: string }): string {
    const [, own, kind] = /^(.+)_(onset|count|dry_spell)$/.exec(name) ?? [];
    return kind && units === "days" ? this.say("ofDays", { name: own, kind }) : name;
  }

  /** The name of a country, by its ISO 3166 code. */
  country(code: string): string {
    this.#countries ??= new Intl.DisplayNames(this.locale, { type: "region" });
    return this.#countries.of(code) ?? code;
  }

  #countries?: Intl.DisplayNames;

  /** The short name of a month, from 0. */
  month(month: number): string {
    this.#months[month] ??= this.#monthName(month, "short");
    return this.#months[month];
  }

  #monthName(month: number, length: "short" | "long"): string {
    return new Date(2001, month, 15).toLocaleDateString(this.locale, { month: length });
  }

  readonly #months: string[] = [];
}

export const english = new Words();
