// Builds rastercast.wasm with SIMD. Go skips what is up to date.

import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { joinSegments } from "./shrink/segments.mjs";
import { dropTraceTables } from "./shrink/traces.mjs";

export const root = fileURLToPath(new URL("..", import.meta.url));
export const dist = join(root, "dist");
export const scratch = join(root, "build");

/** Experiments that are on by default, add much code and make nothing here faster. */
const UNWANTED = ["nojsonv2", "nosizespecializedmalloc", "nogreenteagc"];
/** The toolchain that has wasm SIMD. Any Go from 1.21 fetches it by itself. */
export const goEnv = { GOTOOLCHAIN: "go1.27.3", GOEXPERIMENT: `simd,${UNWANTED}`, GOOS: "js", GOARCH: "wasm" };

/** Packages that no hot loop is in, which are smaller without inlining. */
const COLD = ["encoding/json", "fmt", "reflect", "time", "./core/bridge", "./wasm"];

/** Runs the go command for wasm and returns what it prints. */
export function go(...args) {
  const options = {
    cwd: root,
    env: { ...process.env, ...goEnv },
    encoding: "utf8",
    stdio: ["ignore", "pipe", "inherit"],
  };
  try {
    return execFileSync("go", args, options).trim();
  } catch (error) {
    if (error.code === "ENOENT") throw new Error("building rastercast needs Go: install it from https://go.dev/dl");
    throw error;
  }
}

/** Writes dist/rastercast.wasm, and the matching wasm_exec.js for the worker's bundle. */
export function buildWasm() {
  mkdirSync(scratch, { recursive: true });
  writeFileSync(join(scratch, "wasm_exec.js"), readFileSync(join(go("env", "GOROOT"), "lib/wasm/wasm_exec.js")));
  const raw = join(scratch, "raw.wasm");
  go(
    "build",
    "-trimpath",
    "-buildvcs=false",
    "-ldflags=-s -w",
    ...COLD.map((name) => `-gcflags=${name}=-l`),
    "-o",
    raw,
    "./wasm",
  );
  writeFileSync(join(dist, "rastercast.wasm"), joinSegments(readFileSync(raw), dropTraceTables));
}
