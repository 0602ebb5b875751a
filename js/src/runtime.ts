// Runs rastercast.wasm inside a worker. The other side is wasm/main.go.

import "#wasm-exec";
import { asRastercastError } from "./error.js";
import type { Call, Share } from "./protocol.js";

export interface Request extends Call {
  progress(stage: string, fraction: number): void;
  team?: { rank: number; size: number; exchange(own: Share): Promise<Share[]>; claim(): Promise<number> };
  /** Called once Go has its own copy of `data`, and of each reply to `exchange`. */
  copied?(): void;
}

export interface Runtime {
  call(request: Request): Promise<unknown>;
  /** False once Go has died, or has grown so large that a fresh worker is better: wasm memory never shrinks. */
  isFit(): boolean;
}

type Serve = (request: Request, resolve: (result: unknown) => void, reject: (error: unknown) => void) => void;

declare class Go {
  env: Record<string, string>;
  importObject: WebAssembly.Imports;
  exit: (code: number) => void;
  run(instance: WebAssembly.Instance): Promise<void>;
  _resume(): void;
}

/** Go takes memory half a megabyte at a time, and V8 collects garbage at each step. Unused pages cost nothing. */
const RESERVED_MEMORY = 48 * 2 ** 20;
const PAGE_SIZE = 2 ** 16;
const LARGE_MEMORY = 256 * 2 ** 20;

export async function startRuntime(module: WebAssembly.Module): Promise<Runtime> {
  const pending = new Set<(error: unknown) => void>();
  let death: Error | undefined;
  const die = (cause: unknown) => {
    death ??= asRastercastError(cause);
    for (const reject of pending) reject(death);
  };

  const go = new (class extends Go {
    // A trap, such as a stack overflow, unwinds through here and leaves Go in no state to go on.
    override _resume() {
      try {
        if (!death) super._resume();
      } catch (trap) {
        die(trap);
      }
    }
  })();
  go.env = { GODEBUG: "gcstoptheworld=2" }; // wasm/memory.go says why
  const lastWords = captureOutput();
  go.exit = () => die(new Error(lastWords()));

  const instance = await WebAssembly.instantiate(module, go.importObject);
  const memory = instance.exports.mem as WebAssembly.Memory;
  try {
    memory.grow(RESERVED_MEMORY / PAGE_SIZE);
  } catch {
    // A small device may refuse so much at once, and Go then grows it as needed.
  }
  const serve = await new Promise<Serve>((resolve, reject) => {
    const rastercastIsString = (value: unknown) => typeof value === "string";
    Object.assign(globalThis, { rastercastReady: resolve, rastercastError: asRastercastError, rastercastIsString });
    go.run(instance).then(() => reject(death), reject);
  });

  return {
    call(request) {
      if (death) return Promise.reject(death);
      let fail: (error: unknown) => void;
      return new Promise((resolve, reject) => {
        fail = reject;
        pending.add(reject);
        serve(request, resolve, reject);
      }).finally(() => pending.delete(fail));
    },
    isFit: () => !death && memory.buffer.byteLength < LARGE_MEMORY,
  };
}

/** Keeps Go's dying stack traces off the console. The returned function gives the line that says why it died. */
function captureOutput(): () => string {
  const decoder = new TextDecoder();
  let output = "";
  // wasm_exec.js has made this stand-in for Node's fs, and prints through it.
  (globalThis as unknown as { fs: object }).fs = {
    ...(globalThis as unknown as { fs: object }).fs,
    writeSync(_descriptor: number, bytes: Uint8Array) {
      if (output.length < 4096) output += decoder.decode(bytes);
      return bytes.length;
    },
  };
  return () => /^(fatal error|panic): .*/m.exec(output)?.[0] ?? "the Go runtime stopped";
}
