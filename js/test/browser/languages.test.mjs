// The page and the element in other languages: which one is chosen and fetched, and that no text goes round it.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { isDeepStrictEqual } from "node:util";
import { gzipSync } from "node:zlib";
import { IntlMessageFormat } from "intl-messageformat";
import { LANGUAGES, Words } from "rastercast/kit";
import { catalogueOf, flatten, TRANSLATED } from "../catalogues.mjs";
import { dist, root, serve, waveCube } from "../helpers.mjs";
import { watch } from "./element-host.mjs";
import { choose, drop, opened, site, startSite, type, visit } from "./page-helpers.mjs";
import { TOUR_WORDS, tour } from "./page-tour.mjs";

/** The site's files that hold messages, such as "fr map", by their names. */
const held = new Map();
for (const name of readdirSync(site).filter((name) => name.startsWith("shared-"))) {
  const text = readFileSync(join(site, name), "utf8").replaceAll("\\\n", "");
  if (!/"(note\.bounds|view\.past|third\.none)":/.test(text)) continue;
  const { default: messages } = await import(pathToFileURL(join(dist, name)));
  if (!messages && !text.includes('"third.none":')) held.set(name, "en");
  for (const language of TRANSLATED) {
    for (const [part, own] of Object.entries(catalogueOf(language))) {
      if (isDeepStrictEqual(own, messages)) held.set(name, `${language} ${part}`);
    }
  }
}
const fileOf = ({ url }) => url.split("/").at(-1);
const fetchedOf = ({ requests }) => requests.flatMap((request) => held.get(fileOf(request)) ?? []).sort();

/** The made-up language is French with a mark on every letter, so a word in plain letters is not from its catalogue. */
const MARKED = "àƀçđéƒğĥîĵķłɱñöþɋřšţûṽŵẋýž";
function madeUp(message) {
  const parts = flatten(new IntlMessageFormat(message, "fr", undefined, { captureLocation: true }).getAst());
  const spans = parts.filter(({ type }) => type === 0).map(({ location }) => location);
  const isText = (at) => spans.some(({ start, end }) => start.offset <= at && at < end.offset);
  return message.replace(/[a-z]/gi, (letter, at) => (isText(at) ? MARKED[Number.parseInt(letter, 36) - 10] : letter));
}
const MADE_UP = Object.fromEntries(
  Object.entries(catalogueOf("fr")).map(([part, messages]) => [
    `fr ${part}`,
    Object.fromEntries(Object.entries(messages).map(([key, message]) => [key, madeUp(message)])),
  ]),
);
const words = new Words("fr", Object.assign({}, ...Object.values(MADE_UP)));

/** Serves the site with the made-up language in place of French, and `files` beside it. */
async function serveMadeUp(t, files = {}) {
  const route = (request, response) => {
    const messages = MADE_UP[held.get(fileOf(request))];
    if (messages) response.setHeader("content-type", "text/javascript");
    const body = messages ? `export default ${JSON.stringify(messages)}` : files[request.url];
    return body && response.end(body);
  };
  const server = await serve(site, { route });
  t.after(() => server.close());
  return server;
}

/** Runs in the page, and lists in `said` all that is written there, however briefly: as text, for a screen reader, or on a canvas. */
function listen() {
  window.said = new Set();
  const { fillText } = CanvasRenderingContext2D.prototype;
  CanvasRenderingContext2D.prototype.fillText = function (text, ...rest) {
    window.said.add(`${text}`);
    fillText.call(this, text, ...rest);
  };
  const read = (root) => {
    for (const element of root.querySelectorAll(":not(script, style, noscript, [lang=en], textarea[readonly])")) {
      for (const node of element.childNodes) if (node instanceof Text) window.said.add(node.data);
      for (const name of ["aria-label", "aria-valuetext", "placeholder", "title", "alt", "label", "data-hint"]) {
        window.said.add(element.getAttribute(name) ?? "");
      }
      if (element.matches("[type=text], textarea")) window.said.add(element.value);
    }
  };
  const observe = (root) => {
    const changes = { subtree: true, childList: true, characterData: true, attributes: true };
    new MutationObserver(() => read(root)).observe(root, changes);
    return root;
  };
  const { attachShadow } = Element.prototype;
  Element.prototype.attachShadow = function (options) {
    return observe(attachShadow.call(this, options));
  };
  observe(document);
}

const atlas = (name) => JSON.parse(readFileSync(join(root, `js/src/draw/data/${name}.json`), "utf8"));
const namesIn = (list) => list.split(";").map((place) => place.split("|")[0]);
const PLACES = new Set([
  ...["atlas", "fine-atlas"].flatMap((name) => namesIn(atlas(name).towns)),
  ...namesIn(atlas("atlas").countries).map((code) => words.country(code)),
  ...Object.values(LANGUAGES),
]);

/** What the page has said in plain letters or with a decimal point, less Intl's words, towns, and the data's `own`. */
async function bypassing(page, own, tables = []) {
  const months = Array.from({ length: 12 }, (_, month) => words.month(month).replace(".", ""));
  const allowed = [...months, "et", "rastercast", ...own.split(" ")];
  const isWord = (word) => /[a-z]{2}/i.test(word) && !allowed.includes(word);
  const said = [...(await page.evaluate(() => [...window.said])), ...tables.flatMap((text) => text.split(/[;\r\n]/))];
  assert.ok(said.includes(words.say("third.none")), "a legend was heard");
  return said.filter((text) => !PLACES.has(text) && (/\d\.\d|\d%./.test(text) || text.match(/\p{L}+/gu)?.some(isWord)));
}

const { browser, server, engine } = await startSite();
const rain = { ...waveCube({ steps: 144 }), name: "chuva", units: "mm/day" };
rain.values = rain.values.map((value) => 4 + 2 * value);
const netcdf = (data) => engine.export(data, { format: "netcdf" });

test("no view or dialog has text that bypasses the catalogue, or is wider than a phone", async (t) => {
  const { url } = await serveMadeUp(t);
  const page = await visit(t, browser, undefined, { locale: "fr-SN", viewport: { width: 390, height: 800 } });
  await page.addInitScript(listen);
  await page.goto(`${url}#v=1&data=own`);
  const tables = await tour(page, engine, words.say, async (place) => {
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 390, place);
  });
  // Besides the data's own: where the translations are described, the files to save, units, a station and encodings.
  const own = `${TOUR_WORDS} docs guides languages md forecast km ABQ utf le windows koi gb big shift jis euc jp kr`;
  assert.deepEqual(await bypassing(page, own, tables), []);
});

test("an element follows the lang round it, and fetches only the messages that it needs", async (t) => {
  const [x, y] = [rain.x.map((_, i) => 48e4 + 1e4 * i), rain.y.map((_, i) => 53e5 - 1e4 * i)];
  const areas = [{ name: "Gweru", bbox: [8.7, 47.6, 9.2, 47.9] }];
  const options = { model: "persistence", span: 3, horizon: 2, terciles: true, drought: true, areas };
  const blog = await serveMadeUp(t, {
    "/utm.nc": await netcdf(await engine.forecast({ ...rain, x, y, crs: "EPSG:32632" }, options)),
    "/blog": `<!doctype html><html lang="fr-SN"><script type="module" src="element.js"></script>
      <div><template shadowrootmode="open"><rastercast-map forecast="utm.nc" layer="terciles"></template></div>`,
  });
  const page = await watch(t, browser, `${blog.url}blog`, { prepare: listen });
  const map = page.locator("rastercast-map");
  const click = (name) => map.getByRole("button", { name }).click();
  await click(words.say("element.areas"));
  assert.deepEqual(fetchedOf(blog), ["fr map"]);
  const scripts = blog.requests.map(fileOf).filter((name) => name.endsWith(".js"));
  const weight = scripts.reduce((sum, name) => sum + gzipSync(readFileSync(join(site, name))).length, 0);
  assert.ok(weight <= 250_000, `it took ${weight} bytes beside the file`);

  await map.locator(".more").click();
  await map.locator(".note").first().waitFor();
  await click("Gweru");
  await map.locator("canvas").press("Enter");
  for (const layer of ["spi", "drought", "anomaly", "uncertainty", "value"]) {
    const before = await map.locator(".reading").innerText();
    await map.evaluate((map, layer) => map.setAttribute("layer", layer), layer);
    await map.locator(".reading").getByText(before, { exact: true }).waitFor({ state: "detached" });
  }
  await map.evaluate((map) => map.setAttribute("horizon", "soon"));
  await map.getByText(words.say("fault.bad-option")).waitFor();
  assert.match(await map.locator(".error [lang=en]").innerText(), /horizon="soon": give a number/);
  assert.deepEqual(await bypassing(page, "chuva mm Gweru"), []);
  assert.deepEqual(fetchedOf(blog), ["fr map", "fr notes"]);

  await page.evaluate(() => (document.documentElement.lang = "pt"));
  await map.getByText(/^chuva · jan\.–mar\. 1992 · média prevista$/).waitFor();
  await map.evaluate((map) => (map.lang = "sw"));
  await map.getByText(/^chuva · Jan–Mar 1992 · forecast mean$/).waitFor();
  assert.equal(await map.locator(".frame").getAttribute("lang"), "en");
  assert.doesNotMatch(`${blog.requests.map(fileOf)}`, /wasm/);
});

test("the page follows the browser, then the menu, then a link, and keeps its question", async (t) => {
  const link = "view=outlook&model=persistence&areas=regions&regions=2";
  const page = await visit(t, browser, `${server.url}#v=1&data=own&${link}`, { locale: "es-PE" });
  await page.getByText("Este enlace necesita su archivo").waitFor();
  assert.deepEqual(fetchedOf(server), ["es map", "es notes", "es page"]);
  await drop(page, "chuva.nc", await netcdf(rain));
  await opened(page, "chuva.nc");
  await type(page, "Probabilidad de superar", "4,5");
  const heading = (name) => page.getByRole("heading", { name }).first().waitFor();
  await page.locator(".verdict").getByText("de superar 4.5 mm/día").waitFor();

  await choose(page, "Idioma", "fr");
  await page.locator(".verdict").getByText("de dépasser 4,5 mm/jour").waitFor();
  await heading(/^Région \d/);
  await page.waitForURL(/above=4\.5.*lang=fr/);
  await type(page, "Probabilité de dépasser", "4.250");
  const complaint = await page.getByRole("textbox", { name: "de dépasser" }).evaluate((box) => box.validationMessage);
  assert.match(complaint, /4,25 ou 4250/);
  assert.match(page.url(), /above=4\.5&/);

  await page.goto(`${server.url}?again#v=1&data=own`);
  await heading("Ce lien a besoin de son fichier");
  await page.goto(`${server.url}?again#v=1&data=own&lang=pt`);
  await heading("Esta ligação precisa do seu ficheiro");
  assert.equal(await page.locator("html").getAttribute("lang"), "pt-PT");
  await page.goto(`${server.url}?again#v=1&data=own&lang=sw`);
  await page.getByText("A definição lang da ligação, «sw», não pode ser usada").waitFor();
  assert.ok(!fetchedOf(server).includes("en"));
});

test("the single file holds every language", async (t) => {
  const page = await visit(t, browser, `${pathToFileURL(join(dist, "rastercast.html"))}#v=1&data=own`, {
    offline: true,
  });
  for (const language of TRANSLATED) {
    await page.locator("footer select").last().selectOption(language);
    await page.getByText(catalogueOf(language).page["link.waiting"]).waitFor();
  }
});
