// Writes a result whole or not at all.

import { randomUUID } from "node:crypto";
import * as fs from "node:fs";
import { dirname, extname, join, resolve } from "node:path";
import { getSystemErrorMap } from "node:util";
import { UsageError, type Values } from "./flags.js";
import { inputsOf } from "./inputs.js";

type Format = "netcdf" | "geotiff" | "csv";

export interface Output {
  /** "-" is the standard output. */
  path: string;
  format: Format;
}

const EXTENSIONS: Record<Format, string[]> = { netcdf: [".nc", ".cdf"], geotiff: [".tif", ".tiff"], csv: [".csv"] };
const FORMATS = Object.keys(EXTENSIONS) as Format[];

/** Checks --output and --format before any work is done. */
function outputOf(values: Values, inputs: string[]): Output | undefined {
  const path = values.output as string | undefined;
  if (path === undefined) {
    if (values.format) throw new UsageError("--format says how to write a file: give --output too");
    return undefined;
  }
  if (path === "-" && values.format === undefined) {
    throw new UsageError("--output - needs --format: give netcdf, geotiff or csv");
  }
  const format = values.format === undefined ? formatOfFile(path, ", or give --format") : formatNamed(values.format);
  if (path !== "-") checkTarget(path, inputs);
  else if (values.json) throw new UsageError("--json and --output - would both print: give one");
  else if (format !== "csv" && process.stdout.isTTY) throw new UsageError(`${format} is binary: send it to a file`);
  return { path, format };
}

/** The same with --fitted, whose extension alone gives its format, and --table, which is CSV. */
export function outputsOf(invocation: { files: string[]; values: Values }) {
  const { values } = invocation;
  const inputs = values.output || values.fitted || values.table ? inputsOf(invocation) : [];
  const output = outputOf(values, inputs);
  const taken = output ? [resolve(output.path)] : [];
  const another = (key: string, formatOf: (path: string) => Format) => {
    const path = values[key];
    if (typeof path !== "string") return undefined;
    if (taken.includes(resolve(path))) throw new UsageError(`--${key} needs a file of its own: name another`);
    if (path === "-" && values.json) throw new UsageError(`--json and --${key} - would both print: give one`);
    taken.push(resolve(path));
    return outputOf({ output: path, format: formatOf(path) }, inputs);
  };
  return { output, fitted: another("fitted", formatOfFile), table: another("table", () => "csv") };
}

function formatNamed(name: unknown): Format {
  const format = FORMATS.find((each) => each === name);
  if (!format) throw new UsageError(`--format is ${JSON.stringify(name)}: use netcdf, geotiff or csv`);
  return format;
}

function formatOfFile(path: string, otherCure = ""): Format {
  const format = FORMATS.find((each) => EXTENSIONS[each].includes(extname(path).toLowerCase()));
  if (format) return format;
  throw new UsageError(`the format of ${JSON.stringify(path)} is unknown: end it in .nc, .tif or .csv${otherCure}`);
}

function checkTarget(path: string, inputs: string[]) {
  const target = identify(path);
  if (target?.isDirectory()) throw new UsageError(`${path} is a folder: give the name of a file`);
  const isTarget = (input?: fs.BigIntStats) => input && input.dev === target?.dev && input.ino === target.ino;
  if (target && inputs.map(identify).some(isTarget))
    throw new UsageError(`${path} is also an input: write to another name`);
  try {
    if (target) fs.accessSync(path, fs.constants.W_OK);
    if (!target || target.isFile())
      fs.accessSync(join(dirname(target ? fs.realpathSync(path) : path), "/"), fs.constants.W_OK);
  } catch (cause) {
    throw unwritable(path, cause);
  }
}

function identify(path: string): fs.BigIntStats | undefined {
  try {
    return fs.statSync(path, { bigint: true });
  } catch {
    return undefined;
  }
}

/** Synchronous, so that an interrupt cannot come between making the temporary file and renaming or removing it. */
export function writeOutput({ path }: Output, bytes: Uint8Array) {
  if (path === "-") {
    process.stdout.write(bytes);
    return;
  }
  try {
    const existing = identify(path);
    if (!existing) replace(path, bytes);
    // A link stays a link, and a file keeps its permissions.
    else if (existing.isFile()) replace(fs.realpathSync(path), bytes, Number(existing.mode & 0o777n));
    // A pipe or a device is written to, never replaced.
    else fs.writeFileSync(path, bytes);
  } catch (cause) {
    throw unwritable(path, cause);
  }
}

function replace(path: string, bytes: Uint8Array, mode?: number) {
  const temporary = join(dirname(path), `.rastercast-${randomUUID()}.tmp`);
  try {
    fs.writeFileSync(temporary, bytes, { flag: "wx", mode, flush: true });
    if (mode !== undefined) fs.chmodSync(temporary, mode);
    fs.renameSync(temporary, path);
  } finally {
    fs.rmSync(temporary, { force: true });
  }
}

function unwritable(path: string, cause: unknown): Error {
  const { errno = 0, message } = cause as NodeJS.ErrnoException;
  const reason = getSystemErrorMap().get(errno)?.[1] ?? message;
  return new Error(`${path} cannot be written (${reason}): choose a place that you can write to`, { cause });
}
