// Turns a caller's options into JSON for Go, which knows their names and ranges. JSON.stringify alone would make
// null of NaN and drop a function, and the option would then silently take its default.

import { RastercastError } from "./error.js";
import { classOf, wrongType } from "./input.js";
import type { Control, EngineOptions } from "./types.js";

const MAX_DEPTH = 8;
const MAX_ITEMS = 1_000_000;
const MAX_WORKERS = 64;
const WITH_DATA = ["forecast", "backtest", "fit", "ask", "verify"];

/** Parts `signal` and `onProgress` from the options that Go reads. */
export function splitOptions(method: string, given: unknown): Control & { options: string } {
  const { signal, onProgress, ...rest } = objectOf(method, given);
  // These are data, which data-options.ts prepares.
  if (WITH_DATA.includes(method)) rest.areas = rest.predictors = rest.guidance = undefined;
  if (signal != null && !isSignal(signal)) throw wrongType('"signal"', signal, "give an AbortController's signal");
  if (onProgress != null && typeof onProgress !== "function") {
    throw wrongType('"onProgress"', onProgress, "give a function");
  }
  if (Array.isArray(rest.bounds)) rest.bounds = rest.bounds.map(openEndAsNull);
  return {
    signal: signal ?? undefined,
    onProgress: (onProgress ?? undefined) as Control["onProgress"],
    options: JSON.stringify(plainObject(rest, "", 0)),
  };
}

/** Adds a member, given as JSON, to the options that splitOptions returned. */
export function withOption(options: string, name: string, json: string): string {
  return `{"${name}":${json}${options === "{}" ? "" : ","}${options.slice(1)}`;
}

export function engineOptionsOf(given: unknown): EngineOptions {
  const { workers, wasmURL, wasmModule, ...rest } = objectOf("createEngine", given);
  const [unknown] = Object.keys(rest);
  if (unknown !== undefined) {
    const cure = 'it takes "workers", "wasmURL" and "wasmModule"';
    throw new RastercastError("bad-option", `createEngine has no option ${JSON.stringify(unknown)}: ${cure}`);
  }
  if (workers !== undefined && !(Number.isInteger(workers) && Number(workers) >= 1 && Number(workers) <= MAX_WORKERS)) {
    throw wrongType('"workers"', workers, `give a whole number from 1 to ${MAX_WORKERS}`);
  }
  if (wasmURL !== undefined && typeof wasmURL !== "string" && !(wasmURL instanceof URL)) {
    throw wrongType('"wasmURL"', wasmURL, "give a string or a URL");
  }
  if (wasmModule !== undefined && classOf(wasmModule) !== "WebAssembly.Module") {
    throw wrongType('"wasmModule"', wasmModule, "give what WebAssembly.compile() resolves to");
  }
  return { workers, wasmURL, wasmModule } as EngineOptions;
}

export function objectOf(method: string, given: unknown): Record<string, unknown> {
  if (given == null) return {};
  if (classOf(given) === "Object") return given as Record<string, unknown>;
  throw wrongType(`the options argument of ${method}`, given, "give an object");
}

function isSignal(value: object): value is AbortSignal {
  return typeof value === "object" && "aborted" in value && "addEventListener" in value;
}

function openEndAsNull(bound: unknown, index: number): unknown {
  return bound === undefined || bound === (index === 0 ? -Infinity : Infinity) ? null : bound;
}

function plainObject(fields: object, prefix: string, depth: number): object {
  const given = Object.entries(fields).filter(([, value]) => value !== undefined);
  return Object.fromEntries(given.map(([key, value]) => [key, plain(value, prefix + key, depth + 1)]));
}

function plain(value: unknown, path: string, depth: number): unknown {
  if (value === null || typeof value === "string" || typeof value === "boolean" || Number.isFinite(value)) return value;
  const name = `"${path}"`;
  if (typeof value === "number") throw wrongType(name, value, "give a finite number");
  if (depth > MAX_DEPTH) throw new RastercastError("bad-option", `${name} is nested too deeply: give plain data`);
  if (typeof value === "object" && "length" in value && typeof value.length === "number") {
    if (value.length > MAX_ITEMS) {
      throw new RastercastError("too-large", `${name} has ${value.length} items: give at most ${MAX_ITEMS}`);
    }
    return Array.from(value as ArrayLike<unknown>, (item, i) => {
      // Go would read a null among numbers as 0. Only in "bounds" does it mean something.
      if (item === null && path !== "bounds") throw wrongType(`"${path}[${i}]"`, item, "give a value, or take it out");
      return plain(item, `${path}[${i}]`, depth + 1);
    });
  }
  if (classOf(value) === "Object") return plainObject(value as object, `${path}.`, depth);
  const cure =
    classOf(value) === "Date" ? 'give an ISO string, such as "1997-04-01"' : "give a number, text or an array";
  throw wrongType(name, value, cure);
}
