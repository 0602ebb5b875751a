// Builds the WebAssembly module with SIMD. Go skips what is up to date.

import { execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));
export const dist = join(root, "dist");
export const scratch = join(root, "build");
/** rastercast.wasm as Go linked it, before wasm/postlink. */
export const linked = join(scratch, "linked/rastercast.wasm");

/** Experiments that are on by default, add much code and make nothing here faster. */
const UNWANTED = ["nojsonv2", "nosizespecializedmalloc", "nogreenteagc"];
/** The toolchain that has wasm SIMD, and that wasm/postlink knows. Any Go from 1.21 fetches it by itself. */
export const goEnv = { GOTOOLCHAIN: "go1.27.3", GOEXPERIMENT: `simd,${UNWANTED}`, GOOS: "js", GOARCH: "wasm" };

/** Packages that are smaller without inlining, and no slower. */
const COLD = [
  "encoding/json",
  "fmt",
  "reflect",
  "time",
  "./core",
  "./core/bridge",
  "./core/internal/analysis",
  "./core/internal/diagnose",
  "./core/internal/drought",
  "./core/internal/fault",
  "./core/internal/forecast",
  "./core/internal/format/bands",
  "./core/internal/format/cpt",
  "./core/internal/format/crs",
  "./core/internal/format/dates",
  "./core/internal/format/esri",
  "./core/internal/format/netcdf",
  "./core/internal/format/raw",
  "./core/internal/format/sidecar",
  "./core/internal/format/table",
  "./core/internal/message",
  "./core/internal/note",
  "./core/internal/option",
  "./core/internal/outlook",
  "./core/internal/publish",
  "./core/internal/record",
  "./core/internal/request",
  "./core/internal/task",
  "./core/internal/units",
  "./core/internal/verify",
  "./wasm",
];

/** Tests in wasm take these too, so that Go compiles fmt, and all that imports it, only once. */
export const goFlags = ["-trimpath", ...COLD.map((name) => `-gcflags=${name}=-l`)];

/** Runs the go command, with `env` added to the environment, and returns what it prints. */
export function go(args, env = goEnv) {
  const options = {
    cwd: root,
    env: { ...process.env, ...env },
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

/** The folder with wasm_exec.js. */
export const goSupport = () => join(go(["env", "GOROOT"]), "lib/wasm");

/** Builds wasm/postlink for this machine, and returns the program's path. */
export function buildPostlink() {
  const program = join(scratch, process.platform === "win32" ? "postlink.exe" : "postlink");
  go(["build", "-buildvcs=false", "-o", program, "./wasm/postlink"], {});
  return program;
}

/**
 * Writes the module to dist/, and the matching wasm_exec.js for the worker's bundle.
 * `traces` keeps Go's names, and `plain` skips wasm/postlink.
 */
export function buildWasm({ traces, plain }) {
  mkdirSync(scratch, { recursive: true });
  writeFileSync(join(scratch, "wasm_exec.js"), readFileSync(join(goSupport(), "wasm_exec.js")));
  go(["build", ...goFlags, "-buildvcs=false", "-o", linked, "./wasm"]);
  const output = join(dist, "rastercast.wasm");
  if (plain) copyFileSync(linked, output);
  else execFileSync(buildPostlink(), [`-traces=${traces}`, linked, output], { stdio: "inherit" });
  new WebAssembly.Module(readFileSync(output)); // throws if it is not valid
  // Released programs may give this name as `wasmURL`.
  copyFileSync(output, join(dist, "rastercast-full.wasm"));
}
