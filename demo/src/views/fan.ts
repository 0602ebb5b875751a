// A forecast at one place, as a line that fans out from its history.
import type { Cube, Forecast } from "rastercast";
import { type Clock, type OutlookRow, rangeText as rowRange, seriesOf, spreadOf } from "rastercast/kit";
import { indices } from "../state/cubes.js";
import type { Line, Plot } from "../ui/chart.js";
import { t, words } from "../words.js";

export interface Story {
  name: string;
  units: string;
  clock: Clock;
  /** Observations from step `seen` on are drawn as what then happened. */
  observed: number[];
  seen: number;
  fan?: {
    mean: ArrayLike<number>;
    intervals: { coverage: number; lower: ArrayLike<number>; upper: ArrayLike<number> }[];
  };
  /** From the first observation to the last forecast. */
  usual?: number[];
  /** Steps to leave open after `seen`. Default: the fan's. */
  ahead?: number;
  /** How the values are written, if they are onsets. */
  dates?(value: number): string;
}

export function fanAt({ mean, intervals }: Forecast, cell: number): Story["fan"] {
  const ends = intervals.map(({ coverage, lower, upper }) => ({
    coverage,
    lower: seriesOf(lower, cell),
    upper: seriesOf(upper, cell),
  }));
  return { mean: seriesOf(mean, cell), intervals: ends };
}

/** "80% range 120 to 300"; nothing where there is none. */
export function rangeText(row: OutlookRow): string | undefined {
  const [{ coverage = 0, lower = Number.NaN, upper = Number.NaN } = {}] = row.intervals;
  return Number.isNaN(lower) ? undefined : t("range.of", { coverage, range: rowRange(words, row, lower, upper) });
}

/** A place's forecast and range beside what happened. */
export function outcomeText(row: OutlookRow, truth: number, { units }: Cube): string {
  const [[band], range = "", { onset }] = [row.intervals, rangeText(row), row];
  const amount = (value: number) =>
    onset && Number.isFinite(value) ? words.onset(onset, value) : words.amount(value, units, spreadOf(row));
  const side = truth < band?.lower ? "below" : truth > band?.upper ? "above" : "inside";
  const values = { place: row.area, date: row.season, forecast: amount(row.forecast), truth: amount(truth) };
  return t(range && !Number.isNaN(truth) ? "past.outcomeInRange" : "past.outcome", { ...values, range, side });
}

/** The last stretch of the observations before step `seen`, and a fan from there on. */
export function fanPlot(story: Story, height: number): Plot {
  const { name, units, clock, observed, seen, fan, usual, ahead = fan?.mean.length ?? 0 } = story;
  const first = Math.max(0, seen - Math.max(36, 4 * ahead));
  const from = seen - first - 1;
  const joined = (values: ArrayLike<number>) => [observed[seen - 1], ...Array.from(values)];
  const lines: (Line | false | undefined)[] = [
    usual && { label: t("key.usual"), values: usual.slice(first), colour: "muted", style: "dashed" },
    seen > 0 && { label: t("key.observed"), values: observed.slice(first, seen), colour: "ink", style: "thin" },
    fan && { values: joined([fan.mean[0]]), from, colour: "accent" },
    fan && {
      label: t("key.forecast"),
      values: fan.mean,
      from: from + 1,
      colour: "accent",
      style: seen ? undefined : "dots",
    },
    observed.length > seen && {
      label: t("key.happened"),
      values: observed.slice(seen),
      from: from + 1,
      colour: "warm",
      style: "dots",
    },
  ];
  const bands = [...(fan?.intervals ?? [])]
    .sort((a, b) => b.coverage - a.coverage)
    .map(({ coverage, lower, upper }) => ({
      label: words.percent(coverage / 100),
      lower: joined(lower),
      upper: joined(upper),
      from,
    }));
  const caption = words.inUnits(t(seen ? "fan.withHistory" : "fan.alone", { name }), story.dates ? "" : units);
  return {
    caption,
    height,
    x: indices(seen + ahead - first, first),
    lines: lines.filter((line) => !!line),
    bands,
    clock,
    yText: story.dates,
  };
}
