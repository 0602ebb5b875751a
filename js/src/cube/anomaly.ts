// Departures from what is usual. The observations alone decide the usual: never the forecast, nor its length.
import { errorOf } from "../error.js";
import type { Control, Cube, Engine, Forecast } from "../types.js";
import { cut, difference, join, stepsOf } from "./cells.js";

/**
 * The usual value for each step of a forecast. An early export holds none, so there it is the mean of the same
 * season in `history`. Observations' own anomalies are `engine.anomalies(history)`.
 */
export async function usualOf(engine: Engine, forecast: Forecast, history?: Cube, control?: Control): Promise<Cube> {
  const { usual, mean } = forecast;
  if (usual) return usual;
  if (!history?.time) {
    throw errorOf("no-usual-values");
  }
  const anomalies = await engine.anomalies(join(history, mean), { to: history.time.at(-1), ...control });
  return difference(mean, cut(anomalies, stepsOf(history)));
}

/** A forecast's mean less its usual values. */
export async function forecastAnomalies(...given: Parameters<typeof usualOf>): Promise<Cube> {
  return difference(given[1].mean, await usualOf(...given));
}
