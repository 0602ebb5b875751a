// A workbook's sheets as tab-separated text, so that Go's one table reader serves them too.

import { zipSync } from "fflate";
import readWorkbook from "read-excel-file/universal";
import { messageOf } from "../../error.js";
import { inMemory } from "../bytes.js";
import { damaged, fileError } from "../faults.js";
import type { Bytes } from "../types.js";

const MAX_XML = 400e6;

/** `members` are those of the zip archive `name`. */
export async function sheetsOf(name: string, members: Bytes[]): Promise<Bytes[]> {
  const parts = members.filter((member) => /\.(xml|rels)$/.test(member.name));
  if (parts.reduce((sum, part) => sum + part.size, 0) > MAX_XML) {
    throw fileError("too-large", name, `inflates to more than ${MAX_XML / 1e6} MB: save its table as CSV`);
  }
  // The library gets the parts already inflated and checked, and so starts no workers of its own.
  const files: Record<string, Uint8Array> = {};
  for (const part of parts) files[part.name.slice(name.length + 1)] = await part.read(0, part.size);
  const sheets = await readWorkbook(zipSync(files, { level: 0 }).buffer).catch((cause) => {
    throw damaged(name, messageOf(cause));
  });
  for (const [i, xml] of sheetPartsOf(files).entries()) unmerge(sheets[i]?.data ?? [], xml);
  const filled = sheets.filter(({ data }) => data.length > 0);
  if (filled.length === 0) throw fileError("bad-file", name, "is an empty workbook: give one that holds a table");
  return filled.map(({ sheet, data }) => {
    const text = data.map((row) => `${row.map(textOf).join("\t")}\n`).join("");
    const label = filled.length > 1 ? `${name}/${sheet}.xlsx` : name;
    return { ...inMemory(label, new TextEncoder().encode(`\ufeff${text}`)), packed: true };
  });
}

/** The end of each sheet's XML, which lists its merged cells, in the workbook's order. */
function sheetPartsOf(files: Record<string, Uint8Array>): string[] {
  const text = (path: string) => new TextDecoder().decode(files[path]);
  const links = text("xl/_rels/workbook.xml.rels").split("<");
  return Array.from(text("xl/workbook.xml").matchAll(/<(?:\w+:)?sheet [^<>]*?:id="([^"]+)"/g), ([, id]) => {
    const target = links.find((link) => link.includes(`Id="${id}"`))?.match(/Target="(?:\/xl\/)?([^"]+)"/)?.[1];
    return text(`xl/${target}`).split("sheetData>").at(-1) ?? "";
  });
}

/** Repeats a cell down the rows that it is merged over, as pandas merges equal dates and latitudes. */
function unmerge(rows: unknown[][], xml: string) {
  for (const [, letters, top, bottom] of xml.matchAll(/mergeCell ref="([A-Z]+)(\d+):\1(\d+)"/g)) {
    const column = [...letters].reduce((n, letter) => 26 * n + Number.parseInt(letter, 36) - 9, 0) - 1;
    const [first, ...rest] = rows.slice(Number(top) - 1, Number(bottom));
    for (const row of rest) if (column < row.length) row[column] ??= first[column];
  }
}

function textOf(cell: unknown): string {
  if (!(cell instanceof Date)) return typeof cell === "string" ? `"${cell.replaceAll('"', '""')}"` : String(cell ?? "");
  if (Number.isNaN(cell.getTime())) return "invalid date";
  const text = new Date(Math.round(cell.getTime() / 1000) * 1000).toISOString().slice(0, 19);
  // A time of day alone is stored as a moment of day 0.
  return text.replace(/^1899-12-3[01]T/, "").replace("T00:00:00", "");
}
