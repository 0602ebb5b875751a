// Small files of the formats that JavaScript reads, made at test time. Each holds the same field.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { deflateSync } from "node:zlib";
import { strToU8, zipSync } from "fflate";
import h5wasm from "h5wasm/node";
import { temporaryFolder } from "./helpers.mjs";

export const field = {
  values: Float32Array.from({ length: 24 }, (_, i) => i + 0.5),
  x: [10, 11, 12],
  y: [51, 50],
  time: ["2001-01-01", "2001-01-02", "2001-01-03", "2001-01-04"],
  crs: "EPSG:4326",
  name: "tas",
  units: "°C",
};

const UNITS = { time: "days since 2001-01-01", lat: "degrees_north", lon: "degrees_east" };
const AXES = { time: [0, 1, 2, 3], lat: field.y, lon: field.x };

/** Writes a NetCDF-4 file with the given axes. `fill(create)` makes the variable from h5wasm's options. */
export async function writeNetCDF4(path, axes, fill) {
  await h5wasm.ready;
  const file = new h5wasm.File(path, "w");
  for (const [name, values] of Object.entries(axes)) {
    const axis = file.create_dataset({ name, data: Float64Array.from(values) });
    axis.create_attribute("units", UNITS[name]);
    axis.make_scale(name);
  }
  fill((options) => {
    const variable = file.create_group("surface").create_dataset({ name: field.name, ...options });
    variable.create_attribute("units", field.units);
    for (const [axis, name] of Object.keys(axes).entries()) variable.attach_scale(axis, `/${name}`);
    return variable;
  });
  file.close();
}

/** A compressed variable in a group, of which only the first `steps` steps have been written. */
export async function netCDF4({ steps = 4 } = {}) {
  const path = join(temporaryFolder(), "tas.nc");
  const data = field.values.slice(0, 6 * steps);
  await writeNetCDF4(path, AXES, (create) =>
    create({ data, shape: [steps, 2, 3], maxshape: [null, 2, 3], chunks: [3, 2, 2], compression: "gzip" }),
  );
  return new Uint8Array(readFileSync(path));
}

const json = (value) => strToU8(JSON.stringify(value));
const bytesOf = (array) => new Uint8Array(array.buffer, array.byteOffset, array.byteLength);

/** A Blosc frame whose contents are stored as they are, as c-blosc writes one that does not compress. */
function blosc(data) {
  const header = Uint32Array.of(0x04020102, data.length, data.length, data.length + 16);
  return Uint8Array.from([...bytesOf(header), ...data]);
}

/** A Zarr v2 store by key: Blosc chunks of two steps, in Fortran order. */
export function zarr2() {
  const store = { ".zgroup": json({ zarr_format: 2 }) };
  const add = (name, array, attributes) => {
    store[`${name}/.zarray`] = json({ zarr_format: 2, order: "C", fill_value: null, compressor: null, ...array });
    store[`${name}/.zattrs`] = json(attributes);
  };
  for (const [name, values] of Object.entries(AXES)) {
    const shape = [values.length];
    add(name, { shape, chunks: shape, dtype: "<i8" }, { _ARRAY_DIMENSIONS: [name], units: UNITS[name] });
    store[`${name}/0`] = bytesOf(BigInt64Array.from(values, BigInt));
  }
  const array = { shape: [4, 2, 3], chunks: [2, 2, 3], dtype: "<f4", order: "F", compressor: { id: "blosc" } };
  add("tas", array, { _ARRAY_DIMENSIONS: Object.keys(AXES), units: field.units });
  for (const chunk of [0, 1]) {
    const at = (i) => field.values[12 * chunk + 6 * (i % 2) + 3 * ((i >> 1) % 2) + (i >> 2)];
    store[`tas/${chunk}.0.0`] = blosc(bytesOf(Float32Array.from({ length: 12 }, (_, i) => at(i))));
  }
  return store;
}

/** A Zarr v3 store by key, with consolidated metadata, and the variable in one shard of four chunks. */
export function zarr3() {
  const plain = [{ name: "bytes", configuration: { endian: "little" } }];
  const array = (dimension_names, data_type, attributes, codecs) => {
    const shape = dimension_names.map((name) => AXES[name].length);
    const chunk_grid = { name: "regular", configuration: { chunk_shape: shape } };
    const common = { zarr_format: 3, node_type: "array", chunk_key_encoding: { name: "default" }, fill_value: 0 };
    return { ...common, shape, data_type, chunk_grid, codecs, dimension_names, attributes };
  };
  const sharded = { chunk_shape: [1, 2, 3], codecs: plain, index_codecs: [...plain, { name: "crc32c" }] };
  const codecs = [{ name: "sharding_indexed", configuration: sharded }];
  const metadata = { tas: array(Object.keys(AXES), "float32", { units: field.units }, codecs) };
  const index = bytesOf(BigUint64Array.from([0, 24, 24, 24, 48, 24, 72, 24], BigInt));
  const store = { "tas/c/0/0/0": Uint8Array.from([...bytesOf(field.values), ...index, ...crc32c(index)]) };
  for (const [name, values] of Object.entries(AXES)) {
    metadata[name] = array([name], "float64", { units: UNITS[name] }, [...plain, { name: "numcodecs.zlib" }]);
    store[`${name}/c/0`] = deflateSync(Float64Array.from(values));
  }
  for (const [name, document] of Object.entries(metadata)) store[`${name}/zarr.json`] = json(document);
  store["zarr.json"] = json({ zarr_format: 3, node_type: "group", consolidated_metadata: { metadata } });
  return store;
}

function crc32c(data) {
  let crc = -1;
  for (const byte of data) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0x82f63b78 : 0);
  }
  return bytesOf(Int32Array.of(~crc));
}

/** A workbook with a title, a long table whose true date cells are merged as pandas does it, and a sheet of notes. */
export function xlsx() {
  const cell = (value, column, row) => {
    const at = `r="${"ABCD"[column]}${row}"`;
    if (typeof value === "string") return `<c ${at} t="inlineStr"><is><t>${value}</t></is></c>`;
    return value === null ? "" : `<c ${at} s="${column === 0 ? 1 : 0}"><v>${value}</v></c>`;
  };
  const sheet = (rows, after = "") => {
    const xml = rows.map((row, i) => `<row r="${i + 2}">${row.map((v, k) => cell(v, k, i + 2)).join("")}</row>`);
    return `<worksheet><sheetData>${xml.join("")}</sheetData>${after}</worksheet>`;
  };
  const JANUARY_1_2001 = 36892;
  const row = (v, i) => [i % 6 ? null : JANUARY_1_2001 + i / 6, field.y[Math.floor(i / 3) % 2], field.x[i % 3], v];
  const merges = AXES.time.map((step) => `<mergeCell ref="A${4 + 6 * step}:A${9 + 6 * step}"/>`).join("");
  const schema = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
  const link = (id, type, target) => `<Relationship Id="${id}" Type="${schema}/${type}" Target="${target}"/>`;
  const sheets = '<sheet name="Notes" sheetId="1" r:id="a"/><sheet name="Data" sheetId="2" r:id="b"/>';
  const links = link("a", "worksheet", "worksheets/a.xml") + link("b", "worksheet", "worksheets/b.xml");
  const rows = [["Air temperature"], ["Date", "Lat", "Lon", "tas (°C)"], ...Array.from(field.values, row)];
  const parts = {
    "xl/workbook.xml": `<workbook xmlns:r="${schema}"><sheets>${sheets}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${links}${link("c", "styles", "styles.xml")}</Relationships>`,
    "xl/styles.xml": '<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>',
    "xl/worksheets/a.xml": sheet([["Made up for a test"]]),
    "xl/worksheets/b.xml": sheet(rows, `<mergeCells>${merges}</mergeCells>`),
  };
  return zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)])));
}

/** A TIFF of the field's first step in one strip, compressed with "zlib" or "zstd". */
export function compressedTIFF(codec) {
  const pixels = bytesOf(field.values.slice(0, 6));
  // A Zstandard frame of one raw block (RFC 8878, 3.1.1).
  const frame = [0x28, 0xb5, 0x2f, 0xfd, 0x20, pixels.length, (pixels.length << 3) | 1, 0, 0, ...pixels];
  const strip = codec === "zlib" ? deflateSync(pixels) : frame;
  const tags = { 256: 3, 257: 2, 258: 32, 259: codec === "zlib" ? 8 : 50000, 273: 98, 279: strip.length, 339: 3 };
  const entries = Object.entries(tags).flatMap(([id, value]) => [Number(id), 3, 1, 0, value, 0]);
  return Uint8Array.from([...bytesOf(Uint16Array.of(0x4949, 42, 8, 0, 7, ...entries, 0, 0)), ...strip]);
}

/** A route for serve() that answers from `read(start, end)`, in ranges, and adds up the bytes in `sent.bytes`. */
export function rangeRoute(size, read, sent = { bytes: 0 }) {
  return (request, response) => {
    const [, first = 0, last = size - 1] = /bytes=(\d+)-(\d+)/.exec(request.headers.range) ?? [];
    const [start, end] = [Number(first), Math.min(Number(last) + 1, size)];
    const range = request.headers.range && { "content-range": `bytes ${start}-${end - 1}/${size}` };
    response.writeHead(range ? 206 : 200, { "content-length": end - start, ...range });
    sent.bytes += request.method === "GET" ? end - start : 0;
    response.end(request.method === "GET" ? read(start, end) : undefined);
    return true;
  };
}
