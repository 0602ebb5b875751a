// The worker's part of openAreas: of all that the sources hold, it reads the files that can describe areas.

import { fileError } from "../files/faults.js";
import type { Bytes } from "../files/types.js";

/** The longest text that every JavaScript engine can hold is a little more. */
const MAX_BYTES = 2 ** 28;
const SHP_SIGNATURE = "\0\0\x27\x0a";
const SQLITE_SIGNATURE = "SQLite format 3\0";

export interface AreaFile {
  name: string;
  kind: "json" | "kml" | "shp" | "shx" | "dbf" | "prj" | "cpg";
  data: Uint8Array;
}

export async function areaFilesOf(files: Bytes[]): Promise<AreaFile[]> {
  const found: AreaFile[] = [];
  let database: Bytes | undefined;
  for (const file of files) {
    const kind = await kindOf(file);
    if (kind === "gpkg") database = file;
    if (!kind || kind === "gpkg") continue;
    if (file.size > MAX_BYTES) {
      throw fileError("area-file-too-large", file.name);
    }
    // A copy, since the result's buffers are given away.
    found.push({ name: file.name, kind, data: new Uint8Array(await file.read(0, file.size)) });
  }
  if (database && !found.some(({ kind }) => /json|kml|shp/.test(kind))) throw fileError("geopackage", database.name);
  return found;
}

async function kindOf(file: Bytes): Promise<AreaFile["kind"] | "gpkg" | undefined> {
  const extension = /\.(dbf|prj|cpg|kml|shp|shx|sbn|sbx)$/i.exec(file.name)?.[1].toLowerCase();
  // The spatial indexes begin as the shapes do.
  if (extension) return extension.startsWith("sb") ? undefined : (extension as AreaFile["kind"]);
  const head = new TextDecoder().decode(await file.read(0, Math.min(file.size, 1024))).trimStart();
  if (head.startsWith(SHP_SIGNATURE)) return "shp";
  if (head.startsWith(SQLITE_SIGNATURE)) return "gpkg";
  return head.startsWith("{") ? "json" : head.startsWith("<") && head.includes("<kml") ? "kml" : undefined;
}
