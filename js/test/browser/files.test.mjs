import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { gzipSync } from "node:zlib";
import { zipSync } from "fflate";
import { createEngine } from "rastercast";
import { compressedTIFF, field, netCDF4, rangeRoute, writeNetCDF4, xlsx, zarr2 } from "../fixtures.mjs";
import { dist, launchChromium, serve, temporaryFolder, waveCube } from "../helpers.mjs";

const POLICY = "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; worker-src 'self'; connect-src 'self' ";

const node = await createEngine({ workers: 1 });
const wave = waveCube({ steps: 4, rows: 500, columns: 500 });
const chunked = join(temporaryFolder(), "wave.nc");
await writeNetCDF4(chunked, { time: [0, 1, 2, 3], lat: wave.y, lon: wave.x }, (create) =>
  create({ data: wave.values, shape: [4, 500, 500], chunks: [1, 50, 50] }),
);
const large = { "/classic.nc": await node.export(wave, { format: "netcdf" }), "/chunked.nc": readFileSync(chunked) };
const geotiff = await node.export(field, { format: "geotiff" });
const table = waveCube({ steps: 60, rows: 12, columns: 12 });
const csv = await node.export(table, { format: "csv" });
await node.close();

// A second origin that allows the page but, like most, does not expose Content-Range.
const sent = { bytes: 0 };
const remote = await serve(dist, {
  headers: { "access-control-allow-origin": "*" },
  route(request, response) {
    // As GitHub Pages does, or as an object store does with a file that was uploaded compressed.
    const packs = { "/negotiated.csv": /gzip/.test(request.headers["accept-encoding"]), "/stored.csv": true };
    if (packs[request.url]) response.setHeader("content-encoding", "gzip");
    const data = request.url in packs ? (packs[request.url] ? gzipSync(csv) : csv) : large[request.url];
    return rangeRoute(data.length, (start, end) => data.subarray(start, end), sent)(request, response);
  },
});
const site = await serve(dist, {
  headers: { "content-security-policy": POLICY + remote.url },
  route: (request, response) => request.url === "/" && response.setHeader("content-type", "text/html").end("<p>"),
});
const browser = await launchChromium();
after(() => Promise.all([browser.close(), site.close(), remote.close()]));

const page = await browser.newPage();
await page.goto(site.url);
await page.evaluate(async () => {
  globalThis.engine = await (await import("/index.js")).createEngine({ workers: 1 });
});

function open(source, options) {
  const sent = typeof source === "string" ? source : [...source];
  return page.evaluate(
    async ([source, options]) => {
      const file = typeof source === "string" ? source : new File([Uint8Array.from(source)], "dropped");
      const { values, time } = await globalThis.engine.open(file, options);
      return { values: [...values], time };
    },
    [sent, options],
  );
}

const readers = () => site.requests.map(({ url }) => /(\w+)-reader/.exec(url)?.[1]).filter(Boolean);

test("dropped files open under a strict policy, and a reader is fetched only when its format arrives", async () => {
  const want = { values: [...field.values], time: field.time };
  assert.deepEqual(await open(geotiff), want);
  assert.deepEqual(readers(), []);
  assert.deepEqual((await open(compressedTIFF("zlib"))).values, want.values.slice(0, 6));
  assert.deepEqual(readers(), ["inflate"]);
  for (const file of [await netCDF4(), xlsx(), zipSync(zarr2())]) assert.deepEqual(await open(file), want);
  assert.deepEqual(readers(), ["inflate", "hdf5", "xlsx", "zarr"]);
});

test("a box of a file on another origin is read in ranges", async () => {
  const want = wave.time.map((_, step) => wave.values[step * 250_000 + 4507]);
  for (const [path, data] of Object.entries(large)) {
    sent.bytes = 0;
    const { values } = await open(new URL(path, remote.url).href, {
      bbox: [wave.x[7], wave.y[9], wave.x[7], wave.y[9]],
    });
    assert.deepEqual(values, want);
    assert.ok(sent.bytes < data.length / 8, `${sent.bytes} of ${data.length} bytes`);
  }
});

test("a table that another origin compresses, without saying so to the page, is read to its end", async () => {
  for (const name of ["negotiated.csv", "stored.csv"]) {
    assert.deepEqual(await open(remote.url + name), { values: [...table.values], time: table.time });
  }
});
