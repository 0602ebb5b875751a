// The page's language. Every text that it shows comes from here.
import { signal } from "@preact/signals";
import { type Language, languageOf, loadWords, localeOf, oneStop, Words } from "rastercast/kit";

export let words = new Words();
/** The same, as a signal: whatever calls `t` is drawn again in a new language. */
export const spoken = signal(words);
export const t: Words["say"] = (key, ...values) => spoken.value.say(key, ...values);

/** The language that the menu or a link has chosen, if the page is not following the browser. */
export let chosen: string | undefined;
let calls = 0;

export const language = () => languageOf(spoken.value.locale) as Language;

/** Fetches the catalogue of a language, or else of the browser's, and puts the page in it. The last call counts. */
export async function speak(tag?: string): Promise<void> {
  const call = ++calls;
  const locale = localeOf(tag ?? "", ...(globalThis.navigator?.languages ?? []));
  const next = await loadWords(locale);
  if (call !== calls) return;
  chosen = tag && languageOf(tag) && tag;
  spoken.value = words = next;
}

/** What a record's values are called. A sample's name for them is translated, and a user's own is not. */
export const nameOf = ({ sample }: { sample?: object }, cube: { name?: string; units?: string }) =>
  (sample && words.sayIfKnown(`variable.${cube.name}`)) || words.variable(cube) || t("data.unnamed");

/** A fault that the page finds itself. Like the engine's, it is said from the catalogue, by its id and values. */
export const refusal = (id: string, values: object = {}) => Object.assign(new Error(id), { id: `page.${id}`, values });

/** Sentences one after another, less those that do not apply. */
export const prose = (...sentences: (string | false | undefined)[]) => oneStop(sentences.filter(Boolean).join(" "));

/** A skill score, on which two decimals are all that can be told apart. */
export const scoreText = (score = Number.NaN) => words.fixed(score, 2);

/** "23% smaller than", for one error against another. A change under `least` counts as none. */
export function compared(error: number, reference: number, least = 0.02): string {
  const change = error / reference - 1;
  if (error === reference || Math.abs(change) < least) return t("compared.same");
  if (change > 1)
    return change < Infinity ? t("compared.times", { n: words.fixed(change + 1, 1) }) : t("compared.more");
  return t(change < 0 ? "compared.smaller" : "compared.larger", { share: words.percent(Math.abs(change)) });
}
