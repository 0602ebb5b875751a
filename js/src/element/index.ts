// <rastercast-map>: opens a file, forecasts it unless it is a forecast, and draws the maps.
// Importing this module defines it.
import { h, render } from "preact";
import { loaded } from "../cube/projection.js";
import { provisionalForecast } from "../cube/provisional.js";
import { Units } from "../cube/units.js";
import { asRastercastError, type RastercastError } from "../error.js";
import { loadWords, localeOf } from "../text/languages.js";
import { english } from "../text/words.js";
import type { Control, Cube, Forecast, ForecastOptions } from "../types.js";
import { type Request, readAttributes } from "./attributes.js";
import { type Film, makeFilm, observationsFor } from "./film.js";
import { geographyOf, type Inputs, openInputs } from "./inputs.js";
import { langOf, watchLang } from "./language.js";
import { Player, type PlayerProps } from "./player.js";
import { ALL_ATTRIBUTES, adoptEarlyProperties, defineProperties, reflect } from "./properties.js";
import { borrowEngine, returnEngine } from "./shared-engine.js";
import { shownOf } from "./shown.js";
import { applyStyle } from "./style.js";
import type { RastercastMapEventMap, RastercastMapProperties } from "./types.js";

export type { RastercastMapAttributes, RastercastMapEventMap } from "./types.js";

const TAG = "rastercast-map";
/** Work begins this far before the element scrolls into view. */
const NEAR = "400px";

/** A result, and the attributes that it came from. */
interface Kept<T> {
  key: string;
  value: T;
}

/** Each stage of the work depends on the one before and a few more attributes, so a change redoes only what it must. */
function keysOf(request: Request) {
  const inputs = JSON.stringify([request.src, request.stored, request.open, request.crs]);
  const forecast =
    inputs + JSON.stringify([request.forecast, request.threshold, request.threshold !== undefined && request.celsius]);
  const { layer, celsius, dryLimit, severity } = request;
  return { inputs, forecast, film: [forecast, layer, celsius, dryLimit, severity, observationsFor(request)].join(" ") };
}

/** A season that is named is one season, by default. A published forecast never needs the code that reads its name. */
async function optionsOf(data: Cube, { forecast }: Request): Promise<ForecastOptions> {
  if (!forecast.start) return forecast;
  const { isSeasonName, withStartDate } = await loaded("the names of seasons", import("../outlook/season.js"));
  return {
    ...withStartDate(data, forecast),
    horizon: forecast.horizon ?? (isSeasonName(forecast.start) ? 1 : undefined),
  };
}

async function recall<T>(kept: Kept<T> | undefined, key: string, compute: () => Promise<T>): Promise<Kept<T>> {
  return kept?.key === key ? kept : { key, value: await compute() };
}

type Listener<Type extends keyof RastercastMapEventMap> = (
  this: RastercastMap,
  event: RastercastMapEventMap[Type],
) => void;

interface Events {
  addEventListener<Type extends keyof RastercastMapEventMap>(
    type: Type,
    listener: Listener<Type>,
    options?: boolean | AddEventListenerOptions,
  ): void;
  removeEventListener<Type extends keyof RastercastMapEventMap>(
    type: Type,
    listener: Listener<Type>,
    options?: boolean | EventListenerOptions,
  ): void;
}

// A server that renders pages may import this module, and has no HTMLElement.
const Base = (globalThis.HTMLElement ?? Object) as unknown as new () => Events & HTMLElement & RastercastMapProperties;

/** Fires "forecast" (detail: Forecast) when it has drawn a new one, and "error" (detail: RastercastError). */
export class RastercastMap extends Base {
  static readonly observedAttributes: readonly string[] = ALL_ATTRIBUTES;

  readonly #root = this.attachShadow({ mode: "open" });
  #props: PlayerProps = {
    words: english,
    onToggle: () => this.#toggle(),
    onZoom: () => this.#refine(),
    onNotes: () => this.#explain(),
  };
  #work?: { key: string; stopper: AbortController };
  #inputs?: Kept<Inputs>;
  #forecast?: Kept<Forecast>;
  #film?: Kept<Film>;
  #scheduled = false;
  #near = false;
  readonly #approach = new IntersectionObserver((entries) => this.#approached(entries), { rootMargin: NEAR });
  readonly #langs = new MutationObserver(() => this.#speak());
  #speech?: Kept<Promise<void>>;
  /** Whether the words for notes and errors are wanted too. */
  #explains = false;

  constructor() {
    super();
    applyStyle(this.#root);
  }

  /** Reads as the forecast on show, or null before the first. Set, it is the attribute: a stored forecast's URL. */
  get forecast(): Forecast | null {
    return this.#forecast?.value ?? null;
  }

  set forecast(url: string | URL | null) {
    reflect(this, "forecast", url);
  }

  connectedCallback(): void {
    adoptEarlyProperties(this);
    if (!this.#near) this.#approach.observe(this);
    watchLang(this, this.#langs);
    this.#speak();
    this.attributeChangedCallback();
  }

  disconnectedCallback(): void {
    this.#approach.disconnect();
    this.#langs.disconnect();
    this.#stop();
    render(null, this.#root);
    returnEngine(this);
  }

  /** Attributes that are set together cause one update. */
  attributeChangedCallback(): void {
    this.#show({ title: this.title, reserved: ["src", "forecast"].some((name) => this.getAttribute(name)?.trim()) });
    if (this.#scheduled) return;
    this.#scheduled = true;
    queueMicrotask(() => {
      this.#scheduled = false;
      if (this.isConnected && (this.#near || this.loading === "eager")) this.#update();
    });
  }

  #show(changes: Partial<PlayerProps>): void {
    this.#props = { ...this.#props, ...changes };
    if (this.isConnected) render(h(Player, this.#props), this.#root);
  }

  #approached(entries: IntersectionObserverEntry[]): void {
    if (!entries.some(({ isIntersecting }) => isIntersecting)) return;
    this.#near = true;
    this.#approach.disconnect();
    if (this.loading !== "eager") this.attributeChangedCallback();
  }

  #stop(): void {
    this.#work?.stopper.abort();
    this.#work = undefined;
    this.#show({ progress: undefined });
  }

  #toggle(): void {
    if (!this.#work) return void this.#update();
    this.#stop();
    this.#show({ progress: "cancelled" });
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
    const control: Control = { signal, onProgress: ({ fraction }) => this.#show({ progress: fraction }) };
    const engine = () => {
      signal.throwIfAborted();
      this.#explain();
      return borrowEngine(this);
    };
    this.#show({ error: undefined, progress: 0 });
    const inputs = await recall(this.#inputs, keys.inputs, () => openInputs(engine, request, control));
    this.#inputs = inputs;
    const { data, stored } = inputs.value;
    const forecast = await recall(this.#forecast, stored ? keys.inputs : keys.forecast, async () => {
      if (stored) return stored;
      const options = await optionsOf(data, request);
      // An element that has a real map keeps it meanwhile.
      const first = !this.#film && (await provisionalForecast(await engine(), data, options, control));
      if (first) {
        const film = await makeFilm(engine, data, first, { ...request, layer: "value", threshold: undefined }, control);
        const [geography] = await Promise.all([inputs.value.geography, this.#speak()]);
        signal.throwIfAborted();
        const { lead, smooth, palette, range } = request;
        const looks = { lead, smooth, ...(request.layer === "value" && { palette, range }) };
        this.#show({ shown: shownOf({ ...film, provisional: true }, looks, geography) });
      }
      const { threshold, celsius } = request;
      const steps = options.total ? options.span : 1;
      const thresholds = threshold === undefined ? undefined : [new Units(data, celsius).stored(threshold, steps)];
      return (await engine()).forecast(data, { ...options, thresholds, ...control });
    });
    const film = await recall(this.#film, keys.film, () => makeFilm(engine, data, forecast.value, request, control));
    const [geography] = await Promise.all([inputs.value.geography, this.#speak()]);
    signal.throwIfAborted();

    const shown = shownOf(film.value, readAttributes(this) ?? request, geography, data);
    this.#show({ progress: undefined, shown });
    const fresh = forecast !== this.#forecast;
    [this.#work, this.#forecast, this.#film] = [undefined, forecast, film];
    if (fresh) this.dispatchEvent(new CustomEvent("forecast", { detail: forecast.value, bubbles: true }));
  }

  /** A published forecast goes without the fine geography until a visitor zooms in. */
  async #refine(): Promise<void> {
    const inputs = this.#inputs?.value;
    if (!inputs?.light) return;
    Object.assign(inputs, { light: false, geography: geographyOf(inputs.stored.mean, false, inputs.wkt) });
    const { basemap } = await inputs.geography;
    const { shown } = this.#props;
    if (!basemap || !shown || inputs !== this.#inputs?.value || this.#work) return;
    this.#show({ shown: { ...shown, options: { ...shown.options, basemap } } });
  }

  /** The plain words for notes and errors come with the engine, or when a visitor asks for the notes. */
  #explain(): Promise<void> {
    this.#explains = true;
    return this.#speak();
  }

  /** Resolves when the element is in its language. If the messages do not arrive, it keeps those that it has. */
  #speak(): Promise<void> {
    const locale = localeOf(langOf(this));
    const key = `${locale} ${this.#explains}`;
    if (this.#speech?.key === key) return this.#speech.value;
    const value = loadWords(locale, this.#explains ? ["map", "notes"] : ["map"])
      .catch(() => this.#props.words)
      .then((words) => (this.#speech?.key === key ? this.#show({ words, translating: false }) : this.#speech?.value));
    this.#speech = { key, value };
    this.#show({ translating: locale !== this.#props.words.locale });
    return value;
  }

  #empty(): void {
    this.#inputs = this.#forecast = this.#film = undefined;
    this.#show({ shown: undefined, error: undefined });
  }

  /** "error" does not bubble: at the window it would pass for an uncaught exception. */
  #fail(error: RastercastError): void {
    this.#stop();
    this.#show({ error });
    this.dispatchEvent(new CustomEvent("error", { detail: error }));
  }
}

defineProperties(RastercastMap.prototype);
if (globalThis.customElements && !customElements.get(TAG)) customElements.define(TAG, RastercastMap);
