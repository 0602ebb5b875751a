// engine.fit. A fit is plain data that is kept here, beside its cube, and goes to any free worker with each question.
// So it outlives a cancelled call and a replaced worker.

import { sourcesOf } from "./data-options.js";
import { asRastercastError, RastercastError } from "./error.js";
import { cubeOf } from "./input.js";
import { objectOf, splitOptions } from "./options.js";
import type { Fit, FitOptions, ForecastResult } from "./types.js";

/** The options that a question cannot change. */
const SHAPING = Object.keys({
  model: 0,
  period: 0,
  components: 0,
  variant: 0,
  wavelet: 0,
  transform: 0,
  bounds: 0,
  outliers: 0,
  predictors: 0,
  guidance: 0,
  fitted: 0,
  seed: 0,
} satisfies Record<keyof FitOptions, 0>);

interface Calls {
  fit(cube: unknown, options: unknown): Promise<unknown>;
  /** Checks and copies a question of a cube. What it resolves to puts that to a fit. */
  question(cube: unknown, options: unknown): Promise<(fit: unknown) => Promise<ForecastResult>>;
}

/** Copies all that the caller could change later. */
function copyOf(data: unknown, given: unknown) {
  try {
    const { options, ...control } = splitOptions("fit", given);
    const own = { ...JSON.parse(options), areas: Object(given).areas };
    return { cube: cubeOf(data), sources: sourcesOf(given), options: own, control };
  } catch (error) {
    throw asRastercastError(error);
  }
}

export async function fitWith(calls: Calls, data: unknown, given: unknown): Promise<Fit> {
  const { cube, sources, control, options } = copyOf(data, given);
  const fit = await calls.fit(cube, { ...options, ...sources, ...control });
  let kept: { cube: object; sources: object; fit: unknown } | undefined = { cube, sources, fit };
  return {
    async forecast(asked) {
      const question = Object.fromEntries(
        Object.entries(objectOf("forecast", asked)).filter(([, value]) => value !== undefined),
      );
      const shaping = SHAPING.find((name) => name in question);
      if (shaping)
        throw new RastercastError("bad-option", `"${shaping}" shapes the fit: give it to fit(), not to its forecast()`);
      const held = kept;
      if (!held) throw new RastercastError("bad-option", "this fit is closed: make another with fit()");
      const ask = await calls.question(held.cube, { ...options, ...question });
      return ask(held.fit).catch(async (error) => {
        // A span on top of a horizon that was left to its default is no fault of the caller's.
        const isStated = options.horizon !== undefined && question.horizon !== undefined;
        if (isStated || error.id !== "beyond-fit") throw error;
        const { signal, onProgress } = question;
        held.fit = await calls.fit(held.cube, {
          ...options,
          ...held.sources,
          horizon: error.values.needed,
          signal,
          onProgress,
        });
        return ask(held.fit);
      });
    },
    close() {
      kept = undefined;
    },
  };
}
