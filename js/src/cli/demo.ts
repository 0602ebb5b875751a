// Serves the demo page to this machine alone.

import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { createServer, type Server, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join, relative, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { UsageError } from "./flags.js";
import { print } from "./terminal.js";

const LOOPBACK = "127.0.0.1";
const DEFAULT_PORT = 8080;
const TYPES: Record<string, string> = {
  ".css": "text/css; charset=utf-8",
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".txt": "text/plain; charset=utf-8",
  ".wasm": "application/wasm",
};

/** Serves until `signal` aborts. */
export async function serveDemo(port: number | undefined, signal: AbortSignal) {
  if (port !== undefined && !(Number.isInteger(port) && port >= 0 && port < 65536)) {
    throw new UsageError(`--port is ${port}: give a whole number from 0 to 65535`);
  }
  const files = readSite(fileURLToPath(new URL("site", import.meta.url)));
  const server = createServer(({ method, url = "/" }, response) => {
    if (method === "GET" || method === "HEAD") respond(files, url, response);
    else response.writeHead(405, { allow: "GET, HEAD" }).end();
  });
  try {
    await listen(server, port ?? DEFAULT_PORT).catch((error) =>
      port === undefined ? listen(server, 0) : Promise.reject(error),
    );
  } catch (cause) {
    throw new Error(`port ${port} cannot be used (${(cause as NodeJS.ErrnoException).code}): give another with --port`);
  }
  print(`The demo is at http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`, "Press Ctrl-C to stop.");
  if (!signal.aborted) await once(signal, "abort");
  server.close();
  server.closeAllConnections();
}

async function listen(server: Server, port: number) {
  await once(server.listen(port, LOOPBACK), "listening");
}

/** The site is read once, so that no request ever becomes a path on the disk. */
function readSite(folder: string): Map<string, Buffer> {
  try {
    const entries = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
    const paths = entries.map((entry) => join(entry.parentPath, entry.name));
    return new Map(paths.map((path) => [`/${relative(folder, path).replaceAll(sep, "/")}`, readFileSync(path)]));
  } catch (cause) {
    throw new Error(`${folder} cannot be read: build it with "make site"`, { cause });
  }
}

function respond(files: Map<string, Buffer>, url: string, response: ServerResponse) {
  const path = url.replace(/\?.*/, "").replace(/\/$/, "/index.html");
  const body = files.get(path);
  if (!body) {
    response.writeHead(404, { "content-type": TYPES[".txt"] }).end("Not found\n");
    return;
  }
  const type = TYPES[extname(path)] ?? "application/octet-stream";
  response
    .writeHead(200, { "content-type": type, "content-length": body.length, "cache-control": "no-cache" })
    .end(body);
}
