// Finding one's way on a map and reading its numbers, in a browser that has no valid language and refuses storage.
import assert from "node:assert/strict";
import { test } from "node:test";
import { waveCube } from "../helpers.mjs";
import {
  asFile,
  assertNear,
  assertPainted,
  atSea,
  choose,
  dragBox,
  HERO,
  numbersIn,
  opened,
  pickWith,
  press,
  readGrid,
  settled,
  show as showFile,
  startSite,
  stepOf,
  type,
  visit,
} from "./page-helpers.mjs";

const wave = atSea(waveCube());
const { browser, server, engine } = await startSite();

test("places, units and colours", async (t) => {
  const page = await visit(t, browser, undefined, { hasTouch: true });
  await page.addInitScript(() => {
    Object.defineProperty(Navigator.prototype, "language", { get: () => "C" });
    IDBFactory.prototype.open = () => {
      throw new DOMException("Refused", "SecurityError");
    };
  });
  await page.goto(`${server.url}#v=1&data=winter-storm&model=persistence&cells=sharp`);
  await settled(page);
  const hero = page.locator(HERO);
  const textOf = (selector) => page.locator(selector).innerText();
  const coloursOf = async (cube = wave) => (await readGrid(hero, cube)).map(({ colour }) => colour);
  const show = async (name, cube) => {
    await showFile(page, name, await engine.export(cube, { format: "netcdf" }));
    return engine.forecast(cube, { model: "persistence" });
  };
  const rescaled = (name, units, change) => ({ ...wave, name, units, values: wave.values.map(change) });

  await t.test("NAD83 is longitude and latitude, in names, typed places and a box's mean", async () => {
    const { mean } = await show("nad83.nc", { ...wave, crs: "EPSG:4269" });
    assert.equal(await page.locator("#kept:visible, .error").count(), 0);
    await type(page, "Go to a place", "37.9N 175.7W");
    assert.equal(await textOf(".side h2"), "38°N 176°W");
    await type(page, "Go to a place", "0, 0");
    assert.match(await page.getByLabel("Go to a place").evaluate((box) => box.validationMessage), /off this map/);
    const cells = await readGrid(hero, wave);
    await dragBox(page, cells[3], cells[18]);
    const weights = wave.y.map((latitude) => Math.cos((latitude * Math.PI) / 180));
    const total = weights.reduce((sum, weight, row) => sum + weight * mean.values[5 * row + 3], 0);
    assertNear(numbersIn(await textOf(".verdict"))[0], total / weights.reduce((sum, weight) => sum + weight));
  });

  await t.test("a projected grid names its places in degrees, and its distances in kilometres", async () => {
    const [x, y] = [wave.x.map((_, i) => 480_000 + 10_000 * i), wave.y.map((_, i) => 10_000 - 10_000 * i)];
    const utm = { ...wave, x, y, crs: "EPSG:32627" };
    await show("utm.nc", utm);
    assert.equal(await textOf(".side h2"), "Equator, 21°W", "the zone's origin");
    await press(page, "In space");
    const reach = await page.getByText("Likeness fades").innerText();
    assert.match(reach, / km /);
    await show("metres.nc", { ...utm, crs: "" });
    const [metres] = numbersIn(await page.getByText("Likeness fades").innerText());
    assertNear((1000 * numbersIn(reach)[0]) / metres, 1, 0.01);
    await press(page, "Forecast");
  });

  await t.test("a grid that states no coordinate system takes a typed one, in the link and the tag too", async () => {
    assert.equal(await textOf(".side h2"), "x 500000, y 0");
    await press(page, "Give its coordinate system");
    for (const [crs, fault] of [
      ["Mercator", /“Mercator” is not known/],
      ["4326", /“EPSG:4326” this map lies off the Earth/],
    ]) {
      await type(page, "Coordinate system", crs);
      await page.locator("dialog .error").getByText(fault).waitFor();
    }
    await type(page, "Coordinate system", "UTM zone 27N");
    await page.getByRole("heading", { name: "Equator, 21°W" }).waitFor();
    await page.waitForURL(/crs=EPSG%3A32627/);
    assert.equal(await page.getByText("place on Earth is unknown").count(), 0);
    await press(page, "Embed");
    assert.match(await page.getByLabel("HTML").inputValue(), / crs="EPSG:32627"/);
    await press(page, "Done");
  });

  await t.test("the colours take a typed range, and the map zooms and pans with no new fit", async () => {
    const { mean } = await show("wave.nc", wave);
    await type(page, "Colours from", "-3");
    await type(page, "Colours to", "3");
    assertNear(assertPainted(await coloursOf(), stepOf(mean, 0)), 3, 0.1);
    const cells = await readGrid(hero, wave);
    await page.evaluate(() => {
      const post = Worker.prototype.postMessage;
      Worker.prototype.postMessage = function (...message) {
        window.posted = true;
        post.apply(this, message);
      };
    });
    const nameAt = async (cell) => {
      await settled(page);
      await page.mouse.move(...cells[cell].at);
      return (await textOf(".hero .tip:visible")).replace(/.* m /, "");
    };
    await hero.press("+");
    assert.equal(await nameAt(0), "42°N 176°E");
    await dragBox(page, cells[1], cells[19]);
    assert.deepEqual([await nameAt(0), await textOf(".side h2")], ["46°N 172°E", "42°N 180°"], "a drag pans");
    await press(page, "Show the whole map");
    assert.equal(await nameAt(19), "34°N 172°W");
    await page.keyboard.down("Control");
    for (let notch = 0; notch < 4; notch++) await page.mouse.wheel(0, -100);
    await page.keyboard.up("Control");
    await page.waitForURL(/zoom=[^&]*,4(&|$)/);
    assert.equal(await nameAt(19), "34°N 172°W", "the wheel keeps its place under the pointer");
    assert.equal(await page.evaluate(() => window.posted), undefined);
  });

  await t.test("kelvin becomes °C, a factor goes into the number, and a narrow range keeps its digits", async () => {
    const { mean } = await show(
      "t2m.nc",
      rescaled("t2m", "K", (value) => 290 + value),
    );
    await choose(page, "Units", "°C");
    assert.match(await textOf(".verdict b"), /°C$/);
    assertNear(numbersIn(await textOf(".verdict b"))[0], mean.values[7] - 273.15);
    const methods = await page.evaluateHandle(() => {
      const [{ postMessage }, methods] = [Worker.prototype, new Set()];
      Worker.prototype.postMessage = function (message, transfer) {
        methods.add(message.method);
        postMessage.call(this, message, transfer);
      };
      return methods;
    });
    await press(page, "Outlook");
    await type(page, "Chance of more than", "17");
    const cells = await readGrid(hero, wave);
    await dragBox(page, cells[0], cells[6]);
    await choose(page, "Units", "K");
    assert.match(await textOf(".side"), /Average of 4 cells\s+.* more than 290.15 K/);
    assert.deepEqual(await methods.evaluate((set) => [...set]), ["ask"], "none of these needs a new fit");
    await press(page, "Forecast");
    await show(
      "ndvi.nc",
      rescaled("ndvi", "1e-4", (value) => 5000 + 2000 * value),
    );
    assert.match(await textOf(".verdict b"), /^0\.\d+$/);
    await press(page, "In space");
    assert.match(await page.getByText("Hiding each station").innerText(), /by 0\.\d+\.$/);
    await press(page, "How it works");
    await press(page, "A good fit can mislead");
    assert.match(await textOf(".verdict"), /within 0\.\d+, and its forecast misses by 0\.\d+\.$/);
    await press(page, "Forecast");
    await show(
      "slp.nc",
      rescaled("slp", "hPa", (value) => 1011 + 4 * value),
    );
    assert.match(await textOf(".verdict"), /^\d{4}\.\d+ hPa 80% range \d{4}\.\d+ to \d{4}\.\d+$/);
  });

  await t.test("wetter than usual is never red, unless those colours are chosen", async () => {
    const { mean, usual } = await show(
      "rain.nc",
      rescaled("rain", "mm", (value) => 50 + 10 * value),
    );
    await page.getByLabel("Anomaly", { exact: true }).check();
    const departures = stepOf(mean, 0).map((value, cell) => value - usual.values[cell]);
    const [red, green] = (await coloursOf())[departures.indexOf(Math.max(...departures))];
    assert.ok(green > red + 40);
    await choose(page, "Colours", "blue-red");
    assertPainted(await coloursOf(), departures);
    await page.getByLabel("Value", { exact: true }).check();
  });

  await t.test("an outlook says beside its map why it is rough or pale, and which years are usual", async () => {
    await press(page, "Outlook");
    assert.match(await textOf(".hero"), /1980 to 1985.* fewer than 10 usual years/);
    const years = Array.from({ length: 72 }, (_, i) => `${1950 + i}-01-01`);
    await show("years.nc", { ...wave, values: wave.values.map((_, i) => Math.sin(i * i)), time: years });
    assert.match(await textOf(".hero"), /1992 to 2021/);

    const saved = await engine.forecast(wave, { model: "persistence", terciles: true });
    for (const third of ["below", "near", "above"]) saved.terciles[third].values.fill(1 / 3);
    await showFile(page, "even.nc", await engine.export(saved, { format: "netcdf" }));
    assert.match(await textOf(".hero .caution"), /pale because no third is favoured/);
    await show("rain.nc", { ...wave, units: "mm", values: wave.values.map((value) => 50 + 10 * value) });
    await press(page, "Forecast");
  });

  await t.test("on a phone, a tapped cell's value is in sight", async () => {
    await page.setViewportSize({ width: 360, height: 640 });
    await settled(page);
    await page.touchscreen.tap(...(await readGrid(hero, wave))[4].at);
    assert.match(await textOf(".echo"), /^46°N 172°W: [\d.]+ mm, 80% range/);
    const { x, y, width, height } = await page.locator(".hero .tip:visible").boundingBox();
    assert.ok(x >= 0 && y >= 0 && x + width <= 360 && y + height <= 640);
  });

  await t.test("a large record shows a provisional forecast until the real one is there", async () => {
    const [x, y] = [160, 132].map((length) => Array.from({ length }, (_, i) => i / 4));
    const values = new Float32Array(96 * x.length * y.length).map((_, i) => Math.sin(i / 50_000) + (i % 7));
    const large = { ...waveCube({ steps: 96 }), x, y, values };
    await choose(page, "Model", "eof-var");
    await page.evaluate(() => {
      window.shown = new Map();
      const note = () => {
        const [title, badge, verdict] = ["h1", ".badge", ".verdict"].map((name) => document.querySelector(name));
        if (title.textContent !== "large.nc" || !badge) return;
        window.shown.set(badge.textContent, verdict.textContent);
        if (/^Provisional/.test(badge.textContent)) window.roughText = document.querySelector("#view").textContent;
      };
      new MutationObserver(note).observe(document.querySelector("#view"), {
        childList: true,
        subtree: true,
        characterData: true,
      });
    });
    const buffer = await engine.export(large, { format: "netcdf" });
    await pickWith(page, "Open files", asFile("large.nc", buffer));
    await page.getByRole("button", { name: "Forecast it instead" }).click();
    await opened(page, "large.nc");
    const [first, real] = (await page.evaluate(() => [...window.shown])).slice(-2);
    assert.deepEqual([first[0], real[0]], ["Provisional, 1 month ahead", "Forecast, 1 month ahead"]);
    assert.deepEqual([numbersIn(first[1]).length, numbersIn(real[1]).length], [1, 4], "only the real one has a range");
    assert.match(await page.locator("#view").innerText(), /\bUsual\b/);
    assert.doesNotMatch(await page.evaluate(() => window.roughText), /Usual/);
    await showFile(page, "wave.nc", await engine.export(wave, { format: "netcdf" }));
    await choose(page, "Model", "persistence");
  });

  await t.test("days are combined into months, and one place is shown as a chart", async () => {
    const days = Array.from({ length: 1461 }, (_, day) =>
      new Date(Date.UTC(2000, 0, day + 1)).toISOString().slice(0, 10),
    );
    await showFile(page, "gauge.csv", ["date,rain", ...days.map((date) => `${date},${+date.slice(5, 7)}`)].join("\n"));
    await press(page, "Choose a part");
    await choose(page, "Combine steps into", "months");
    await choose(page, "Taking their", "sum");
    await press(page, "Open");
    await page.getByText("rain: 48 steps at one place, Jan 2000 to Dec 2003.").waitFor();
    await settled(page);
    await page.getByRole("slider", { name: "Date" }).fill("47");
    assert.equal(numbersIn(await textOf(".verdict b"))[0], 12 * 31);
    assert.deepEqual(
      [await page.locator("#view .map:visible").count(), await page.locator(".hero .chart").count()],
      [0, 1],
    );
  });
});
