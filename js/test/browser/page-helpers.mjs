// What the tests of the page and the element share: fixtures, and ways to read the screen.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { after } from "node:test";
import { interpolateRdBu } from "d3-scale-chromatic";
import { createEngine } from "rastercast";
import { dist, launchChromium, serve, temporaryFolder } from "../helpers.mjs";

export const site = join(dist, "site");
export const HERO = ".hero > .map canvas";

/** Chromium, the site on a server, and an engine to check the page against. They close after the file's tests. */
export async function startSite({ args, ...hosting } = {}) {
  const [browser, server, engine] = await Promise.all([launchChromium({ args }), serve(site, hosting), createEngine()]);
  after(() => Promise.all([browser.close(), server.close(), engine.close()]));
  return { browser, server, engine };
}

/** Opens a page, and fails the test if it throws or logs an error. */
export async function visit(t, browser, url, options = {}) {
  const context = await browser.newContext({
    viewport: { width: 1280, height: 900 },
    serviceWorkers: "block",
    ...options,
  });
  context.setDefaultTimeout(90_000);
  const page = await context.newPage();
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => /Content.Security.Policy/.test(message.text()) && faults.push(message.text()));
  t.after(async () => {
    await context.close();
    assert.deepEqual(faults, []);
  });
  if (url) await page.goto(url);
  return page;
}

/** Waits until the page has data, no work in hand, and has drawn. */
export async function settled(page) {
  await page.locator("#view[aria-busy=false] > *").first().waitFor();
  await page.evaluate(
    () => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(() => setTimeout(resolve)))),
  );
}

/** Takes names and contents in turn, and drops them all at once. */
export async function drop(page, ...files) {
  await page.evaluate(
    (files) => {
      const dataTransfer = new DataTransfer();
      for (let i = 0; i < files.length; i += 2) {
        const bytes = Uint8Array.from(atob(files[i + 1]), (character) => character.charCodeAt(0));
        dataTransfer.items.add(new File([bytes], files[i]));
      }
      document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
    },
    files.map((item, i) => (i % 2 ? Buffer.from(item).toString("base64") : item)),
  );
}

/** Drops a file, and has it take the place of whatever is open. */
export async function show(page, name, bytes) {
  await drop(page, name, bytes);
  const replace = page.getByRole("button", { name: "Forecast it instead" });
  await replace.or(page.getByRole("heading", { level: 1, name, exact: true })).waitFor();
  if (await replace.count()) await replace.click();
  await opened(page, name);
}

/** Follows a link that was made with one's own files, and then drops those: names and contents in turn. */
export async function visitWith(t, { browser, server }, settings, files, options) {
  const page = await visit(t, browser, `${server.url}#v=1&data=own&cells=sharp&${settings}`, options);
  await page.getByText("This link needs its file").waitFor();
  await drop(page, ...files);
  await opened(page, files[0]);
  return page;
}

/** Presses a button that asks for files, and gives it `files` as setFiles takes them. */
export async function pickWith(page, name, files) {
  const [picker] = await Promise.all([page.waitForEvent("filechooser"), page.getByRole("button", { name }).click()]);
  await picker.setFiles(files);
}

export const asFile = (name, bytes, mimeType = "") => ({ name, mimeType, buffer: Buffer.from(bytes) });

/** Holds back all that is sent to the engine, so that work stays in hand. Resolves to the way to let it go on. */
export async function hold(page) {
  const release = await page.evaluateHandle(() => {
    const [{ postMessage }, held] = [Worker.prototype, []];
    Worker.prototype.postMessage = function (...message) {
      held.push(() => postMessage.apply(this, message));
    };
    return () => {
      Worker.prototype.postMessage = postMessage;
      for (const send of held) send();
    };
  });
  return () => release.evaluate((release) => release());
}

/** Presses Embed, and reads the tag and any file that goes with it. */
export async function embedding(page) {
  await press(page, "Embed");
  const html = await page.getByLabel("HTML").inputValue();
  const file = (await page.locator("dialog .primary").count())
    ? await download(page, /^Save .*\.nc$/, false)
    : undefined;
  await press(page, "Done");
  return { html, file };
}

/** Follows a link from the open page. */
export async function follow(page, link) {
  await page.evaluate(
    (hash) =>
      new Promise((resolve) => {
        addEventListener("hashchange", () => resolve());
        location.hash = hash;
      }),
    link,
  );
  await settled(page);
}

export async function choose(page, label, value) {
  await page.getByRole("combobox", { name: label, exact: true }).selectOption(value);
  await settled(page);
}

export async function press(page, name) {
  await page.getByRole("button", { name, exact: true }).first().click();
  await settled(page);
}

export async function type(page, label, text) {
  const box = page.getByLabel(label).and(page.locator("input"));
  await box.fill(text);
  await box.press("Enter");
  await settled(page);
}

/** Drags a box from the middle of one cell, as readGrid gives it, to just past the middle of another. */
export async function dragBox(page, from, to, wait = true) {
  await page.mouse.move(from.at[0] - 9, from.at[1] - 9);
  await page.mouse.down();
  await page.mouse.move(to.at[0] + 9, to.at[1] + 9);
  await page.mouse.up();
  if (wait) await settled(page);
}

/** Presses a button, of the Download menu unless `inMenu` is false, and reads the file that it gives. */
export async function download(page, label, inMenu = true) {
  if (inMenu) await page.getByText("Download", { exact: true }).click();
  const [saved] = await Promise.all([page.waitForEvent("download"), page.getByRole("button", { name: label }).click()]);
  return { name: saved.suggestedFilename(), data: readFileSync(await saved.path()) };
}

/** The rows of a downloaded CSV file, as objects. */
export async function downloadTable(page, label) {
  const lines = new TextDecoder()
    .decode((await download(page, label)).data)
    .trim()
    .split("\r\n");
  const [header, ...rows] = lines.map((line) => line.split(/,(?=(?:[^"]*"[^"]*")*[^"]*$)/));
  return rows.map((row) => Object.fromEntries(header.map((name, i) => [name, row[i]])));
}

/** What the dialog of a figure says that it shows. */
export async function figureText(page) {
  await page.getByText("Download", { exact: true }).click();
  await press(page, "Figure for a report…");
  const text = await page.locator(".preview").getAttribute("aria-label");
  await press(page, "Cancel");
  return text;
}

export async function opened(page, title) {
  await page.getByRole("heading", { level: 1, name: title, exact: true }).waitFor();
  await settled(page);
}

/**
 * Finds a gapless grid on a canvas by its pixels alone, as the first block of opaque ones.
 * Returns, for each cell, its centre in the window and its colour.
 */
export async function readGrid(canvas, { x, y }) {
  await canvas.scrollIntoViewIfNeeded();
  return canvas.evaluate(
    (canvas, [columns, rows]) => {
      const { data, width, height } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
      const solid = (px, py) => px < width && py < height && data[4 * (py * width + px) + 3] === 255;
      const middle = width >> 1;
      let [top, left, right] = [0, middle, middle];
      while (top < height && !solid(middle, top)) top++;
      let bottom = top;
      while (solid(middle, bottom)) bottom++;
      while (left > 0 && solid(left - 1, top + 3)) left--;
      while (solid(right, top + 3)) right++;
      const box = canvas.getBoundingClientRect();
      return Array.from({ length: columns * rows }, (_, cell) => {
        const px = Math.floor(left + (((cell % columns) + 0.5) * (right - left)) / columns);
        const py = Math.floor(top + ((Math.floor(cell / columns) + 0.5) * (bottom - top)) / rows);
        const at = [box.left + (px * box.width) / width, box.top + (py * box.height) / height];
        return { at, colour: [...data.slice(4 * (py * width + px), 4 * (py * width + px) + 3)] };
      });
    },
    [x.length, y.length],
  );
}

const BLUE_TO_RED = Array.from({ length: 256 }, (_, i) =>
  interpolateRdBu(1 - i / 255)
    .match(/\d+/g)
    .map(Number),
);

/** Checks that the colours are the values on one blue-to-red scale centred on zero. Returns that scale's reach. */
export function assertPainted(colours, values) {
  const shades = colours.map((colour) => {
    const distances = BLUE_TO_RED.map((shade) => Math.hypot(...shade.map((level, i) => level - colour[i])));
    return distances.indexOf(Math.min(...distances)) / 127.5 - 1;
  });
  const reach =
    values.reduce((sum, value) => sum + value ** 2, 0) / shades.reduce((sum, shade, i) => sum + shade * values[i], 0);
  assert.ok(reach > 0, "red is the high end");
  for (const [i, shade] of shades.entries()) {
    assert.ok(Math.abs(shade - values[i] / reach) < 0.04, `cell ${i} is ${values[i]} but painted as ${shade * reach}`);
  }
  return reach;
}

export function stepOf({ values, x, y }, step) {
  return Array.from(values.slice(step * x.length * y.length, (step + 1) * x.length * y.length));
}

export function numbersIn(text) {
  return (
    text
      .replaceAll("−", "-")
      .replace(/(?<=\d),(?=\d{3})/g, "")
      .match(/-?\d+(\.\d+)?/g) ?? []
  ).map(Number);
}

/** Checks that a text begins with a number that is `expected`, to the digits that it has. */
export function assertPrinted(text, expected) {
  const [, decimals = ""] = /\d+(?:\.(\d+))?/.exec(text);
  assertNear(numbersIn(text)[0], expected, 0.51 * 10 ** -decimals.length);
}

export function assertNear(actual, expected, tolerance = 0.0051) {
  assert.ok(Math.abs(actual - expected) <= tolerance, `${actual} is not within ${tolerance} of ${expected}`);
}

/** Moves a cube to open ocean, where no coast is drawn over its cells, and across the date line. */
export function atSea(cube) {
  return { ...cube, x: cube.x.map((_, i) => 172 + 4 * i), y: cube.y.map((_, i) => 46 - 4 * i) };
}

/**
 * A compressed NetCDF-4 file with a monthly or `daily` time axis. `variables` maps a name to its values,
 * or to null for one that is never written and so takes no room. `levels` are in hPa.
 */
export async function netcdf4({ x, y, steps, daily, levels }, variables) {
  const { File, ready } = await import("h5wasm/node");
  await ready;
  const path = join(temporaryFolder(), "fixture.nc");
  const file = new File(path, "w");
  const days = Array.from({ length: steps }, (_, i) => (daily ? i : (Date.UTC(1980, i) - Date.UTC(1980, 0)) / 864e5));
  const axes = {
    time: [days, "days since 1980-01-01"],
    ...(levels && { level: [levels, "hPa"] }),
    lat: [y, "degrees_north"],
    lon: [x, "degrees_east"],
  };
  for (const [name, [values, units]] of Object.entries(axes)) {
    const axis = file.create_dataset({ name, data: Float64Array.from(values) });
    axis.create_attribute("units", units);
    axis.make_scale(name);
  }
  const shape = Object.values(axes).map(([{ length }]) => length);
  const chunks = shape.map((length, i) => (i < shape.length - 2 ? 1 : length));
  for (const [name, values] of Object.entries(variables)) {
    const data = values ?? new Float32Array(y.length * x.length);
    const variable = file.create_dataset({
      name,
      data,
      shape: values ? shape : chunks,
      maxshape: shape,
      chunks,
      compression: "gzip",
    });
    variable.resize(shape);
    variable.create_attribute("units", "m");
    for (const [i, axis] of Object.keys(axes).entries()) variable.attach_scale(i, `/${axis}`);
  }
  file.close();
  return readFileSync(path);
}

const axeSource = readFileSync(createRequire(import.meta.url).resolve("axe-core/axe.min.js"), "utf8");

export async function assertAccessible(page, where) {
  if (!(await page.evaluate(() => !!window.axe))) await page.evaluate(axeSource);
  const { violations } = await page.evaluate(() => window.axe.run({ resultTypes: ["violations"] }));
  const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
  assert.deepEqual(
    serious.map(({ id, nodes }) => `${where}: ${id} at ${nodes.map((node) => node.target)}`),
    [],
  );
}
