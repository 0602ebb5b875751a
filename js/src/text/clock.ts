// The steps of a record and of its forecast: how far apart they are, and what each is called.
// Dates are read as text, since a model's calendar may hold a 30 February.
import { dateOf, dayOf } from "../cube/calendar.js";
import { stepsOf } from "../cube/cells.js";
import { knownSteps } from "../outlook/skill.js";
import type { Cube, Forecast } from "../types.js";
import type { Words } from "./words.js";

/** Lengths in days. */
const UNITS = { year: 365.25, month: 365.25 / 12, day: 1, hour: 1 / 24, minute: 1 / 1440 };
type Unit = keyof typeof UNITS;

function read(iso: string) {
  const [, y, m = 1, d = 1, hour = "00", minute = "00"] =
    /^([-+]?\d+)(?:-(\d+))?(?:-(\d+))?(?:[T ](\d+)(?::(\d+))?)?/.exec(iso) ?? [];
  const days = new Date(0).setUTCFullYear(+y, +m - 1, +d) / 864e5 + +hour / 24 + +minute / 1440;
  return { months: 12 * +y + +m - 1, day: +d, time: `${hour}:${minute}`, days };
}

/** The days from one date to another. Whole months count as equally long, whatever day they are dated by. */
export function daysBetween(from: string, to: string): number {
  const [a, b] = [read(from), read(to)];
  const whole = a.months !== b.months && (Math.abs(a.day - b.day) <= 1 || Math.min(a.day, b.day) >= 28);
  return whole ? (b.months - a.months) * UNITS.month : b.days - a.days;
}

export class Clock {
  /** The number of observed steps. The forecast's are counted on from them. */
  readonly seen: number;
  /** The number of the record's steps that each of the forecast's stands for. */
  readonly span: number;
  /** The steps from the one after the record to the forecast's first: −2 for a season of which two are known. */
  readonly shift: number;
  /** Absent without a forecast, or if its values are totals. */
  readonly #means?: Forecast;
  /** The length of the forecast's first step, in days: of all its span. */
  readonly seasonDays: number;
  /** The median gap between steps, in days; NaN without dates. */
  readonly #gap: number;
  readonly #time: string[];
  readonly #bounds: ([string, string] | undefined)[];
  readonly #calendar: string;

  /** A saved forecast comes without its record. */
  constructor(
    readonly words: Words,
    readonly record?: Cube,
    forecast?: Forecast,
  ) {
    const cubes = [record, forecast?.mean].filter((cube) => !!cube);
    this.seen = record ? stepsOf(record) : 0;
    this.span = forecast?.options?.span ?? 1;
    this.#means = forecast?.options?.total ? undefined : forecast;
    this.#time = cubes.every(({ time }) => time) ? cubes.flatMap(({ time }) => time ?? []) : [];
    this.#bounds = cubes.flatMap(({ time, timeBounds }) => (time ?? []).map((_, step) => timeBounds?.[step]));
    this.#calendar = cubes[0]?.calendar ?? "standard";
    const [bounds, first] = [this.#bounds[this.seen], this.#time[this.seen]];
    const length = bounds ? daysBetween(...bounds) : Number.NaN;
    const saved = forecast?.areas?.history?.time ?? [forecast?.referenceTime ?? []].flat();
    const [before, after] = [this.seen ? this.#time.slice(0, this.seen) : saved, this.#time.slice(this.seen)];
    // A forecast with a start of its own does not follow on from its record.
    const runs = forecast?.options?.start ? [before, after] : [[...before, ...after]];
    const gaps = runs.flatMap((run) =>
      run.slice(-200).flatMap((date, i, all) => (i ? daysBetween(all[i - 1], date) : [])),
    );
    this.#gap = gaps.sort((a, b) => a - b)[(gaps.length - 1) >> 1] ?? length / this.span;
    this.seasonDays = length || this.span * this.#gap;
    const last = runs.length > 1 && first && before.at(-1);
    this.shift = (last && Math.round(daysBetween(last, first) / this.#gap) - 1) || 0;
  }

  /** The usual time from one step to the next, in days. */
  get stepDays(): number {
    return this.#gap;
  }

  get monthly(): boolean {
    return Math.abs(this.#gap - UNITS.month) < 1.5;
  }

  /** Steps in a day or a year, whichever the record holds three times over; 0 if neither. */
  get period(): number {
    const steps = Math.round((this.#gap < 0.99 ? 1 : UNITS.year) / this.#gap);
    return steps >= 2 && 3 * steps <= this.seen ? steps : 0;
  }

  /** Whether some dates are much further apart than usual. A calendar may lack a day or two at a month's end. */
  get skips(): boolean {
    const slack = (i: number) => (read(this.#time[i]).months === read(this.#time[i - 1]).months ? 0 : 2.5);
    return this.#time.some((date, i) => i > 0 && daysBetween(this.#time[i - 1], date) > 1.5 * this.#gap + slack(i));
  }

  /** The observed steps at the same time of year as the last, one a year. None, unless the record's cycle is the year. */
  anniversaries(): number[] {
    if (!(this.#gap > 0.99 && this.period)) return [];
    const offs = this.#time.slice(0, this.seen).map((date) => {
      const apart = daysBetween(date, this.#time[this.seen - 1]);
      return Math.abs(apart - UNITS.year * Math.round(apart / UNITS.year));
    });
    return offs.flatMap((off, i) => (off <= this.#gap / 2 && !(offs[i - 1] <= off || offs[i + 1] < off) ? [i] : []));
  }

  #month(months: number) {
    const year = Math.floor(months / 12);
    return { year: String(year), month: this.words.month(months - 12 * year) };
  }

  /** "Jan 2011", "Jan–Mar 2011" or "Dec 2010–Feb 2011"; without the years, for a season of any year. */
  #months(first: number, count: number, anyYear = false): string {
    const [from, to] = [this.#month(first), this.#month(first + count - 1)];
    if (count === 1) return anyYear ? from.month : this.words.say("date.month", from);
    const key = anyYear ? "date.season" : from.year === to.year ? "date.months" : "date.monthsAndYears";
    return this.words.say(key, { first: from.month, firstYear: from.year, last: to.month, year: to.year });
  }

  /** A period of whole months by their names, and a year's season of days by its first and its last. */
  #period([start, end]: [string, string], anyYear: boolean): string | undefined {
    const [from, to] = [read(start), read(end)];
    const count = to.months - from.months;
    if (from.day === 1 && to.day === 1) {
      const isYears = count > 12 || (count === 12 && from.months % 12 === 0);
      return count > 0 && !isYears ? this.#months(from.months, count, anyYear) : undefined;
    }
    if (!(this.#gap > 350 && count <= 12)) return undefined;
    const last = read(dateOf(86400 * (dayOf(end, this.#calendar) - 1), this.#calendar, false));
    const [a, b] = [from, last].map(({ months, day }) => ({ ...this.#month(months), day: `${day}` }));
    const { say } = this.words;
    if (anyYear) return say("date.season", { first: say("date.dayOfYear", a), last: say("date.dayOfYear", b) });
    return say("date.days", { ...a, lastDay: b.day, lastMonth: b.month, lastYear: b.year });
  }

  /** What a step stands for, as finely as the steps need: one date or, in a forecast of spans, their season. */
  date(step: number, anyYear = false): string {
    const { say } = this.words;
    const [iso, bounds, gap] = [this.#time[step], this.#bounds[step], this.#gap];
    const span = step < this.seen ? 1 : this.span;
    if (!iso) return say(span > 1 ? "date.steps" : "date.step", { first: `${step + 1}`, last: `${step + span}` });
    const { months, day, time } = read(iso);
    const period = bounds && this.#period(bounds, anyYear);
    if (period) return period;
    if (this.monthly) return this.#months(months, span, anyYear);
    const date = { ...this.#month(months), day: `${day}`, time, iso: iso.replace(/T(\d\d:\d\d)(:00)?/, " $1") };
    const years = Math.round(gap / UNITS.year);
    if (gap > 350)
      return span > 1 ? say("date.years", { ...date, last: `${+date.year + years * span - 1}` }) : date.year;
    const first = say(gap > 45 ? "date.month" : gap < 0.99 ? "date.time" : "date.day", date);
    return span > 1 ? say("date.from", { length: this.length(span), first }) : first;
  }

  /** The same for one of the forecast's own steps, from 0. */
  season(step: number, anyYear = false): string {
    return this.date(this.seen + step, anyYear);
  }

  /** What has come of a season, from the forecast's `known`: a total as it is, and a mean over the known steps alone. */
  soFar(step: number, known: number): number {
    return this.#means ? (known * this.span) / (knownSteps(this.#means, step) || Number.NaN) : known;
  }

  /** The date of a forecast's last observation. */
  issued({ mean, referenceTime }: Forecast): string | undefined {
    if (this.seen || !referenceTime) return this.seen ? this.date(this.seen - 1) : undefined;
    const last = { ...mean, values: mean.values.slice(0, mean.values.length / stepsOf(mean)), time: [referenceTime] };
    if (this.monthly) return this.#months(read(referenceTime).months, 1);
    return new Clock(this.words, { ...last, timeBounds: undefined }, { mean } as Forecast).date(0);
  }

  /** "3 months", or "3 steps" when a step is no whole number of any unit. */
  length(steps: number): string {
    const fits = (ratio: number) => ratio > 0.97 && ratio < 60 && Math.abs(ratio - Math.round(ratio)) < 0.03;
    const unit = (Object.keys(UNITS) as Unit[]).find((unit) => fits(this.#gap / UNITS[unit]));
    return this.words.say(`length.${unit ?? "step"}`, { n: steps * (unit ? Math.round(this.#gap / UNITS[unit]) : 1) });
  }

  /** At most `most` labelled steps for an axis, where the year turns, or else the month, the day or the time. */
  ticks(first: number, last: number, most: number): [step: number, label: string][] {
    const steps = Array.from({ length: last - first + 1 }, (_, i) => first + i);
    if (last >= this.#time.length)
      return thinned(
        steps.map((step) => [step, `${step + 1}`]),
        most,
      );
    const labellers: ((date: ReturnType<typeof read>) => string)[] = [
      ({ months }) => this.#month(months).year,
      ({ months }) => this.#months(months, 1),
      ({ months, day }) => this.words.say("date.dayOfYear", { ...this.#month(months), day: `${day}` }),
      ({ time }) => time,
    ];
    const dates = steps.map((step) => read(this.#time[step]));
    for (const labeller of labellers) {
      const labels = dates.map(labeller);
      const turns = steps.filter((_, i) => i > 0 && labels[i] !== labels[i - 1]);
      if (turns.length >= 2)
        return thinned(
          turns.map((step) => [step, labels[step - first]]),
          most,
        );
    }
    return thinned(
      steps.map((step) => [step, this.date(step)]),
      most,
    );
  }
}

/** At most `most` of the ticks, evenly spaced, and on round numbers where they are numbers. */
function thinned(ticks: [number, string][], most: number): [number, string][] {
  const least = Math.ceil(ticks.length / most);
  const every = [1, 2, 5, 10].map((m) => m * 10 ** Math.floor(Math.log10(least))).find((m) => m >= least) ?? least;
  const round = ticks.filter(([, label]) => Number(label) % every === 0);
  return round.length >= 2 && round.length <= most ? round : ticks.filter((_, i) => i % least === 0);
}
