// A walk past every view and dialog of the page, in whatever language it is in.
import { readFileSync } from "node:fs";
import { cut } from "rastercast/kit";
import { asFile, download, drop, follow, opened, pickWith, press, settled } from "./page-helpers.mjs";

const sample = (name) => readFileSync(new URL(`../../../demo/samples/simulated-${name}.nc`, import.meta.url));
const district = (name, west, east) => ({
  type: "Feature",
  properties: { name },
  // biome-ignore format: a ring
  geometry: { type: "Polygon", coordinates: [[[west, -22], [east, -22], [east, -17.5], [west, -17.5], [west, -22]]] },
});

/** Every word that the tour's own files hold. */
export const TOUR_WORDS = "chuva depois velha vazia tabela zonas modelo Gweru Mutare dia nc csv geojson mm";

/**
 * `say` gives the page's text for a key. `stop` is called with the name of each place, once that is drawn.
 * Resolves to the tables that were saved on the way, as text.
 */
export async function tour(page, engine, say, stop) {
  const part = await engine.open(sample("rain"), { bbox: [25, -22, 31, -17.5] });
  const later = { ...part, name: "chuva", longName: undefined };
  const before = cut(later, 0, later.time.length - 12);
  const netcdf = (data) => engine.export(data, { format: "netcdf" });
  const areas = { type: "FeatureCollection", features: [district("Gweru", 25, 28), district("Mutare", 28, 31)] };

  const at = async (name) => {
    await settled(page);
    await stop(name);
  };
  /** Goes to the open files with these settings alone. */
  const go = async (settings) => {
    await page.waitForURL(/file=.*shapes=/);
    const files = page.url().match(/(?<=&)(file|shapes)=\w+/g);
    await follow(page, `#v=1&data=own&${files.join("&")}&model=damped-persistence&horizon=3&tests=2&${settings}`);
    await at(settings);
  };
  const button = (key) => page.getByRole("button", { name: say(key), exact: true });
  const inDialog = async (name, opening) => {
    await opening;
    await page.locator("dialog[open]").waitFor();
    await page.locator(".progress").waitFor({ state: "detached" });
    await stop(name);
    await page.keyboard.press("Escape");
  };
  const figure = async (name) => {
    await page.locator("#download summary").click();
    await stop("download");
    await inDialog(name, button("download.figure").click());
  };

  const tables = [];
  const table = async (key) => {
    await page.locator("#download summary").click();
    tables.push(`${(await download(page, say(key), false)).data}`);
  };

  await page.getByRole("heading", { name: say("link.waiting") }).waitFor();
  await stop("welcome");
  await drop(page, "chuva.nc", await netcdf(before), "zonas.geojson", JSON.stringify(areas));
  await opened(page, "chuva.nc");
  const outlook = "view=outlook&areas=own&season=total";
  await go(`${outlook}&above=250.5`);
  await figure("figure of an outlook");
  await inDialog("embed", button("embed").click());
  await inDialog("part", button("part").click());
  await pickWith(page, say("guidance.add"), asFile("modelo.nc", sample("model-a")));
  await page.getByRole("heading", { name: say("guidance.title") }).waitFor();
  await at("guidance");
  for (const chance of ["passing&above=250.5", "now", "spi", "drought&shift=-1"])
    await go(`${outlook}&chance=${chance}`);
  await table("download.areas");
  await go("view=bulletin&areas=own&season=total&above=250.5");
  for (const settings of ["", "layer=anomaly&lead=0", "layer=uncertainty", "view=past", "view=skill&areas=own"]) {
    await go(settings);
  }
  await figure("figure of the tests");
  await table("download.scores");
  for (let step = 1; step <= 6; step++) await go(`view=method&step=${step}`);
  for (const view of ["place", "regions", "space"]) await go(`view=${view}`);

  await go(outlook);
  const saved = await engine.forecast(before, { model: "persistence", span: 3, horizon: 1, terciles: true, areas });
  await inDialog("arrival", drop(page, "velha.nc", await netcdf(saved)));
  await drop(page, "depois.nc", await netcdf(later), "velha.nc", await netcdf(saved));
  await press(page, say("arrival.replace"));
  await opened(page, "depois.nc");
  await at("check");
  await table("download.check");
  await inDialog("columns", drop(page, "tabela.csv", "dia;mm\n2001-01-01;1,5\n2001-02-01;2,5\n2001-02-01;3,5\n"));
  await drop(page, "vazia.nc", "");
  await page.locator("#notices .error").waitFor();
  await at("error");
  await follow(page, "#v=1&data=airport-stations&model=persistence");
  await opened(page, say("sample.airport-stations"));
  await at("sample");
  return tables;
}
