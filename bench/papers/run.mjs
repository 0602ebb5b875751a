// Reruns the papers' experiments through the public API and prints the tables of docs/reference/papers.md.
// It fails if a figure is outside the limit that its experiment sets.
//
//   node bench/papers/run.mjs [section ...] [--replications N] [--stations FILE]

import { parseArgs } from "node:util";
import { createEngine } from "rastercast";
import { curves, deformations, gneiting } from "./chen.mjs";
import { optimum, raster } from "./raster.mjs";
import { stations } from "./stations.mjs";

const SECTIONS = { gneiting, curves, deformations, raster, optimum, stations };

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { replications: { type: "string" }, stations: { type: "string" } },
});
const names = positionals.length > 0 ? positionals : Object.keys(SECTIONS);
const unknown = names.find((name) => !Object.hasOwn(SECTIONS, name));
if (unknown) refuse(`there is no section "${unknown}": choose from ${Object.keys(SECTIONS).join(", ")}`);
const replications = values.replications === undefined ? undefined : Number(values.replications);
if (replications !== undefined && !(Number.isInteger(replications) && replications >= 2)) {
  refuse("--replications needs a whole number from 2");
}

const engine = await createEngine();
for (const name of names) {
  for await (const table of SECTIONS[name](engine, { replications, file: values.stations })) print(table);
}
await engine.close();

/** A row is { cells, met }; `met` is false if it is outside its limit, and undefined if it has none. */
function print({ title, columns = [], rows = [] }) {
  console.log(`\n${title}\n`);
  if (rows.length === 0) return;
  const line = (cells) => `| ${cells.join(" | ")} |`;
  for (const cells of [columns, columns.map(() => "---"), ...rows.map((row) => row.cells)]) console.log(line(cells));
  for (const { cells } of rows.filter(({ met }) => met === false)) {
    console.error(`Outside its limit: ${line(cells)}`);
    process.exitCode = 1;
  }
}

function refuse(message) {
  console.error(message);
  process.exit(2);
}
