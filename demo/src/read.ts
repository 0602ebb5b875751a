// The engine, and reading files with it.
import { type Control, type Cube, createEngine, type Engine, loadBasemap } from "rastercast";
import { extentOf } from "./places.js";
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

/** A cube in the coordinate system that the user has named. Its middle must then lie on the Earth. */
async function placed(arriving: Promise<Cube>, crs: string): ReturnType<typeof withBasemap> {
  const cube = { ...(await arriving), crs };
  const basemap = await loadBasemap(cube);
  if (!basemap.projection)
    throw new Error(`the coordinate system “${crs}” is not known: give an EPSG code, a UTM zone or a PROJ string`);
  const [west, south, east, north] = extentOf(cube);
  const [lon, lat] = basemap.projection.inverse((west + east) / 2, (south + north) / 2);
  if (!(Math.abs(lon) <= 360 && Math.abs(lat) <= 90))
    throw new Error(`in the coordinate system “${crs}” this map lies off the Earth: give the one that it was made in`);
  return { cube, basemap };
}

export async function read(engine: Engine, origin: Origin, part: Part, control: Control): Promise<Opened> {
  const arriving = engine.open(origin.files, { ...openOptions(part), ...control });
  const { cube, basemap } = await (part.crs ? placed(arriving, part.crs) : withBasemap(arriving));
  if (!cube.noteCodes?.includes("stored-forecast")) return { engine, origin, cube, part, basemap };
  if (origin.files.length > 1)
    throw new Error("these files hold forecasts that were saved earlier: open one at a time");
  const stored = await engine.openForecast(origin.files[0], control);
  return { engine, origin, cube: stored.mean, part: {}, basemap, stored };
}
