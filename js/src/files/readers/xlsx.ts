// A workbook's sheets as tab-separated text, so that Go's one table reader serves them too.

import { zipSync } from "fflate";
import readWorkbook from "read-excel-file/universal";
import { messageOf } from "../../error.js";
import { pulse } from "../../pulse.js";
import { inMemory } from "../bytes.js";
import { damaged, fileError } from "../faults.js";
import type { Bytes } from "../types.js";

const MAX_XML = 400e6;
/** Rows × columns of one sheet, not counting the empty ones. */
const MAX_CELLS = 50e6;
/** Up to this many empty rows in a run are kept, so that a message's line is the sheet's row. */
const MAX_GAP = 100;
const WORKBOOK = "xl/workbook.xml";

type Parts = Record<string, Uint8Array>;

/** Where the rows of a packed sheet lay. A merge is a packed column, and the sheet's first and last row. */
interface Layout {
  rows: number[];
  merges: number[][];
}

const decode = (part?: Uint8Array) => new TextDecoder().decode(part);

/** `members` are those of the zip archive `name`. */
export async function sheetsOf(name: string, members: Bytes[]): Promise<Bytes[]> {
  const parts = members.filter((member) => /\.(xml|rels)$/.test(member.name));
  const size = parts.reduce((sum, part) => sum + part.size, 0);
  if (size > MAX_XML) {
    throw fileError("workbook-too-large", name, { megabytes: MAX_XML / 1e6 });
  }
  // The library gets the parts already inflated and checked, and so starts no workers of its own.
  const files: Parts = {};
  for (const part of parts) files[part.name.slice(name.length + 1)] = await part.read(0, part.size);
  pulse(name, size);
  const from1904 = settleEpoch(files);
  const paths = sheetPathsOf(files);
  // In a damaged list the library may find other sheets, which have not been packed.
  for (const path of Object.keys(files)) {
    if (/worksheets\/[^/]*$/.test(path) && !paths.includes(path)) delete files[path];
  }
  const layouts = paths.map((path) => pack(name, files, path));
  pulse(name, size);
  const all = await readWorkbook(zipSync(files, { level: 0 }).buffer).catch((cause) => {
    throw damaged(name, messageOf(cause));
  });
  const sheets = all.filter(({ data }) => data !== undefined);
  if (sheets.length !== layouts.length) throw damaged(name, "its list of sheets cannot be read");
  const filled = sheets.map((sheet, i) => ({ ...sheet, layout: layouts[i] })).filter(({ data }) => data.length > 0);
  if (filled.length === 0) throw fileError("workbook-empty", name);
  return filled.map(({ sheet, data, layout }) => {
    unmerge(data, layout);
    const lines = data.map((row, i) => {
      const gap = Math.min(layout.rows[i] - (layout.rows[i - 1] ?? 0) - 1, MAX_GAP);
      return `${"\n".repeat(gap)}${row.map((cell) => textOf(cell, from1904)).join("\t")}\n`;
    });
    const label = filled.length > 1 ? `${name}/${sheet}.xlsx` : name;
    return { ...inMemory(label, new TextEncoder().encode(`\ufeff${lines.join("")}`)), packed: true };
  });
}

/** Reports whether days count from 1904. LibreOffice says so with "true", and the library knows only "1". */
function settleEpoch(files: Parts): boolean {
  const flag = /\bdate1904\s*=\s*["']\s*(true|1)\s*["']/i;
  const xml = decode(files[WORKBOOK]);
  files[WORKBOOK] = new TextEncoder().encode(xml.replace(flag, 'date1904="1"'));
  return flag.test(xml);
}

/** The parts that hold cells, in the workbook's order. A chart on a sheet of its own has none. */
function sheetPathsOf(files: Parts): string[] {
  const attribute = (tag: string, name: string) => new RegExp(`\\s${name}\\s*=\\s*(["'])(.*?)\\1`).exec(tag)?.[2];
  const links = decode(files["xl/_rels/workbook.xml.rels"]).split("<");
  const worksheets = links.filter((link) => attribute(link, "Type")?.endsWith("/worksheet"));
  const targets = new Map(worksheets.map((link) => [attribute(link, "Id"), attribute(link, "Target")]));
  const tags = decode(files[WORKBOOK]).match(/<(?:\w+:)?sheet\s[^<]*/g) ?? [];
  return tags.flatMap((tag) => targets.get(attribute(tag, "\\w+:id"))?.replace(/^(\/xl\/)?/, "xl/") ?? []);
}

const CELL = /(<(?:\w+:)?c\s(?:[^<>]*?\s)?r\s*=\s*["'])([A-Z]+)(\d+)/g;
/** The library takes any number in such a cell's address for its row, and fills in those before it. */
const MISPLACED_CELL = /<(?:\w+:)?c\s(?:[^<>]*?\s)?(?:\w+:)?r\s*=\s*["'](?![A-Z]+\d+["'])/;
const ROW_NUMBER = /(<(?:\w+:)?row)\s[^<>]*/g;
const EMPTY_CELL = /<((?:\w+:)?c)(?:\s[^<>]*?)?(?:\/>|>\s*<\/\1>)/g;
const EMPTY_ROW = /<((?:\w+:)?row)(?:\s[^<>]*?)?(?:\/>|>\s*<\/\1>)/g;
const ISO_DATE = /(<(?:\w+:)?c\s(?:[^<>]*?\s)?t=["'])d(?=["'])/g;

/**
 * Rewrites a sheet without its empty rows and columns. The library fills in the whole rectangle up to the last cell,
 * which is 17 billion cells for one in the far corner.
 */
function pack(name: string, files: Parts, path: string): Layout {
  // The library would read a date that is stored as text in this machine's time zone.
  const xml = decode(files[path]).replace(EMPTY_CELL, "").replace(EMPTY_ROW, "").replace(ISO_DATE, "$1str");
  if (MISPLACED_CELL.test(xml)) throw damaged(name, "a cell has no valid address");
  const [rows, used] = [[] as number[], new Set<string>()];
  for (const [, , letters, row] of xml.matchAll(CELL)) {
    used.add(letters);
    if (Number(row) > (rows.at(-1) ?? 0)) rows.push(Number(row));
    else if (Number(row) !== rows.at(-1)) throw damaged(name, "its rows are out of order");
  }
  if (rows.length * used.size > MAX_CELLS) {
    throw fileError("sheet-too-large", name, { rows: rows.length, columns: used.size });
  }
  const ordered = [...used].sort((a, b) => a.length - b.length || (a < b ? -1 : 1));
  const columns = new Map(ordered.map((letters, i) => [letters, i]));
  let count = 0;
  const packed = xml.replace(ROW_NUMBER, "$1").replace(CELL, (_, start, letters, row) => {
    if (Number(row) === rows[count]) count++;
    return start + lettersOf(columns.get(letters) ?? 0) + count;
  });
  if (files[path]) files[path] = new TextEncoder().encode(packed);
  const merges = xml.matchAll(/mergeCell ref=["']([A-Z]+)(\d+):\1(\d+)["']/g);
  return { rows, merges: Array.from(merges, ([, at, top, end]) => [columns.get(at) ?? -1, Number(top), Number(end)]) };
}

function lettersOf(column: number): string {
  return (column < 26 ? "" : lettersOf(Math.floor(column / 26) - 1)) + String.fromCharCode(65 + (column % 26));
}

/** Repeats a cell down the rows that it is merged over, as pandas merges equal dates and latitudes. */
function unmerge(data: unknown[][], { rows, merges }: Layout) {
  const places = new Map(merges.length > 0 ? rows.map((row, i) => [row, i]) : []);
  for (const [column, top, bottom] of merges) {
    const first = places.get(top) ?? data.length;
    for (let i = first + 1; i < data.length && rows[i] <= bottom; i++) {
      if (column in data[i]) data[i][column] ??= data[first][column];
    }
  }
}

function textOf(cell: unknown, from1904: boolean): string {
  if (!(cell instanceof Date)) return typeof cell === "string" ? `"${cell.replaceAll('"', '""')}"` : String(cell ?? "");
  if (Number.isNaN(cell.getTime())) return "invalid date";
  const text = new Date(Math.round(cell.getTime() / 1000) * 1000).toISOString().slice(0, 19);
  // A time of day alone is stored as a moment of day 0.
  return text.replace(from1904 ? /^1904-01-01T/ : /^1899-12-3[01]T/, "").replace("T00:00:00", "");
}
