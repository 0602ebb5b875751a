// Which seasons a question is about: their length, their start, and whether they are totals.
import type { Cube, Question as EngineQuestion, Forecast } from "rastercast";
import { Clock } from "rastercast/kit";
import { words } from "../words.js";
import { dataOf } from "./memory.js";
import type { Question } from "./question.js";

/** Months since the start of year 0. */
export function monthOf(date: string): number {
  const [, year, month] = /^([-+]?\d+)-(\d+)/.exec(date) ?? [];
  return 12 * +year + +month - 1;
}

/** The month after a monthly record's last. */
export const monthAfter = ({ time }: Cube) => monthOf(time?.at(-1) ?? "") + 1;

/** Weather services give their outlooks for three months at a time. */
export const spanOf = (asked: Question) => asked.span ?? (dataOf(asked).clock.monthly ? 3 : 1);

/** The date of the step that lies `shift` after the record's next. Only months are counted beyond the record. */
function dateAt(asked: Question, shift: number): string | undefined {
  const { cube, clock } = dataOf(asked);
  if (!clock.monthly) return shift < 0 ? cube.time?.at(shift) : undefined;
  const month = monthAfter(cube) + shift;
  return `${`${Math.floor(month / 12)}`.padStart(4, "0")}-${`${(month % 12) + 1}`.padStart(2, "0")}`;
}

/** The steps from the record's next to the season's first: −1 for one that has begun. 0, where that cannot be. */
export function shiftOf(asked: Question): number {
  const { shift = 0 } = asked;
  return shift > -spanOf(asked) && dateAt(asked, shift) ? shift : 0;
}

/** A season that is named, or that models forecast, is asked for alone. */
export const isOneSeason = (asked: Question) => shiftOf(asked) !== 0 || asked.guidance.length > 0;

/** How many seasons end within the time ahead, and always one. */
export const seasonsAhead = (asked: Question) => Math.max(1, asked.horizon - spanOf(asked) + 1);

/** Whether a total is the amount that a rate comes to, as mm are of mm/day. */
export const isRate = ({ amountUnits, statistic }: Cube) => !!amountUnits && statistic !== "sum";

export function seasonOptions(asked: Question): EngineQuestion & { horizon: number } {
  const [span, shift] = [spanOf(asked), shiftOf(asked)];
  const total = isRate(asked.record.cube) ? ("amount" as const) : span > 1 || undefined;
  return {
    horizon: isOneSeason(asked) ? 1 : seasonsAhead(asked),
    span: span > 1 ? span : undefined,
    total: asked.season === "total" ? total : undefined,
    start: shift ? dateAt(asked, shift) : undefined,
  };
}

/** The name of the season at a shift, before it is forecast. */
export function seasonName(asked: Question, shift: number, anyYear = false): string {
  const [{ cube }, start = ""] = [dataOf(asked), dateAt(asked, shift)];
  const mean = { ...cube, time: [start], timeBounds: undefined };
  return new Clock(words, cube, { mean, options: { span: spanOf(asked), start } } as Forecast).season(0, anyYear);
}
