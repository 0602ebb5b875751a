// The engine, and reading files with it.
import { type Control, type Cube, createEngine, type Engine, loadBasemap } from "rastercast";
import type { Opened, Origin } from "./session.js";
import { openOptions, type Part } from "./settings.js";

let starting: Promise<Engine> | undefined;

/** A start that failed is tried again the next time. */
export function startEngine(): Promise<Engine> {
  starting ??= createEngine().catch((error) => {
    starting = undefined;
    throw error;
  });
  return starting;
}

/** A map can do without its borders and names, so a failure to load them is passed over. */
export async function withBasemap(arriving: Promise<Cube>): Promise<Pick<Opened, "cube" | "basemap">> {
  const cube = await arriving;
  return { cube, basemap: await loadBasemap(cube).catch(() => undefined) };
}

export async function read(engine: Engine, origin: Origin, part: Part, control: Control): Promise<Opened> {
  const { cube, basemap } = await withBasemap(engine.open(origin.files, { ...openOptions(part), ...control }));
  if (!cube.noteCodes?.includes("stored-forecast")) return { engine, origin, cube, part, basemap };
  if (origin.files.length > 1)
    throw new Error("these files hold forecasts that were saved earlier: open one at a time");
  const stored = await engine.openForecast(origin.files[0], control);
  return { engine, origin, cube: stored.mean, part: {}, basemap, stored };
}
