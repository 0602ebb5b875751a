// The run of maps that an element shows: the last observations, then the forecast, as one cube.
import { usualOf } from "../cube/anomaly.js";
import { cellsOf, cut, difference, join, positionOf, stepsOf } from "../cube/cells.js";
import { isGeographic, wrapLongitude } from "../cube/crs.js";
import { anomalyPalette, forecastInCelsius, inCelsius } from "../cube/quantity.js";
import { colourScale } from "../draw/colours.js";
import type { DrawOptions } from "../draw/options.js";
import { RastercastError } from "../error.js";
import type { Control, Cube, Engine, Forecast } from "../types.js";
import type { LayerName, Request } from "./attributes.js";

export interface Film {
  layer: LayerName;
  cube: Cube;
  /** How many of the cube's steps are observations. */
  observed: number;
  /** How the layer is drawn, unless the attributes say otherwise. */
  looks: DrawOptions;
  /** The forecast and the observations before it, in the terms of the map: as anomalies on that layer, or in °C. */
  forecast: Forecast;
  history?: Cube;
  /** The forecast is a rough one, which the real one will replace. */
  provisional?: boolean;
}

const LEAD_IN = 12;
/** The colours of anomalies reach at least this share of the observed ones, so that a forecast of nothing looks it. */
const LEAST_REACH = 1 / 3;

/** How many observations to show: a short lead-in, or as far back as `lead` points. */
export function observationsFor({ lead }: Request): number {
  return Math.max(LEAD_IN, 1 - lead);
}

export const spanOf = ({ options }: Forecast) => options?.span ?? 1;

function refuse(message: string): never {
  throw new RastercastError("bad-option", `<rastercast-map> ${message}`);
}

/** The observations that came before a forecast. A stored one may have been overtaken by them. */
function historyBefore(data: Cube, { mean }: Forecast): Cube | undefined {
  // Files keep coordinates in single precision.
  const same = (a: number, b: number, lon: boolean) =>
    Math.abs((lon ? wrapLongitude(a, b) : a) - b) <= 1e-6 * Math.abs(b) + 1e-4;
  const matches = (cell: number) =>
    positionOf(data, cell).every((at, i) => same(at, positionOf(mean, cell)[i], i === 0 && isGeographic(mean)));
  if (cellsOf(data) !== cellsOf(mean) || !Array.from({ length: cellsOf(mean) }).every((_, cell) => matches(cell))) {
    refuse("has src and forecast on different cells: give src the bbox and coarsen that the forecast was made with");
  }
  // As numbers, since a date may come with or without a clock, and in any calendar.
  const order = (date: string) => Number(`${date}`.replace(/(?!^)\D/g, "").padEnd(14, "0"));
  const first = mean.time?.[0];
  const before = first && data.time ? data.time.findIndex((date) => order(date) >= order(first)) : -1;
  return before === 0 ? undefined : before < 0 ? data : cut(data, 0, before);
}

async function asAnomalies(engine: Engine, forecast: Forecast, history: Cube | undefined, control: Control) {
  const usual = await usualOf(engine, forecast, history, control);
  const less = (cube: Cube) => difference(cube, usual);
  const intervals = forecast.intervals.map((each) => ({ ...each, lower: less(each.lower), upper: less(each.upper) }));
  return {
    forecast: { ...forecast, mean: less(forecast.mean), usual: less(usual), intervals, exceedance: undefined },
    history: history && (await engine.anomalies(history, control)),
  };
}

function anomalyLooks(mean: Cube, past?: Cube): DrawOptions {
  const palette = anomalyPalette(mean);
  const reachOf = (cube?: Cube) =>
    cube?.values.some((value) => value) ? colourScale(cube.values, palette).range[1] : 0;
  const reach = Math.max(reachOf(mean), LEAST_REACH * reachOf(past)) || 1;
  return { label: "{units} from the usual", palette, range: [-reach, reach] };
}

export async function makeFilm(
  engine: () => Promise<Engine>,
  data: Cube | undefined,
  given: Forecast,
  request: Request,
  control: Control,
): Promise<Film> {
  const { layer } = request;
  let [forecast, history] = [given, data && historyBefore(data, given)];
  if (request.celsius) forecast = forecastInCelsius(forecast);
  if (history && forecast !== given) history = inCelsius(history);
  if (layer === "anomaly") ({ forecast, history } = await asAnomalies(await engine(), forecast, history, control));

  const { mean, sd, terciles } = forecast;
  const film = { layer, forecast, history, cube: mean, observed: 0, looks: {} };
  if (layer === "uncertainty" && sd)
    return { ...film, cube: sd, looks: { label: "standard error {units}", palette: "blues" } };
  if (layer === "terciles") {
    if (!terciles)
      refuse('has layer="terciles", but the stored forecast holds none: make it with the option "terciles"');
    return { ...film, looks: { terciles } };
  }
  // Single steps have no place in a run of seasons.
  const observed = history && spanOf(forecast) === 1 ? Math.min(stepsOf(history), observationsFor(request)) : 0;
  const past = history && observed ? cut(history, stepsOf(history) - observed) : undefined;
  const cube = past ? join(past, mean) : mean;
  return { ...film, cube, observed, looks: layer === "anomaly" ? anomalyLooks(mean, past) : {} };
}
