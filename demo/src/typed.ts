// Numbers as people type them: with a decimal point or a decimal comma, in any language.
import { t, words } from "./words.js";

/** A whole part with a mark between its thousands, and then any decimals after another mark. */
const GROUPED = /^([-+]?[1-9]\d{0,2}([.,\s])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?$/;
const PLAIN = /^[-+]?(\d+[.,]?\d*|[.,]\d+)(e[-+]?\d+)?$/i;

/** A number as a field holds it, with all its figures. */
export const typedText = (value: number) => `${value}`.replace(".", words.decimalMark);

/** The number in a text, or else a complaint. "1,500" is not guessed at, unless the comma is the page's decimal mark. */
export function readNumber(typed: string): number | string {
  const text = typed.trim().replaceAll("−", "-");
  const [, whole, mark, decimals = "0"] = GROUPED.exec(text) ?? [];
  const grouped = whole ? Number(`${whole.replaceAll(mark, "")}.${decimals}`) : Number.NaN;
  const plain = PLAIN.test(text) ? Number(text.replace(",", ".")) : Number.NaN;
  if (Number.isFinite(plain) && whole && mark !== words.decimalMark) {
    return t("typed.ambiguous", { text, small: typedText(plain), large: typedText(grouped) });
  }
  return [plain, grouped].find(Number.isFinite) ?? t("typed.number", { example: typedText(12.5) });
}
