// The entry point of a worker, in a browser or in Node. See protocol.ts for the messages.

import { asRastercastError, messageOf, RastercastError } from "./error.js";
import { fileHandlers } from "./files/worker.js";
import { builtin, isNode } from "./node.js";
import { buffersOf, type FromWorker, type Handler, type Host, type Share, type ToWorker } from "./protocol.js";
import { pulse } from "./pulse.js";
import { type Runtime, startRuntime } from "./runtime.js";
import type { CubeInTiles } from "./tiles.js";
import { discard, release } from "./transit.js";
import { withPulse } from "./watchdog.js";

type Message<Type> = Extract<ToWorker, { type: Type }>;

const PROGRESS_INTERVAL_MS = 40;

/** "ping" shows that a worker runs. A method with no handler goes straight to Go. */
const handlers: Record<string, Handler | undefined> = { ...fileHandlers, ping: async () => null };

/** The methods that read files. Any other may rightly compute for long without a word. */
const WATCHED = ["inspect", "open", "openAreas", "preview"];

const port = (isNode ? builtin("node:worker_threads").parentPort : globalThis) as unknown as MessagePort;
const send = (message: FromWorker, transfer: ArrayBuffer[] = []) => port.postMessage(message, transfer);

let receiveModule: (module: WebAssembly.Module) => void;
let receiveShares: (shares: Share[] | null) => void;
let receiveTurn: (turn: number) => void;
const receiveReader = new Map<string, (source: string | Blob | null) => void>();
const readers = new Map<string, Promise<unknown>>();

let runtime: Runtime | undefined;
const started = new Promise<WebAssembly.Module>((resolve) => {
  receiveModule = resolve;
}).then(start);
started.catch(() => {}); // The first call reports it.

port.addEventListener("message", ({ data: message }: MessageEvent<ToWorker>) => {
  if (message.type === "start") receiveModule(message.module);
  else if (message.type === "call") answer(message).catch(fail);
  else if (message.type === "turn") receiveTurn(message.turn);
  else if (message.type === "shares") receiveShares(message.shares);
  else receiveReader.get(message.name)?.(message.source);
});
port.addEventListener("messageerror", () => fail(new Error("a message to the worker could not be read")));
send({ type: "loaded" });

function fail(thrown: unknown) {
  const { code, message, id, values } = asRastercastError(thrown);
  // A failed import stays failed for the life of a worker, and after a fault nothing in it is to be trusted.
  send({
    type: "failed",
    code,
    message,
    id,
    values,
    spent: code === "load" || code === "internal" || !runtime?.isFit(),
  });
}

async function start(module: WebAssembly.Module): Promise<Runtime> {
  try {
    runtime = await startRuntime(module);
    return runtime;
  } catch (cause) {
    const cure =
      "use the .wasm of the same release as the script, and allow 'wasm-unsafe-eval' in any " +
      "Content-Security-Policy that worker.js is served with";
    const error = asRastercastError(cause);
    if (error.code === "too-large") throw error;
    throw new RastercastError("load", `the WebAssembly module did not start (${messageOf(cause)}): ${cure}`);
  }
}

async function answer(call: Message<"call">) {
  const progress = call.rank === 0 ? throttledProgress() : () => {};
  if (Object(call.data).tiles) return answerAsPeer(call, progress);
  const { exchange, share } = exchangeFor(call.rank);
  const team = { rank: call.rank, size: call.size, exchange, claim };
  const go = await started;
  const host: Host = {
    call: (method, data, options = {}) => go.call({ method, data, options: JSON.stringify(options), progress }),
    load: loadReader,
    progress,
  };
  const handler = handlers[call.method];
  const run = () =>
    handler
      ? handler(call.data, JSON.parse(call.options), host)
      : go.call({ ...call, progress, team, copied: () => giveBack(call.data) });
  const own = await (WATCHED.includes(call.method) ? withPulse(send, run) : run());
  const result = call.rank === 0 ? own : share();
  send({ type: "done", result, spent: !runtime?.isFit() }, buffersOf(result));
}

/** Go reads one tile at a time, and each is freed before the next. The worker's memory is freed by ending it. */
async function answerAsPeer({ rank, size, ...call }: Message<"call">, progress: Host["progress"]) {
  const { tiles, ...shape } = call.data as CubeInTiles;
  let read = 0;
  const nextTile = () => {
    release(buffersOf(tiles[read - 1]));
    return tiles[read++];
  };
  let others: Share[] = [];
  const exchange = (share: Share) =>
    new Promise<Share[]>((resolve) => {
      receiveShares = (shares) => {
        others = shares ?? [];
        resolve(others);
      };
      send({ type: "share", share }, buffersOf(share));
    });
  const copied = () => discard(buffersOf(others));
  const team = { rank, size, exchange, claim };
  const result = await (await started).call({ ...call, data: { ...shape, nextTile }, progress, team, copied });
  send({ type: "done", result, spent: true }, buffersOf(result));
}

function giveBack(data: unknown) {
  const buffers = release(buffersOf(data));
  if (buffers.length > 0) send({ type: "spare", buffers }, buffers);
}

/** Sends each stage's first report, and otherwise one every so often. */
function throttledProgress(): Host["progress"] {
  const stages = new Set<string>();
  let last = 0;
  return (stage, fraction) => {
    pulse();
    const now = performance.now();
    if (stages.has(stage) && now - last < PROGRESS_INTERVAL_MS) return;
    stages.add(stage);
    last = now;
    send({ type: "progress", stage, fraction });
  };
}

function claim(): Promise<number> {
  return new Promise((resolve) => {
    receiveTurn = resolve;
    send({ type: "claim" });
  });
}

/** A follower's share is its result, so it is free before the call ends. The leader waits for the others' shares. */
function exchangeFor(rank: number) {
  let share: Share | null = null;
  const others = new Promise<Share[] | null>((resolve) => {
    receiveShares = resolve;
  });
  const exchange = async (own: Share): Promise<Share[]> => {
    share = own;
    const shares = rank > 0 ? [] : await others;
    if (!shares) throw new RastercastError("internal", "another worker of the team failed");
    return shares;
  };
  return { exchange, share: () => share };
}

function loadReader<Reader>(name: string): Promise<Reader> {
  if (!readers.has(name)) readers.set(name, importReader(name));
  return readers.get(name) as Promise<Reader>;
}

async function importReader(name: string): Promise<unknown> {
  const source = await new Promise<string | Blob | null>((resolve) => {
    receiveReader.set(name, resolve);
    send({ type: "locate", name });
  });
  if (source === null) throw new RastercastError("load", `this build has no ${name} reader: build the package again`);
  const url = typeof source === "string" ? source : URL.createObjectURL(source);
  try {
    return await import(/* @vite-ignore */ /* webpackIgnore: true */ url);
  } catch (cause) {
    const cure = "serve it as JavaScript beside rastercast's script, and allow it in any Content-Security-Policy";
    throw new RastercastError("load", `${name}-reader.js did not load (${messageOf(cause)}): ${cure}`);
  }
}
