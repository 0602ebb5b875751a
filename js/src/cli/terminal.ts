// All that the command prints. Text from files passes through `printable`, so that it cannot drive the terminal.

import type { Control } from "rastercast";

/** Control characters, line separators and the marks that reorder text. */
const UNPRINTABLE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;
const BAR_WIDTH = 24;
const CLEAR_LINE = "\r\x1b[K";

const escaped = (character: string) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;

/** One line of text, with control characters spelt out. */
function printable(text: string): string {
  return text.replace(/\s*[\r\n\t]\s*/g, " ").replace(UNPRINTABLE, escaped);
}

export function print(...lines: string[]) {
  process.stdout.write(lines.map((line) => `${printable(line)}\n`).join(""));
}

export function warn(line: string) {
  process.stderr.write(`${printable(line)}\n`);
}

/** Typed arrays become arrays, and NaN null. */
export function printJSON(value: unknown) {
  const plain = (_key: string, item: unknown) => (ArrayBuffer.isView(item) ? Array.from(item as Float64Array) : item);
  process.stdout.write(`${JSON.stringify(value, plain).replace(UNPRINTABLE, escaped)}\n`);
}

/** Aligns the first `textColumns` to the left, and the others to the right. */
export function printTable(rows: string[][], textColumns = 1) {
  const cells = rows.map((row) => row.map(printable));
  const widths = cells[0].map((_, i) => cells.reduce((widest, row) => Math.max(widest, row[i].length), 0));
  const pad = (cell: string, i: number) => (i < textColumns ? cell.padEnd(widths[i]) : cell.padStart(widths[i]));
  for (const row of cells) print(row.map(pad).join("  ").trimEnd());
}

export function printSection(heading: string, rows: string[][], textColumns = 1) {
  print("", heading, "");
  printTable(rows, textColumns);
}

export const fixed = (value: number, digits: number) => (Number.isFinite(value) ? value.toFixed(digits) : "-");

/** A number to four significant digits, or a dash when there is none. */
export function figure(value: number): string {
  if (!Number.isFinite(value)) return "-";
  return Math.abs(value) >= 1e4 && Math.abs(value) < 1e15 ? value.toFixed(0) : value.toPrecision(4);
}

export function percent(chance: number): string {
  return Number.isFinite(chance) ? `${Math.round(100 * chance)}%` : "-";
}

/** Runs `work` under a progress bar on stderr, if that is a terminal. */
export async function withProgress<Result>(
  label: string,
  work: (onProgress: Control["onProgress"]) => Promise<Result>,
): Promise<Result> {
  const { stderr } = process;
  if (!stderr.isTTY || process.env.TERM === "dumb") return work(undefined);
  const draw = ({ stage, fraction }: { stage: string; fraction: number }) => {
    const bar = "#".repeat(Math.round(fraction * BAR_WIDTH)).padEnd(BAR_WIDTH, "-");
    const line = `${label} [${bar}] ${String(Math.round(fraction * 100)).padStart(3)}% ${printable(stage)}`;
    stderr.write(CLEAR_LINE + line.slice(0, (stderr.columns || 80) - 1));
  };
  draw({ stage: "", fraction: 0 });
  try {
    return await work(draw);
  } finally {
    stderr.write(CLEAR_LINE);
  }
}
