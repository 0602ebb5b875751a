import { readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "../helpers.mjs";

/** The block of code in docs/guides/embedding.md that holds this text. */
export function recipe(text) {
  const blocks = readFileSync(join(root, "docs/guides/embedding.md"), "utf8").matchAll(/^```\w+\n(.*?)^```/gms);
  return [...blocks].map(([, code]) => code).find((code) => code.includes(text));
}
