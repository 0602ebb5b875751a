// The Engine: each method checks and copies its input, and runs the Go method of the same name in the pool.

import type { AreaFile } from "./areas/files.js";
import { loadModule } from "./compile.js";
import { loaded } from "./cube/projection.js";
import { areasText, type Sources, sourcesOf } from "./data-options.js";
import { asRastercastError, RastercastError } from "./error.js";
import { exportOf, forecastOf } from "./export.js";
import { prepareSources } from "./files/main.js";
import { fitWith } from "./fit.js";
import { type CheckedCube, type CheckedShape, classOf, cubeOf, type Fields, seriesOf } from "./input.js";
import type { Order } from "./job.js";
import { builtin, isNode } from "./node.js";
import { engineOptionsOf, splitOptions, withOption } from "./options.js";
import { Pool } from "./pool.js";
import { threadSpawner } from "./thread.js";
import { tilesOf } from "./tiles.js";
import type { Engine, EngineOptions, ForecastResult } from "./types.js";

/** Every worker of a team holds the cube and repeats its preparation, so more than a few gain little. */
const DEFAULT_WORKERS_AT_MOST = 4;
/** Below this many values a forecast is over before another worker could start. */
const TINY_CUBE = 5_000;
/** Above this many, a copy in each worker costs more memory than the time is worth. */
const LARGE_CUBE = 8_000_000;
/** The same for pca, which shares only a part of its work. */
const LARGE_FOR_PCA = 2_000_000;

/** `options` replaces the JSON of the caller's. */
type Input = Pick<Order, "data" | "owned" | "team" | "large" | "inTiles"> & { options?: string };

const copied = (data: unknown): Input => ({ data, owned: true, team: "none" });
const series = (data: unknown) => copied(seriesOf(data));
const sizeOf = ({ predictors = [], guidance = [] }: Sources) =>
  [...predictors, ...guidance].reduce((sum, { values }) => sum + values.length, 0);
const cube = (data: unknown, team: Order["team"], others: Sources = {}): Input => {
  const checked = { ...cubeOf(data), ...others };
  const size = checked.values.length + sizeOf(others);
  if (size > LARGE_CUBE) return { ...copied(checked), large: true };
  if (team === "next" && size > LARGE_FOR_PCA) return copied(checked);
  return { ...copied(checked), team: team !== "none" && size < TINY_CUBE ? "running" : team };
};
const ownCube = (data: unknown) => cube(data, "none");
/** Nothing unless the cube is a large grid. Every worker gets a copy of the other cubes. */
const tiles = (data: unknown, others: Sources): Input | undefined => {
  const isLarge = classOf(data) === "Object" && Object(Object(data).values).length > LARGE_CUBE;
  const cut = isLarge && sizeOf(others) <= LARGE_CUBE && tilesOf(data as Fields);
  return cut ? { ...copied({ ...cut, ...others }), team: "all", large: true, inTiles: true } : undefined;
};
const withAreas = async (input: Input, shape: unknown, given: unknown, options: string): Promise<Input> => {
  const { areas } = Object(given);
  if (areas == null) return input;
  return { ...input, options: withOption(options, "areas", await areasText(areas, shape as CheckedShape)) };
};
const outlook = (mayCut: boolean) => (data: unknown, given: unknown, options: string) => {
  const { model = "auto" } = Object(given);
  const others = sourcesOf(given);
  const input = (mayCut && model === "auto" && tiles(data, others)) || cube(data, "all", others);
  return withAreas(input, input.data, given, options);
};
/** A fit and its cube stay with their keeper, and the worker gets copies. */
const fitted = (data: unknown, given: unknown, options: string) => {
  const large = (data as CheckedCube).values.length > LARGE_CUBE;
  return withAreas({ data, owned: false, team: "none", large }, data, given, options);
};
const sources = async (data: unknown): Promise<Input> => ({
  data: await prepareSources(data),
  owned: false,
  team: "none",
});

type Prepare = (data: unknown, given: unknown, options: string) => Input | Promise<Input>;

async function orderOf(method: keyof Engine | "ask", prepare: Prepare, data: unknown, given: unknown): Promise<Order> {
  try {
    const split = splitOptions(method, given);
    return { method, ...split, ...(await prepare(data, given, split.options)) };
  } catch (error) {
    throw asRastercastError(error);
  }
}

/** Needs no arguments: finds its .wasm beside itself. Needs no special HTTP headers. */
export async function createEngine(options?: EngineOptions): Promise<Engine> {
  const pool = await openPool(engineOptionsOf(options));

  const method =
    (name: keyof Engine, prepare: Prepare) =>
    async <Result>(data: unknown, given?: unknown) =>
      (await pool.run(await orderOf(name, prepare, data, given))) as Result;
  const question = async (cube: unknown, given: unknown) => {
    const order = await orderOf("ask", fitted, cube, given);
    return async (fit: unknown) => (await pool.run({ ...order, data: { ...Object(cube), fit } })) as ForecastResult;
  };
  const simulate = method("simulate", () => copied(null));
  const areaFiles = method("openAreas", sources);

  return {
    inspect: method("inspect", sources),
    open: method("open", sources),
    preview: method("preview", sources),
    openForecast: method("openForecast", sources),
    async openAreas(source, given) {
      const files = await areaFiles<AreaFile[]>(source, given);
      return (await loaded("the reader of areas", import("./areas/open.js"))).areasOf(files);
    },
    export: method("export", async (data, given) => copied(await exportOf(data, Object(given).format))),
    anomalies: method("anomalies", ownCube),
    forecast: method("forecast", outlook(true)),
    fit: (data, given) => fitWith({ fit: method("fit", outlook(true)), question }, data, given),
    backtest: method("backtest", outlook(false)),
    verify: (forecast, observed, given) =>
      method("verify", (data, _, options) => {
        const input = copied({ ...cubeOf(data, "the observations"), forecast: forecastOf(forecast) });
        return withAreas(input, input.data, given, options);
      })(observed, given),
    spi: method("spi", ownCube),
    // A worker takes longer to start than to do its share.
    pca: method("pca", (data) => cube(data, "next")),
    modwt: method("modwt", series),
    dwt: method("dwt", series),
    arnn: method("arnn", series),
    describe: method("describe", series),
    decompose: method("decompose", series),
    arima: method("arima", series),
    ssa: method("ssa", series),
    regions: method("regions", (data, given) => cube(data, Object(given).distance === "dtw" ? "all" : "none")),
    covariogram: method("covariogram", ownCube),
    starma: method("starma", ownCube),
    deform: method("deform", ownCube),
    interpolate: method("interpolate", ownCube),
    simulate: (given) => simulate(null, given),
    close: () => pool.close(),
  };
}

/** Starts one worker while the module compiles, so that a host that cannot run them is known at once. */
async function openPool({ workers, wasmURL, wasmModule }: EngineOptions): Promise<Pool> {
  if (isNode && !process.getBuiltinModule) {
    throw new RastercastError("load", `this is Node ${process.versions.node}: rastercast needs 20.16 or later`);
  }
  const spawn = await threadSpawner();
  const module = wasmModule ? Promise.resolve(wasmModule) : loadModule(wasmURL);
  const cores = isNode ? builtin("node:os").availableParallelism() : navigator.hardwareConcurrency || 2;
  const pool = new Pool(spawn, module, workers ?? Math.min(cores, DEFAULT_WORKERS_AT_MOST));
  try {
    await pool.run({ method: "ping", options: "{}", ...copied(null) });
    return pool;
  } catch (error) {
    // When both fail, as from file://, the module's error says more.
    await module;
    throw error;
  }
}
