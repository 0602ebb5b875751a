// A forecast at one place, as a line that fans out from its history.
import type { Cube, Forecast } from "rastercast";
import type { Line, Plot } from "./chart.js";
import type { Clock } from "./clock.js";
import { indices } from "./cubes.js";
import { amount, bare, inUnits } from "./words.js";

export interface Fan {
  mean: ArrayLike<number>;
  intervals: { coverage: number; lower: ArrayLike<number>; upper: ArrayLike<number> }[];
}

export interface Story {
  name: string;
  clock: Clock;
  /** Observations from step `seen` on are drawn as what then happened. */
  observed: number[];
  seen: number;
  fan?: Fan;
  /** From the first observation to the last forecast. */
  usual?: number[];
  /** Steps to leave open after `seen`. Default: the fan's. */
  ahead?: number;
  units?: string;
}

/** `at` takes the place's series from a layer. */
export function fanAt({ mean, intervals }: Forecast, at: (layer: Cube) => number[]): Fan {
  return {
    mean: at(mean),
    intervals: intervals.map(({ coverage, lower, upper }) => ({ coverage, lower: at(lower), upper: at(upper) })),
  };
}

/** The same story, told in departures from the usual. */
export function lessUsual(story: Story): Story {
  const { observed, seen, fan, usual = [] } = story;
  const less = (values: ArrayLike<number>, from = seen) => Array.from(values, (value, i) => value - usual[from + i]);
  const intervals = fan?.intervals.map((band) => ({ ...band, lower: less(band.lower), upper: less(band.upper) })) ?? [];
  return {
    ...story,
    observed: less(observed, 0),
    fan: fan && { mean: less(fan.mean), intervals },
    usual: usual.map(() => 0),
  };
}

/** A step's value, and its range if it is a forecast, with figures enough to tell them apart. */
export function reading({ observed, seen, fan, units }: Story, step: number): { value: string; range?: string } {
  const lead = step - seen;
  const value = lead >= 0 && fan ? fan.mean[lead] : observed[step];
  const band = lead >= 0 ? fan?.intervals[0] : undefined;
  const [low, high] = [band?.lower[lead] ?? Number.NaN, band?.upper[lead] ?? Number.NaN];
  if (!band || Number.isNaN(value + low)) return { value: amount(value, units) };
  const [from, to] = [low, high].map((end) => bare(end, units, spreadOf(low, high)));
  return { value: amount(value, units, spreadOf(low, high)), range: `${band.coverage}% range ${from} to ${to}` };
}

/** The spread to write numbers by, which gives a range's width about three figures. */
export const spreadOf = (low: number, high: number) => (high - low) / 10;

/** The last stretch of the observations before step `seen`, and a fan from there on. */
export function fanPlot({
  name,
  clock,
  observed,
  seen,
  fan,
  usual,
  units,
  ahead = fan?.mean.length ?? 0,
}: Story): Plot {
  const first = Math.max(0, seen - Math.max(36, 4 * ahead));
  const from = seen - first - 1;
  const joined = (values: ArrayLike<number>) => [observed[seen - 1], ...Array.from(values)];
  const lines: Line[] = [];
  if (usual) lines.push({ label: "Usual", values: usual.slice(first), colour: "muted", style: "dashed" });
  if (seen) lines.push({ label: "Observed", values: observed.slice(first, seen), colour: "ink", style: "thin" });
  if (fan) {
    lines.push({ values: joined([fan.mean[0]]), from, colour: "accent" });
    lines.push({
      label: "Forecast",
      values: fan.mean,
      from: from + 1,
      colour: "accent",
      style: seen ? undefined : "dots",
    });
  }
  if (observed.length > seen) {
    lines.push({ label: "What happened", values: observed.slice(seen), from: from + 1, colour: "warm", style: "dots" });
  }
  const bands = (fan?.intervals ?? [])
    .toSorted((a, b) => b.coverage - a.coverage)
    .map(({ coverage, lower, upper }) => ({ label: `${coverage}%`, lower: joined(lower), upper: joined(upper), from }));
  const x = indices(seen + ahead - first, first);
  return {
    description: `${seen ? "History and forecast" : "Forecast"}: ${name}${inUnits(units ?? "", ",")}`,
    x,
    lines,
    bands,
    clock,
    units,
  };
}
