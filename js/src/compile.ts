// Fetches and compiles the WebAssembly, and says what to do about each way in which a host breaks that.

import { assets } from "#assets";
import { errorOf, messageOf, RastercastError } from "./error.js";
import { builtin, isNode } from "./node.js";

/** "\0asm", version 1: also the smallest valid module. */
const HEADER = [0, 97, 115, 109, 1, 0, 0, 0];
/** A module with one type, a function from v128 to nothing. */
const USES_SIMD = [...HEADER, 1, 5, 1, 96, 1, 123, 0];

const failure = (message: string, cause?: unknown) => new RastercastError("load", message, { cause });

const FILE = "rastercast.wasm";

/** The module that came with this script, which engines share. A failure is not kept. */
let bundled: Promise<WebAssembly.Module> | undefined;

/** Compiles the module at `wasmURL`, or the one beside this script. */
export async function loadModule(wasmURL?: string | URL): Promise<WebAssembly.Module> {
  checkSupport();
  if (wasmURL !== undefined) return compile(resolve(wasmURL));
  bundled ??= Promise.resolve(assets[FILE]())
    .then(compile)
    .catch((error) => {
      bundled = undefined;
      throw error;
    });
  return bundled;
}

function checkSupport() {
  if (typeof WebAssembly !== "object") {
    throw errorOf("no-webassembly");
  }
  if (!WebAssembly.validate(new Uint8Array(USES_SIMD))) {
    throw errorOf("no-simd");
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

async function compile(source: URL | Blob): Promise<WebAssembly.Module> {
  if (source instanceof Blob) return compileBytes(await source.arrayBuffer(), `the inlined ${FILE}`);
  try {
    if (isNode && source.protocol === "file:") {
      return await compileBytes(builtin("node:fs").readFileSync(source), source.href);
    }
    let response = await get(source);
    // Streaming is quicker and lets the browser cache the code, but needs the exact type and explains no failure.
    if (response.headers.get("content-type") === "application/wasm") {
      const module = await WebAssembly.compileStreaming(response).catch(() => undefined);
      if (module) return module;
      response = await get(source);
    }
    return await compileBytes(await response.arrayBuffer(), source.href);
  } catch (cause) {
    throw cause instanceof RastercastError ? cause : unreachable(source, cause);
  }
}

async function get(url: URL): Promise<Response> {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`HTTP ${response.status}`);
  return response;
}

async function compileBytes(bytes: BufferSource, name: string): Promise<WebAssembly.Module> {
  try {
    return await WebAssembly.compile(bytes);
  } catch (cause) {
    const start = new TextDecoder("latin1").decode(bytes).slice(0, 256).trimStart();
    if (start.startsWith("<")) {
      throw failure(`${name} is an HTML page, not WebAssembly: copy ${FILE} there, or set "wasmURL"`, cause);
    }
    if (start.startsWith("\x1f")) {
      throw failure(`${name} is still gzipped: serve it with Content-Encoding: gzip, or unpacked`, cause);
    }
    throw failure(`${name} is damaged (${messageOf(cause)}): copy ${FILE} there again, as binary`, cause);
  }
}

function unreachable(url: URL, cause: unknown): RastercastError {
  let cure = `copy ${FILE} there, or set "wasmURL"`;
  if (!isNode && url.protocol === "file:") {
    cure = "a file:// page cannot fetch, so serve it over HTTP, or use standalone.js, which has the engine inside";
  } else if (!isNode && cause instanceof TypeError) {
    cure +=
      "; another origin must send Access-Control-Allow-Origin, and any Content-Security-Policy must allow it in connect-src";
  }
  return failure(`${url.href} could not be fetched (${messageOf(cause)}): ${cure}`, cause);
}
