// What drawMap adds round the cells (views, basemaps, outlines, terciles), and drawOverlay, judged by pixels and words.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { dist, launchChromium, serve } from "../helpers.mjs";
import { assertNear } from "./page-helpers.mjs";
import { PLACED, shadeOf } from "./places.mjs";

const [browser, server] = await Promise.all([launchChromium(), serve(dist)]);
after(() => Promise.all([browser.close(), server.close()]));
const page = await browser.newPage();
await page.goto(`${server.url}nothing`);

/** Draws with a basemap, and reads the pixel at each longitude and latitude. `moves` are arguments for viewAt. */
function draw(cube, options = {}, places = [], { size = [600, 500], moves = [] } = {}) {
  return page.evaluate(
    async ({ cube, options, places, size, moves }) => {
      const { drawMap, loadBasemap } = await import("/index.js");
      const canvas = new OffscreenCanvas(...size);
      const context = canvas.getContext("2d", { willReadFrequently: true });
      const texts = {};
      const fillText = context.fillText.bind(context);
      context.fillText = (text, ...at) => {
        texts[text] = at;
        fillText(text, ...at);
      };
      const basemap = await loadBasemap(cube);
      let map = drawMap(canvas, cube, { ...options, basemap });
      for (const move of moves) map = drawMap(canvas, cube, { ...options, basemap, view: map.viewAt(...move) });
      const at = places.map((place) => map.pixelAt(...basemap.projection.forward(...place)));
      const pixels = at.map((pixel) => [...context.getImageData(...pixel.map(Math.floor), 1, 1).data]);
      const { frame, view, palette } = map;
      return { frame, view, palette, texts, at, pixels, cells: at.map((p) => map.cellAt(...p)), note: basemap.note };
    },
    { cube, options, places, size, moves },
  );
}

/** A grid of n by n cells that fills a box. */
function grid(crs, [west, south, east, north], n = 10, value = () => NaN) {
  const axis = (from, to) => Array.from({ length: n }, (_, i) => from + ((i + 0.5) * (to - from)) / n);
  return { crs, x: axis(west, east), y: axis(south, north), values: Array.from({ length: n * n }, (_, i) => value(i)) };
}

const chunks = () => server.requests.filter(({ url }) => url.includes("shared-")).length;
const WORLD = grid("EPSG:4326", [0, -90, 360, 90], 60, (cell) => cell);

test("a view zooms about a place, stays inside the map and keeps its frame; fine geography waits for a fine map", async () => {
  const whole = await draw(WORLD, {}, [[-9, 61]]);
  const loaded = chunks();
  assert.ok(!("Oslo" in whole.texts), "a map of the world has no towns");
  const zoomed = await draw(WORLD, {}, [[-160, 61]], { moves: [[[200, 61], [200, 150], 8]] });
  assert.deepEqual([zoomed.frame, zoomed.view.zoom, zoomed.cells], [whole.frame, 8, [50 * 60 + 33]]);
  for (const axis of [0, 1]) assertNear(zoomed.at[0][axis], [200, 150][axis], 1e-6);
  const corner = await draw(WORLD, { view: { centre: [1, 900], zoom: 2 } }, [
    [0, 90],
    [90, -10],
  ]);
  assert.deepEqual([corner.at[0], corner.cells[1]], [[whole.frame.left, whole.frame.top], -1]);
  assert.deepEqual((await draw(WORLD, { view: { centre: [5, 5], zoom: 0 } })).view, { centre: [180, 0], zoom: 1 });
  await assert.rejects(draw(WORLD, { view: { zoom: 2 } }), /"view" is .*give \{ centre/);
  assert.equal(chunks(), loaded);
  await draw(grid("EPSG:4326", [10, 10, 11, 11]));
  assert.equal(chunks(), loaded + 3);
});

test("a small inland grid has its town, its border and a locator; print is the same map, larger", async () => {
  const kilimanjaro = grid("EPSG:4326", [36.9, -3.5, 37.75, -2.75]);
  const { texts, at, frame } = await draw(kilimanjaro, {}, [[37.34, -3.34]]);
  assert.ok("Kenya" in texts && "Tanzania" in texts);
  assertNear(texts.Moshi[0], at[0][0] + 5, 1);
  assertNear(texts.Moshi[1], at[0][1], 1);
  assert.ok(!("Kenya" in (await draw(kilimanjaro, { locator: false })).texts));
  // The border runs straight from Lake Victoria to 3.05°S 37.64°E.
  const meridian = Array.from({ length: 200 }, (_, i) => [37.4, -2.8 - i / 1000]);
  const { pixels } = await draw(kilimanjaro, { locator: false }, meridian);
  const darkest = pixels.map(([red, , , alpha]) => alpha * (255 - red));
  assertNear(meridian[darkest.indexOf(Math.max(...darkest))][1], -2.91, 0.02);

  const print = await draw(kilimanjaro, { pixelRatio: 3 }, [], { size: [1800, 1500] });
  assert.deepEqual(Object.keys(print.texts), Object.keys(texts));
  assertNear(print.frame.width, 3 * frame.width, 2);
});

test("land, sea and lakes lie where they should on projected grids", async () => {
  for (const [crs, box, land, water] of [
    [
      "EPSG:5070",
      [-24e5, 2e5, 23e5, 32e5],
      [[-101, 41.7]],
      [
        [-87.5, 47.6],
        [-91, 27],
      ],
    ],
    [
      "EPSG:3413",
      [-385e4, -535e4, 375e4, 585e4],
      [
        [-41, 74],
        [130, 64],
      ],
      [
        [170, 84],
        [-2, 68],
      ],
    ],
    [
      "EPSG:3031",
      [-3e6, -3e6, 3e6, 3e6],
      [
        [50, -88],
        [178, -88],
      ],
      [
        [-170, -72],
        [-40, -70],
      ],
    ],
    [
      "EPSG:6933",
      [-17367530, -7314540, 17367530, 7314540],
      [
        [135, -25],
        [100, 55],
      ],
      [
        [-170, -40],
        [172, 20],
        [-30, 45],
      ],
    ],
    ["EPSG:32760", [2e5, 78e5, 10e5, 83e5], [[178.1, -17.7]], [[-179.5, -19.3]]],
  ]) {
    const { pixels } = await draw(grid(crs, box), { legend: false }, [...land, ...water]);
    const expected = [...land.map(() => true), ...water.map(() => false)];
    assert.deepEqual(
      pixels.map(([, , , alpha]) => alpha > 0),
      expected,
      crs,
    );
  }
});

test("a projected grid is labelled in longitude and latitude, or says why not", async () => {
  const box = [4e5, 51e5, 6e5, 53e5];
  const { texts, at } = await draw(grid("EPSG:32632", box), {}, [[9, 46.1]]);
  assertNear(texts["9°E"][0], at[0][0], 0.5);
  assert.ok("47°N" in texts && !("500k" in texts));
  const unknown = await draw(grid("EPSG:1", box));
  assert.ok("500k" in unknown.texts);
  assert.match(unknown.note, /"EPSG:1" is not one that rastercast knows/);
});

test("areas are outlined, across the date line and on a projected grid", async () => {
  const ring = [
    [170, 30],
    [-170, 30],
    [-170, 45],
    [170, 45],
    [170, 30],
  ];
  const polygon = { type: "Feature", geometry: { type: "Polygon", coordinates: [ring] } };
  const [pacific, mercator] = [grid("EPSG:4326", [150, 20, 210, 50]), grid("EPSG:3832", [0, 2e6, 6e6, 7e6])];
  const boxes = [{ name: "box", bbox: [170, 30, -170, 45] }];
  for (const [cube, areas] of [
    [pacific, polygon],
    [pacific, boxes],
    [mercator, polygon],
  ]) {
    const { pixels } = await draw(cube, { areas, legend: false }, [
      [-175, 30],
      [170, 40],
      [180, 38],
      [160, 30],
    ]);
    assert.deepEqual(
      pixels.map(([, , , alpha]) => alpha > 200),
      [true, true, false, false],
    );
  }
});

test("terciles are brown and green for rain, blue and red for heat, pale, grey or clear", async () => {
  const chances = [
    [0.75, 0.15, 0.1],
    [0.1, 0.15, 0.75],
    [0.2, 0.35, 0.45],
    [0.36, 0.33, 0.31],
    [NaN, NaN, NaN],
    [NaN, NaN, NaN],
  ];
  const mean = {
    crs: "EPSG:4326",
    x: [0, 1, 2, 3, 4, 5].map((i) => 200 + 4 * i),
    y: [-45],
    values: [1, 1, 1, 1, 0, NaN],
  };
  const [below, near, above] = [0, 1, 2].map((i) => ({ ...mean, values: chances.map((each) => each[i]) }));
  const show = (units) =>
    draw(
      { ...mean, units },
      { terciles: { below, near, above } },
      mean.x.map((x) => [x, -45]),
    );
  const hue = ([r, g, b, alpha]) => {
    if (!alpha) return "clear";
    if (Math.max(r, g, b) - Math.min(r, g, b) < 12) return r > 230 ? "pale" : "grey";
    return g >= r && g >= b ? "green" : b > r ? "blue" : g > r / 2 && b < g - 40 ? "brown" : "red";
  };
  const [rain, heat] = [await show("mm/day"), await show("K")];
  assert.deepEqual(rain.pixels.map(hue), ["brown", "green", "green", "pale", "grey", "clear"]);
  assert.deepEqual(heat.pixels.map(hue), ["blue", "red", "red", "pale", "grey", "clear"]);
  assert.ok(rain.pixels[1][1] < rain.pixels[2][1], "a greater chance is deeper");
  for (const text of ["Drier", "Wetter", "70+", "Dry season"]) assert.ok(text in rain.texts, text);
  assert.ok("Warmer" in heat.texts);
  await assert.rejects(draw(mean, { terciles: { below } }), /"terciles" does not match/);
});

test("wetter is never red, and a colour bar's units read well", async () => {
  const cube = { x: [0, 1], y: [0], values: [-3000, 3000] };
  assert.equal((await draw({ ...cube, units: "mm" })).palette, "brown-teal");
  assert.equal((await draw({ ...cube, values: [0, 9], units: "mm" })).palette, "viridis");
  const { texts } = await draw({ ...cube, units: "1e-4" }, { axes: false });
  assert.deepEqual(Object.keys(texts).sort(), ["0", "0.1", "0.2", "0.3", "−0.1", "−0.2", "−0.3"]);
  assert.ok(!("1" in (await draw({ ...cube, units: "1" }, { axes: false })).texts));
  assert.ok("°C from the usual" in (await draw({ ...cube, units: "degC" }, { label: "{units} from the usual" })).texts);
});

test("drawOverlay puts each cell where Web Mercator has it", async () => {
  const overlay = (cube, places) =>
    page.evaluate(
      async ([cube, places]) => {
        const canvas = new OffscreenCanvas(300, 200);
        const { bbox } = await (await import("/index.js")).drawOverlay(canvas, cube);
        const [west, south, east, north] = bbox;
        const y = (lat) => Math.log(Math.tan(Math.PI / 4 + (lat * Math.PI) / 360));
        const colours = places.map(([lon, lat]) => {
          const px = (300 * ((lon - west + 720) % 360)) / (east - west);
          const py = (200 * (y(north) - y(lat))) / (y(north) - y(south));
          return [...canvas.getContext("2d").getImageData(px, py, 1, 1).data];
        });
        return { bbox, colours };
      },
      [cube, places],
    );
  const boxes = [];
  for (const { name, cube, places } of PLACED) {
    const { bbox, colours } = await overlay(cube, places);
    assert.deepEqual(colours.map(shadeOf), cube.values, name);
    boxes.push(bbox);
  }
  assert.deepEqual(boxes.slice(0, 3), [
    [-180, -80, 180, 80],
    [-130, 40, -70, 80],
    [160, -25, 190, -5],
  ]);
  // Either side of 60°N, which a map that was linear in latitude would put 13 % of its height away.
  assert.deepEqual(
    (
      await overlay(PLACED[1].cube, [
        [240, 60.4],
        [240, 59.6],
      ])
    ).colours.map(shadeOf),
    [0, 3],
  );
  await assert.rejects(overlay({ ...PLACED[0].cube, crs: "" }, []), /coordinate system is not stated/);
});
