// The catalogue, and how numbers, dates and chances are said.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { Clock, Words } from "rastercast/kit";
import { ENGLISH, partsOf } from "./catalogues.mjs";
import { importSource, root } from "./helpers.mjs";
import { listMessages } from "./messages.mjs";

const { wholePercents } = await importSource("outlook/thirds.ts");
const words = new Words("en", ENGLISH);

const [LITERAL, POUND, TAG] = [0, 7, 8];

test("every message parses, and none names an option or a cube", () => {
  for (const [key, message] of Object.entries(ENGLISH)) {
    const text = partsOf(message).flatMap(({ type, value }) => (type === LITERAL ? value : []));
    assert.doesNotMatch(text.join(" "), /"|\bcubes?\b|\b(bbox|coarsen|terciles|horizon)\b/i, key);
  }
});

test("every message is used", () => {
  const files = ["demo/src", "js/src"].flatMap((folder) =>
    readdirSync(join(root, folder), { recursive: true }).map((name) => join(root, folder, name)),
  );
  const isCode = (path) => /\.tsx?$/.test(path) && !/text[\\/]en[\\/]/.test(path);
  const source = `${files.filter(isCode).map((path) => readFileSync(path, "utf8"))}`;
  // A key that is made from data is written as a template that begins with its family's name.
  const families = [...source.matchAll(/`([a-z][\w.]*\.)\$\{/g)].map(([, family]) => family);
  const isUsed = (key) => source.includes(`"${key}"`) || families.some((family) => key.startsWith(family));
  assert.deepEqual(
    Object.keys(ENGLISH).filter((key) => !isUsed(key)),
    [],
  );
});

const { notes, errors } = await listMessages();

/** Errors of options and calls that the page never makes. */
const OF_PROGRAMS = `bad-group bad-window base-undated beyond-fit bounds-reversed engine-closed export-too-many-layers
  horizon-too-far in-normal-period in-predictor-cube multiplicative-of-negatives needs-javascript no-such-choice
  no-such-model not-positive origin-outside series-infinite simulation-explodes simulation-too-slow
  transform-of-negatives weights-need-grid weights-need-latitudes window-too-long window-too-short`.split(/\s+/);
/** These hold nothing but English text, or only say where another error arose. */
const WORDLESS = ["file-problem", "at-origin", "in-option", "in-predictor", "in-time-start"];

test("every note, and every error that people can meet, has plain words", () => {
  const met = Object.keys(errors).filter((id) => ![...OF_PROGRAMS, ...WORDLESS].includes(id));
  const wanted = [...Object.keys(notes).map((code) => `note.${code}`), ...met.map((id) => `error.${id}`)];
  const given = Object.keys(ENGLISH).filter((key) => /^(note|error)\.(?!page\.)/.test(key));
  assert.deepEqual(given.sort(), wanted.sort());
});

test("a note or an error in plain words takes only values that the engine gives it", () => {
  for (const [key, message] of Object.entries(ENGLISH)) {
    const [, kind, name] = /^(note|error)\.(?!page\.)(.*)/.exec(key) ?? [];
    const given = (kind === "note" ? notes : errors)[name];
    if (!given) continue;
    for (const { type, value, options } of partsOf(message)) {
      if ([LITERAL, POUND, TAG].includes(type)) continue;
      assert.ok(given.placeholders.includes(value), `${key} has no {${value}}`);
      const cases = given.keys[value] && Object.keys(options ?? {}).filter((name) => name !== "other");
      for (const name of cases ?? []) assert.ok(given.keys[value].includes(name), `${key} has no case ${name}`);
      const unsaid = value === "case" ? given.keys.case.filter((name) => name !== "other" && !options[name]) : [];
      assert.ok(unsaid.length <= 1, `${key} has one wording for ${unsaid}`);
    }
  }
});

test("what the catalogue lacks is said in the engine's English, under a headline", () => {
  const error = { code: "too-short", id: "of-a-later-release", message: "it is short: give more" };
  assert.deepEqual(words.error(Object.assign(new Error(), error)), {
    headline: "The record is too short for this.",
    detail: "It is short: give more.",
  });
  const early = { notes: ["Made on the log."], noteCodes: ["transform"], noteValues: [{}] };
  assert.deepEqual(words.notes(early), [{ code: "transform", text: "Made on the log." }]);
});

test("another language has its own numbers and months, and English for what it lacks", () => {
  const french = new Words("fr", { range: "de {low} à {high}" });
  assert.deepEqual(
    [french.range(1.5, 2.25), french.month(1), french.say("cancel")],
    ["de 1,50 à 2,25", "févr.", "Cancel"],
  );
});

test("numbers and units read well", () => {
  for (const [found, expected] of [
    [words.amount(0.5, "1"), "0.500"],
    [words.amount(3309, "1e-4"), "0.331"],
    [words.amount(250, "0.1 mm"), "25.0 mm"],
    [words.amount(2, "1/s"), "2.00 1/s"],
    [words.amount(-3.21, "m s**-1"), "−3.21 m/s"],
    [words.amount(2.5e-5, "kg m-2 s-1"), "2.50 × 10⁻⁵ kg m⁻² s⁻¹"],
    [words.amount(21.26, "degrees_C"), "21.3 °C"],
    [words.amount(-0.001, "K", 3), "0 K"],
    [words.amount(NaN, "K"), "no data"],
    [words.amount(1011.23, "hPa", 2.2), "1011.2 hPa"],
    [words.range(1010.16, 1012.36, 2.2), "1010.2 to 1012.4"],
    [words.place(200, -3.071), "3.07°S 160°W"],
    [[0, 0.004, 0.996, 1].map((chance) => words.chance(chance)).join(), "0%,<1%,>99%,100%"],
  ]) {
    assert.equal(found, expected);
  }
});

test("a step is named as finely as the record needs", () => {
  const series = (time) => ({ layout: "grid", x: [0], y: [0], values: time.map(() => 0), time });
  const season = (past, ahead, span, referenceTime) =>
    new Clock(words, past && series(past), { mean: series(ahead), options: { span }, referenceTime }).season(0);
  for (const [found, expected] of [
    [season(undefined, ["2010-12-01", "2011-01-01"], 3), "Dec 2010–Feb 2011"],
    [season(undefined, ["2021-01-01"], 3, "2020-12-01"), "Jan–Mar 2021"],
    [season(undefined, ["2011-01-01"], 1, "2010-12-01"), "Jan 2011"],
    [season(["2010-11-16", "2010-12-16"], ["2011-01-16"], 3), "Jan–Mar 2011"],
    [season(["2001-01-30", "2001-02-30"], ["2001-03-30"], 1), "Mar 2001"],
    [season(["2011-06-01"], ["2012-06-01"], 1), "2012"],
    [season(["2011-01-01"], ["2011-01-16", "2011-02-01"], 1), "16 Jan 2011"],
    [season(["2011-01-31T23:00:00"], ["2011-02-01T00:00:00"], 1), "1 Feb 2011, 00:00"],
    [season(["2012-02-25", "2012-02-26"], ["2012-02-27"], 7), "7 days from 27 Feb 2012"],
  ]) {
    assert.equal(found, expected);
  }
});

test("three chances are printed so that they sum to 100, each within a point of its own", () => {
  assert.deepEqual(
    wholePercents({ below: 0.336, near: 0.308, above: 0.356 }).reduce((a, b) => a + b),
    100,
  );
  for (let i = 1; i < 2000; i++) {
    const [a, b] = [(i * Math.SQRT2) % 1, (i * Math.PI) % 1].sort();
    const exact = [a, b - a, 1 - b];
    const whole = wholePercents({ below: exact[0], near: exact[1], above: exact[2] });
    assert.equal(whole[0] + whole[1] + whole[2], 100);
    assert.ok(whole.every((percent, third) => Math.abs(percent - 100 * exact[third]) < 1));
  }
});
