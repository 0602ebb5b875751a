// Line, band and bar charts on uPlot, in the page's colours.
import "./language.js";
import uPlot from "uplot";
import type { Clock } from "./clock.js";
import { indices } from "./cubes.js";
import { colour, div, fill, h, onWidth, typeScale } from "./dom.js";
import { type KeyEntry, type Print, printColour, printers } from "./printable.js";
import { bare, factorOf } from "./words.js";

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
  description: string;
  x: number[];
  lines: Line[];
  /** The widest first. */
  bands?: Band[];
  /** When x counts steps, the clock that names them. */
  clock?: Clock;
  xLabel?: string;
  /** Values that the vertical axis must cover, whatever the data. */
  span?: [number, number];
  /** Of the values. They may hold a factor, such as "1e-4". */
  units?: string;
  /** For a plot whose heights mean nothing to a reader: it has no vertical axis, and this is read out at an index of x. */
  readout?: (i: number) => string;
}

/** How large type and lines are, and what a colour's name stands for. */
interface Pen {
  scale: number;
  named(name: string): string;
}

const LINE_WIDTHS = { thin: 1.25, dashed: 1.25, dots: 2, wide: 6, area: 0, points: 0 };
const BAND_COLOURS = ["band", "band-inner"];
/** In CSS pixels. */
const [RIGHT_MARGIN, LETTER_WIDTH] = [14, 7];

const paint = (name: string, named: Pen["named"]) => (/^(rgb|#)/.test(name) ? name : named(name));
const tickText = (value: number) => String(Number(value.toPrecision(6))).replace(/^-/, "−");

function column(length: number, values: ArrayLike<number>, from = 0): (number | null)[] {
  return indices(length).map((i) => (Number.isFinite(values[i - from]) ? values[i - from] : null));
}

function seriesFor({ style, colour: name }: Line, { scale, named }: Pen): uPlot.Series {
  const stroke = paint(name, named);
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

function axesFor({ x, clock, xLabel, units, readout }: Plot, width: number, { scale, named }: Pen): uPlot.Axis[] {
  const font = `${Math.round(12 * scale)}px system-ui, sans-serif`;
  const shared = { font, labelFont: font, stroke: named("muted"), ticks: { show: false }, gap: 5 * scale };
  const across: uPlot.Axis = {
    ...shared,
    grid: { show: false },
    size: 24 * scale,
    label: xLabel,
    labelSize: 18 * scale,
    space: 55 * scale,
    values: (_, ticks) => ticks.map(tickText),
  };
  if (clock) {
    const [first, last] = [x[0], x[x.length - 1]];
    const ticks = clock.ticks(first, last, Math.max(2, Math.floor(width / (80 * scale))));
    // The canvas's edge would cut a long label that stands too near it.
    for (const [step, label] of ticks) {
      const room = RIGHT_MARGIN + (((last - step) / (last - first)) * width) / scale;
      if ((label.length * LETTER_WIDTH) / 2 > room) ticks.delete(step);
    }
    Object.assign(across, { splits: () => [...ticks.keys()], values: () => [...ticks.values()] });
  } else if (x.every(Number.isInteger)) {
    across.incrs = [1, 2, 5].flatMap((m) => [m, 10 * m, 100 * m, 1000 * m]).sort((a, b) => a - b);
  }
  const up: uPlot.Axis = {
    ...shared,
    show: !readout,
    space: 30 * scale,
    grid: { stroke: named("line"), width: Math.round(scale) },
    values: (_, ticks) => ticks.map((tick) => tickText(tick * factorOf(units))),
    size: (_, texts) =>
      scale * Math.max(44, 14 + LETTER_WIDTH * Math.max(0, ...(texts ?? []).map((text) => text.length))),
  };
  return [across, up];
}

function keyFor({ lines, bands = [] }: Plot, named: Pen["named"]): KeyEntry[] {
  const entries = [
    ...lines.flatMap(({ label, colour, style }) => (label ? [{ label, colour: paint(colour, named), style }] : [])),
    ...bands.map(({ label }, i) => ({ label, colour: named(BAND_COLOURS[i]), style: "bars" })),
  ];
  return entries.length > 1 ? entries : [];
}

/** The values at index `i` of x, in words. */
function readoutAt({ x, lines, bands = [], clock, units }: Plot, i: number): string {
  const ends = bands
    .map(({ label, lower, upper, from }) => ({ label, low: lower[i - from], high: upper[i - from] }))
    .filter(({ low, high }) => low < high);
  const narrowest = ends.at(-1);
  const text = (value: number) => bare(value, units, narrowest && narrowest.high - narrowest.low);
  const values = lines
    .filter(({ label, values, from = 0 }) => label && Number.isFinite(values[i - from]))
    .map(({ label, values, from = 0 }) => `${label} ${text(values[i - from])}`);
  const ranges = ends.map(({ label, low, high }) => `${label} ${text(low)} to ${text(high)}`);
  return [clock?.date(x[i]) ?? tickText(x[i]), ...values, ...ranges].join("\n");
}

function plotted(plot: Plot, width: number, height: number, pen: Pen): [uPlot.Options, uPlot.AlignedData] {
  const { x, lines, bands = [] } = plot;
  const edges = bands.flatMap(({ upper, lower, from }) => [upper, lower].map((edge) => column(x.length, edge, from)));
  const margin = lines.some(({ style }) => style === "bars") ? 0.6 : 0;
  const [floor, ceiling] = plot.span ?? [Infinity, -Infinity];
  const yRange = (_: uPlot, low: number, high: number) =>
    uPlot.rangeNum(Math.min(floor, low), Math.max(ceiling, high), 0.08, true);
  const options: uPlot.Options = {
    width,
    height,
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
    bands: bands.map((_, i) => ({ series: [2 * i + 1, 2 * i + 2], fill: pen.named(BAND_COLOURS[i]) })),
  };
  return [options, [x, ...edges, ...lines.map((line) => column(x.length, line.values, line.from))]];
}

export class Chart {
  readonly element: HTMLElement;
  private readonly area = h("div", { role: "img", "aria-label": "Chart" });
  private readonly key = div("key");
  private readonly tip = h("div", { class: "tip", hidden: true });
  private plot?: Plot;
  private drawn?: uPlot;

  /** `height` is in rem. */
  constructor(
    life: AbortSignal,
    private readonly height = 14,
  ) {
    this.area.style.minHeight = `${height}rem`;
    this.element = div("chart", this.area, this.key, this.tip);
    onWidth(this.element, life, () => this.draw());
    printers.set(this.element, (width, scale) => this.print(width, scale));
    life.addEventListener("abort", () => this.drawn?.destroy());
  }

  show(plot: Plot): void {
    this.plot = plot;
    this.area.setAttribute("aria-label", plot.description);
    const entries = keyFor(plot, colour).map(({ label, colour, style }) => {
      const swatch = h("i", { class: style });
      swatch.style.color = colour;
      return h("span", {}, swatch, label);
    });
    fill(this.key, ...entries);
    this.draw();
  }

  private draw(): void {
    const { plot } = this;
    const width = this.element.clientWidth;
    if (!plot || !width) return;
    const scale = typeScale();
    const [options, data] = plotted(plot, width, this.height * 16 * scale, { scale, named: colour });
    options.hooks = { setCursor: [({ cursor }) => this.read(plot, cursor)] };
    this.drawn?.destroy();
    this.drawn = new uPlot(options, data, this.area);
  }

  private async print(width: number, figureScale: number): Promise<Print | undefined> {
    const { plot } = this;
    if (!plot) return undefined;
    // uPlot multiplies by the screen's ratio itself.
    const scale = figureScale / devicePixelRatio;
    const [options, data] = plotted(plot, width * scale, this.height * 15 * scale, { scale, named: printColour });
    const drawn = await new Promise<uPlot>(
      (ready) => new uPlot({ ...options, hooks: { ready: [ready] } }, data, div("")),
    );
    drawn.destroy();
    return { canvas: drawn.ctx.canvas, caption: plot.description, key: keyFor(plot, printColour) };
  }

  private read(plot: Plot, { idx, left = 0 }: uPlot.Cursor): void {
    this.tip.hidden = typeof idx !== "number";
    if (typeof idx !== "number") return;
    this.tip.textContent = plot.readout?.(idx) ?? readoutAt(plot, idx);
    this.tip.classList.toggle("right", left < this.element.clientWidth / 2 - 40);
  }
}
