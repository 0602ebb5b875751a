// The one state: the settings of the link, and what is open. All else is derived from it. Nothing in state/ touches the DOM.
import { computed, type ReadonlySignal, signal } from "@preact/signals";
import type { Areas, Basemap, Cube, Engine, Forecast } from "rastercast";
import type { Sample } from "../samples.js";
import { DEFAULTS, type Part, type Settings } from "../settings.js";

/** Files, under the name that the page shows for them. A simulated sample has none. */
export interface Bundle {
  /** Tells them from other files, in links and in storage. */
  id: string;
  title: string;
  files: File[];
  sample?: Sample;
}

/** A part of some files, as it was read. */
export interface Opened extends Bundle {
  engine: Engine;
  part: Part;
  /** In the file's own units. Of a saved forecast, its mean. */
  cube: Cube;
  basemap?: Basemap;
  levelUnits?: string;
  /** What the files hold, when that is a forecast that was exported earlier. */
  stored?: Forecast;
}

export interface State extends Settings {
  /** Absent until something is open, and while a link waits for its file. */
  record?: Opened;
  predictors: Opened[];
  /** Physical models' forecasts. */
  guidance: Opened[];
  /** A saved outlook, to set beside what the record says came. */
  earlier?: Opened;
  ownAreas?: Bundle & { areas: Areas };
}

/** It is replaced, and never changed. */
export const whole = signal<State>({ ...DEFAULTS, predictors: [], guidance: [] });

export function set(changes: Partial<State>): void {
  whole.value = { ...whole.peek(), ...changes };
}

const fields = new Map<keyof State, ReadonlySignal<unknown>>();

/** The state of an open record, field by field: whatever reads `state.lead` follows the lead, and nothing else. */
export const state = new Proxy({} as Readonly<State & { record: Opened }>, {
  get(_, name: keyof State) {
    if (!fields.has(name))
      fields.set(
        name,
        computed(() => whole.value[name]),
      );
    return fields.get(name)?.value;
  },
});

export function pick<Name extends keyof State>(...names: Name[]): Pick<typeof state, Name> {
  return Object.fromEntries(names.map((name) => [name, state[name]])) as Pick<typeof state, Name>;
}

const isPlain = (value: unknown): value is Record<string, unknown> =>
  Array.isArray(value) || (!!value && Object.getPrototypeOf(value) === Object.prototype);

/** Whether two values are alike, down to `depth` levels of plain objects and arrays. */
export function same(a: unknown, b: unknown, depth = 2): boolean {
  if (Object.is(a, b)) return true;
  if (depth === 0 || !isPlain(a) || !isPlain(b) || a.length !== b.length) return false;
  return Object.keys({ ...a, ...b }).every((key) => same(a[key], b[key], depth - 1));
}
