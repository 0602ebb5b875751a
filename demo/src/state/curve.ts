// A forecast's density, drawn so that the area on either side of a limit or a threshold is the chance that is printed.
import type { OutlookRow } from "rastercast/kit";
import { indices, sum } from "./cubes.js";

/** A value, and the chance of one at or under it. */
type Knot = [value: number, level: number];

const POINTS = 200;
/** In logits. A quantile this near a printed chance adds nothing to it, and could only ripple the curve. */
const NEAR = 0.55;
/** A chance that lies on one value, such as that of no rain, is drawn this wide, as a share of the curve. */
const SPIKE = 0.04;

const logit = (p: number) => Math.log(p / (1 - p));

/** Every point of the distribution that the row states, in whatever form: a saved one may have only ranges and chances. */
function knotsOf({ terciles, exceedance, quantiles, intervals }: OutlookRow): Knot[] {
  const usable = ([value, level]: Knot) => Number.isFinite(value) && level > 0.001 && level < 0.999;
  const thirds: Knot[] = terciles
    ? [
        [terciles.lower, terciles.below],
        [terciles.upper, 1 - terciles.above],
      ]
    : [];
  const passing = exceedance.map(({ threshold, probability }): Knot => [threshold, 1 - probability]);
  const ends = intervals.flatMap(({ coverage, lower, upper }): Knot[] => [
    [lower, 0.5 - coverage / 200],
    [upper, 0.5 + coverage / 200],
  ]);
  const knots: Knot[] = [];
  const add = (apart: number) => (knot: Knot) => {
    const agrees = ([at, its]: Knot) => Math.sign(knot[0] - at) * (logit(knot[1]) - logit(its)) > apart;
    if (usable(knot) && knots.every(agrees)) knots.push(knot);
  };
  [...thirds, ...passing].forEach(add(0));
  // Of quantiles that share a value, the highest comes first and stays.
  [...quantiles.map(({ level, value }): Knot => [value, level]).reverse(), ...ends].forEach(add(NEAR));
  return knots.sort((a, b) => a[0] - b[0]);
}

/** The monotone cubic through rising points (Fritsch and Butland, 1984), which goes on straight beyond them. */
function monotone(x: number[], y: number[]): (at: number) => number {
  const slopes = x.slice(1).map((next, i) => (y[i + 1] - y[i]) / (next - x[i]));
  const tangents = x.map((_, i) => 2 / (1 / (slopes[i - 1] ?? slopes[i]) + 1 / (slopes[i] ?? slopes[i - 1])));
  return (at) => {
    const i = x.filter((knot) => knot <= at).length - 1;
    const end = Math.max(0, i);
    if (i < 0 || i === x.length - 1) return y[end] + tangents[end] * (at - x[end]);
    const [width, u] = [x[i + 1] - x[i], (at - x[i]) / (x[i + 1] - x[i])];
    const bend = (1 - u) * (tangents[i] - slopes[i]) - u * (tangents[i + 1] - slopes[i]);
    return y[i] + width * u * (slopes[i] + (1 - u) * bend);
  };
}

/**
 * The density at evenly spaced values and at the row's limits, over a stretch that also covers `others`. The
 * distribution is interpolated on the logit scale, where a bell's is nearly straight. `bounds` are what it cannot pass.
 */
export function curveOf(row: OutlookRow, [floor, ceiling]: number[], others: number[]) {
  const knots = knotsOf(row);
  if (knots.length < 4) return undefined;
  const logits = monotone(
    knots.map(([value]) => value),
    knots.map(([, level]) => logit(level)),
  );
  const free = (value: number) => 1 / (1 + Math.exp(-logits(value)));
  const covered = [...knots.filter(([, level]) => level > 0.005 && level < 0.995).map(([value]) => value), ...others];
  const [low, high] = [Math.min(...covered), Math.max(...covered)];
  const [margin, spike] = [(high - low) / 8, SPIKE * (high - low)];
  const reach = (bound: number, end: number, side: number) =>
    side * (end - bound) < 0 ? end : Math.abs(free(bound) - (side + 1) / 2) > 0.01 ? bound + side * spike : bound;
  const [first, last] = [reach(floor, low - margin, -1), reach(ceiling, high + margin, 1)];
  const cdf = (value: number) => {
    if (value < floor) return free(floor) * Math.max(0, 1 - (floor - value) / spike);
    return value > ceiling ? 1 - (1 - free(ceiling)) * Math.max(0, 1 - (value - ceiling) / spike) : free(value);
  };
  const limits = [row.terciles?.lower, row.terciles?.upper].filter(
    (at): at is number => !!at && at > first && at < last,
  );
  const even = indices(POINTS + 1).map((i) => first + ((last - first) * i) / POINTS);
  const x = [...new Set([...even, ...limits])].sort((a, b) => a - b);
  const density = x.map((_, i) => {
    const [before, after] = [x[i - 1] ?? x[i], x[i + 1] ?? x[i]];
    return (cdf(after) - cdf(before)) / (after - before);
  });
  return { x, density, cdf };
}

/** A Gaussian kernel density estimate by Silverman's rule of thumb, reflected at the bounds. */
export function smoothed(values: number[], x: number[], [floor, ceiling]: number[]): number[] {
  const mean = sum(values) / values.length;
  const sd = Math.sqrt(sum(values.map((value) => (value - mean) ** 2)) / (values.length - 1));
  const width = Math.max(1.06 * sd * values.length ** -0.2, (x[x.length - 1] - x[0]) / 50);
  const mirrored = [floor, ceiling]
    .filter(Number.isFinite)
    .flatMap((bound) => values.map((value) => 2 * bound - value));
  const centres = [...values, ...mirrored];
  const height = (at: number) => sum(centres.map((centre) => Math.exp(-(((at - centre) / width) ** 2) / 2)));
  return x.map((at) =>
    at < floor || at > ceiling ? Number.NaN : height(at) / (Math.sqrt(2 * Math.PI) * width * values.length),
  );
}
