/** Both give [NaN, NaN] for a point that the projection cannot place. */
export interface Projection {
    /** From degrees on WGS 84 to the system's own x (east) and y (north). */
    forward(lon: number, lat: number): [number, number];
    /** To longitude and latitude. */
    inverse(x: number, y: number): [number, number];
}
/** Datums differ by less than any cell that matters here, so every system of longitude and latitude is this one. */
export declare const LON_LAT: Projection;
/** Awaits a part of the package that is imported late, and names the cure if it is missing. */
export declare function loaded<Module>(what: string, module: Promise<Module>): Promise<Module>;
/** The PROJ string of a code. Any other name is returned as it is. */
export declare function definitionOf(crs: string): Promise<string>;
/** `crs` is an EPSG code, WKT or a PROJ string. Rejects with an "unsupported" error if it is empty or unknown. */
export declare function loadProjection(crs?: string): Promise<Projection>;
