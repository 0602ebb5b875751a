// The page's language. Every text that it shows comes from here.
import { ENGLISH, Words } from "rastercast/kit";

export const words = new Words("en", ENGLISH);
export const t = words.say;

/** A fault that the page finds itself. Like the engine's, it is said from the catalogue, by its id and values. */
export const refusal = (id: string, values: object = {}) => Object.assign(new Error(id), { id: `page.${id}`, values });

/** Sentences one after another, less those that do not apply. */
export const prose = (...sentences: (string | false | undefined)[]) => sentences.filter(Boolean).join(" ");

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
