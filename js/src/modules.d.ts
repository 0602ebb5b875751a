// Modules that the build supplies: see js/bundle.mjs.

/** The Go toolchain's wasm_exec.js, which defines the global class Go. */
declare module "#wasm-exec";

/** The files that the engine loads, by name: where each is, or its content when it is inlined. */
declare module "#assets" {
  export const assets: Record<string, () => URL | Promise<Blob>>;
}
