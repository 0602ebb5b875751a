// A forecaster's month on one page: totals, a season under way, drought, physical models, and how the last outlook did.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { cut } from "rastercast/kit";
import {
  asFile,
  assertAccessible,
  assertNear,
  assertPrinted,
  choose,
  download,
  downloadTable,
  drop,
  embedding,
  figureText,
  hold,
  numbersIn,
  opened,
  pickWith,
  press,
  settled,
  show,
  startSite,
  type,
  visitWith,
} from "./page-helpers.mjs";

const site = await startSite();
const { engine } = site;
const netcdf = (cube) => engine.export(cube, { format: "netcdf" });
const sample = (name) => readFileSync(new URL(`../../../demo/samples/simulated-${name}.nc`, import.meta.url));

// Twelve cells of the sample as a daily rate, up to November 2023, and the year that followed.
const part = await engine.open(sample("rain"), { bbox: [25, -22, 31, -17.5] });
const all = { ...part, units: "mm/day", standardName: undefined, values: part.values.map((mm) => mm / 30) };
const [file, laterFile] = [await netcdf(cut(all, 0, part.time.length - 12)), await netcdf(all)];
const ring = (west, east) => `${west},-22 ${east},-22 ${east},-17.5 ${west},-17.5 ${west},-22`;
const district = (name, ...edges) =>
  `<Placemark><name>${name}</name><Polygon><outerBoundaryIs><LinearRing><coordinates>${ring(...edges)}</coordinates></LinearRing></outerBoundaryIs></Polygon></Placemark>`;
const kml = `<kml xmlns="http://www.opengis.net/kml/2.2"><Document>${district("West", 25, 28)}${district("East", 28, 31)}</Document></kml>`;
const [cube, areas] = [await engine.open(file), await engine.openAreas({ name: "d.kml", data: Buffer.from(kml) })];
const model = "damped-persistence";
const SEASON = { model, span: 3, horizon: 1, total: "amount", terciles: true, areas };

test("a forecaster's month", async (t) => {
  const link = `view=outlook&model=${model}&horizon=3&tests=2&areas=own`;
  const page = await visitWith(t, site, link, ["rain.nc", file, "d.kml", kml]);
  const textOf = (selector) => page.locator(selector).first().innerText();
  const cellsOf = (name) => page.getByRole("row", { name }).first().locator("td").allInnerTexts();
  let saved;

  await t.test("a rate has a total, also for a season that has begun, or a later one", async () => {
    await choose(page, "Amount", "Total");
    await choose(page, "Season", "Oct–Dec 2023");
    const { mean, known } = (await engine.forecast(cube, { ...SEASON, start: "2023-10" })).areas;
    const [, total, sofar] = /total (\S+) mm, .* Of this, (\S+) mm has come/.exec(await textOf(".side .figure .hint"));
    assertPrinted(total, mean.values[0]);
    assertPrinted(sofar, known.values[0]);
    assertNear((await downloadTable(page, "All areas as CSV"))[1].known, known.values[1], 1e-3);
    await choose(page, "Season", "Jun–Aug 2024");
    assert.equal(await textOf(".date"), "Jun–Aug 2024");
    assert.equal(await textOf(".badge"), "Record observed up to Nov 2023");
  });

  await t.test("a dry season has no chances, under a limit that is the user's", async () => {
    await page.getByText("Model and usual years").click();
    await type(page, "Dry season, if usually under", "100");
    assert.match(await textOf(".verdict"), /a dry season, so its chances are not shown/);
    assert.match(await figureText(page), /usual value is under 100 mm/);
    const { html, file: published } = await embedding(page);
    assert.match(html, /dry-limit="100"/);
    assert.ok((await engine.openForecast(published.data)).terciles.near.values.every(Number.isFinite));
    await type(page, "Dry season, if usually under", "0");
    assert.equal(await page.locator(".chances b").count(), 3);
    await choose(page, "Season", "Dec 2023–Feb 2024");
  });

  await t.test("drought now and its chance are the API's, and Cancel goes back to the thirds", async () => {
    const release = await hold(page);
    await page.getByLabel("Show").first().selectOption("Drought now");
    await press(page, "Cancel");
    await release();
    assert.equal(await page.getByLabel("Show").first().inputValue(), "terciles");

    const expected = await engine.forecast(cube, { ...SEASON, drought: true });
    const [from, to] = expected.details.normalPeriod;
    const now = (await engine.spi(expected.areas.history, { from, to })).values.at(-2);
    await choose(page, "Show", "Drought now");
    assertPrinted((await textOf(".verdict")).replace(/^Sep–Nov 2023: .* SPI of/, ""), now);
    const index = await engine.open((await download(page, "Observed drought index as NetCDF")).data);
    assertNear(index.values.at(-1), (await engine.spi(cube, { from, to })).values.at(-1), 1e-5);

    await choose(page, "Show", "Chance of drought");
    await choose(page, "Drought that is", "Severe or worse");
    assertPrinted(await textOf(".verdict b"), 100 * expected.areas.drought.severe.values[0]);
    assertNear((await downloadTable(page, "All areas as CSV"))[0].spi_now, now, 1e-5);
    assert.match((await embedding(page)).html, /layer="drought" severity="severe"/);
    await assertAccessible(page, "drought");
    await press(page, "Bulletin");
    assert.match(
      await textOf(".bulletin"),
      /^Drought outlook.*severe drought or worse is (highest|unlikely).*Drought now\sSPI at the season’s end/s,
    );
    await press(page, "Outlook");
    await choose(page, "Show", "Likeliest third");
  });

  await t.test("models are weighed, tested, named and kept", async () => {
    await choose(page, "Season", "Aug–Oct 2024");
    await pickWith(page, "Add a model’s forecast", [
      asFile("good.nc", sample("model-a")),
      asFile("poor.nc", sample("model-b")),
    ]);
    await page.getByRole("heading", { name: "poor, Dec 2023–Feb 2024: raw forecast" }).waitFor();
    await page.getByText("With the models", { exact: true }).waitFor();
    const guidance = await Promise.all(
      ["a", "b"].map((name) => engine.open(sample(`model-${name}`), { season: "Dec-Feb" })),
    );
    const expected = await engine.forecast(cube, { ...SEASON, guidance });
    const [skill, weight] = await cellsOf(/^good/);
    assertPrinted(skill, expected.guidance[0].correlation);
    assertPrinted(weight, 100 * expected.guidance[0].weight);
    assertNear(numbersIn((await cellsOf("West"))[0])[0], 100 * expected.areas.terciles.below.values[0], 1);
    const { model: _, ...options } = { ...SEASON, guidance, models: [model], origins: [395, 407] };
    assertPrinted(
      (await cellsOf("With the models"))[0],
      (await engine.backtest(cube, options)).results[0].areas[0].overall.rmse,
    );
    assert.match(await figureText(page), /calibrated forecasts of good \(weight/);
    await assertAccessible(page, "models");

    await page.getByText(/This browser keeps .* good, and poor/).waitFor();
    await page.reload();
    await opened(page, "rain.nc");
    assert.deepEqual((await cellsOf(/^good/)).slice(0, 2), [skill, weight]);
    saved = (await download(page, "Forecast as NetCDF")).data;
    assert.equal((await engine.openForecast(saved)).guidance[1].name, "poor");
  });

  await t.test("a season that the models do not reach is refused, and the last one stays", async () => {
    await choose(page, "Season length", "12 months");
    assert.match(await textOf(".hero .error"), /has no run for Dec-Nov/);
    assert.equal(await page.getByLabel("Season length").inputValue(), "3");
  });

  await t.test("a saved outlook, dropped with newer observations, is set beside what came", async () => {
    await drop(page, "later.nc", laterFile, "outlook.nc", saved, "d.kml", kml);
    await page.getByRole("button", { name: "Forecast it instead" }).click();
    await page.getByText("One forecast proves little").waitFor();
    await settled(page);
    const expected = await engine.verify(await engine.openForecast(saved), await engine.open(laterFile), { areas });
    assertPrinted(/missed by (\S+)/.exec(await textOf(".verdict"))[1], expected.overall.rmse);
    const [third, came] = (await cellsOf("East")).slice(3);
    assert.equal(third, ["Drier", "Near usual", "Wetter"][expected.areas.third.values[1]]);
    assertPrinted(came, expected.areas.outcome.values[1]);
    assertNear(
      (await downloadTable(page, "beside what came as CSV"))[1].observed,
      expected.areas.outcome.values[1],
      1e-3,
    );
    await assertAccessible(page, "the check");
    await press(page, "Bulletin");
    await page.getByRole("heading", { name: "How the outlook for Dec 2023–Feb 2024 did" }).waitFor();
  });
});

test("the words claim no more than the forecast knows", async (t) => {
  // October and November are so wet that the season cannot end in drought.
  const soaked = {
    ...cube,
    values: cube.values.map((value, i, { length }) => (i < length - 2 * cube.x.length * cube.y.length ? value : 30)),
  };
  const link = "view=outlook&model=climatology&horizon=3&tests=2&areas=own";
  const page = await visitWith(t, site, link, ["rain.nc", await netcdf(soaked), "d.kml", kml]);
  const textOf = (selector) => page.locator(selector).first().innerText();

  await t.test("climatology favours no third", async () => {
    assert.match(await textOf(".verdict"), /has shown no skill, so no third is favoured/);
    assert.match(await textOf(".hero .caution"), /only repeats what is usual/);
    assert.equal(await page.locator(".under td b").count(), 0);
    await press(page, "Bulletin");
    assert.match(await textOf(".bulletin .summary"), /^For Dec 2023–Feb 2024, this forecast has shown no skill/);
    await press(page, "Outlook");
  });

  await t.test("what is known of a season speaks for itself", async () => {
    await choose(page, "Season", "Oct–Dec 2023");
    assert.match(await textOf(".verdict"), /% chance that the season is in the wettest third\.$/);
    assert.match(await textOf(".hero .caution"), /For the part still to come/);
    await choose(page, "Show", "Chance of drought");
    await press(page, "Bulletin");
    assert.match(await textOf(".bulletin .summary"), /is unlikely in all these places: .* the usual 16%/);
  });

  await t.test("a check takes up the areas that are loaded, and the usual that was saved", async () => {
    const saved = await netcdf(await engine.forecast(cube, SEASON));
    await show(page, "came.nc", await netcdf(cut(all, cube.time.length)));
    await drop(page, "outlook.nc", saved);
    await press(page, "Check the outlook against what came");
    await page.getByText("compared only with the usual that was saved").waitFor();
    await page.getByRole("row", { name: "East" }).waitFor();
  });
});
