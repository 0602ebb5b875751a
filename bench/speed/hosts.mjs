// Runs the functions of races.mjs in Node and in Chromium.

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";
import { createEngine } from "rastercast";
import { launchChromium, root, serve } from "../../js/test/helpers.mjs";
import { loadPeers } from "../peers/index.mjs";
import { median, racesOf } from "./races.mjs";

const MSTL_WASM = "bench/peers/node_modules/@bsull/augurs/mstl_bg.wasm";
/** The browser is still starting processes just after it opens a page, which is no library's cost. */
const SETTLE_MS = 1000;
const LIBRARIES = { rastercast: "dist/index.js", pyodide: "bench/peers/node_modules/pyodide/pyodide.mjs" };

/** The median cold starts of rastercast and of a rival, which take turns. */
export async function coldStarts(host, ...rival) {
  const [us, peer] = [[], []];
  for (let round = 0; round < 7; round++) {
    us.push(await host.coldStart("rastercast"));
    peer.push(await host.coldStart(...rival));
  }
  return { us: median(us), peer: median(peer) };
}

/** Evaluates an expression in a new Node process. Returns its value, and the process's peak memory in bytes. */
export function inFreshNode(expression, flags = []) {
  const source = `import * as races from "./bench/speed/races.mjs";
    const value = await (${expression});
    console.log(JSON.stringify({ value, peak: 1024 * process.resourceUsage().maxRSS }));
    process.exit();`;
  return JSON.parse(execFileSync(process.execPath, [...flags, "--input-type=module", "-e", source], { cwd: root }));
}

export async function nodeHost(cube) {
  const races = racesOf(createEngine, cube, await loadPeers(readFileSync(join(root, MSTL_WASM))));
  return {
    name: "Node",
    version: process.versions.node,
    race: (name, library) => races[name](library && pathToFileURL(join(root, library))),
    coldStart: (who, library = LIBRARIES[who]) =>
      inFreshNode(`races.coldStart("${who}", new URL("${library}", import.meta.url))`).value,
    onField: ({ library = LIBRARIES.rastercast, ...job }) =>
      inFreshNode(`races.timeOnField(new URL("${library}", import.meta.url), ${JSON.stringify(job)})`),
    close() {},
  };
}

export async function chromiumHost(cube) {
  const { outputFiles } = await build({
    entryPoints: [join(root, "bench/peers/index.mjs")],
    bundle: true,
    format: "esm",
    write: false,
    external: ["buffer", "fs", "path", "node:*"],
    logLevel: "error",
  });
  const made = {
    "/": ["text/html", "<!doctype html><title>Benchmark</title>"],
    "/peers.js": ["text/javascript", outputFiles[0].text],
    "/values": ["application/octet-stream", Buffer.from(Float32Array.from(cube.values).buffer)],
  };
  const route = ({ url }, response) =>
    made[url] && response.writeHead(200, { "content-type": made[url][0] }).end(made[url][1]);
  const server = await serve(root, { route });
  const browser = await launchChromium();

  /** A new page has a new process, and an empty cache. */
  const inFreshPage = async (work, argument, inspect = (value) => value) => {
    const page = await browser.newPage();
    try {
      await page.goto(server.url);
      await page.waitForTimeout(SETTLE_MS);
      return await inspect(await page.evaluate(work, argument));
    } finally {
      await page.close();
    }
  };
  const axes = { x: [...cube.x], y: [...cube.y], time: cube.time, crs: cube.crs };
  return {
    name: "Chromium",
    version: browser.version(),
    race: (name, library) => inFreshPage(raceInPage, { name, library, axes, mstl: `/${MSTL_WASM}` }),
    coldStart: (who, library = LIBRARIES[who]) =>
      inFreshPage(async (args) => (await import("/bench/speed/races.mjs")).coldStart(...args), [who, `/${library}`]),
    onField: ({ library = LIBRARIES.rastercast, ...job }) =>
      inFreshPage(
        async (args) => (await import("/bench/speed/races.mjs")).timeOnField(...args),
        [`/${library}`, job],
        async (value) => ({ value, peak: await peakOfPages(browser) }),
      ),
    close: () => Promise.all([browser.close(), server.close()]),
  };
}

async function raceInPage({ name, library, axes, mstl }) {
  const bytes = async (url) => (await fetch(url)).arrayBuffer();
  const [{ createEngine }, { racesOf }, { loadPeers }] = await Promise.all(
    ["/dist/index.js", "/bench/speed/races.mjs", "/peers.js"].map((url) => import(url)),
  );
  const cube = { ...axes, values: new Float32Array(await bytes("/values")) };
  return racesOf(createEngine, cube, await loadPeers(await bytes(mstl)))[name](library && `/${library}`);
}

/** The most memory that any page's process has held, in bytes: the page, its workers and the browser's own share. */
async function peakOfPages(browser) {
  if (process.platform !== "linux") return Number.NaN;
  const { processInfo } = await (await browser.newBrowserCDPSession()).send("SystemInfo.getProcessInfo");
  const peakOf = ({ id }) => 1024 * /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${id}/status`, "utf8"))[1];
  return Math.max(...processInfo.filter(({ type }) => type === "renderer").map(peakOf));
}
