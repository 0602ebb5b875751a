import type { CubeInput } from "../types.js";
import { type Canvas, type DrawnMap, type DrawOptions } from "./options.js";
/**
 * Draws one step, north up, with a colour bar in the cube's units and coastlines when it is geographic.
 * The canvas keeps its size and is cleared first; missing cells and the margins are left see-through.
 */
export declare function drawMap(canvas: Canvas, cube: CubeInput, options?: DrawOptions): DrawnMap;
