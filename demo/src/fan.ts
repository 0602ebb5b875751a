// A forecast at one place, as a line that fans out from its history.
import type { Forecast } from "rastercast";
import type { Line, Plot } from "./chart.js";
import type { Clock } from "./clock.js";
import { indices, seriesAt } from "./cubes.js";

export interface Fan {
  mean: ArrayLike<number>;
  intervals: { coverage: number; lower: ArrayLike<number>; upper: ArrayLike<number> }[];
}

export function fanAt({ mean, intervals }: Forecast, cells: number[]): Fan {
  return {
    mean: seriesAt(mean, cells),
    intervals: intervals.map(({ coverage, lower, upper }) => ({
      coverage,
      lower: seriesAt(lower, cells),
      upper: seriesAt(upper, cells),
    })),
  };
}

/**
 * The last stretch of `observed` before step `seen`, and a fan from there on.
 * Observations from `seen` on are drawn as what then happened.
 */
export function fanPlot(observed: number[], seen: number, fan: Fan | undefined, clock: Clock, name: string): Plot {
  const horizon = fan?.mean.length ?? 0;
  const first = Math.max(0, seen - Math.max(36, 4 * horizon));
  const from = seen - first - 1;
  const joined = (values: ArrayLike<number>) => [observed[seen - 1], ...Array.from(values)];
  const lines: Line[] = [{ label: "Observed", values: observed.slice(first, seen), colour: "ink", style: "thin" }];
  if (fan) {
    lines.push({ values: joined([fan.mean[0]]), from, colour: "accent" });
    lines.push({ label: "Forecast", values: fan.mean, from: from + 1, colour: "accent" });
  }
  if (observed.length > seen) {
    lines.push({ label: "What happened", values: observed.slice(seen), from: from + 1, colour: "warm", style: "dots" });
  }
  const bands = (fan?.intervals ?? [])
    .toSorted((a, b) => b.coverage - a.coverage)
    .map(({ coverage, lower, upper }) => ({ label: `${coverage}%`, lower: joined(lower), upper: joined(upper), from }));
  return {
    description: `History and forecast: ${name}`,
    x: indices(seen + horizon - first, first),
    lines,
    bands,
    clock,
  };
}
