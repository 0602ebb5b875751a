// An HTTP request that returns only when it is done, for HDF5, which cannot wait for a promise. Only a worker
// ever blocks on one.

import { builtin, isNode } from "../node.js";
import type { Outcome } from "./retry.js";

/** Node has no such request, so a second thread makes it while this one sleeps. */
const FETCHER = `
  const { port, done } = process.getBuiltinModule("node:worker_threads").workerData;
  port.on("message", async ({ url, headers }) => {
    let failure = "unreachable";
    try {
      const response = await fetch(url, { headers });
      failure = "broken";
      const body = await response.arrayBuffer();
      port.postMessage({ status: response.status, headers: new Map(response.headers), body }, [body]);
    } catch (error) {
      port.postMessage({ failure, cause: String(error.cause ?? error) });
    }
    Atomics.store(done, 0, 1);
    Atomics.notify(done, 0);
  });`;

let fetcher: ReturnType<typeof startFetcher> | undefined;

function startFetcher() {
  const { MessageChannel, Worker } = builtin("node:worker_threads");
  const { port1, port2 } = new MessageChannel();
  const done = new Int32Array(new SharedArrayBuffer(4));
  const workerData = { port: port2, done };
  const worker = new Worker(FETCHER, { eval: true, execArgv: [], workerData, transferList: [port2] });
  worker.unref();
  return { port: port1, done, worker };
}

/** Such a request shows no progress, so `timeout`, in milliseconds, is for all of it. */
export function fetchBlocking(url: string, headers: Record<string, string>, timeout: number): Outcome {
  return (isNode ? inThread : byXHR)(url, headers, timeout);
}

function byXHR(url: string, headers: Record<string, string>, timeout: number): Outcome {
  const request = new XMLHttpRequest();
  const start = performance.now();
  try {
    request.open("GET", url, false);
    request.responseType = "arraybuffer";
    request.timeout = timeout;
    for (const [name, value] of Object.entries(headers)) request.setRequestHeader(name, value);
    request.send();
  } catch (cause) {
    // Not every browser calls its timeout by that name.
    const late = (cause as Error).name === "TimeoutError" || performance.now() - start >= timeout;
    return { failure: late ? "silent" : "unreachable", cause };
  }
  // Asking by name for a header that another origin hides would log an error.
  const lines = request.getAllResponseHeaders().split("\r\n");
  const header = (name: string) => lines.find((line) => line.startsWith(`${name}: `))?.slice(name.length + 2) ?? null;
  return { status: request.status, header, body: [new Uint8Array(request.response)] };
}

function inThread(url: string, headers: Record<string, string>, timeout: number): Outcome {
  fetcher ??= startFetcher();
  const { port, done } = fetcher;
  Atomics.store(done, 0, 0);
  port.postMessage({ url, headers });
  if (Atomics.wait(done, 0, 0, timeout) === "timed-out") {
    // A late answer must not be taken for the next request's.
    endBlocking();
    return { failure: "silent" };
  }
  const sent = builtin("node:worker_threads").receiveMessageOnPort(port)?.message;
  if (sent.failure) return sent;
  return { status: sent.status, header: (name) => sent.headers.get(name) ?? null, body: [new Uint8Array(sent.body)] };
}

/** Without shared memory, which static hosts do not allow, a worker can only watch the clock. */
export function sleepBlocking(milliseconds: number) {
  if (typeof SharedArrayBuffer === "function") {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
    return;
  }
  for (const end = performance.now() + milliseconds; performance.now() < end; );
}

/** Ends Node's second thread, if there is one. */
export function endBlocking() {
  void fetcher?.worker.terminate();
  fetcher = undefined;
}
