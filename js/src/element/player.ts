// The inside of an element: the map with its words, a slider with play, a chart, notes, progress and errors.
import { cellsOf, positionOf, stepsOf, valueAt } from "../cube/cells.js";
import type { Basemap } from "../draw/basemap.js";
import type { DrawOptions } from "../draw/options.js";
import { paintsOf } from "../draw/paints.js";
import { boundsOf } from "../draw/shapes.js";
import { centreOf } from "../draw/view.js";
import type { Cube } from "../types.js";
import type { Looks } from "./attributes.js";
import { ChartPanel } from "./chart.js";
import { button, make, say } from "./dom.js";
import type { Film } from "./film.js";
import { captionOf, limitsOf, placeOf, readingOf } from "./reading.js";
import { Stage } from "./stage.js";
import { applyStyle } from "./style.js";

const FRAME_MS = 500;
/** From this width the chart stands beside the map; below it, under the controls. */
const SIDE_BY_SIDE = 680;
const NO_SKILL = "On past data, this forecast did no better than the usual for the season.";
const PROVISIONAL = "Provisional: a rough first forecast, with no ranges or chances yet.";

/** The cell with a forecast that lies nearest the middle: the one that is read out until another is meant. */
function middleCell(mean: Cube): number {
  const [middleX, middleY] = centreOf(boundsOf(Array.from(mean.x), Array.from(mean.y)));
  let [best, least] = [-1, Infinity];
  for (let cell = 0; cell < cellsOf(mean); cell++) {
    const [x, y] = positionOf(mean, cell);
    const distance = Math.hypot(x - middleX, y - middleY);
    if (distance < least && !Number.isNaN(valueAt(mean, 0, cell))) [best, least] = [cell, distance];
  }
  return best;
}

const sameCells = (a: Cube, b: Cube) => `${a.x} ${a.y}` === `${b.x} ${b.y}`;

export class Player {
  readonly #stage = new Stage({ hover: (cell) => this.#read(cell), pick: (cell) => this.#pick(cell) });
  readonly #chart = new ChartPanel(() => this.#closeChart());
  readonly #title = make("div", "title");
  readonly #caption = make("span", "caption");
  readonly #limits = make("span", "limits");
  readonly #heading = make(
    "div",
    "row",
    make("div", "words", this.#caption, " ", this.#limits),
    this.#stage.zoomOut,
    this.#stage.zoomIn,
  );
  readonly #warning = make("p", "warning");
  readonly #views = make("div", "views", this.#stage.element);
  readonly #reading = make("p", "reading");
  readonly #play = button("play", "Play", () => (this.#timer ? this.#pause() : this.#advance()));
  readonly #slider = make("input", "slider");
  readonly #notes = make("ul", "notes");
  readonly #more = button("more", "Notes", () => this.#showNotes(!!this.#notes.hidden));
  readonly #controls = make("div", "row", this.#play, this.#slider, this.#more);
  readonly #bar = make("progress", "progress");
  readonly #cancel: HTMLButtonElement;
  readonly #busy: HTMLElement;
  readonly #error = make("p", "error");
  readonly #frame: HTMLElement;
  readonly #redraw = () => requestAnimationFrame(() => this.#draw());
  readonly #resizes = new ResizeObserver(this.#redraw);
  readonly #scheme = matchMedia("(prefers-color-scheme: dark)");
  #film?: Film;
  #options: DrawOptions = {};
  #lead = 1;
  #picked = -1;
  #hovered = -1;
  #timer?: number;

  /** `onCancel` is also the "Run again" that follows it. */
  constructor(root: ShadowRoot, onCancel: () => void) {
    this.#slider.type = "range";
    this.#slider.setAttribute("aria-label", "Date");
    this.#bar.setAttribute("aria-label", "Forecasting");
    this.#error.setAttribute("role", "alert");
    this.#notes.tabIndex = 0;
    this.#slider.addEventListener("input", () => {
      this.#pause();
      this.#draw();
    });
    // Read aloud only for the keys: a pointer or Play would make it chatter.
    this.#stage.canvas.addEventListener("keydown", () => this.#reading.setAttribute("aria-live", "polite"));
    this.#stage.canvas.addEventListener("blur", () => this.#reading.removeAttribute("aria-live"));
    this.#cancel = button("cancel", "Cancel", onCancel);
    this.#busy = make("div", "row", this.#bar, this.#cancel);
    const above = [this.#title, this.#error, this.#heading, this.#warning];
    const main = make("div", "main", ...above, this.#views, this.#reading, this.#controls, this.#busy);
    this.#frame = make("div", "frame", main, this.#notes);
    // The element's title is written out, and need not follow the pointer as well.
    this.#frame.title = "";
    applyStyle(root);
    root.append(this.#frame);
    this.showTitle("");
    this.clear();
  }

  attach(): void {
    for (const box of [this.#stage.element, this.#chart.plot]) this.#resizes.observe(box);
    this.#scheme.addEventListener("change", this.#redraw);
  }

  detach(): void {
    this.#resizes.disconnect();
    this.#scheme.removeEventListener("change", this.#redraw);
    this.#pause();
  }

  clear(): void {
    this.#film = undefined;
    this.#caption.textContent = "";
    this.#chart.element.hidden = true;
    this.#reveal(false);
    say(this.#warning);
    this.#showNotes(false);
    this.#pause();
    this.showError();
    this.showProgress();
  }

  /** An element with a source has its height from the start, so that the page round it does not move. */
  reserve(reserved: boolean): void {
    this.#frame.classList.toggle("reserved", reserved);
  }

  showTitle(title: string): void {
    say(this.#title, title);
  }

  /** 0 is work of unknown length; nothing hides the bar. */
  showProgress(fraction?: number): void {
    this.#busy.hidden = fraction === undefined;
    this.#bar.hidden = false;
    this.#cancel.textContent = "Cancel";
    if (fraction) this.#bar.value = fraction;
    else this.#bar.removeAttribute("value");
  }

  showCancelled(): void {
    [this.#busy.hidden, this.#bar.hidden] = [false, true];
    this.#cancel.textContent = "Run again";
  }

  showError(message = ""): void {
    say(this.#error, message);
  }

  /** Throws, with the previous film kept, if `looks` cannot be drawn. */
  show(film: Film, looks: Looks, basemap: Basemap | undefined, notes: string[]): void {
    const { cube, forecast } = film;
    const chosen = {
      ...film.looks,
      palette: looks.palette ?? film.looks.palette,
      range: looks.range ?? film.looks.range,
    };
    const { palette, range } = paintsOf(cube, chosen).colours;
    if (!this.#film || !sameCells(cube, this.#film.cube)) {
      [this.#picked, this.#hovered] = [middleCell(forecast.mean), -1];
      this.#stage.resetView();
    }
    // A visitor who has moved on through a provisional forecast stays where they are.
    const lead = this.#film?.provisional && looks.lead === this.#lead ? this.#slider.valueAsNumber : looks.lead;
    [this.#film, this.#lead] = [film, looks.lead];
    this.#options = { ...chosen, palette, range, smooth: looks.smooth, basemap };
    this.#reveal(true);
    say(this.#warning, film.provisional ? PROVISIONAL : forecast.noteCodes?.includes("no-skill") ? NO_SKILL : "");
    this.#notes.replaceChildren(...notes.map((note) => make("li", "note", note)));
    say(this.#more, notes.length ? `Notes (${notes.length})` : "");
    if (!notes.length) this.#showNotes(false);
    Object.assign(this.#slider, { min: 1 - film.observed, max: stepsOf(cube) - film.observed, value: lead });
    this.#draw();
  }

  #reveal(shown: boolean): void {
    for (const part of [this.#heading, this.#stage.element, this.#reading, this.#controls]) part.hidden = !shown;
    this.#views.classList.toggle("empty", !shown);
  }

  #showNotes(open: boolean): void {
    this.#notes.hidden = !open;
    this.#more.setAttribute("aria-expanded", `${open}`);
  }

  #draw(): void {
    const [film, lead, chart] = [this.#film, this.#slider.valueAsNumber, this.#chart.element];
    if (!film) return;
    const caption = captionOf(film, lead);
    this.#caption.textContent = caption;
    say(this.#limits, limitsOf(film));
    this.#slider.setAttribute("aria-valuetext", caption);
    const parent = this.#frame.clientWidth >= SIDE_BY_SIDE ? this.#views : this.#frame;
    if (chart.parentNode !== parent) parent.insertBefore(chart, parent === this.#frame ? this.#notes : null);
    this.#reading.classList.toggle("hint", parent === this.#views && !!chart.hidden);
    this.#read(this.#hovered);
    this.#stage.show(film.cube, { ...this.#options, step: film.observed + lead - 1 }, caption);
    if (!chart.hidden)
      this.#chart.draw(film, this.#picked, lead, placeOf(film.cube, this.#picked, this.#options.basemap));
  }

  /** Reads out a cell; with none, the picked one. */
  #read(hovered: number): void {
    this.#hovered = hovered;
    const [film, cell] = [this.#film, hovered < 0 ? this.#picked : hovered];
    if (!film || cell < 0) return;
    const place = placeOf(film.cube, cell, this.#options.basemap);
    this.#reading.textContent = `${readingOf(film, this.#slider.valueAsNumber, cell)} · at ${place}`;
    // The line grows but does not shrink back, or the map would jump under the pointer.
    this.#reading.style.minHeight = hovered < 0 ? "" : `${this.#reading.offsetHeight}px`;
    this.#stage.mark(cell);
  }

  #pick(cell: number): void {
    [this.#picked, this.#hovered, this.#chart.element.hidden] = [cell, -1, false];
    this.#draw();
  }

  #closeChart(): void {
    this.#chart.element.hidden = true;
    this.#stage.canvas.focus({ preventScroll: true });
  }

  #advance(): void {
    const { min, max, valueAsNumber } = this.#slider;
    this.#slider.valueAsNumber = valueAsNumber < +max ? valueAsNumber + 1 : +min;
    this.#play.textContent = "Pause";
    this.#timer = window.setTimeout(() => this.#advance(), FRAME_MS);
    this.#draw();
  }

  #pause(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#play.textContent = "Play";
  }
}
