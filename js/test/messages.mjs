// Every note and error that has a stable name, for the tests of catalogues. Run by itself, it prints them.

import { fileURLToPath } from "node:url";
import { go } from "../wasm.mjs";
import { importSource } from "./helpers.mjs";

/**
 * Resolves to { notes, errors }: by code or id, { template, placeholders, keys }. The template is English, in ICU
 * MessageFormat, and `keys` lists those of each select. An error has its `code` too, unless that depends on its cause.
 */
export async function listMessages() {
  const { notes, errors } = JSON.parse(go(["run", "./core/internal/message/list"], {}));
  const { ERROR_KINDS } = await importSource("error-kinds.ts");
  for (const [id, [code, template]] of Object.entries(ERROR_KINDS)) {
    if (errors[id] && errors[id].template !== template) throw new Error(`Go and JavaScript word ${id} differently`);
    const placeholders = [...new Set(template.match(/(?<={)\w+(?=})/g))].sort();
    errors[id] ??= { code, template, placeholders, keys: {} };
  }
  return { notes, errors };
}

if (process.argv[1] === fileURLToPath(import.meta.url)) console.log(JSON.stringify(await listMessages(), null, 2));
