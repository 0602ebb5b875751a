// engine.fit: a record and the options that shape its fit, kept to answer one question after another.

import { RastercastError } from "./error.js";
import { cubeOf } from "./input.js";
import type { Control, Engine, Fit, FitOptions } from "./types.js";

/** Keeps a copy of the cube, and forecasts it afresh for each question. */
export async function fitWith(
  forecast: Engine["forecast"],
  data: unknown,
  { signal, onProgress: _, horizon, ...options }: FitOptions & { horizon?: number } & Control = {},
): Promise<Fit> {
  signal?.throwIfAborted();
  let cube: ReturnType<typeof cubeOf> | undefined = cubeOf(data);
  return {
    async forecast({ past: _, ...question } = {}) {
      if (!cube) throw new RastercastError("bad-option", "this fit is closed: make another with fit()");
      return forecast(cube, { horizon, ...options, ...question });
    },
    close() {
      cube = undefined;
    },
  };
}
