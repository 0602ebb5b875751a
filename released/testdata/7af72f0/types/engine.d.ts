import type { Engine, EngineOptions } from "./types.js";
/** Needs no arguments: finds its .wasm beside itself. Needs no special HTTP headers. */
export declare function createEngine(options?: EngineOptions): Promise<Engine>;
