// Departures from what is usual, which the observations alone decide: never the forecast, nor its length.
import { cellsOf } from "../cube.js";
import type { RastercastError } from "../error.js";
import type { Control, Cube, Engine } from "../types.js";

/** `whole`, which begins with `history`, less each season's mean in `history`, or else less each cell's. */
export async function anomaliesOf(engine: Engine, whole: Cube, history: Cube, control: Control): Promise<Cube> {
  try {
    const to = history.time?.at(-1);
    if (await holdsTwoCycles(engine, history, control)) return await engine.anomalies(whole, { to, ...control });
  } catch (error) {
    // The forecast runs into a season that was never observed.
    if ((error as RastercastError).code !== "too-short") throw error;
  }
  const means = Float64Array.from({ length: cellsOf(history) }, (_, cell) => meanAt(history, cell));
  return { ...whole, values: whole.values.map((value, i) => value - means[i % means.length]) };
}

/** Asks the engine, which knows the calendars. A season that was seen once would have an anomaly of exactly 0. */
async function holdsTwoCycles(engine: Engine, { time, calendar }: Cube, control: Control): Promise<boolean> {
  if (!time) return false;
  const dates = { values: new Float32Array(time.length), x: [0], y: [0], time, calendar };
  return !(await engine.anomalies(dates, control)).notes[0].includes("too short");
}

function meanAt(cube: Cube, cell: number): number {
  const [{ values }, cells] = [cube, cellsOf(cube)];
  let [sum, count] = [0, 0];
  for (let i = cell; i < values.length; i += cells) {
    if (Number.isNaN(values[i])) continue;
    sum += values[i];
    count++;
  }
  return sum / count;
}
