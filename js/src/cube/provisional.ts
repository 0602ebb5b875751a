// A quick first forecast, to draw while a large cube's real one is made.
import type { Control, Cube, Engine, Forecast, ForecastOptions } from "../types.js";
import { cut, stepsOf } from "./cells.js";

/** Below this many values the real forecast takes about a second, and a first one would only flicker. */
const LEAST_VALUES = 2_000_000;
/** It reads this share of the record, so that it delays the real one little; but four years of months, for a season. */
const [SHARE, LEAST_STEPS] = [1 / 8, 48];
const AS_QUICK = ["climatology", "persistence", "damped-persistence", "seasonal-naive"];

/**
 * Damped persistence of the record's end, with means only. Resolves to nothing where the real forecast is quick, or
 * where this one fails: the real one then says why.
 */
export async function provisionalForecast(
  engine: Engine,
  cube: Cube,
  { model = "auto", horizon, span, total, start, transform, bounds }: ForecastOptions,
  { signal }: Control = {},
): Promise<Forecast | undefined> {
  if (cube.values.length < LEAST_VALUES || AS_QUICK.includes(model)) return undefined;
  const steps = stepsOf(cube);
  const recent = cut(cube, Math.max(0, steps - Math.max(LEAST_STEPS, Math.ceil(SHARE * steps))));
  const options = { horizon, span, total, start, transform, bounds, signal };
  try {
    const forecast = await engine.forecast(recent, { ...options, model: "damped-persistence", intervals: [] });
    return { ...forecast, usual: undefined }; // that of a few years is not the record's
  } catch {
    signal?.throwIfAborted();
    return undefined;
  }
}
