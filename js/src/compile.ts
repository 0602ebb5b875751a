// Fetches and compiles the WebAssembly, and says what to do about each way in which a host breaks that.

import { assets } from "#assets";
import { messageOf, RastercastError } from "./error.js";
import { builtin, isNode } from "./node.js";

/** "\0asm", version 1: also the smallest valid module. */
const HEADER = [0, 97, 115, 109, 1, 0, 0, 0];
/** A module with one type, a function from v128 to nothing. */
const USES_SIMD = [...HEADER, 1, 5, 1, 96, 1, 123, 0];

const failure = (message: string, cause?: unknown) => new RastercastError("load", message, { cause });

const FIRST = "rastercast.wasm";
/** The same, with the rare formats, methods and models. core/internal/slim says how the two differ. */
const FULL = "rastercast-full.wasm";

export interface Modules {
  first: Promise<WebAssembly.Module>;
  /** Fetches nothing until it is called. */
  full(): Promise<WebAssembly.Module>;
}

/** The modules that came with this script, which engines share. */
const bundled = { [FIRST]: once(() => compileAsset(FIRST)), [FULL]: once(() => compileAsset(FULL)) };

/** Starts on the first module. The full one is sought beside `wasmURL`, and then beside this script. */
export function loadModules(wasmURL?: string | URL, wasmModule?: WebAssembly.Module): Modules {
  const first = async () => {
    checkSupport();
    return wasmURL === undefined ? bundled[FIRST]() : compile(resolve(wasmURL), FIRST);
  };
  const beside = async (location: string | URL) => compile(new URL(FULL, resolve(location)), FULL);
  return {
    first: wasmModule ? Promise.resolve(wasmModule) : first(),
    full: wasmURL === undefined ? bundled[FULL] : once(() => beside(wasmURL).catch(bundled[FULL])),
  };
}

/** Keeps what `make` gives, unless it fails. */
function once<T>(make: () => Promise<T>): () => Promise<T> {
  let made: Promise<T> | undefined;
  return () => {
    made ??= make().catch((error) => {
      made = undefined;
      throw error;
    });
    return made;
  };
}

async function compileAsset(file: string): Promise<WebAssembly.Module> {
  return compile(await assets[file](), file);
}

function checkSupport() {
  if (typeof WebAssembly !== "object") {
    throw failure("WebAssembly is switched off here: allow it for this site, or leave the browser's lockdown mode");
  }
  if (!WebAssembly.validate(new Uint8Array(USES_SIMD))) {
    throw failure("WebAssembly has no SIMD here: use a current Chrome, Edge, Firefox or Safari, or Node 20");
  }
  try {
    new WebAssembly.Module(new Uint8Array(HEADER));
  } catch (cause) {
    throw failure(
      "the page's Content-Security-Policy forbids WebAssembly: add 'wasm-unsafe-eval' to script-src",
      cause,
    );
  }
}

function resolve(location: string | URL): URL {
  if (location instanceof URL) return location;
  if (isNode && !/^(https?|file|data):/i.test(location)) return builtin("node:url").pathToFileURL(location);
  try {
    return new URL(location, globalThis.document?.baseURI ?? globalThis.location?.href);
  } catch {
    throw new RastercastError("bad-option", `"wasmURL" is ${JSON.stringify(location)}: give a URL`);
  }
}

async function compile(source: URL | Blob, file: string): Promise<WebAssembly.Module> {
  if (source instanceof Blob) return compileBytes(await source.arrayBuffer(), `the inlined ${file}`, file);
  try {
    if (isNode && source.protocol === "file:") {
      return await compileBytes(builtin("node:fs").readFileSync(source), source.href, file);
    }
    let response = await get(source);
    // Streaming is quicker and lets the browser cache the code, but needs the exact type and explains no failure.
    if (response.headers.get("content-type") === "application/wasm") {
      const module = await WebAssembly.compileStreaming(response).catch(() => undefined);
      if (module) return module;
      response = await get(source);
    }
    return await compileBytes(await response.arrayBuffer(), source.href, file);
  } catch (cause) {
    throw cause instanceof RastercastError ? cause : unreachable(source, file, cause);
  }
}

async function get(url: URL): Promise<Response> {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`HTTP ${response.status}`);
  return response;
}

async function compileBytes(bytes: BufferSource, name: string, file: string): Promise<WebAssembly.Module> {
  try {
    return await WebAssembly.compile(bytes);
  } catch (cause) {
    const start = new TextDecoder("latin1").decode(bytes).slice(0, 256).trimStart();
    if (start.startsWith("<")) {
      throw failure(`${name} is an HTML page, not WebAssembly: copy ${file} there, or set "wasmURL"`, cause);
    }
    if (start.startsWith("\x1f")) {
      throw failure(`${name} is still gzipped: serve it with Content-Encoding: gzip, or unpacked`, cause);
    }
    throw failure(`${name} is damaged (${messageOf(cause)}): copy ${file} there again, as binary`, cause);
  }
}

function unreachable(url: URL, file: string, cause: unknown): RastercastError {
  let cure = `copy ${file} there, or set "wasmURL"`;
  if (!isNode && url.protocol === "file:") {
    cure = "a file:// page cannot fetch, so serve it over HTTP, or use standalone.js, which has the engine inside";
  } else if (!isNode && cause instanceof TypeError) {
    cure +=
      "; another origin must send Access-Control-Allow-Origin, and any Content-Security-Policy must allow it in connect-src";
  }
  return failure(`${url.href} could not be fetched (${messageOf(cause)}): ${cure}`, cause);
}
