// Starts one worker, in whichever way the host allows.

import { assets } from "#assets";
import { asRastercastError, errorOf, messageOf, RastercastError } from "./error.js";
import { builtin, isNode } from "./node.js";
import type { FromWorker, ToWorker } from "./protocol.js";

export interface Thread {
  post(message: ToWorker, transfer?: ArrayBuffer[]): void;
  /** Whether this worker keeps a Node process alive. */
  hold(held: boolean): void;
  /** No listener is called after this. */
  end(): Promise<void>;
}

export interface Listeners {
  message(message: FromWorker): void;
  /** The worker could not start, or has died. */
  lost(error: RastercastError): void;
}

export type Spawn = (listeners: Listeners) => Thread;

/** Returns a function that starts a worker. */
export async function threadSpawner(): Promise<Spawn> {
  const script = await assets["worker.js"]();
  const open = isNode && script instanceof URL ? nodeThread.bind(null, script) : browserOpener(script);
  return (listeners) => {
    let state: "starting" | "running" | "ended" = "starting";
    const lost = (cause: unknown) => {
      if (state !== "ended") listeners.lost(state === "starting" ? startFailure(script, cause) : death(cause));
    };
    const message = (received: FromWorker) => {
      if (state === "ended") return;
      state = "running";
      listeners.message(received);
    };
    let thread: Thread;
    try {
      thread = open(message, lost);
    } catch (cause) {
      throw startFailure(script, cause);
    }
    return {
      ...thread,
      end() {
        state = "ended";
        return thread.end();
      },
    };
  };
}

type Open = (message: Listeners["message"], lost: (cause: unknown) => void) => Thread;

function nodeThread(script: URL, ...[message, lost]: Parameters<Open>): Thread {
  // As text, the script starts without Node's module loader. The parent's flags, such as --input-type, are not ours.
  const source = builtin("node:fs").readFileSync(script, "utf8");
  // A worker makes little garbage in JavaScript, but over many calls V8 would grow its room for that to 48 MB.
  const resourceLimits = { maxYoungGenerationSizeMb: 6 };
  const worker = new (builtin("node:worker_threads").Worker)(source, { eval: true, execArgv: [], resourceLimits });
  worker.on("message", message).on("error", lost).on("messageerror", lost);
  worker.on("exit", (code) => lost(`exit code ${code}`));
  return {
    post: (sent, transfer) => worker.postMessage(sent, transfer),
    hold: (held) => (held ? worker.ref() : worker.unref()),
    end: async () => void (await worker.terminate()),
  };
}

function browserOpener(script: URL | Blob): Open {
  // Chromium runs no module worker from a blob on a file:// page, and worker.js is valid either way.
  const type = script instanceof Blob ? "classic" : "module";
  const url = sameOriginURL(script);
  return (message, lost) => {
    const worker = new Worker(url, { type, name: "rastercast" });
    worker.onmessage = (event) => message(event.data);
    worker.onmessageerror = () => lost("its message could not be read");
    worker.onerror = (event) => {
      event.preventDefault();
      lost(event.message || "the browser gave no reason");
    };
    return {
      post: (sent, transfer = []) => worker.postMessage(sent, transfer),
      hold() {},
      end: async () => worker.terminate(),
    };
  };
}

/** A worker's script must have the page's origin. A blob does, and may import one that does not. */
function sameOriginURL(script: URL | Blob): URL | string {
  if (script instanceof Blob) return URL.createObjectURL(script);
  if (script.origin === globalThis.origin) return script;
  return URL.createObjectURL(new Blob([`import ${JSON.stringify(script.href)};`], { type: "text/javascript" }));
}

function startFailure(script: URL | Blob, cause: unknown): RastercastError {
  let cure =
    "serve it as JavaScript beside rastercast's script, and allow worker-src 'self' in any Content-Security-Policy";
  if (script instanceof Blob) cure = "allow worker-src blob: in the page's Content-Security-Policy";
  else if (isNode) cure = "keep worker.js beside rastercast's script, or leave rastercast out of your bundle";
  else if (script.protocol === "file:")
    cure = "serve the page over HTTP, or use standalone.js, which runs from file://";
  else if (script.origin !== globalThis.origin) {
    cure = `serve it as JavaScript with Access-Control-Allow-Origin, and allow worker-src blob: ${script.origin} in any Content-Security-Policy`;
  }
  const name = script instanceof Blob ? "the worker" : script.href;
  return new RastercastError("load", `${name} did not start (${messageOf(cause)}): ${cure}`, { cause });
}

function death(cause: unknown): RastercastError {
  const error = asRastercastError(cause);
  if (error.code === "too-large") return error;
  return errorOf("worker-stopped", { detail: messageOf(cause) });
}
