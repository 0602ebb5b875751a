// From rain and a shapefile to a district's chances, their evidence, and taking them away. One page serves in turn.
import assert from "node:assert/strict";
import { test } from "node:test";
import { DISTRICTS, rainAndOcean } from "./page-fixtures.mjs";
import {
  asFile,
  assertAccessible,
  assertNear,
  assertPrinted,
  choose,
  download,
  downloadTable,
  dragBox,
  drop,
  embedding,
  figureText,
  HERO,
  hold,
  numbersIn,
  opened,
  pickWith,
  press,
  readGrid,
  settled,
  show,
  startSite,
  stepOf,
  type,
  visitWith,
} from "./page-helpers.mjs";

const THIRDS = ["below", "near", "above"];
const SEASONS = { model: "lim", span: 3, horizon: 4, terciles: true };
const site = await startSite();
const { engine } = site;
const { rain, ocean } = rainAndOcean();
const netcdf = (cube) => engine.export(cube, { format: "netcdf" });
const [file, oceanFile] = [await netcdf(rain), await netcdf(ocean)];
const [cube, areas] = [await engine.open(file), await engine.openAreas({ name: "districts.zip", data: DISTRICTS })];

/** Runs in the page: each third's share of the shaded area under the curve, and the share left of the threshold. */
function shadingOf(canvas) {
  const { data, width } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  const bars = [...document.querySelectorAll(".chances i")];
  const colours = [...bars.map(({ style }) => `${style.background.match(/\d+/g)}`), "196,89,27"];
  const columns = colours.map(() => []);
  for (let i = 0; i < data.length; i += 4) {
    if (data[i + 3] === 255) columns[colours.indexOf(`${data.slice(i, i + 3)}`)]?.push((i / 4) % width);
  }
  const [mark] = columns.pop();
  const all = columns.flat();
  return [...columns, all.filter((x) => x > mark)].map(({ length }) => (100 * length) / all.length);
}

test("rain and a shapefile give an outlook", async (t) => {
  const expected = await engine.forecast(cube, { ...SEASONS, areas, thresholds: [300], total: true });
  const page = await visitWith(t, site, "model=lim&theme=light&season=total", ["rain.nc", file]);
  // As in a private window of Safari's, storage takes bytes but no File.
  await page.evaluate(() => {
    const { put } = IDBObjectStore.prototype;
    IDBObjectStore.prototype.put = function (value, key) {
      if (value.files?.[0] instanceof File) throw new DOMException("Refused", "UnknownError");
      return put.call(this, value, key);
    };
  });
  await drop(page, "districts.zip", DISTRICTS);
  await page.getByRole("heading", { name: "Westmark" }).waitFor();
  await press(page, "Outlook");

  const textOf = (selector) => page.locator(selector).innerText();
  const assertChances = async ({ terciles }, index) => {
    const shown = (await page.locator(".chances b").allInnerTexts()).flatMap(numbersIn);
    for (const [i, third] of THIRDS.entries()) assertNear(shown[i], 100 * terciles[third].values[index], 1);
    return shown;
  };

  await t.test("a district's chances are the API's, in the sentence, the table, the CSV and the figure", async () => {
    const shown = await assertChances(expected.areas, 0);
    const third = ["driest third", "middle third, near the usual", "wettest third"];
    const most = Math.max(...shown);
    const verdict =
      most < 40
        ? "no third is clearly favoured"
        : `${most}% chance that the season is in the ${third[shown.indexOf(most)]}`;
    assert.equal(await textOf(".verdict"), `Jan–Mar 2010: ${verdict}.`);
    assert.match(
      await figureText(page),
      new RegExp(`Drier ${shown[0]}%, Near usual ${shown[1]}%, Wetter ${shown[2]}%`),
    );

    await page.mouse.click(...(await readGrid(page.locator(HERO), cube))[3].at);
    await choose(page, "Season", "Mar–May 2010");
    assert.equal(await textOf(".side h2"), "=Eastfold, upper");
    await assertChances(expected.areas, 2 * 2 + 1);
    const cells = await page.getByRole("row", { name: "Westmark" }).locator("td").allInnerTexts();
    const { mean, usual, intervals } = expected.areas;
    for (const [i, { values }] of [mean, usual, intervals[0].lower].entries()) assertPrinted(cells[3 + i], values[4]);

    const rows = await downloadTable(page, "All areas as CSV");
    assert.deepEqual([rows.length, rows[4].place], [8, `"'=Eastfold, upper"`], "a name is never a formula");
    assert.deepEqual([rows[4].season, rows[4].statistic], ["Jan–Mar 2010", "total"]);
    assertNear(rows[4].chance_above, expected.areas.terciles.above.values[1], 1e-6);
    await assertAccessible(page, "Outlook");
  });

  await t.test("the map is brown where it is likely drier, green where wetter, and grey where dry", async () => {
    await choose(page, "Areas", "None");
    await choose(page, "Season", "Jan–Mar 2010");
    const cells = await readGrid(page.locator(HERO), cube);
    const hues = cells.map(({ colour: [red, green] }) => Math.sign(green - red));
    for (const [third, hue] of Object.entries({ below: -1, above: 1 })) {
      const likely = hues.filter((_, cell) => stepOf(expected.terciles[third], 0)[cell] > 0.45);
      assert.deepEqual([...new Set(likely)], [hue]);
    }
    assert.deepEqual(cells[19].colour, [169, 169, 169]);
    await page.mouse.click(...cells[19].at);
    assert.match(await textOf(".verdict"), /a dry season/);
  });

  await t.test("a box gets its own chances, also when it is dragged again or cancelled meanwhile", async () => {
    const cells = await readGrid(page.locator(HERO), cube);
    let release = await hold(page);
    await dragBox(page, cells[0], cells[2], false);
    await dragBox(page, cells[0], cells[6], false);
    await release();
    await page.getByRole("heading", { name: "Average of 4 cells" }).waitFor();
    const box = [{ name: "box", bbox: [170, 40, 178, 48] }];
    await assertChances((await engine.forecast(cube, { ...SEASONS, total: true, areas: box })).areas, 0);

    await page.mouse.click(...cells[19].at);
    await settled(page);
    release = await hold(page);
    await dragBox(page, cells[0], cells[3], false);
    await press(page, "Cancel");
    await release();
    assert.match(await textOf(".verdict"), /a dry season/, "the place goes back to the one that is answered");
  });

  await t.test("a typed value gives the chance of passing it, and the curve is shaded as the chances say", async () => {
    await choose(page, "Areas", "districts.zip");
    await type(page, "Chance of more than", "300");
    const passing = Math.round(100 * expected.areas.exceedance[0].probability.values[0]);
    assert.equal(await textOf(".verdict"), `Jan–Mar 2010: ${passing}% chance of more than 300 mm.`);
    await page.mouse.move(...(await readGrid(page.locator(HERO), cube))[12].at);
    assertPrinted(await textOf(".hero .tip:visible b"), 100 * expected.exceedance[0].probability.values[12]);
    assert.match(await textOf(".key"), /Usual\s+30 past values\s+300 mm/);
    const shaded = await page.locator(".side .chart canvas").evaluate(shadingOf);
    for (const [i, chance] of [...(await assertChances(expected.areas, 0)), passing].entries()) {
      assertNear(shaded[i], chance, 3);
    }
  });

  await t.test("a reload keeps everything, and so does choosing a part", async () => {
    const shown = () => Promise.all([".side h2", ".verdict", ".side .figure .hint"].map(textOf));
    const before = await shown();
    await page.waitForURL(/above=300/);
    await page.getByText("This browser keeps rain.nc and districts.zip").waitFor();
    await page.reload();
    await opened(page, "rain.nc");
    assert.deepEqual(await shown(), before);

    await choose(page, "Areas", "None");
    await type(page, "Go to a place", "42N 176E");
    const cutFrom = async (date) => {
      await press(page, "Choose a part");
      await type(page, /^From$/, date);
      await page.locator("dialog").waitFor({ state: "detached" });
      await settled(page);
    };
    await cutFrom("1982");
    assert.match(await textOf("#about"), /Jan 1982/);
    assert.match(`${await shown()}`, /^42°N 176°E,.* more than 300 mm.,Forecast total/);
    await cutFrom("");
    await choose(page, "Areas", "districts.zip");
  });

  await t.test("the tests are of the chosen season and district, and name them", async () => {
    await choose(page, "Season", "Feb–Apr 2010");
    await choose(page, "Area", "=Eastfold, upper");
    await press(page, "Has this worked before?");
    await choose(page, "Tested from", "3 past dates");
    await page.getByText("started once a year from Dec 2006 to Dec 2008").waitFor();
    const { model, ...options } = { ...SEASONS, total: true, areas, origins: [324, 336, 348] };
    const [tested] = (await engine.backtest(cube, { ...options, models: [model] })).results;
    const { rmse, rpss, skill } = tested.areas[1].byLead[1];
    const [, error] = /=Eastfold, upper, Feb–Apr: over 3 past forecasts the typical error was (\S+)/.exec(
      await textOf(".verdict"),
    );
    assertPrinted(error, rmse);
    assert.match(await textOf(".finding"), /^=Eastfold, upper, Feb–Apr: /);
    assertPrinted(await textOf(".finding"), rpss);
    const cells = await page
      .getByRole("row", { name: /^=Eastfold/ })
      .locator("td")
      .allInnerTexts();
    assertPrinted(cells[2], skill.usual);
    const scores = await downloadTable(page, "Scores as CSV");
    const westmark = scores.find(({ place, lead }) => place === "Westmark" && lead === "all");
    assertNear(westmark.rpss, tested.areas[0].overall.rpss, 1e-6);
    await assertAccessible(page, "the tests");

    await choose(page, "Ahead", "3 months");
    const barred = await page
      .locator(".chart canvas")
      .first()
      .evaluate((canvas) => {
        const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
        return data.filter((red, i) => i % 4 === 0 && red === 11 && data[i + 1] === 110).length;
      });
    assert.ok(barred > 500, "one season has a chart too");
    await choose(page, "Area", "Westmark");
    await press(page, "Outlook");
  });

  await t.test("a saved outlook of one season is called by it, and forgotten files stay away", async () => {
    const chances = await page.locator(".chances").innerText();
    const saved = await download(page, "Forecast as NetCDF");
    await show(page, saved.name, saved.data);
    assert.deepEqual(await page.locator("#tabs button").allInnerTexts(), ["Outlook", "Forecast", "Bulletin"]);
    assert.equal(await page.locator(".chances").innerText(), chances);
    assert.equal(await textOf(".when"), "Jan–Mar 2010\nSaved outlook, record observed up to Dec 2009");
    await press(page, "Forecast");
    assert.equal(await textOf(".when"), "Jan–Mar 2010\nSaved forecast, 1 of 1");

    await page.getByText(`This browser keeps ${saved.name}`).waitFor();
    await press(page, "Forget my files");
    await page.getByText("no longer keeps your files").waitFor();
    await page.reload();
    await page.getByText("This link needs its file").waitFor();
    assert.equal(await page.getByText(/rain.*\.nc/).count(), 0);
  });
});

test("predictors", async (t) => {
  const page = await visitWith(t, site, "view=outlook&model=lim&horizon=3&tests=2", ["rain.nc", file]);
  const cardOf = (name) => page.locator(".predictors .figure", { hasText: `Predictor: ${name}` }).innerText();
  const add = async (name, cube) => {
    await pickWith(page, "Add a predictor", asFile(name, await netcdf(cube)));
    await page.getByText(`Predictor: ${name}`).waitFor();
    await settled(page);
  };

  await t.test("a dropped field is offered as one, and the forecast is tested with and without it", async () => {
    await drop(page, "ocean.nc", oceanFile);
    await press(page, "Use it as a predictor");
    await page.getByRole("img", { name: "Where ocean.nc matters" }).waitFor();
    await settled(page);
    assert.equal(await page.locator("h1").innerText(), "rain.nc");
    const options = { span: 3, horizon: 1, terciles: true, models: ["lim"], origins: [336, 348] };
    const errors = await page.locator(".predictors tbody td:first-of-type").allInnerTexts();
    for (const [i, predictors] of [[await engine.open(oceanFile)], undefined].entries()) {
      assertPrinted(errors[i], (await engine.backtest(cube, { ...options, predictors })).results[0].overall.rmse);
    }
  });

  await t.test("one that repeats another or ends early is said to, and the figure names only those used", async () => {
    await add("again.nc", { ...ocean, name: "again" });
    await add("early.nc", { ...ocean, values: ocean.values.slice(0, 20 * 300), time: ocean.time.slice(0, 300) });
    const cards = await Promise.all(["ocean.nc", "again.nc", "early.nc"].map(cardOf));
    assert.equal(cards.filter((card) => /only repeats what another/.test(card)).length, 1);
    assert.match(cards[2], /ends too early/);
    assert.doesNotMatch(`${cards}`, /foretold nothing/);
    assert.match(await figureText(page), /with a signal from (ocean|again)\.nc\. /);
  });

  await t.test("one that fails or is cancelled is no longer listed", async () => {
    const titles = () => page.locator(".predictors .map-head h2").allInnerTexts();
    const before = await titles();
    await pickWith(page, "Add a predictor", asFile("undated.nc", await netcdf({ ...ocean, time: null })));
    await page.getByText("Predictor 4 has no dates").waitFor();
    await settled(page);
    assert.deepEqual(await titles(), before);
    const release = await hold(page);
    await page.getByRole("button", { name: "Remove" }).first().click();
    await press(page, "Cancel");
    await release();
    assert.deepEqual(await titles(), before);
  });
});

test("a forecast from a past date is embedded and saved as one", async (t) => {
  const page = await visitWith(t, site, "view=past&model=persistence&origin=300", ["rain.nc", file]);
  const { html, file: saved } = await embedding(page);
  assert.match(html, /forecast="rain-forecast-from-2004-12-01.nc".* title="A test on the past: .* Dec 2004"/);
  assert.equal((await engine.openForecast(saved.data)).mean.time[0], "2005-01-01");
});

test("the Niño boxes and the regions serve as areas, against usual years that are typed", async (t) => {
  const pacific = { ...rain, x: rain.x.map((_, i) => 170 + 25 * i), y: rain.y.map((_, i) => 12 - 8 * i) };
  const page = await visitWith(t, site, "view=outlook&model=lim&regions=2&alpha=0", [
    "pacific.nc",
    await netcdf(pacific),
  ]);
  const assertRow = async (name, bbox, terciles = true) => {
    const { areas } = await engine.forecast(pacific, { ...SEASONS, terciles, areas: [{ name, bbox }] });
    const cells = await page.getByRole("row", { name }).locator("td").allInnerTexts();
    for (const [i, third] of THIRDS.entries())
      assertNear(numbersIn(cells[i])[0], 100 * areas.terciles[third].values[0], 1);
    assertPrinted(cells[3], areas.mean.values[0]);
    assertPrinted(cells[4], areas.usual.values[0]);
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
