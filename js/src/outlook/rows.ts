// An outlook as rows, one for each place and season. The command line, the page and the element all read these.
import { cellsOf, stepsOf, valueAt } from "../cube/cells.js";
import { onsetPeriodOf } from "../cube/onset.js";
import type { Clock } from "../text/clock.js";
import type { Cube, Forecast, Verification } from "../types.js";
import type { Outlook } from "./dry.js";
import { THIRDS, usualThirds } from "./thirds.js";

/** What came. `third` and `inside` are null where they are not known; `inside` is of the first interval. */
export interface Came {
  value: number;
  third: (typeof THIRDS)[number] | null;
  inside: boolean | null;
}

export type OutlookRow = ReturnType<typeof outlookRow> & { came?: Came };

/** `forecast` is the maps' layers or the areas', and `area` the name of its `cell`. A missing value is NaN. */
export function outlookRow(forecast: Outlook, clock: Clock, step: number, cell: number, area = "") {
  const { mean, sd, usual, known, intervals, terciles, usualChances, drought } = forecast;
  const { exceedance = [], quantiles = [] } = forecast;
  const at = (cube?: Cube | null) => (cube ? valueAt(cube, step, cell) : Number.NaN);
  return {
    area,
    season: clock.season(step),
    date: mean.time?.[step] ?? null,
    /** Present if the values are onsets, which count days from its start. */
    onset: onsetPeriodOf(mean, step),
    usual: at(usual),
    known: known && at(known),
    /** As people read it: of a mean, `known` is only a share. */
    soFar: known && clock.soFar(step, at(known)),
    forecast: at(mean),
    sd: at(sd),
    intervals: intervals.map(({ coverage, lower, upper }) => ({ coverage, lower: at(lower), upper: at(upper) })),
    /** The season is masked as dry, or its past is so even that it has no thirds. */
    dry: at(forecast.dry) === 1 || (!!terciles && Number.isNaN(at(terciles.near)) && !Number.isNaN(at(mean))),
    terciles: terciles && {
      below: at(terciles.below),
      near: at(terciles.near),
      above: at(terciles.above),
      lower: at(terciles.lower),
      upper: at(terciles.upper),
      usual: usualThirds(at(usualChances?.below), at(usualChances?.above)),
    },
    drought: drought && {
      spi: at(drought.spi),
      moderate: at(drought.moderate),
      severe: at(drought.severe),
      extreme: at(drought.extreme),
    },
    exceedance: exceedance.map(({ threshold, probability }) => ({ threshold, probability: at(probability) })),
    quantiles: quantiles.map(({ level, values }) => ({ level, value: at(values) })),
  };
}

/** A row with what came. `verification` is of the same places as the row: the maps' or the areas'. */
export function verifiedRow(row: OutlookRow, { outcome, third }: Verification, step: number, cell: number): OutlookRow {
  const [value, [range]] = [valueAt(outcome, step, cell), row.intervals];
  const inside = Number.isNaN(value + range?.lower + range?.upper)
    ? null
    : range.lower <= value && value <= range.upper;
  return { ...row, came: { value, third: (third && !row.dry && THIRDS[valueAt(third, step, cell)]) || null, inside } };
}

/** Every season of the first place, then of the second, for a forecast of areas or stations. */
export function outlookRows(
  forecast: Outlook,
  clock: Clock,
  nameOf: (cell: number) => string,
  verification?: Verification,
): OutlookRow[] {
  const steps = stepsOf(forecast.mean);
  return Array.from({ length: cellsOf(forecast.mean) }, (_, cell) => nameOf(cell)).flatMap((name, cell) =>
    Array.from({ length: steps }, (_, step) => {
      const row = outlookRow(forecast, clock, step, cell, name);
      return verification ? verifiedRow(row, verification, step, cell) : row;
    }),
  );
}

/** The spread that rows' numbers are written by, so that all have the decimals that the narrower ranges deserve. */
export function spreadOf(...rows: OutlookRow[]): number {
  const spreads = rows.map(({ sd }) => 2 * sd).filter((spread) => spread > 0);
  return spreads.sort((a, b) => a - b)[spreads.length >> 3] ?? Number.NaN;
}

/** What each of a forecast's values is of its season's steps: "" for a single step, unless it was made an amount. */
export function statisticOf({ options }: Forecast): "" | "mean" | "total" {
  if (options?.total === "amount") return "total";
  return (options?.span ?? 1) === 1 ? "" : options?.total ? "total" : "mean";
}
