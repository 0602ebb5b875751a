// The page's other views, checked against the engine and against sums done here.
import assert from "node:assert/strict";
import { test } from "node:test";
import { waveCube } from "../helpers.mjs";
import {
  assertAccessible,
  assertNear,
  assertPainted,
  assertPrinted,
  atSea,
  choose,
  numbersIn,
  opened,
  press,
  readGrid,
  settled,
  show,
  site,
  startSite,
  stepOf,
  type,
  visit,
  visitWith,
} from "./page-helpers.mjs";

/** The seasonal wave, plus a slow swing that is opposite in the two western and three eastern columns. */
const made = atSea(waveCube({ steps: 96 }));
const swing = (i) => (i % 5 < 2 ? 0.5 : -0.5) * Math.sin(Math.floor(i / 20) / 4.6);
made.values = made.values.map((value, i) => value + swing(i));

const TABS = [
  "Outlook",
  "Forecast",
  "Try a past date",
  "Is it any good?",
  "Bulletin",
  "How it works",
  "This place",
  "Regions",
  "In space",
];
const { browser, server, engine } = await startSite();
const file = await engine.export(made, { format: "netcdf" });
const cube = await engine.open(file);

const start = (t, settings, options) => visitWith(t, { browser, server }, settings, ["made.nc", file], options);

const verdictOf = async (page) => numbersIn(await page.locator(".verdict").innerText());
const rms = (a, b) => Math.sqrt(a.reduce((sum, value, i) => sum + (value - b[i]) ** 2, 0) / a.length);
const until = (steps, whole = cube) => ({
  ...whole,
  values: whole.values.slice(0, 20 * steps),
  time: whole.time.slice(0, steps),
});
const coloursOf = async (page, map) =>
  (await readGrid(page.locator(".map canvas").nth(map), cube)).map(({ colour }) => colour);

test("Try a past date shows forecast, truth and error, from the past alone", async (t) => {
  const page = await start(t, "model=eof-var");
  await page.getByRole("slider", { name: "Date" }).fill("69");
  await press(page, "Forecast from here");
  await page.getByRole("slider", { name: "Show" }).fill("4");
  await settled(page);
  const { mean, intervals } = await engine.forecast(until(70), { model: "eof-var" });
  const [forecast, truth] = [stepOf(mean, 3), stepOf(cube, 73)];
  assertNear(assertPainted(await coloursOf(page, 0), forecast), assertPainted(await coloursOf(page, 1), truth), 0.04);
  await page.mouse.move(...(await readGrid(page.locator(".map canvas").nth(2), cube))[7].at);
  assertNear(numbersIn(await page.locator(".tip:visible b").innerText())[0], forecast[7] - truth[7]);
  const [said, , low, high, happened] = numbersIn(await page.locator(".finding").innerText()).slice(-5);
  const range = [intervals[0].lower, intervals[0].upper].map((end) => stepOf(end, 3)[7]);
  for (const [i, value] of [forecast[7], ...range, truth[7]].entries())
    assertNear([said, low, high, happened][i], value);
  const [lead, missed, gain] = await verdictOf(page);
  assert.equal(lead, 4);
  assertNear(missed, rms(forecast, truth));
  const unchanged = stepOf((await engine.forecast(until(70), { model: "persistence" })).mean, 3);
  assertNear(gain, 100 * (1 - rms(forecast, truth) / rms(unchanged, truth)), 0.51);
  assert.match(await page.locator(".verdict").innerText(), /no change but the seasons/);

  const origin = () => page.getByRole("slider", { name: "sees up to" }).getAttribute("aria-valuetext");
  await choose(page, "Ahead", "48 months");
  assert.equal(await origin(), "Oct 1985");
  assert.match(await page.locator(".finding").innerText(), /Feb 1986: /, "the time ahead moves no date");

  await press(page, "Forecast");
  await page.getByRole("slider", { name: "Date" }).fill("2");
  await press(page, "Forecast from here");
  assert.equal(await origin(), "Mar 1980", "an early date is never moved to a later one");
  assert.match(await page.locator(".error").innerText(), /needs at least \d+ steps to learn from, and has only 3/);
  await choose(page, "Ahead", "6 months");

  // Two and a half years are enough for the baseline to know the seasons.
  await page.getByRole("combobox", { name: "Model" }).selectOption("climatology");
  await show(page, "short.nc", await engine.export(until(30), { format: "netcdf" }));
  assert.match(await page.locator(".verdict").innerText(), /no change but the seasons/);
});

test("Is it any good? gives the backtest's figures, and says no when it should", async (t) => {
  const page = await start(t, "view=skill&model=eof-var&tests=3&span=1&lead=4");
  // The engine's own three would all be a June or a July.
  await page.getByText("started from Feb 1986 to Jun 1987").waitFor();
  const models = ["eof-var", "climatology", "persistence"];
  const { results } = await engine.backtest(cube, { models, origins: [74, 82, 90] });
  const rows = await page.locator("tbody tr").allInnerTexts();
  const [ours, , unchanged] = results.map(({ byLead }) => byLead[3]);
  const usual = ours.rmse / Math.sqrt(1 - ours.skill.usual);
  for (const [i, error] of [ours.rmse, usual, unchanged.rmse].entries()) assertPrinted(rows[i], error);
  const answer = ours.rmse < 0.98 * Math.min(usual, unchanged.rmse) ? "Yes" : "Not here";
  assert.match(await page.locator(".verdict").innerText(), new RegExp(`^${answer}. Whole map, 4 months ahead: over 3`));
  await page.mouse.move(...(await readGrid(page.locator(".map canvas").first(), cube))[3].at);
  const { rmse, usualRmse } = results[0].leadMaps;
  const skill = 1 - (stepOf(rmse, 3)[3] / stepOf(usualRmse, 3)[3]) ** 2;
  assertNear(numbersIn(await page.locator(".tip:visible b").innerText())[0], skill);
  await page.getByRole("combobox", { name: "Model" }).selectOption("persistence");
  await settled(page);
  assert.match(await page.locator(".verdict").innerText(), /^Not here/);
});

test("on a warming record, guessing the usual is guessing the last 30 years, as in Outlook", async (t) => {
  const series = Array.from({ length: 120 }, (_, year) => year / 20 + 0.3 * Math.sin(year * year));
  const warming = { values: series, x: [10], y: [50], time: series.map((_, i) => `${1900 + i}-01-01`), units: "degC" };
  const { origins } = await engine.backtest(warming, { models: ["persistence"], horizon: 1, origins: 3 });
  const files = ["warming.nc", await engine.export(warming, { format: "netcdf" })];
  const page = await visitWith(t, { browser, server }, "view=skill&model=persistence&horizon=1&tests=3", files);
  const usuals = origins.map((seen) => series.slice(seen - 30, seen).reduce((sum, value) => sum + value) / 30);
  const error = rms(
    usuals,
    origins.map((seen) => series[seen]),
  );
  assertPrinted(await page.getByRole("row", { name: "The usual" }).innerText(), error);
});

test("a floor keeps the range of rain from going negative, in the link and the tag too", async (t) => {
  const rain = { ...made, values: made.values.map((_, i) => Math.max(0, Math.sin(i * i)) ** 4) };
  const bytes = await engine.export(rain, { format: "netcdf" });
  const page = await visitWith(t, { browser, server }, "", ["rain.nc", bytes]);
  const lowerEnd = async () => (await verdictOf(page)).at(-2);
  assert.equal(await page.getByRole("combobox", { name: "Below zero" }).inputValue(), "floor", "the engine's choice");
  assert.ok((await lowerEnd()) >= 0);
  await page.locator(".hero .caution").getByText("no better than guessing").waitFor();
  await choose(page, "Model", "climatology");
  await press(page, "This place");
  for (const name of ["ARIMA forecast", "Singular spectrum forecast"]) {
    const chart = page.locator(".chart", { has: page.getByRole("img", { name }) });
    const { width, height } = await chart.locator(".u-over").boundingBox();
    await chart.locator(".u-over").hover({ position: { x: width - 2, y: height / 2 } });
    assert.match(await chart.locator(".tip").innerText(), /95% 0 to /, name);
  }
  await press(page, "Forecast");
  await choose(page, "Below zero", "Possible");
  assert.ok((await lowerEnd()) < 0);
  await page.getByRole("combobox", { name: "Below zero" }).selectOption("Impossible");
  await page.waitForURL(/min=0/);
  await settled(page);
  assert.ok((await lowerEnd()) >= 0);
  await page.getByRole("button", { name: "Embed" }).click();
  assert.match(await page.getByLabel("HTML").inputValue(), / min="0"/);
  assert.match(await page.getByLabel("HTML").inputValue(), /src="rastercast\/element/, "no visitor has this address");
  await page.getByRole("button", { name: "Done" }).click();
  await press(page, "Is it any good?");
  assert.match(await page.locator(".verdict").innerText(), /^Not here/);
});

test("the station sample opens on its marked station, and its ranges fail as the lesson says", async (t) => {
  const page = await visit(t, browser, `${server.url}#v=1&data=airport-stations`);
  await opened(page, "One day at 108 weather stations");
  assert.equal((await engine.open(`${site}/samples/airport-stations.nc`)).x.length, 108);
  await page.getByRole("heading", { name: "ABQ" }).waitFor();
  await press(page, "Is it any good?");
  await choose(page, "Forecast for", "4 hours ahead");
  const [, , inside] = numbersIn(await page.locator("tbody tr").first().innerText());
  assert.ok(inside < 50, `${inside}% fell inside the 80% range`);
});

test("How it works follows the data through six steps", async (t) => {
  const page = await start(t, "view=method&keep=20");
  const anomalies = await engine.anomalies(cube);
  const { explained, patterns, scores } = await engine.pca(anomalies);
  assertNear((await verdictOf(page))[1], 100 * explained[0], 0.51);
  assertPainted(await coloursOf(page, 0), stepOf(patterns, 0));
  assert.doesNotMatch(await page.locator(".lede").innerText(), /a few/, "the data says how many patterns it takes");

  await press(page, "Next step");
  await page.getByRole("slider", { name: "Fast bands" }).fill("1");
  await settled(page);
  assert.equal(await page.locator(".chart").count(), 3);
  assert.ok((await verdictOf(page))[0] > 90, "a slow swing is in the slow band");

  await press(page, "Next step");
  const [lags] = await verdictOf(page);
  const net = await engine.arnn(scores[0].slice(0, 84), { horizon: 12, hidden: 2, lags });
  assertNear((await verdictOf(page)).at(-1), rms(net.mean, scores[0].slice(84)), 0.02);
  for (const hidden of [0, 6]) {
    await page.getByRole("slider", { name: "Hidden units" }).fill(`${hidden}`);
    await settled(page);
    assert.deepEqual((await verdictOf(page)).slice(0, 2), [lags, hidden], "the knob changes the units alone");
  }

  await press(page, "Next step");
  assertPainted(await coloursOf(page, 1), stepOf(anomalies, 95));
  await page.getByRole("slider", { name: "Patterns kept" }).fill("2");
  await settled(page);
  const next = await engine.forecast(anomalies, { model: "tpca", components: 2, horizon: 1, intervals: [] });
  await page.mouse.move(...(await readGrid(page.locator(".map canvas").nth(2), cube))[7].at);
  assertNear(numbersIn(await page.locator(".tip:visible b").innerText())[0], next.mean.values[7], 0.00051);

  await press(page, "Next step");
  const [published, tuned] = (await page.locator("tbody tr").allInnerTexts()).map(numbersIn);
  const blind = await engine.anomalies(cube, { to: cube.time[89] });
  const { mean } = await engine.forecast(until(90, blind), { model: "tpca", variant: "published" });
  assertNear(published[1], rms(mean.values, blind.values.slice(20 * 90)), 0.00051);
  assert.ok(published[1] / published[0] > tuned[1] / tuned[0], "the published fit flatters its forecast");

  await press(page, "Next step");
  const { weights } = (await engine.forecast(cube)).details;
  const usual = weights.climatology.reduce((sum, weight) => sum + weight) / 6;
  assertNear(numbersIn(await page.getByRole("row", { name: /^the usual/ }).innerText()).at(-1), 100 * usual, 0.51);
});

test("This place examines the chosen cell", async (t) => {
  const page = await start(t, "view=place&place=176,42");
  const series = cube.values.filter((_, i) => i % 20 === 6);
  const { ljungBox, spectralEntropy } = await engine.describe(series);
  const rows = (await page.locator("tbody td:first-of-type").allInnerTexts()).map((text) => numbersIn(text)[0]);
  assertNear(rows[0], ljungBox.statistic, 0.051);
  assertNear(rows[2], spectralEntropy);
  const { order } = await engine.arima(series, { period: 12 });
  await page.getByText(`ARIMA (${order})`).waitFor();
  // The default window cannot hold this season. The page takes two seasons or, told of none, the engine's advice.
  assert.match((await engine.ssa(series, { horizon: 6 })).noteCodes.join(), /short-window/);
  await page.getByText("A window of 24 steps").waitFor();
  await type(page, "Season length", "0");
  const { window } = await engine.ssa(series, { horizon: 6, window: "log-high" });
  await page.getByText(`A window of ${window} steps`).waitFor();
});

test("Regions finds the two that were built in", async (t) => {
  const page = await start(t, "view=regions&regions=2&alpha=0");
  const colours = (await coloursOf(page, 0)).map(String);
  assert.notEqual(colours[0], colours[4]);
  assert.deepEqual(
    colours,
    colours.map((_, cell) => colours[cell % 5 < 2 ? 0 : 4]),
  );
  const key = await page
    .locator(".key i")
    .evaluateAll((swatches) => swatches.map(({ style }) => String(style.color.match(/\d+/g))));
  assert.deepEqual(key.toSorted(), [colours[0], colours[4]].toSorted());
});

test("In space recovers a simulated warp's reach, and kriges its stations", async (t) => {
  const page = await visit(t, browser, `${server.url}#v=1&data=deformed-nonlinear&view=space&model=persistence`);
  await opened(page, "Simulated: warped distances");
  const stations = await engine.simulate({ process: "deformed-nonlinear", steps: 512 });
  assertNear(numbersIn(await page.getByText("Likeness fades").innerText())[0], (await engine.deform(stations)).range);
  const { leaveOneOut } = await engine.interpolate(stations, { last: 1 });
  assertNear(numbersIn(await page.getByText("Hiding each station").innerText()).at(-1), leaveOneOut.rmse, 0.02);
});

test("the default sample's mesh is spread out, not drawn into a spike", async (t) => {
  const page = await visit(t, browser, `${server.url}#v=1&view=space&model=persistence`);
  await opened(page, "Pacific trade winds");
  const inked = await page.locator(".mesh canvas").evaluate((canvas) => {
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    return data.filter((alpha, i) => i % 4 === 3 && alpha > 0).length / canvas.height ** 2;
  });
  assert.ok(inked > 0.12, `the mesh inks ${inked} of a square of its height`);
});

for (const [colorScheme, width] of [
  ["light", 1280],
  ["dark", 360],
]) {
  test(`every view is accessible and fits, ${colorScheme} and ${width} pixels wide`, async (t) => {
    const page = await start(t, "model=persistence", { colorScheme, viewport: { width, height: 800 } });
    for (const tab of TABS) {
      await press(page, tab);
      assert.deepEqual(await page.locator(".error").allInnerTexts(), []);
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), width, tab);
      await assertAccessible(page, tab);
    }
  });
}

test("a record with no memory is not said to be forecast by its dynamics", async (t) => {
  const page = await visit(t, browser, `${server.url}#v=1&data=psv-exponential`);
  await opened(page, "Simulated: patterns with no memory");
  assert.match(await page.locator(".side .hint").first().innerText(), /^The blend did no better than guessing/);
});

test("every sample opens and forecasts, and the simulated ones say so", async (t) => {
  const page = await visit(t, browser, `${server.url}#v=1&data=ptv&model=persistence`);
  await settled(page);
  const titles = await page.locator("header optgroup option").allTextContents();
  assert.ok(titles.filter((title) => !title.startsWith("Simulated")).length >= 3);
  for (const label of titles) {
    await page.getByRole("combobox", { name: "Sample" }).selectOption({ label });
    await page.getByRole("heading", { level: 1, name: label }).waitFor();
    await press(page, "Forecast");
    assert.equal(numbersIn(await page.locator(".verdict").innerText()).length, 4, `${label} has a value and a range`);
    assert.equal(/Not real data/.test(await page.locator("#credit").innerText()), label.startsWith("Simulated"));
  }
});
