// The page's state, with no browser: results keep their question, and only what must is worked out again.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { createEngine } from "rastercast";
import { importPage, waveCube } from "./helpers.mjs";

const MODULES =
  "words settings files/address state/answer state/curve state/places state/question state/state state/work";
const page = await importPage(MODULES);
await page.speak("en");
const { Answering, answerTo, cancelAll, DEFAULTS, pick, question, set, state, waiting, whole } = page;
const engine = await createEngine({ workers: 1 });
after(() => engine.close());

const tick = () => new Promise((resolve) => setTimeout(resolve));

/** Answers the model that the state names, each time by hand. */
function byHand(t, aside) {
  whole.value = { ...DEFAULTS, predictors: [], guidance: [] };
  const calls = [];
  const work = (asked, { signal }, draft) =>
    new Promise((resolve, reject) => calls.push({ asked, signal, draft, resolve, reject }));
  const answering = new Answering("Working", () => pick("model"), work, aside);
  t.after(answering.start());
  const finish = (how, value) => tick(calls.at(-1)[how](value));
  const shown = () => answering.shown.value && [answering.shown.value.asked.model, answering.shown.value.result];
  return { calls, finish, shown, task: answering.task };
}

test("a result stays with its question until the next one is there, and other settings ask nothing", async (t) => {
  const { calls, finish, shown } = byHand(t);
  await finish("resolve", 1);
  set({ lead: 3, theme: "dark" });
  set({ model: "lim" });
  assert.deepEqual([shown(), waiting.value, calls.length], [["auto", 1], true, 2]);
  await finish("resolve", 2);
  assert.deepEqual([shown(), waiting.value], [["lim", 2], false]);
});

test("an answer that comes late is dropped", async (t) => {
  const { calls, finish, shown } = byHand(t);
  set({ model: "lim" });
  await finish("resolve", "second");
  await tick(calls[0].resolve("first"));
  assert.deepEqual([shown(), calls[0].signal.aborted], [["lim", "second"], true]);
});

test("a failure takes the state back to what is on show, and leaves the rest of it", async (t) => {
  const { calls, finish, shown, task } = byHand(t);
  await finish("resolve", 1);
  set({ model: "tpca", lead: 4 });
  await finish("reject", "too short");
  assert.deepEqual([state.model, state.lead, shown(), calls.length], ["auto", 4, ["auto", 1], 2]);
  assert.deepEqual(task.outcome.value, { error: "too short" });
});

test("so does Cancel, after which it can be asked again", async (t) => {
  const { finish, shown, task } = byHand(t);
  await finish("resolve", 1);
  set({ model: "tpca" });
  await tick(cancelAll());
  assert.deepEqual([state.model, waiting.value], ["auto", false]);
  task.outcome.value.again();
  await finish("resolve", 2);
  assert.deepEqual([state.model, shown(), task.outcome.value], ["tpca", ["tpca", 2], undefined]);
});

test("a draft shows only while nothing else does, and an aside goes as soon as it is out of date", async (t) => {
  const { calls, finish, shown } = byHand(t, true);
  calls[0].draft("rough");
  assert.deepEqual([shown(), waiting.value], [["auto", "rough"], false]);
  await finish("resolve", 1);
  set({ model: "lim" });
  assert.deepEqual([shown(), calls[1].draft], [undefined, undefined]);
});

test("a season, a threshold, a box, the usual years and °C are all asked of one fit", async () => {
  const wave = waveCube({ steps: 144 });
  const file = await engine.export(
    { ...wave, units: "K", values: wave.values.map((v) => 290 + v) },
    { format: "netcdf" },
  );
  const [fitted, cube] = [[], await engine.open(file)];
  const fit = (data, options) => fitted.push(options.model) && engine.fit(data, options);
  whole.value = {
    ...DEFAULTS,
    predictors: [],
    guidance: [],
    model: "persistence",
    record: { engine: { fit }, cube, part: {} },
  };
  const ask = (changes) => {
    set(changes);
    return answerTo(question(), {}, { outlook: true });
  };
  const kelvin = await ask({ above: 290.15 });
  const celsius = await ask({ above: 17, units: "celsius" });
  assert.equal(celsius.original, kelvin.original, "the same temperature is the same question");
  assert.deepEqual([celsius.forecast.exceedance[0].threshold, celsius.forecast.mean.units], [17, "°C"]);
  assert.equal((await ask({ place: [8, 38, 20, 52] })).forecast.areas.mean.labels[0], "Average of 9 cells");
  assert.equal((await ask({ span: 2, normal: [1980, 1990] })).clock.season(0), "Jan–Feb 1992");
  await answerTo(question(), {});
  assert.equal(kelvin.question.above, 290.15);
  await ask({ model: "climatology" });
  assert.deepEqual(fitted, ["persistence", "climatology"]);
});

test("another part of a file keeps the settings that keep their meaning, and other data keeps none", () => {
  const settings = { ...DEFAULTS, model: "lim", variable: "rain", above: 90, season: "total", place: [1, 2], span: 2 };
  const kept = ({ model, above, season, place, span }) => [model, above, season, place, span].filter(Boolean);
  assert.deepEqual(kept(page.withPart(settings, { variable: "rain", from: "1990" })), ["lim", 90, "total", [1, 2], 2]);
  assert.deepEqual(kept(page.withPart(settings, { variable: "heat" })), ["lim", [1, 2], 2]);
  assert.deepEqual(kept(page.movedTo(settings, "own", {})), ["lim"]);
});

test("a link names the files that it was made with, and of two links the last counts", () => {
  const open = {
    ...DEFAULTS,
    data: "own",
    record: { id: "a" },
    predictors: [{ id: "b" }],
    guidance: [],
    ownAreas: { id: "c" },
  };
  assert.equal(page.linkOf(open), "#v=1&data=own&file=a&shapes=c&with=b");
  const { settings, problems } = page.readLink("#v=1&data=ptv&lead=2#v=1&view=past");
  assert.deepEqual([settings.data, settings.lead, settings.view, problems], ["pacific-wind", 1, "past", []]);
});

test("a box with West and East swapped is told from one across the date line", () => {
  const swapped = (west, east, map) => page.isInsideOut([west, 0, east, 9], [map[0], 0, map[1], 9]);
  assert.deepEqual(
    [swapped(140, 120, [110, 160]), swapped(120, 140, [110, 160]), swapped(170, -170, [110, 290])],
    [true, false, false],
  );
  assert.equal(swapped(140, 120, [0, 360]), false, "on the whole Earth it may be meant");
});

test("the area under a curve is the chance that is printed, also where much of it is on zero", () => {
  // Exponential, with a chance `dry` of nothing.
  for (const dry of [0, 0.25]) {
    const below = (value) => dry + (1 - dry) * (1 - Math.exp(-value));
    const levels = [0.002, 0.01, 0.04, 0.1, 0.2, 0.35, 0.5, 0.65, 0.8, 0.9, 0.96, 0.99, 0.998];
    const row = {
      terciles: { lower: 0.3, upper: 1.4, below: below(0.3), above: 1 - below(1.4) },
      exceedance: [{ threshold: 2, probability: 1 - below(2) }],
      quantiles: levels.map((level) => ({ level, value: Math.max(0, -Math.log((1 - level) / (1 - dry))) })),
      intervals: [],
    };
    const { x, density } = page.curveOf(row, [0, Infinity], []);
    const areaTo = (end) =>
      x.reduce((sum, at, i) => (i && at <= end ? sum + ((at - x[i - 1]) * (density[i] + density[i - 1])) / 2 : sum), 0);
    for (const value of [0.3, 1.4, 2, 4]) {
      assert.ok(Math.abs(areaTo(value) - below(value)) < 0.015, `${areaTo(value)} lies under ${value}`);
    }
  }
});
