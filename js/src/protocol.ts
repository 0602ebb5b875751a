// Everything that passes between the pool and a worker. A worker runs one call at a time.
//
//   pool                      worker
//         ◀─────────────────── loaded
//   start ───────────────────▶             before the first call or after it
//   call  ───────────────────▶
//         ◀─────────────────── spare       the call's buffers, once Go has its copy
//         ◀─────────────────── progress…
//         ◀─────────────────── locate      when it needs a reader;
//   reader ──────────────────▶             the pool answers
//         ◀─────────────────── alive…      while it reads files
//         ◀─────────────────── claim       when it is free for another of its team's tasks;
//   turn  ───────────────────▶             the pool counts them out
//   shares ──────────────────▶             to a team's leader, once its followers are done
//         ◀─────────────────── share       from each of a team of peers, many times;
//   shares ──────────────────▶             the pool gives it the others'
//         ◀─────────────────── done, or failed

import type { ErrorData } from "./error.js";

/** One worker's results for its part of a team's tasks. */
export type Share = Float64Array[];

export interface Call {
  method: string;
  /** A cube, a series, a forecast or sources. */
  data: unknown;
  /** A JSON object. */
  options: string;
}

export type ToWorker =
  | { type: "start"; module: WebAssembly.Module }
  /** A team of `size` gets one call. The result of rank 0, the leader, is the answer, unless they are peers. */
  | ({ type: "call"; rank: number; size: number } & Call)
  | { type: "turn"; turn: number }
  /** The other workers' shares by rank, or null when the call has failed elsewhere. */
  | { type: "shares"; shares: Share[] | null }
  /** A reader's URL or code; null when this build has none of that name. */
  | { type: "reader"; name: string; source: string | Blob | null };

/** A sign of life. The next is due within `seconds`. */
export interface Alive {
  type: "alive";
  seconds: number;
  file?: string;
}

export type FromWorker =
  /** The script runs: from here on, losing the worker is not the fault of the host. */
  | { type: "loaded" }
  | { type: "spare"; buffers: ArrayBuffer[] }
  | { type: "progress"; stage: string; fraction: number }
  | { type: "locate"; name: string }
  | Alive
  | { type: "claim" }
  | { type: "share"; share: Share }
  /** A follower's result is its share, or null if there was nothing to share. `spent` asks the pool to replace this worker. */
  | { type: "done"; result: unknown; spent: boolean }
  | ({ type: "failed"; spent: boolean } & ErrorData);

/** What a worker offers to a method that needs JavaScript as well as Go. */
export interface Host {
  /** Runs a method of the Go bridge. A function in `data` can be called from Go, and may be async. */
  call(method: string, data: unknown, options?: Record<string, unknown>): Promise<unknown>;
  /** Imports files/readers/`reader`.ts, which is fetched on first use. */
  load<Reader>(reader: string): Promise<Reader>;
  progress(stage: string, fraction: number): void;
}

/** The typed arrays in the result are transferred, not copied. */
export type Handler = (data: unknown, options: Record<string, unknown>, host: Host) => Promise<unknown>;

/** The buffers behind the typed arrays of a tree, for a transfer list. */
export function buffersOf(tree: unknown): ArrayBuffer[] {
  const buffers = new Set<ArrayBuffer>();
  const seen = new Set<object>();
  const visit = (value: unknown) => {
    if (typeof value !== "object" || value === null || seen.has(value)) return;
    seen.add(value);
    if (!ArrayBuffer.isView(value)) Object.values(value).forEach(visit);
    else if (value.buffer instanceof ArrayBuffer) buffers.add(value.buffer);
  };
  visit(tree);
  return [...buffers];
}
