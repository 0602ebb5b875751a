// What an element reads: observations, a stored forecast or both, and the geography under them.
import { type Basemap, loadBasemap } from "../draw/basemap.js";
import { messageOf } from "../error.js";
import type { Control, Cube, Engine, Forecast } from "../types.js";
import type { Request } from "./attributes.js";

type Files = { data: Cube; stored?: undefined } | { data?: Cube; stored: Forecast };

export type Inputs = Files & {
  /** Loads while the forecast is made. A map without borders is still a map, so a failure is only a note. */
  geography: Promise<{ basemap?: Basemap; note?: string }>;
};

async function openFiles(engine: Engine, { src, stored, open }: Request, control: Control): Promise<Files> {
  const data = src ? await engine.open(src, { ...open, ...control }) : undefined;
  if (data && !data.noteCodes?.includes("stored-forecast")) {
    return stored ? { data, stored: await engine.openForecast(stored, control) } : { data };
  }
  return { stored: await engine.openForecast(stored ?? src ?? "", control) };
}

export async function openInputs(engine: Engine, request: Request, control: Control): Promise<Inputs> {
  const files = await openFiles(engine, request, control);
  // These are the cubes that maps are drawn from, and no one else holds them yet.
  for (const cube of [files.data, files.stored?.mean, files.stored?.sd]) if (cube) cube.crs = request.crs ?? cube.crs;
  const geography = loadBasemap(files.stored ? files.stored.mean : files.data).then(
    (basemap) => ({ basemap, note: basemap.note }),
    (error) => ({ note: messageOf(error) }),
  );
  return { ...files, geography };
}
