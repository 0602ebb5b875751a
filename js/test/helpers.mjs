// What the tests and benchmarks share: a browser, a server on loopback, and a made-up cube.

import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { readFile, stat } from "node:fs/promises";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { delimiter, extname, join, sep } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

export const root = fileURLToPath(new URL("../..", import.meta.url));
export const dist = join(root, "dist");

const CHROMIUM_NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome.exe"];
const MAC_CHROME = "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome";
const QUIET_FLAGS = ["gpu", "quic", "background-networking", "component-update", "sync"].map(
  (name) => `--disable-${name}`,
);

/** The path of the first of these programs that is on PATH. */
export function findProgram(...names) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

/** The browser named by the CHROMIUM variable, or else one that is installed. */
export function findChromium() {
  return process.env.CHROMIUM || findProgram(...CHROMIUM_NAMES) || [MAC_CHROME].find(existsSync);
}

/** Resolves to a Playwright Browser, which the caller closes. */
export async function launchChromium({ args = [] } = {}) {
  const executablePath = findChromium();
  if (!executablePath)
    throw new Error("no Chromium was found: run `make browsers`, or set CHROMIUM to the path of one");
  const { chromium } = await import("playwright-core");
  return chromium.launch({ executablePath, args: [...QUIET_FLAGS, ...args] });
}

const TYPES = {
  ".css": "text/css",
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".json": "application/json",
  ".mjs": "text/javascript",
  ".png": "image/png",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
  ".webmanifest": "application/manifest+json",
};

/**
 * Serves a folder on loopback as a plain static host would, under the path `base`.
 * `headers` go on every response. `route(request, response)` sees each request first, and returns true if it
 * answered. Resolves to { url, requests, close }: `url` ends in "/", and `requests` lists { method, url }.
 */
export async function serve(folder, { base = "/", headers = {}, route } = {}) {
  const requests = [];
  const server = createServer(async (request, response) => {
    requests.push({ method: request.method, url: request.url });
    for (const [name, value] of Object.entries(headers)) response.setHeader(name, value);
    if (await route?.(request, response)) return;
    try {
      const path = decodeURIComponent(new URL(request.url, "http://localhost").pathname);
      let file = join(folder, path.slice(base.length));
      if (!path.startsWith(base) || !(file + sep).startsWith(join(folder, sep))) throw new Error("outside");
      if ((await stat(file)).isDirectory()) file = join(file, "index.html");
      const body = await readFile(file);
      const type = TYPES[extname(file)] ?? "application/octet-stream";
      response.writeHead(200, { "content-type": type, "content-length": body.length }).end(body);
    } catch {
      response.writeHead(404, { "content-type": "text/html" }).end("<!doctype html><h1>Not found</h1>");
    }
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  return {
    url: `http://127.0.0.1:${server.address().port}${base}`,
    requests,
    close() {
      server.closeAllConnections();
      return new Promise((resolve) => server.close(resolve));
    },
  };
}

/** An empty folder outside the checkout, removed when the process ends. */
export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), "rastercast-"));
  process.once("exit", () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Imports a module of js/src that the package does not export. */
export async function importSource(path) {
  const outfile = join(temporaryFolder(), "module.mjs");
  const { build } = await import("esbuild");
  await build({ entryPoints: [join(root, "js/src", path)], outfile, bundle: true, format: "esm" });
  return import(pathToFileURL(outfile));
}

/** Imports those of the page's modules that need no DOM, as one. `names` are paths in demo/src, parted by spaces. */
export async function importPage(names) {
  const outfile = join(temporaryFolder(), "page.mjs");
  const built = (name) => pathToFileURL(join(dist, name)).href;
  const { build } = await import("esbuild");
  await build({
    stdin: { contents: names.replace(/\S+/g, 'export * from "./$&.js";'), resolveDir: join(root, "demo/src") },
    alias: { rastercast: built("index.js"), "rastercast/kit": built("kit.js") },
    external: ["file:*"],
    ...{ outfile, bundle: true, format: "esm" },
  });
  return import(pathToFileURL(outfile));
}

/**
 * A monthly cube: a travelling yearly wave of amplitude 1, plus uniform noise of width `noise`.
 * It uses nothing outside itself, so that a test can send its source to a page.
 */
export function waveCube({ steps = 72, rows = 4, columns = 5, noise = 0.2, seed = 1 } = {}) {
  const cells = rows * columns;
  const values = new Float32Array(steps * cells);
  let state = seed;
  for (let i = 0; i < values.length; i++) {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    const phase = Math.floor(i / cells) / 12 + (i % cells) / cells;
    values[i] = Math.sin(2 * Math.PI * phase) + noise * (state / 2 ** 32 - 0.5);
  }
  const month = (step) => `${1980 + Math.floor(step / 12)}-${String((step % 12) + 1).padStart(2, "0")}-01`;
  return {
    values,
    x: Array.from({ length: columns }, (_, i) => 10 + (i * 20) / columns),
    y: Array.from({ length: rows }, (_, i) => 50 - (i * 20) / rows),
    time: Array.from({ length: steps }, (_, step) => month(step)),
    crs: "EPSG:4326",
    name: "wave",
    units: "m",
  };
}
