// openAreas: files of GeoJSON, TopoJSON and KML, and shapefiles, become one FeatureCollection in longitude and latitude.

import { feature } from "topojson-client";
import { wrapLongitude } from "../cube/crs.js";
import { LON_LAT, loaded, loadProjection } from "../cube/projection.js";
import { errorOf, messageOf } from "../error.js";
import { damaged, fileError } from "../files/faults.js";
import { withoutCopies } from "./copies.js";
import type { AreaFile } from "./files.js";
import { densified, inDegrees, mapPolygons, type Position, type Ring, type Shape } from "./geometry.js";

/** The features of one file, in the system that it names, if any. */
export interface Layer {
  name: string;
  features: Shape[];
  crs?: string;
}

/** No map reaches this far, in metres or feet. A projection may still answer, by going round the Earth at every step. */
const FARTHEST = 1e9;
const GEOMETRIES = /^((Multi)?(Polygon|LineString|Point)|GeometryCollection)$/;

export async function areasOf(files: AreaFile[]) {
  const layers: Layer[] = [];
  for (const file of files) {
    if (file.kind === "json") layers.push(...geoJSONLayer(file, files.length > 1));
    if (file.kind === "kml") layers.push((await loaded("the KML reader", import("./kml.js"))).kmlLayer(file));
    if (file.kind !== "shp") continue;
    const { shapefileLayer } = await loaded("the shapefile reader", import("./shapefile.js"));
    layers.push(shapefileLayer(file, files));
  }
  if (layers.length === 0) {
    throw errorOf("no-area-files");
  }
  // A download may have a layer of capitals or of border lines beside its polygons.
  const withPolygons = layers.filter(({ features }) => features.some(({ geometry }) => hasPolygon(geometry)));
  if (withPolygons.length === 0) {
    const [{ name, features }] = layers;
    const kind = (features.find(({ geometry }) => geometry)?.geometry as Shape | undefined)?.type;
    throw kind ? fileError("no-polygons", name, { type: String(kind) }) : fileError("no-shapes", name);
  }
  return { type: "FeatureCollection", features: withoutCopies(await Promise.all(withPolygons.map(inLonLat))).flat() };
}

function hasPolygon(geometry: unknown): boolean {
  const { type, geometries } = Object(geometry) as Shape;
  return Array.isArray(geometries) ? geometries.some(hasPolygon) : type === "Polygon" || type === "MultiPolygon";
}

/** Among other files, JSON that is not GeoJSON is taken for their metadata. */
function geoJSONLayer({ name, data }: AreaFile, amongOthers: boolean): Layer[] {
  let root: Shape;
  try {
    root = Object(JSON.parse(new TextDecoder().decode(data)));
  } catch (cause) {
    throw damaged(name, messageOf(cause));
  }
  // Before RFC 7946, GeoJSON could name its system, and GDAL still writes that.
  const named = Object(Object(root.crs).properties).name;
  const code = /EPSG\b.*?(\d+)$/i.exec(named)?.[1];
  const crs = typeof named !== "string" || /CRS:?84$/i.test(named) ? undefined : code ? `EPSG:${code}` : named;
  if (root.type === "FeatureCollection" && Array.isArray(root.features)) {
    return [{ name, crs, features: root.features.map(Object) }];
  }
  if (root.type === "Topology") return topoJSONLayers(name, root, crs);
  const { crs: _, ...shape } = root;
  if (root.type === "Feature") return [{ name, crs, features: [shape] }];
  if (GEOMETRIES.test(String(root.type))) {
    return [{ name, crs, features: [{ type: "Feature", properties: {}, geometry: shape }] }];
  }
  if (amongOthers) return [];
  throw fileError("not-geojson", name, { format: "JSON" });
}

/** Each of a topology's objects is a layer. */
function topoJSONLayers(name: string, topology: Shape, crs?: string): Layer[] {
  try {
    return Object.values(topology.objects as object).map((object) => {
      const found: Shape = Object(feature(topology as never, object));
      return { name, crs, features: (found.features as Shape[] | undefined) ?? [found] };
    });
  } catch (cause) {
    throw damaged(name, messageOf(cause));
  }
}

async function inLonLat({ name, features, crs }: Layer): Promise<Shape[]> {
  const projection = crs ? await loadProjection(crs) : LON_LAT;
  let proven = false;
  const place = (position: Position) => {
    const placed = projection.inverse(position[0], position[1]);
    // A projection that lacks a parameter may still answer, but finds no way back.
    proven ||= Number.isFinite(projection.forward(...placed)[0]);
    if (proven && inDegrees(placed) && Math.hypot(position[0], position[1]) < FARTHEST) return placed;
    const format = /\.shp$/i.test(name) ? "shapefile" : "geojson";
    throw fileError(crs ? `${format}-wrong-crs` : `${format}-no-crs`, name, { x: position[0], y: position[1] });
  };
  const degrees = (from: Position, to: Position) => {
    const [[lon0, lat0], [lon1, lat1]] = [place(from), place(to)];
    // An edge across a whole world map ends on the meridian where it began, so its middle is looked at too.
    const [lon, lat] = place([(from[0] + to[0]) / 2, (from[1] + to[1]) / 2]);
    return Math.hypot(wrapLongitude(lon - lon0), lat - lat0) + Math.hypot(wrapLongitude(lon1 - lon), lat1 - lat);
  };
  const placeRing = (ring: Ring) => (projection === LON_LAT ? ring : densified(ring, degrees)).map(place);
  return mapPolygons(features, (polygon) => [polygon.map(placeRing)]) as Shape[];
}
