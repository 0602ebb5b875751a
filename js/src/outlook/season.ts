// Seasons by name: the one that is asked for, and the one that a record or a question stands for.
import { dateOf, dayOf, firstDayOf, monthOf } from "../cube/calendar.js";
import { DAYS_IN_MONTH } from "../cube/rates.js";
import { RastercastError } from "../error.js";
import { Clock } from "../text/clock.js";
import { english } from "../text/words.js";
import type { Cube, Question } from "../types.js";

const MONTHS = "January February March April May June July August September October November December".split(" ");
const INITIALS = MONTHS.map(([initial]) => initial).join("");
/** Steps further apart than this, in days, are no months; and further than this, one a year. */
const [OVER_A_MONTH, ONE_A_YEAR] = [45, 350];

const stepDaysOf = (record: Cube) => new Clock(english, record).stepDays;
const later = (date: string, days: number, { calendar }: Cube) =>
  dateOf(Math.round(86400 * (dayOf(date, calendar) + days)), calendar, false);

/** As open() takes it: "Oct-Dec" or "Jul". */
const nameOf = (first: number, last: number) =>
  [...new Set([first, last])].map((month) => MONTHS[month % 12].slice(0, 3)).join("-");

/** "Dec-Feb", "December", "DJF" or "Dec-Feb 2020", where the year is that of the first month. */
function readSeason(text: string) {
  const [, first, last, year] = /^([a-z]+)(?:[-–]([a-z]+))?(?: (\d{4}))?$/i.exec(text.trim()) ?? [];
  const named = (name = "") =>
    MONTHS.findIndex((month) => name.length >= 3 && month.toLowerCase().startsWith(name.toLowerCase()));
  const [from, to] = [named(first), named(last ?? first)];
  if (from >= 0 && to >= 0) return { month: from, count: ((to - from + 12) % 12) + 1, year };
  const month = first?.length > 1 && !last ? INITIALS.repeat(2).indexOf(first.toUpperCase()) : -1;
  return month >= 0 && first.length <= 12 ? { month, count: first.length, year } : undefined;
}

/** The month that a record's next step lies in. */
function monthAfter(record: Cube, stepDays: number): number {
  const [last = "", end] = [record.time?.at(-1), record.timeBounds?.at(-1)?.[1]];
  if (end) return monthOf(end);
  // Half a step more clears the long last dekad of a month.
  return stepDays > 27 ? monthOf(last) + 1 : monthOf(later(last, Math.floor(1.5 * stepDays) || stepDays, record));
}

/** The months that a record of one season a year touches, as "Oct-Dec". Nothing for any other record. */
export function seasonOfRecord(record: Cube): string | undefined {
  const [start, end] = record.timeBounds?.at(-1) ?? [];
  if (!start || !end || !(stepDaysOf(record) > ONE_A_YEAR)) return undefined;
  const [first, last] = [monthOf(start), monthOf(later(end, -1, record))];
  return last - first < 11 ? nameOf(first, last) : undefined;
}

/**
 * The months of a question's first span, as "Dec-Feb". If it has begun, those that are still to come go before that.
 * None, unless the record is monthly.
 */
export function seasonsAsked(record: Cube, { start, span = 1 }: Question): string[] {
  if (!new Clock(english, record).monthly || span > 12) return [];
  const next = monthAfter(record, DAYS_IN_MONTH);
  const first = start ? monthOf(start) : next;
  const last = first + span - 1;
  return last >= next ? [...new Set([Math.max(first, next), first])].map((from) => nameOf(from, last)) : [];
}

export const isSeasonName = (start?: string) => /^\s*[a-z]/i.test(start ?? "");

function refuse(start: string, fault: string): never {
  throw new RastercastError("bad-option", `"start" is ${JSON.stringify(start)}, ${fault}`);
}

/** The steps in `count` months from `first`, if that is a whole number. */
function stepsIn(record: Cube, stepDays: number, first: number, count: number): number | undefined {
  const [from, to] = [first, first + count].map((month) => dayOf(firstDayOf(month), record.calendar));
  if (stepDays <= 1) return Math.round((to - from) / stepDays);
  // Months, halves, dekads and pentads begin again with each month. Weeks do not.
  const lastYear = (record.time ?? []).map(monthOf).filter((month, _, all) => month >= all[all.length - 1] - 12);
  const counts = [...new Set(lastYear)].slice(1, -1).map((month) => lastYear.filter((each) => each === month).length);
  return new Set(counts).size === 1 ? count * counts[0] : undefined;
}

/**
 * A question whose `start` may be a name, with the date and the span that the name stands for: the first such season
 * that is not over when the record ends. One month leaves a `span` that was given as it is.
 */
export function withStartDate<Q extends Question>(record: Cube, question: Q): Q {
  const { start = "", span } = question;
  // The engine says what is wrong with a record that has no dates.
  if (!isSeasonName(start) || !record.time) return question;
  const { month, count, year } =
    readSeason(start) ?? refuse(start, "which is no date or season: give one such as 2024-12, Dec, Dec-Feb or DJF");
  const stepDays = stepDaysOf(record);
  const [next, own] = [monthAfter(record, stepDays), seasonOfRecord(record)];
  const months = count > 1 ? count : Math.max(1, Math.round(((span ?? 1) * stepDays) / DAYS_IN_MONTH));
  const from = stepDays > OVER_A_MONTH ? next : next - months + 1;
  const first = year ? 12 * Number(year) + month : from + ((((month - from) % 12) + 12) % 12);
  const date = firstDayOf(first);
  if (stepDays > OVER_A_MONTH) {
    const name = nameOf(month, month + count - 1);
    if (own && !own.startsWith(name)) refuse(start, `and the record holds ${own} alone: leave it out`);
    if (!own && count > 1) refuse(start, "and the record's steps are longer than months: give a date");
    return { ...question, start: date };
  }
  if (count === 1 && span) return { ...question, start: date };
  const steps =
    stepsIn(record, stepDays, first, count) ??
    refuse(start, `and the record's steps do not fill whole months: give a date, or set "every" to month`);
  if (span && span !== steps) refuse(start, `which has ${steps} steps, and "span" is ${span}: give only the season`);
  return { ...question, start: date, span: steps };
}
