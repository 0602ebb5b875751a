// The engine in Chromium, on each kind of host. It works, or fails with a "load" error that names the cure.

import assert from "node:assert/strict";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { build as esbuild } from "esbuild";
import { createEngine } from "rastercast";
import * as vite from "vite";
import { dist, launchChromium, root, serve, temporaryFolder, waveCube } from "../helpers.mjs";

const browser = await launchChromium();
after(() => browser.close());

const STRICT = "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; worker-src 'self'; connect-src 'self'";
const CORS = { "access-control-allow-origin": "*" };
const wasm = readFileSync(join(dist, "rastercast.wasm"));

/** Opens a gzipped file, which takes a lazy reader, and forecasts it with a team. It runs in Node and in a page. */
async function journey(create, file, options) {
  try {
    const engine = await create({ workers: 2, ...options });
    const cube = await engine.open(new Uint8Array(file));
    const { mean } = await engine.forecast(cube, { model: "lim", horizon: 1 });
    await engine.close();
    return Array.from(mean.values);
  } catch (error) {
    return `${error.code}: ${error.message}`;
  }
}

const engine = await createEngine();
const file = [...gzipSync(await engine.export(waveCube({ rows: 8, columns: 10 }), { format: "netcdf" }))];
await engine.close();
const expected = await journey(createEngine, file);
assert.equal(expected.length, 80, expected);

/** A module that runs the journey, for the test to read from `window.outcome`. */
const script = (from, options = {}) =>
  `import { createEngine } from "${from}";
   window.outcome = (${journey})(createEngine, [${file}], ${JSON.stringify(options)});`;
const PAGE = '<!doctype html><link rel="icon" href="data:,"><script type="module" src="./main.js"></script>';

async function visit(context, url, prepare) {
  const page = await browser.newPage();
  context.after(() => page.close());
  await prepare?.(page);
  await page.goto(url);
  return page.evaluate(() => window.outcome);
}

/** Serves dist/, with a page that runs `main`. `files` replaces others: name → [type, body, status]. */
async function host(context, { main = script("./index.js"), files = {}, ...options } = {}) {
  const made = { "": ["text/html", PAGE], "main.js": ["text/javascript", main], ...files };
  const route = (request, response) => {
    const [type, body, status = 200] = made[request.url.split("/").at(-1)] ?? [];
    return type && response.writeHead(status, { "content-type": type }).end(body);
  };
  const server = await serve(dist, { route, ...options });
  context.after(() => server.close());
  return server;
}

const policy = (text) => ({ headers: { "content-security-policy": text } });
const NOT_FOUND = ["text/html", "<!doctype html><h1>Not found</h1>"];

const working = {
  "a plain host": {},
  "a sub-path": { base: "/class/year-9/" },
  "a strict Content-Security-Policy": policy(STRICT),
  "a wrong MIME type": { files: { "rastercast.wasm": ["text/plain", wasm] } },
  "a .wasm kept elsewhere": {
    main: script("./index.js", { wasmURL: "assets/moved.bin" }),
    files: { "moved.bin": ["application/wasm", wasm], "rastercast.wasm": [...NOT_FOUND, 404] },
  },
};
for (const [name, options] of Object.entries(working)) {
  test(`gives Node's numbers from ${name}`, async (context) => {
    assert.deepEqual(await visit(context, (await host(context, options)).url), expected);
  });
}

const failing = {
  "a missing .wasm": [{ files: { "rastercast.wasm": [...NOT_FOUND, 404] } }, /HTTP 404.*copy rastercast\.wasm/],
  "a page in place of the .wasm": [{ files: { "rastercast.wasm": NOT_FOUND } }, /is an HTML page.*wasmURL/],
  "a cut .wasm": [{ files: { "rastercast.wasm": ["application/wasm", wasm.subarray(0, 9999)] } }, /damaged.*again/],
  "a .wasm left gzipped": [
    { files: { "rastercast.wasm": ["application/wasm", gzipSync(wasm.subarray(0, 99))] } },
    /Content-Encoding/,
  ],
  "a missing worker": [{ files: { "worker.js": [...NOT_FOUND, 404] } }, /worker\.js did not start.*serve it/],
  "a missing reader": [{ files: { "inflate-reader.js": [...NOT_FOUND, 404] } }, /reader\.js did not load.*serve it/],
  "a policy against WebAssembly": [policy(STRICT.replace(" 'wasm-unsafe-eval'", "")), /add 'wasm-unsafe-eval'/],
  "a policy against workers": [policy(STRICT.replace("worker-src 'self'", "worker-src 'none'")), /worker-src 'self'/],
  "a policy against fetching": [policy(STRICT.replace("; connect-src 'self'", "")), /connect-src/],
};
for (const [name, [options, cure]] of Object.entries(failing)) {
  test(`names the cure for ${name}`, async (context) => {
    const outcome = await visit(context, (await host(context, options)).url);
    assert.match(outcome, /^load: /);
    assert.match(outcome, cure);
  });
}

test("names the cure for a browser without SIMD", async (context) => {
  // Chromium has no switch for this: refuse, as an old browser would, any module that mentions the type v128.
  const withoutSIMD = (page) =>
    page.addInitScript(() => {
      WebAssembly.validate = (bytes) => !new Uint8Array(bytes).includes(0x7b);
    });
  assert.match(await visit(context, (await host(context)).url, withoutSIMD), /^load: .*no SIMD.*use a current/);
});

test("works from a second origin, under a policy that names it", async (context) => {
  const { url } = await host(context, { headers: CORS });
  const { origin } = new URL(url);
  const allowed = `default-src 'none'; script-src 'self' ${origin} 'wasm-unsafe-eval'; connect-src ${origin}; worker-src`;
  const main = script(`${url}index.js`);
  const open = await host(context, { main, ...policy(`${allowed} blob: ${origin}`) });
  assert.deepEqual(await visit(context, open.url), expected);
  const shut = await host(context, { main, ...policy(`${allowed} 'self'`) });
  assert.match(await visit(context, shut.url), /^load: .*worker-src blob:/);
});

test("fetches the .wasm once, and no reader until its format arrives", async (context) => {
  const main = `import { createEngine } from "./index.js";
    window.outcome = createEngine({ workers: 3 }).then((engine) => engine.forecast((${waveCube})({ rows: 20 })));`;
  const { url, requests } = await host(context, { main });
  await visit(context, url);
  assert.deepEqual(
    requests.map((request) => request.url).filter((path) => /wasm|reader/.test(path)),
    ["/rastercast.wasm"],
  );
});

test("an abort and a dead worker each leave the engine working", async (context) => {
  const main = `import { createEngine } from "./index.js";
    window.waveCube = ${waveCube};
    window.outcome = createEngine({ workers: 1 }).then((engine) => void (window.engine = engine));`;
  let page;
  await visit(context, (await host(context, { main })).url, (opened) => {
    page = opened;
  });
  const aborted = await page.evaluate(() => {
    const controller = new AbortController();
    const options = { origins: 200, signal: controller.signal, onProgress: () => controller.abort() };
    return window.engine.backtest(window.waveCube({ steps: 600, rows: 20 }), options).catch((error) => error.name);
  });
  assert.equal(aborted, "AbortError");

  const started = page.waitForEvent("worker");
  const works = () => page.evaluate(async () => (await window.engine.modwt(new Float64Array(64))).smooth.length);
  assert.equal(await works(), 64);
  await (await started).evaluate(() => {
    addEventListener(
      "message",
      () => {
        throw new Error("broken");
      },
      { capture: true },
    );
    globalThis.postMessage = () => {};
  });
  const death = await page.evaluate(() =>
    window.engine.modwt([1, 2]).catch((error) => `${error.code}: ${error.message}`),
  );
  assert.match(death, /^internal: a worker stopped .*broken/);
  assert.equal(await works(), 64);
});

test("standalone.js works from file://, and a plain bundle there says to use it", async (context) => {
  const folder = temporaryFolder();
  const open = (name, html) => {
    writeFileSync(join(folder, name), html);
    return visit(context, pathToFileURL(join(folder, name)).href);
  };
  cpSync(join(dist, "standalone.js"), join(folder, "standalone.js"));
  const run = `window.outcome = (${journey})(rastercast.createEngine, [${file}])`;
  assert.deepEqual(
    await open("inlined.html", `<script src="standalone.js"></script><script>${run}</script>`),
    expected,
  );

  const stdin = { contents: script("./index.js"), resolveDir: dist };
  const { outputFiles } = await esbuild({ stdin, bundle: true, format: "esm", write: false });
  const outcome = await open("plain.html", `<script type="module">${outputFiles[0].text}</script>`);
  assert.match(outcome, /^load: .*file:\/\/.*standalone\.js/);
});

test("works through Vite, built and in development", async (context) => {
  const app = temporaryFolder();
  for (const name of ["package.json", "dist"])
    cpSync(join(root, name), join(app, "node_modules/rastercast", name), { recursive: true });
  writeFileSync(join(app, "package.json"), '{ "type": "module" }');
  writeFileSync(join(app, "index.html"), PAGE);
  writeFileSync(join(app, "main.js"), script("rastercast"));
  const warnings = [];
  const customLogger = {
    ...vite.createLogger("silent"),
    warn: (text) => warnings.push(text),
    warnOnce: (text) => warnings.push(text),
  };
  // Whether a plugin counts as slow depends on the machine's load.
  const build = { rolldownOptions: { checks: { pluginTimings: false } } };
  const config = { root: app, base: "/app/", configFile: false, customLogger, logLevel: "silent", build };

  await vite.build(config);
  const built = await serve(join(app, "dist"), { base: "/app/" });
  context.after(() => built.close());
  assert.deepEqual(await visit(context, built.url), expected);

  const development = await vite.createServer({ ...config, server: { host: "127.0.0.1", port: 0, watch: null } });
  context.after(() => development.close());
  await development.listen();
  assert.deepEqual(await visit(context, development.resolvedUrls.local[0]), expected);
  assert.deepEqual(warnings, []);
});
