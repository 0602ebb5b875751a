// The worker's part of openAreas: of all that the sources hold, it reads the files that can describe areas.

import { fileError } from "../files/faults.js";
import type { Bytes } from "../files/types.js";

/** The longest text that every JavaScript engine can hold is a little more. */
const MAX_BYTES = 2 ** 28;
const SHP_SIGNATURE = "\0\0\x27\x0a";

export interface AreaFile {
  name: string;
  kind: "json" | "shp" | "dbf" | "prj" | "cpg";
  data: Uint8Array;
}

export async function areaFilesOf(files: Bytes[]): Promise<AreaFile[]> {
  const found: AreaFile[] = [];
  for (const file of files) {
    const kind = await kindOf(file);
    if (!kind) continue;
    if (file.size > MAX_BYTES) {
      throw fileError("area-file-too-large", file.name);
    }
    // A copy, since the result's buffers are given away.
    found.push({ name: file.name, kind, data: new Uint8Array(await file.read(0, file.size)) });
  }
  return found;
}

async function kindOf(file: Bytes): Promise<AreaFile["kind"] | undefined> {
  const extension = /\.(dbf|prj|cpg|shp|shx|sbn|sbx)$/i.exec(file.name)?.[1].toLowerCase();
  // The indexes begin as the shapes do.
  if (extension) return /^s(hx|b)/.test(extension) ? undefined : (extension as AreaFile["kind"]);
  const head = new TextDecoder().decode(await file.read(0, Math.min(file.size, 256)));
  return head.startsWith(SHP_SIGNATURE) ? "shp" : head.trimStart().startsWith("{") ? "json" : undefined;
}
