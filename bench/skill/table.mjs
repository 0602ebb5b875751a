// Prints Markdown tables.

export const row = (...cells) => console.log(`| ${cells.join(" | ")} |`);
export const percent = (share) => (100 * share).toFixed(0);

export function header(...cells) {
  console.log();
  row(...cells);
  row(...cells.map((_, i) => (i ? "--:" : "---")));
}
