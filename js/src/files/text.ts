// What Go's table reader asks of the platform: the encodings of TextDecoder, and the months of Intl.

/** UTF-8, and the name of the encoding that it came from. Neither is there if the label is unknown. */
export function recode(data: Uint8Array, label: string): { text?: Uint8Array; encoding?: string } {
  try {
    const decoder = new TextDecoder(label);
    // Unless it streams, Node 20 reads Windows-1252 as Latin-1, which lacks its dashes and quotes.
    return { text: new TextEncoder().encode(decoder.decode(data, { stream: true })), encoding: decoder.encoding };
  } catch (error) {
    if (error instanceof RangeError) return {};
    throw error;
  }
}

const plain = (word: string) =>
  word
    .toLowerCase()
    .normalize("NFD")
    .replace(/[\u0300-\u036f.\s]/g, "");

/** For each language, the names of each month: long and short, alone and as in a date. */
let languages: string[][][] | undefined;

function listLanguages(): string[][][] {
  const letters = [..."abcdefghijklmnopqrstuvwxyz"];
  const codes = [
    ...letters.flatMap((a) => letters.map((b) => a + b)),
    "fil",
    "ar-SY",
    "ar-DZ",
    "ar-MA",
    "sr-Latn",
    "uz-Cyrl",
  ];
  const styles = (["long", "short"] as const).flatMap((month) => [{ month }, { month, day: "numeric" as const }]);
  return Intl.DateTimeFormat.supportedLocalesOf(codes).map((code) => {
    const formats = styles.map(
      (style) => new Intl.DateTimeFormat(code, { ...style, calendar: "gregory", timeZone: "UTC" }),
    );
    const nameIn = (format: Intl.DateTimeFormat, month: number) =>
      format.formatToParts(Date.UTC(2001, month, 15)).find(({ type }) => type === "month")?.value ?? "";
    return Array.from({ length: 12 }, (_, month) => formats.map((format) => plain(nameIn(format, month))));
  });
}

/** The month of each word, or 0, in the language that knows most of them. Three letters may stand for a name. */
export function monthsOf(words: string[]): number[] {
  languages ??= listLanguages();
  const find = (months: string[][], word: string) => {
    const whole = months.findIndex((names) => names.includes(word));
    const starts = (name: string) => word.length >= 3 && name.startsWith(word);
    return !/\p{L}/u.test(word) ? 0 : 1 + (whole >= 0 ? whole : months.findIndex((names) => names.some(starts)));
  };
  const plains = words.map(plain);
  const known = (months: number[]) => new Set(months.filter(Boolean)).size;
  const readings = languages.map((months) => plains.map((word) => find(months, word)));
  return readings.reduce((best, reading) => (known(reading) > known(best) ? reading : best));
}
