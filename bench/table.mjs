// Opens tables of a million rows, and reports the CPU time and the peak memory of the process.
// Usage: node bench/table.mjs [OTHER/dist]. With another build, it runs the two in turn and gives the ratios.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

const ROWS = 1e6;
const ROUNDS = 5;
const day = (i) => new Date(Date.UTC(1990, 0, 1 + i)).toISOString().slice(0, 10);
const value = (row) => (((row * 7919) % 4001) / 100).toFixed(2);

/** A header, and each row. */
const TABLES = {
  "A grid, date by date": [
    "time,lat,lon,value",
    (row) => `${day(Math.floor(row / 2500))},${(Math.floor(row / 50) % 50) / 4},${30 + (row % 50) / 4},${value(row)}`,
  ],
  "Stations, one after another": [
    "station,lat,lon,year,month,day,rain",
    (row, station = Math.floor(row / 1e4)) =>
      `S${station},${(station * 37) % 41},${station / 7},${day(row % 1e4).replaceAll("-", ",")},${value(row)}`,
  ],
};

/** Runs in a process of its own, so that the peak is that of the opening alone. */
async function measure(dist, path) {
  const engine = await (await import(pathToFileURL(join(dist, "index.js")))).createEngine({ workers: 1 });
  const { values } = await engine.open(path);
  await engine.close();
  assert.equal(values.filter(Number.isFinite).length, ROWS);
  const { maxRSS, userCPUTime, systemCPUTime } = process.resourceUsage();
  // On Linux, maxRSS starts from the parent's.
  const status = process.platform === "linux" ? readFileSync("/proc/self/status", "utf8") : "";
  const kibibytes = /VmHWM:\s*(\d+)/.exec(status)?.[1] ?? maxRSS;
  console.log(JSON.stringify({ cpu: (userCPUTime + systemCPUTime) / 1e6, peak: (kibibytes * 1024) / 1e6 }));
}

function compare(builds) {
  const folder = mkdtempSync(join(tmpdir(), "table-"));
  const path = join(folder, "table.csv");
  const run = (dist) => JSON.parse(execFileSync(process.execPath, [fileURLToPath(import.meta.url), dist, path]));
  for (const [name, [header, rowOf]] of Object.entries(TABLES)) {
    writeFileSync(path, `${header}\n${Array.from({ length: ROWS }, (_, row) => `${rowOf(row)}\n`).join("")}`);
    const rounds = Array.from({ length: ROUNDS }, () => builds.map(run));
    const median = (build, key) => rounds.map((round) => round[build][key]).sort((a, b) => a - b)[ROUNDS >> 1];
    const ratio = (key) => (builds[1] ? ` (${(median(0, key) / median(1, key)).toFixed(2)} times the other's)` : "");
    const [cpu, peak] = [median(0, "cpu").toFixed(1), median(0, "peak").toFixed(0)];
    console.log(`${name}: ${cpu} s of CPU${ratio("cpu")}, a peak of ${peak} MB${ratio("peak")}`);
  }
  rmSync(folder, { recursive: true });
}

const [other, path] = process.argv.slice(2);
if (path) await measure(other, path);
else compare([fileURLToPath(new URL("../dist", import.meta.url)), ...(other ? [resolve(other)] : [])]);
