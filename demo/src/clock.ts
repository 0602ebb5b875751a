// Dates in words. They are read as text, since a model's calendar may hold a 30 February.

const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
const YEAR = 365.25;
const UNITS = [
  ["year", YEAR],
  ["month", YEAR / 12],
  ["day", 1],
  ["hour", 1 / 24],
  ["minute", 1 / 1440],
] as const;

function parts(iso: string) {
  const [, year, month = "1", day = "1", hour = "00", minute = "00"] =
    /^([-+]?\d+)(?:-(\d+))?(?:-(\d+))?(?:[T ](\d+)(?::(\d+))?)?/.exec(iso) ?? [];
  const days = +year * YEAR + ((+month - 1) * YEAR) / 12 + +day + +hour / 24 + +minute / 1440;
  return { year: String(+year), month: MONTHS[+month - 1], day: String(+day), time: `${hour}:${minute}`, days };
}

/** Days since the year 0, to within the few by which months differ. */
export const dayOf = (iso: string) => parts(iso).days;

export class Clock {
  /** The usual gap between steps, in days; NaN without dates. */
  private readonly gap: number;

  constructor(private readonly time: string[] | null) {
    const days = (time ?? []).slice(-200).map((iso) => parts(iso).days);
    const gaps = days.slice(1).map((day, i) => day - days[i]);
    this.gap = gaps.sort((a, b) => a - b)[gaps.length >> 1] ?? Number.NaN;
  }

  /** A clock that runs on into a forecast's dates. */
  through(more: string[] | null): Clock {
    return new Clock(this.time && more ? [...this.time, ...more] : this.time);
  }

  /** The date of a step, as finely as the steps need. */
  date(step: number): string {
    const iso = this.time?.[step];
    if (!iso) return `Step ${step + 1}`;
    const { year, month, day, time } = parts(iso);
    if (this.gap > 350) return year;
    if (this.gap > 27) return `${month} ${year}`;
    return this.gap < 0.99 ? `${day} ${month} ${year}, ${time}` : `${day} ${month} ${year}`;
  }

  /** What an axis that counts steps ahead is called. */
  get leadLabel(): string {
    const [length, unit] = this.span(1).split(" ");
    return length === "1" ? `${unit}s ahead` : `steps of ${length} ${unit} ahead`;
  }

  get monthly(): boolean {
    return Math.abs(this.gap - YEAR / 12) < 2;
  }

  /** Whether the record's cycle is the year. */
  get yearly(): boolean {
    return this.gap > 0.99 && this.period > 0;
  }

  get daily(): boolean {
    return Math.round(this.gap) === 1 && this.gap > 0.99;
  }

  /** The dates of `length` steps from `step` on: "Jan–Mar 2011". */
  season(step: number, length: number): string {
    const iso = this.time?.[step];
    if (length === 1) return this.date(step);
    if (!iso) return `Steps ${step + 1}–${step + length}`;
    if (!this.monthly) return `${this.span(length)} from ${this.date(step)}`;
    const { year, month } = parts(iso);
    const end = MONTHS.indexOf(month) + length - 1;
    const endYear = +year + Math.floor(end / 12);
    return `${month}${endYear === +year ? "" : ` ${year}`}–${MONTHS[end % 12]} ${endYear}`;
  }

  /**
   * The steps that begin `length` unbroken steps at the same time of year as `iso`: one a year.
   * A record of hours that is shorter than three years gives one a day.
   */
  recurrences(iso: string, length: number): number[] {
    const days = (this.time ?? []).map(dayOf);
    const hourly = this.gap < 0.99 && days[days.length - 1] - days[0] < 3 * YEAR;
    const clockOf = (date: string) => (hourly ? dayOf(`0-1-1T${parts(date).time}`) : dayOf(date));
    const [cycle, target] = [hourly ? 1 : YEAR, clockOf(iso)];
    const offs = (this.time ?? []).map((date) => {
      const apart = clockOf(date) - target;
      return Math.abs(apart - cycle * Math.round(apart / cycle));
    });
    return offs.flatMap((off, step) => {
      const unbroken = days[step + length - 1] - days[step] < (length - 0.5) * this.gap + (hourly ? 0 : 2.5);
      const nearest = this.gap > 0.9 * cycle || !(offs[step - 1] <= off || offs[step + 1] < off);
      return unbroken && nearest && off <= this.gap / 2 ? [step] : [];
    });
  }

  /** "3 months", or "3 steps" when a step is no whole number of any unit. */
  span(steps: number): string {
    const fits = (days: number) =>
      this.gap / days > 0.97 && Math.abs(this.gap / days - Math.round(this.gap / days)) < 0.03;
    const [unit, days] = UNITS.find(([, days]) => this.gap / days < 60 && fits(days)) ?? ["step", 0];
    const total = days ? steps * Math.round(this.gap / days) : steps;
    return `${total} ${unit}${total === 1 ? "" : "s"}`;
  }

  /** Steps in a day or a year, whichever the record holds three times over; 0 if neither. */
  get period(): number {
    const steps = Math.round((this.gap < 0.99 ? 1 : YEAR) / this.gap);
    return steps >= 2 && 3 * steps <= (this.time?.length ?? 0) ? steps : 0;
  }

  /** Whether some dates are much further apart than usual. */
  get skips(): boolean {
    const dates = (this.time ?? []).map(parts);
    // `days` gives every month one length, so a gap across a month's end may be out by a few days.
    const slack = (i: number) => (dates[i].month === dates[i - 1].month ? 0 : 2.5);
    return dates.some(({ days }, i) => i > 0 && days - dates[i - 1].days > 1.5 * this.gap + slack(i));
  }

  /** At most `most` labelled steps for an axis, where the year turns, or else the month, the day or the time. */
  ticks(first: number, last: number, most: number): Map<number, string> {
    const steps = Array.from({ length: last - first + 1 }, (_, i) => first + i);
    const { time } = this;
    if (!time || last >= time.length) {
      const stride = [1, 2, 5, 10].map((m) => m * 10 ** Math.floor(Math.log10(steps.length / most)));
      const every = Math.max(1, stride.find((candidate) => steps.length / candidate <= most) ?? 1);
      return new Map(steps.filter((step) => (step + 1) % every === 0).map((step) => [step, String(step + 1)]));
    }
    const dates = steps.map((step) => parts(time[step]));
    let turns: [number, string][] = [];
    for (const label of TICK_LABELS) {
      const labels = dates.map(label);
      turns = steps.flatMap((step, i) =>
        i > 0 && labels[i] !== labels[i - 1] ? [[step, labels[i]] as [number, string]] : [],
      );
      if (turns.length >= 2) break;
    }
    return new Map(thinned(turns, most));
  }
}

/** At most `most` of the ticks, evenly spaced, and on round years where they are years. */
function thinned(ticks: [number, string][], most: number): [number, string][] {
  const least = Math.ceil(ticks.length / most);
  const every = [1, 2, 5, 10, 20, 25, 50, 100, 200, 500].find((years) => years >= least) ?? Number.NaN;
  const round = ticks.filter(([, label]) => Number(label) % every === 0);
  return round.length >= 2 && round.length <= most ? round : ticks.filter((_, i) => i % least === 0);
}

const TICK_LABELS: ((date: ReturnType<typeof parts>) => string)[] = [
  ({ year }) => year,
  ({ month, year }) => `${month} ${year}`,
  ({ day, month }) => `${day} ${month}`,
  ({ time }) => time,
];
