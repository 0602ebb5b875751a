// A first forecast to look at while a large record's real one is fitted.
import type { Control, Forecast, ForecastOptions } from "rastercast";
import { cut, forecastInCelsius } from "./cubes.js";
import { MODELS } from "./models.js";
import type { Session } from "./session.js";

/** A smaller record's real forecast comes within a second or two, and a first one would only flicker. */
const LARGE = 2_000_000;
/** It sees only the record's end, so that it delays the real one little: enough cycles for a rough season. */
const CYCLES = 5;
const LEAST_STEPS = 24;

export const PROVISIONAL =
  "A quick first guess, which lets the last map fade to the usual. It has no ranges or chances.";

/** Nothing where it is not worth the wait, or where it fails: the real forecast will then say why. */
export async function provisional(
  session: Session,
  control: Control,
  more: ForecastOptions = {},
): Promise<Forecast | undefined> {
  const { source, steps, clock, settings } = session;
  if (source.values.length < LARGE || MODELS[settings.model].group === MODELS.persistence.group) return undefined;
  const recent = cut(source, Math.max(0, steps - Math.max(LEAST_STEPS, CYCLES * (clock.period ?? 0))), steps);
  const options = { model: "damped-persistence" as const, horizon: settings.horizon, intervals: [], ...more };
  const forecast = await session.engine
    .forecast(recent, { ...options, ...session.limits, signal: control.signal })
    .catch(() => undefined);
  control.signal?.throwIfAborted();
  return forecast && session.celsius ? forecastInCelsius(forecast) : forecast;
}
