import { type Projection } from "../cube/projection.js";
import { type Shape } from "./shapes.js";
import { type Bounds, type View } from "./view.js";
/** The box of longitude and latitude round projected bounds; nothing if they lie off the Earth. */
export declare function lonLatBox(bounds: Bounds, projection: Projection): Bounds | undefined;
export declare class Ground {
    #private;
    readonly projection: Projection;
    /** Round the whole map, with a margin. */
    readonly box: Bounds | undefined;
    constructor(projection: Projection, [west, south, east, north]: Bounds);
    /** Shapes in the map's coordinates, cut to its surroundings. Those of one array are all rings to fill, or all lines. */
    place(shapes: Shape[], rings?: boolean): Shape[];
    path(shapes: Shape[], view: View, rings?: boolean): Path2D;
}
/** For any map in longitude and latitude. */
export declare const WORLD: Ground;
