// Observations in a forecast's own terms, to set beside it.
import { dayOf, firstDayOf, monthOf } from "../cube/calendar.js";
import { seriesOf } from "../cube/cells.js";
import { DAYS_IN_MONTH, daysPer } from "../cube/rates.js";
import type { Clock } from "../text/clock.js";
import type { Cube, Forecast } from "../types.js";

/** The period of each of a record's steps, if it says so or is monthly. */
export function periodsOf(record: Cube, clock: Clock): [string, string][] | undefined {
  if (record.timeBounds || !clock.monthly) return record.timeBounds;
  return record.time?.map(monthOf).map((month) => [firstDayOf(month), firstDayOf(month + 1)]);
}

/** What each step of a rate is multiplied by for its amount. As in the engine, any month counts as one month. */
function lengthsOf(history: Cube, clock: Clock): (step: number) => number {
  const [{ calendar, units }, periods] = [history, periodsOf(history, clock)];
  const per = daysPer(units) ?? 1;
  const daysOf = (step: number) => {
    const [from, to] = periods?.[step] ?? [];
    return from && to ? dayOf(to, calendar) - dayOf(from, calendar) : clock.stepDays;
  };
  return (step) => (per >= DAYS_IN_MONTH / 6 && per !== 7 ? Math.round(daysOf(step) / per) : 0) || daysOf(step) / per;
}

/** One cell's mean, total or amount over the span that starts at each step, as far as `history` holds whole spans. */
export function spansOf(history: Cube, cell: number, { options }: Forecast, clock: Clock): number[] {
  const { span = 1, total } = options ?? {};
  const lengthOf = total === "amount" && history.amountUnits ? lengthsOf(history, clock) : () => 1;
  const series = seriesOf(history, cell).map((value, step) => value * lengthOf(step));
  return series
    .slice(span - 1)
    .map((_, first) => series.slice(first, first + span).reduce((a, b) => a + b) / (total ? 1 : span));
}
