// The site without a network, and the single file without a server.
import assert from "node:assert/strict";
import { copyFileSync, cpSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { pathToFileURL } from "node:url";
import { writeServiceWorker } from "../../../demo/build.mjs";
import { dist, launchChromium, serve, temporaryFolder, waveCube } from "../helpers.mjs";
import { assertPainted, atSea, drop, HERO, netcdf4, opened, readGrid, site, stepOf, visit } from "./page-helpers.mjs";

const wave = atSea(waveCube({ noise: 0 }));
const LINK = "#v=1&data=winter-storm&model=seasonal-naive&cells=sharp";
const STORM = "The blizzard of January 1996";
let browser;

before(async () => {
  browser = await launchChromium();
});
after(() => browser.close());

/** The wave repeats each year, so its forecast for January is its first step. */
async function forecastNetCDF4(page) {
  await drop(page, "wave.nc", await netcdf4({ ...wave, steps: 72 }, { wave: wave.values }));
  await opened(page, "wave.nc");
  assert.equal(await page.locator(".date").innerText(), "Jan 1986");
  assertPainted(
    (await readGrid(page.locator(HERO), wave)).map(({ colour }) => colour),
    stepOf(wave, 0),
  );
}

test("the single file forecasts a NetCDF-4 file from file://, and asks for nothing", async (t) => {
  const alone = join(temporaryFolder(), "rastercast.html");
  copyFileSync(join(dist, "rastercast.html"), alone);
  assert.ok(statSync(alone).size < 8e6, "it stays under 8 MB");
  const page = await visit(t, browser, undefined, { offline: true });
  const requests = [];
  page.context().on("request", (request) => /^(blob|data):/.test(request.url()) || requests.push(request.url()));
  await page.goto(pathToFileURL(alone).href + LINK);
  await opened(page, STORM);
  await forecastNetCDF4(page);
  assert.deepEqual(requests, [pathToFileURL(alone).href]);
});

test("the site picks up a new release, and then works with its server gone", async (t) => {
  const folder = temporaryFolder();
  cpSync(site, folder, { recursive: true });
  const server = await serve(folder, { base: "/maps/", headers: { "cache-control": "max-age=3600" } });
  t.after(() => server.close());
  const page = await visit(t, browser, server.url + LINK, { serviceWorkers: "allow" });
  await page.waitForFunction(() => navigator.serviceWorker.controller);
  const modules = new Set(server.requests.map(({ url }) => url).filter((url) => url.endsWith(".wasm")));
  assert.deepEqual([...modules], ["/maps/rastercast.wasm"]);

  const index = join(folder, "index.html");
  writeFileSync(index, readFileSync(index, "utf8").replace("<noscript>", "<p>second release</p><noscript>"));
  await writeServiceWorker(folder);
  const later = await page.context().newPage();
  await later.goto(server.url + LINK);
  assert.equal(await later.getByText("second release").count(), 1, "the next visit shows it at once");
  await page.getByRole("button", { name: "Reload" }).waitFor();
  assert.equal(await later.getByRole("button", { name: "Reload" }).count(), 0);
  await later.close();
  await server.close();
  await page.getByRole("button", { name: "Reload" }).click();
  await page.getByText("second release").waitFor();
  await opened(page, STORM);
  await forecastNetCDF4(page);
  assert.equal((await page.evaluate(() => caches.keys())).length, 1);
});

test("after one visit, the whole site works offline", async (t) => {
  const server = await serve(site);
  t.after(() => server.close());
  const page = await visit(t, browser, server.url + LINK, { serviceWorkers: "allow" });
  await page.waitForFunction(() => navigator.serviceWorker.controller);
  await server.close();
  const files = readdirSync(site, { recursive: true }).filter((name) => /\./.test(name) && !/^service-w/.test(name));
  const absent = await page.evaluate(
    (names) =>
      Promise.all(
        names.map((name) =>
          fetch(name).then(
            ({ ok }) => (ok ? [] : name),
            () => name,
          ),
        ),
      ),
    files,
  );
  assert.deepEqual(absent.flat(), []);
  await page.goto("about:blank");
  await page.goto(`${server.url}#v=1&data=airport-stations&view=space&model=ssa`);
  await opened(page, "One day at 108 weather stations");
  assert.deepEqual([await page.locator(".error").count(), await page.locator(".map canvas").count()], [0, 3]);
});

test("the site gives its address up to whatever is served there later", async (t) => {
  let other = false;
  const route = ({ url }, response) => {
    if (!other) return false;
    const [type, body] = {
      "/": ["text/html", '<script src="index.js"></script>'],
      "/index.js": ["text/javascript", 'document.title = "Another project"'],
    }[url] ?? ["text/plain"];
    return response.writeHead(body ? 200 : 404, { "content-type": type }).end(body);
  };
  const server = await serve(site, { route });
  t.after(() => server.close());
  const page = await visit(t, browser, server.url + LINK, { serviceWorkers: "allow" });
  await page.waitForFunction(() => navigator.serviceWorker.controller);
  other = true;
  await page.reload();
  assert.equal(await page.title(), "Another project");
  assert.deepEqual(
    await page.evaluate(() => Promise.all([caches.keys(), navigator.serviceWorker.getRegistrations()])),
    [[], []],
  );
});
