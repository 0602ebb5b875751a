// The map itself: a canvas that fills its box, zooms and pans, and tells which cell is meant.
import { cellsOf, positionOf } from "../cube/cells.js";
import { ARROWS, Gestures } from "../draw/gestures.js";
import { drawMap } from "../draw/map.js";
import type { DrawnMap, DrawOptions, MapView } from "../draw/options.js";
import { holds } from "../draw/view.js";
import type { Cube } from "../types.js";
import { button, make } from "./dom.js";

export interface StageListeners {
  /** The pointer or the keys are on a cell, or -1 for none. */
  hover(cell: number): void;
  pick(cell: number): void;
}

const KEYS = "Arrow keys read values, Enter charts a place, and plus and minus zoom.";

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
      onView: (view) => this.#look(view),
      arrows: (event) => event.shiftKey,
    });
    const choose = (cell: number) => cell >= 0 && pick(cell);
    canvas.addEventListener("pointermove", (event) => event.pointerType === "touch" || hover(this.#cellUnder(event)));
    canvas.addEventListener("pointerleave", () => hover(-1));
    canvas.addEventListener("click", (event) => this.#gestures.moved || choose(this.#cellUnder(event)));
    canvas.addEventListener("keydown", (event) => {
      if (event.key === "Enter") choose(this.#marked);
      if (!(event.key in ARROWS) || event.shiftKey || event.altKey || event.ctrlKey || event.metaKey) return;
      event.preventDefault();
      hover(this.#step(ARROWS[event.key]));
    });
  }

  /** The nearest cell in a direction from the marked one, which is brought into view. */
  #step([across, down]: [number, number]): number {
    const [drawn, cube] = [this.#drawn, this.#content?.cube];
    if (!drawn || !cube) return -1;
    const pixelOf = (cell: number) => drawn.pixelAt(...positionOf(cube, cell));
    let [best, least] = [Math.max(0, this.#marked), Infinity];
    const [fromX, fromY] = pixelOf(best);
    for (let cell = 0; cell < cellsOf(cube); cell++) {
      const [x, y] = pixelOf(cell);
      const ahead = (x - fromX) * across + (y - fromY) * down;
      // Straying sideways costs double, so that a row of stations is followed.
      const cost = ahead + 2 * Math.abs((x - fromX) * down + (y - fromY) * across);
      if (ahead > 0 && cost < least) [best, least] = [cell, cost];
    }
    if (!holds(drawn.frame, ...pixelOf(best))) this.#look({ ...drawn.view, centre: positionOf(cube, best) });
    return best;
  }

  #look(view: MapView): void {
    this.#view = view;
    this.#paint();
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
