// drawMap, judged by its pixels.
import assert from "node:assert/strict";
import { after, before, test } from "node:test";
import { dist, launchChromium, serve } from "../helpers.mjs";

// The ends of matplotlib's viridis, and of ColorBrewer's RdBu.
const [LOW, HIGH] = [
  [68, 1, 84, 255],
  [253, 231, 37, 255],
];
const [BLUE, RED] = [
  [5, 48, 97, 255],
  [103, 0, 31, 255],
];
const CLEAR = [0, 0, 0, 0];
const BARE = { legend: false, coastlines: false };

let browser;
let server;
let page;

before(async () => {
  [browser, server] = await Promise.all([launchChromium(), serve(dist)]);
  page = await browser.newPage();
  await page.goto(`${server.url}nothing`);
});
after(() => Promise.all([browser.close(), server.close()]));

/** Draws on an OffscreenCanvas, and reads the pixel, cell and coordinates at each probe: fractions of the frame. */
function draw(cube, options, probes = [], size = [400, 400]) {
  return page.evaluate(
    async ({ cube, options, probes, size }) => {
      const { drawMap } = await import("/index.js");
      const canvas = new OffscreenCanvas(...size);
      const context = canvas.getContext("2d");
      const texts = [];
      const fillText = context.fillText.bind(context);
      context.fillText = (...args) => texts.push(args[0]) && fillText(...args);
      const { frame, range, palette, cellAt, coordinatesAt } = drawMap(canvas, cube, options);
      const points = probes.map(([across, down]) => [
        frame.left + across * frame.width,
        frame.top + down * frame.height,
      ]);
      const pixels = points.map((point) => [...context.getImageData(...point, 1, 1).data]);
      const cells = points.map((point) => cellAt(...point));
      return { frame, range, palette, texts, pixels, cells, places: points.map((point) => coordinatesAt(...point)) };
    },
    { cube, options, probes, size },
  );
}

const QUARTERS = [
  [0.25, 0.25],
  [0.75, 0.25],
  [0.25, 0.75],
  [0.75, 0.75],
];

test("north is up and east is right, whatever the order of the axes", async () => {
  for (const x of [
    [0, 1],
    [1, 0],
  ]) {
    for (const y of [
      [0, 1],
      [1, 0],
    ]) {
      const values = y.flatMap((north) => x.map((east) => north * east));
      const { pixels, cells } = await draw({ values, x, y }, BARE, QUARTERS);
      assert.deepEqual(pixels, [LOW, HIGH, LOW, LOW]);
      assert.equal(cells[1], values.indexOf(1));
    }
  }
});

test("uneven cells meet halfway between their centres", async () => {
  // The edges are -0.5, 0.5, 4 and 10.
  const probes = [0.4, 0.6, 3.9, 4.1, -1].map((x) => [(x + 0.5) / 10.5, 0.5]);
  const { cells, pixels } = await draw({ values: [0, 1, 0], x: [0, 1, 7], y: [0] }, BARE, probes);
  assert.deepEqual(cells, [0, 1, 1, 2, -1]);
  assert.deepEqual(pixels, [LOW, HIGH, HIGH, LOW, CLEAR]);
});

test("a region across the date line or Greenwich is in one piece, in either convention", async () => {
  const probes = [1, 3, 5, 7].map((eighth) => [eighth / 8, 0.5]);
  for (const [x, order] of [
    [
      [165, 175, 185, 195],
      [0, 1, 2, 3],
    ],
    [
      [165, 175, -175, -165],
      [0, 1, 2, 3],
    ],
    [
      [-175, -165, 165, 175],
      [2, 3, 0, 1],
    ],
    [
      [5, 15, 345, 355],
      [2, 3, 0, 1],
    ],
    [
      [45, 135, 225, 315],
      [0, 1, 2, 3],
    ],
  ]) {
    const { cells } = await draw({ values: [1, 2, 3, 4], x, y: [0], crs: "EPSG:4326" }, BARE, probes);
    assert.deepEqual(cells, order, `longitudes ${x}`);
  }
});

test("land lies where it should", async () => {
  const isLand = async (lon, lat) => {
    const blank = { values: [NaN, NaN, NaN, NaN], x: [lon - 2, lon + 2], y: [lat - 2, lat + 2], crs: "EPSG:4326" };
    return (await draw(blank, { legend: false }, [[0.5, 0.5]])).pixels[0][3] > 0;
  };
  const land = {
    Wales: [-3.7, 52.3],
    Chukotka: [-177, 67],
    Fiji: [178, -17.8],
    Hawaii: [204.5, 19.6],
    pole: [30, -86],
  };
  const sea = { "Irish Sea": [-5, 53.7], "Bering Sea": [180, 58], Caspian: [51, 42], "by Fiji": [100, -16.6] };
  for (const [name, place] of Object.entries(land)) assert.equal(await isLand(...place), true, name);
  for (const [name, place] of Object.entries(sea)) assert.equal(await isLand(...place), false, name);
});

test("a projected grid keeps its shape and gets no coasts; degrees shrink with latitude", async () => {
  const blank = { values: [NaN, NaN, NaN, NaN], x: [20, 30], y: [55, 65] };
  const projected = await draw({ ...blank, crs: "EPSG:32631" }, { legend: false }, QUARTERS);
  assert.deepEqual(projected.pixels, [CLEAR, CLEAR, CLEAR, CLEAR]);
  assert.equal(projected.frame.width, projected.frame.height);
  const shapes = {
    0.5: ["EPSG:4326", "epsg:4148", "EPSG:4618", "EPSG:7844", "OGC:CRS84", 'GEOGCRS["WGS 84"]'],
    1: ["EPSG:4087", "EPSG:4500", "EPSG:4839", 'PROJCS["UTM",GEOGCS["WGS 84"]]', "", null],
  };
  for (const [shape, systems] of Object.entries(shapes)) {
    for (const crs of systems) {
      const { frame } = await draw({ ...blank, crs }, { legend: false });
      assert.equal(frame.width / frame.height, Number(shape), crs);
    }
  }
});

test("stations are discs", async () => {
  const edge = 0.6 / 11.2;
  const probes = [
    [edge, 1 - edge],
    [1 - edge, edge],
    [edge, edge],
    [0.5, 0.5],
  ];
  const { pixels, cells } = await draw(
    { layout: "points", values: [0, 1, NaN], x: [0, 10, 0], y: [0, 10, 10] },
    BARE,
    probes,
  );
  assert.deepEqual(pixels, [LOW, HIGH, CLEAR, CLEAR]);
  assert.deepEqual(cells, [0, 1, 2, -1]);
});

test("smoothing interpolates, but not into a missing cell", async () => {
  const cube = { values: [0, 1, NaN], x: [0, 1, 2], y: [0] };
  const { pixels } = await draw(cube, { ...BARE, smooth: true }, [
    [1 / 3, 0.5],
    [0.65, 0.5],
    [0.68, 0.5],
  ]);
  const middle = [33, 145, 140];
  assert.ok(
    middle.every((level, i) => Math.abs(pixels[0][i] - level) <= 2),
    `${pixels[0]}`,
  );
  assert.deepEqual(pixels.slice(1), [HIGH, CLEAR]);
});

test("the scale holds still through the steps, diverges round zero, and is labelled", async () => {
  const cube = { values: [-3, 0, 1, 4], x: [0, 1], y: [0], units: "°C" };
  const halves = [
    [0.25, 0.5],
    [0.75, 0.5],
  ];
  const [first, second] = [await draw(cube, {}), await draw(cube, { step: 1 }, halves)];
  assert.deepEqual([first.range, second.range, first.palette], [[-4, 4], [-4, 4], "blue-red"]);
  assert.deepEqual(second.pixels[1], RED);
  for (const text of ["°C", "−4", "4"]) assert.ok(first.texts.includes(text), text);
  assert.deepEqual((await draw(cube, { range: [-1, 1] }, halves)).pixels[0], BLUE);
});

test("a constant field, one cell, and values a rounding error apart are all drawn", async () => {
  for (const values of [[5], [0], [1e300], [0.3, 0.1 + 0.2], [1e-320, 2e-320]]) {
    const { pixels } = await draw({ values, x: [1], y: [1] }, {}, [[0.5, 0.5]]);
    assert.equal(pixels[0][3], 255, `${values}`);
  }
});

test("bad input is refused by name", async () => {
  const cube = { values: [1, 2], x: [0, 1], y: [0] };
  await assert.rejects(draw(cube, { step: 1 }), /"step" is 1: use 0 to 0/);
  await assert.rejects(draw(cube, { palette: "jet" }), /no palette "jet": use one of viridis/);
  await assert.rejects(draw(cube, { range: [2, 1] }), /"range" is \[2,1\]/);
  await assert.rejects(draw(cube, { colours: "magma" }), /no option "colours"/);
  await assert.rejects(draw({ ...cube, values: [1, 2, 3] }, {}), /not whole steps of 2 cells/);
  await assert.rejects(draw({ mean: cube }, {}), /draw its mean/);
  await assert.rejects(draw(cube, 3), /options are 3: give an object/);
  assert.equal((await draw(cube, null)).palette, "viridis");
});
