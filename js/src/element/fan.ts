// A fan chart of one cell, in SVG: its recent past, the forecast inside its intervals, and the usual.
import { stepsOf, valueAt } from "../cube/cells.js";
import { numberText, readUnits } from "../cube/words.js";
import { ticks, tickText } from "../draw/labels.js";
import type { Cube } from "../types.js";
import { type Film, spanOf } from "./film.js";
import { periodOf } from "./reading.js";

/** A step counted as `lead` is, and a value. */
type Point = [number, number];

/** The past that is shown: two years of months, or more beside a long forecast. */
const LEAST_PAST = 24;
const MARGIN = { top: 8, right: 8, foot: 20 };
/** About the width of a digit in the labels. */
const DIGIT = 7;

function svg(tag: string, attributes: Record<string, string | number>, ...children: (Node | string)[]): SVGElement {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, `${value}`);
  element.append(...children);
  return element;
}

/** The observations in the forecast's own terms: with a span, the mean or total of each run of that many steps. */
function pastOf({ history, forecast }: Film, cell: number): Point[] {
  if (!history) return [];
  const [steps, span] = [stepsOf(history), spanOf(forecast)];
  const count = Math.min(steps - span + 1, Math.max(LEAST_PAST, 2 * stepsOf(forecast.mean)));
  return Array.from({ length: count }, (_, i) => {
    const first = steps - span + 1 - count + i;
    let sum = 0;
    for (let step = first; step < first + span; step++) sum += valueAt(history, step, cell);
    return [first - steps + 1, forecast.options?.total ? sum : sum / span];
  });
}

/** What the chart's marks mean, as pairs of a class and its words. */
export function fanKeys({ history, forecast }: Film): [string, string][] {
  const ranges = forecast.intervals.map(({ coverage }) => `${coverage}%`).join(" and ");
  const keys = {
    past: history && "observed",
    mean: "forecast",
    band: ranges && `${ranges} range`,
    usual: forecast.usual && "usual",
  };
  return Object.entries(keys).filter((key): key is [string, string] => !!key[1]);
}

export function fanChart(film: Film, cell: number, lead: number, width: number, height: number): SVGElement {
  const { mean, intervals, usual } = film.forecast;
  const { factor } = readUnits(mean.units);
  const series = (cube: Cube) =>
    Array.from({ length: stepsOf(cube) }, (_, i): Point => [i + 1, valueAt(cube, i, cell)]);
  const [past, future, normal] = [pastOf(film, cell), series(mean), usual ? series(usual) : []];
  const bands = intervals.map(({ lower, upper }) => [series(lower), series(upper)]);
  const values = [past, future, normal, ...bands.flat()]
    .flat()
    .map(([, value]) => value)
    .filter(Number.isFinite);
  const chart = svg("svg", { width, height, role: "img" });
  chart.setAttribute("aria-label", `Forecast: ${future.map(([, value]) => numberText(value * factor)).join(", ")}`);
  if (!values.length) return chart;

  const [least, most] = [Math.min(...values), Math.max(...values)];
  const pad = (most - least) / 20 || Math.abs(most) / 100 || 1;
  const levels = ticks((least - pad) * factor, (most + pad) * factor, height / 40);
  const left = 10 + DIGIT * Math.max(0, ...levels.map((level) => tickText(level).length));
  const [first, last] = [(past[0] ?? future[0])[0] - 0.5, future.length + 0.5];
  const [right, foot] = [width - MARGIN.right, height - MARGIN.foot];
  const px = (step: number) => +(left + ((step - first) / (last - first)) * (right - left)).toFixed(1);
  const py = (value: number) =>
    +(foot - ((value - least + pad) / (most - least + 2 * pad)) * (foot - MARGIN.top)).toFixed(1);
  const draw = (name: string, d: string) => chart.append(svg("path", { class: name, d }));
  const write = (text: string, x: number, y: number, anchor: string) =>
    chart.append(svg("text", { x, y, "text-anchor": anchor }, text));
  /** A line breaks at a missing value. One value alone has no length, and shows by its round ends. */
  const line = (points: Point[]) =>
    points
      .map(([step, value], i) =>
        Number.isNaN(value) ? "" : `${Number.isFinite(points[i - 1]?.[1]) ? "L" : "M"}${px(step)} ${py(value)}h0`,
      )
      .join("");
  /** The first and the last step are drawn a little wide, so that a forecast of one step has a band too. */
  const widened = (points: Point[]): Point[] => {
    const known = points.filter(([, value]) => Number.isFinite(value));
    return known.flatMap(([step, value], i) =>
      [i ? 0 : -0.3, i < known.length - 1 ? 0 : 0.3].map((by): Point => [step + by, value]),
    );
  };

  for (const level of levels) {
    draw("rule", `M${left} ${py(level / factor)}H${right}`);
    write(tickText(level), left - 5, py(level / factor) + 4, "end");
  }
  for (const [lower, upper] of bands) draw("band", line([...widened(lower), ...widened(upper).reverse()]));
  if (lead > first) draw("now", `M${px(lead)} ${MARGIN.top}V${foot}`);
  draw("past", line(past));
  draw("mean", line(future));
  draw("usual", line(widened(normal)));
  for (const [step, value] of future.filter(([at, found]) => at === lead && Number.isFinite(found))) {
    chart.append(svg("circle", { class: "dot", cx: px(step), cy: py(value), r: 3.5 }));
  }
  const earlier = past.length ? film.history?.time : undefined;
  if (!mean.time) return chart;
  // Both ends must fit, and the caption says how long a span is.
  const dateOf = (time: string[], step: number) => periodOf(film, time, step).replace(/^\d+ \w+ from /, "");
  if (earlier) write(dateOf(earlier, earlier.length - 1 + past[0][0]), left, height - 4, "start");
  else if (future.length > 1) write(dateOf(mean.time, 0), left, height - 4, "start");
  write(dateOf(mean.time, future.length - 1), right, height - 4, "end");
  return chart;
}
