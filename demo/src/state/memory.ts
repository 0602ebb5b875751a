// Results worth keeping for as long as their record is open, and the record as it is shown.
import type { Control, Cube, Engine, Fit } from "rastercast";
import { Clock, cut, Units } from "rastercast/kit";
import { words } from "../words.js";
import { clamp } from "./cubes.js";
import type { Opened, State } from "./state.js";

/** A result may be as large as the data, so fewer are kept for a larger cube. */
const [KEPT_RESULTS, KEPT_VALUES] = [24, 50_000_000];
/** A fit holds a copy of the record. */
const KEPT_FITS = 3;

/** The latest used of some results, by their keys. */
class Recent<Item> {
  readonly #items = new Map<string, Item>();

  constructor(
    readonly room: number,
    readonly release?: (item: Item) => void,
  ) {}

  async get(key: unknown[], make: () => Promise<Item>): Promise<Item> {
    const name = JSON.stringify(key);
    const item = this.#items.get(name) ?? (await make());
    this.#items.delete(name);
    this.#items.set(name, item);
    this.trim(this.room);
    return item;
  }

  trim(room: number): void {
    for (const [name, item] of this.#items) {
      if (this.#items.size <= room) return;
      this.#items.delete(name);
      this.release?.(item);
    }
  }
}

function memoryOf(record: Opened) {
  const results = new Recent(clamp(KEPT_VALUES / record.cube.values.length, 3, KEPT_RESULTS));
  return { record, results, fits: new Recent<Fit>(KEPT_FITS, (fit) => fit.close()), shown: new Map<unknown, Data>() };
}

let memory: ReturnType<typeof memoryOf> | undefined;

function recall(record: Opened) {
  if (memory?.record === record) return memory;
  memory?.fits.trim(0);
  memory = memoryOf(record);
  return memory;
}

/** Computes a result, or recalls it. `key` must hold all that it depends on but the record. */
export function keep<T>(record: Opened, key: unknown[], compute: () => Promise<T>): Promise<T> {
  return recall(record).results.get(key, compute) as Promise<T>;
}

/** The fit of the record's first `seen` steps. `key` stands for the options. */
export function fitOf(record: Opened, seen: number | undefined, key: unknown, options: Parameters<Engine["fit"]>[1]) {
  const { engine, cube } = record;
  return recall(record).fits.get([seen, key], () => engine.fit(seen ? cut(cube, 0, seen) : cube, options));
}

/** The observations in the units on show. A saved forecast has none, and so a cube of no steps. */
export interface Data {
  cube: Cube;
  units: Units;
  clock: Clock;
}

export type Shown = { record: Opened } & Pick<State, "units">;

/** For what is not the open record. */
export function convert({ record, units: name }: Shown): Data {
  const units = new Units(record.cube, name === "celsius");
  const cube = units.cube(record.stored ? cut(record.cube, 0, 0) : record.cube);
  return { cube, units, clock: new Clock(words, cube) };
}

export function dataOf({ record, units: name }: Shown): Data {
  const { shown } = recall(record);
  const key = `${name} ${words.locale}`;
  if (!shown.has(key)) shown.set(key, convert({ record, units: name }));
  return shown.get(key) as Data;
}

/** The data without its seasons, when it is long enough to know them. */
export async function deseasoned(shown: Shown, control: Control): Promise<Cube> {
  const { cube, clock } = dataOf(shown);
  const { record, units } = shown;
  return clock.period ? keep(record, ["deseasoned", units], () => record.engine.anomalies(cube, control)) : cube;
}
