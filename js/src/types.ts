// The public types of the package. Every name, default and meaning in them is a contract.

export type * from "./types/cube.js";
export type * from "./types/engine.js";
export type * from "./types/forecast.js";
export type * from "./types/open.js";
