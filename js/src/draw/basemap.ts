// The geography under a map. Coasts are always at hand; the rest loads when it is asked for.
import { isLonLat } from "../cube/crs.js";
import { loaded, loadProjection, type Projection } from "../cube/projection.js";
import { RastercastError } from "../error.js";
import type { CubeInput } from "../types.js";
import coastline from "./data/coastline.json";
import { Ground, lonLatBox, WORLD } from "./ground.js";
import { refuse } from "./options.js";
import { boundsOf, filled, type Shape, unpack } from "./shapes.js";
import type { Bounds } from "./view.js";

/** What drawMap needs to show where a cube lies. It serves any cube on the same cells. */
export interface Basemap {
  /** Between the cube's coordinates and longitude and latitude. Absent if its coordinate system is unknown. */
  readonly projection?: Projection;
  /** Why there is no projection. */
  readonly note?: string;
  /** The error that `note` quotes, whose `id` and `values` let it be said in other words. */
  readonly error?: RastercastError;
}

export interface Place {
  /** A town's name, or a country's ISO 3166 code. */
  name: string;
  lon: number;
  lat: number;
  /** A town's rank, from 0 for the greatest; or the degrees from a country's name to its border. */
  size: number;
}

/** All the geography at one scale. */
export type Atlas = Record<"coasts" | "land", Shape[]> &
  Partial<Record<"borders" | "provinces" | "rivers" | "shores" | "lakes", Shape[]>> &
  Partial<Record<"countries" | "towns", Place[]>>;

export interface Geography {
  ground: Ground;
  coarse: Atlas;
  fine?: Atlas;
}

/** Cells closer than this, in degrees, can show what the 1:50m coasts lack. So can any map narrower than FINE_SPAN. */
const FINE_CELL = 0.3;
export const FINE_SPAN = 10;
/** Stations are taken to be as fine as a grid of this many rows. */
const STATION_ROWS = 100;

function once<T>(make: () => T): () => T {
  let made: T | undefined;
  return () => (made ??= make());
}

function landOf({ land, perDegree }: { land: string; perDegree: number }): Atlas {
  const coasts = unpack(land, perDegree);
  return { coasts, land: coasts.map(filled) };
}

function placesOf(list: string): Place[] {
  return list.split(";").map((place) => {
    const [name, lon, lat, size] = place.split("|");
    return { name, lon: +lon, lat: +lat, size: +size };
  });
}

const coastsOnly = once(() => landOf(coastline));
const atlases: { coarse?: Atlas; fine?: Atlas } = {};

async function coarseAtlas(): Promise<Atlas> {
  const { default: packed } = await loaded("the borders", import("./data/atlas.json"));
  if (atlases.coarse) return atlases.coarse;
  const [borders, provinces, lakes] = [packed.borders, packed.provinces, packed.lakes].map((text) =>
    unpack(text, packed.perDegree),
  );
  const names = { countries: placesOf(packed.countries), towns: placesOf(packed.towns) };
  atlases.coarse = { ...coastsOnly(), borders, provinces, lakes, shores: [...lakes], ...names };
  return atlases.coarse;
}

async function fineAtlas(): Promise<Atlas> {
  const parts = Promise.all([
    import("./data/fine-coastline.json"),
    import("./data/fine-atlas.json"),
    import("./data/fine-provinces.json"),
  ]);
  const [coarse, [land, { default: packed }, inner]] = await Promise.all([
    coarseAtlas(),
    loaded("the fine borders", parts),
  ]);
  if (atlases.fine) return atlases.fine;
  const [borders, provinces, rivers] = [packed.borders, inner.default.provinces, packed.rivers].map((text) =>
    unpack(text, packed.perDegree),
  );
  const towns = [...(coarse.towns ?? []), ...placesOf(packed.towns)];
  atlases.fine = { ...coarse, ...landOf(land.default), borders, provinces, rivers, towns };
  return atlases.fine;
}

function needsDetail(cube: CubeInput, projection: Projection): boolean {
  const box = lonLatBox(boundsOf(Array.from(cube.x), Array.from(cube.y)), projection);
  if (!box) return true;
  const span = box[3] - box[1];
  return span < FINE_SPAN || span / (cube.layout === "points" ? STATION_ROWS : cube.y.length) < FINE_CELL;
}

const contents = new WeakMap<Basemap, { crs?: string; coarse?: Atlas; fine?: Atlas; grounds: Map<string, Ground> }>();

/** Loads the borders, lakes, names and projection that a cube's map needs, from the package's own files. */
export const loadBasemap = (cube: CubeInput): Promise<Basemap> => basemapOf(cube);

/** A `light` one does without the fine geography. `definition` spells out the cube's CRS, and spares the table of codes. */
export async function basemapOf(cube: CubeInput, light = false, definition?: string): Promise<Basemap> {
  if (!cube?.x || !cube.y) refuse("loadBasemap needs a cube with x and y: of a forecast, give its mean");
  const basemap: Basemap = await loadProjection(definition ?? cube.crs).then(
    (projection) => ({ projection }),
    (error) => {
      if (error instanceof RastercastError && error.code === "unsupported") return { note: error.message, error };
      throw error;
    },
  );
  const { projection } = basemap;
  const [coarse, fine] = projection
    ? await Promise.all([coarseAtlas(), !light && needsDetail(cube, projection) ? fineAtlas() : undefined])
    : [];
  contents.set(basemap, { crs: cube.crs, coarse, fine, grounds: new Map() });
  return basemap;
}

/** What can be drawn under a cube with this extent: nothing, if its place on Earth is unknown. */
export function geographyOf(cube: CubeInput, extent: Bounds, basemap?: Basemap): Geography | undefined {
  const held = basemap && (contents.get(basemap) ?? refuse('"basemap" is not one: give what loadBasemap resolves to'));
  if (isLonLat(cube)) return { ground: WORLD, coarse: held?.coarse ?? coastsOnly(), fine: held?.fine };
  if (!basemap?.projection || !held?.coarse || held.crs !== cube.crs) return undefined;
  const ground = held.grounds.get(`${extent}`) ?? new Ground(basemap.projection, extent);
  held.grounds.set(`${extent}`, ground);
  return { ground, coarse: held.coarse, fine: held.fine };
}
