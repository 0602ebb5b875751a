// From a cube's coordinates to longitude and latitude, and back. proj4 and the EPSG table load when first needed.
import { errorOf, messageOf, RastercastError } from "../error.js";
import { epsgCode, isLonLat } from "./crs.js";

/** Both give [NaN, NaN] for a point that the projection cannot place. */
export interface Projection {
  /** From degrees on WGS 84 to the system's own x (east) and y (north). */
  forward(lon: number, lat: number): [number, number];
  /** To longitude and latitude. */
  inverse(x: number, y: number): [number, number];
}

/** Datums differ by less than any cell that matters here, so every system of longitude and latitude is this one. */
export const LON_LAT: Projection = { forward: (lon, lat) => [lon, lat], inverse: (x, y) => [x, y] };

/** The MODIS land grid has no EPSG code, but goes by these. */
const MODIS = /^(SR-ORG:(6842|6974)|MODIS)$/i;

/** Awaits a part of the package that is imported late, and names the cure if it is missing. */
export function loaded<Module>(what: string, module: Promise<Module>): Promise<Module> {
  return module.catch((cause) => {
    const cure = "serve every shared-*.js beside rastercast's script";
    throw new RastercastError("load", `${what} did not load (${messageOf(cause)}): ${cure}`, { cause });
  });
}

/** What a message calls a system: the name in its WKT, or how it starts. */
const nameOf = (crs: string) => /^\w+\["([^"]*)"/.exec(crs)?.[1] ?? crs.slice(0, 60);

/** The PROJ string of a code. Any other name is returned as it is. */
export async function definitionOf(crs: string): Promise<string> {
  if (MODIS.test(crs)) return "+proj=sinu +R=6371007.181";
  const code = epsgCode(crs);
  if (!code) return crs;
  const { words, systems } = (await loaded("the table of projections", import("./epsg.json"))).default;
  const row = new RegExp(`;${code} ([^;]*)`).exec(systems)?.[1];
  if (row === undefined) throw errorOf("crs-unknown", { name: nameOf(crs) });
  const vocabulary = words.split(" ");
  return row.replace(/\w+/g, (index) => `+${vocabulary[Number.parseInt(index, 36)]}`);
}

/** Methods of WKT 1 that proj4 knows by another name, with a parameter that it knows by another name too. */
const METHODS: Record<string, [method: string, parameter?: string, renamed?: string]> = {
  mercator: ["merc", "standard_parallel_1", "lat_ts"],
  mercator_2sp: ["merc", "standard_parallel_1", "lat_ts"],
  cylindrical_equal_area: ["cea", "standard_parallel_1", "lat_ts"],
  behrmann: ["cea", "standard_parallel_1", "lat_ts"],
  new_zealand_map_grid: ["nzmg", "longitude_of_origin", "central_meridian"],
  stereographic: ["stere"],
  stereographic_north_pole: ["Polar_Stereographic", "standard_parallel_1", "latitude_of_origin"],
};

function respelled(wkt: string): string {
  const [given, name = ""] = /PROJECTION\["([^"]*)"/i.exec(wkt) ?? [];
  const [method, parameter, renamed] = METHODS[name.toLowerCase()] ?? [];
  if (!given || !method) return wkt.replace(/"satellite_height"/i, '"h"');
  return wkt
    .replace(given, `PROJECTION["${method}"`)
    .replace(
      new RegExp(`"${parameter}",([^\\]]*)`, "i"),
      (_, value) => `"${renamed}",${renamed === "lat_ts" ? (value * Math.PI) / 180 : value}`,
    );
}

/** `crs` is an EPSG code, WKT or a PROJ string. Rejects with an "unsupported" error if it is empty or unknown. */
export async function loadProjection(crs = ""): Promise<Projection> {
  crs = String(crs ?? "").trim();
  if (isLonLat({ crs })) return LON_LAT;
  if (!crs) throw errorOf("crs-absent");
  if (/^GEO[GD]/i.test(crs)) throw errorOf("crs-rotated", { name: nameOf(crs) });
  const [definition, proj4] = await Promise.all([definitionOf(crs), loaded("proj4", import("proj4"))]);
  try {
    const system = new proj4.default.Proj(respelled(definition));
    // GDAL has written equirectangular grids as on a sphere, whatever their datum.
    if (system.names.includes("eqc")) Object.assign(system, { es: 0 }).init?.();
    const { forward, inverse } = proj4.default("EPSG:4326", system);
    const turn = turnOf(definition);
    return { forward: guarded((point) => turn(forward(point))), inverse: guarded((point) => inverse(turn(point))) };
  } catch (error) {
    throw errorOf("crs-unreadable", { name: nameOf(crs), detail: messageOf(error).slice(0, 80) });
  }
}

/** Between a system's own axes and east and north, in either direction. proj4 takes all for east and north. */
function turnOf(definition: string): (point: number[]) => number[] {
  if (/AXIS\["[^"]*",\s*SOUTH],\s*AXIS\["[^"]*",\s*WEST|Krovak.*"XY_Plane_Rotation",0|axis=swu/is.test(definition)) {
    return ([x, y]) => [-y, -x];
  }
  return /South.Orient|AXIS\["[^"]*",\s*WEST],\s*AXIS\["[^"]*",\s*SOUTH|axis=wsu/i.test(definition)
    ? ([x, y]) => [-x, -y]
    : (point) => point;
}

/** proj4 throws, or gives null or infinity, for a point out of reach. */
function guarded(convert: (point: number[]) => number[]): Projection["forward"] {
  return (a, b) => {
    try {
      const [x, y] = convert([a, b]);
      if (Number.isFinite(x) && Number.isFinite(y)) return [x, y];
    } catch {}
    return [Number.NaN, Number.NaN];
  };
}
