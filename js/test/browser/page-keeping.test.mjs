// The page loses no work: Back, reloads, other tabs, and files that are not what they should be.
import assert from "node:assert/strict";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { temporaryFolder, waveCube } from "../helpers.mjs";
import {
  assertPainted,
  atSea,
  choose,
  drop,
  HERO,
  netcdf4,
  opened,
  pickWith,
  press,
  readGrid,
  settled,
  show,
  startSite,
  stepOf,
  type,
  visit,
  visitWith,
} from "./page-helpers.mjs";

const site = await startSite();
const { browser, server, engine } = site;
const wave = atSea(waveCube());
const netcdf = (cube) => engine.export(cube, { format: "netcdf" });
const [first, second] = [await netcdf(wave), await netcdf({ ...wave, name: "heat", units: "degC" })];
const keeps = (page, title) => page.getByText(`This browser keeps ${title},`).waitFor();
const thresholdOf = (page) => page.getByRole("textbox", { name: "Chance of more than" }).inputValue();

test("Back, reloads and links", async (t) => {
  const page = await visitWith(t, site, "model=persistence", ["first.nc", first]);
  let link;

  await t.test("Back goes to the last view, and to the last file with its own settings", async () => {
    await press(page, "Outlook");
    await type(page, "Chance of more than", "0.5");
    await page.waitForURL(/above=0.5/);
    link = page.url();
    await show(page, "second.nc", second);
    assert.equal(await thresholdOf(page), "");
    await page.goBack();
    await opened(page, "first.nc");
    assert.equal(await thresholdOf(page), "0.5");
    await page.goBack();
    await page.locator("#tab-forecast[aria-current=true]").waitFor();
    await page.goForward();
    await page.locator(".verdict", { hasText: "chance of more than 0.5 m" }).waitFor();
  });

  await t.test("a reload brings each of two tabs its own file, also after a sample was chosen", async () => {
    const other = await page.context().newPage();
    await other.goto(`${server.url}#v=1&data=winter-storm&model=persistence`);
    await settled(other);
    await show(other, "third.nc", await netcdf({ ...wave, name: "third" }));
    await keeps(other, "third.nc");
    await Promise.all([page.reload(), other.reload()]);
    await Promise.all([opened(page, "first.nc"), opened(other, "third.nc")]);
    assert.equal(await thresholdOf(page), "0.5");

    await choose(other, "Sample", "ptv");
    assert.doesNotMatch(await other.locator("#kept").innerText(), /reload/);
    await other.reload();
    await opened(other, "Simulated: memory with no patterns");
    await other.goBack();
    await opened(other, "third.nc");
    await other.close();
  });

  await t.test(
    "elsewhere a link waits for its file through a reload, and is applied to no other unasked",
    async (t) => {
      const away = await visit(t, browser, link);
      await away.getByText("This link needs its file").waitFor();
      await away.reload();
      await away.getByText("This link needs its file").waitFor();
      assert.equal(away.url(), link);
      await show(away, "second.nc", second);
      assert.match(await away.locator("#notices").innerText(), /second.nc is not the file that the link was made with/);
      assert.equal(await thresholdOf(away), "");
      await away.goBack();
      await away.getByText("This link needs its file").waitFor();
      await show(away, "renamed.nc", first);
      assert.deepEqual([await thresholdOf(away), await away.locator("#notices").innerText()], ["0.5", ""]);
    },
  );

  await t.test("an earlier release's link names no file, so the page asks which, and says what it did", async () => {
    await page.goto(`${server.url}#v=1&data=own&view=outlook&model=persistence&above=7`);
    await page.getByRole("button", { name: "Use second.nc" }).click();
    await opened(page, "second.nc");
    assert.match(await page.locator("#notices").innerText(), /settings were applied to second.nc/);
    assert.equal(await thresholdOf(page), "7");
  });
});

test("what an earlier release kept comes back with its link", async (t) => {
  const page = await visit(t, browser, `${server.url}page.css`);
  await page.evaluate(
    (bytes) =>
      new Promise((resolve) => {
        const request = indexedDB.open("rastercast /");
        request.onupgradeneeded = () => {
          const store = request.result.createObjectStore("kept");
          const files = [new File([Uint8Array.from(bytes)], "early.nc")];
          store.put({ data: { title: "early.nc", files }, predictors: [] }, "files");
          store.put("#v=1&data=own&view=outlook&model=persistence&above=3", "link");
        };
        request.onsuccess = () => resolve(request.result.close());
      }),
    [...first],
  );
  await page.goto(`${server.url}#v=1&data=own&view=outlook&model=persistence&above=3`);
  await page.getByRole("button", { name: "Use early.nc" }).click();
  await opened(page, "early.nc");
  assert.equal(await thresholdOf(page), "3");
});

test("files", async (t) => {
  const page = await visitWith(t, site, "model=persistence", ["first.nc", first], {
    viewport: { width: 1280, height: 500 },
  });
  const textOf = (selector) => page.locator(selector).innerText();

  await t.test("an error comes into sight from the foot of the page", async () => {
    await page.evaluate(() => scrollTo(0, document.body.scrollHeight));
    await drop(page, "broken.nc", first.slice(0, 40));
    const { y, height } = await page.locator(".error").boundingBox();
    assert.ok(y >= 0 && y + height <= 500, `it is at ${y}`);
    await press(page, "Dismiss");
  });

  await t.test("a table that was cut off says so before it replaces anything, and after", async () => {
    const rows = wave.time.map((date, i) => `${date},${100 + i}.25\n`);
    const cut = `date,rain\n${rows.join("")}`.slice(0, -6);
    await drop(page, "cut.csv", cut);
    assert.match(await textOf("dialog"), /If the file was cut short/);
    await press(page, "Cancel");
    assert.equal(await textOf("h1"), "first.nc");
    await show(page, "cut.csv", cut);
    assert.match(await textOf("main > .caution"), /If the file was cut short/);
  });

  await t.test("two unrelated files are not read as one", async () => {
    await drop(page, "first.nc", first, "second.nc", second);
    assert.match(await textOf("dialog"), /hold different data/);
    await press(page, "second.nc");
    await page.getByText("What is first.nc for?").waitFor();
    await press(page, "Cancel");
    assert.deepEqual([await textOf("h1"), (await textOf("#about")).slice(0, 11)], ["second.nc", "heat, in °C"]);
  });

  await t.test("West and East swapped are refused, and the map stays whole", async () => {
    await press(page, "Choose a part");
    for (const [edge, value] of Object.entries({ West: 186, South: 30, East: 174 })) {
      await page.getByLabel(edge, { exact: true }).fill(`${value}`);
    }
    await type(page, /^North$/, "50");
    assert.match(await textOf("dialog .error"), /Swap the two/);
    await press(page, "Cancel");
    assert.match(await textOf("#about"), /4 by 5 cells/);
  });

  await t.test("the level is named", async () => {
    const z = Float32Array.from({ length: 2 * wave.values.length }, (_, i) => Math.sin(i));
    await drop(page, "z.nc", await netcdf4({ ...wave, steps: 72, levels: [850, 500] }, { z }));
    await page.getByRole("combobox", { name: "Level" }).selectOption("500 hPa");
    await page.getByRole("button", { name: "Open", exact: true }).click();
    await page.getByRole("button", { name: "Forecast it instead" }).click();
    await opened(page, "z.nc");
    assert.match(await textOf("#about"), /^z at 500 hPa, in m/);
  });

  await t.test(
    "a picked folder is dated by its sub-folders, and comes back from a reload with those dates",
    async () => {
      const folder = join(temporaryFolder(), "monthly");
      for (const [step, date] of wave.time.slice(0, 14).entries()) {
        const map = { ...wave, values: Float32Array.from(stepOf(wave, step)), time: null };
        mkdirSync(join(folder, date), { recursive: true });
        writeFileSync(join(folder, date, "wave.tif"), await engine.export(map, { format: "geotiff" }));
      }
      await pickWith(page, "Folder", folder);
      await page.getByRole("button", { name: "Forecast it instead" }).click();
      await keeps(page, "monthly");
      await page.reload();
      await opened(page, "monthly");
      assert.match(await textOf("#about"), /14 steps .* Jan 1980 to Feb 1981/);
      await page.getByRole("slider", { name: "Date" }).fill("9");
      await settled(page);
      const colours = (await readGrid(page.locator(HERO), wave)).map(({ colour }) => colour);
      assertPainted(colours, stepOf(wave, 9));
    },
  );
});
