// The map itself: a canvas that fills its box, zooms and pans, and tells which cell is meant.
import { Gestures } from "../draw/gestures.js";
import { drawMap } from "../draw/map.js";
import type { DrawnMap, DrawOptions, MapView } from "../draw/options.js";
import { holds } from "../draw/view.js";
import type { Cube } from "../types.js";
import { button, make } from "./dom.js";

export interface StageListeners {
  /** The pointer is over a cell, or -1 for none. */
  hover(cell: number): void;
  pick(cell: number): void;
}

const KEYS = "Plus and minus zoom, arrows pan, and Enter charts the marked place.";

export class Stage {
  readonly canvas = make("canvas", "map");
  readonly #marker = make("div", "marker");
  readonly element = make("div", "stage", this.canvas, this.#marker);
  readonly zoomIn = button("zoom", "+", () => this.#gestures.zoomBy(2), "Zoom in");
  readonly zoomOut = button("zoom", "−", () => this.#gestures.zoomBy(0.5), "Zoom out");
  readonly #gestures: Gestures;
  #content?: { cube: Cube; options: DrawOptions };
  #drawn?: DrawnMap;
  #view?: MapView;
  #marked = -1;

  constructor({ hover, pick }: StageListeners) {
    const { canvas } = this;
    canvas.setAttribute("role", "img");
    canvas.tabIndex = 0;
    this.#gestures = new Gestures(canvas, {
      map: () => this.#drawn,
      onView: (view) => {
        this.#view = view;
        this.#paint();
      },
    });
    const choose = (cell: number) => cell >= 0 && pick(cell);
    canvas.addEventListener("pointermove", (event) => event.pointerType === "touch" || hover(this.#cellUnder(event)));
    canvas.addEventListener("pointerleave", () => hover(-1));
    canvas.addEventListener("click", (event) => this.#gestures.moved || choose(this.#cellUnder(event)));
    canvas.addEventListener("keydown", ({ key }) => key === "Enter" && choose(this.#marked));
    // Without a pointer, the place that is meant is the one that the keys have brought to the middle.
    canvas.addEventListener("keyup", ({ key }) => {
      if (!key.startsWith("Arrow") || !this.#drawn || this.#drawn.view.zoom === 1) return;
      hover(this.#drawn.cellAt(...this.#drawn.pixelAt(...this.#drawn.view.centre)));
    });
  }

  resetView(): void {
    this.#view = undefined;
  }

  show(cube: Cube, options: DrawOptions, caption: string): void {
    this.#content = { cube, options };
    this.canvas.setAttribute("aria-label", `Map: ${caption}. ${KEYS}`);
    this.#paint();
  }

  mark(cell: number): void {
    const [drawn, { width, height }] = [this.#drawn, this.canvas];
    this.#marked = cell;
    const rect = cell < 0 ? undefined : drawn?.cellRect(cell);
    const [px, py] = rect ? [rect.left + rect.width / 2, rect.top + rect.height / 2] : [];
    this.#marker.hidden = !drawn || px === undefined || py === undefined || !holds(drawn.frame, px, py);
    this.#marker.style.left = `${(100 * (px ?? 0)) / width}%`;
    this.#marker.style.top = `${(100 * (py ?? 0)) / height}%`;
  }

  #paint(): void {
    const [{ canvas }, { clientWidth, clientHeight }] = [this, this.element];
    if (!this.#content || !clientWidth || !clientHeight) return;
    const pixelRatio = devicePixelRatio;
    [canvas.width, canvas.height] = [Math.round(clientWidth * pixelRatio), Math.round(clientHeight * pixelRatio)];
    this.#drawn = drawMap(canvas, this.#content.cube, { ...this.#content.options, view: this.#view, pixelRatio });
    const whole = this.#drawn.view.zoom === 1;
    canvas.classList.toggle("zoomed", !whole);
    this.zoomOut.setAttribute("aria-disabled", `${whole}`);
    this.mark(this.#marked);
  }

  #cellUnder({ offsetX, offsetY }: MouseEvent): number {
    const grow = this.canvas.width / this.canvas.clientWidth;
    return this.#drawn?.cellAt(offsetX * grow, offsetY * grow) ?? -1;
  }
}
