// One outlook, handed out in every way: the page, its CSV, the bulletin, the element and the command line.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { dist, serve, temporaryFolder } from "../helpers.mjs";
import { eventsAfter, html, watch } from "./element-host.mjs";
import { DISTRICTS, rainAndOcean } from "./page-fixtures.mjs";
import {
  asFile,
  assertAccessible,
  assertPrinted,
  choose,
  download,
  downloadTable,
  embedding,
  numbersIn,
  opened,
  pickWith,
  press,
  readGrid,
  settled,
  site as siteFolder,
  startSite,
  visit,
  visitWith,
} from "./page-helpers.mjs";

const site = await startSite();
const { browser, engine } = site;
const { rain } = rainAndOcean();
const netcdf = (data) => engine.export(data, { format: "netcdf" });
const folder = temporaryFolder();
const LOGO = '<svg xmlns="http://www.w3.org/2000/svg" width="80" height="40"><circle cx="20" cy="20" r="20"/></svg>';

/** The three chances and that of the threshold, of each row of a table. */
const chancesIn = async (within) =>
  (await within.locator("tr:has(td)").allInnerTexts()).map((row) => row.match(/\S+%/g));

/** A blog with the site in rastercast/, and `files` beside it. */
async function publish(t, body, files) {
  const route = ({ url }, response) => (url === "/" || files[url]) && response.end(files[url] ?? body);
  const server = await serve(siteFolder, { base: "/rastercast/", route });
  t.after(() => server.close());
  const page = await watch(t, browser, new URL("/", server.url).href);
  await eventsAfter(page, 1);
  const fetched = () => server.requests.flatMap(({ url }) => url.match(/(?<=^\/rastercast\/).*/) ?? []);
  const weight = () => fetched().reduce((sum, name) => sum + gzipSync(readFileSync(join(siteFolder, name))).length, 0);
  return { page, fetched, weight, text: (part) => page.locator(part).innerText() };
}

test("an outlook", async (t) => {
  const file = await netcdf(rain);
  const settings = "view=outlook&model=lim&season=total&above=300&chance=passing&lead=2&tests=3&theme=dark";
  const page = await visitWith(t, site, settings, ["rain.nc", file, "districts.zip", DISTRICTS]);
  await choose(page, "Area", "=Eastfold, upper");
  const printed = await chancesIn(page);
  assert.deepEqual(
    printed.map((row) => [row.length, numbersIn(`${row.slice(0, 3).join(" ")}`).reduce((a, b) => a + b)]),
    Array(2).fill([4, 100]),
  );

  await t.test("has the same chances in the page's bar, its CSV and the command line's table", async () => {
    assert.deepEqual(await page.locator(".chances b").allInnerTexts(), printed[1].slice(0, 3));
    const rows = (await downloadTable(page, "All areas as CSV")).filter(({ season }) => season === "Feb–Apr 2010");
    const percents = (row) => [
      row.percent_below,
      row.percent_near,
      row.percent_above,
      Math.round(100 * row.chance_over_300),
    ];
    assert.deepEqual(
      rows.map((row) => percents(row).map((percent) => `${percent}%`)),
      printed,
    );

    writeFileSync(join(folder, "rain.nc"), file);
    writeFileSync(join(folder, "districts.zip"), DISTRICTS);
    const line =
      "forecast rain.nc --areas districts.zip --model lim --span 3 --horizon 4 --total --terciles --thresholds 300";
    const table = `${execFileSync(process.execPath, [join(dist, "cli.js"), ...line.split(" ")], { cwd: folder, stdio: "pipe" })}`;
    assert.deepEqual(
      table.match(/.*Feb-Apr 2010.*/g).map((row) => row.match(/\S+%/g)),
      printed,
    );
  });

  await t.test("is embedded with its threshold and areas, and is shown without the engine", async (t) => {
    const { html: tag, file } = await embedding(page);
    assert.match(tag, / layer="exceedance" lead="2" threshold="300" area="=Eastfold, upper"/);
    const blog = await publish(t, `<!doctype html><html lang="en"><title>Blog</title>${tag}`, {
      [`/${file.name}`]: file.data,
    });
    assert.equal(await blog.text(".caption"), "precip · Feb–Apr 2010 · chance of more than 300 mm");
    assert.match(
      await blog.text(".reading"),
      new RegExp(`^=Eastfold, upper: ${printed[1][3]} chance of more than 300 mm · `),
    );
    await blog.page.getByRole("button", { name: "Areas" }).click();
    const cells = await blog.page.locator("tr:has(td)").allInnerTexts();
    assert.deepEqual(
      cells.map((row) => row.match(/\S+%/g)),
      printed,
    );
    await blog.page.mouse.click(...(await readGrid(blog.page.locator("canvas"), rain))[5].at);
    assert.equal(await blog.text(".place"), "Westmark · mm", "a click picks the district, and charts it");
    await assertAccessible(blog.page, "the element with its table");
    assert.ok(blog.weight() <= 250_000, `it took ${blog.weight()} bytes beside the file`);
    await blog.page.getByRole("button", { name: "Notes" }).click();
    assert.match(await blog.text(".notes"), /never goes below 0, so neither does the forecast\.$/m);
    assert.doesNotMatch(`${blog.fetched()}`, /wasm|worker/);
  });

  await t.test(
    "makes a bulletin, which keeps what is written on it, saves as one file and prints on a page",
    async (t) => {
      await press(page, "Bulletin");
      await page.getByLabel("Title").fill("<b>Our</b> outlook");
      await page.getByLabel("Paragraph").fill("Plant <early>.");
      await pickWith(page, "Choose a logo", asFile("logo.svg", LOGO, "image/svg+xml"));
      await page.getByRole("img", { name: "Logo" }).waitFor();
      await page.getByText("This browser keeps rain.nc and districts.zip").waitFor();
      await page.reload();
      await opened(page, "rain.nc");
      await page.getByText(/Whole map, Feb–Apr: over 3 past forecasts/).waitFor();
      await assertAccessible(page, "the bulletin");
      const pagesOf = (pdf) => `${pdf}`.match(/\/Type \/Page\b/g).length;
      assert.equal(pagesOf(await page.pdf({ format: "A4" })), 1);

      const saved = join(folder, "bulletin.html");
      writeFileSync(saved, (await download(page, "Save as one HTML file", false)).data);
      const alone = await visit(t, browser, pathToFileURL(saved).href, { offline: true });
      assert.deepEqual(
        [await alone.title(), await alone.locator("h1").innerText()],
        Array(2).fill("<b>Our</b> outlook"),
      );
      assert.deepEqual(await chancesIn(alone), printed);
      const text = await alone.locator("body").innerText();
      for (const said of [
        "Plant <early>.",
        "1980 to 2009",
        "totals over 3 months",
        "districts.zip",
        "Linear inverse",
      ]) {
        assert.ok(text.includes(said), said);
      }
      const widths = await alone.locator("img").evaluateAll((images) => images.map(({ naturalWidth }) => naturalWidth));
      assert.deepEqual(widths, [480, 2040]);
      assert.equal(pagesOf(await alone.pdf({ format: "Letter" })), 1);
    },
  );

  await t.test("has its warnings on the bulletin", async () => {
    await press(page, "Outlook");
    await page.getByText("Model and usual years").click();
    await choose(page, "Model", "persistence");
    await page.getByLabel("Usual, from").fill("1970");
    await page.getByLabel("Usual, from").press("Enter");
    await settled(page);
    await press(page, "Bulletin");
    assert.match(await page.locator(".warnings").innerText(), /reach outside the record/);
  });
});

test("a projected forecast is as light, and a series at one place is a chart", async (t) => {
  const [x, y] = [rain.x.map((_, i) => 48e4 + 1e4 * i), rain.y.map((_, i) => 53e5 - 1e4 * i)];
  const options = { model: "persistence", horizon: 2 };
  const gauge = { ...rain, values: rain.values.filter((_, i) => i % 20 === 0), x: [30], y: [-20] };
  const series = await engine.forecast(gauge, options);
  const files = {
    "/utm.nc": await netcdf(await engine.forecast({ ...rain, x, y, crs: "EPSG:32632" }, options)),
    "/gauge.nc": await netcdf(series),
    "/gauge.csv": await engine.export(series, { format: "csv" }),
  };
  const blog = await publish(
    t,
    html("rastercast/element.js", '<rastercast-map forecast="utm.nc"></rastercast-map>'),
    files,
  );
  assert.match(await blog.text(".reading"), /^47\.\d+°N 9°E: /);
  assert.ok(blog.weight() <= 250_000, `it took ${blog.weight()} bytes beside the file`);

  for (const [i, name] of ["gauge.nc", "gauge.csv"].entries()) {
    await blog.page.locator("rastercast-map").evaluate((map, name) => map.setAttribute("forecast", name), name);
    await eventsAfter(blog.page, i + 2);
    await blog.page.locator("path.band").first().waitFor();
    assert.equal(await blog.page.locator("canvas").count(), 0);
    assertPrinted((await blog.text(".reading")).split(": ")[1], series.mean.values[0]);
    assert.equal(/wasm/.test(blog.fetched()), name.endsWith("csv"), "only another format needs the engine");
  }
});

test("with a record, area and threshold are asked of the engine", async (t) => {
  const tag =
    '<rastercast-map src="rain.nc" model="persistence" area="170 40 178 48" threshold="90" layer="exceedance">';
  const blog = await publish(t, html("rastercast/element.js", tag), { "/rain.nc": await netcdf(rain) });
  const box = [{ name: "box", bbox: [170, 40, 178, 48] }];
  const { areas } = await engine.forecast(rain, { model: "persistence", areas: box, thresholds: [90] });
  assertPrinted((await blog.text(".reading")).split(": ")[1], 100 * areas.exceedance[0].probability.values[0]);
});
