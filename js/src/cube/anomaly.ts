// Departures from what is usual. The observations alone decide the usual: never the forecast, nor its length.
import { errorOf } from "../error.js";
import type { Control, Cube, Engine, Forecast } from "../types.js";
import { cut, difference, join, stepsOf } from "./cells.js";

/** The first and the last date that a forecast's usual values come from, as `engine.anomalies` takes them. */
export function normalPeriodOf({ details }: Forecast): { from?: string; to?: string } {
  const [from, to] = Array.isArray(details?.normalPeriod) ? details.normalPeriod : [];
  return /^-?\d+-\d/.test(from) ? { from, to } : {};
}

/** An early export holds no usual values. They are then the means of the same seasons in `history`. */
export async function usualFrom(engine: Engine, mean: Cube, history?: Cube, control?: Control): Promise<Cube> {
  if (!history?.time) {
    throw errorOf("no-usual-values");
  }
  const anomalies = await engine.anomalies(join(history, mean), { to: history.time.at(-1), ...control });
  return difference(mean, cut(anomalies, stepsOf(history)));
}

/** A forecast's values and ranges, less the usual. Its chances stay, and what they are chances of goes. */
export function lessUsual(forecast: Forecast, usual: Cube): Forecast {
  const less = (cube: Cube) => difference(cube, usual);
  const intervals = forecast.intervals.map((each) => ({ ...each, lower: less(each.lower), upper: less(each.upper) }));
  const { areas } = forecast;
  return {
    ...forecast,
    mean: less(forecast.mean),
    usual: less(usual),
    intervals,
    known: undefined,
    exceedance: undefined,
    areas: areas?.usual && { ...lessUsual(areas, areas.usual), history: areas.history },
  };
}
