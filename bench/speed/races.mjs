// rastercast against its peers, in Node and in a page alike. Each race returns median times in milliseconds,
// and throws if the answers disagree.

import { boxesOver, field, jittered, monthlySeries, rowsOf, seasonsWithModels } from "./data.mjs";

export const COMPONENTS = 25;
const ROUNDS = 15;
/** For work that takes seconds. */
const FEW_ROUNDS = 3;
const WARM_UP = 2;
/** For work of a few milliseconds, which the browser takes more calls to optimise. */
const LONG_WARM_UP = 20;

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Times each work on the inputs of seeds 0 onwards, after `warmUp` calls on others. They take turns, so that they meet the same load. */
async function measureEach(input, works, { rounds = ROUNDS, warmUp = WARM_UP } = {}) {
  const runs = works.map(() => []);
  for (let seed = -warmUp; seed < rounds; seed++) {
    for (const [i, work] of works.entries()) {
      const data = input(seed);
      const start = performance.now();
      const answer = await work(data);
      if (seed >= 0) runs[i].push({ ms: performance.now() - start, answer: Array.from(answer) });
    }
  }
  return runs.map((own) => ({ ms: median(own.map(({ ms }) => ms)), answers: own.map(({ answer }) => answer) }));
}

const measure = async (input, work, options) => (await measureEach(input, [work], options))[0];

/** The answers of the rounds that both ran must be within `tolerance`, as a root mean square. */
export function checkAgreement(what, ours, theirs, tolerance) {
  theirs.slice(0, ours.length).forEach((other, round) => {
    const gap = Math.hypot(...ours[round].map((value, i) => value - other[i])) / Math.sqrt(ours[round].length);
    if (!(gap <= tolerance)) throw new Error(`${what}: the answers differ by ${gap}, and may by ${tolerance}`);
  });
}

const monthly = (seed) => monthlySeries(360, seed);
const arima = (engine) => async (series) => (await engine.arima(series, { period: 12, horizon: 12 })).mean;
const stl = (engine) => async (values) => {
  const options = { model: "stl-arima", period: 12, horizon: 12, intervals: [] };
  return (await engine.forecast({ values, x: [0], y: [0] }, options)).mean.values;
};

async function seriesRace(name, warmUp, ours, theirs) {
  const [us, peer] = await measureEach(monthly, [ours, theirs], { warmUp });
  // The libraries choose different models. Ours must be within twice the noise of what follows, and within half
  // the cycle's amplitude of theirs, which a forecast that missed the cycle would not be.
  const futures = us.answers.map((_, seed) => monthlySeries(372, seed).slice(360));
  checkAgreement(`${name} and what follows`, us.answers, futures, 2);
  checkAgreement(name, us.answers, peer.answers, 5);
  return { us: us.ms, peer: peer.ms };
}

/** `cube` is the data of the raster races, and `peers` what loadPeers gives. */
export function racesOf(createEngine, cube, peers) {
  const input = (seed) => jittered(cube, seed);
  const BOXES = boxesOver(cube, 5, 10);
  const predictor = { ...field({ steps: cube.time.length, rows: 12, columns: 22 }), time: cube.time };
  const EVERYTHING = { span: 3, terciles: true, areas: BOXES, predictors: [predictor] };
  const withEngine = async (workers, work) => {
    const engine = await createEngine({ workers });
    return work(engine).finally(() => engine.close());
  };
  const forecast = (engine, options) =>
    measure(input, async (data) => (await engine.forecast(data, options)).mean.values);
  const backtest = (engine) => async (data) =>
    (await engine.backtest(data, { models: ["auto"], origins: 12 })).results.map(({ overall }) => overall.rmse);

  return {
    raster: () =>
      withEngine(2, async (engine) => {
        const leading = async (data) =>
          (await engine.pca(data, { components: COMPONENTS })).eigenvalues.slice(0, COMPONENTS);
        const pca = await measure(input, leading);
        const tpca = await forecast(engine, { model: "tpca", intervals: [] });
        const auto = await forecast(engine, {});
        const peer = await measure((seed) => rowsOf(input(seed)), peers.eigenvalues, { rounds: FEW_ROUNDS, warmUp: 0 });
        checkAgreement("pca", pca.answers, peer.answers, 1e-6 * pca.answers[0][0]);
        return { pca: pca.ms, tpca: tpca.ms, auto: auto.ms, peer: peer.ms, eigenvalues: pca.answers };
      }),

    /** The longest that the calling thread is stuck during a long fit. It would be the whole fit if that ran there. */
    stall: () =>
      withEngine(2, async (engine) => {
        const start = performance.now();
        let [last, longest] = [start, 0];
        const tick = () => {
          const now = performance.now();
          [last, longest] = [now, Math.max(longest, now - last)];
        };
        const timer = setInterval(tick, 1);
        await engine.forecast(cube, { model: "stpca" }).finally(() => clearInterval(timer));
        tick();
        return { us: longest, peer: last - start };
      }),

    series: () =>
      withEngine(2, async (engine) => ({
        arima: await seriesRace("arima", WARM_UP, arima(engine), (series) => peers.arima(series, 12, 12)),
        stl: await seriesRace("stl", LONG_WARM_UP, stl(engine), (series) => peers.mstl(series, 12, 12)),
      })),

    /** What a forecaster's options cost, beside a default forecast. */
    outlook: () =>
      withEngine(2, async (engine) => {
        const ask = (options) => async (data) => (await engine.forecast(data, options)).mean.values;
        const fit = await engine.fit(cube);
        let asked = 0;
        const question = async () => {
          const own = { span: 3, terciles: true, thresholds: [0.01 * asked], areas: [BOXES[asked++ % BOXES.length]] };
          return (await fit.forecast(own)).mean.values;
        };
        const { observed, models } = seasonsWithModels({ years: 40, rows: 100, columns: 100, models: 5 });
        const guided = async () => {
          const { mean, guidance } = await engine.forecast(observed, { horizon: 1, terciles: true, guidance: models });
          if (!guidance.some(({ weight }) => weight > 0.1)) throw new Error("the models were ignored");
          return mean.values;
        };
        const times = await measureEach(input, [ask(), ask(EVERYTHING), question, guided]);
        return times.map(({ ms }) => ms);
      }),

    /** The same work by today's engine and by the one at `url`. */
    change: (url) =>
      withEngine(2, async (engine) => {
        const old = await (await import(url)).createEngine({ workers: 2 });
        const ask = (options) => (by) => async (data) => (await by.forecast(data, options)).mean.values;
        const works = {
          "`forecast`, all defaults": [ask()],
          "`forecast`, `tpca`, no intervals": [ask({ model: "tpca", intervals: [] })],
          "With `span`, `terciles`, 50 areas and a predictor": [ask(EVERYTHING)],
          "`pca`": [(by) => async (data) => (await by.pca(data, { components: COMPONENTS })).eigenvalues],
          "A 12-origin backtest": [backtest, { rounds: FEW_ROUNDS, warmUp: 1 }],
          "Automatic seasonal ARIMA": [arima, {}, monthly],
          "STL and forecast": [stl, { warmUp: LONG_WARM_UP }, monthly],
        };
        const pairs = {};
        for (const [name, [work, rounds, data = input]] of Object.entries(works)) {
          const [us, peer] = await measureEach(data, [work(engine), work(old)], rounds);
          pairs[name] = { us: us.ms, peer: peer.ms };
        }
        await old.close();
        return pairs;
      }),

    async backtest() {
      const [us, peer] = await withEngine(2, (two) =>
        withEngine(1, (one) => measureEach(input, [backtest(two), backtest(one)], { rounds: FEW_ROUNDS, warmUp: 1 })),
      );
      checkAgreement("backtest", us.answers, peer.answers, 0);
      return { us: us.ms, peer: peer.ms };
    },
  };
}

/** From nothing loaded to a default forecast of a small cube, or to an idle Pyodide. */
export async function coldStart(who, url) {
  const cube = field({ steps: 60, rows: 4, columns: 5 });
  const start = performance.now();
  const library = await import(url);
  if (who === "pyodide") await library.loadPyodide();
  else await (await library.createEngine()).forecast(cube);
  return performance.now() - start;
}

/** The milliseconds that a method of the library at `url` takes on a new field. */
export async function timeOnField(url, { method = "forecast", options, workers, ...shape }) {
  const engine = await (await import(url)).createEngine({ workers });
  await engine[method](field({ steps: 400, rows: 10, columns: 10 }));
  const cube = field(shape);
  const start = performance.now();
  const { mean } = await engine[method](cube, options);
  const ms = performance.now() - start;
  if (method === "forecast" && !mean.values.every(Number.isFinite)) throw new Error("the forecast has gaps");
  return ms;
}
