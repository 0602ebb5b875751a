export type * from "./types/cube.js";
export type * from "./types/engine.js";
export type * from "./types/forecast.js";
export type * from "./types/open.js";
