// An outlook as rows, one for each place and season. The command line, the page and the element all read these.
import { cellsOf, stepsOf, valueAt } from "../cube/cells.js";
import type { Clock } from "../text/clock.js";
import type { Cube, Forecast } from "../types.js";

export type OutlookRow = ReturnType<typeof outlookRow>;

/** `forecast` is the maps' layers or the areas', and `area` the name of its `cell`. A missing value is NaN. */
export function outlookRow(forecast: Forecast, clock: Clock, step: number, cell: number, area = "") {
  const { mean, sd, usual, intervals, terciles, exceedance = [], quantiles = [] } = forecast;
  const at = (cube?: Cube | null) => (cube ? valueAt(cube, step, cell) : Number.NaN);
  return {
    area,
    season: clock.season(step),
    date: mean.time?.[step] ?? null,
    usual: at(usual),
    forecast: at(mean),
    sd: at(sd),
    intervals: intervals.map(({ coverage, lower, upper }) => ({ coverage, lower: at(lower), upper: at(upper) })),
    terciles: terciles && {
      below: at(terciles.below),
      near: at(terciles.near),
      above: at(terciles.above),
      lower: at(terciles.lower),
      upper: at(terciles.upper),
    },
    exceedance: exceedance.map(({ threshold, probability }) => ({ threshold, probability: at(probability) })),
    quantiles: quantiles.map(({ level, values }) => ({ level, value: at(values) })),
  };
}

/** Every season of the first place, then of the second, for a forecast of areas or stations. */
export function outlookRows(forecast: Forecast, clock: Clock, nameOf: (cell: number) => string): OutlookRow[] {
  const steps = stepsOf(forecast.mean);
  return Array.from({ length: cellsOf(forecast.mean) }, (_, cell) => nameOf(cell)).flatMap((name, cell) =>
    Array.from({ length: steps }, (_, step) => outlookRow(forecast, clock, step, cell, name)),
  );
}

/** The spread that rows' numbers are written by, so that all have the decimals that the narrower ranges deserve. */
export function spreadOf(...rows: OutlookRow[]): number {
  const spreads = rows.map(({ sd }) => 2 * sd).filter((spread) => spread > 0);
  return spreads.sort((a, b) => a - b)[spreads.length >> 3] ?? Number.NaN;
}

/** What each of a forecast's values is of its season's steps: "" for a single step. */
export function statisticOf({ options }: Forecast): "" | "mean" | "total" {
  return (options?.span ?? 1) === 1 ? "" : options?.total ? "total" : "mean";
}
