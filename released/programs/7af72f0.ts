// A program as it was written against 7af72f0. It is only compiled, and it is never edited to make that pass.
import {
  type Areas,
  type BacktestOptions,
  type Cube,
  createEngine,
  drawMap,
  type Forecast,
  type ForecastOptions,
  type ForecastResult,
  loadBasemap,
  type Notes,
} from "rastercast";
import type { RastercastMapAttributes } from "rastercast/element";

const hasNoSkill = ({ noteCodes }: Notes) => noteCodes.includes("no-skill");

export async function outlook(rain: File, sea: URL, districts: File[], canvas: HTMLCanvasElement) {
  const engine = await createEngine({ wasmURL: "rastercast-full.wasm" });
  const cube: Cube & Notes = await engine.open(rain, { every: "month", reduce: "sum", nodata: [-9999] });
  const early: Cube & Notes = { ...cube, values: cube.values.slice(0, 8), time: cube.time?.slice(0, 2) ?? null };
  const areas: Areas = await engine.openAreas(districts);
  const options: ForecastOptions = {
    span: 3,
    total: true,
    terciles: { from: "1991", to: "2020" },
    thresholds: [100],
    quantiles: [0.5],
    areas,
    predictors: [await engine.open(sea), early],
    outliers: "keep",
    transform: "sqrt",
    bounds: "auto",
  };
  const result: ForecastResult = await engine.forecast(cube, options);
  console.log(hasNoSkill(result), result.options.bounds?.[0], result.usual.units, result.referenceTime?.length);
  console.log(result.areas?.history.labels, result.exceedance?.[0].probability, result.predictors?.[0].trust[0]);
  drawMap(canvas, result.terciles?.above ?? result.mean, { basemap: await loadBasemap(cube) });

  const tests: BacktestOptions = { ...options, models: ["auto", "advection"], areaWeights: true };
  const [row] = (await engine.backtest(cube, tests)).results;
  console.log(row.overall.rpss?.toFixed(2), row.overall.roc?.above, row.areas?.[0].byLead[0].reliability?.[0].count);

  const byHand: Forecast = {
    model: "auto",
    mean: cube,
    sd: null,
    intervals: [],
    details: {},
    notes: [],
    noteCodes: [],
  };
  const stored: Forecast & Notes = await engine.openForecast(await engine.export(byHand, { format: "netcdf" }));
  return engine.forecast(cube, stored.options);
}

export const attributes: RastercastMapAttributes = { forecast: "out.nc", layer: "terciles", span: "3", total: "" };
const map = document.createElement("rastercast-map");
map.forecast = "out.nc";
map.range = [0, 30];
map.addEventListener("forecast", ({ detail }) => console.log(detail.mean.name));
map.addEventListener("error", ({ detail }) => console.log(detail.code));
