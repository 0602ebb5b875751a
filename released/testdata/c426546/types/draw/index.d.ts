import type { CubeInput } from "../types.js";
import { type Rect } from "./view.js";
export interface DrawOptions {
    /** Default 0. */
    step?: number;
    /**
     * "viridis", "cividis", "magma", "blues" or "greens"; the diverging "blue-red", "brown-teal" or "purple-orange";
     * or "categories" for whole-number labels. Default: "blue-red" when the values straddle zero, else "viridis".
     */
    palette?: string;
    /** The values at the palette's ends. Default: from all the steps, so that it holds still through an animation. */
    range?: [number, number];
    /** The colour bar. Default true, on a canvas large enough for one. */
    legend?: boolean;
    /** Default true; only for longitude and latitude. */
    coastlines?: boolean;
    /** Coordinates along the frame. Default: as `legend`. */
    axes?: boolean;
    /** The colour bar's label. Default: the cube's units. */
    label?: string;
    /** Interpolate between the centres of a grid's cells. Default false. */
    smooth?: boolean;
    /** Canvas pixels per CSS pixel, which sizes text and lines. Default 1. */
    pixelRatio?: number;
    /** The colour of text. Default: the canvas's CSS `color`. */
    color?: string;
}
/** All positions are in canvas pixels. */
export interface DrawnMap {
    /** The cell under a pixel, or -1. */
    cellAt(px: number, py: number): number;
    /** Where a cell lies. */
    cellRect(cell: number): Rect;
    /** The map coordinates of a pixel. Longitudes ascend across the map, so they may pass 180. */
    coordinatesAt(px: number, py: number): [number, number];
    /** The map without its labels. */
    frame: Rect;
    /** The canvas height at which this map would just fill the canvas's width. */
    naturalHeight: number;
    palette: string;
    range: [number, number];
}
type Canvas = HTMLCanvasElement | OffscreenCanvas;
/**
 * Draws one step, north up, with a colour bar in the cube's units and coastlines when it is geographic.
 * The canvas keeps its size and is cleared first; missing cells and the margins are left see-through.
 */
export declare function drawMap(canvas: Canvas, cube: CubeInput, options?: DrawOptions): DrawnMap;
export {};
