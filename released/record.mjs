// What freeze.mjs and the tests share: where the records are, and how a thing is put in a form that JSON holds.

import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { cpSync, mkdtempSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { build } from "esbuild";
import { temporaryFolder } from "../js/test/helpers.mjs";
import { DISTRICTS } from "./cases.mjs";

export const testdata = fileURLToPath(new URL("testdata", import.meta.url));
const scratch = temporaryFolder();

/** Each frozen release: its name, the folder of its exports, and a reader of its records. */
export const releases = () =>
  readdirSync(testdata)
    .filter((name) => !name.startsWith("."))
    .map((name) => ({
      name,
      exports: join(testdata, name, "exports"),
      read: (file) => JSON.parse(readFileSync(join(testdata, name, file))),
    }));

/** The value as JSON would give it back. Typed arrays become lists, and a cube keeps the name of its values' type. */
export function plain(value) {
  const text = JSON.stringify(value, (_, part) => {
    if (ArrayBuffer.isView(part)) return Array.from(part);
    return ArrayBuffer.isView(part?.values) ? { ...part, precision: part.values.constructor.name } : part;
  });
  return JSON.parse(text);
}

/** Checks that `actual` has all that `released` has. An object may have gained members, and a list may not. */
export function assertKeeps(actual, released, path) {
  if (released === null || typeof released !== "object") return assert.equal(actual, released, `${path} is ${actual}`);
  assert.ok(actual && typeof actual === "object", `${path} is ${actual}`);
  if (Array.isArray(released)) assert.equal(actual.length, released.length, `${path} has ${actual.length} items`);
  for (const [key, part] of Object.entries(released)) assertKeeps(actual[key], part, `${path}.${key}`);
}

/** Those of the released names that today's lack. */
export const lost = (released, today) => released.filter((name) => !today.includes(name));

/** The paths in a JSON value, such as ".leads[].mean". What `details` and `notes` hold is each model's own. */
export function shapeOf(value, path = "") {
  if (value === null || typeof value !== "object" || /\.(details|notes)$/.test(path)) return [path];
  const step = (key) => (Array.isArray(value) ? "[]" : `.${key}`);
  return [...new Set([path, ...Object.entries(value).flatMap(([key, part]) => shapeOf(part, path + step(key)))])];
}

/** The flags that a command's help lists, each at the start of a line. */
export const flagsIn = (help) =>
  [...help.matchAll(/^ +(?:(-\w), )?(--[\w-]+)/gm)].flatMap(([, short, long]) => (short ? [short, long] : [long]));

/** Runs a command line in a copy of the folder `inputs`. Resolves to what it printed, and the files that it made. */
export async function runCommandLine(cli, inputs, line) {
  const cwd = mkdtempSync(join(scratch, "run-"));
  cpSync(inputs, cwd, { recursive: true });
  writeFileSync(join(cwd, "districts.geojson"), JSON.stringify(DISTRICTS));
  const given = readdirSync(cwd);
  const { stdout } = await promisify(execFile)(process.execPath, [cli, ...line.split(" ")], { cwd });
  const made = lost(readdirSync(cwd), given);
  return { stdout, files: Object.fromEntries(made.map((file) => [file, readFileSync(join(cwd, file))])) };
}

/** What is promised of a file that a command wrote: a table's columns, or a cube's axes and name. */
export async function outlineOf(engine, file, bytes) {
  if (file === "table.csv") return { columns: new TextDecoder().decode(bytes).split(/\r?\n/)[0].split(",") };
  const { x, y, time, name } = await engine.open(bytes);
  return plain({ x, y, time, name });
}

/** Imports one of the page's TypeScript modules. The data files that it names are left out. */
export async function importSource(path) {
  const options = { bundle: true, format: "esm", write: false, loader: { ".nc": "empty", ".txt": "empty" } };
  const { outputFiles } = await build({ entryPoints: [path], packages: "external", ...options });
  return import(`data:text/javascript;base64,${Buffer.from(outputFiles[0].contents).toString("base64")}`);
}
