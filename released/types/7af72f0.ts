// Compares today's types with the declarations of 7af72f0. It is only compiled. An error here names what broke.
import type * as Today from "rastercast";
import type { RastercastMap, RastercastMapAttributes, RastercastMapEventMap } from "rastercast/element";
import type * as ReleasedElement from "../testdata/7af72f0/types/element/index.js";
import type * as Released from "../testdata/7af72f0/types/index.js";
import type { AsFunction, AsInput, AsOutput, Named } from "./compare.js";

/** Each released type, beside today's of that name. */
interface Data {
  Areas: [Released.Areas, Today.Areas];
  BacktestOptions: [Released.BacktestOptions, Today.BacktestOptions];
  BacktestRow: [Released.BacktestRow, Today.BacktestRow];
  Basemap: [Released.Basemap, Today.Basemap];
  ChosenOptions: [Released.ChosenOptions, Today.ChosenOptions];
  MapView: [Released.MapView, Today.MapView];
  OverlayOptions: [Released.OverlayOptions, Today.OverlayOptions];
  Projection: [Released.Projection, Today.Projection];
  Backtest: [Released.Backtest, Today.Backtest];
  Control: [Released.Control, Today.Control];
  Covariance: [Released.Covariance, Today.Covariance];
  Cube: [Released.Cube, Today.Cube];
  CubeInput: [Released.CubeInput, Today.CubeInput];
  DeformOptions: [Released.DeformOptions, Today.DeformOptions];
  DrawOptions: [Released.DrawOptions, Today.DrawOptions];
  EngineOptions: [Released.EngineOptions, Today.EngineOptions];
  ErrorCode: [Released.ErrorCode, Today.ErrorCode];
  Forecast: [Released.Forecast, Today.Forecast];
  ForecastOptions: [Released.ForecastOptions, Today.ForecastOptions];
  Model: [Released.Model, Today.Model];
  OpenOptions: [Released.OpenOptions, Today.OpenOptions];
  Scores: [Released.Scores, Today.Scores];
  Series: [Released.Series, Today.Series];
  Source: [Released.Source, Today.Source];
  WaveletFamily: [Released.WaveletFamily, Today.WaveletFamily];
  WaveletOptions: [Released.WaveletOptions, Today.WaveletOptions];
  WaveletResult: [Released.WaveletResult, Today.WaveletResult];
  Weights: [Released.Weights, Today.Weights];
}

type Broken =
  | Named<{ [Name in keyof Data]: AsInput<Data[Name][0], Data[Name][1]> }>
  | Named<{ [Name in keyof Released.Engine]: AsFunction<Released.Engine[Name], Today.Engine[Name]> }>
  | Named<{
      createEngine: AsInput<Parameters<typeof Released.createEngine>, Parameters<typeof Today.createEngine>>;
      drawMap: AsFunction<typeof Released.drawMap, typeof Today.drawMap>;
      drawOverlay: AsFunction<typeof Released.drawOverlay, typeof Today.drawOverlay>;
      loadBasemap: AsFunction<typeof Released.loadBasemap, typeof Today.loadBasemap>;
      ForecastResult: AsOutput<Released.ForecastResult, Today.ForecastResult>;
      Notes: AsOutput<Released.Notes, Today.Notes>;
      ScoresWithTerciles: AsOutput<Released.ScoresWithTerciles, Today.ScoresWithTerciles>;
      RastercastMapAttributes: AsInput<
        Omit<ReleasedElement.RastercastMapAttributes, "onforecast">,
        RastercastMapAttributes
      >;
      RastercastMapEventMap: `lost ${Exclude<keyof ReleasedElement.RastercastMapEventMap, keyof RastercastMapEventMap> & string}`;
      DrawnMap: AsOutput<Released.DrawnMap, Today.DrawnMap>;
      RastercastError: AsOutput<Released.RastercastError, Today.RastercastError>;
      RastercastMap: `lost ${Exclude<keyof ReleasedElement.RastercastMap, keyof RastercastMap> & string}`;
    }>;

export const nothingIsBroken = (broken: Broken): never => broken;
