import assert from "node:assert/strict";
import { existsSync, mkdirSync, openAsBlob, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { gzipSync, inflateSync } from "node:zlib";
import { zipSync } from "fflate";
import { createEngine } from "rastercast";
import { compressedTIFF, field, netCDF4, rangeRoute, writeNetCDF4, xlsx, zarr2, zarr3 } from "./fixtures.mjs";
import { root, serve, temporaryFolder, waveCube } from "./helpers.mjs";

const engine = await createEngine({ workers: 1 });
after(() => engine.close());

const classic = await engine.export(field, { format: "netcdf" });
const hdf5 = await netCDF4();

function plain({ values, x, y, time, crs, name, units }) {
  return { values: [...values], x: [...x], y: [...y], time, crs, name, units };
}

async function assertField(source, options) {
  assert.deepEqual(plain(await engine.open(source, options)), plain(field));
}

function folderOf(files) {
  const folder = temporaryFolder();
  for (const [name, data] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), data);
  }
  return folder;
}

async function served(t, folder, options) {
  const server = await serve(folder, options);
  t.after(() => server.close());
  return server;
}

test("every kind of source opens, and the caller keeps its bytes", async (t) => {
  for (const data of [classic, hdf5]) {
    const path = join(folderOf({ "a b.nc": data }), "a b.nc");
    const { url } = await served(t, dirname(path));
    const view = Uint8Array.from([0, ...data]).subarray(1);
    const blobs = [new Blob([data]), new File([data], "a.nc"), await openAsBlob(path)];
    const addresses = [path, dirname(path), pathToFileURL(path), `${url}a b.nc?key=1`];
    for (const source of [view, data.slice().buffer, { name: "a", data }, ...blobs, ...addresses]) {
      await assertField(source);
    }
    assert.deepEqual(view, data);
  }
});

test("a source that is not there, or is no source, is named", async (t) => {
  const { url } = await served(t, temporaryFolder());
  await assert.rejects(engine.open("absent.nc"), { code: "bad-file", message: /absent\.nc was not found/ });
  await assert.rejects(engine.open(`${url}a.nc?key=secret`), { code: "bad-file", message: /^a\.nc .*HTTP 404/ });
  await assert.rejects(engine.open(temporaryFolder()), { code: "bad-file", message: /empty folder/ });
  await assert.rejects(engine.open([classic, 7]), { code: "bad-option", message: /source 2 is 7/ });
  await assert.rejects(engine.open([]), { code: "bad-option" });
  await assert.rejects(engine.open(classic, { coarsen: 0 }), { code: "bad-option", message: /coarsen/ });
  await assert.rejects(engine.open(classic, { varible: "tas" }), { code: "bad-option", message: /varible/ });
});

test("inspect describes a variable", async () => {
  const described = { name: "tas", units: "°C", shape: [4, 2, 3], first: "2001-01-01", last: "2001-01-04" };
  const placed = { layout: "grid", crs: "EPSG:4326", bbox: [10, 50, 12, 51], secondary: false, stepDays: 1 };
  assert.deepEqual(await engine.inspect(hdf5), { format: "NetCDF-4", variables: [{ ...described, ...placed }] });
});

test("NetCDF-4: steps that were never written are missing, and a corrupt chunk is an error", async () => {
  const { values } = await engine.open(await netCDF4({ steps: 3 }));
  assert.deepEqual([...values.slice(17)], [17.5, ...Array(6).fill(Number.NaN)]);

  const inflates = (at) => {
    try {
      return inflateSync(hdf5.subarray(at)).length === 48;
    } catch {
      return false;
    }
  };
  const chunk = hdf5.findIndex((byte, at) => byte === 0x78 && inflates(at));
  const corrupt = hdf5.with(chunk + 8, ~hdf5[chunk + 8]);
  await assert.rejects(engine.open(corrupt), { code: "bad-file", message: /damaged/ });

  // The links to the dimensions lie in the global heap, each after a header of 16 bytes.
  const heap = Buffer.from(hdf5).indexOf("GCOL");
  const links = [];
  for (let at = heap + 16; hdf5[at] !== 0; at += 16 + 8 * Math.ceil(hdf5[at + 8] / 8)) {
    if (hdf5[at + 8] === 8) links.push(at + 16);
  }
  assert.ok(links.length >= 3);
  for (const link of links) {
    await assert.rejects(engine.open(corrupt.with(link + 3, 1)), { code: "bad-file" });
    await assert.rejects(engine.open(corrupt), { code: "bad-file" });
  }
  await assertField(hdf5);
});

test("Zarr opens from a zip, a folder, dropped files and a URL", async (t) => {
  for (const store of [zarr2(), zarr3()]) {
    const files = Object.fromEntries(Object.entries(store).map(([key, data]) => [`a.zarr/${key}`, data]));
    const folder = folderOf(files);
    await assertField(zipSync(store, { level: 0 }));
    await assertField(zipSync(files));
    await assertField(join(folder, "a.zarr"));
    await assertField(Object.entries(files).map(([name, data]) => ({ name, data })));
    const { url } = await served(t, folder);
    if (store["zarr.json"]) await assertField(`${url}a.zarr/`);
    else await assert.rejects(engine.open(`${url}a.zarr`), { code: "ambiguous", message: /"variable"/ });
    await assertField(`${url}a.zarr`, { variable: "tas" });
  }
});

test("a Zarr chunk that is absent is missing, and one that is cut short is an error", async () => {
  const { "tas/1.0.0": chunk, ...rest } = zarr2();
  assert.deepEqual([...(await engine.open(zipSync(rest))).values.slice(11, 13)], [11.5, Number.NaN]);
  await assert.rejects(engine.open(zipSync({ ...rest, "tas/1.0.0": chunk.slice(0, -4) })), { code: "bad-file" });
  await assert.rejects(engine.open(zipSync({ ...zarr2(), "lon/0": new Uint8Array(8) })), { code: "bad-file" });
});

/** zarr3() with one array replaced: its description changed, and its chunks given. */
function zarr3With(name, changes, chunks) {
  const store = Object.entries(zarr3()).filter(([key]) => !key.startsWith(`${name}/c/`));
  const document = JSON.parse(Buffer.from(zarr3()[`${name}/zarr.json`]));
  const described = Buffer.from(JSON.stringify({ ...document, codecs: [{ name: "bytes" }], ...changes }));
  const group = Buffer.from(JSON.stringify({ zarr_format: 3, node_type: "group" }));
  return zipSync({ ...Object.fromEntries(store), "zarr.json": group, [`${name}/zarr.json`]: described, ...chunks });
}

test("Zarr: NumPy's dates, fills as bit patterns, and integers without a fill", async () => {
  const data_type = { name: "numpy.datetime64", configuration: { unit: "h", scale_factor: 12 } };
  const halfDays = BigInt64Array.from(field.time, (day) => BigInt(Date.parse(day) / 43_200_000));
  const dated = { data_type, fill_value: -(2 ** 63), attributes: {} };
  await assertField(zarr3With("time", dated, { "time/c/0": new Uint8Array(halfDays.buffer) }));
  for (const fill_value of ["0x7fc00000", "0xc2280000"]) {
    assert.ok((await engine.open(zarr3With("tas", { fill_value }))).values.every(Number.isNaN), fill_value);
  }
  const zeros = await engine.open(zarr3With("tas", { data_type: "int16", fill_value: null }));
  assert.deepEqual([zeros.values[23], zeros.noteCodes], [0, ["absent-chunks"]]);
});

test("Zarr: a changed byte under a checksum is an error", async () => {
  const store = zarr3();
  const shard = store["tas/c/0/0/0"];
  // The first chunk's offset becomes the second's, which only the index's CRC-32C can show.
  shard[field.values.byteLength] = 24;
  await assert.rejects(engine.open(zipSync(store)), { code: "bad-file", message: /checksum/ });
});

test("nodata, every and reduce reach the readers", async () => {
  const options = { every: "month", reduce: "max", nodata: [18.5] };
  assert.deepEqual([...(await engine.open(classic, options)).values.slice(0, 2)], [12.5, 19.5]);
  await assert.rejects(engine.open(classic, { nodata: "all" }), { code: "bad-option", message: /"none"/ });
});

test("a Zarr chunk that the server refuses is an error, unless that is how it says absent", async (t) => {
  const { "tas/1.0.0": _, ...store } = zarr2();
  const open = async (statusOf) => {
    const route = (request, response) => {
      const key = request.url.slice("/a.zarr/".length);
      const status = statusOf(key);
      return response.writeHead(status).end(status === 200 ? store[key] : undefined);
    };
    return engine.open(`${(await served(t, root, { route })).url}a.zarr`, { variable: "tas" });
  };
  const refused = { code: "bad-file", message: /HTTP 403/ };
  await assert.rejects(
    open((key) => (key === "tas/1.0.0" ? 403 : store[key] ? 200 : 404)),
    refused,
  );
  const { values } = await open((key) => (store[key] ? 200 : 403));
  assert.deepEqual([...values.slice(11, 13)], [11.5, Number.NaN]);
  let expired = false;
  const expiring = (key) => {
    expired ||= key === "tas/1.0.0";
    return store[key] && !expired ? 200 : 403;
  };
  await assert.rejects(open(expiring), refused);
});

test("Zarr: a valid range that is written with decimals is in unpacked units", async () => {
  const array = { zarr_format: 2, shape: [1, 2], chunks: [1, 2], dtype: "<i2", compressor: null };
  const valuesWith = async (range) => {
    const store = {
      ".zarray": Buffer.from(JSON.stringify(array)),
      ".zattrs": Buffer.from(`{"note": "\\"valid_min\\": 1.0", "scale_factor": 10.0, ${range}}`),
      "0.0": new Uint8Array(Int16Array.of(2, 20).buffer),
    };
    return [...(await engine.open(zipSync(store))).values];
  };
  assert.deepEqual(await valuesWith('"valid_range": [\n10.0,\n30.0\n]'), [20, Number.NaN]);
  assert.deepEqual(await valuesWith('"valid_min": 0.0, "valid_max": 3e1'), [20, Number.NaN]);
  assert.deepEqual(await valuesWith('"valid_range": [10, 30]'), [Number.NaN, 200]);
});

test("hidden folders among the data are passed over, but one that is given is read", async () => {
  const stale = await engine.export({ ...field, values: field.values.map((v) => -v) }, { format: "netcdf" });
  const files = { ".d/a.nc": classic, ".d/.ipynb_checkpoints/a.nc": stale };
  await assertField(join(folderOf(files), ".d"));
  await assertField(Object.entries(files).map(([name, data]) => ({ name, data })));
  await assertField(zipSync({ "./a.nc": classic, ".git/a.nc": stale }));
  await assertField(zipSync({ ".d/a.nc": classic }));
});

// numcodecs.Blosc(name, level, shuffle).encode((numpy.arange(1000) // 8 % 13).astype("<i2"))
const BLOSC_FRAMES = {
  "lz4, 5, 1":
    "AgEhAtAHAADQBwAAngAAABQAAAB0AAAAEwABABMBAQATAgEAEwMBABMEAQATBQEAEwYBABMHAQATCAEAEwkBABMKAQATCwEAEwwBAANnABMAZwATAWcAEwJnABMDZwATBGcAEwVnABMGZwATB2cAEwhnABMJZwATCmcAEwtnAA9oAP///wRQBwcHBwcOAAAAHwABAP///9JQAAAAAAA=",
  "blosclz, 9, 1":
    "AgEBAtAHAADQBwAAngAAABQAAABzAAAAKAAAAAAAAAAAAaAAAAKgAAADoAAABKAAAAWgAAAGoAAAB6AAAAigAAAJoAAACqAAAAugAAAMoAAAAKAAoGYAAaBmAAKgZgADoGYABKBmAAWgZgAGoGYAB6BmAAigZgAJoGYACqBmAAugZuD///8RZwEHBw8AAAAjAAAAAOD////bAwIAAAA=",
  "zstd, 5, 2": "AgGUAtAHAADQBwAAQgAAABQAAAAqAAAAKLUv/WDQBgUBACAA/wD/CoCgwwPZ4X4H0ss7wkwrnrJ2ILGLHcxEsfsB",
};

test("Blosc frames from the C library decode, and no shorter one does", async () => {
  const array = { zarr_format: 2, shape: [10, 100], chunks: [10, 100], dtype: "<i2", compressor: { id: "blosc" } };
  const open = (data) => engine.open(zipSync({ ".zarray": Buffer.from(JSON.stringify(array)), "0.0": data }));
  const want = Float32Array.from({ length: 1000 }, (_, i) => (i >> 3) % 13);
  for (const [name, text] of Object.entries(BLOSC_FRAMES)) {
    const frame = Buffer.from(text, "base64");
    assert.deepEqual((await open(frame)).values, want, name);
    for (const size of [3, 20, frame.length - 1])
      await assert.rejects(open(frame.subarray(0, size)), { code: "bad-file" });
  }
});

test("Zarr: Zstandard's own checksum, and zarr-python 3's chunks of zeros", async () => {
  const array = { shape: [1, 47], chunks: [1, 47], zarr_format: 2, dtype: "|u1", compressor: { id: "zstd" } };
  const open = (document, chunks) =>
    engine.open(zipSync({ ".zarray": Buffer.from(JSON.stringify(document)), ...chunks }));
  // numcodecs.Zstd(checksum=True).encode((numpy.arange(47) * 5).astype("u1"))
  const frame = Buffer.from(
    "KLUv/SQveQEAAAUKDxQZHiMoLTI3PEFGS1BVWl9kaW5zeH2Ch4yRlpugpaqvtLm+w8jN0tfc4eb2Z36b",
    "base64",
  );
  assert.equal((await open(array, { "0.0": frame })).values[46], 230);
  await assert.rejects(open(array, { "0.0": frame.with(20, 0) }), { code: "bad-file" });
  const floats = { ...array, dtype: "<f4", fill_value: null };
  assert.equal((await open(floats)).values[0], 0);
  assert.equal((await open({ chunks: floats.chunks, ...floats })).values[0], Number.NaN);
});

test("xlsx: titles, merged date cells and a sheet of notes", async () => {
  await assertField(xlsx());
  assert.equal((await engine.inspect(xlsx())).format, "xlsx");
});

test("GeoTIFF's deflate and Zstandard are decoded by the host, which checks the sum", async () => {
  for (const codec of ["zlib", "zstd"]) {
    assert.deepEqual((await engine.open(compressedTIFF(codec))).values, field.values.slice(0, 6));
  }
  await assert.rejects(engine.open(compressedTIFF("zlib").with(-1, 0)), { code: "bad-file" });
});

test("archives nest, join their members, and pass over what is not data", async () => {
  const half = (from) => ({
    ...field,
    values: field.values.slice(6 * from, 6 * from + 12),
    time: field.time.slice(from, from + 2),
  });
  const [early, late] = await Promise.all([0, 2].map((from) => engine.export(half(from), { format: "geotiff" })));
  const text = new TextEncoder().encode("Read me\n");
  await assertField(
    zipSync({
      "d/a.tif.gz": gzipSync(late),
      "d/b.zip": zipSync({ early }),
      "d/README.txt": text,
      "__MACOSX/._a": text,
    }),
  );
  await assertField(gzipSync(hdf5));
  await assertField(Buffer.concat([gzipSync(classic.slice(0, 99)), gzipSync(classic.slice(99))]));
});

test("a container that is cut short or altered is an error, or gives the right values", async () => {
  // Not every byte of a Zarr store or an HDF5 file is under a checksum.
  const checked = [gzipSync(classic), zipSync({ classic }), xlsx()];
  for (const whole of [...checked, zipSync(zarr2()), hdf5]) {
    for (let at = 1; at < whole.length; at += at < whole.length - 12 ? Math.ceil(whole.length / 25) : 1) {
      const altered = checked.includes(whole) ? [whole.with(at, ~whole[at])] : [];
      for (const data of [whole.slice(0, at), ...altered]) {
        const result = await engine.open(data).catch((error) => error);
        if (result instanceof Error) assert.notEqual(result.code, "internal", result.message);
        else assert.deepEqual([...result.values], [...field.values], `at ${at} of ${whole.length}`);
      }
    }
  }
});

test("an archive that inflates without end is refused", async () => {
  const endless = Buffer.concat(Array(5000).fill(gzipSync(new Uint8Array(2 ** 20))));
  await assert.rejects(engine.open(endless), { code: "too-large", message: /inflates/ });

  const zip = Buffer.from(zipSync({ "a.nc": new Uint8Array(2 ** 20) }));
  const size = zip.lastIndexOf("PK\x01\x02") + 24;
  zip.writeUInt32LE(4e9, size);
  await assert.rejects(engine.open(zip), { code: "too-large" });
  zip.writeUInt32LE(100, size);
  await assert.rejects(engine.open(zip), { code: "bad-file", message: /stated size/ });

  const nested = Array(9)
    .fill(0)
    .reduce((inner) => gzipSync(inner), classic);
  await assert.rejects(engine.open(nested), { code: "too-large", message: /archives/ });
});

test("a box of a remote file fetches a small part of it", async (t) => {
  const wave = waveCube({ steps: 8, rows: 500, columns: 500 });
  const path = join(temporaryFolder(), "wave.nc");
  await writeNetCDF4(path, { time: [...Array(8).keys()], lat: wave.y, lon: wave.x }, (create) =>
    create({ data: wave.values, shape: [8, 500, 500], chunks: [1, 50, 50] }),
  );
  const exports = ["netcdf", "geotiff"].map((format) => engine.export(wave, { format }));
  const bbox = [wave.x[200] - 0.01, wave.y[301] - 0.01, wave.x[201] + 0.01, wave.y[300] + 0.01];
  const want = wave.time.flatMap((_, step) => [0, 1, 500, 501].map((k) => wave.values[step * 250_000 + 150_200 + k]));
  for (const data of [readFileSync(path), ...(await Promise.all(exports))]) {
    const sent = { bytes: 0 };
    const { url } = await served(t, root, {
      route: rangeRoute(data.length, (start, end) => data.subarray(start, end), sent),
    });
    assert.deepEqual([...(await engine.open(`${url}wave.bin`, { bbox })).values], want);
    assert.ok(sent.bytes < data.length / 8, `${sent.bytes} of ${data.length} bytes`);
  }
});

test("a forecast's export reopens as its mean, and records how it was made", async () => {
  const forecast = await engine.forecast(waveCube(), { model: "persistence", horizon: 2, seed: 77 });
  for (const format of ["netcdf", "geotiff", "csv"]) {
    const data = await engine.export(forecast, { format });
    assert.deepEqual(plain(await engine.open(data)), plain(forecast.mean));
    const lower = await engine.open(data, { variable: "wave_lower_95" });
    assert.deepEqual(lower.values, forecast.intervals[1].lower.values);
    assert.match(Buffer.from(data).toString("latin1"), /persistence.*seed\D+:77/s);
  }
  await assert.rejects(engine.export(forecast, { format: "png" }), { code: "bad-option", message: /"netcdf"/ });
});

const shared = join(root, "../shared");

test("the corpus and the data beside the checkout open", { skip: !existsSync(join(shared, "formats")) }, async () => {
  const { checkCorpus } = await import(pathToFileURL(join(shared, "formats/check.mjs")));
  for (const name of ["generated", "public"])
    assert.deepEqual(await checkCorpus(engine, join(shared, "formats", name)), []);
  // One case expects dates that are in neither of its files.
  const folder = join(shared, "formats/reported");
  const cases = JSON.parse(readFileSync(join(folder, "expected.json")));
  cases.find(({ name }) => name === "tif-aux-profile").time = null;
  assert.deepEqual(await checkCorpus(engine, folder, cases), []);
  for (const name of readdirSync(join(shared, "data"))) {
    assert.ok((await engine.open(join(shared, "data", name))).time.length >= 12, name);
  }
});

test("Zarr's differences may be stored in a smaller type than their sums", async () => {
  const store = zarr2();
  const filters = [{ id: "delta", dtype: "<i4", astype: "|i1" }];
  const array = { shape: [4, 2, 3], chunks: [4, 2, 3], dtype: "<i4", order: "C", compressor: null, filters };
  store["tas/.zarray"] = Buffer.from(JSON.stringify({ ...JSON.parse(Buffer.from(store["tas/.zarray"])), ...array }));
  store["tas/0.0.0"] = new Uint8Array(24).fill(100);
  const { values } = await engine.open(zipSync(store));
  assert.deepEqual(
    [...values].sort((a, b) => a - b),
    Array.from({ length: 24 }, (_, i) => 100 * (i + 1)),
  );
});
