// <rastercast-map> as a visitor meets it: stored forecasts, chances, the chart, zoom, and old browsers.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { transformSync } from "esbuild";
import { createEngine } from "rastercast";
import { dist, launchChromium, serve, waveCube } from "../helpers.mjs";
import { eventsAfter, html, watch } from "./element-host.mjs";
import { assertAccessible, assertNear, atSea, numbersIn, readGrid } from "./page-helpers.mjs";

const wave = atSea(waveCube({ steps: 144 }));
const rain = { ...wave, name: "rain", units: "mm", values: wave.values.map((value) => 5 + value) };
/** A forecast that no model would make, so that showing it proves that nothing was fitted. */
const layer = (at) => ({
  ...rain,
  time: ["1992-01-01", "1992-02-01"],
  values: Array.from({ length: 40 }, (_, i) => at(i)),
});
const stored = {
  model: "ssa",
  mean: layer((i) => 1011 + i / 10),
  sd: layer(() => 1),
  intervals: [{ coverage: 80, lower: layer((i) => 1010 + i / 10), upper: layer((i) => 1013 + i / 10) }],
  usual: layer(() => 1012),
  terciles: {
    below: layer((i) => (i % 2 ? 0.1 : 0.72)),
    near: layer(() => 0.18),
    above: layer((i) => (i % 2 ? 0.72 : 0.1)),
    lower: layer(() => 1011),
    upper: layer(() => 1013),
  },
  details: {},
  notes: ["<b>No better</b> than the usual."],
  noteCodes: ["no-skill"],
};
/** Just large enough for a provisional forecast. */
const large = {
  ...waveCube({ steps: 101, rows: 100, columns: 200 }),
  x: Array.from({ length: 200 }, (_, i) => 170 + i / 2),
  y: Array.from({ length: 100 }, (_, i) => 46 - i / 2),
};
const engine = await createEngine({ workers: 1 });
const netcdf = (data) => engine.export(data, { format: "netcdf" });
const files = {
  "/rain.nc": await netcdf(rain),
  "/showers.nc": await netcdf({ ...rain, values: wave.values.map((value) => Math.max(0, value + 0.7)) }),
  "/utm.nc": await netcdf({ ...rain, crs: "", x: [-2, -1, 0, 1, 2].map((i) => 5e5 + 1e3 * i), y: [2e3, 1e3, 0, -1e3] }),
  "/heat.nc": await netcdf({ ...wave, units: "K", values: wave.values.map((value) => 283.15 + value) }),
  "/large.nc": await netcdf(large),
  "/stored.nc": await netcdf(stored),
  "/plain.nc": await netcdf({ ...stored, terciles: undefined, notes: [], noteCodes: [] }),
};
const browser = await launchChromium();
after(() => Promise.all([browser.close(), engine.close()]));

async function open(t, body, options) {
  const route = ({ url }, response) =>
    (url === "/" || files[url]) && response.end(files[url] ?? html("element.js", body));
  const server = await serve(dist, { route });
  t.after(() => server.close());
  const page = await watch(t, browser, server.url, options);
  const element = page.locator("rastercast-map");
  const text = (part) => page.locator(part).innerText();
  const assign = (values) => element.evaluate((map, values) => void Object.assign(map, values), values);
  const figures = async () => numbersIn((await text(".reading")).split(": ")[1]);
  return { page, server, element, text, figures, assign, cells: () => readGrid(page.locator("canvas"), wave) };
}

const frames = (page) => page.evaluate(() => new Promise((r) => requestAnimationFrame(() => requestAnimationFrame(r))));

test("a stored forecast is shown as it is, with its ranges, chances, warning and chart", async (t) => {
  const { page, element, text, figures, assign, cells } = await open(
    t,
    '<rastercast-map src="stored.nc" title="<i>Rain"></rastercast-map>',
  );
  assert.deepEqual(await eventsAfter(page, 1), ["ssa"]);
  assert.deepEqual(
    [await text(".title"), await text(".caption")],
    ["<i>Rain", "rain · Jan 1992 · forecast, 1 month ahead"],
  );
  assert.match(await text(".warning"), /no better than guessing what is usual/);
  await page.mouse.move(...(await cells())[1].at);
  const reading = "46°N 176°E: 1011.1 mm, 80% range 1010.1 to 1013.1 · Drier 10%, Near usual 18%, Wetter 72%";
  assert.equal(await text(".reading"), reading);
  await page.getByRole("button", { name: "Notes" }).click();
  assert.equal(await text(".note:first-child"), stored.notes[0]);

  await assign({ src: "rain.nc", forecast: "stored.nc", layer: "terciles" });
  await eventsAfter(page, 2);
  const [dry, wet] = await cells();
  assert.ok(dry.colour[0] > dry.colour[1] && wet.colour[1] > wet.colour[0] + 50, "brown, then green");

  await assign({ layer: "uncertainty" });
  await page.locator(".reading", { hasText: /: 1.00 mm standard error · 101\d.\d mm, 80% range/ }).waitFor();
  await assign({ layer: "anomaly" });
  await page.locator(".reading", { hasText: "from the usual" }).waitFor();
  const { at, colour } = (await cells())[19];
  assert.ok(colour[1] > colour[0], "wetter is not red");
  await page.mouse.click(...at);
  assert.deepEqual((await figures()).slice(0, 4), [0.9, 80, -0.1, 2.9]);
  await frames(page);
  // The band runs from -0.1 at the first step to 4.9 at the second, about means of 0.9 and 2.9.
  const [band, mean] = await page
    .locator("path.band, path.mean")
    .evaluateAll((paths) => paths.map((path) => path.getBBox().height));
  assertNear(band / mean, 5 / 2, 0.02);
  assert.equal((await page.locator("path.past").getAttribute("d")).match(/[ML]/g).length, 24);
  await assertAccessible(page, "the element with its chart and notes");

  await assign({ bbox: [172, 34, 180, 46] });
  assert.equal((await eventsAfter(page, 3))[2], "bad-option");
  assert.match(await text(".error"), /on different cells/);
  await assign({ src: null, bbox: null, forecast: "plain.nc", layer: "terciles" });
  await eventsAfter(page, 4);
  assert.match(await text(".error"), /stored forecast holds none/);
  assert.equal(await element.evaluate((map) => map.forecast.terciles.near.values.length), 40);
});

test("it waits for the viewport at its full height, takes properties, and gives the engine's chances", async (t) => {
  const early = 'Object.assign(document.querySelector("rastercast-map"), { src: "rain.nc", span: 3, horizon: 2 })';
  const tag = '<rastercast-map model="climatology" layer="terciles" dry-limit="none"></rastercast-map>';
  const { page, server, element, text, figures, assign, cells } = await open(
    t,
    `<p style="height: 4000px"></p>${tag}<script>${early}</script>`,
  );
  await frames(page);
  assert.deepEqual(
    server.requests.filter(({ url }) => /\.(nc|wasm)$/.test(url)),
    [],
  );
  const { height } = await element.boundingBox();
  await element.scrollIntoViewIfNeeded();
  assert.deepEqual(await eventsAfter(page, 1), ["climatology"]);
  assert.deepEqual([height, (await element.boundingBox()).height], [576, 576]);
  assert.equal(await text(".caption"), "rain · Jan–Mar 1992 · outlook");
  const options = { model: "climatology", span: 3, horizon: 2, terciles: true };
  const outlook = await engine.forecast(await engine.open(files["/rain.nc"]), options);
  const { terciles } = outlook;
  await page.mouse.move(...(await cells())[6].at);
  const chances = await figures();
  for (const [i, name] of ["below", "near", "above"].entries())
    assertNear(chances[i], 100 * terciles[name].values[6], 1);

  const words = () => Promise.all([".caption", ".reading"].map(text));
  const live = await words();
  files["/outlook.nc"] = await netcdf(outlook);
  await assign({ src: "outlook.nc", span: null });
  await eventsAfter(page, 2);
  assert.deepEqual(await words(), live, "published, it reads the same");

  await assign({ src: "heat.nc", layer: null, celsius: "", min: "none", range: [9, 11] });
  await eventsAfter(page, 3);
  const [kelvin, ...read] = await element.evaluate((map) => [
    map.forecast.mean.values[6],
    map.horizon,
    map.span,
    map.celsius,
    map.min,
    map.range,
    map.getAttribute("src"),
  ]);
  assert.deepEqual(read, [2, null, true, "none", "9,11", "heat.nc"]);
  assert.match(await text(".reading"), /: [\d.]+ °C/);
  assertNear((await figures())[0], kelvin - 273.15, 0.051);
});

test("a large file gets a provisional map, marked so, until the real forecast comes", async (t) => {
  // Cancels at the first map, so that the test sees it however quick the machine.
  const prepare = () =>
    addEventListener("load", () => {
      const root = document.querySelector("rastercast-map").shadowRoot;
      const observer = new MutationObserver(() => {
        if (!root.querySelector(".warning")) return;
        observer.disconnect();
        root.querySelector(".cancel").click();
      });
      observer.observe(root, { childList: true, subtree: true });
    });
  const { page, element, text } = await open(
    t,
    '<rastercast-map src="large.nc" model="eof-var" horizon="2"></rastercast-map>',
    {
      prepare,
    },
  );
  page.setDefaultTimeout(120_000);
  const again = page.getByRole("button", { name: "Run again" });
  await again.waitFor();
  assert.match(await text(".warning"), /^Provisional/);
  await page.locator(".slider").press("ArrowRight");
  assert.equal(await text(".caption"), "wave · Jul 1988 · provisional forecast, 2 months ahead");
  const [lat, lon, first] = numbersIn(await text(".reading"));
  const cell = 200 * large.y.indexOf(lat) + large.x.indexOf(360 - lon);
  assertNear(first, Math.sin(2 * Math.PI * (102 / 12 + cell / 20_000)), 0.1);
  assert.deepEqual(await element.evaluate((map) => [map.forecast, window.events]), [null, []]);

  await again.click();
  assert.deepEqual(await eventsAfter(page, 1), ["eof-var"]);
  assert.equal(await text(".caption"), "wave · Jul 1988 · forecast, 2 months ahead");
  assert.equal(await page.getByText("Provisional").count(), 0);
  assert.match(await text(".reading"), /80% range/);
});

test("it shows the bounds that the engine chose, or that it was given", async (t) => {
  const { page, element, text, assign } = await open(
    t,
    '<rastercast-map src="showers.nc" model="climatology"></rastercast-map>',
  );
  const lowest = () => element.evaluate(({ forecast }) => Math.min(...forecast.intervals[1].lower.values));
  await eventsAfter(page, 1);
  assert.deepEqual([await text(".limits"), await lowest()], ["never below 0", 0]);
  await assign({ min: "none", transform: "none" });
  await eventsAfter(page, 2);
  assert.deepEqual([await page.locator(".limits").isVisible(), (await lowest()) < 0], [false, true]);
  await assign({ src: "heat.nc", min: 273.15, max: 300, celsius: true });
  await eventsAfter(page, 3);
  assert.equal(await text(".limits"), "never below 0 or above 26.85");
});

test("crs places a file that states none", async (t) => {
  const { page, text, assign } = await open(t, '<rastercast-map src="utm.nc" model="climatology"></rastercast-map>');
  await eventsAfter(page, 1);
  assert.match(await text(".reading"), /^x 500000, y 1000: /);
  await assign({ crs: "EPSG:32631" });
  await eventsAfter(page, 2);
  // Zone 31's middle meridian is 3°E, and a kilometre is 0.009° of latitude.
  assert.match(await text(".reading"), /^0.01°N 3°E: /);
});

test("wheel, drag, pinch and keys move the map, and the page still scrolls", async (t) => {
  const body = '<rastercast-map forecast="stored.nc"></rastercast-map><p style="height: 4000px"></p>';
  const { page, text, figures, cells } = await open(t, body, { hasTouch: true });
  await eventsAfter(page, 1);
  const grid = await cells();
  const [x, y] = grid[7].at;
  const width = grid[8].at[0] - x;
  /** The cell that lies so many unzoomed cells to the right of cell 7's first place. */
  const cellAt = async (across) => {
    await frames(page);
    await page.mouse.move(x + across * width, y);
    return Math.round(10 * ((await figures())[0] - 1011));
  };
  assert.deepEqual([await cellAt(0.9), await cellAt(0)], [8, 7]);
  await page.keyboard.down("Control");
  for (const _ of [1, 2]) await page.mouse.wheel(0, -100);
  await page.keyboard.up("Control");
  assert.deepEqual([await cellAt(0.9), await cellAt(1.1), await cellAt(0)], [7, 8, 7]);
  await page.mouse.down();
  await page.mouse.move(x - 2 * width, y, { steps: 3 });
  await page.mouse.up();
  assert.equal(await cellAt(0), 8);
  assert.equal(await page.locator(".chart").isVisible(), false, "a drag is no click");
  for (const _ of [1, 2]) await page.keyboard.press("Shift+ArrowLeft");
  assert.equal(await cellAt(0), 7);
  await page.keyboard.press("0");
  assert.equal(await cellAt(0.9), 8);
  for (const key of ["ArrowDown", "ArrowLeft", "Enter"]) await page.keyboard.press(key);
  assert.equal(await text(".place"), "38°N 180° · mm");
  await page.getByRole("button", { name: "Close the chart" }).click();
  // The map takes the chart's room on the next frame, and fingers hold the map as it is drawn.
  await frames(page);

  const session = await page.context().newCDPSession(page);
  const touch = (type, ...touchPoints) => session.send("Input.dispatchTouchEvent", { type, touchPoints });
  const fingers = (apart) => [-apart, apart].map((by, id) => ({ x: x + by, y, id }));
  await touch("touchStart", ...fingers(40));
  await touch("touchMove", ...fingers(80));
  await touch("touchEnd");
  assert.deepEqual([await cellAt(0.9), await cellAt(1.1)], [7, 8]);
  assert.deepEqual([await page.evaluate(() => scrollY), await page.evaluate(() => visualViewport.scale)], [0, 1]);
  await page.mouse.wheel(0, 30);
  await page.waitForFunction(() => scrollY === 30);
  await touch("touchStart", { x, y });
  for (const by of [40, 80]) await touch("touchMove", { x, y: y - by });
  await touch("touchEnd");
  await page.waitForFunction(() => scrollY > 30);
  assert.equal(await page.evaluate(() => window.events.length), 1, "nothing was made again");
});

test("it runs without what Safari 16 or Chrome 100 lacks, under any language, and tells an older browser why not", async (t) => {
  const prepare = () => {
    for (const [owner, name] of [
      [URL, "canParse"],
      [URL, "parse"],
      [ShadowRoot.prototype, "adoptedStyleSheets"],
      [Promise, "withResolvers"],
      [AbortSignal, "any"],
      [Object, "groupBy"],
      ...["toSorted", "toReversed", "toSpliced", "with"].map((name) => [Array.prototype, name]),
      ...["toSorted", "toReversed", "with"].map((name) => [Object.getPrototypeOf(Int8Array.prototype), name]),
    ]) {
      delete owner[name];
    }
    Object.defineProperties(navigator, { language: { value: "C" }, languages: { value: ["C"] } });
  };
  const { page, server, element } = await open(t, '<rastercast-map src="stored.nc"></rastercast-map>', {
    prepare,
  });
  assert.deepEqual(await eventsAfter(page, 1), ["ssa"]);
  assert.equal((await element.boundingBox()).height, 576);
  for (const { url } of server.requests.filter(({ url }) => /element|shared/.test(url))) {
    const source = await (await fetch(new URL(url, server.url))).text();
    const [now, old] = ["esnext", "safari15"].map(
      (target) => transformSync(source, { target, minifyWhitespace: true }).code,
    );
    assert.ok(now === old, `${url} has syntax that Safari 15 cannot parse`);
  }
  await page.addInitScript(() => {
    WebAssembly.validate = (bytes) => !new Uint8Array(bytes).includes(0x7b);
  });
  await page.reload();
  assert.deepEqual(await eventsAfter(page, 1), ["load"]);
  await page.getByText("This browser is too old").waitFor();
});
