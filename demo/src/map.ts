// A map that fits its container, reads out values, and lets a place be picked by pointer or keyboard.
import { type Cube, type DrawnMap, type DrawOptions, drawMap } from "rastercast";
import { cellName, cellsOf, clamp, indices, positionOf } from "./cubes.js";
import { div, fill, h, onWidth, typeScale } from "./dom.js";
import { amount } from "./words.js";

type Rect = DrawnMap["frame"];
type Point = [number, number];

export interface MapOptions {
  /** Given a point [x, y] or a box [west, south, east, north]. */
  onPick?: (place: number[]) => void;
  /** The most height to take, as a share of the window's. */
  height?: number;
  /** A picture only: no reading out. */
  still?: boolean;
  /** Replaces the name and value of the cell under the pointer. */
  readout?: (cell: number, value: number) => string;
}

const ARROWS: Record<string, Point> = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const DRAG_PIXELS = 6;
/** Maps do not shrink with a window below this height: the page scrolls instead. */
const SHORTEST_WINDOW = 700;
const NARROWEST_WITH_AXES = 440;

export const centreOf = ({ left, top, width, height }: Rect): Point => [left + width / 2, top + height / 2];

function around(rects: Rect[]): Rect {
  return rects.reduce((a, b) => {
    const [left, top] = [Math.min(a.left, b.left), Math.min(a.top, b.top)];
    const [right, bottom] = [
      Math.max(a.left + a.width, b.left + b.width),
      Math.max(a.top + a.height, b.top + b.height),
    ];
    return { left, top, width: right - left, height: bottom - top };
  });
}

const between = (a: Point, b: Point) => around([a, b].map(([left, top]) => ({ left, top, width: 0, height: 0 })));

export class MapPanel {
  readonly element: HTMLElement;
  private readonly canvas = h("canvas", { role: "img", "aria-label": "Map", height: 0 });
  private readonly cursor = h("div", { class: "cursor", hidden: true });
  private readonly marker = h("div", { class: "marker", hidden: true });
  private readonly tip = h("div", { class: "tip", role: "status", hidden: true });
  private content?: { cube: Cube; options: DrawOptions };
  private drawn?: DrawnMap;
  private marked: number[] = [];
  private cell = -1;
  private dragStart?: Point;

  constructor(
    life: AbortSignal,
    private readonly options: MapOptions = {},
  ) {
    this.element = div("map", this.canvas, this.marker, this.cursor, this.tip);
    onWidth(this.element, life, () => (this.drawn && this.canvas.width === this.width) || this.draw());
    if (!options.still) this.listen();
  }

  show(cube: Cube, options: DrawOptions, description: string): void {
    if (this.cell >= cellsOf(cube)) this.cell = -1;
    this.content = { cube, options };
    const keys = this.options.still
      ? ""
      : ` Arrow keys read values.${this.options.onPick ? " Enter picks a place." : ""}`;
    this.canvas.setAttribute("aria-label", `${description}.${keys}`);
    this.canvas.dataset.caption = description;
    this.draw();
  }

  /** Outlines a cell, or the box round several. */
  mark(cells: number[]): void {
    this.marked = cells;
    const { drawn, content } = this;
    const corners = content?.cube.layout === "grid" ? [...cells.slice(0, 1), ...cells.slice(-1)] : cells;
    this.marker.classList.toggle("round", content?.cube.layout === "points" && cells.length === 1);
    this.put(this.marker, drawn && cells.length ? around(corners.map(drawn.cellRect)) : undefined);
  }

  private get width(): number {
    return Math.round(this.element.clientWidth * devicePixelRatio);
  }

  private draw(): void {
    const { canvas, content, width } = this;
    if (!content || !width) return;
    const cramped = this.element.clientWidth < NARROWEST_WITH_AXES && { axes: false };
    const options = { pixelRatio: devicePixelRatio * typeScale(), ...content.options, ...cramped };
    const tallest = Math.max(SHORTEST_WINDOW, innerHeight) * (this.options.height ?? 0.5) * devicePixelRatio;
    canvas.width = width;
    // The height that the map needs is known only once it is drawn, so it is drawn again if that has changed.
    canvas.height ||= tallest;
    this.drawn = drawMap(canvas, content.cube, options);
    const height = Math.round(Math.min(tallest, this.drawn.naturalHeight));
    if (height !== canvas.height) {
      canvas.height = height;
      this.drawn = drawMap(canvas, content.cube, options);
    }
    this.mark(this.marked);
    this.read(this.cell);
  }

  private put(overlay: HTMLElement, rect?: Rect): void {
    overlay.hidden = !rect;
    if (!rect) return;
    const { width, height } = this.canvas;
    overlay.style.left = `${(100 * rect.left) / width}%`;
    overlay.style.top = `${(100 * rect.top) / height}%`;
    overlay.style.width = `${(100 * rect.width) / width}%`;
    overlay.style.height = `${(100 * rect.height) / height}%`;
  }

  private read(cell: number): void {
    const { drawn, content, tip } = this;
    this.cell = cell;
    tip.hidden = cell < 0;
    const rect = cell < 0 ? undefined : drawn?.cellRect(cell);
    this.put(this.cursor, rect);
    if (!rect || !content) return;
    const { cube, options } = content;
    const value = cube.values[(options.step ?? 0) * cellsOf(cube) + cell];
    const custom = this.options.readout?.(cell, value);
    this.cursor.classList.toggle("round", cube.layout === "points");
    fill(tip, h("b", {}, custom ?? amount(value, cube.units)), !custom && ` ${cellName(cube, cell)}`);
    const shrink = this.element.clientWidth / this.canvas.width;
    const left = centreOf(rect)[0] * shrink - tip.offsetWidth / 2;
    tip.style.left = `${clamp(left, 0, this.element.clientWidth - tip.offsetWidth)}px`;
    tip.style.top = `${rect.top * shrink - tip.offsetHeight - 8}px`;
  }

  private listen(): void {
    const { canvas } = this;
    canvas.tabIndex = 0;
    canvas.classList.toggle("pickable", !!this.options.onPick);
    canvas.addEventListener("pointerdown", (event) => {
      this.point(event);
      if (!this.options.onPick || event.button !== 0) return;
      this.dragStart = this.pixelOf(event);
      canvas.setPointerCapture(event.pointerId);
    });
    canvas.addEventListener("pointermove", (event) => this.point(event));
    canvas.addEventListener("pointerup", (event) => this.release(this.pixelOf(event)));
    canvas.addEventListener("pointercancel", () => this.release());
    canvas.addEventListener("pointerleave", (event) => event.pointerType === "touch" || this.read(-1));
    canvas.addEventListener("blur", () => this.read(-1));
    canvas.addEventListener("keydown", (event) => this.press(event));
  }

  private pixelOf({ clientX, clientY }: PointerEvent): Point {
    const box = this.canvas.getBoundingClientRect();
    const grow = this.canvas.width / box.width;
    return [(clientX - box.left) * grow, (clientY - box.top) * grow];
  }

  private draggedTo(end: Point): Rect | undefined {
    const box = this.dragStart && between(this.dragStart, end);
    return box && Math.hypot(box.width, box.height) > DRAG_PIXELS * devicePixelRatio ? box : undefined;
  }

  private point(event: PointerEvent): void {
    const pixel = this.pixelOf(event);
    const box = this.draggedTo(pixel);
    this.read(box ? -1 : (this.drawn?.cellAt(...pixel) ?? -1));
    if (!box) return;
    this.marker.classList.remove("round");
    this.put(this.marker, box);
  }

  private release(end?: Point): void {
    const [began, box] = [this.dragStart, end && this.draggedTo(end)];
    this.dragStart = undefined;
    this.mark(this.marked);
    if (box) this.pickBox(box);
    else if (began && end) this.pickCell();
  }

  private pickCell(): void {
    if (this.content && this.cell >= 0) this.options.onPick?.(positionOf(this.content.cube, this.cell));
  }

  private pickBox({ left, top, width, height }: Rect): void {
    const { drawn } = this;
    if (!drawn) return;
    const { frame } = drawn;
    const at = (px: number, py: number) =>
      drawn.coordinatesAt(
        clamp(px, frame.left, frame.left + frame.width),
        clamp(py, frame.top, frame.top + frame.height),
      );
    // As many decimals as a pixel can tell apart.
    const decimals = clamp(Math.ceil(-Math.log10(drawn.coordinatesAt(1, 0)[0] - drawn.coordinatesAt(0, 0)[0])), 0, 12);
    const box = [...at(left, top + height), ...at(left + width, top)];
    this.options.onPick?.(box.map((edge) => Number(edge.toFixed(decimals))));
  }

  private press(event: KeyboardEvent): void {
    const { drawn } = this;
    const from = this.cell >= 0 ? this.cell : (this.marked[0] ?? 0);
    if (!drawn || !(event.key in ARROWS || event.key === "Enter")) return;
    event.preventDefault();
    if (event.key in ARROWS) this.read(this.neighbour(drawn, from, ARROWS[event.key]));
    else if (event.shiftKey) this.pickBox(around([from, this.marked[0] ?? from].map(drawn.cellRect)));
    else this.pickCell();
  }

  /** The next cell in a direction, or the same one at the edge. */
  private neighbour(drawn: DrawnMap, cell: number, [dx, dy]: Point): number {
    const rect = drawn.cellRect(cell);
    const [x, y] = centreOf(rect);
    if (this.content?.cube.layout === "grid") {
      const next = drawn.cellAt(x + dx * (rect.width / 2 + 1), y + dy * (rect.height / 2 + 1));
      return next < 0 ? cell : next;
    }
    const cost = (other: number) => {
      const [otherX, otherY] = centreOf(drawn.cellRect(other));
      const ahead = (otherX - x) * dx + (otherY - y) * dy;
      return ahead > 0 ? ahead + 2 * Math.abs((otherX - x) * dy + (otherY - y) * dx) : Infinity;
    };
    return indices(this.content?.cube.x.length ?? 0).reduce((a, b) => (cost(b) < cost(a) ? b : a), cell);
  }
}
