// From rain and a shapefile to a district's chances, their evidence, and taking them away. One page serves in turn.
import assert from "node:assert/strict";
import { test } from "node:test";
import { rainAndOcean, shapefile } from "./page-fixtures.mjs";
import {
  assertAccessible,
  assertNear,
  choose,
  download,
  downloadTable,
  dragBox,
  drop,
  HERO,
  numbersIn,
  opened,
  press,
  readGrid,
  settled,
  startSite,
  stepOf,
  type,
  visit,
} from "./page-helpers.mjs";

// biome-ignore format: a table
const districts = shapefile({
  Westmark: [[171, 47], [177, 47], [177, 37], [171, 39]],
  "=Eastfold, upper": [[-179, 47], [-171, 45], [-175, 41]],
});
const THIRDS = ["below", "near", "above"];
const SEASONS = { span: 3, horizon: 4, terciles: true };
const { browser, server, engine } = await startSite();

test("rain and a shapefile give an outlook", async (t) => {
  const { rain, ocean } = rainAndOcean();
  const [file, oceanFile] = await Promise.all([rain, ocean].map((cube) => engine.export(cube, { format: "netcdf" })));
  const [cube, areas] = [await engine.open(file), await engine.openAreas({ name: "districts.zip", data: districts })];
  const expected = await engine.forecast(cube, { ...SEASONS, areas, thresholds: [90] });
  const page = await visit(t, browser, `${server.url}#v=1&data=winter-storm&model=persistence&cells=sharp`);
  await settled(page);
  // As in a private window of Safari's, storage takes bytes but no File.
  await page.evaluate(() => {
    const { put } = IDBObjectStore.prototype;
    IDBObjectStore.prototype.put = function (value, key) {
      if (value.data?.files[0] instanceof File) throw new DOMException("Refused", "UnknownError");
      return put.call(this, value, key);
    };
  });
  await drop(page, "rain.nc", file);
  await opened(page, "rain.nc");
  await drop(page, "districts.zip", districts);
  await page.getByRole("heading", { name: "Westmark" }).waitFor();
  await press(page, "Outlook");
  await page.getByText("Model and usual years").click();
  await choose(page, "Model", "auto");
  assert.equal(await page.locator(".caution").count(), 0);

  const textOf = (selector) => page.locator(selector).innerText();
  const assertChances = async ({ terciles }, index) => {
    const shown = (await page.locator(".chances b").allInnerTexts()).flatMap(numbersIn);
    assert.deepEqual(
      shown,
      THIRDS.map((third) => Math.round(100 * terciles[third].values[index])),
    );
    return shown;
  };

  await t.test("a district's chances are the API's, in the sentence, the table and the CSV", async () => {
    const shown = await assertChances(expected.areas, 0);
    const third = ["a drier third than usual", "the middle third, near the usual", "a wetter third than usual"];
    const most = Math.max(...shown);
    assert.equal(await textOf(".verdict"), `Jan–Mar 2010: ${most}% chance of ${third[shown.indexOf(most)]}.`);
    assert.match(await textOf(".key"), /Forecast\s+Usual\s+30 past values/);

    await page.mouse.click(...(await readGrid(page.locator(HERO), cube))[3].at);
    await choose(page, "Season", "Mar–May 2010");
    assert.equal(await textOf(".side h2"), "=Eastfold, upper");
    await assertChances(expected.areas, 2 * 2 + 1);
    const [usual, mean, low] = numbersIn(await page.getByRole("row", { name: "Westmark" }).innerText());
    assertNear(usual, expected.areas.usual.values[4], 0.051);
    assertNear(mean, expected.areas.mean.values[4], 0.051);
    assertNear(low, expected.areas.intervals[0].lower.values[4], 0.051);

    const rows = await downloadTable(page, "All areas as CSV");
    assert.deepEqual([rows.length, rows[4].place], [8, `"'=Eastfold, upper"`], "a name is never a formula");
    assertNear(rows[4].chance_above, expected.areas.terciles.above.values[1], 1e-6);
    await assertAccessible(page, "Outlook");
  });

  await t.test("the map is brown where it is likely drier, green where wetter, and grey where dry", async () => {
    await choose(page, "Areas", "None");
    await choose(page, "Season", "Jan–Mar 2010");
    const cells = await readGrid(page.locator(HERO), cube);
    const [below, , above] = THIRDS.map((third) => stepOf(expected.terciles[third], 0));
    const hues = cells.map(({ colour: [red, green] }) => Math.sign(green - red));
    for (const [chances, hue] of [
      [below, -1],
      [above, 1],
    ]) {
      const likely = hues.filter((_, cell) => chances[cell] > 0.45);
      assert.deepEqual([...new Set(likely)], [hue]);
    }
    assert.deepEqual(cells[19].colour, [169, 169, 169]);
    await page.mouse.click(...cells[19].at);
    assert.match(await textOf(".verdict"), /a dry season/);

    await dragBox(page, cells[0], cells[6]);
    const box = await engine.forecast(cube, { ...SEASONS, areas: [{ name: "box", bbox: [170, 40, 178, 48] }] });
    await assertChances(box.areas, 0);
  });

  await t.test("a typed value gives the chance of passing it, and a reload keeps everything", async () => {
    await choose(page, "Areas", "districts.zip");
    await type(page, "Chance of more than", "90");
    const sentence = `Jan–Mar 2010: ${Math.round(100 * expected.areas.exceedance[0].probability.values[0])}% chance of more than 90 mm.`;
    assert.equal(await textOf(".verdict"), sentence);
    await page.mouse.move(...(await readGrid(page.locator(HERO), cube))[12].at);
    assertNear(
      numbersIn(await textOf(".hero .tip:visible b"))[0],
      100 * expected.exceedance[0].probability.values[12],
      0.51,
    );
    await page.waitForURL(/above=90/);
    await page.reload();
    await opened(page, "rain.nc");
    assert.deepEqual([await textOf(".side h2"), await textOf(".verdict")], ["Westmark", sentence]);
  });

  const saved = await download(page, "Forecast as NetCDF");

  await t.test("the chances are tested on the past, with and without a predictor", async () => {
    await press(page, "Has this worked before?");
    await choose(page, "Tested from", "3 past dates");
    const options = { ...SEASONS, areas, origins: [324, 336, 348], models: ["auto"] };
    await page.getByText("started from Dec 2006 to Dec 2008, once a year").waitFor();
    const [alone] = (await engine.backtest(cube, options)).results;
    assertNear(numbersIn(await textOf(".finding"))[0], alone.overall.rpss);
    await page.getByRole("img", { name: "Reliability diagram" }).locator("canvas").waitFor();
    const map = page.getByRole("img", { name: "Skill of the chances" });
    await page.mouse.move(...(await readGrid(map, cube))[6].at);
    assertNear(numbersIn(await textOf(".map .tip:visible b"))[0], alone.rpssMap.values[6]);
    const scores = await downloadTable(page, "Scores as CSV");
    const westmark = scores.find(({ place, lead }) => place === "Westmark" && lead === "all");
    assertNear(westmark.rpss, alone.areas[0].overall.rpss, 1e-6);

    await page
      .locator("#predictor-files")
      .setInputFiles({ name: "ocean.nc", mimeType: "", buffer: Buffer.from(oceanFile) });
    await page.getByRole("img", { name: "Where ocean.nc matters" }).waitFor();
    await settled(page);
    const [helped] = (await engine.backtest(cube, { ...options, predictors: [await engine.open(oceanFile)] })).results;
    const errors = (await page.locator(".predictors tbody tr").allInnerTexts()).map((row) => numbersIn(row)[0]);
    assertNear(errors[0], helped.overall.rmse, 0.051);
    assertNear(errors[1], alone.overall.rmse, 0.051);
    assert.ok(errors[0] < errors[1]);
    await assertAccessible(page, "the tests");
    await press(page, "Remove");
    assert.equal(await page.locator(".predictors:visible").count(), 0);
  });

  await t.test("a saved outlook opens as it was made, and forgotten files stay away", async () => {
    await press(page, "Outlook");
    await drop(page, saved.name, saved.data);
    await opened(page, saved.name);
    assert.deepEqual(await page.locator("#tabs button:visible").allInnerTexts(), ["Outlook", "Forecast"]);
    await assertChances(expected.areas, 0);
    await press(page, "Forecast");
    assert.equal(await textOf(".when"), "Jan–Mar 2010\nSaved forecast, 1 of 4");
    const [mean, , , high] = numbersIn(await textOf(".verdict"));
    assertNear(mean, expected.areas.mean.values[0], 0.051);
    assertNear(high, expected.areas.intervals[0].upper.values[0], 0.051);

    await press(page, "Forget my files");
    await page.getByText("no longer keeps your files").waitFor();
    await page.reload();
    await page.getByText("Open that file to see the same view").waitFor();
    await settled(page);
    assert.equal(await page.getByText(saved.name).count(), 0);
  });
});

test("the Niño boxes and the regions serve as areas, against usual years that are typed", async (t) => {
  const { rain } = rainAndOcean();
  const pacific = { ...rain, x: rain.x.map((_, i) => 170 + 25 * i), y: rain.y.map((_, i) => 12 - 8 * i) };
  const page = await visit(t, browser, `${server.url}#v=1&data=own&view=outlook&model=lim&regions=2&alpha=0`);
  await page.getByText("Open that file to see the same view").waitFor();
  await drop(page, "pacific.nc", await engine.export(pacific, { format: "netcdf" }));
  await opened(page, "pacific.nc");
  const assertRow = async (name, bbox, terciles = true) => {
    const { areas } = await engine.forecast(pacific, { ...SEASONS, model: "lim", terciles, areas: [{ name, bbox }] });
    const cells = await page.getByRole("row", { name }).locator("td").allInnerTexts();
    const [usual, mean, , , ...chances] = cells.flatMap(numbersIn);
    assertNear(usual, areas.usual.values[0], 0.051);
    assertNear(mean, areas.mean.values[0], 0.051);
    for (const [i, third] of THIRDS.entries()) assertNear(chances[i], 100 * areas.terciles[third].values[0], 0.51);
    return cells;
  };

  await choose(page, "Areas", "Niño boxes");
  const recent = await assertRow("Niño 3.4", [-170, -5, -120, 5]);
  await page.getByText("Model and usual years").click();
  await type(page, "Usual, to", "1994");
  assert.notDeepEqual(await assertRow("Niño 3.4", [-170, -5, -120, 5], { from: "1980", to: "1994" }), recent);
  await type(page, "Usual, to", "");

  await choose(page, "Areas", "Regions that move together");
  await page.mouse.click(...(await readGrid(page.locator(HERO), pacific))[0].at);
  await assertRow(await page.locator(".side h2").innerText(), [157.5, -16, 207.5, 16]);
});
