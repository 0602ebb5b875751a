// The page's main journeys: open, forecast, explore, download and share.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { dist, serve, waveCube } from "../helpers.mjs";
import {
  assertAccessible,
  assertNear,
  assertPainted,
  assertPrinted,
  atSea,
  choose,
  download,
  downloadTable,
  dragBox,
  drop,
  embedding,
  HERO,
  hold,
  netcdf4,
  numbersIn,
  opened,
  press,
  readGrid,
  settled,
  show,
  site,
  startSite,
  stepOf,
  visit,
  visitWith,
} from "./page-helpers.mjs";

const wave = atSea(waveCube());
const QUICK = "#v=1&data=winter-storm&model=persistence&cells=sharp";
/** What the server gives as /blog.html. */
let blog;
const { browser, server, engine } = await startSite({
  args: ["--host-resolver-rules=MAP school.test 127.0.0.1"],
  base: "/class/room/",
  route: ({ url }, response) => url === "/blog.html" && response.setHeader("content-type", "text/html").end(blog),
});
const file = await engine.export(wave, { format: "netcdf" });

/** Opens the wave under that name. With none, the page waits for a file. */
async function start(t, name) {
  if (name) return visitWith(t, { browser, server }, "model=persistence", [name, file]);
  const page = await visit(t, browser, `${server.url}#v=1&data=own&model=persistence&cells=sharp`);
  await page.getByText("This link needs its file").waitFor();
  return page;
}

/** The same server under a name that is not this machine's own. */
const atSchool = (url) => url.replace("127.0.0.1", "school.test");

const coloursOf = async (canvas, cube = wave) => (await readGrid(canvas, cube)).map(({ colour }) => colour);

/** How many pixels of each colour a picture has, and its first pixel. */
function coloursIn(page, bytes) {
  return page.evaluate(async (base64) => {
    const picture = await createImageBitmap(new Blob([Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0))]));
    const context = new OffscreenCanvas(picture.width, picture.height).getContext("2d");
    context.drawImage(picture, 0, 0);
    const { data } = context.getImageData(0, 0, picture.width, picture.height);
    const tally = new Map();
    for (const pixel of new Uint32Array(data.buffer)) tally.set(pixel, (tally.get(pixel) ?? 0) + 1);
    const named = [...tally].map(([pixel, n]) => [new Uint8Array(Uint32Array.of(pixel).buffer, 0, 3).join(), n]);
    return { corner: [...data.slice(0, 4)], counts: Object.fromEntries(named) };
  }, bytes.toString("base64"));
}

/** Runs in the page, and decodes a GIF with the browser's own decoder. */
async function framesOf(base64) {
  const decoder = new ImageDecoder({
    type: "image/gif",
    data: Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0)),
  });
  await Promise.all([decoder.tracks.ready, decoder.completed]);
  const [frames, sums] = [decoder.tracks.selectedTrack.frameCount, new Set()];
  let width;
  for (let frameIndex = 0; frameIndex < frames; frameIndex++) {
    const { image } = await decoder.decode({ frameIndex });
    const pixels = new Uint32Array(image.allocationSize() / 4);
    await image.copyTo(pixels);
    sums.add(pixels.reduce((sum, pixel) => sum + pixel, 0));
    width = image.displayWidth;
    image.close();
  }
  return { frames, distinct: sums.size, width };
}

test("the page opens on a real forecast, computed off the main thread, and asks only for its own files", async (t) => {
  const page = await visit(t, browser);
  const requests = [];
  page.context().on("request", (request) => requests.push(request));
  await page.addInitScript(() => {
    window.instantiated = 0;
    for (const name of ["instantiate", "instantiateStreaming", "Instance"]) {
      WebAssembly[name] = () => window.instantiated++;
    }
  });
  await page.goto(server.url);
  await opened(page, "Pacific trade winds");
  assert.equal(await page.evaluate(() => window.instantiated), 0, "the main thread runs no WebAssembly");
  assert.equal(await page.locator(".when").innerText(), "Jan 1993\nForecast, 1 month ahead");
  const cube = await engine.open(join(site, "samples/pacific-wind.nc"));
  const { mean } = await engine.forecast(cube);
  const dateLine = cube.y.indexOf(0) * cube.x.length + cube.x.indexOf(180);
  assertPrinted(await page.locator(".verdict b").innerText(), mean.values[dateLine]);

  const before = requests.length;
  await show(page, "private.nc", file);
  await download(page, "Forecast as CSV");
  const sent = requests.filter((request) => !/^(blob|data):/.test(request.url()));
  assert.ok(before > 5);
  for (const request of sent) {
    assert.deepEqual([request.method(), request.postData()], ["GET", null]);
    assert.ok(request.url().startsWith(server.url), request.url());
    // Every address is the name of one of the site's files, so none can carry data.
    readFileSync(join(site, request.url().slice(server.url.length) || "index.html"));
  }
});

test("a dropped file gives six forecast maps, layers, readouts and fans that match the engine", async (t) => {
  const page = await start(t, "wave.nc");
  await choose(page, "Model", "tpca");
  const { mean, sd, intervals, usual } = await engine.forecast(await engine.open(file), { model: "tpca" });
  const hero = page.locator(HERO);
  const reaches = [];
  for (let lead = 0; lead < 6; lead++) {
    const thumbnail = page.locator(".strip button").nth(lead);
    assertPainted(await coloursOf(thumbnail.locator("canvas")), stepOf(mean, lead));
    await thumbnail.click();
    reaches.push(assertPainted(await coloursOf(hero), stepOf(mean, lead)));
  }
  assertNear(Math.min(...reaches), Math.max(...reaches), 0.03);

  const cells = await readGrid(hero, wave);
  await page.mouse.click(...cells[8].at);
  assert.match(await page.locator(".hero .tip:visible").innerText(), / m 42°N 176°W$/);
  const [value, , lower, upper] = numbersIn(await page.locator(".verdict").innerText());
  assertNear(value, stepOf(mean, 5)[8]);
  assertNear(lower, stepOf(intervals[0].lower, 5)[8]);
  assertNear(upper, stepOf(intervals[0].upper, 5)[8]);

  await dragBox(page, cells[1], cells[3]);
  assert.equal(await page.locator(".side h2").innerText(), "Average of 3 cells");
  const [, a, b, c] = stepOf(mean, 5);
  assertNear(numbersIn(await page.locator(".verdict b").innerText())[0], (a + b + c) / 3);
  const { areas } = await engine.forecast(wave, { model: "tpca", areas: [{ name: "box", bbox: [174, 44, 186, 48] }] });
  const [, , least, most] = numbersIn(await page.locator(".verdict").innerText());
  assertNear(least, areas.intervals[0].lower.values[5]);
  assertNear(most, areas.intervals[0].upper.values[5]);
  await page.mouse.click(...cells[8].at);

  const readout = async (layer) => {
    await page.getByLabel(layer, { exact: true }).check();
    await settled(page);
    await page.mouse.move(...(await readGrid(hero, wave))[8].at);
    return numbersIn(await page.locator(".hero .tip:visible b").innerText())[0];
  };
  assertNear(await readout("Uncertainty"), stepOf(sd, 5)[8]);
  const departures = stepOf(mean, 5).map((value, cell) => value - stepOf(usual, 5)[cell]);
  assertNear(await readout("Anomaly"), departures[8]);
  const [anomaly, , low] = numbersIn(await page.locator(".verdict").innerText());
  assertNear(anomaly, departures[8]);
  assertNear(low, lower - stepOf(usual, 5)[8], 0.011);
  const largest = Math.max(...mean.values.map((value, i) => Math.abs(value - usual.values[i])));
  assertNear(assertPainted(await coloursOf(hero), departures), largest, largest / 10);
  assert.match(await page.locator(".key").innerText(), /Usual/);
});

test("the timeline and the map work by keyboard, and play runs on", async (t) => {
  const page = await start(t, "wave.nc");
  const date = page.getByRole("slider", { name: "Date" });
  await date.press("Home");
  await date.press("ArrowRight");
  assert.equal(await date.getAttribute("aria-valuetext"), "Feb 1980, observed");
  const hero = page.locator(HERO);
  assertPainted(await coloursOf(hero), stepOf(wave, 1));
  for (const key of [...Array(4).fill("ArrowUp"), ...Array(5).fill("ArrowLeft"), "ArrowDown", "Enter"])
    await hero.press(key);
  assert.equal(await page.locator(".side h2").innerText(), "42°N 172°E");
  assertNear(numbersIn(await page.locator(".verdict b").innerText())[0], stepOf(wave, 1)[5]);
  assert.doesNotMatch(await page.locator(".key").innerText(), /Forecast|happened/, "the chart stops at a past date");
  await page.getByRole("button", { name: "Play" }).press("Enter");
  await page.waitForFunction(() => document.querySelector(".track input").valueAsNumber >= 4);
  await page.getByRole("button", { name: "Pause" }).press("Enter");
  assertPainted(await coloursOf(hero), stepOf(wave, Number(await date.inputValue())));
});

test("the downloads hold the forecast on show", async (t) => {
  const page = await start(t, "wave.nc");
  await choose(page, "Model", "climatology");
  const expected = await engine.forecast(await engine.open(file), { model: "climatology" });
  for (const [format, extension] of [
    ["NetCDF", "nc"],
    ["GeoTIFF", "tif"],
    ["CSV", "csv"],
  ]) {
    const { name, data } = await download(page, `Forecast as ${format}`);
    assert.equal(name, `wave-forecast.${extension}`);
    assert.ok(data.equals(await engine.export(expected, { format: format.toLowerCase() })), format);
  }
  const rows = await downloadTable(page, "This place as CSV");
  assert.deepEqual([rows.length, rows[0].date, rows[77].date], [78, "1980-01-01", "1986-06-01"]);
  assertNear(rows[3].observed, stepOf(wave, 3)[7], 1e-6);
  assertNear(rows[77].upper_95, stepOf(expected.intervals[1].upper, 5)[7], 1e-6);

  await choose(page, "Theme", "dark");
  await page.getByText("Download", { exact: true }).click();
  await page.getByRole("button", { name: "Figure for a report" }).click();
  const height = () => page.locator(".preview canvas").evaluate((canvas) => canvas.height);
  const short = await height();
  await page.getByLabel("Title").fill("A title that runs on to a second line, ".repeat(3));
  assert.ok((await height()) > short);
  await assertAccessible(page, "the figure");
  const { data: png } = await download(page, "Save as PNG", false);
  assert.deepEqual([png.readUInt32BE(16), png.readUInt32BE(png.indexOf("pHYs") + 4)], [2400, 11811], "300 dpi");
  const figure = await coloursIn(page, png);
  assert.deepEqual(figure.corner, [255, 255, 255, 255]);
  assert.ok(figure.counts["11,110,138"] > 1000, "the chart is there, with its line in the light theme's colour");

  const { data: gif } = await download(page, "Animation as GIF");
  assert.deepEqual(await page.evaluate(framesOf, gif.toString("base64")), { frames: 18, distinct: 18, width: 960 });
  assert.equal((await download(page, "Input data as NetCDF")).name, "wave-data.nc");
});

test("a link of version 1 restores its view, and its Embed tag draws the same forecast", async (t) => {
  const link = "#v=1&data=pacific-wind&model=climatology&horizon=3&lead=2&place=200,-5&bbox=190,-10,220,10&to=1990";
  const page = await visit(t, browser, atSchool(server.url) + link);
  await settled(page);
  const cube = await engine.open(join(site, "samples/pacific-wind.nc"), { bbox: [190, -10, 220, 10], to: "1990" });
  const { mean } = await engine.forecast(cube, { model: "climatology", horizon: 3 });
  assert.equal(await page.locator(".date").innerText(), "Feb 1991");
  assertPrinted(await page.locator(".verdict b").innerText(), stepOf(mean, 1)[6 * 13 + 4]);
  await page.locator(".strip button").nth(2).click();
  await page.waitForURL(/lead=3/);
  await page.reload();
  await settled(page);
  assert.equal(await page.locator(".date").innerText(), "Mar 1991");

  await page.getByRole("button", { name: "Embed" }).click();
  await assertAccessible(page, "Embed");
  blog = `<!doctype html>${await page.getByLabel("HTML").inputValue()}`;
  await page.goto(new URL("/blog.html", page.url()).href);
  await page.getByText("Mar 1991 · forecast, 3 months ahead").waitFor();
  assert.deepEqual(await page.locator("rastercast-map").evaluate(({ forecast }) => [...forecast.mean.values]), [
    ...mean.values,
  ]);
});

test("on a host, the single file's Embed tag asks for no files beside it", async (t) => {
  const host = await serve(dist);
  t.after(() => host.close());
  const page = await visit(t, browser, `${atSchool(host.url)}rastercast.html${QUICK}`);
  await settled(page);
  await press(page, "Embed");
  const sources = (await page.getByLabel("HTML").inputValue()).match(/(?<=src=")[^"]*/g);
  assert.deepEqual(sources, ["rastercast/element.js", "rastercast/samples/winter-storm.nc"]);
});

test("the page and the element take the same anomalies, from the observations alone", async (t) => {
  const page = await visit(t, browser, `${server.url}#v=1&data=own&model=persistence&layer=anomaly&lead=0&cells=sharp`);
  await page.getByText("This link needs its file").waitFor();
  await page.addScriptTag({ type: "module", url: "element.js" });
  const rising = (steps) => {
    const cube = atSea(waveCube({ steps }));
    return { ...cube, values: cube.values.map((value, i) => value + i / 200) };
  };
  const every = (steps) => Array.from({ length: steps }, (_, step) => step);
  // Each record, and the steps whose mean is usual for its last one.
  const cases = {
    "seasons.nc": [rising(30), [5, 17, 29]],
    "under-two-years.nc": [rising(20), every(20)],
    "no-dates.nc": [{ ...rising(8), time: null }, every(8)],
  };
  for (const [name, [cube, usual]] of Object.entries(cases)) {
    const bytes = await engine.export(cube, { format: "netcdf" });
    const at = (step) => stepOf(cube, step)[8];
    const expected = at(usual.at(-1)) - usual.reduce((sum, step) => sum + at(step), 0) / usual.length;
    const read = async (canvas, reading) => {
      await page.mouse.move(...(await readGrid(canvas, cube))[8].at);
      assertPrinted((await page.locator(reading).innerText()).replace(/.*: /, ""), expected);
    };
    await show(page, name, bytes);
    await page
      .getByRole("slider", { name: "Date" })
      .first()
      .fill(String(usual.at(-1)));
    await read(page.locator(HERO), ".hero .tip:visible b");
    await page.route(`**/${name}`, (route) => route.fulfill({ body: Buffer.from(bytes) }));
    await page.evaluate((src) => {
      document.querySelector("rastercast-map")?.remove();
      const tag = `<rastercast-map src="${src}" model="persistence" layer="anomaly" lead="0"></rastercast-map>`;
      document.body.insertAdjacentHTML("beforeend", tag);
      return new Promise((resolve) => addEventListener("forecast", () => requestAnimationFrame(resolve)));
    }, name);
    await read(page.locator("rastercast-map canvas"), "rastercast-map [part=reading]");
  }
});

test("a damaged link says what it left out", async (t) => {
  const page = await visit(t, browser, `${server.url + QUICK}&horizon=1e9&view=<b>x</b>&lead=-99999&unknown=1`);
  await settled(page);
  assert.match(await page.locator("#notices").innerText(), /horizon, “1e9”, cannot be used.*view, “<b>x<\/b>”/);
  assert.equal(await page.locator(".date").innerText(), "5 Jan 1996, 00:00");
});

test("a bad file, a failed model and Cancel each leave the previous maps, and all names them", async (t) => {
  const page = await start(t, "wave.nc");
  const before = await coloursOf(page.locator(HERO));
  await drop(page, "<img src=x>.nc", file.slice(0, 40));
  assert.match(await page.locator("#notices .error").innerText(), /<img src=x>\.nc/);
  await page.locator(".error").getByRole("button", { name: "Dismiss" }).click();

  /** The model that the menu, the link and the tag name. */
  const assertNamed = async (model) => {
    await page.waitForURL(new RegExp(`model=${model}`));
    assert.equal(await page.getByRole("combobox", { name: "Model" }).inputValue(), model);
    assert.match((await embedding(page)).html, new RegExp(` model="${model}"`));
  };
  const release = await hold(page);
  await page.getByRole("combobox", { name: "Model" }).selectOption("stpca");
  await page.getByText("Download", { exact: true }).click();
  for (const name of ["Forecast as NetCDF", "Figure for a report", "This place as CSV", "Embed"]) {
    assert.ok(await page.getByRole("button", { name }).isDisabled(), `${name} would give the earlier forecast`);
  }
  await page.getByRole("button", { name: "Cancel" }).click();
  await page.getByText("Cancelled.").waitFor();
  await release();
  assert.deepEqual(await coloursOf(page.locator(HERO)), before);
  await assertNamed("persistence");
  await page.getByRole("button", { name: "Run again" }).click();
  await settled(page);
  assert.notDeepEqual(await coloursOf(page.locator(HERO)), before);

  const short = { ...atSea(waveCube({ steps: 2 })), name: "brief", units: "<img src=x>" };
  await choose(page, "Model", "persistence");
  await show(page, "<img src=y>.nc", await engine.export(short, { format: "netcdf" }));
  const kept = await coloursOf(page.locator(HERO));
  await choose(page, "Model", "tpca");
  assert.match(await page.locator(".hero .error").innerText(), /steps/);
  assert.deepEqual(await coloursOf(page.locator(HERO)), kept);
  await assertNamed("persistence");
  assert.match(await page.locator("#about").innerText(), /brief, in <img src=x>/);
  assert.equal(await page.locator("img").count(), 0);
});

test("several variables lead to a choice of variable, dates and box", async (t) => {
  const page = await start(t);
  await drop(
    page,
    "two.nc",
    await netcdf4({ ...wave, steps: 72 }, { up: wave.values, down: wave.values.map((value) => -value) }),
  );
  await page.getByRole("combobox", { name: "Variable" }).selectOption("down");
  await page.getByLabel("To", { exact: true }).fill("1984-06");
  await page.locator("dialog .progress").waitFor({ state: "detached" });
  const cells = await readGrid(page.locator("dialog canvas"), wave);
  await dragBox(page, cells[6], cells[13], false);
  await assertAccessible(page, "the choice");
  await page.getByRole("button", { name: "Open", exact: true }).click();
  await opened(page, "two.nc");
  assert.equal(
    await page.locator("#about").innerText(),
    "down, in m: 54 steps on a grid of 2 by 3 cells, Jan 1980 to Jun 1984.",
  );
  await page.getByRole("slider", { name: "Date" }).fill("53");
  const expected = [6, 7, 8, 11, 12, 13].map((cell) => -stepOf(wave, 53)[cell]);
  assertPainted(await coloursOf(page.locator(HERO), { x: [0, 1, 2], y: [0, 1] }), expected);
});

test("a file that is too large leads to the same choice", async (t) => {
  const page = await start(t);
  const axis = Array.from({ length: 400 }, (_, i) => i / 10);
  await drop(page, "huge.nc", await netcdf4({ x: axis, y: axis, steps: 720 }, { depth: null }));
  await page.locator("dialog .error").waitFor();
  assert.equal(await page.getByLabel("Merge cells").inputValue(), "4");
  await page.getByLabel("To", { exact: true }).fill("1980");
  await page.getByRole("button", { name: "Open", exact: true }).click();
  await opened(page, "huge.nc");
  assert.match(await page.locator("#about").innerText(), /12 steps on a grid of 100 by 100 cells/);

  const side = axis.slice(0, 100);
  await drop(page, "days.nc", await netcdf4({ x: side, y: side, steps: 14_610, daily: true }, { rain: null }));
  await page.locator("dialog .error").getByText("the steps can be combined").waitFor();
  const offered = ["Combine steps into", "Merge cells"].map((label) => page.getByLabel(label).inputValue());
  assert.deepEqual(await Promise.all(offered), ["month", ""], "forty years fit as months, with every cell");
});

test("dates that could be read two ways lead to a question, beside the other choices", async (t) => {
  const page = await start(t);
  const rows = [1, 2, 3, 4, 5].flatMap((n) => [`0${n}/03/2020,10,50,${n},7`, `0${n}/03/2020,11,50,${-n},8`]);
  await drop(page, "days.csv", ["date,lon,lat,depth,heat", ...rows].join("\n"));
  const [order, to] = [page.getByLabel("Dates are written"), page.getByLabel("To", { exact: true })];
  const open = async () => {
    await page.getByRole("button", { name: "Open", exact: true }).click();
    await page.locator("dialog").waitFor({ state: "hidden" });
    return page.locator("#about").innerText();
  };
  assert.equal(await to.getAttribute("placeholder"), "", "no date is guessed");
  await order.selectOption("dmy");
  await page.getByRole("combobox", { name: "Variable" }).selectOption("heat");
  assert.match(await open(), /^heat: .*1 Mar 2020 to 5 Mar 2020/);

  await page.getByRole("button", { name: "Choose a part" }).click();
  assert.equal(await to.getAttribute("placeholder"), "2020-03-05");
  await order.selectOption("mdy");
  await page.getByPlaceholder("2020-05-03").fill("2020-04");
  assert.match(await open(), /^heat: .*Jan 2020 to Apr 2020/);
});
