// An onset is a number of days from the start of its period. A period in which none came holds its own length.
import type { CubeInput } from "../types.js";
import { dateOf, dayOf } from "./calendar.js";

/** The period in which one step's onsets were looked for. */
export interface OnsetPeriod {
  start: string;
  days: number;
  calendar: string;
}

/** Nothing, unless the cube's values are onsets and its periods are known. */
export function onsetPeriodOf(cube: CubeInput, step: number): OnsetPeriod | undefined {
  const [{ statistic, timeBounds, calendar = "standard" }, year] = [cube, 366];
  if (statistic !== "onset" || !timeBounds?.[step]) return undefined;
  const [start, end] = timeBounds[step];
  const days = dayOf(end, calendar) - dayOf(start, calendar);
  // The bounds of a mean over years run from the first year's start to the last year's end.
  return { start, calendar, days: days > year ? Math.round(days % 365.25) || days : days };
}

/** Whether a value stands for no onset at all. */
export const isNever = ({ days }: OnsetPeriod, value: number) => Math.round(value) >= days;

/** The ISO date of an onset; "never" if none came, and nothing for a missing value. */
export function onsetDate(period: OnsetPeriod, value: number): string | undefined {
  if (!Number.isFinite(value)) return undefined;
  if (isNever(period, value)) return "never";
  const { start, calendar } = period;
  return dateOf(86400 * (dayOf(start, calendar) + Math.max(0, Math.round(value))), calendar, false);
}

/** The value of an onset on a day of the year, such as "11-15". Nothing, if the period has no such day. */
export function onsetValue(period: OnsetPeriod, monthAndDay: string): number | undefined {
  return Array.from({ length: period.days }, (_, day) => day).find((day) =>
    onsetDate(period, day)?.endsWith(`-${monthAndDay}`),
  );
}
