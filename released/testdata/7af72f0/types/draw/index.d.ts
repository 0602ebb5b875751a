export type { Projection } from "../cube/projection.js";
export { type Basemap, loadBasemap } from "./basemap.js";
export { drawMap } from "./map.js";
export type { DrawnMap, DrawOptions, MapView, OverlayOptions } from "./options.js";
export { drawOverlay } from "./overlay.js";
