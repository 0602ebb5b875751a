import type { Bounds, View } from "./view.js";
/** Longitudes run on past ±180 rather than jump. */
export interface Shape {
    x: number[];
    y: number[];
    bounds: Bounds;
}
export declare function boundsOf(x: number[], y: number[]): Bounds;
export declare const shapeOf: (x: number[], y: number[]) => Shape;
export declare function unpack(packed: string, perDegree: number): Shape[];
/** A coast as an area to fill: Antarctica's circles the pole, and is closed there. */
export declare function filled(coast: Shape): Shape;
/** The multiples of 360 that bring a shape into a box of longitude and latitude. */
export declare function turnsInto([west, south, east, north]: Bounds, { bounds }: Shape): number[];
export declare function overlap(a: Bounds, b: Bounds): boolean;
/** Shapes in the view's coordinates as one path in canvas pixels. In longitude, they recur each turn. */
export declare function pathOf(shapes: Shape[], view: View, recurring: boolean): Path2D;
