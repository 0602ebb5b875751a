// Compares today's types with the declarations of c426546. It is only compiled. An error here names what broke.
import type * as Today from "rastercast";
import type { RastercastMap } from "rastercast/element";
import type { RastercastMap as ReleasedMap } from "../testdata/c426546/types/element/index.js";
import type * as Released from "../testdata/c426546/types/index.js";
import type { AsFunction, AsInput, AsOutput, Named } from "./compare.js";

/** Each released type, beside today's of that name. */
interface Data {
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
      DrawnMap: AsOutput<Released.DrawnMap, Today.DrawnMap>;
      RastercastError: AsOutput<Released.RastercastError, Today.RastercastError>;
      RastercastMap: `lost ${Exclude<keyof ReleasedMap, keyof RastercastMap> & string}`;
    }>;

export const nothingIsBroken = (broken: Broken): never => broken;
