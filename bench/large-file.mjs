// Opens a small box from 2 GB NetCDF files, on disk and over HTTP, and reports the peak memory of the process.
// Usage: node bench/large-file.mjs. It needs 2.1 GB in the temporary folder, and frees them.

import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { appendFileSync, closeSync, openSync, readFileSync, readSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { createEngine } from "rastercast";

const LIMIT_MB = 300;
const [STEPS, ROWS, COLUMNS] = [500, 720, 1440];
const axis = (length, first, spacing) => Array.from({ length }, (_, i) => first + i * spacing);
const axes = { time: axis(STEPS, 0, 1), lat: axis(ROWS, 89.875, -0.25), lon: axis(COLUMNS, 0.125, 0.25) };
const valueAt = (step, row, column) => step * 4096 + 2 * row + column;
/** 40 × 40 cells across Greenwich, which lie at both ends of each row. */
const BBOX = [-5, 40, 5, 50];

function mapAt(step) {
  const map = new Float32Array(ROWS * COLUMNS);
  for (let i = 0; i < map.length; i++) map[i] = valueAt(step, Math.floor(i / COLUMNS), i % COLUMNS);
  return map;
}

/** A file with 64-bit offsets, whose records hold a time and a map. */
function writeClassic(path) {
  const ints = (...values) => Buffer.from(Int32Array.from(values).buffer).swap32();
  const floats = (values) => Buffer.from(Float32Array.from(values).buffer).swap32();
  const text = (s) => [ints(s.length), Buffer.from(s.padEnd(4 * Math.ceil(s.length / 4), "\0"))];
  const variable = (name, dims, units, size, begin) => [
    [text(name), ints(dims.length, ...dims)],
    [ints(12, 1), text("units"), ints(2), text(units)],
    ints(5, size, 0, begin),
  ];
  const header = (start) => {
    const records = start + 4 * (ROWS + COLUMNS);
    const parts = [
      [Buffer.from("CDF\x02"), ints(STEPS, 10, 3)],
      [text("time"), ints(0), text("lat"), ints(ROWS), text("lon"), ints(COLUMNS), ints(0, 0, 11, 4)],
      variable("lat", [1], "degrees_north", 4 * ROWS, start),
      variable("lon", [2], "degrees_east", 4 * COLUMNS, start + 4 * ROWS),
      variable("time", [0], "days since 2001-01-01", 4, records),
      variable("tas", [0, 1, 2], "K", 4 * ROWS * COLUMNS, records + 4),
    ];
    return Buffer.concat(parts.flat(3));
  };
  writeFileSync(path, Buffer.concat([header(header(0).length), floats(axes.lat), floats(axes.lon)]));
  for (const step of axes.time) appendFileSync(path, Buffer.concat([floats([step]), floats(mapAt(step))]));
}

async function writeChunked(path) {
  const { writeNetCDF4 } = await import("../js/test/fixtures.mjs");
  await writeNetCDF4(path, axes, (create) => {
    const shapes = { shape: [1, ROWS, COLUMNS], maxshape: [null, ROWS, COLUMNS], chunks: [1, 180, 360] };
    const variable = create({ data: mapAt(0), ...shapes });
    variable.resize([STEPS, ROWS, COLUMNS]);
    for (const step of axes.time) variable.write_slice([[step, step + 1]], mapAt(step));
  });
}

/** Runs in a process of its own, so that the peak is that of the opening alone. */
async function measure(source) {
  const engine = await createEngine();
  const { values } = await engine.open(source, { bbox: BBOX });
  await engine.close();
  const column = (i) => ((i % 40) + COLUMNS - 20) % COLUMNS;
  assert.equal(values.length, STEPS * 1600);
  assert.ok(values.every((v, i) => v === valueAt(Math.floor(i / 1600), 160 + (Math.floor(i / 40) % 40), column(i))));
  const { maxRSS, userCPUTime, systemCPUTime } = process.resourceUsage();
  // On Linux, maxRSS starts from the parent's.
  const status = process.platform === "linux" ? readFileSync("/proc/self/status", "utf8") : "";
  const kibibytes = /VmHWM:\s*(\d+)/.exec(status)?.[1] ?? maxRSS;
  console.log(JSON.stringify({ peak: Math.round((kibibytes * 1024) / 1e6), cpu: (userCPUTime + systemCPUTime) / 1e6 }));
}

async function report(label, source, sent) {
  const { stdout } = await promisify(execFile)(process.execPath, [fileURLToPath(import.meta.url), source]);
  const { peak, cpu } = JSON.parse(stdout);
  const fetched = sent ? `, ${Math.round(sent.bytes / 1e6)} MB fetched` : "";
  console.log(`${label}: peak ${peak} MB (limit ${LIMIT_MB}), ${cpu.toFixed(1)} s of CPU${fetched}`);
  if (peak >= LIMIT_MB) process.exitCode = 1;
}

async function run(format, write) {
  const { rangeRoute } = await import("../js/test/fixtures.mjs");
  const { serve, temporaryFolder } = await import("../js/test/helpers.mjs");
  const folder = temporaryFolder();
  const path = join(folder, "large.nc");
  await write(path);
  const [{ size }, descriptor, sent] = [statSync(path), openSync(path), { bytes: 0 }];
  const read = (start, end) => {
    const data = Buffer.alloc(end - start);
    readSync(descriptor, data, 0, data.length, start);
    return data;
  };
  const server = await serve(folder, { route: rangeRoute(size, read, sent) });
  const label = `${format}, ${(size / 1e9).toFixed(2)} GB`;
  await report(`${label}, from disk`, path);
  await report(`${label}, over HTTP`, `${server.url}large.nc`, sent);
  await server.close();
  closeSync(descriptor);
  rmSync(path);
}

if (process.argv[2]) await measure(process.argv[2]);
else {
  await run("NetCDF classic", writeClassic);
  await run("NetCDF-4", writeChunked);
}
