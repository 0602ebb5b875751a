import assert from "node:assert/strict";
import { after, test } from "node:test";
import { zipSync } from "fflate";
import { createEngine } from "rastercast";
import { compressedTIFF, field, netCDF4, rangeRoute, xlsx, zarr2 } from "../fixtures.mjs";
import { dist, launchChromium, serve, waveCube } from "../helpers.mjs";

const POLICY = "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; worker-src 'self'; connect-src 'self' ";

const node = await createEngine({ workers: 1 });
const wave = waveCube({ steps: 4, rows: 500, columns: 500 });
const large = await node.export(wave, { format: "netcdf" });
const geotiff = await node.export(field, { format: "geotiff" });
await node.close();

// A second origin that allows the page but, like most, does not expose Content-Range.
const sent = { bytes: 0 };
const remote = await serve(dist, {
  headers: { "access-control-allow-origin": "*" },
  route: rangeRoute(large.length, (start, end) => large.subarray(start, end), sent),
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
  const { values } = await open(`${remote.url}wave.nc`, { bbox: [wave.x[7], wave.y[9], wave.x[7], wave.y[9]] });
  assert.deepEqual(
    values,
    wave.time.map((_, step) => wave.values[step * 250_000 + 4507]),
  );
  assert.ok(sent.bytes < large.length / 8, `${sent.bytes} of ${large.length} bytes`);
});
