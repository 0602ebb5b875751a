// <rastercast-map> with drought, onsets, amounts and the dry-season mask.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { createEngine } from "rastercast";
import { dist, launchChromium, serve, waveCube } from "../helpers.mjs";
import { eventsAfter, html, watch } from "./element-host.mjs";
import { assertAccessible, atSea, readGrid } from "./page-helpers.mjs";

const [GREY, ORANGE] = ["169,169,169", "253,141,60"];
const wave = atSea(waveCube({ steps: 181, noise: 1 }));
/** To January 1995. Cells 0 and 10 are deserts. */
const rain = {
  ...wave,
  name: "rain",
  units: "mm/day",
  values: wave.values.map((value, i) => (3 + value) / (i % 10 ? 1 : 100)),
};
const engine = await createEngine({ workers: 1 });
const areas = [{ name: "Desert", bbox: [wave.x[0] - 1, wave.y[0] - 1, wave.x[0] + 1, wave.y[0] + 1] }];
const asked = {
  model: "climatology",
  start: "1994-12",
  span: 3,
  horizon: 1,
  total: "amount",
  terciles: true,
  drought: true,
};
const outlook = await engine.forecast(rain, { ...asked, areas });
outlook.drought.spi.values[1] = -1.7;
outlook.drought.severe.values[1] = 0.64;

const onsets = (at) => ({
  ...{ ...wave, name: "rain_onset", units: "days", statistic: "onset" },
  ...{ time: ["1995-10-15"], timeBounds: [["1995-10-15", "1996-01-01"]] },
  values: Array.from({ length: 20 }, (_, cell) => (cell ? at + cell : 78)),
});
const intervals = [{ coverage: 80, lower: onsets(20), upper: onsets(47) }];
const netcdf = (data) => engine.export(data, { format: "netcdf" });
const files = {
  "/rain.nc": await netcdf(rain),
  "/outlook.nc": await netcdf(outlook),
  "/onset.nc": await netcdf({
    model: "auto",
    mean: onsets(30),
    intervals,
    details: {},
    notes: [],
    referenceTime: "1994-10-15",
  }),
};
const browser = await launchChromium();
after(() => Promise.all([browser.close(), engine.close()]));

async function open(t, attributes) {
  const body = html("element.js", `<rastercast-map ${attributes}></rastercast-map>`);
  const server = await serve(dist, {
    route: ({ url }, response) => (url === "/" || files[url]) && response.end(files[url] ?? body),
  });
  t.after(() => server.close());
  const page = await watch(t, browser, server.url);
  await eventsAfter(page, 1);
  return {
    page,
    usedEngine: () => server.requests.some(({ url }) => url.endsWith(".wasm")),
    assign: (values) =>
      page.locator("rastercast-map").evaluate((map, values) => void Object.assign(map, values), values),
    says: (part, hasText) => page.locator(part, { hasText }).waitFor(),
    /** Points at a cell, and resolves to its colour. */
    async point(cell) {
      const { at, colour } = (await readGrid(page.locator("canvas"), wave))[cell];
      await page.mouse.move(...at);
      return `${colour.slice(0, 3)}`;
    },
  };
}

test("a saved outlook shows drought and its dry season without the engine", async (t) => {
  const { page, usedEngine, assign, says, point } = await open(t, 'forecast="outlook.nc" layer="spi"');
  await says(".caption", "rain · Dec 1994–Feb 1995 · drought index");
  assert.equal(await point(1), ORANGE);
  await says(".reading", /: Severe drought, SPI −1.70 · \d+ mm, So far \d+/);
  await assign({ layer: "drought", severity: "severe" });
  await says(".reading", "Severe drought 64%");
  assert.equal(await point(10), GREY);
  await says(".reading", ": Dry season · ");

  await assign({ layer: "terciles" });
  await page.getByRole("button", { name: "Areas" }).click();
  await says("td", "Dry season");
  await says(".footnote", "under 30 mm");
  await assertAccessible(page, "the element with a dry season");
  await assign({ dryLimit: "none" });
  await page.locator("td", { hasText: "Dry season" }).waitFor({ state: "detached" });
  assert.notEqual(await point(10), GREY);
  await assign({ dryLimit: 1000 });
  await says("td", "Dry season");
  assert.equal(await point(7), GREY);
  const chance = await page.locator("rastercast-map").evaluate((map) => map.forecast.terciles.below.values[7]);
  assert.equal(chance, outlook.terciles.below.values[7]);
  assert.equal(usedEngine(), false);
});

test("an onset is read out as a date, or as none", async (t) => {
  const { usedEngine, assign, says, point } = await open(t, 'forecast="onset.nc"');
  await says(".caption", "15 Oct 1995–31 Dec 1995");
  assert.notEqual(await point(1), GREY);
  await says(".reading", ": 15 Nov, 80% range 5 Nov to 2 Dec");
  assert.equal(await point(0), GREY);
  await says(".reading", ": no onset");
  assert.equal(usedEngine(), false);
  await assign({ layer: "spi" });
  await says(".error", "make it with --drought");
});

test("it forecasts a named season as an amount, and charts the past in the same terms", async (t) => {
  const { page, says, point } = await open(
    t,
    'src="rain.nc" model="climatology" start="Dec-Feb" total="amount" drought',
  );
  const own = await page
    .locator("rastercast-map")
    .evaluate(({ forecast, total }) => [total, [...forecast.drought.moderate.values]]);
  assert.deepEqual(own, ["amount", [...outlook.drought.moderate.values]]);
  await says(".caption", "Dec 1994–Feb 1995 · forecast total");
  await point(7);
  await page.mouse.down();
  await page.mouse.up();
  await says(".place", "· mm");
  // Three months of 1.5 to 4.5 mm a day. A past in mm a day would bring the axis down to nothing.
  await page.locator(".plot g text").first().waitFor();
  const levels = await page.locator(".plot g text").allTextContents();
  assert.ok(
    levels.every((level) => level >= 135 && level <= 415),
    `${levels}`,
  );
});
