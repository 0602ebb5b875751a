// The catalogues, as the tests read them.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { IntlMessageFormat } from "intl-messageformat";
import { LANGUAGES } from "rastercast/kit";
import { importSource, root } from "./helpers.mjs";

export const { ENGLISH } = await importSource("text/messages.ts");
export const TRANSLATED = Object.keys(LANGUAGES).filter((language) => language !== "en");

/** A translation's messages, by the name of their file. */
export function catalogueOf(language) {
  const read = (name) => JSON.parse(readFileSync(join(root, "js/src/text", language, `${name}.json`), "utf8"));
  return { map: read("map"), notes: read("notes"), page: read("page") };
}

/** Every part of a parsed message, at any depth. */
export const flatten = (parts) =>
  parts.flatMap((part) => {
    const inner = [part.children ?? [], ...Object.values(part.options ?? {}).map(({ value }) => value)];
    return [part, ...inner.flatMap(flatten)];
  });

export const partsOf = (message) => flatten(new IntlMessageFormat(message, "en").getAst());
