// A shapefile's shapes and table. Its .prj is left to open.ts, as shpjs would pass over one that it cannot read.

import { parseDbf, parseShp } from "shpjs";
import { messageOf } from "../error.js";
import { joined } from "../files/bytes.js";
import { damaged, fileError, truncated } from "../files/faults.js";
import type { AreaFile } from "./files.js";
import type { Layer } from "./open.js";

const HEADER_BYTES = 100;
/** Where a .dbf keeps its language driver's id, and the code pages of the usual ones. */
const LANGUAGE_AT = 29;
// biome-ignore format: a table
const LANGUAGES: Record<number, string> = {
  19: "932", 38: "866", 77: "936", 78: "949", 79: "950", 80: "874", 101: "866", 120: "950", 121: "949", 122: "936",
  123: "932", 124: "874", 125: "1255", 126: "1256", 200: "1250", 201: "1251", 202: "1254", 203: "1253", 204: "1257",
};
// biome-ignore format: a table
const CODE_PAGES: Record<string, string> = {
  65001: "utf-8", 866: "ibm866", 932: "shift_jis", 936: "gbk", 949: "euc-kr", 950: "big5", 20866: "koi8-r",
};

type Row = Record<string, unknown>;

export function shapefileLayer(shp: AreaFile, files: AreaFile[]): Layer {
  const stem = ({ name }: AreaFile) => name.replace(/\.\w+$/, "").toLowerCase();
  const beside = (kind: AreaFile["kind"]) => files.find((file) => file.kind === kind && stem(file) === stem(shp));
  const text = (kind: AreaFile["kind"]) => new TextDecoder().decode(beside(kind)?.data).trim();
  const { buffer, byteOffset, length } = shp.data;
  // shpjs would stop at the cut without a word. The header counts 16-bit words.
  if (length < HEADER_BYTES || 2 * new DataView(buffer, byteOffset).getInt32(24) > length) throw truncated(shp.name);
  const [shx, dbf] = [beside("shx"), beside("dbf")];
  const shapes = reading(shp, () => parseShp((shx ? inOrder(shp.data, shx.data) : shp.data) as never));
  const rows = dbf ? rowsOf(dbf, text("cpg")) : [];
  if (dbf && rows.length !== shapes.length) {
    throw fileError("shapefile-mismatch", dbf.name, { rows: rows.length, shapes: shapes.length });
  }
  const features = shapes.map((geometry, i) => ({ type: "Feature", properties: rows[i] ?? {}, geometry }));
  const kept = features.filter((_, i) => !(dbf && isDeleted(dbf.data, i)));
  return { name: shp.name, features: kept, crs: text("prj") || undefined };
}

/** The records that the index lists, in its order. An editor puts a changed shape at the end, and leaves the old one. */
function inOrder(shp: Uint8Array, shx: Uint8Array): Uint8Array {
  const index = new DataView(shx.buffer, shx.byteOffset, shx.length);
  const records = [shp.subarray(0, HEADER_BYTES)];
  let size = HEADER_BYTES;
  for (let at = HEADER_BYTES; at + 8 <= shx.length; at += 8) {
    const [start, length] = [2 * index.getUint32(at), 8 + 2 * index.getUint32(at + 4)];
    size += length;
    // An index that belongs to another file is of no use.
    if (
      Math.max(size, start + length) > shp.length ||
      shx.subarray(at + 4, at + 8).some((b, i) => b !== shp[start + 4 + i])
    )
      return shp;
    records.push(shp.subarray(start, start + length));
  }
  return records.length > 1 ? joined(records) : shp;
}

/** A deleted row stays in its table, marked by an asterisk, until that is packed. */
function isDeleted(dbf: Uint8Array, row: number): boolean {
  const header = new DataView(dbf.buffer, dbf.byteOffset);
  return dbf[header.getUint16(8, true) + row * header.getUint16(10, true)] === 0x2a;
}

function reading<Result>({ name }: AreaFile, read: () => Result): Result {
  try {
    return read();
  } catch (cause) {
    throw damaged(name, messageOf(cause));
  }
}

/** Without a .cpg, text is UTF-8 if it can be, else in the table's own code page, else Windows-1252. */
function rowsOf(dbf: AreaFile, cpg: string): Row[] {
  const { buffer, byteOffset, length } = dbf.data;
  const header = new DataView(buffer, byteOffset, length);
  if (
    length < 32 ||
    header.getUint16(8, true) + header.getUint32(4, true) * (header.getUint16(10, true) || 1) > length
  ) {
    throw truncated(dbf.name);
  }
  const parse = (encoding: string) => reading(dbf, () => parseDbf(dbf.data as never, encoding as never) as Row[]);
  const declared = encodingOf(cpg);
  let rows = parse(declared ?? "utf-8");
  // A letter that was cut in two at the end of its field is no evidence.
  const garbled = (value: unknown) => typeof value === "string" && /\ufffd.|^[ -~]*\ufffd$/.test(value);
  if (!declared && rows.some((row) => Object.values(row).some(garbled))) {
    rows = parse(encodingOf(LANGUAGES[dbf.data[LANGUAGE_AT]] ?? "") ?? "windows-1252");
  }
  return rows.map((row) => Object.fromEntries(Object.entries(row).map(([key, value]) => [key, plain(value)])));
}

/** TextDecoder's name for a code page as a .cpg spells it: "UTF-8", "1251", "ANSI 1251", "CP936" or "88591". */
function encodingOf(cpg: string): string | undefined {
  const number = /^(?:ansi|oem|cp|windows|iso)?[ _-]?(\d+)[ _-]?(\d*)$/i.exec(cpg)?.slice(1).join("");
  const numbered = number?.startsWith("8859") ? `iso-8859-${number.slice(4)}` : `windows-${number}`;
  try {
    return new TextDecoder(number ? (CODE_PAGES[number] ?? numbered) : cpg).encoding;
  } catch {
    return undefined;
  }
}

/** JSON has no dates and no NaN. shpjs makes a date at local midnight. */
function plain(value: unknown): unknown {
  if (!(value instanceof Date)) return Number.isNaN(value) ? null : value;
  return new Date(value.getTime() - 60_000 * value.getTimezoneOffset()).toJSON()?.slice(0, 10) ?? null;
}
