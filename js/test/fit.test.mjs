// engine.fit: one fit, many questions, and always the bits of engine.forecast.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { createEngine } from "rastercast";
import { autumnsOf, cut, plain, rainCube } from "./rain.mjs";

const [alone, engine] = await Promise.all([1, 3].map((workers) => createEngine({ workers })));
after(() => Promise.all([alone.close(), engine.close()]));

/** To September 1994, and large enough to be shared among workers. */
const rain = cut(rainCube({ steps: 180, rows: 5, columns: 6 }), 177);
const areas = [{ name: "west", bbox: [9, 30, 18, 51] }];
const everything = { terciles: true, drought: true, past: true, thresholds: [5], quantiles: [0.1], areas };
const assertSame = (got, want, name) => assert.deepEqual(plain(got), plain(want), name);

test("every kind of question gets the bits of a forecast, from any number of workers", async () => {
  const summer = (date) => /-0[6-9]-/.test(date);
  const emptyEnd = { ...rain, values: rain.values.slice().fill(Number.NaN, -60) };
  const spoilt = { ...rain, values: rain.values.with(70, -9999) };
  const season = { ...everything, horizon: 1, span: 3 };
  const cases = {
    months: [
      spoilt,
      { fitted: true },
      { ...everything, horizon: 2, span: 3, total: "amount" },
      { ...season, start: "1994-08" },
      { ...season, start: "1995-01" },
      { horizon: 2, intervals: [] },
    ],
    "one model": [rain, { model: "damped-persistence", transform: "none", bounds: [null, null] }, { intervals: [] }],
    predictors: [rain, { predictors: [rainCube({ steps: 177, rows: 1, columns: 2, seed: 2 })] }, season],
    guidance: [rain, { guidance: [autumnsOf(rainCube({ steps: 180, rows: 5, columns: 6 }))] }, season],
    summers: [cut(rain, summer), {}, { ...everything, horizon: 4, span: 2 }],
    "an empty end": [emptyEnd, {}, season],
  };
  for (const [name, [cube, options, ...questions]] of Object.entries(cases)) {
    const fit = await engine.fit(cube, { ...options, horizon: 7 });
    for (const question of questions) {
      const want = await alone.forecast(cube, { ...options, horizon: 7, ...question });
      assertSame(await fit.forecast(question), want, name);
    }
  }
});

test("questions may come at once, and reach past a horizon that was not given", async () => {
  const options = { model: "lim" };
  const fit = await engine.fit(rain, options);
  const questions = [{ horizon: 14 }, { span: 3 }, { horizon: 1, areas }, { horizon: 1, start: "1995-06" }, undefined];
  const answers = await Promise.all(questions.map((question) => fit.forecast(question)));
  for (const [i, question] of questions.entries()) {
    assertSame(answers[i], await alone.forecast(rain, { ...options, ...question }), `question ${i}`);
  }
});

test("the caller may change all that it gave, and all that it got", async () => {
  const given = () => ({
    cube: structuredClone(rain),
    options: { model: "lim", bounds: [0, 90], predictors: [rainCube({ steps: 177, rows: 1, columns: 2, seed: 2 })] },
    question: { horizon: 8, thresholds: [5], areas: structuredClone(areas) }, // which takes a second fit
  });
  const { cube, options, question } = given();
  const want = await alone.forecast(cube, { ...options, ...question });

  const fitting = engine.fit(cube, options);
  for (const list of [cube.values, cube.x, cube.time, options.bounds, options.predictors[0].values]) list.fill(1);
  const fit = await fitting;
  const asking = fit.forecast(question);
  for (const list of [question.thresholds, question.areas[0].bbox]) list.fill(1);
  const first = await asking;
  assertSame(first, want);
  for (const list of [first.mean.values, first.mean.x, first.predictors[0].pattern.values]) list.fill(1);
  assertSame(await fit.forecast(given().question), want);
});

test("a fit outlives an abort and a refusal, until it is closed", async () => {
  const [made, asked] = [new AbortController(), new AbortController()];
  const fit = await alone.fit(rain, { model: "lim", horizon: 3, signal: made.signal });
  const want = await fit.forecast(everything);
  made.abort();
  const aborted = fit.forecast({ ...everything, signal: asked.signal, onProgress: () => asked.abort() });
  await assert.rejects(aborted, { name: "AbortError" });
  await assert.rejects(fit.forecast({ horizon: 2, span: 3 }), { id: "beyond-fit", message: /reaches 4 steps/ });
  await assert.rejects(fit.forecast({ model: "tpca" }), { code: "bad-option", message: /"model" shapes the fit/ });
  await assert.rejects(fit.forecast({ tercils: true }), { code: "bad-option", message: /tercils/ });
  await assert.rejects(fit.forecast({ span: () => 3 }), { code: "bad-option", message: /span/ });
  await assert.rejects(alone.fit(rain, { seed: () => 3 }), { code: "bad-option", message: /seed/ });

  const last = fit.forecast(everything);
  fit.close();
  fit.close();
  assertSame(await last, want);
  await assert.rejects(fit.forecast(), { code: "bad-option", message: /closed/ });
});
