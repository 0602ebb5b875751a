// A tag that was pasted into a page under the first release still shows what it asked for.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { dist, launchChromium, serve } from "../js/test/helpers.mjs";
import { testdata } from "./record.mjs";

const PAGE = `<!doctype html><script type="module" src="element.js"></script>
<script>
  window.outcome = new Promise((resolve) => {
    for (const type of ["forecast", "error"]) addEventListener(type, ({ detail }) => resolve(detail), true);
  });
</script>
<rastercast-map src="grid.nc" variable="sst" bbox="175 5 -170 10" from="2001-02" to="2003-06" coarsen="2"
  model="persistence" horizon="2" min="20" layer="uncertainty" lead="2" palette="magma" smooth></rastercast-map>`;

test("the element obeys the attributes of c426546", { timeout: 120_000 }, async (t) => {
  const extras = { "/": PAGE, "/grid.nc": readFileSync(join(testdata, "c426546/exports/grid.nc")) };
  const server = await serve(dist, { route: ({ url }, response) => extras[url] && response.end(extras[url]) });
  t.after(() => server.close());
  const browser = await launchChromium();
  t.after(() => browser.close());
  const page = await browser.newPage();
  await page.goto(server.url);
  const shown = await page.evaluate(async () => {
    const detail = await window.outcome;
    if (detail instanceof Error) throw detail;
    const { model, mean } = document.querySelector("rastercast-map").forecast;
    return { model, x: [...mean.x], time: mean.time, raised: mean.values.every((value) => value >= 20) };
  });
  assert.deepEqual(shown, {
    model: "persistence",
    x: [177.5, 187.5],
    time: ["2003-07-01", "2003-08-01"],
    raised: true,
  });
});
