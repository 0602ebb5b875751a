// Prints the table of docs/reference/performance.md, and then any row that misses its target.
//
//   node bench/speed/run.mjs [all | SECTION...]
//
// BENCH_DATA names the raster to use. Without it, or the Pacific data beside the checkout, one is made up.
// The section "change", which runs only when named, races the commit that BENCH_AGAINST names, or main.

import { existsSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { basename, join } from "node:path";
import { createEngine } from "rastercast";
import { root } from "../../js/test/helpers.mjs";
import { field } from "./data.mjs";
import { chromiumHost, nodeHost } from "./hosts.mjs";
import { sections } from "./sections.mjs";

const ALL = Object.keys(sections).filter((name) => name !== "change");
const asked = process.argv.slice(2).flatMap((name) => (name === "all" ? ALL : name));
const names = asked.length > 0 ? asked : ALL.filter((name) => name !== "limit");
const unknown = names.find((name) => !Object.hasOwn(sections, name));
if (unknown) {
  console.error(`There is no section "${unknown}": choose among ${Object.keys(sections).join(", ")}.`);
  process.exit(2);
}

const path = process.env.BENCH_DATA ?? [join(root, "../shared/data/pacific_ssta.nc")].find(existsSync);
const cube = path ? await (await createEngine()).open(path) : field({ steps: 399, rows: 30, columns: 75 });
const hosts = [await nodeHost(cube), await chromiumHost(cube)];
const printRow = (cells) => console.log(`| ${cells.join(" | ")} |`);

try {
  const software = hosts.map(({ name, version }) => `${name} ${version}`).join(", ");
  const shape = `${cube.time.length} × ${cube.y.length} × ${cube.x.length}`;
  console.log(`${cpus()[0].model.trim()}, ${availableParallelism()} cores; ${software}.`);
  console.log(`The raster is ${path ? `\`${basename(path)}\`` : "made up"}, ${shape}.\n`);
  const heading = ["Work", "In", "rastercast", "Against", "Result"];
  printRow(heading);
  printRow(heading.map(() => "---"));
  const missed = [];
  for (const name of names) {
    for (const row of await sections[name]({ hosts, cube })) {
      const [work, where, , , result, target, met] = row;
      printRow(row.slice(0, heading.length));
      if (met === false) missed.push(`${work} (${where}): ${result}, against a target of ${target}`);
    }
  }
  if (missed.length > 0) console.error(`\n${missed.join("\n")}`);
} finally {
  await Promise.all(hosts.map((host) => host.close()));
}
