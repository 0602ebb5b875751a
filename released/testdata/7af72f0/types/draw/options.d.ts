import type { Areas, CubeInput } from "../types.js";
import type { Basemap } from "./basemap.js";
import type { Pen } from "./layer.js";
import type { Rect } from "./view.js";
export type Canvas = HTMLCanvasElement | OffscreenCanvas;
export interface OverlayOptions {
    /** Default 0. */
    step?: number;
    /**
     * "viridis", "cividis", "magma", "blues" or "greens"; the diverging "blue-red", "brown-teal" or "purple-orange";
     * or "categories" for whole-number labels. Default: "viridis"; when the values straddle zero, "brown-teal" for
     * water and vegetation and "blue-red" for the rest.
     */
    palette?: string;
    /** The values at the palette's ends. Default: from all the steps, so that it holds still through an animation. */
    range?: [number, number];
    /** Interpolate between the centres of a grid's cells. Default false. */
    smooth?: boolean;
    /** A forecast's chances, to draw its most likely tercile. The cube is then that forecast's mean. */
    terciles?: {
        below: CubeInput;
        near: CubeInput;
        above: CubeInput;
    };
}
/** The part of a map that is on show. A zoom of 1 is the whole, and 2 is half its height. */
export interface MapView {
    /** In the cube's coordinates. */
    centre: [number, number];
    zoom: number;
}
export interface DrawOptions extends OverlayOptions {
    /** The colour bar. Default true, on a canvas large enough for one. */
    legend?: boolean;
    /** Coasts, and all that `basemap` adds. Default true. A projected grid has them only with `basemap`. */
    coastlines?: boolean;
    /** Coordinates along the frame. Default: as `legend`. */
    axes?: boolean;
    /** The colour bar's label, in which "{units}" stands for the cube's units. Default "{units}". */
    label?: string;
    /** Canvas pixels per CSS pixel, which sizes text and lines. Default 1. */
    pixelRatio?: number;
    /** The colour of text. Default: the canvas's CSS `color`. */
    color?: string;
    /** Default: the whole map. It is kept inside the map, and the frame stays where it is. */
    view?: MapView;
    /** From loadBasemap: borders, lakes and names, and coasts, longitude and latitude on a projected grid. */
    basemap?: Basemap;
    /** With `basemap`, an inset that shows where the map lies. Default: for a map under 8° across that has a legend. */
    locator?: boolean;
    /** Outlines to draw. */
    areas?: Areas;
}
/** All positions are in canvas pixels. */
export interface DrawnMap {
    /** The cell under a pixel, or -1. */
    cellAt(px: number, py: number): number;
    /** Where a cell lies: outside the frame, if it is out of view. */
    cellRect(cell: number): Rect;
    /** The map coordinates of a pixel. Longitudes ascend across the map, so they may pass 180. */
    coordinatesAt(px: number, py: number): [number, number];
    /** The pixel of map coordinates. A longitude may be in either convention. */
    pixelAt(x: number, y: number): [number, number];
    /** The view on show. */
    view: MapView;
    /** The view at `zoom` that puts these coordinates at this pixel, or as near as the map's edges allow. */
    viewAt(coordinates: [number, number], pixel: [number, number], zoom: number): MapView;
    /** The map without its labels. */
    frame: Rect;
    /** The canvas height at which this map would just fill the canvas's width. */
    naturalHeight: number;
    palette: string;
    range: [number, number];
}
export declare function refuse(message: string): never;
declare const OPTIONS: {
    drawOverlay: string[];
    drawMap: string[];
};
/** Checks a call's arguments, and returns the canvas's pen. */
export declare function begin(caller: keyof typeof OPTIONS, canvas: Canvas, cube: CubeInput, options: DrawOptions): Pen;
export {};
