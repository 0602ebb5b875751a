// engine.fit: a record and the options that shape its fit, kept to answer one question after another.

import { RastercastError } from "./error.js";
import { cubeOf } from "./input.js";
import type { Control, Engine, Fit, FitOptions } from "./types.js";

const PLAIN = { model: "persistence", period: 0, predictors: undefined } as const;

/** Keeps a copy of the cube, and forecasts it afresh for each question. */
export async function fitWith(
  forecast: Engine["forecast"],
  data: unknown,
  { signal, onProgress: _, horizon, ...options }: FitOptions & { horizon?: number } & Control = {},
): Promise<Fit> {
  let cube: ReturnType<typeof cubeOf> | undefined = cubeOf(data);
  // The least of forecasts, which refuses an unknown option.
  await forecast({ values: [0, 1], x: [0], y: [0] }, { ...options, ...PLAIN, signal });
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
