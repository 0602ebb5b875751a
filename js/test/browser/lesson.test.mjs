// The lesson's own links lead to what it tells a teacher to expect. views.test.mjs has its parts on tests and methods.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { loadWords } from "rastercast/kit";
import { TRANSLATED } from "../catalogues.mjs";
import { launchChromium, serve } from "../helpers.mjs";
import { assertNear, follow, HERO, numbersIn, opened, press, settled, site, type, visit } from "./page-helpers.mjs";

function linkOf(part, file = "lesson.md") {
  const lesson = readFileSync(new URL(`../../../docs/guides/${file}`, import.meta.url), "utf8");
  return /`(#v=1[^`]*)`/.exec(lesson.split(`\n## ${part}. `)[1])[1];
}

test("the lesson", async (t) => {
  const [browser, server] = await Promise.all([launchChromium(), serve(site)]);
  const page = await visit(t, browser, server.url + linkOf(1));
  t.after(() => Promise.all([browser.close(), server.close()]));
  const textOf = (selector) => page.locator(selector).first().innerText();

  /** Does a part again from each translation's link, which must show the numbers that are on show in English. */
  async function inEachLanguage(part, selector, { more = "", act } = {}) {
    const shown = async () => (await page.locator(selector).allInnerTexts()).join(" ");
    const [english, address] = [await shown(), new URL(page.url()).hash];
    for (const language of TRANSLATED) {
      await follow(page, linkOf(part, `lesson.${language}.md`) + more);
      await page.waitForURL(new RegExp(`lang=${language}&|lang=${language}$`));
      const words = await loadWords(language);
      await page.getByText(words.say("private")).waitFor();
      await settled(page);
      await act?.(words);
      const text = await shown();
      assert.doesNotMatch(text, /\d\.\d/);
      assert.deepEqual(numbersIn(text.replace(/(?<=\d),(?=\d)/g, ".")), numbersIn(english), text);
    }
    await follow(page, `${address}&lang=en`);
    await page.getByText("Nothing leaves your machine").waitFor();
    await settled(page);
  }

  await t.test("the trade winds are weak in October 1982 and strong in November 1988", async () => {
    await opened(page, "Pacific trade winds");
    assert.equal(await textOf(".date"), "Oct 1982");
    assert.ok(numbersIn(await textOf(".verdict"))[0] > 2);
    await inEachLanguage(1, ".date, .verdict");
    await page.getByRole("slider", { name: "Date" }).fill("82");
    assert.equal(await textOf(".date"), "Nov 1988");
    assert.ok(numbersIn(await textOf(".verdict"))[0] < -2);
  });

  /** As a teacher does: at the end of whatever address is there. */
  const paste = (part, more = "") => follow(page, new URL(page.url() + linkOf(part) + more).hash);

  await t.test("the computer misses November 1991 at the marked place, and holds over the map", async () => {
    await paste(2);
    await page.locator(HERO).click();
    await page.getByLabel("Uncertainty").check();
    await page.waitForURL(/layer=uncertainty/);
    await paste(3);
    assert.deepEqual(await Promise.all([".date", ".side h2", "#notices"].map(textOf)), [
      "Oct 1991",
      "Equator, 180°",
      "",
    ]);
    await press(page, "Forecast from here");
    assert.match(await textOf(".finding"), /Nov 1991: the forecast was −.* What happened was 7.* above that range/);
    assertNear(numbersIn(await textOf(".verdict")).at(-1), 80, 8);
    await inEachLanguage(3, ".finding, .verdict", { act: ({ say }) => press(page, say("forecast.fromHere")) });
  });

  await t.test("El Niño makes a dry summer likely, and the Pacific is what tells", async () => {
    await paste(5, "&tests=3");
    await opened(page, "Simulated: rain over southern Africa");
    assert.match(await textOf(".verdict"), /chance that the season is in the driest third/);
    assertNear(numbersIn(await textOf(".verdict b"))[0], 90, 8);
    const [helped, alone] = (await page.locator(".predictors tbody tr").allInnerTexts()).map(numbersIn);
    assert.ok(helped[0] < alone[0] && helped[2] > Math.max(0, alone[2]), `${helped} against ${alone}`);
    await type(page, "Chance of more than", "300");
    assertNear(numbersIn(await textOf(".verdict b"))[0], 20, 7);
    const act = ({ say }) => type(page, say("ask.above"), "300,0");
    await inEachLanguage(5, ".verdict, .chances b, .predictors td", { more: "&tests=3", act });
  });
});
