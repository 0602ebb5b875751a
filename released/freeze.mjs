// Records what a release wrote and promised, for the tests beside this file. Run it once for each release:
//
//   node released/freeze.mjs CHECKOUT NAME [PART...]
//
// CHECKOUT is that release after `make build`. The record goes to testdata/NAME, and is never edited afterwards.
// Name some parts, such as "results", to add those alone to a release that is frozen already.

import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { CALLS, COMMAND_LINES, CUBES, FORECASTS, LINKS } from "./cases.mjs";
import { fieldsOf } from "./fields.mjs";
import { flagsIn, importSource, outlineOf, plain, runCommandLine, shapeOf, testdata } from "./record.mjs";

const [checkout, name, asked] = [resolve(process.argv[2]), process.argv[3], process.argv.slice(4)];
const folder = join(testdata, name);
const built = (path) => join(checkout, "dist", path);
const EXTENSIONS = { netcdf: "nc", geotiff: "tif", csv: "csv" };

function write(path, content) {
  mkdirSync(dirname(join(folder, path)), { recursive: true });
  writeFileSync(join(folder, path), content, { flag: "wx" });
}

/** Writes each cube and forecast in every format that holds it, and returns what was written by file name. */
async function freezeExports(engine) {
  const written = { ...CUBES };
  for (const [stem, [cube, options]] of Object.entries(FORECASTS)) {
    written[stem] = await engine.forecast(cube, options);
  }
  for (const [stem, data] of Object.entries(written)) {
    for (const [format, extension] of Object.entries(EXTENSIONS)) {
      if (format === "geotiff" && (data.mean ?? data).layout === "points") continue;
      write(`exports/${stem}.${extension}`, await engine.export(data, { format }));
    }
  }
  return plain(written);
}

/** Copies the declarations, less their global ones, which would clash with today's. */
function freezeTypes() {
  for (const path of readdirSync(built("types"), { recursive: true }).filter((path) => path.endsWith(".d.ts"))) {
    write(
      `types/${path}`,
      readFileSync(built(`types/${path}`), "utf8").replace(/^declare (global|module "react") \{.*?^\}\n/gms, ""),
    );
  }
}

async function freezeCommands() {
  const help = (command) => execFileSync(process.execPath, [built("cli.js"), command, "--help"], { encoding: "utf8" });
  const flags = ["info", "forecast", "backtest", "convert", "demo"].map((command) => [command, flagsIn(help(command))]);
  const runs = [];
  for (const line of COMMAND_LINES) {
    const { stdout, files } = await runCommandLine(built("cli.js"), join(folder, "exports"), line);
    const json = line.includes("--json") ? shapeOf(JSON.parse(stdout)) : undefined;
    const outputs = {};
    for (const [file, bytes] of Object.entries(files)) outputs[file] = await outlineOf(engine, file, bytes);
    runs.push({ line, json, outputs });
  }
  return { flags: Object.fromEntries(flags), runs };
}

async function freezeResults() {
  const results = {};
  for (const [call, make] of Object.entries(CALLS)) {
    try {
      results[call] = fieldsOf(await make(engine));
    } catch (error) {
      console.log(`${name} is not held to "${call}": ${error.message}`);
    }
  }
  return results;
}

async function freezeLinks() {
  const { readLink } = await importSource(join(checkout, "demo/src/settings.ts"));
  return Object.fromEntries(LINKS.map((link) => [link, readLink(link).settings]));
}

const api = await import(pathToFileURL(built("index.js")));
const engine = await api.createEngine();

async function freezeNames() {
  const element = await import(pathToFileURL(built("element.js")));
  return {
    entries: Object.keys(JSON.parse(readFileSync(join(checkout, "package.json"))).exports),
    index: Object.keys(api),
    element: Object.keys(element),
    engine: Object.keys(engine),
    attributes: element.RastercastMap.observedAttributes,
  };
}

const PARTS = {
  types: freezeTypes,
  exports: () => freezeExports(engine),
  results: freezeResults,
  cli: freezeCommands,
  links: freezeLinks,
  names: freezeNames,
};
for (const part of asked.length > 0 ? asked : Object.keys(PARTS)) {
  const record = await PARTS[part]();
  if (record) write(`${part}.json`, `${JSON.stringify(record)}\n`);
}
