// A reader's signs of life, for the watchdog. A worker gives them by itself while it waits on a promise, so only
// long stretches of work that never wait need call these. They reach the worker from any of its bundles.

export interface Heart {
  beat(file: string | undefined, bytes: number): void;
  /** Stops or starts the watchdog's clock. */
  excuse(excused: boolean): void;
}

export const shared = globalThis as { rastercastHeart?: Heart };

/** Says that a reader has made progress, in `file` if that is given. It earns time to work through `bytes`. */
export function pulse(file?: string, bytes = 0) {
  shared.rastercastHeart?.beat(file, bytes);
}

/** Runs a wait that blocks the worker, and that has a time limit of its own. */
export function blockedOn<T>(wait: () => T): T {
  shared.rastercastHeart?.excuse(true);
  try {
    return wait();
  } finally {
    shared.rastercastHeart?.excuse(false);
  }
}
