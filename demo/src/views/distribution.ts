// A place's forecast for one season as a curve, beside the curve of the same season in past years.
import type { Cube } from "rastercast";
import { tercileColours } from "../../../js/src/draw/terciles.js";
import type { Line, Plot } from "../chart.js";
import { clamp, indices, sum } from "../cubes.js";
import type { Session } from "../session.js";
import type { Subject } from "../subject.js";
import { amount, factorOf, percent, unitsText } from "../words.js";
import { type Odds, thirdNames } from "./chances.js";

/** The quantiles that the curve is drawn from: closer together in the tails, where it bends. */
export const LEVELS = [0.002, 0.01, 0.04, 0.1, 0.2, 0.35, 0.5, 0.65, 0.8, 0.9, 0.96, 0.99, 0.998];

const NORMAL_YEARS = 30;
/** One day a year would be too few, so a day is set beside those within a week of its date. */
const NEAR_DAYS = 7;
/** Fewer past values than this make no curve. */
const FEWEST = 5;
const [POINTS, DRAWS] = [160, 400];
/** Of the forecast's standard deviation: enough to round off the corners between quantiles. */
const SMOOTHING = 0.28;

type Known = [level: number, value: number];

/** Every quantile that the forecast states, in whatever form: a saved one may have only ranges and chances. */
function quantilesOf({ forecast, at }: Subject, lead: number, { thirds = [], limits = [] }: Odds): Known[] {
  const read = (layer: Cube) => at(layer)[lead - 1];
  const stated = (forecast?.quantiles ?? []).map(({ level, values }): Known => [level, read(values)]);
  const ends = (forecast?.intervals ?? []).flatMap(({ coverage, lower, upper }): Known[] => [
    [0.5 - coverage / 200, read(lower)],
    [0.5 + coverage / 200, read(upper)],
  ]);
  const parts: Known[] = [
    [thirds[0], limits[0]],
    [1 - thirds[2], limits[1]],
  ];
  const known = stated.length >= LEVELS.length ? stated : [...stated, ...ends, ...parts];
  return known.filter((pair) => pair.every(Number.isFinite)).sort((a, b) => a[0] - b[0]);
}

/** Equally likely values, by interpolating the quantiles on the logit scale, where a bell's are nearly straight. */
function drawsFrom(known: Known[]): number[] {
  const logit = (p: number) => Math.log(p / (1 - p));
  const points = known.filter(([level], i) => level > 0 && level < 1 && level !== known[i - 1]?.[0]);
  return indices(DRAWS).map((i) => {
    const level = (i + 0.5) / DRAWS;
    const next = clamp(points.findLastIndex(([at]) => at <= level) + 1, 1, points.length - 1);
    const [[p0, v0], [p1, v1]] = [points[next - 1], points[next]];
    return v0 + ((v1 - v0) * (logit(level) - logit(p0))) / (logit(p1) - logit(p0));
  });
}

/** The place's values for the same season in each year of the normal period. */
function pastSeasons({ clock, settings, steps }: Session, { forecast, history, at }: Subject, lead: number): number[] {
  const date = forecast?.mean.time?.[lead - 1];
  if (!steps) return [];
  const { span = 1, total } = forecast?.options ?? {};
  const series = at(history);
  const yearOf = (step: number) => Number.parseInt(history.time?.[step] ?? "0", 10);
  const [from, to] = settings.normal ?? [-Infinity, Infinity];
  const starts = (date ? clock.recurrences(date, span) : indices(steps - span + 1)).filter(
    (step) => yearOf(step) >= from && yearOf(step) <= to,
  );
  const shifts = clock.daily && span === 1 ? indices(2 * NEAR_DAYS + 1, -NEAR_DAYS) : [0];
  return starts
    .slice(date && !settings.normal ? -NORMAL_YEARS : 0)
    .flatMap((start) => shifts.map((shift) => start + shift))
    .filter((step) => step >= 0 && step + span <= steps)
    .map((step) => sum(series.slice(step, step + span)) / (total ? 1 : span))
    .filter(Number.isFinite);
}

function momentsOf(values: number[]): { mean: number; sd: number } {
  const mean = sum(values) / values.length;
  return { mean, sd: Math.sqrt(sum(values.map((value) => (value - mean) ** 2)) / (values.length - 1)) };
}

/**
 * A Gaussian kernel density estimate with a bandwidth of `smoothing` standard deviations, reflected at the limits.
 * The values are first drawn towards their mean, so that smoothing does not widen the curve (Jones, 1991).
 */
function density(values: number[], smoothing: number, x: number[], limits: number[]): number[] {
  const { mean, sd } = momentsOf(values);
  const width = Math.max(smoothing * sd, x[1] - x[0]);
  const drawn = values.map((value) => mean + (value - mean) * Math.sqrt(1 - smoothing ** 2));
  const centres = [drawn, ...limits.map((limit) => drawn.map((value) => 2 * limit - value))].flat();
  return x.map(
    (at) => sum(centres.map((centre) => Math.exp(-(((at - centre) / width) ** 2) / 2))) / (width * values.length),
  );
}

/** The forecast's curve in up to three colours, which meet at the limits of the usual thirds. */
function shaded(cube: Cube, curve: number[], x: number[], { thirds, limits = [] }: Odds): Line[] {
  if (!thirds?.every(Number.isFinite)) return [{ values: curve, colour: "band-inner", style: "area" }];
  const cuts = [
    0,
    ...limits.map((limit) =>
      Math.max(
        0,
        x.findLastIndex((at) => at <= limit),
      ),
    ),
    x.length - 1,
  ];
  return tercileColours(cube).map((colour, i) => ({
    values: curve.slice(cuts[i], cuts[i + 1] + 1),
    from: cuts[i],
    colour,
    style: "area",
  }));
}

export function distributionPlot(session: Session, subject: Subject, lead: number, odds: Odds): Plot | undefined {
  const known = quantilesOf(subject, lead, odds);
  if (known.length < 4) return undefined;
  const { bounds } = subject.forecast?.options ?? {};
  const [floor, ceiling] = Array.isArray(bounds) && !session.celsius ? bounds : [];
  const [least, most] = [
    floor === 0 ? 0 : -Infinity,
    subject.forecast?.options?.total ? Infinity : (ceiling ?? Infinity),
  ];
  const draws = drawsFrom(known).map((value) => clamp(value, least, most));
  const past = pastSeasons(session, subject, lead);
  const [low, high] = [Math.min(draws[1], ...past), Math.max(draws[DRAWS - 2], ...past)];
  if (!(low < high)) return undefined;
  const [first, last] = [Math.max(least, low - (high - low) / 10), Math.min(most, high + (high - low) / 10)];
  const x = indices(POINTS).map((i) => first + ((last - first) * i) / (POINTS - 1));
  const limits = [least, most].filter(Number.isFinite);
  const curve = density(draws, SMOOTHING, x, limits);
  const lines: Line[] = [
    ...shaded(session.cube, curve, x, odds),
    { label: "Forecast", values: curve, colour: "ink", style: "thin" },
  ];
  if (past.length >= FEWEST) {
    // Silverman's rule of thumb.
    const usual = density(past, 1.06 * past.length ** -0.2, x, limits);
    const dotted = new Set(past.map((value) => Math.round(((value - first) / (last - first)) * (POINTS - 1))));
    lines.push({ label: "Usual", values: usual, colour: "ink", style: "dashed" });
    lines.push({
      label: `${past.length} past values`,
      values: x.map((_, i) => (dotted.has(i) ? 0 : Number.NaN)),
      colour: "muted",
      style: "points",
    });
  }
  const over = (values: number[], i: number) => values.filter((value) => value > x[i]).length;
  const readout = (i: number) =>
    `More than ${amount(x[i], odds.units, high - low)}\nForecast: about ${percent(over(draws, i) / DRAWS)}` +
    (past.length ? `\nPast: ${over(past, i)} of ${past.length}` : "");
  const names = odds.thirds?.every(Number.isFinite)
    ? `, shaded ${thirdNames(session.cube).join(", ").toLowerCase()}`
    : "";
  return {
    description: `${subject.name}: how likely each value is${names}`,
    x: x.map((value) => value * factorOf(odds.units)),
    xLabel: unitsText(odds.units) || undefined,
    lines,
    span: [0, 0],
    readout,
  };
}
