// Tables for a spreadsheet.

export type Row = (string | number | undefined)[];

/** A spreadsheet runs text that begins so as a formula. Names come from users' files, and must stay text. */
const FORMULA = /^\s*[=+\-@]|^[\t\r]/;
/** Without it, Excel reads the names in the machine's own code page. */
const BYTE_ORDER_MARK = "\ufeff";
/** All that a 32-bit float holds. */
const FIGURES = 7;

function cellText(cell: Row[number]): string {
  if (typeof cell !== "string") return Number.isFinite(cell) ? String(Number(cell?.toPrecision(FIGURES))) : "";
  const text = FORMULA.test(cell) ? `'${cell}` : cell;
  return /[",;\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function csv(rows: Row[]): Blob {
  return new Blob([BYTE_ORDER_MARK, ...rows.map((row) => `${row.map(cellText).join(",")}\r\n`)]);
}
