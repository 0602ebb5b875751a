// A program as it was written against c426546. It is only compiled, and it is never edited to make that pass.
import {
  type Backtest,
  type Cube,
  createEngine,
  drawMap,
  type Engine,
  type Forecast,
  type ForecastOptions,
  RastercastError,
} from "rastercast";
import { RastercastMap } from "rastercast/element";

const cube: Cube = {
  values: new Float32Array(8),
  layout: "grid",
  x: new Float64Array(2),
  y: new Float64Array(2),
  time: null,
  calendar: "standard",
  crs: "",
  name: "field",
  units: "",
  notes: [],
};
const byHand: Forecast = {
  model: "persistence",
  mean: cube,
  sd: null,
  intervals: [{ coverage: 80, lower: cube, upper: cube }],
  details: {},
  notes: [],
};

export async function outlook(file: File, canvas: HTMLCanvasElement): Promise<Uint8Array> {
  const engine: Engine = await createEngine({ workers: 2 });
  const { variables } = await engine.inspect(file);
  const opened: Cube = await engine.open([file], { variable: variables[0].name, bbox: [0, 0, 1, 1] });
  const options: ForecastOptions = { model: "tpca", horizon: 3, transform: "log", bounds: [0, null] };
  const results: Forecast[] = [byHand, await engine.forecast(opened, { ...options, onProgress: console.log })];
  const { origins, results: rows }: Backtest = await engine.backtest(opened, { models: ["auto"], origins: 4 });
  console.log(origins.length, rows[0].overall.skill.climatology.toFixed(2), rows[0].byLead[0].coverage[80]);
  drawMap(canvas, results[1].sd ?? results[1].mean, { step: 1, palette: "magma" }).cellAt(0, 0);
  await engine.export({ values: [1, 2], x: [0], y: [0] }, { format: "csv" });
  await engine.export(await engine.forecast(cube, results[1].options), { format: "geotiff" });
  return engine.export(byHand, { format: "netcdf" });
}

export const isTooShort = (error: unknown) => error instanceof RastercastError && error.code === "too-short";
export const refusal = new RastercastError("bad-file", "not ours", { cause: null });
export const shown: Forecast | null = document.createElement("rastercast-map").forecast;
export const attributes: readonly string[] = RastercastMap.observedAttributes;
