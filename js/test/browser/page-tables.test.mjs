// From a table of daily rain that cannot be read as it stands, to the outlook for the onset of the rains.
import assert from "node:assert/strict";
import { test } from "node:test";
import {
  assertAccessible,
  assertNear,
  choose,
  downloadTable,
  drop,
  numbersIn,
  opened,
  press,
  settled,
  startSite,
  visit,
} from "./page-helpers.mjs";

const { browser, server, engine } = await startSite();

// Two gauges, told apart only by a number. Each year's rains start on a day of their own in November.
const days = Array.from({ length: 7305 }, (_, i) => new Date(Date.UTC(2000, 5, 1 + i)));
const rainOn = (day, gauge) => {
  const start = 1 + ((day.getUTCFullYear() * 7 + gauge) % 29);
  return day.getUTCMonth() > 10 || day.getUTCMonth() < 3 || (day.getUTCMonth() === 10 && day.getUTCDate() >= start)
    ? 9
    : 0;
};
const rows = [1, 2].flatMap((gauge) =>
  days.map((day) => `${day.toISOString().slice(0, 10)},${gauge},${rainOn(day, gauge)}`),
);
const table = Buffer.from(["when,aparato,rain", ...rows].join("\n").concat("\n"));

test("a table's columns are named, and its days become onsets", async (t) => {
  const page = await visit(t, browser, `${server.url}#v=1&data=own&model=climatology&variable=rain`);
  const textOf = (selector) => page.locator(selector).first().innerText();
  await page.getByText("This link needs its file").waitFor();
  await drop(page, "gauges.csv", table);
  await page.getByText("has the same place and date as an earlier one").waitFor();
  await page.getByLabel("Column 2").selectOption("Station or place");
  await page.getByText("7,305 steps at 2 stations").waitFor();
  await assertAccessible(page, "the columns");
  await page.getByRole("button", { name: "Open", exact: true }).click();
  await opened(page, "gauges.csv");

  await press(page, "Choose a part");
  await choose(page, "Combine steps into", "one season a year");
  await choose(page, "Taking their", "onset of the rains");
  await press(page, "Open");
  await page.getByRole("heading", { name: "Oct–Dec 2020" }).waitFor();
  await settled(page);
  assert.match(await textOf(".chances"), /Earlier \d+%\s+before \d+ Nov.*Later \d+%\s+after \d+ Nov/s);
  await choose(page, "Chance of an onset after", "20 Nov");

  await page.waitForURL(/above=50/);
  await page.getByText("This browser keeps gauges.csv").waitFor();
  await page.reload();
  await opened(page, "gauges.csv");
  const cube = await engine.open(
    { name: "gauges.csv", data: table },
    { columns: { 2: "place" }, season: "Oct-Dec", reduce: "onset" },
  );
  const { exceedance } = await engine.forecast(cube, {
    model: "climatology",
    horizon: 1,
    terciles: true,
    thresholds: [50],
  });
  const cell = numbersIn(await textOf(".side h2"))[0] - 1;
  assert.match(await textOf(".verdict"), /chance of an onset after 20 Nov/);
  assertNear(numbersIn(await textOf(".verdict b"))[0], 100 * exceedance[0].probability.values[cell], 0.51);
  assert.match((await downloadTable(page, "This place as CSV")).at(-1).forecast_date, /^2020-11-/);
});
