// The languages, and how a catalogue is fetched. docs/guides/languages.md says how to add one.
import { loaded } from "../cube/projection.js";
import type { Messages } from "./messages.js";
import { Words } from "./words.js";

/** Each under its own name. All but English have a folder of three JSON files beside this one. */
export const LANGUAGES = { en: "English", es: "Español", fr: "Français", pt: "Português" };
export type Language = keyof typeof LANGUAGES;

/** Intl takes plain "pt" to be Brazil's, and the catalogue is in the Portuguese of Africa and Europe. */
const PLAIN: Partial<Record<Language, string>> = { pt: "pt-PT" };

/** What every map says; the notes and the errors; and what only the demo page says. */
const PARTS = ["map", "notes", "page"] as const;
type Part = (typeof PARTS)[number];

/** "fr" for "fr-SN". Nothing, if there is no catalogue for it. */
export const languageOf = (tag: string) =>
  (Object.keys(LANGUAGES) as Language[]).find((language) => language === tag.trim().toLowerCase().split(/[-_]/)[0]);

/**
 * The first of these tags' languages that has a catalogue, with the first country that they give for it,
 * since Lima writes 1.5 and Madrid 1,5. English is written in one way everywhere.
 */
export function localeOf(...wanted: string[]): string {
  const language = wanted.map(languageOf).find(Boolean) ?? "en";
  const hasCountry = (tag: string) => languageOf(tag) === language && /^[a-z]+-([a-z]{2}|\d{3})$/i.test(tag);
  return language === "en" ? language : (wanted.find(hasCountry) ?? PLAIN[language] ?? language);
}

async function fetchPart(language: Language, part: Part): Promise<Messages> {
  if (language !== "en") return (await import(`./${language}/${part}.json`)).default;
  // Words has the English of maps built in.
  if (part === "map") return {};
  return part === "notes" ? (await import("./en/notes.js")).notes : (await import("./messages.js")).ENGLISH;
}

/** The words of a language, such as "fr" or "es-PE", or else of English. Only these parts of its catalogue are fetched. */
export async function loadWords(tag: string, parts: readonly Part[] = PARTS): Promise<Words> {
  const [locale, language] = [localeOf(tag), languageOf(tag) ?? "en"];
  const fetched = Promise.all(parts.map((part) => fetchPart(language, part)));
  return new Words(locale, Object.assign({}, ...(await loaded(`the messages for "${locale}"`, fetched))));
}
