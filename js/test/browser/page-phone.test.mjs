// The page on a phone, 390 pixels wide.
import assert from "node:assert/strict";
import { test } from "node:test";
import { DISTRICTS, rainAndOcean } from "./page-fixtures.mjs";
import { HERO, press, settled, startSite, visitWith } from "./page-helpers.mjs";

const site = await startSite();
const [width, height] = [390, 700];

test("on a phone", async (t) => {
  const file = await site.engine.export(rainAndOcean().rain, { format: "netcdf" });
  const files = ["rain.nc", file, "districts.zip", DISTRICTS];
  const page = await visitWith(t, site, "model=persistence&above=90&tests=2", files, { viewport: { width, height } });

  await t.test("buttons step through the dates, and the map stays where it is", async () => {
    await press(page, "Forecast");
    const topOf = () => page.locator(HERO).evaluate((map) => map.getBoundingClientRect().top + scrollY);
    const [top, seen] = [await topOf(), []];
    for (const way of ["earlier", "earlier", "later", "later", "later"]) {
      await press(page, `One step ${way}`);
      seen.push(await page.locator(".date").innerText());
      assert.equal(await topOf(), top, seen.at(-1));
    }
    assert.deepEqual(seen, ["Dec 2009", "Nov 2009", "Dec 2009", "Jan 2010", "Feb 2010"]);
    const size = await page.getByRole("button", { name: "One step later" }).boundingBox();
    assert.ok(size.width >= 32 && size.height >= 32);
  });

  await t.test("every chance in the table is in sight, on the page and in the bulletin", async () => {
    for (const view of ["Outlook", "Bulletin"]) {
      await press(page, view);
      for (const name of ["Drier", "Near usual", "Wetter", "Over 90"]) {
        const box = await page.getByRole("columnheader", { name }).boundingBox();
        assert.ok(box.x + box.width <= width, `${name} in ${view}`);
      }
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), width);
    }
  });

  await t.test("Next step leads to the top of the next step", async () => {
    await press(page, "How it works");
    for (let step = 2; step <= 4; step++) {
      await press(page, "Next step");
      await settled(page);
      const { y } = await page.locator(".date").boundingBox();
      assert.ok(y >= 0 && y < height / 2, `the heading of step ${step} is at ${y}`);
    }
  });
});
