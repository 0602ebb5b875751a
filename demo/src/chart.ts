// Line, band and bar charts on uPlot, in the page's colours.
import uPlot from "uplot";
import type { Clock } from "./clock.js";
import { indices } from "./cubes.js";
import { colour, div, fill, h, onWidth, typeScale } from "./dom.js";
import { number } from "./words.js";

export interface Line {
  /** A line without one is left out of the key and the readout. */
  label?: string;
  values: ArrayLike<number>;
  /** The index in `x` of the first value. */
  from?: number;
  /** A colour of the style sheet's, by name, or an "rgb(…)". */
  colour: string;
  style?: "bars" | "dashed" | "dots" | "thin" | "wide";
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
}

const LINE_WIDTHS = { thin: 1.25, dashed: 1.25, dots: 2, wide: 6 };
const BAND_COLOURS = ["band", "band-inner"];

const paint = (name: string) => (name.startsWith("rgb") ? name : colour(name));
const tickText = (value: number) => String(Number(value.toPrecision(6))).replace(/^-/, "−");

function column(length: number, values: ArrayLike<number>, from = 0): (number | null)[] {
  return indices(length).map((i) => (Number.isFinite(values[i - from]) ? values[i - from] : null));
}

function seriesFor({ style, colour: name }: Line): uPlot.Series {
  const stroke = paint(name);
  if (style === "bars") {
    return { fill: stroke, width: 0, points: { show: false }, paths: uPlot.paths.bars?.({ size: [0.65, 28] }) };
  }
  const width = LINE_WIDTHS[style ?? "dots"] * typeScale();
  const points = { show: style === "dots", size: 6, fill: stroke };
  return { stroke, width, points, dash: style === "dashed" ? [5, 4] : undefined };
}

function axesFor({ x, clock, xLabel }: Plot, width: number): uPlot.Axis[] {
  const scale = typeScale();
  const font = `${Math.round(12 * scale)}px system-ui, sans-serif`;
  const shared = { font, labelFont: font, stroke: colour("muted"), ticks: { show: false } };
  const across: uPlot.Axis = {
    ...shared,
    grid: { show: false },
    size: 24 * scale,
    label: xLabel,
    labelSize: 18 * scale,
  };
  if (clock) {
    const ticks = clock.ticks(x[0], x[x.length - 1], Math.max(2, Math.floor(width / (80 * scale))));
    Object.assign(across, { splits: () => [...ticks.keys()], values: () => [...ticks.values()] });
  } else if (x.every(Number.isInteger)) {
    across.incrs = [1, 2, 5].flatMap((m) => [m, 10 * m, 100 * m, 1000 * m]).sort((a, b) => a - b);
  }
  const up: uPlot.Axis = {
    ...shared,
    grid: { stroke: colour("line"), width: 1 },
    values: (_, ticks) => ticks.map(tickText),
    size: (_, texts) => scale * Math.max(44, 14 + 7 * Math.max(0, ...(texts ?? []).map((text) => text.length))),
  };
  return [across, up];
}

function keyFor({ lines, bands = [] }: Plot): HTMLElement[] {
  const entry = (label: string, name: string, style = "") => {
    const swatch = h("i", { class: style });
    swatch.style.color = paint(name);
    return h("span", {}, swatch, label);
  };
  const entries = [
    ...lines.flatMap((line) => (line.label ? [entry(line.label, line.colour, line.style)] : [])),
    ...bands.map((band, i) => entry(band.label, BAND_COLOURS[i], "bars")),
  ];
  return entries.length > 1 ? entries : [];
}

/** The values at index `i` of x, in words. */
function readoutAt({ x, lines, bands = [], clock }: Plot, i: number): string {
  const values = lines
    .filter(({ label, values, from = 0 }) => label && Number.isFinite(values[i - from]))
    .map(({ label, values, from = 0 }) => `${label} ${number(values[i - from])}`);
  const ranges = bands
    .filter(({ lower, upper, from }) => lower[i - from] < upper[i - from])
    .map(({ label, lower, upper, from }) => `${label} ${number(lower[i - from])} to ${number(upper[i - from])}`);
  return [clock?.date(x[i]) ?? tickText(x[i]), ...values, ...ranges].join("\n");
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
    life.addEventListener("abort", () => this.drawn?.destroy());
  }

  show(plot: Plot): void {
    this.plot = plot;
    this.area.setAttribute("aria-label", plot.description);
    fill(this.key, ...keyFor(plot));
    this.draw();
  }

  private draw(): void {
    const { plot } = this;
    const width = this.element.clientWidth;
    if (!plot || !width) return;
    const { x, lines, bands = [] } = plot;
    const edges = bands.flatMap(({ upper, lower, from }) => [upper, lower].map((edge) => column(x.length, edge, from)));
    const data: uPlot.AlignedData = [x, ...edges, ...lines.map((line) => column(x.length, line.values, line.from))];
    const margin = lines.some(({ style }) => style === "bars") ? 0.6 : 0;
    const [floor, ceiling] = plot.span ?? [Infinity, -Infinity];
    const yRange = (_: uPlot, low: number, high: number) =>
      uPlot.rangeNum(Math.min(floor, low), Math.max(ceiling, high), 0.08, true);
    const options: uPlot.Options = {
      width,
      height: this.height * 16 * typeScale(),
      padding: [10, 14, 0, 0],
      legend: { show: false },
      pxAlign: false,
      cursor: { y: false, points: { show: false }, drag: { x: false, y: false } },
      scales: { x: { time: false, range: [x[0] - margin, x[x.length - 1] + margin] }, y: { range: yRange } },
      axes: axesFor(plot, width),
      series: [{}, ...edges.map(() => ({ width: 0, points: { show: false } })), ...lines.map(seriesFor)],
      bands: bands.map((_, i) => ({ series: [2 * i + 1, 2 * i + 2], fill: colour(BAND_COLOURS[i]) })),
      hooks: { setCursor: [({ cursor }) => this.read(plot, cursor)] },
    };
    this.drawn?.destroy();
    this.drawn = new uPlot(options, data, this.area);
  }

  private read(plot: Plot, { idx, left = 0 }: uPlot.Cursor): void {
    this.tip.hidden = typeof idx !== "number";
    if (typeof idx !== "number") return;
    this.tip.textContent = readoutAt(plot, idx);
    this.tip.classList.toggle("right", left < this.element.clientWidth / 2 - 40);
  }
}
