import { detect } from "chardet";

/** More bytes than these settle nothing further. */
const SAMPLE = 2 ** 18;

/** The likeliest encoding of a table. chardet is made for prose, so it is shown the words, and one in ASCII only once. */
export function encodingOf(data: Uint8Array): string {
  const start = Math.max(data.findIndex((byte) => byte > 0x7f) - SAMPLE / 16, 0);
  const text = Array.from(data.subarray(start, start + SAMPLE), (byte) => String.fromCharCode(byte)).join("");
  const words = text.match(/[@-\xff]+/g) ?? [];
  const isPlain = (word: string) => /^[@-~]+$/.test(word);
  const prose = [...new Set(words.filter(isPlain)), ...words.filter((word) => !isPlain(word))].join(" ");
  return String(detect(Uint8Array.from(prose.padEnd(32), (letter) => letter.charCodeAt(0))));
}
