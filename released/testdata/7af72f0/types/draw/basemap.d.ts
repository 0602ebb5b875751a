import { type Projection } from "../cube/projection.js";
import type { CubeInput } from "../types.js";
import { Ground } from "./ground.js";
import { type Shape } from "./shapes.js";
import type { Bounds } from "./view.js";
/** What drawMap needs to show where a cube lies. It serves any cube on the same cells. */
export interface Basemap {
    /** Between the cube's coordinates and longitude and latitude. Absent if its coordinate system is unknown. */
    readonly projection?: Projection;
    /** Why there is no projection. */
    readonly note?: string;
}
export interface Place {
    name: string;
    lon: number;
    lat: number;
    /** A town's rank, from 0 for the greatest; or the degrees from a country's name to its border. */
    size: number;
}
/** All the geography at one scale. */
export type Atlas = Record<"coasts" | "land", Shape[]> & Partial<Record<"borders" | "provinces" | "rivers" | "shores" | "lakes", Shape[]>> & Partial<Record<"countries" | "towns", Place[]>>;
export interface Geography {
    ground: Ground;
    coarse: Atlas;
    fine?: Atlas;
}
export declare const FINE_SPAN = 10;
/** Loads the borders, lakes, names and projection that a cube's map needs, from the package's own files. */
export declare function loadBasemap(cube: CubeInput): Promise<Basemap>;
/** What can be drawn under a cube with this extent: nothing, if its place on Earth is unknown. */
export declare function geographyOf(cube: CubeInput, extent: Bounds, basemap?: Basemap): Geography | undefined;
