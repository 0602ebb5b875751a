// A fan chart of one spot, in SVG: its recent past, the forecast inside its intervals, and the usual.
import { useRef } from "preact/hooks";
import { seriesOf, stepsOf } from "../cube/cells.js";
import { isNever, onsetPeriodOf } from "../cube/onset.js";
import { ticks } from "../draw/labels.js";
import { spansOf } from "../outlook/past.js";
import { Clock } from "../text/clock.js";
import type { Words } from "../text/words.js";
import type { Cube, Forecast } from "../types.js";
import type { Film, Spot } from "./film.js";
import { part, useSize } from "./parts.js";
import { layersOf } from "./reading.js";

/** A step counted as `lead` is, and a value. */
type Point = [number, number];

/** The past that is shown: two years of months, or more beside a long forecast. */
const LEAST_PAST = 24;
const MARGIN = { top: 8, right: 8, foot: 20 };
/** About the width of a digit in the labels. */
const DIGIT = 7;

/** The last observations in the forecast's own terms, each at its place before the forecast's first step. */
function pastOf(history: Cube, cell: number, forecast: Forecast, clock: Clock): Point[] {
  return spansOf(history, cell, forecast, clock)
    .map((value, first): Point => [first - clock.seen + 1 - clock.shift, value])
    .slice(-Math.max(LEAST_PAST, 2 * stepsOf(forecast.mean)));
}

/** The first and the last step are drawn a little wide, so that a forecast of one step has a band too. */
function widened(points: Point[]): Point[] {
  const known = points.filter(([, value]) => Number.isFinite(value));
  return known.flatMap(([step, value], i) =>
    [i ? 0 : -0.3, i < known.length - 1 ? 0 : 0.3].map((by): Point => [step + by, value]),
  );
}

export function Fan({ words, film, spot, lead }: { words: Words; film: Film; spot: Spot; lead: number }) {
  const box = useRef<HTMLDivElement>(null);
  const [width, height] = useSize(box);
  const { mean, intervals, usual } = layersOf(film, spot);
  const history = !spot.isArea ? film.history : film.layer === "anomaly" ? undefined : film.forecast.areas?.history;
  const series = (cube: Cube) => seriesOf(cube, spot.cell).map((value, i): Point => [i + 1, value]);
  const [future, normal] = [series(mean), usual ? series(usual) : []];
  const clock = new Clock(words, history, film.forecast);
  const past = history ? pastOf(history, spot.cell, film.forecast, clock) : [];
  const onset = onsetPeriodOf(mean, 0);
  const levelText = (level: number) => (onset ? words.onset(onset, level) : words.exact(level));
  const bands = intervals.map(({ lower, upper }) => [series(lower), series(upper)]);
  const values = [past, future, normal, ...bands.flat()].flatMap((line) => line.map(([, value]) => value));

  const known = values.some(Number.isFinite) ? values.filter(Number.isFinite) : [0];
  const [least, most] = [Math.min(...known), Math.max(...known)];
  const pad = (most - least) / 20 || Math.abs(most) / 100 || 1;
  const round = ticks(least - pad, most + pad, height / 40);
  // A date is a whole day of the season, and the top of the season is for no onset.
  const isDate = (level: number) => Number.isInteger(level) && level >= 0 && !(onset && level > onset.days - 2 * pad);
  const levels = onset ? [...round.filter(isDate), ...(isNever(onset, most) ? [onset.days] : [])] : round;
  const left = 10 + DIGIT * Math.max(0, ...levels.map((level) => levelText(level).length));
  const [first, last] = [(past[0] ?? future[0])[0] - 0.5, future.length + 0.5];
  const [right, foot] = [width - MARGIN.right, height - MARGIN.foot];
  const px = (step: number) => +(left + ((step - first) / (last - first)) * (right - left)).toFixed(1);
  const py = (value: number) =>
    +(foot - ((value - least + pad) / (most - least + 2 * pad)) * (foot - MARGIN.top)).toFixed(1);
  /** A line breaks at a missing value. One value alone has no length, and shows by its round ends. */
  const line = (points: Point[]) =>
    points
      .map(([step, value], i) =>
        Number.isNaN(value) ? "" : `${Number.isFinite(points[i - 1]?.[1]) ? "L" : "M"}${px(step)} ${py(value)}h0`,
      )
      .join("");
  const now = future[lead - 1]?.[1];
  const keys = {
    past: history && words.say("key.observed"),
    mean: words.say("key.forecast"),
    band: intervals.length > 0 && words.list(intervals.map(({ coverage }) => words.percent(coverage / 100))),
    usual: usual && words.say("key.usual"),
  };
  const label = words.say("element.chart", {
    values: future.map(([, value]) => (onset ? levelText(value) : words.number(value))).join("; "),
  });
  return (
    <>
      <div {...part("plot")} ref={box}>
        <svg width={width} height={height} role="img" aria-label={label}>
          {levels.map((level) => (
            <g key={level}>
              <path class="rule" d={`M${left} ${py(level)}H${right}`} />
              <text x={left - 5} y={py(level) + 4} text-anchor="end">
                {levelText(level)}
              </text>
            </g>
          ))}
          {bands.map(([lower, upper], i) => (
            <path key={i} class="band" d={line([...widened(lower), ...widened(upper).reverse()])} />
          ))}
          {lead > first && <path class="now" d={`M${px(lead)} ${MARGIN.top}V${foot}`} />}
          <path class="past" d={line(past)} />
          <path class="mean" d={line(future)} />
          <path class="usual" d={line(widened(normal))} />
          {Number.isFinite(now) && <circle class="dot" cx={px(lead)} cy={py(now)} r={3.5} />}
          <text x={left} y={height - 4}>
            {last - first > 1 && clock.season(first - 0.5 + (past.length ? clock.shift : 0))}
          </text>
          <text x={right} y={height - 4} text-anchor="end">
            {clock.season(future.length - 1)}
          </text>
        </svg>
      </div>
      <div {...part("keys")}>
        {Object.entries(keys).map(
          ([name, text]) =>
            text && (
              <span key={name} {...part(`key ${name}`)}>
                {text}
              </span>
            ),
        )}
      </div>
    </>
  );
}
