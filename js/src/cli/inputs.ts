// The files that a command line reads, none of which it may write.

import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { describedIn, fitsTemplate, siblingNames } from "../files/siblings.js";
import type { SourceFlags, Values } from "./flags.js";

const isAddress = (text: string) => /^(https?|file):\/\//i.test(text);

/** Splits FILE,FILE. A comma that is part of an existing path, or of an address, stays. */
export function filesIn(list: string): string[] {
  const [parts, files] = [list.split(","), [] as string[]];
  while (parts.length > 0) {
    const paths = parts.map((_, i) => parts.slice(0, i + 1).join(","));
    const next = parts.findIndex((part, i) => i > 0 && (isAddress(part) || existsSync(part)));
    const local = paths.map((path) => existsSync(path)).lastIndexOf(true) + 1 || 1;
    files.push(parts.splice(0, isAddress(parts[0]) ? (next > 0 ? next : parts.length) : local).join(","));
  }
  return files;
}

const listings = new Map<string, Map<string, string>>();

/** A folder's names, by their lower case. A command line may name thousands of files in one. */
function listingOf(folder: string): Map<string, string> {
  const names = listings.get(folder) ?? new Map(readdirSync(folder).map((name) => [name.toLowerCase(), name]));
  listings.set(folder, names);
  return names;
}

/** A path with what is read along with it: a folder's files, a shapefile's table, a raster's header. */
function readWith(input: string): string[] {
  try {
    const path = /^file:/i.test(input) ? fileURLToPath(input) : input;
    if (statSync(path).isDirectory()) {
      return readdirSync(path, { recursive: true, encoding: "utf8" }).map((name) => join(path, name));
    }
    const [folder, wanted] = [dirname(path), siblingNames(basename(path))];
    const names = listingOf(folder);
    const described = /\.ctl$/i.test(path) && describedIn(readFileSync(path, "utf8"))?.toLowerCase();
    if (described) wanted.push(...[...names.keys()].filter(fitsTemplate(described)));
    return [path, ...wanted.flatMap((name) => names.get(name) ?? []).map((name) => join(folder, name))];
  } catch {
    return [input]; // an address, or a file whose fault the engine will name
  }
}

export function inputsOf({ files, values }: { files: string[]; values: Values }): string[] {
  const sources = [values.predictor ?? [], values.guidance ?? []].flat() as SourceFlags[];
  return [...files, ...((values.areas ?? []) as string[]), ...sources.flatMap((source) => source.files)].flatMap(
    readWith,
  );
}
