// The translations: that they are whole, and what a language does to numbers, notes and tables.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { createEngine } from "rastercast";
import { LANGUAGES, loadWords, localeOf } from "rastercast/kit";
import { catalogueOf, ENGLISH, partsOf, TRANSLATED } from "./catalogues.mjs";
import { importPage, importSource, root } from "./helpers.mjs";

const page = await importPage("words typed state/places download/tables");
const engine = await createEngine({ workers: 1 });
after(() => engine.close());

const [{ shared }, { element }, { notes }] = await Promise.all(
  ["shared", "element", "notes"].map((name) => importSource(`text/en/${name}.ts`)),
);
const fileOf = (key) => (key in shared || key in element ? "map" : key in notes ? "notes" : "page");
const [LITERAL, NUMBER, SELECT, POUND] = [0, 2, 5, 7];
const distinct = (items) => [...new Set(items)].sort();

/** The names of a message's placeholders and tags, how its numbers are rounded, and its selects' cases. */
function shapeOf(message) {
  const parts = partsOf(message).filter(({ type }) => type !== LITERAL && type !== POUND);
  const rounded = parts.filter(({ type, style }) => type === NUMBER && style);
  const selects = parts.filter(({ type }) => type === SELECT);
  return {
    names: distinct(parts.map(({ value }) => value)),
    rounding: distinct(rounded.map(({ value, style }) => `${value} ${JSON.stringify(style.parsedOptions)}`)),
    cases: distinct(selects.flatMap(({ value, options }) => Object.keys(options).map((name) => `${value}=${name}`))),
  };
}

for (const language of TRANSLATED) {
  const [name, files] = [LANGUAGES[language], catalogueOf(language)];
  const messages = Object.assign({}, ...Object.values(files));

  test(`${name} has every message, in the file that is fetched when it is needed`, () => {
    const wanted = Object.keys(ENGLISH).map((key) => `${fileOf(key)}.json: ${key}`);
    const given = Object.entries(files).flatMap(([file, part]) =>
      Object.keys(part).flatMap((key) => (part[key].trim() ? `${file}.json: ${key}` : [])),
    );
    const less = (all, some) => all.filter((each) => !some.includes(each));
    assert.deepEqual({ lacking: less(wanted, given), unknown: less(given, wanted) }, { lacking: [], unknown: [] });
  });

  test(`each message in ${name} has the English one's placeholders and cases`, () => {
    // Where a language says of rain what it says of anything else, it needs no case for rain.
    const needed = ({ cases, ...rest }) => ({ ...rest, cases: cases.filter((each) => each !== "quantity=water") });
    for (const [key, message] of Object.entries(messages)) {
      assert.deepEqual({ key, ...needed(shapeOf(message)) }, { key, ...needed(shapeOf(ENGLISH[key])) });
    }
  });

  /** What the controls with this English label are called. */
  const namesFor = (label) => Object.keys(ENGLISH).flatMap((key) => (ENGLISH[key] === label ? messages[key] : []));

  test(`a message in ${name} that quotes a control calls it by its name`, () => {
    for (const [key, message] of Object.entries(messages)) {
      for (const [, label] of ENGLISH[key].matchAll(/“([^{”]+)”/g)) {
        const [names, text] = [namesFor(label), message.toLowerCase()];
        assert.ok(!names.length || names.some((name) => text.includes(name.toLowerCase())), `${key} lacks ${names}`);
      }
    }
  });

  test(`the lesson in ${name} has the English one's controls, samples, numbers and links`, () => {
    const lessons = ["lesson.md", `lesson.${language}.md`].map((file) =>
      readFileSync(join(root, "docs/guides", file), "utf8"),
    );
    const inEach = (pattern) => lessons.map((text) => text.match(pattern).map((found) => found.trim()));
    // French sets a space that does not break before some marks.
    const plain = (text) => text.replaceAll("*", "").replaceAll("\u00a0", " ");
    for (const pattern of [/\*\*.+?\*\*/g, /(?<=^\|.*\n\|[-| ]+\n(\|.*\n)*\|)[^|]+/gm]) {
      const [labels, said] = inEach(pattern).map((list) => list.map(plain));
      const wrong = said.filter((text, i) => !namesFor(labels[i]).map(plain).includes(text));
      assert.deepEqual([said.length, wrong], [labels.length, []]);
    }
    const [links, ownLinks] = inEach(/(?<=`)#v=1[^`]*/g);
    assert.deepEqual(
      ownLinks,
      links.map((link) => `${link}&lang=${language}`),
    );
    const [numbers, ownNumbers] = lessons.map((text) =>
      text.split(/^## /m).map((part) => distinct(part.match(/\d+/g))),
    );
    assert.deepEqual(ownNumbers, numbers);
  });
}

test("the language is the first that has a catalogue, as its speaker's country writes it", () => {
  for (const [wanted, locale] of [
    ["de-DE fr-SN en", "fr-SN"],
    ["es en-US es-PE", "es-PE"],
    ["fr es-419", "fr"],
    ["pt en", "pt-PT"],
    ["FR_ca", "fr"],
    ["en-ZA fr", "en"],
    ["C", "en"],
  ]) {
    assert.equal(localeOf(...wanted.split(" ")), locale);
  }
});

test("notes and errors are said with the language's numbers and months", async () => {
  const french = await loadWords("fr");
  const [{ text }] = french.notes({ notes: [""], noteCodes: ["missing-marker"], noteValues: [{ value: -99.9 }] });
  assert.equal(text, "La valeur -99,9 a été prise pour une donnée manquante.");
  const values = { file: "May.nc", issued: 8, months: "Feb, Dec" };
  assert.match(french.error({ id: "no-such-issue", values }).headline, /^May\.nc .* en août\. .*\(févr\., déc\.\)/);
  assert.deepEqual(french.error(await engine.open(42).catch((error) => error)).headline.split(" ")[0], "Ce");
  assert.deepEqual(
    [french.amount(2.5, "mm/day"), french.country("ZA"), french.place(-17.45, 14.7)],
    ["2,50 mm/jour", "Afrique du Sud", "14,7°N 17,45°O"],
  );
});

test("a typed number takes a point or a comma, and is refused where it could be either of two", async () => {
  const alike = { "1,5": 1.5, 1.5: 1.5, "−0,125": -0.125, ",5": 0.5, "1 500": 1500, "1.500,25": 1500.25 };
  const more = { "1,500.25": 1500.25, "1.000.000": 1e6, "2,5e-3": 0.0025, "1234,567": 1234.567 };
  for (const [locale, own, other] of [
    ["en", ".", ","],
    ["es-PE", ".", ","],
    ["fr", ",", "."],
  ]) {
    await page.speak(locale);
    for (const [text, value] of Object.entries({ ...alike, ...more, [`1${own}500`]: 1.5 })) {
      assert.equal(page.readNumber(text), value, `${text} in ${locale}`);
    }
    assert.match(page.readNumber(`1${other}500`), new RegExp(`1[${own}]5 .* 1500`));
    for (const text of ["1,2,3", "1.5.", "1 5", "12mm", "0x10", "1e999", "-"]) {
      assert.match(page.readNumber(text), new RegExp(`12[${own}]5`), text);
    }
    for (const value of [1.125, -1e-9, 123456.789, 1e21]) assert.equal(page.readNumber(page.typedText(value)), value);
    for (const text of ["14,7N 17,4O", "14,7 ; -17,4", "14,7, −17,4", "14.7,-17.4", "17.4W 14.7N"]) {
      assert.deepEqual(page.readPair(text), [14.7, -17.4], `${text} in ${locale}`);
    }
    assert.deepEqual([page.readPair("14,7"), page.readPair("14,7,17")], [own === "." ? [14, 7] : undefined, undefined]);
  }
});

test("a table for a spreadsheet is written as the language's Excel reads it, and opens again", async () => {
  // Three decimals could be taken for thousands.
  const values = [1.125, 22.375, 3.625, 104.875];
  const past = values.map((observed, i) => ({
    area: "Thiès; nord",
    date: `2001-0${i + 1}-01`,
    span: 1,
    units: "mm",
    observed,
  }));
  const rows = [...past, { ...past[0], date: "2001-05-01", observed: undefined, "exceeds_2.5": 0.5, favoured: "none" }];
  const written = {};
  for (const locale of [...Object.keys(LANGUAGES), "es-PE"]) {
    await page.speak(locale);
    written[locale] = page.csv(rows);
    const cube = await engine.open(new File([written[locale]], "table.csv"), { variable: page.t("csv.observed") });
    assert.deepEqual([[...cube.values].slice(0, 4), cube.time[3], cube.units], [values, "2001-04-01", "mm"], locale);
  }
  const ends = (text) => [0, 1, 5].map((line) => text.split("\r\n")[line]);
  assert.deepEqual(ends(written.fr), [
    '\ufefflieu;date;durée;unités;observé;"prob_plus_de_2,5";tendance',
    '"Thiès; nord";2001-01-01;1;mm;1,125;;',
    '"Thiès; nord";2001-05-01;1;mm;;0,5;aucune',
  ]);
  assert.equal(ends(written.en)[0], "\ufeffplace,date,span,units,observed,chance_over_2.5,favoured");
  assert.equal(ends(written["es-PE"])[1], '"Thiès; nord",2001-01-01,1,mm,1.125,,');
});
