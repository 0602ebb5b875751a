// What an element reads: observations, a stored forecast or both, and the geography under them.
import { type Basemap, basemapOf } from "../draw/basemap.js";
import type { Control, Cube, Engine, Forecast } from "../types.js";
import type { Request } from "./attributes.js";
import { readStored } from "./stored.js";

/** `light` says that nothing but the stored forecast was loaded: no engine, and no fine geography. */
type Files =
  | { data: Cube; stored?: undefined; light?: undefined; wkt?: undefined }
  | { data?: Cube; stored: Forecast; light?: boolean; wkt?: string };

/** `geography` loads while the forecast is made. */
export type Inputs = Files & { geography: Promise<{ basemap?: Basemap; fault?: unknown }> };

/** A map without borders is still a map, so a failure is only a note. */
export function geographyOf(...given: Parameters<typeof basemapOf>): Inputs["geography"] {
  return basemapOf(...given).then(
    (basemap) => ({ basemap, fault: basemap.error }),
    (fault) => ({ fault }),
  );
}

/** Nothing, if the file is not a NetCDF of ours or does not arrive. The engine then reads it, or names the fault. */
async function fetchStored(url: string, { signal }: Control): Promise<ReturnType<typeof readStored>> {
  const bytes = await fetch(url, { signal })
    .then((response) => response.arrayBuffer())
    .catch(() => undefined);
  return bytes && readStored(bytes);
}

async function openFiles(engine: () => Promise<Engine>, request: Request, control: Control): Promise<Files> {
  const { src, stored, open, crs } = request;
  const own = stored && !src && (await fetchStored(stored, control));
  if (own) return { stored: own.forecast, light: true, wkt: crs ? undefined : own.wkt };
  const openForecast = async (url = "") => (await engine()).openForecast(url, control);
  const data = src ? await (await engine()).open(src, { ...open, ...control }) : undefined;
  if (!data || data.noteCodes.includes("stored-forecast")) return { stored: await openForecast(stored ?? src) };
  return stored ? { data, stored: await openForecast(stored) } : { data };
}

export async function openInputs(engine: () => Promise<Engine>, request: Request, control: Control): Promise<Inputs> {
  const files = await openFiles(engine, request, control);
  const { data, stored, light, wkt } = files;
  // These are the cubes that maps are drawn from, and no one else holds them yet.
  for (const cube of [data, stored?.mean, stored?.sd]) if (cube) cube.crs = request.crs ?? cube.crs;
  const mapped = stored ? stored.mean : data;
  return { ...files, geography: geographyOf(mapped, light, wkt) };
}
