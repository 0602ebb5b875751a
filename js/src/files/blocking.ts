// An HTTP request that returns only when it is done, for HDF5, which cannot wait for a promise. Only a worker
// ever blocks on one.

import { builtin, isNode } from "../node.js";

export interface Answer {
  status: number;
  header(name: string): string | null;
  body: Uint8Array;
}

/** Node has no such request, so a second thread makes it while this one sleeps. */
const FETCHER = `
  const { port, done } = process.getBuiltinModule("node:worker_threads").workerData;
  port.on("message", async ({ url, range }) => {
    try {
      const response = await fetch(url, { headers: { range } });
      const body = await response.arrayBuffer();
      port.postMessage({ status: response.status, headers: new Map(response.headers), body }, [body]);
    } catch (error) {
      port.postMessage({ error: String(error.cause ?? error) });
    }
    Atomics.store(done, 0, 1);
    Atomics.notify(done, 0);
  });`;

const TIMEOUT_MS = 600_000;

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

export function fetchBlocking(url: string, range: string): Answer {
  if (!isNode) {
    const request = new XMLHttpRequest();
    request.open("GET", url, false);
    request.responseType = "arraybuffer";
    request.setRequestHeader("range", range);
    request.send();
    // Asking by name for a header that another origin hides would log an error.
    const lines = request.getAllResponseHeaders().split("\r\n");
    const header = (name: string) => lines.find((line) => line.startsWith(`${name}: `))?.slice(name.length + 2) ?? null;
    return { status: request.status, header, body: new Uint8Array(request.response) };
  }
  fetcher ??= startFetcher();
  const { port, done } = fetcher;
  Atomics.store(done, 0, 0);
  port.postMessage({ url, range });
  Atomics.wait(done, 0, 0, TIMEOUT_MS);
  const { status, headers, body, error } = builtin("node:worker_threads").receiveMessageOnPort(port)?.message ?? {};
  if (!status) throw new Error(error ?? "no answer came");
  return { status, header: (name) => headers.get(name) ?? null, body: new Uint8Array(body) };
}

/** Ends Node's second thread, if there is one. */
export function endBlocking() {
  void fetcher?.worker.terminate();
  fetcher = undefined;
}
