// The docs' recipes for Leaflet and MapLibre: each cell's colour is on the screen where the library puts its place.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { createEngine } from "rastercast";
import { visit } from "../browser/page-helpers.mjs";
import { PLACED, shadeOf } from "../browser/places.mjs";
import { launchChromium, root, serve } from "../helpers.mjs";
import { recipe } from "./recipe.mjs";

const [browser, engine] = await Promise.all([
  launchChromium({ args: ["--enable-unsafe-swiftshader"] }),
  createEngine(),
]);
after(() => Promise.all([browser.close(), engine.close()]));

const LIBRARIES = {
  leaflet: {
    script: "leaflet-src.esm.js",
    pixelOf: (map, lon, lat) => map.latLngToContainerPoint([lat, lon]),
    drawn: () => document.querySelector("img").decode(),
  },
  "maplibre-gl": {
    script: "maplibre-gl.mjs",
    pixelOf: (map, lon, lat) => map.project([lon, lat]),
    drawn: (map) => map.once("idle", undefined, map.triggerRepaint()),
  },
};

for (const [library, { script, pixelOf, drawn }] of Object.entries(LIBRARIES)) {
  const folder = `/node_modules/${library}/dist`;
  const imports = { rastercast: "/dist/index.js", [library]: `${folder}/${script}` };
  const html = `<!doctype html><link rel="stylesheet" href="${folder}/${library}.css">
    <script type="importmap">${JSON.stringify({ imports })}</script>
    <body style="margin: 0"><div id="map" style="height: 100vh"></div>`;

  for (const { name, cube, places } of PLACED) {
    test(`${library} shows ${name} in place`, async (t) => {
      const mean = { ...cube, time: ["2020-01-01"] };
      const forecast = { model: "persistence", mean, sd: null, intervals: [], details: {}, notes: [] };
      const files = {
        "/": ["text/html", html],
        "/recipe.js": ["text/javascript", recipe(`from "${library}"`)],
        "/outlook.nc": ["application/x-netcdf", await engine.export(forecast, { format: "netcdf" })],
      };
      const route = ({ url }, response) =>
        files[url] && response.writeHead(200, { "content-type": files[url][0] }).end(files[url][1]);
      const server = await serve(root, { route });
      t.after(() => server.close());
      const page = await visit(t, browser, server.url, { viewport: { width: 700, height: 700 } });
      const map = await page.evaluateHandle(async () => (await import("/recipe.js")).map);
      await page.evaluate(`window.pixelOf = ${pixelOf}; window.drawn = ${drawn};`);
      await map.evaluate(async (map) => void (await window.drawn(map)));
      const colours = await map.evaluate(
        async (map, [places, screenshot]) => {
          const picture = await createImageBitmap(await (await fetch(`data:image/png;base64,${screenshot}`)).blob());
          const context = new OffscreenCanvas(picture.width, picture.height).getContext("2d");
          context.drawImage(picture, 0, 0);
          return places.map(([lon, lat]) => {
            const { x, y } = window.pixelOf(map, lon - 360 * Math.round((lon - map.getCenter().lng) / 360), lat);
            return [...context.getImageData(x, y, 1, 1).data];
          });
        },
        [places, (await page.screenshot()).toString("base64")],
      );
      assert.deepEqual(colours.map(shadeOf), cube.values);
    });
  }
}
