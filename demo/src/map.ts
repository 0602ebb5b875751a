// A map that fits its container, reads out values, zooms, and lets a place be picked by pointer or keyboard.
import type { Basemap, Cube, DrawnMap, DrawOptions } from "rastercast";
import { Gestures } from "../../js/src/draw/gestures.js";
import { cellsOf, clamp, indices, positionOf } from "./cubes.js";
import { div, fill, h, onWidth, typeScale } from "./dom.js";
import { cellName, type Point } from "./places.js";
import { printColour, printers } from "./printable.js";
import { around, centreOf, type Marks, paint, type Rect, type Scene } from "./scene.js";
import { amount } from "./words.js";

export type Zoom = DrawOptions["view"];

export interface MapOptions {
  /** Given a cell's centre [x, y] or a box [west, south, east, north]; for a cell, also just where it was hit. */
  onPick?: (place: number[], hit?: { point: Point; cell: number }) => void;
  /** Makes it zoom and pan. Its owner answers with `look`. */
  onZoom?: (view: Zoom) => void;
  basemap?: Basemap;
  /** The most height to take, as a share of the window's. */
  height?: number;
  /** A picture only: no reading out, and no part in a figure. */
  still?: boolean;
  /** Replaces the value of the cell under the pointer. */
  readout?: (cell: number, value: number) => string;
  /** The cells are no places, so the readout does not name them. */
  nameless?: boolean;
}

const ARROWS: Record<string, Point> = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const DRAG_PIXELS = 6;
/** Maps do not shrink with a window below this height: the page scrolls instead. */
const SHORTEST_WINDOW = 700;
const NARROWEST_WITH_AXES = 440;
/** In a figure, as a share of the map's width. */
const TALLEST_PRINT = 0.75;

const between = (a: Point, b: Point) => around([a, b].map(([left, top]) => ({ left, top, width: 0, height: 0 })));

export class MapPanel {
  readonly element: HTMLElement;
  basemap?: Basemap;
  private readonly canvas = h("canvas", { role: "img", "aria-label": "Map", height: 0 });
  private readonly cursor = h("div", { class: "cursor", hidden: true });
  private readonly dragged = h("div", { class: "dragged", hidden: true });
  private readonly tip = h("div", { class: "tip", role: "status", hidden: true });
  private content?: Scene;
  private marks?: Marks;
  private view: Zoom;
  private drawn?: DrawnMap;
  private gestures?: Gestures;
  private cell = -1;
  private dragStart?: Point;

  constructor(
    life: AbortSignal,
    private readonly options: MapOptions = {},
  ) {
    this.basemap = options.basemap;
    this.element = div("map", this.canvas, this.dragged, this.cursor, this.tip);
    onWidth(this.element, life, () => (this.drawn && this.canvas.width === this.width) || this.draw());
    if (options.still) return;
    if (options.onZoom) this.makeZoomable(options.onZoom, life);
    this.listen();
    printers.set(this.element, (width, scale) => this.print(width, scale));
  }

  show(cube: Cube, options: DrawOptions, description: string): void {
    if (this.cell >= cellsOf(cube)) this.cell = -1;
    this.content = { cube, options, description };
    const { still, onPick, onZoom } = this.options;
    const keys = [!still && "Arrow keys read values", onPick && "Enter picks a place", onZoom && "Plus and minus zoom"];
    this.canvas.setAttribute("aria-label", `${[description, ...keys.filter(Boolean)].join(". ")}.`);
    this.draw();
  }

  mark(marks: Marks): void {
    this.marks = marks;
    this.draw();
  }

  look(view: Zoom): void {
    this.view = view;
    this.element.classList.toggle("zoomed", this.zoomed);
    this.draw();
  }

  /** Some content as this map would show it: with its basemap, its zoom and its marks. */
  staged(content: Scene): Scene {
    const { basemap, view, marks } = this;
    return { ...content, marks, options: { basemap, view, ...content.options } };
  }

  private get zoomed(): boolean {
    return (this.view?.zoom ?? 1) > 1;
  }

  private get width(): number {
    return Math.round(this.element.clientWidth * devicePixelRatio);
  }

  private draw(): void {
    const { canvas, content, width } = this;
    if (!content || !width) return;
    const cramped = this.element.clientWidth < NARROWEST_WITH_AXES && { axes: false };
    const tallest = Math.max(SHORTEST_WINDOW, innerHeight) * (this.options.height ?? 0.5) * devicePixelRatio;
    canvas.width = width;
    this.drawn = paint(canvas, this.staged(content), tallest, {
      pixelRatio: devicePixelRatio * typeScale(),
      ...cramped,
    });
    this.element.style.setProperty("--frame-left", `${(100 * this.drawn.frame.left) / width}%`);
    this.read(this.cell);
  }

  private print(width: number, scale: number) {
    if (!this.content) return undefined;
    const canvas = h("canvas", { width: Math.round(width * scale), height: 0 });
    const pen = { pixelRatio: scale, color: printColour("ink") };
    paint(canvas, this.staged(this.content), TALLEST_PRINT * canvas.width, pen);
    return { canvas, caption: this.content.description };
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

  /** The part of a cell that is in view. */
  private visible(cell: number): Rect | undefined {
    if (cell < 0 || !this.drawn) return undefined;
    const [rect, { frame }] = [this.drawn.cellRect(cell), this.drawn];
    const [left, top] = [Math.max(rect.left, frame.left), Math.max(rect.top, frame.top)];
    const width = Math.min(rect.left + rect.width, frame.left + frame.width) - left;
    const height = Math.min(rect.top + rect.height, frame.top + frame.height) - top;
    return width >= 0 && height >= 0 ? { left, top, width, height } : undefined;
  }

  private read(cell: number): void {
    const { content, tip, element } = this;
    const rect = this.visible(cell);
    this.cell = cell;
    tip.hidden = !rect;
    this.put(this.cursor, rect);
    if (!rect || !content) return;
    const { cube, options } = content;
    const value = cube.values[(options.step ?? 0) * cellsOf(cube) + cell];
    const text = this.options.readout?.(cell, value) ?? amount(value, cube.units);
    this.cursor.classList.toggle("round", cube.layout === "points");
    fill(tip, h("b", {}, text), !this.options.nameless && ` ${cellName(cube, cell, this.basemap)}`);
    const shrink = element.clientWidth / this.canvas.width;
    const left = centreOf(rect)[0] * shrink - tip.offsetWidth / 2;
    const above = rect.top * shrink - tip.offsetHeight - 8;
    const fits = element.getBoundingClientRect().top + above >= 0;
    tip.style.left = `${clamp(left, 0, element.clientWidth - tip.offsetWidth)}px`;
    tip.style.top = `${fits ? above : (rect.top + rect.height) * shrink + 8}px`;
  }

  /** Once zoomed in, a drag pans as on any map, and picks a box only with Shift. */
  private pans(event: PointerEvent): boolean {
    return this.zoomed && !event.shiftKey;
  }

  private makeZoomable(onView: (view: Zoom) => void, signal: AbortSignal): void {
    const { canvas } = this;
    // The wheel goes on scrolling the page, unless it has nowhere to scroll to or the map is in use.
    const inward = ({ deltaY }: WheelEvent) => deltaY < 0 && (scrollY === 0 || document.activeElement === canvas);
    const gestures = new Gestures(canvas, {
      map: () => this.drawn,
      onView,
      signal,
      drags: (event) => this.pans(event),
      arrows: (event) => event.shiftKey,
      wheels: (event) => event.ctrlKey || event.metaKey || (event.cancelable && (this.zoomed || inward(event))),
    });
    const control = (label: string, text: string, onclick: () => void) =>
      h("button", { type: "button", "aria-label": label, title: label, onclick }, text);
    const controls = [
      control("Zoom in", "+", () => gestures.zoomBy(2)),
      control("Zoom out", "−", () => gestures.zoomBy(1 / 2)),
      control("Show the whole map", "□", () => gestures.reset()),
    ];
    this.element.append(div("zoom", ...controls));
    this.gestures = gestures;
  }

  private listen(): void {
    const { canvas } = this;
    canvas.tabIndex = 0;
    canvas.classList.toggle("pickable", !!this.options.onPick);
    canvas.addEventListener("pointerdown", (event) => {
      this.dragStart = undefined;
      this.point(event);
      if (!this.options.onPick || event.button !== 0 || !event.isPrimary) return;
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
    if (event.buttons && this.gestures?.moved) this.dragStart = undefined;
    const pixel = this.pixelOf(event);
    const box = this.draggedTo(pixel);
    this.read(box ? -1 : (this.drawn?.cellAt(...pixel) ?? -1));
    this.put(this.dragged, box);
  }

  private release(end?: Point): void {
    const [began, box] = [this.dragStart, end && this.draggedTo(end)];
    this.dragStart = undefined;
    this.put(this.dragged);
    if (box) this.pickBox(box);
    else if (began && end) this.pickCell(this.drawn?.coordinatesAt(...end));
  }

  private pickCell(point?: Point): void {
    const { content, cell } = this;
    if (!content || cell < 0) return;
    const centre = positionOf(content.cube, cell);
    this.options.onPick?.(centre, { point: point ?? centre, cell });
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
    if (!drawn || event.defaultPrevented || !(event.key in ARROWS || event.key === "Enter")) return;
    const marked = this.marks?.cells?.[0];
    const start = [this.cell, marked ?? -1].find((cell) => this.visible(cell));
    const from = start ?? Math.max(0, drawn.cellAt(...centreOf(drawn.frame)));
    event.preventDefault();
    if (event.key in ARROWS) this.read(this.neighbour(drawn, from, ARROWS[event.key]));
    else if (event.shiftKey) this.pickBox(around([from, marked ?? from].map(drawn.cellRect)));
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
