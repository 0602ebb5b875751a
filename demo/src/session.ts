// What the views share: the engine, the open data, the settings, and results worth keeping.
import type { Areas, Basemap, Control, Cube, Engine, Forecast, ForecastOptions } from "rastercast";
import { type AreaSet, boxRequest, fileAreas, ninoAreas, regionAreas, storedAreas } from "./areas.js";
import { Clock } from "./clock.js";
import { cellsOf, clamp, cut, forecastInCelsius, inCelsius, isKelvin, liveCells, stepsOf } from "./cubes.js";
import type { Bundle } from "./kept.js";
import { findPlace, type Place } from "./places.js";
import type { Sample } from "./samples.js";
import type { Scene } from "./scene.js";
import type { Part, Settings } from "./settings.js";
import type { Store, Topic } from "./store.js";
import type { Row } from "./take/csv.js";
import { factorOf } from "./words.js";

/** Where data came from: a sample, or the user's files. A simulation has no files. */
export interface Origin extends Bundle {
  sample?: Sample;
}

export interface Opened {
  engine: Engine;
  origin: Origin;
  cube: Cube;
  part: Part;
  basemap?: Basemap;
  /** What the files hold, when that is a forecast that was exported earlier. */
  stored?: Forecast;
  /** Those that a sample brings with it. */
  predictors?: Opened[];
}

export type OwnAreas = Bundle & { areas: Areas };

/** What the view on show adds to the Download menu. */
export interface Offer {
  /** After a failure this is not the one that the settings ask for. */
  forecast?: Forecast;
  film?: () => Scene[];
  tables?: { label: string; suffix: string; rows(): Row[] }[];
}

/** What every forecast and backtest depends on, and what says which place is picked. */
export const METHOD: Topic[] = ["model", "horizon", "min", "limits", "predictors"];
export const PLACE: Topic[] = ["place", "area", "areas", "own-areas"];

/** A result may be as large as the data, so fewer are kept for a larger cube. */
const KEPT_RESULTS = 24;
const KEPT_VALUES = 50_000_000;
const ZERO_CELSIUS = 273.15;

const ids = new WeakMap<object, number>();
let lastId = 0;

/** Stands for a large object in a result's key. */
function idOf(value: object): number {
  if (!ids.has(value)) ids.set(value, ++lastId);
  return ids.get(value) as number;
}

/** One open data set. */
export class Session {
  readonly engine: Engine;
  readonly origin: Origin;
  readonly basemap?: Basemap;
  /** The observations in the file's own units, which the models see, and in those on show. A stored forecast has none. */
  readonly source: Cube;
  readonly cube: Cube;
  readonly stored?: Forecast;
  readonly celsius: boolean;
  readonly steps: number;
  readonly clock: Clock;
  predictors: Opened[] = [];
  ownAreas?: OwnAreas;
  offer: Offer = {};
  /** The limits and the transform that the engine last chose by itself. */
  choices?: ForecastOptions;
  private readonly results = new Map<string, unknown>();
  private readonly made = new WeakMap<Forecast, { original: Forecast; areas: string }>();
  private view = new AbortController();
  private loaded?: { key: string; set: AreaSet };
  private found?: { key: string; place: Place };

  constructor(
    readonly store: Store,
    readonly opened: Opened,
  ) {
    const { cube, stored } = opened;
    ({ engine: this.engine, origin: this.origin, basemap: this.basemap } = opened);
    this.celsius = store.settings.units === "celsius" && isKelvin(cube);
    this.source = stored ? cut(cube, 0, 0) : cube;
    this.cube = this.celsius ? inCelsius(this.source, false) : this.source;
    this.steps = stepsOf(this.cube);
    this.clock = new Clock(this.cube.time);
    this.stored = stored && this.onShow(stored, "");
  }

  get settings(): Settings {
    return this.store.settings;
  }

  /** Ends the view on show, and gives the life of the next. */
  nextView(): AbortSignal {
    this.close();
    this.view = new AbortController();
    return this.view.signal;
  }

  close(): void {
    this.view.abort();
    this.offer = {};
  }

  /** One series, with no map to draw. */
  get single(): boolean {
    return cellsOf(this.cube) === 1;
  }

  /** A clock that runs on into a forecast from the last observation. */
  clockThrough(forecast?: Forecast): Clock {
    return this.clock.through(forecast?.mean.time ?? null);
  }

  /** A number as the user reads and types it, in the file's own units. */
  inSourceUnits(typed: number): number {
    return typed / factorOf(this.source.units) + (this.celsius ? ZERO_CELSIUS : 0);
  }

  private get setKey(): string {
    const { areas, regions, alpha, distance } = this.settings;
    return JSON.stringify([
      areas,
      areas === "regions" && [regions, alpha, distance],
      this.ownAreas && idOf(this.ownAreas),
    ]);
  }

  /** The chosen set of areas, once `loadAreas` has it. */
  get areaSet(): AreaSet | undefined {
    return this.loaded?.key === this.setKey ? this.loaded.set : undefined;
  }

  async loadAreas(control: Control): Promise<void> {
    const { cube, settings, ownAreas, stored, setKey: key } = this;
    if (this.areaSet) return;
    let set: AreaSet | undefined;
    if (stored) set = stored.areas && storedAreas(stored.areas.mean);
    else if (settings.areas === "own") set = ownAreas && fileAreas(cube, ownAreas.areas, this.basemap);
    else if (settings.areas === "nino") set = ninoAreas(cube);
    else if (settings.areas === "regions") {
      const { labels, count } = await this.regions(control);
      set = regionAreas(cube, labels, count);
    }
    if (!set) return;
    this.loaded = { key, set };
    this.store.announce("picked");
  }

  get place(): Place {
    const { areaSet, settings, origin } = this;
    const where = settings.place ?? origin.sample?.place;
    const key = JSON.stringify([where, settings.area, areaSet && this.setKey]);
    if (this.found?.key !== key) this.found = { key, place: this.findPlace(where) };
    return this.found.place;
  }

  /** With a set of areas and no choice among them, the first on the map is the place. An `area` of 0 is none of them. */
  private findPlace(where?: number[]): Place {
    const areas = this.areaSet?.areas ?? [];
    const index = this.settings.area === undefined ? areas.findIndex(({ onMap }) => onMap) : this.settings.area - 1;
    const area = areas[index];
    if (area) return { name: area.name, cells: area.cells(), area: index };
    const place = findPlace(this.opened.cube, where, this.basemap);
    return place.box && !this.setRequest ? { ...place, area: 0 } : place;
  }

  private get setRequest(): Areas | undefined {
    return this.areaSet?.areas.some(({ onMap }) => onMap) ? this.areaSet.request : undefined;
  }

  /** The areas to ask the engine for, the set's or else the dragged box, and a short key for them. */
  get areas(): { areas?: Areas; key: string } {
    const { setRequest, place, cube } = this;
    if (setRequest) return { areas: setRequest, key: this.setKey };
    return place.box ? { areas: boxRequest(cube, place.name, place.box), key: String(place.box) } : { key: "" };
  }

  /** Calls back when other areas are chosen, which only a new fit can answer. Picking one of a set is no such change. */
  onAreas(callback: () => void, life: AbortSignal): void {
    const current = () => (this.settings.areas ? this.setKey : this.areas.key);
    let before = current();
    const check = () => {
      if (before === current()) return;
      before = current();
      callback();
    };
    this.store.on(PLACE, check, life);
  }

  /** Whether a forecast was made for the areas that are now chosen. */
  hasAreas(forecast?: Forecast): boolean {
    return !!forecast?.areas && this.made.get(forecast)?.areas === this.areas.key;
  }

  /** The engine's options for the limits that the user has set. With none, it chooses them itself. */
  get limits(): Pick<ForecastOptions, "bounds" | "transform"> {
    const { min, limits } = this.settings;
    if (min !== undefined) return { bounds: [min, null] };
    return limits === "none" ? { bounds: [null, null], transform: "none" } : {};
  }

  /** The engine's option for the predictors, and a short key for them. */
  get inputs(): { predictors?: Cube[]; key: number[] } {
    const predictors = this.predictors.map(({ cube }) => cube);
    return { predictors: predictors.length ? predictors : undefined, key: predictors.map(idOf) };
  }

  /** Computes a result, or recalls it if it is among the latest used. */
  async keep<T>(key: unknown[], compute: () => Promise<T>): Promise<T> {
    const name = JSON.stringify(key);
    const result = (this.results.get(name) as T | undefined) ?? (await compute());
    this.results.delete(name);
    this.results.set(name, result);
    const room = clamp(KEPT_VALUES / this.cube.values.length, 3, KEPT_RESULTS);
    if (this.results.size > room) this.results.delete([...this.results.keys()][0]);
    return result;
  }

  /**
   * The chosen model's forecast, from the first `seen` steps alone, of the maps and of the chosen areas.
   * `beforeFit` is not called for one that is recalled.
   */
  async forecast(
    control: Control,
    more: ForecastOptions = {},
    { seen = this.steps, beforeFit }: { seen?: number; beforeFit?: () => Promise<void> } = {},
  ): Promise<Forecast> {
    await this.loadAreas(control);
    if (this.stored) return this.stored;
    const { model, horizon } = this.settings;
    const options = { model, horizon, ...this.limits, ...more };
    const [{ areas, key }, { predictors, key: inputs }] = [this.areas, this.inputs];
    const forecast = await this.keep(["forecast", options, seen, key, inputs], async () => {
      await beforeFit?.();
      const history = seen === this.steps ? this.source : cut(this.source, 0, seen);
      return this.onShow(await this.engine.forecast(history, { ...options, areas, predictors, ...control }), key);
    });
    if (!options.bounds) this.choices = forecast.options;
    this.nameAreas(forecast);
    this.store.announce("choices");
    return forecast;
  }

  private nameAreas(forecast: Forecast): void {
    const labels = this.setRequest && this.hasAreas(forecast) ? forecast.areas?.mean.labels : undefined;
    const areas = this.areaSet?.areas ?? [];
    if (!labels || areas.every(({ name }, i) => name === labels[i])) return;
    for (const [i, area] of areas.entries()) area.name = labels[i];
    this.found = undefined;
    this.store.announce("picked");
  }

  private onShow(original: Forecast, areas: string): Forecast {
    const forecast = this.celsius ? forecastInCelsius(original) : original;
    this.made.set(forecast, { original, areas });
    return forecast;
  }

  /** A forecast as the engine made it, in the file's own units. */
  original(forecast: Forecast): Forecast {
    return this.made.get(forecast)?.original ?? forecast;
  }

  /** The observations less what is usual. */
  anomalies(control: Control): Promise<Cube> {
    return this.keep(["anomalies"], () => this.engine.anomalies(this.cube, control));
  }

  /** The data without its seasons, when it is long enough to know them. */
  deseasoned(control: Control): Promise<Cube> {
    return this.clock.period ? this.anomalies(control) : Promise.resolve(this.cube);
  }

  /** Places that move together, as the settings of Regions ask. */
  async regions(control: Control) {
    const { regions, alpha, distance } = this.settings;
    const cube = await this.deseasoned(control);
    const options = {
      count: Math.min(regions, liveCells(cube).length) || ("auto" as const),
      alpha: alpha < 0 ? ("auto" as const) : alpha / 100,
      distance,
    };
    const found = await this.keep(["regions", options], () => this.engine.regions(cube, { ...options, ...control }));
    return { ...found, cube };
  }
}

/** Builds a tab's content. Everything that it starts must end with `life`. */
export type View = (session: Session, life: AbortSignal) => HTMLElement;
