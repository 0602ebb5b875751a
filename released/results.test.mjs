// A program that reads a field of any release's results still finds it, with the same type.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { createEngine } from "rastercast";
import { CALLS } from "./cases.mjs";
import { breaksIn, fieldsOf } from "./fields.mjs";
import { releases } from "./record.mjs";

const engine = await createEngine({ workers: 1 });
after(() => engine.close());
const records = releases().map(({ name, read }) => [name, read("results.json")]);

for (const [call, make] of Object.entries(CALLS)) {
  test(`the result of ${call} keeps its released fields`, async () => {
    const today = fieldsOf(await make(engine));
    const held = records.filter(([, results]) => results[call]);
    assert.ok(held.length > 0, "no release was frozen with this call");
    assert.deepEqual(
      held.flatMap(([name, results]) => breaksIn(today, results[call], name)),
      [],
    );
  });
}

test("a field that is lost, emptied or of another type is found", () => {
  const released = { sd: null, intervals: [{ coverage: 80 }], details: { lags: [2], periods: Float64Array.of(12) } };
  const breaks = (change) => breaksIn(fieldsOf({ ...released, ...change }), fieldsOf(released));
  assert.deepEqual(breaks({ more: 1, details: { ...released.details, lags: [] } }), []);
  assert.deepEqual(breaks({ sd: undefined, intervals: [], details: { periods: [12] } }), [
    "result.sd was null, and is undefined",
    "result.intervals.0 was an object, and is undefined",
    "result.details.lags was a list, and is undefined",
    "result.details.periods was Float64Array, and is a list",
  ]);
});
