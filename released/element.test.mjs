// A tag that was pasted into a page under any release still shows what it asked for.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { dist, launchChromium, serve } from "../js/test/helpers.mjs";
import { assertKeeps, plain, releases } from "./record.mjs";

const HEAD = `<!doctype html><script type="module" src="element.js"></script>
<script>
  window.outcome = new Promise((resolve) => {
    for (const type of ["forecast", "error"]) addEventListener(type, ({ detail }) => resolve(detail), true);
  });
</script>`;
const timeout = 120_000;

const browser = await launchChromium();
after(() => browser.close());
const release = (name) => releases().find((each) => each.name === name);

/** Resolves to the forecast of a tag with those attributes, beside a release's exports. Its arrays become lists. */
async function shownBy(t, name, attributes) {
  const route = ({ url }, response) => {
    if (url === "/") return response.end(`${HEAD}<rastercast-map ${attributes}></rastercast-map>`);
    return url.endsWith(".nc") && response.end(readFileSync(join(release(name).exports, url)));
  };
  const server = await serve(dist, { route });
  t.after(() => server.close());
  const page = await browser.newPage();
  t.after(() => page.close());
  await page.goto(server.url);
  return plain(
    await page.evaluate(async () => {
      const detail = await window.outcome;
      if (detail instanceof Error) throw detail;
      return document.querySelector("rastercast-map").forecast;
    }),
  );
}

test("the element obeys the attributes of c426546", { timeout }, async (t) => {
  const attributes = `src="grid.nc" variable="sst" bbox="175 5 -170 10" from="2001-02" to="2003-06" coarsen="2"
    model="persistence" horizon="2" min="20" layer="uncertainty" lead="2" palette="magma" smooth`;
  const { model, mean } = await shownBy(t, "c426546", attributes);
  assert.deepEqual([model, mean.x, mean.time], ["persistence", [177.5, 187.5], ["2003-07-01", "2003-08-01"]]);
  assert.ok(mean.values.every((value) => value >= 20));
});

test("the element obeys the attributes that 7af72f0 added", { timeout }, async (t) => {
  const attributes = `src="years.nc" every="year" reduce="max" crs="EPSG:4326" horizon="2" span="2" total
    transform="sqrt" min="none" max="100" layer="terciles" range="0 30" celsius loading="eager" title="Rain"`;
  const { mean, terciles, options } = await shownBy(t, "7af72f0", attributes);
  assert.deepEqual(mean.time, ["2013-01-01", "2014-01-01"]);
  assertKeeps(options, { span: 2, total: true, transform: "sqrt", bounds: [null, 100] }, "options");
  assert.equal(terciles.above.values.length, 8);
  // Each year's highest value lies between 7 and 11, and two are summed. Two means would give 11 in the first cell.
  assert.ok(
    mean.values.every((value) => value > 14 && value < 22),
    `${mean.values}`,
  );
});

test("the element shows an outlook that 7af72f0 exported", { timeout }, async (t) => {
  const shown = await shownBy(t, "7af72f0", 'forecast="outlook.nc" layer="terciles"');
  assertKeeps(shown, release("7af72f0").read("exports.json").outlook, "the forecast");
});
