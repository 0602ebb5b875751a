export * from "./draw/index.js";
export { createEngine } from "./engine.js";
export { type ErrorCode, RastercastError } from "./error.js";
export type * from "./types.js";
