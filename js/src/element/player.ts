// The inside of an element: a map that fits its box, a slider with play, progress and errors.
import { type DrawnMap, type DrawOptions, drawMap } from "../draw/index.js";
import type { Film } from "./film.js";
import { styleSheet } from "./style.js";

const FRAME_MS = 500;

function make<Tag extends keyof HTMLElementTagNameMap>(tag: Tag, name: string, ...children: Node[]) {
  const element = document.createElement(tag);
  element.className = name;
  element.part.add(name);
  element.append(...children);
  return element;
}

export class Player {
  readonly #canvas = make("canvas", "map");
  readonly #stage = make("div", "stage", this.#canvas);
  readonly #caption = make("span", "caption");
  readonly #reading = make("span", "reading");
  readonly #play = make("button", "play");
  readonly #slider = make("input", "slider");
  readonly #controls = make("div", "row", this.#play, this.#slider);
  readonly #bar = make("progress", "progress");
  readonly #cancel = make("button", "cancel");
  readonly #busy = make("div", "row", this.#bar, this.#cancel);
  readonly #error = make("p", "error");
  readonly #redraw = () => requestAnimationFrame(() => this.#draw());
  readonly #resizes = new ResizeObserver(this.#redraw);
  readonly #scheme = matchMedia("(prefers-color-scheme: dark)");
  #film?: Film;
  #looks: DrawOptions = {};
  #drawn?: DrawnMap;
  #timer?: number;

  /** `onCancel` is also the "Run again" that follows it. */
  constructor(root: ShadowRoot, onCancel: () => void) {
    this.#slider.type = "range";
    this.#slider.setAttribute("aria-label", "Date");
    this.#bar.setAttribute("aria-label", "Forecasting");
    this.#canvas.setAttribute("role", "img");
    this.#error.setAttribute("role", "alert");

    this.#cancel.addEventListener("click", onCancel);
    this.#play.addEventListener("click", () => (this.#timer ? this.#pause() : this.#advance()));
    this.#slider.addEventListener("input", () => {
      this.#pause();
      this.#draw();
    });
    this.#canvas.addEventListener("pointermove", (event) => this.#read(event));
    this.#canvas.addEventListener("pointerleave", () => this.#reading.replaceChildren());
    const heading = make("div", "row", this.#caption, this.#reading);
    root.adoptedStyleSheets = [styleSheet()];
    root.append(make("div", "frame", this.#error, heading, this.#stage, this.#controls, this.#busy));
    this.clear();
  }

  attach(): void {
    this.#resizes.observe(this.#stage);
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
    this.#stage.hidden = this.#controls.hidden = true;
    this.#pause();
    this.showError();
    this.showProgress();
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
    this.#error.hidden = !message;
    this.#error.textContent = message;
  }

  /** Throws, with the previous film kept, if drawMap refuses `looks`. */
  show(film: Film, lead: number, looks: Pick<DrawOptions, "palette" | "smooth">): void {
    const trial = { palette: looks.palette ?? film.palette, coastlines: false };
    const { palette, range } = drawMap(document.createElement("canvas"), film.cube, trial);
    this.#film = film;
    this.#looks = { palette, range, smooth: looks.smooth, label: film.label };
    this.#stage.hidden = this.#controls.hidden = false;
    Object.assign(this.#slider, { min: 1 - film.observed, max: film.steps - film.observed, value: lead });
    this.#draw();
  }

  get #step(): number {
    return this.#slider.valueAsNumber - +this.#slider.min;
  }

  #draw(): void {
    const [film, canvas, stage] = [this.#film, this.#canvas, this.#stage];
    if (!film) return;
    const lead = this.#slider.valueAsNumber;
    const kind = lead > 0 ? `forecast, ${lead} ${lead === 1 ? "step" : "steps"} ahead` : "observed";
    const date = film.cube.time?.[this.#step].replace("T", " ");
    const caption = [film.cube.name, date, kind].filter(Boolean).join(" · ");
    this.#caption.textContent = caption;
    this.#slider.setAttribute("aria-valuetext", caption);
    canvas.setAttribute("aria-label", `Map: ${caption}`);
    if (!stage.clientWidth) return;

    const ratio = devicePixelRatio;
    const paint = (height: number) => {
      [canvas.width, canvas.height] = [Math.round(stage.clientWidth * ratio), Math.round(height * ratio)];
      this.#drawn = drawMap(canvas, film.cube, { ...this.#looks, step: this.#step, pixelRatio: ratio });
      return this.#drawn.naturalHeight / ratio;
    };
    // The stage asks for the map's own shape; a height set on the element overrules it. A short canvas drops its
    // labels, so the shape is measured on one that is tall enough for them.
    const before = Math.max(stage.clientHeight, 120);
    stage.style.height = `${Math.ceil(Math.min(Math.max(paint(before), 120), 0.75 * screen.height))}px`;
    if (stage.clientHeight !== before) paint(stage.clientHeight);
  }

  #read({ offsetX, offsetY }: PointerEvent): void {
    if (!this.#film || !this.#drawn) return;
    const { cube, steps } = this.#film;
    const grow = this.#canvas.width / this.#canvas.clientWidth;
    const cell = this.#drawn.cellAt(offsetX * grow, offsetY * grow);
    const value = cell < 0 ? Number.NaN : cube.values[(this.#step * cube.values.length) / steps + cell];
    const text = `${cube.labels?.[cell] ?? ""} ${Number(value.toPrecision(4))} ${cube.units}`;
    this.#reading.textContent = Number.isNaN(value) ? "" : text.trim();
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
