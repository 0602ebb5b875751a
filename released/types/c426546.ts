// Compares today's types with the declarations of c426546. It is only compiled. An error here names what broke.
import type * as Today from "rastercast";
import type { RastercastMap } from "rastercast/element";
import type { RastercastMap as ReleasedMap } from "./testdata/c426546/types/element/index.js";
import type * as Released from "./testdata/c426546/types/index.js";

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

type Callable = (...args: never[]) => unknown;
type Leaf = string | number | boolean | Callable | ArrayBufferView | ArrayBuffer | Blob | URL | EventTarget;

/** The path of every member, optional or not. A value that has lost an optional member is still assignable. */
type Paths<T, Depth extends unknown[] = []> = Depth["length"] extends 6
  ? never
  : T extends Leaf
    ? never
    : T extends readonly (infer Item)[]
      ? Paths<Item, Depth>
      : T extends object
        ? { [Key in keyof T & string]-?: Key | `${Key}.${Paths<T[Key], [...Depth, 0]>}` }[keyof T & string]
        : never;

/**
 * T with any word allowed where it lists some, since a result may come to name a new model or calendar.
 * A forecast's `options` are left open, since an option may come to take more forms.
 */
type Widened<T> = T extends string
  ? string
  : T extends Leaf
    ? T
    : T extends object
      ? { [Key in keyof T]: Key extends "options" ? unknown : Widened<T[Key]> }
      : T;

type LostMembers<Old, New> = `lost ${Exclude<Paths<Old>, Paths<New>> & string}`;
/** What breaks a program that gives a value of the released type. */
type AsInput<Old, New> = LostMembers<Old, New> | ([Old] extends [New] ? never : "refuses a released value");
/** What breaks a program that reads a value as the released type. */
type AsOutput<Old, New> = LostMembers<Old, New> | ([New] extends [Widened<Old>] ? never : "gives another type");

type Result<F extends Callable> = Awaited<ReturnType<F>>;
type AsFunction<Old extends Callable, New extends Callable> =
  | (New extends (...args: Parameters<Old>) => unknown ? never : "refuses released arguments")
  | `an argument ${LostMembers<Parameters<Old>, Parameters<New>>}`
  | `the result ${AsOutput<Result<Old>, Result<New>>}`;

type Named<Faults> = { [Name in keyof Faults & string]: `${Name}: ${Faults[Name] & string}` }[keyof Faults & string];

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
