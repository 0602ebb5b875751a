import type { CubeInput } from "../types.js";
import { type ColourScale } from "./colours.js";
import type { OverlayOptions } from "./options.js";
export interface Paints {
    colours: ColourScale;
    value(cell: number): number;
    smooth: boolean;
}
export declare function paintsOf(cube: CubeInput, options: OverlayOptions): Paints;
