// Finds the real data sets, which are not part of the project. docs/reference/skill.md lists them.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const DEFAULT_FOLDER = fileURLToPath(new URL("../../shared/data", import.meta.url));

/** The path of a data set. If it is missing, says how to name its folder, by `cure`, and ends the process. */
export function dataFile(folder, name, cure) {
  const path = join(folder ?? DEFAULT_FOLDER, name);
  if (existsSync(path)) return path;
  console.error(`${path} is missing: give the folder of the files that docs/reference/skill.md lists ${cure}`);
  process.exit(1);
}
