// The engine's own behaviour in Node: inputs, options, progress, cancelling, teams, and the life of its workers.

import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after, describe, test } from "node:test";
import { promisify } from "node:util";
import { runInNewContext } from "node:vm";
import { createEngine, RastercastError } from "rastercast";
import { dist, root, waveCube } from "./helpers.mjs";

const engine = await createEngine({ workers: 2 });
after(() => engine.close());

const QUICK = { model: "persistence", period: 0, horizon: 1, intervals: [] };
/** A call that takes far longer than any test waits. */
const slowCall = (on, control) =>
  on.backtest(waveCube({ steps: 600, rows: 20, columns: 20 }), { models: ["tpca"], origins: 200, ...control });
const lastStep = ({ values, x, y }) => Array.from(values.slice(-x.length * y.length));

async function refuses(promise, code, message) {
  await assert.rejects(promise, (error) => {
    assert.ok(error instanceof RastercastError, error);
    assert.match(error.message, message);
    assert.equal(error.code, code);
    return true;
  });
}

async function assertWorks(on) {
  const { details, smooth } = await on.modwt([1, 3, 5, 7], { family: "haar", levels: 1 });
  assert.deepEqual(
    Array.from(smooth, (value, i) => Math.round(value + details[0][i])),
    [1, 3, 5, 7],
  );
}

/** An engine, and the Node workers that start while the test runs. */
async function watchedEngine(context, options) {
  const workers = [];
  const watch = (worker) => workers.push(worker);
  process.on("worker", watch);
  const watched = await createEngine(options);
  context.after(() => process.off("worker", watch) && watched.close());
  return { watched, workers };
}

function runScript(source, flags = []) {
  const prelude = 'import { createEngine } from "rastercast"; import { waveCube } from "./js/test/helpers.mjs";';
  const args = [...flags, "--input-type=module", "-e", prelude + source];
  return promisify(execFile)(process.execPath, args, { cwd: root, timeout: 60_000 });
}

describe("inputs", () => {
  test("every method of the declarations reaches a method in Go", async () => {
    const declarations = readFileSync(join(root, "js/src/types/engine.ts"), "utf8");
    const body = /^export interface Engine \{$(.*?)^\}/ms.exec(declarations)[1];
    const names = [...new Set([...body.matchAll(/^ {2}(\w+)\(/gm)].map(([, name]) => name))];
    assert.deepEqual(Object.keys(engine).sort(), names.toSorted());
    const series = ["modwt", "dwt", "arnn", "describe", "decompose", "arima", "ssa"];
    const files = ["inspect", "preview", "open", "openForecast", "openAreas"];
    for (const name of names.filter((each) => each !== "close")) {
      const data = series.includes(name) ? waveCube().values : files.includes(name) ? new Uint8Array(8) : waveCube();
      const options = { misspelt: 1, ...(name === "simulate" && { process: "ptv" }) };
      await refuses(
        engine[name](...({ simulate: [], verify: [{ mean: data }, data] }[name] ?? [data]), options),
        "bad-option",
        /misspelt/,
      );
    }
  });

  test("any array of numbers is a series, and null is a gap", async () => {
    const expected = await engine.modwt(new Float64Array([1, 3, 5, 7]), { family: "haar", levels: 1 });
    const forms = [
      [1, 3, 5, 7],
      new Int16Array([1, 3, 5, 7]),
      new Float64Array([9, 1, 3, 5, 7, 9]).subarray(1, 5),
      { length: 4, 0: 1, 1: 3, 2: 5, 3: 7 },
      runInNewContext("new Float32Array([1, 3, 5, 7])"),
    ];
    for (const form of forms) assert.deepEqual(await engine.modwt(form, { family: "haar", levels: 1 }), expected);

    const cube = waveCube();
    const values = Array.from(cube.values, (value, i) => (i % 20 === 0 ? null : value));
    const { mean } = await engine.forecast({ ...cube, values }, QUICK);
    assert.deepEqual(Array.from(mean.values, Number.isNaN), [true, ...Array(19).fill(false)]);
  });

  test("the caller's arrays are left alone, and may be reused as soon as the call is made", async () => {
    const cube = waveCube({ rows: 10, columns: 10 });
    await engine.forecast(cube, QUICK);
    assert.deepEqual(cube, waveCube({ rows: 10, columns: 10 }));

    const expected = lastStep(cube);
    const calls = Array.from({ length: 4 }, () => engine.forecast(cube, QUICK));
    cube.values.fill(0);
    for (const { mean } of await Promise.all(calls)) {
      assert.ok(mean.values.every((value, i) => Math.abs(value - expected[i]) < 1e-6));
    }
  });

  test("cubes of one size, whose copies share buffers, keep their own values", async () => {
    const cubes = [1, 2, 3, 4].map((seed) => waveCube({ rows: 16, columns: 16, seed }));
    const check = async (cube) => {
      const { mean } = await engine.forecast(cube, QUICK);
      assert.ok(lastStep(cube).every((value, cell) => Math.abs(mean.values[cell] - value) < 1e-9));
    };
    for (const cube of cubes) await check(cube);
    await Promise.all(cubes.map(check));
  });

  test("any text in a list comes back as it went", async () => {
    const points = { values: [1, 2, 3, 4, 5, 7], layout: "points", x: [0, 1], y: [0, 1] };
    for (const labels of [
      ["a\0b", "c"],
      ["", "é, 東"],
    ]) {
      assert.deepEqual((await engine.forecast({ ...points, labels }, QUICK)).mean.labels, labels);
    }
  });

  test("data of the wrong type is refused by name", async () => {
    const cube = waveCube();
    const cases = [
      [undefined, /the cube is missing/],
      [Promise.resolve(cube), /await it first/],
      [{ ...cube, x: undefined }, /"x" of the cube is missing/],
      [{ ...cube, values: "123" }, /"values" of the cube is the text/],
      [{ ...cube, values: [1, "2"] }, /item 1 of "values"/],
      [{ ...cube, values: [[1], [2]] }, /item 0 of "values" of the cube is an array/],
      [{ ...cube, values: new BigInt64Array(20) }, /BigInt64Array/],
      [{ ...cube, time: [new Date()] }, /item 0 of "time" of the cube is a Date: give ISO dates/],
      [{ ...cube, units: 3 }, /"units" of the cube is 3/],
      [{ ...cube, x: [1, 2, 3, 4, 5, 6, 7] }, /not a whole number of steps/],
    ];
    for (const [input, message] of cases) await refuses(engine.forecast(input), "bad-option", message);
    await refuses(engine.modwt(cube), "bad-option", /the series is an object/);
    await refuses(engine.modwt({ length: 1e12 }), "too-large", /limit/);
  });

  test("a fill value too large to square is refused, not a fault", async () => {
    const cube = { values: [1, 2, -1.7e308, 4, 6, 5, 3, 1], x: [0, 1], y: [0] };
    for (const method of ["pca", "forecast"]) await refuses(engine[method](cube), "bad-option", /make it NaN/);
  });

  test("an option that JSON would lose is refused, not left at its default", async () => {
    const cycle = {};
    cycle.wavelet = cycle;
    const cases = [
      [{ horizon: Number.NaN }, /"horizon" is NaN/],
      [{ intervals: [80, Infinity] }, /"intervals\[1\]" is Infinity/],
      [{ wavelet: { levels: () => 2 } }, /"wavelet.levels" is a function/],
      [{ seed: 1n }, /"seed" is a BigInt/],
      [{ bounds: [Infinity, null] }, /"bounds\[0\]" is Infinity/],
      [{ signal: new AbortController() }, /"signal" is an AbortController/],
      [{ onProgress: true }, /"onProgress" is true/],
      [cycle, /nested too deeply/],
      ["tpca", /give an object/],
    ];
    for (const [options, message] of cases) await refuses(engine.forecast(waveCube(), options), "bad-option", message);
  });

  test("options may be typed arrays, undefined, or open-ended bounds", async () => {
    const options = { ...QUICK, intervals: new Float32Array([50]), bounds: [0, Infinity], seed: undefined };
    const { mean, intervals } = await engine.forecast(waveCube(), options);
    assert.deepEqual(
      intervals.map(({ coverage }) => coverage),
      [50],
    );
    assert.equal(Math.min(...mean.values), 0);
  });

  test("createEngine checks its options, and takes the .wasm in each form", async () => {
    await refuses(createEngine({ workers: 0 }), "bad-option", /"workers" is 0/);
    await refuses(createEngine({ worker: 2 }), "bad-option", /no option "worker"/);
    await refuses(createEngine({ wasmURL: "absent.wasm" }), "load", /absent\.wasm.*wasmURL/);
    await refuses(createEngine({ wasmURL: join(root, "LICENSE") }), "load", /damaged/);
    const empty = new WebAssembly.Module(new Uint8Array([0, 97, 115, 109, 1, 0, 0, 0]));
    await refuses(createEngine({ wasmModule: empty }), "load", /same release/);

    const wasmURL = join(dist, "rastercast.wasm");
    for (const options of [{ wasmURL }, { wasmModule: await WebAssembly.compile(readFileSync(wasmURL)) }]) {
      const other = await createEngine(options);
      await assertWorks(other);
      await other.close();
    }
  });
});

describe("progress and cancelling", () => {
  test("progress never falls, ends at 1, and stops with the call", async () => {
    const reports = [];
    await engine.backtest(waveCube(), { models: ["lim"], origins: 4, onProgress: (report) => reports.push(report) });
    const fractions = reports.map(({ fraction }) => fraction);
    assert.ok(fractions.some((fraction) => fraction < 1));
    assert.deepEqual(
      fractions,
      fractions.toSorted((a, b) => a - b),
    );
    assert.ok(fractions[0] >= 0 && fractions.at(-1) === 1);
    assert.ok(reports.every(({ stage }) => stage.length > 0));
    await assertWorks(engine);
    assert.equal(reports.length, fractions.length);
  });

  test("an onProgress that throws is logged once and loses nothing", async (context) => {
    const logged = context.mock.method(console, "error", () => {});
    const { mean } = await engine.forecast(waveCube(), { ...QUICK, onProgress: () => assert.fail("thrown") });
    assert.equal(mean.values.length, 20);
    assert.equal(logged.mock.callCount(), 1);
  });

  test("an abort ends the workers and rejects with its reason, and the next call is served", async (context) => {
    const { watched, workers } = await watchedEngine(context, { workers: 2 });
    const controller = new AbortController();
    const reason = new Error("enough");
    const slow = slowCall(watched, { signal: controller.signal, onProgress: () => controller.abort(reason) });
    const waiting = assertWorks(watched);
    await assert.rejects(slow, (error) => error === reason);
    await Promise.all([waiting, ...workers.slice(0, 1).map((worker) => worker.threadId < 0 || once(worker, "exit"))]);
  });

  test("a call that is queued, or not yet made, aborts without touching the one that runs", async (context) => {
    const { watched, workers } = await watchedEngine(context, { workers: 1 });
    await assert.rejects(watched.pca(waveCube(), { signal: AbortSignal.abort() }), { name: "AbortError" });
    const controller = new AbortController();
    const running = watched.forecast(waveCube(), { model: "tpca", onProgress: () => controller.abort("no") });
    await assert.rejects(slowCall(watched, { signal: controller.signal }), (reason) => reason === "no");
    assert.equal((await running).model, "tpca");
    assert.equal(workers.length, 1);
  });

  test("close rejects the running call, the queued ones and later ones", async () => {
    const closing = await createEngine({ workers: 1 });
    const calls = [slowCall(closing, { onProgress: () => closing.close() }), closing.pca(waveCube())];
    await Promise.all(calls.map((call) => refuses(call, "internal", /closed/)));
    await refuses(closing.pca(waveCube()), "internal", /closed/);
    await closing.close();
  });
});

describe("workers", () => {
  test("a tiny cube starts no second worker, and a larger one starts them all", async (context) => {
    const { watched, workers } = await watchedEngine(context, { workers: 3 });
    await watched.forecast(waveCube(), QUICK);
    assert.equal(workers.length, 1);
    await watched.forecast(waveCube({ rows: 20, columns: 20 }), QUICK);
    assert.equal(workers.length, 3);
  });

  test("a team of any size gives the same bits, with other calls going on too", async (context) => {
    const cube = waveCube({ rows: 10, columns: 10 });
    const results = [];
    for (const size of [1, 3]) {
      const { watched } = await watchedEngine(context, { workers: size });
      const backtest = () => watched.backtest(cube, { models: ["lim"], origins: 5 });
      const inTurn = [await backtest(), await watched.forecast(cube), await watched.pca(cube, { components: 4 })];
      results.push([...inTurn, ...(await Promise.all([backtest(), backtest()]))]);
    }
    assert.deepEqual(results[1], results[0]);
  });

  test("each of a run of calls gets the whole team", async (context) => {
    const { watched, workers } = await watchedEngine(context, { workers: 2 });
    const cube = waveCube({ rows: 10, columns: 10 });
    await watched.pca(cube);
    const posts = workers.map((worker) => context.mock.method(worker, "postMessage").mock);
    for (let call = 0; call < 20; call++) await watched.pca(cube);
    const callsTo = ({ calls }) => calls.filter((call) => call.arguments[0].type === "call").length;
    assert.deepEqual(posts.map(callsTo), [20, 20]);
  });

  test("a large call ends the idle workers", async (context) => {
    const { watched, workers } = await watchedEngine(context, { workers: 2 });
    await Promise.all([assertWorks(watched), assertWorks(watched)]);
    const ended = workers.map((worker) => context.mock.method(worker, "terminate").mock);
    await refuses(watched.forecast({ values: new Float32Array(9e6), x: [], y: [] }), "bad-option", /no cells/);
    assert.deepEqual(
      ended.map((each) => each.callCount()),
      [0, 1],
    );
  });

  test("the death of a leader or a follower fails the call, and the engine goes on", async (context) => {
    for (const rank of [0, 1]) {
      const { watched, workers } = await watchedEngine(context, { workers: 2 });
      await Promise.all([assertWorks(watched), assertWorks(watched)]);
      await refuses(slowCall(watched, { onProgress: () => workers[rank].terminate() }), "internal", /a worker stopped/);
      await Promise.all([assertWorks(watched), assertWorks(watched)]);
    }
  });

  test("a panic in Go is an error that keeps its message, and the engine goes on", async (context) => {
    const { watched, workers } = await watchedEngine(context, { workers: 1 });
    await assertWorks(watched);
    // The engine's own checks let no such input through, so one call is spoilt on its way to the worker.
    const loop = [];
    loop.push(loop);
    const post = workers[0].postMessage.bind(workers[0]);
    context.mock.method(workers[0], "postMessage", (call) => post({ ...call, data: loop }), { times: 1 });
    await refuses(watched.pca(waveCube()), "internal", /nested too deeply/);
    await assertWorks(watched);
  });

  test("a worker that has grown large is replaced", async (context) => {
    const { watched, workers } = await watchedEngine(context, { workers: 1 });
    const tooMuch = { values: new Float64Array(40e6), x: [], y: [] };
    await refuses(watched.pca(tooMuch), "bad-option", /no cells/);
    await assertWorks(watched);
    assert.equal(workers.length, 2);
  });

  test("running out of memory is too-large, prints nothing, and the engine goes on", async () => {
    const { stdout, stderr } = await runScript(
      `const engine = await createEngine();
       const error = await engine.modwt(new Float64Array(4e6), { levels: 8 }).catch((error) => error);
       console.log(error.code, (await engine.modwt(new Float64Array(64))).smooth.length);`,
      ["--wasm-max-mem-pages=2048"],
    );
    assert.deepEqual({ stdout, stderr }, { stdout: "too-large 64\n", stderr: "" });
  });

  test("a busy engine keeps Node alive, and an idle one does not", async () => {
    const { stdout } = await runScript(
      `await createEngine();
       const engine = await createEngine({ workers: 2 });
       const cube = waveCube({ rows: 10, columns: 10 });
       for (const model of ["lim", "persistence", "tpca"]) engine.forecast(cube, { model }).then(() => console.log("done"));`,
    );
    assert.equal(stdout, "done\n".repeat(3));
  });
});
