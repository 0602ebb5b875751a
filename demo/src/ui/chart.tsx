// Line, band and bar charts on uPlot, in the page's colours.
import "./language.js";
import { useRef, useState } from "preact/hooks";
import type { Clock } from "rastercast/kit";
import uPlot from "uplot";
import { indices } from "../state/cubes.js";
import { words } from "../words.js";
import { type KeyEntry, type Pen, screenPen, useDrawing } from "./canvas.js";

export interface Line {
  /** A line without one is left out of the key and the readout. */
  label?: string;
  values: ArrayLike<number>;
  /** The index in `x` of the first value. */
  from?: number;
  /** A colour of the style sheet's, by name, or as CSS writes one. */
  colour: string;
  style?: "area" | "points" | "bars" | "dashed" | "dots" | "thin" | "wide";
}

export interface Band {
  label: string;
  lower: ArrayLike<number>;
  upper: ArrayLike<number>;
  from: number;
}

export interface Plot {
  caption: string;
  /** In rem. */
  height: number;
  x: number[];
  lines: Line[];
  /** The widest first. */
  bands?: Band[];
  /** When x counts steps, the clock that names them; or else a name for each x. */
  clock?: Clock;
  names?: string[];
  xLabel?: string;
  /** Values that the vertical axis must cover, whatever the data. */
  span?: [number, number];
  /** How the numbers across, or up, are written if they stand for dates. */
  xText?(value: number): string;
  yText?(value: number): string;
  /** An upright line at one x. */
  mark?: { at: number; label: string };
  /** For a plot whose heights mean nothing to a reader: it has no vertical axis, and this is read out at an index of x. */
  readout?: (i: number) => string;
}

const LINE_WIDTHS = { thin: 1.25, dashed: 1.25, dots: 2, wide: 6, area: 0, points: 0 };
const BAND_COLOURS = ["band", "band-inner"];
/** In CSS pixels. */
const [RIGHT_MARGIN, LETTER_WIDTH] = [14, 7];

function column(length: number, values: ArrayLike<number>, from = 0): (number | null)[] {
  return indices(length).map((i) => (Number.isFinite(values[i - from]) ? values[i - from] : null));
}

function seriesFor({ style, colour: name }: Line, { scale, colour }: Pen): uPlot.Series {
  const stroke = colour(name);
  if (style === "bars") {
    const paths = uPlot.paths.bars?.({ size: [0.65, 28 * scale] });
    return { fill: stroke, width: 0, points: { show: false }, paths };
  }
  return {
    stroke,
    width: LINE_WIDTHS[style ?? "dots"] * scale,
    points: { show: style === "dots" || style === "points", size: 6 * scale, fill: stroke },
    dash: style === "dashed" ? [5 * scale, 4 * scale] : undefined,
    fill: style === "area" ? stroke : undefined,
  };
}

function axesFor(
  { x, clock, names, xLabel, xText, yText, readout }: Plot,
  width: number,
  { scale, colour }: Pen,
): uPlot.Axis[] {
  const font = `${Math.round(12 * scale)}px system-ui, sans-serif`;
  const shared = { font, labelFont: font, stroke: colour("muted"), ticks: { show: false }, gap: 5 * scale };
  const across: uPlot.Axis = {
    ...shared,
    grid: { show: false },
    size: 24 * scale,
    label: xLabel,
    labelSize: 18 * scale,
    space: (xText ? 65 : 55) * scale,
    values: (_, ticks) => ticks.map((tick) => xText?.(tick) ?? words.exact(tick)),
  };
  if (clock || names) {
    const [first, last, most] = [x[0], x[x.length - 1], Math.max(2, Math.floor(width / ((names ? 105 : 80) * scale)))];
    const every = Math.ceil(x.length / most);
    const named = names?.flatMap((name, i): [number, string][] => (i % every ? [] : [[x[i], name]]));
    // The canvas's edge would cut a long label that stands too near it.
    const fits = ([step, label]: [number, string]) =>
      (label.length * LETTER_WIDTH) / 2 <= RIGHT_MARGIN + (((last - step) / (last - first)) * width) / scale;
    const ticks = named ?? clock?.ticks(first, last, most).filter(fits) ?? [];
    Object.assign(across, { splits: () => ticks.map(([at]) => at), values: () => ticks.map(([, label]) => label) });
  } else if (x.every(Number.isInteger)) {
    across.incrs = [1, 2, 5].flatMap((m) => [m, 10 * m, 100 * m, 1000 * m]).sort((a, b) => a - b);
  }
  const up: uPlot.Axis = {
    ...shared,
    show: !readout,
    space: 30 * scale,
    grid: { stroke: colour("line"), width: Math.round(scale) },
    values: (_, ticks) => ticks.map((tick) => yText?.(tick) ?? words.exact(tick)),
    size: (_, texts) =>
      scale * Math.max(44, 14 + LETTER_WIDTH * Math.max(0, ...(texts ?? []).map((text) => text.length))),
  };
  return [across, up];
}

export function keyOf({ lines, bands = [], mark }: Plot): KeyEntry[] {
  const entries = [
    ...lines.flatMap(({ label, colour, style }) => (label ? [{ label, colour, style }] : [])),
    ...bands.map(({ label }, i) => ({ label, colour: BAND_COLOURS[i], style: "bars" })),
    ...(mark ? [{ label: mark.label, colour: "warm" }] : []),
  ];
  return entries.length > 1 ? entries : [];
}

/** The values at index `i` of x, in words. */
function readoutAt({ x, lines, bands = [], clock, names, yText }: Plot, i: number): string {
  const ends = bands
    .map(({ label, lower, upper, from }) => ({ label, low: lower[i - from], high: upper[i - from] }))
    .filter(({ low, high }) => low < high);
  const narrowest = ends.at(-1);
  const text = (value: number) => yText?.(value) ?? words.number(value, narrowest && narrowest.high - narrowest.low);
  const values = lines
    .filter(({ label, values, from = 0 }) => label && Number.isFinite(values[i - from]))
    .map(({ label, values, from = 0 }) => `${label} ${text(values[i - from])}`);
  const ranges = ends.map(
    ({ label, low, high }) => `${label} ${words.say("range", { low: text(low), high: text(high) })}`,
  );
  return [names?.[i] ?? clock?.date(x[i]) ?? words.exact(+x[i].toPrecision(4)), ...values, ...ranges].join("\n");
}

function drawMark({ ctx, bbox, valToPos }: uPlot, at: number, pen: Pen): void {
  const width = 2 * pen.scale * devicePixelRatio;
  ctx.fillStyle = pen.colour("warm");
  ctx.fillRect(valToPos(at, "x", true) - width / 2, bbox.top, width, bbox.height);
}

function plotted(plot: Plot, width: number, pen: Pen, hooks: uPlot.Hooks.Arrays): [uPlot.Options, uPlot.AlignedData] {
  const { x, lines, bands = [], mark } = plot;
  const edges = bands.flatMap(({ upper, lower, from }) => [upper, lower].map((edge) => column(x.length, edge, from)));
  const margin = x.length === 1 || plot.names || lines.some(({ style }) => style === "bars") ? 0.6 : 0;
  const [floor, ceiling] = plot.span ?? [Infinity, -Infinity];
  const yRange = (_: uPlot, low: number, high: number) =>
    uPlot.rangeNum(Math.min(floor, low), Math.max(ceiling, high), 0.08, true);
  const options: uPlot.Options = {
    width,
    height: plot.height * 16 * pen.scale,
    hooks: { ...hooks, draw: [(drawn) => mark && drawMark(drawn, mark.at, pen)] },
    padding: [10 * pen.scale, RIGHT_MARGIN * pen.scale, 0, plot.readout ? 14 * pen.scale : 0],
    legend: { show: false },
    pxAlign: false,
    cursor: { y: false, points: { show: false }, drag: { x: false, y: false } },
    scales: { x: { time: false, range: [x[0] - margin, x[x.length - 1] + margin] }, y: { range: yRange } },
    axes: axesFor(plot, width, pen),
    series: [
      {},
      ...edges.map(() => ({ width: 0, points: { show: false } })),
      ...lines.map((line) => seriesFor(line, pen)),
    ],
    bands: bands.map((_, i) => ({ series: [2 * i + 1, 2 * i + 2], fill: pen.colour(BAND_COLOURS[i]) })),
  };
  return [options, [x, ...edges, ...lines.map((line) => column(x.length, line.values, line.from))]];
}

/** A plot on a canvas of its own. `width` is in CSS pixels, and the pen's scale is the canvas's pixels to each. */
export async function printPlot(plot: Plot, width: number, pen: Pen): Promise<HTMLCanvasElement> {
  // uPlot multiplies by the screen's ratio itself.
  const scale = pen.scale / devicePixelRatio;
  const drawn = await new Promise<uPlot>(
    (ready) =>
      new uPlot(...plotted(plot, width * scale, { ...pen, scale }, { ready: [ready] }), document.createElement("div")),
  );
  drawn.destroy();
  return drawn.ctx.canvas;
}

export function Key({ entries }: { entries: KeyEntry[] }) {
  const swatch = (colour: string) => (/^(rgb|#)/.test(colour) ? colour : `var(--${colour})`);
  return (
    <div class="key">
      {entries.map(({ label, colour, style }) => (
        <span key={label}>
          <i class={style} style={{ color: swatch(colour) }} />
          {label}
        </span>
      ))}
    </div>
  );
}

export function Chart({ plot }: { plot: Plot }) {
  const area = useRef<HTMLDivElement>(null);
  const [pointed, setPointed] = useState<{ index: number; onLeft: boolean }>();
  useDrawing(area, plot, (width) => {
    const point = ({ cursor: { idx, left = 0 } }: uPlot) =>
      setPointed(typeof idx === "number" ? { index: idx, onLeft: left < width / 2 - 40 } : undefined);
    const drawn = new uPlot(...plotted(plot, width, screenPen(), { setCursor: [point] }), area.current as HTMLElement);
    return () => drawn.destroy();
  });
  return (
    <div class="chart">
      <div ref={area} role="img" aria-label={plot.caption} style={{ height: `${plot.height}rem` }} />
      <Key entries={keyOf(plot)} />
      {pointed && pointed.index < plot.x.length && (
        <div class={pointed.onLeft ? "tip right" : "tip"}>
          {plot.readout?.(pointed.index) ?? readoutAt(plot, pointed.index)}
        </div>
      )}
    </div>
  );
}
