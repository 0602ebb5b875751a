// The run of maps that an element shows: the last observations, then the forecast, as one cube.
import { cellsOf, stepsOf } from "../cube.js";
import type { Control, Cube, Engine, Forecast } from "../types.js";
import { anomaliesOf } from "./anomalies.js";
import type { Request } from "./attributes.js";

export interface Film {
  cube: Cube;
  /** How many of the cube's steps are observations. */
  observed: number;
  steps: number;
  label: string;
  palette?: string;
}

const LEAD_IN = 12;

/** The last `count` steps of `history`, then all of `future`. */
function splice(history: Cube, count: number, future: Cube): Cube {
  const past = history.values.subarray(history.values.length - count * cellsOf(history));
  const values = new Float64Array(past.length + future.values.length);
  values.set(past);
  values.set(future.values, past.length);
  return { ...future, values, time: future.time && (history.time?.slice(-count).concat(future.time) ?? null) };
}

/** How many observations to show: a short lead-in, or as far back as `lead` points. */
export function observationsFor({ lead }: Request): number {
  return Math.max(LEAD_IN, 1 - lead);
}

export async function makeFilm(
  engine: Engine,
  data: Cube,
  forecast: Forecast,
  request: Request,
  control: Control,
): Promise<Film> {
  const { mean, sd } = forecast;
  const horizon = stepsOf(mean);
  const observed = Math.min(stepsOf(data), observationsFor(request));
  const steps = observed + horizon;
  if (request.layer === "uncertainty" && sd) {
    return { cube: sd, observed: 0, steps: horizon, label: `standard error ${data.units}`.trim(), palette: "blues" };
  }
  if (request.layer !== "anomaly") return { cube: splice(data, observed, mean), observed, steps, label: data.units };
  const all = await anomaliesOf(engine, splice(data, stepsOf(data), mean), data, control);
  const cube = { ...all, values: all.values.slice(-steps * cellsOf(data)), time: all.time?.slice(-steps) ?? null };
  return { cube, observed, steps, label: `${data.units} from the usual`.trim(), palette: "blue-red" };
}
