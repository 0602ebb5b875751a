// <rastercast-map>: opens a file, forecasts it and draws the maps. Importing this module defines it.
import { asRastercastError, type RastercastError } from "../error.js";
import type { Control, Cube, Forecast } from "../types.js";
import { ATTRIBUTES, type Request, readAttributes } from "./attributes.js";
import { type Film, makeFilm, observationsFor } from "./film.js";
import { Player } from "./player.js";
import { borrowEngine, returnEngine } from "./shared-engine.js";

const TAG = "rastercast-map";

/** A result, and the attributes that it came from. */
interface Kept<T> {
  key: string;
  value: T;
}

/** Each stage of the work depends on the one before and a few more attributes, so a change redoes only what it must. */
function keysOf(request: Request) {
  const data = JSON.stringify([request.src, request.open]);
  const forecast = data + JSON.stringify(request.forecast);
  return { data, forecast, film: `${forecast} ${request.layer} ${observationsFor(request)}` };
}

async function recall<T>(kept: Kept<T> | undefined, key: string, compute: () => Promise<T>): Promise<Kept<T>> {
  return kept?.key === key ? kept : { key, value: await compute() };
}

// A server that renders pages may import this module, and has no HTMLElement.
const Base = globalThis.HTMLElement ?? (Object as unknown as typeof HTMLElement);

/** Fires "forecast" (detail: Forecast) when it has drawn a new one, and "error" (detail: RastercastError). */
export class RastercastMap extends Base {
  static readonly observedAttributes: readonly string[] = ATTRIBUTES;

  readonly #player = new Player(this.attachShadow({ mode: "open" }), () => this.#toggle());
  #work?: { key: string; stopper: AbortController };
  #data?: Kept<Cube>;
  #forecast?: Kept<Forecast>;
  #film?: Kept<Film>;
  #scheduled = false;

  /** The forecast on show, or null before the first. */
  get forecast(): Forecast | null {
    return this.#forecast?.value ?? null;
  }

  connectedCallback(): void {
    this.#player.attach();
    this.attributeChangedCallback();
  }

  disconnectedCallback(): void {
    this.#player.detach();
    this.#stop();
    returnEngine(this);
  }

  /** Attributes that are set together cause one update. */
  attributeChangedCallback(): void {
    if (this.#scheduled) return;
    this.#scheduled = true;
    queueMicrotask(() => {
      this.#scheduled = false;
      if (this.isConnected) this.#update();
    });
  }

  #stop(): void {
    this.#work?.stopper.abort();
    this.#work = undefined;
    this.#player.showProgress();
  }

  #toggle(): void {
    if (!this.#work) return void this.#update();
    this.#stop();
    this.#player.showCancelled();
  }

  async #update(): Promise<void> {
    let stopper: AbortController | undefined;
    try {
      const request = readAttributes(this);
      const key = request && keysOf(request).film;
      // Work under way for the same maps will read the other attributes when it ends.
      if (key && key === this.#work?.key) return;
      this.#stop();
      if (!key) return this.#empty();
      stopper = new AbortController();
      this.#work = { key, stopper };
      await this.#compute(request, stopper.signal);
    } catch (error) {
      if (!stopper?.signal.aborted) this.#fail(asRastercastError(error));
    }
  }

  async #compute(request: Request, signal: AbortSignal): Promise<void> {
    const keys = keysOf(request);
    const control: Control = { signal, onProgress: ({ fraction }) => this.#player.showProgress(fraction) };
    const engine = () => {
      signal.throwIfAborted();
      return borrowEngine(this);
    };
    this.#player.showError();
    this.#player.showProgress(0);
    const data = await recall(this.#data, keys.data, async () =>
      (await engine()).open(request.src, { ...request.open, ...control }),
    );
    this.#data = data;
    const forecast = await recall(this.#forecast, keys.forecast, async () =>
      (await engine()).forecast(data.value, { ...request.forecast, ...control }),
    );
    const film = await recall(this.#film, keys.film, async () =>
      makeFilm(await engine(), data.value, forecast.value, request, control),
    );
    signal.throwIfAborted();

    const { lead, palette, smooth } = readAttributes(this) ?? request;
    this.#player.showProgress();
    this.#player.show(film.value, lead, { palette, smooth });
    const fresh = forecast !== this.#forecast;
    [this.#work, this.#forecast, this.#film] = [undefined, forecast, film];
    if (fresh) this.dispatchEvent(new CustomEvent("forecast", { detail: forecast.value, bubbles: true }));
  }

  #empty(): void {
    this.#data = this.#forecast = this.#film = undefined;
    this.#player.clear();
  }

  /** "error" does not bubble: at the window it would pass for an uncaught exception. */
  #fail(error: RastercastError): void {
    this.#stop();
    this.#player.showError(error.message);
    this.dispatchEvent(new CustomEvent("error", { detail: error }));
  }
}

declare global {
  interface HTMLElementTagNameMap {
    "rastercast-map": RastercastMap;
  }
}

if (globalThis.customElements && !customElements.get(TAG)) customElements.define(TAG, RastercastMap);
