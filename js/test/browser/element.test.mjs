// <rastercast-map>, on the kinds of host that people have.
import assert from "node:assert/strict";
import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { createEngine } from "rastercast";
import { launchChromium, root, serve, temporaryFolder, waveCube } from "../helpers.mjs";
import { eventsAfter, html, watch } from "./element-host.mjs";
import { assertAccessible, assertPainted, assertPrinted, atSea, readGrid, site, stepOf } from "./page-helpers.mjs";

const wave = atSea(waveCube());
const TAG = '<rastercast-map src="wave.nc" model="climatology" horizon="3"></rastercast-map>';
const folder = temporaryFolder();
let browser;
let file;
let expected;

before(async () => {
  const engine = await createEngine({ workers: 1 });
  file = await engine.export(wave, { format: "netcdf" });
  expected = await engine.forecast(await engine.open(file), { model: "climatology", horizon: 3 });
  await engine.close();
  cpSync(site, join(folder, "rastercast"), { recursive: true });
  writeFileSync(join(folder, "wave.nc"), file);
  browser = await launchChromium();
});
after(() => browser.close());

async function host(t, { body = TAG, script = "rastercast/element.js", from = folder, ...options } = {}) {
  if (from === folder) writeFileSync(join(folder, "index.html"), html(script, body));
  const server = await serve(from, { base: "/blog/2026/", ...options });
  t.after(() => server.close());
  return { page: await watch(t, browser, server.url), server };
}

const set = (page, attributes) =>
  page.locator("rastercast-map").evaluate((element, attributes) => {
    for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  }, attributes);

async function assertDrawn(page, lead = 1) {
  const cells = await readGrid(page.locator("canvas").first(), wave);
  assertPainted(
    cells.map(({ colour }) => colour),
    stepOf(expected.mean, lead - 1),
  );
  return cells;
}

async function assertWorks({ page }) {
  assert.deepEqual(await eventsAfter(page, 1), ["climatology"]);
  await assertDrawn(page);
}

/** The policies that docs/guides/embedding.md spells out, in order. */
const POLICIES = [
  ...readFileSync(join(root, "docs/guides/embedding.md"), "utf8").matchAll(/^Content-Security-Policy: (.*)$/gm),
].map(([, policy]) => policy);

test("it draws from a sub-path, under the documented CSP, with a wrong MIME type for .wasm", async (t) => {
  const route = (request, response) =>
    request.url.endsWith(".wasm") &&
    response.writeHead(200, { "content-type": "text/plain" }).end(readFileSync(join(site, "rastercast.wasm")));
  await assertWorks(await host(t, { route, headers: { "content-security-policy": POLICIES[0] } }));
});

test("it draws from a second origin, under the documented CSP", async (t) => {
  const library = await serve(site, { headers: { "access-control-allow-origin": "*" } });
  t.after(() => library.close());
  const policy = POLICIES[1].replaceAll("https://cdn.example.org", new URL(library.url).origin);
  await assertWorks(
    await host(t, { script: `${library.url}element.js`, headers: { "content-security-policy": policy } }),
  );
});

test("it draws after a Vite build", async (t) => {
  const project = temporaryFolder();
  for (const name of ["node_modules", "public"]) mkdirSync(join(project, name));
  symlinkSync(root, join(project, "node_modules/rastercast"));
  writeFileSync(join(project, "public/wave.nc"), file);
  writeFileSync(join(project, "main.js"), 'import "rastercast/element";');
  writeFileSync(join(project, "index.html"), html("./main.js", TAG));
  await (await import("vite")).build({ root: project, base: "./", logLevel: "error" });
  await assertWorks(await host(t, { from: join(project, "dist") }));
});

test("it follows its attributes and its box, and keeps its map through an error", async (t) => {
  const { page, server } = await host(t);
  await eventsAfter(page, 1);
  await assertAccessible(page, "the element");
  await set(page, { lead: 3 });
  await page.mouse.move(...(await assertDrawn(page, 3))[7].at);
  assertPrinted((await page.locator(".reading").innerText()).split(": ")[1], stepOf(expected.mean, 2)[7]);

  await page
    .locator("rastercast-map")
    .evaluate(({ style }) => Object.assign(style, { width: "420px", height: "300px" }));
  await page.waitForFunction(() => {
    const canvas = document.querySelector("rastercast-map").shadowRoot.querySelector("canvas");
    return canvas.width === 420 && canvas.height < 300 && canvas.height === canvas.clientHeight;
  });
  await assertDrawn(page, 3);
  await page.locator("rastercast-map").evaluate(({ style }) => style.removeProperty("height"));

  await set(page, { horizon: "soon" });
  assert.deepEqual(await eventsAfter(page, 2), ["climatology", "bad-option"]);
  assert.match(await page.getByRole("alert").innerText(), /horizon="soon": give a number/);
  await assertDrawn(page, 3);

  await set(page, { horizon: 2, model: "persistence", layer: "anomaly" });
  assert.deepEqual(await eventsAfter(page, 3), ["climatology", "bad-option", "persistence"]);
  assert.equal(await page.locator(".caption").innerText(), "wave · Feb 1986 · forecast, 2 months ahead");
  const fetches = () => server.requests.filter(({ url }) => url.endsWith("wave.nc")).length;
  const before = fetches();
  await set(page, { model: "climatology", min: 0.5 });
  await eventsAfter(page, 4);
  assert.equal(await page.locator("rastercast-map").evaluate(({ forecast }) => Math.min(...forecast.mean.values)), 0.5);
  assert.equal(fetches(), before, "another model does not read the file again");
  await page.locator("rastercast-map").evaluate(async (element) => {
    element.setAttribute("model", "damped-persistence");
    await Promise.resolve();
    element.shadowRoot.querySelector(".cancel").click();
  });
  await page.getByRole("button", { name: "Run again" }).click();
  assert.equal((await eventsAfter(page, 5)).at(-1), "damped-persistence");
  await set(page, { src: "absent.nc" });
  await eventsAfter(page, 6);
  assert.match(await page.getByRole("alert").innerText(), /absent\.nc.*404/);
});

test("several share one engine, and removed ones stop their work", async (t) => {
  const { page, server } = await host(t, { body: TAG.replace(" src", ' loading="eager" src').repeat(3) });
  assert.deepEqual(await eventsAfter(page, 3), Array(3).fill("climatology"));
  assert.equal(server.requests.filter(({ url }) => url.endsWith(".wasm")).length, 1);
  const closed = page.workers().map((worker) => new Promise((resolve) => worker.once("close", resolve)));
  assert.ok(closed.length > 0);
  const fired = await page.evaluateHandle(async () => {
    const fired = [];
    for (const element of document.querySelectorAll("rastercast-map")) {
      for (const type of ["forecast", "error"]) element.addEventListener(type, () => fired.push(type));
      element.setAttribute("model", "stpca");
      await new Promise((resolve) => setTimeout(resolve));
      element.remove();
    }
    return fired;
  });
  await Promise.all(closed);
  assert.deepEqual(await fired.jsonValue(), []);
});

test("importing it where there is no DOM does no harm", async () => {
  assert.equal(typeof (await import("rastercast/element")).RastercastMap, "function");
});
