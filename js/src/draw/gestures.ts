// Zoom and pan for a drawn map, by wheel, drag, pinch and keys. A plain wheel and one finger still scroll the page.
import { cellsOf, positionOf } from "../cube/cells.js";
import type { CubeInput } from "../types.js";
import type { DrawnMap, MapView } from "./options.js";

type Point = [number, number];

export interface GestureOptions {
  /** The map as it was last drawn. */
  map(): DrawnMap | undefined;
  /** Asks for the map to be drawn with this view: at most once a frame. */
  onView(view: MapView): void;
  /** Ends the listening. */
  signal?: AbortSignal;
  /** Whether this press of a mouse or pen may pan. Default: any. */
  drags?(event: PointerEvent): boolean;
  /** Whether this arrow key pans. Default: any. */
  arrows?(event: KeyboardEvent): boolean;
  /** Whether this wheel zooms. Default: with Ctrl or ⌘, which is also how a trackpad's pinch arrives. */
  wheels?(event: WheelEvent): boolean;
}

const ARROWS: Record<string, Point> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};
const ZOOM_KEYS: Record<string, number> = { "+": 2, "=": 2, "-": 0.5, _: 0.5, 0: 0 };
/** A press that strays less than this, in CSS pixels, is still a click. */
const SLOP = 4;
/** An arrow moves the map by this share of its frame. */
const ARROW_STEP = 0.2;
/** A wheel doubles the zoom in this many pixels, and one notch counts as half of them at most. */
const WHEEL_DOUBLING = 100;

/** The nearest cell in the direction of an arrow key, or the same one at the edge. Nothing for any other key. */
export function cellToward(map: DrawnMap, cube: CubeInput, from: number, key: string): number | undefined {
  if (!(key in ARROWS)) return undefined;
  const [[across, down], [fromX, fromY]] = [ARROWS[key], map.pixelAt(...positionOf(cube, from))];
  let [best, least] = [from, Infinity];
  for (let cell = 0; cell < cellsOf(cube); cell++) {
    const [x, y] = map.pixelAt(...positionOf(cube, cell));
    const ahead = (x - fromX) * across + (y - fromY) * down;
    // Straying sideways costs double, so that a row of stations is followed.
    const cost = ahead + 2 * Math.abs((x - fromX) * down + (y - fromY) * across);
    if (ahead > 0 && cost < least) [best, least] = [cell, cost];
  }
  return best;
}

export class Gestures {
  /** Whether the last press became a pan or a pinch, and so is no click. */
  moved = false;
  readonly #canvas: HTMLCanvasElement;
  readonly #options: GestureOptions;
  #pending?: MapView;
  /** What the pointer or the fingers took hold of, and the zoom per pixel between the fingers. */
  #held?: { place: Point; start: Point; zoomPerPixel?: number };

  constructor(canvas: HTMLCanvasElement, options: GestureOptions) {
    [this.#canvas, this.#options] = [canvas, options];
    const listening = { signal: options.signal, passive: false };
    canvas.addEventListener("wheel", (event) => this.#wheel(event), listening);
    canvas.addEventListener("keydown", (event) => this.#key(event), listening);
    canvas.addEventListener("pointerdown", (event) => this.#press(event), listening);
    canvas.addEventListener("pointermove", (event) => this.#drag(event), listening);
    for (const type of ["pointerup", "pointercancel"] as const) {
      canvas.addEventListener(type, (event) => event.pointerType === "touch" || this.#release(), listening);
    }
    // Touch events, since only they can take two fingers from the browser and leave it one.
    for (const type of ["touchstart", "touchmove", "touchend", "touchcancel"] as const) {
      canvas.addEventListener(type, (event) => this.#touch(event), listening);
    }
  }

  /** Zooms about a canvas pixel: by default, the middle of the map. */
  zoomBy(factor: number, about?: Point): void {
    const map = this.#options.map();
    if (!map) return;
    const { left, top, width, height } = map.frame;
    const pixel = about ?? [left + width / 2, top + height / 2];
    this.#show(map.viewAt(map.coordinatesAt(...pixel), pixel, (this.#pending ?? map.view).zoom * factor));
  }

  reset(): void {
    this.zoomBy(0);
  }

  #show(view: MapView): void {
    if (!this.#pending) requestAnimationFrame(() => this.#flush());
    this.#pending = view;
  }

  #flush(): void {
    const view = this.#pending;
    this.#pending = undefined;
    if (view && !this.#options.signal?.aborted) this.#options.onView(view);
  }

  #pixelOf({ clientX, clientY }: { clientX: number; clientY: number }): Point {
    const box = this.#canvas.getBoundingClientRect();
    const grow = this.#canvas.width / box.width;
    return [(clientX - box.left) * grow, (clientY - box.top) * grow];
  }

  #wheel(event: WheelEvent): void {
    if (!(this.#options.wheels?.(event) ?? (event.ctrlKey || event.metaKey))) return;
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 16);
    this.zoomBy(2 ** -Math.max(-0.5, Math.min(0.5, pixels / WHEEL_DOUBLING)), this.#pixelOf(event));
  }

  #key(event: KeyboardEvent): void {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    // Keys can come faster than frames, and each moves on from the last.
    this.#flush();
    const [map, arrow] = [this.#options.map(), ARROWS[event.key]];
    if (event.key in ZOOM_KEYS) this.zoomBy(ZOOM_KEYS[event.key]);
    else if (arrow && map && map.view.zoom > 1 && (this.#options.arrows?.(event) ?? true)) {
      const { left, top, width, height } = map.frame;
      const to: Point = [left + width * (0.5 - ARROW_STEP * arrow[0]), top + height * (0.5 - ARROW_STEP * arrow[1])];
      this.#show(map.viewAt(map.view.centre, to, map.view.zoom));
    } else return;
    event.preventDefault();
  }

  #press(event: PointerEvent): void {
    if (event.isPrimary) this.moved = false;
    const map = this.#options.map();
    if (!map || event.pointerType === "touch" || event.button !== 0 || !(this.#options.drags?.(event) ?? true)) return;
    this.#held = { place: map.coordinatesAt(...this.#pixelOf(event)), start: [event.clientX, event.clientY] };
    this.#canvas.setPointerCapture(event.pointerId);
  }

  #drag(event: PointerEvent): void {
    const [map, held] = [this.#options.map(), this.#held];
    if (!map || !held || event.pointerType === "touch") return;
    this.moved ||= Math.hypot(event.clientX - held.start[0], event.clientY - held.start[1]) > SLOP;
    if (this.moved) this.#show(map.viewAt(held.place, this.#pixelOf(event), map.view.zoom));
  }

  #release(): void {
    this.#held = undefined;
  }

  #touch(event: TouchEvent): void {
    const map = this.#options.map();
    if (!map || event.targetTouches.length !== 2) return void this.#release();
    if (event.cancelable) event.preventDefault();
    const [a, b] = Array.from(event.targetTouches, (touch) => this.#pixelOf(touch));
    const middle: Point = [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];
    const apart = Math.max(1, Math.hypot(a[0] - b[0], a[1] - b[1]));
    this.moved = true;
    this.#held ??= { place: map.coordinatesAt(...middle), start: middle, zoomPerPixel: map.view.zoom / apart };
    this.#show(map.viewAt(this.#held.place, middle, (this.#held.zoomPerPixel ?? 0) * apart));
  }
}
