// Ends a read that makes no progress, as when a damaged file sends HDF5 round in circles. A worker that spins
// cannot time itself, so it sends signs of life while it reads, and the pool counts the silence.

import { errorOf, type RastercastError } from "./error.js";
import type { Alive } from "./protocol.js";
import { shared } from "./pulse.js";

const PATIENCE_SECONDS = 30;
/** A table is parsed without a pause once it has been read, and a slow phone does about this much in a second. */
const BYTES_PER_SECOND = 2 ** 20;
const MOST_SECONDS = 600;
const TICK_MS = 1000;

/** The worker's side: sends signs of life for as long as `read` runs. */
export async function withPulse<T>(send: (sign: Alive) => void, read: () => Promise<T>): Promise<T> {
  let [bytes, excused, last] = [0, false, 0];
  let file: string | undefined;
  let sent: Alive | undefined;
  const signal = () => {
    const earned = Math.min(PATIENCE_SECONDS + Math.floor(bytes / BYTES_PER_SECOND), MOST_SECONDS);
    const seconds = excused ? Number.POSITIVE_INFINITY : earned;
    if (sent?.seconds === seconds && sent.file === file && performance.now() - last < TICK_MS / 2) return;
    [sent, last] = [{ type: "alive", seconds, file }, performance.now()];
    send(sent);
  };
  shared.rastercastHeart = {
    beat(name, size) {
      [file, bytes] = [name ?? file, bytes + size];
      signal();
    },
    excuse(value) {
      excused = value;
      signal();
    },
  };
  // This runs only while the worker is free, waiting for a disk or a server.
  const timer = setInterval(signal, TICK_MS);
  signal();
  try {
    return await read();
  } finally {
    clearInterval(timer);
    shared.rastercastHeart = undefined;
  }
}

/** The pool's side. It counts ticks and reads no clock, so time asleep or in a throttled tab is not held against a worker. */
export class Watchdog {
  #timer: ReturnType<typeof setInterval> | undefined;

  constructor(private readonly stalled: (error: RastercastError) => void) {}

  /** Starts the count, or starts it again. */
  feed({ seconds, file }: Alive) {
    this.stop();
    let ticks = 0;
    this.#timer = setInterval(() => {
      if (++ticks * TICK_MS <= seconds * 1000) return;
      const name = file?.split(/[\\/]/).at(-1) ?? "a file";
      this.stalled(errorOf("reading-stalled", { file: name, seconds }));
    }, TICK_MS);
  }

  stop() {
    clearInterval(this.#timer);
  }
}
