// What the views share: the engine, the open data, the settings, and results worth keeping.
import type { Control, Cube, Engine, Forecast, ForecastOptions, RastercastError } from "rastercast";
import { Clock } from "./clock.js";
import { clamp, cut, findPlace, join, meansOf, type Place, stepsOf } from "./cubes.js";
import type { Sample } from "./samples.js";
import type { Settings } from "./settings.js";

/** Where data came from: a sample, or the user's files. */
export interface Origin {
  title: string;
  /** Empty for a simulation. */
  files: File[];
  sample?: Sample;
}

/** A result may be as large as the data, so fewer are kept for a larger cube. */
const KEPT_RESULTS = 24;
const KEPT_VALUES = 50_000_000;

export class Store extends EventTarget {
  constructor(public settings: Settings) {
    super();
  }

  set(changes: Partial<Settings>): void {
    const before = this.settings;
    this.settings = { ...before, ...changes };
    const names = (Object.keys(changes) as (keyof Settings)[]).filter((name) => before[name] !== changes[name]);
    this.dispatchEvent(new CustomEvent("change", { detail: names }));
  }

  /** Calls back whenever one of the named settings changes, until `life` ends. */
  on(names: (keyof Settings)[], callback: () => void, life?: AbortSignal): void {
    const listener = (event: Event) => {
      if ((event as CustomEvent<(keyof Settings)[]>).detail.some((name) => names.includes(name))) callback();
    };
    this.addEventListener("change", listener, { signal: life });
  }
}

/** One open data set. */
export class Session {
  readonly steps: number;
  readonly clock: Clock;
  /** The forecast on the screen, which after a failure is not the one that the settings ask for. */
  shown?: Forecast;
  private readonly results = new Map<string, unknown>();
  private found?: { where?: number[]; place: Place };

  constructor(
    readonly engine: Engine,
    readonly store: Store,
    readonly origin: Origin,
    readonly cube: Cube,
  ) {
    this.steps = stepsOf(cube);
    this.clock = new Clock(cube.time);
  }

  get settings(): Settings {
    return this.store.settings;
  }

  get place(): Place {
    const where = this.settings.place ?? this.origin.sample?.place;
    if (!this.found || this.found.where !== where) this.found = { where, place: findPlace(this.cube, where) };
    return this.found.place;
  }

  /** The engine's option for the lowest value that the user allows. */
  get limits(): Pick<ForecastOptions, "bounds"> {
    const { min } = this.settings;
    return min === undefined ? {} : { bounds: [min, null] };
  }

  /** Computes a result, or recalls it if it is among the latest used. */
  async keep<T>(key: unknown[], compute: () => Promise<T>): Promise<T> {
    const name = JSON.stringify(key);
    const result = (this.results.get(name) as T | undefined) ?? (await compute());
    this.results.delete(name);
    this.results.set(name, result);
    const room = clamp(KEPT_VALUES / this.cube.values.length, 2, KEPT_RESULTS);
    if (this.results.size > room) this.results.delete([...this.results.keys()][0]);
    return result;
  }

  /** The first `seen` steps. */
  history(seen: number): Cube {
    return seen === this.steps ? this.cube : cut(this.cube, 0, seen);
  }

  /** The chosen model's forecast, from the first `seen` steps alone. */
  forecast(control: Control, seen = this.steps): Promise<Forecast> {
    const { model, horizon } = this.settings;
    return this.keep(["forecast", model, horizon, seen, this.limits], () =>
      this.engine.forecast(this.history(seen), { model, horizon, ...this.limits, ...control }),
    );
  }

  /**
   * `history` and then `future`, less what is usual in `history`: for the season if that is known, else overall.
   * The element has the same rule, in js/src/element/anomalies.ts, so that an embedded map looks as it does here.
   */
  async anomalies(history: Cube, future: Cube, control: Control): Promise<Cube> {
    const whole = join(history, future);
    try {
      const to = history.time?.at(-1);
      if (await this.holdsTwoCycles(history, control)) return await this.engine.anomalies(whole, { to, ...control });
    } catch (error) {
      // `future` runs into a season that was never observed.
      if ((error as RastercastError).code !== "too-short") throw error;
    }
    const means = meansOf(history);
    return { ...whole, values: whole.values.map((value, i) => value - means[i % means.length]) };
  }

  /** Asks the engine, which knows the calendars. */
  private async holdsTwoCycles({ time, calendar }: Cube, control: Control): Promise<boolean> {
    if (!time) return false;
    const dates = { values: new Float32Array(time.length), x: [0], y: [0], time, calendar };
    return !(await this.engine.anomalies(dates, control)).notes[0].includes("too short");
  }

  /** The data without its seasons, when it is long enough to know them. */
  deseasoned(control: Control): Promise<Cube> {
    if (!this.clock.period) return Promise.resolve(this.cube);
    return this.keep(["deseasoned"], () => this.engine.anomalies(this.cube, control));
  }
}

/** Builds a tab's content. Everything that it starts must end with `life`. */
export type View = (session: Session, life: AbortSignal) => HTMLElement;
