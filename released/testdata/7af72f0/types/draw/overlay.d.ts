import type { CubeInput } from "../types.js";
import { type Canvas, type OverlayOptions } from "./options.js";
/**
 * Draws one step in Web Mercator, with no frame, for Leaflet's imageOverlay or MapLibre's canvas source.
 * The canvas keeps its size, and its edges are those of `bbox`, one of which passes ±180 across the date line.
 */
export declare function drawOverlay(canvas: Canvas, cube: CubeInput, options?: OverlayOptions): Promise<{
    bbox: [west: number, south: number, east: number, north: number];
}>;
