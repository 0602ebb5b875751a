// The run of maps that an element shows: the last observations, then the forecast, as one cube.
import { lessUsual, normalPeriodOf, usualFrom } from "../cube/anomaly.js";
import { cellsOf, cut, join, positionOf, stepsOf } from "../cube/cells.js";
import { isGeographic, wrapLongitude } from "../cube/crs.js";
import { anomalyPalette } from "../cube/quantity.js";
import { Units } from "../cube/units.js";
import { colourScale } from "../draw/colours.js";
import type { DrawOptions } from "../draw/options.js";
import { RastercastError } from "../error.js";
import { type Outlook, withDryMask } from "../outlook/dry.js";
import { Clock } from "../text/clock.js";
import { english } from "../text/words.js";
import type { Control, Cube, Engine, Forecast } from "../types.js";
import type { LayerName, Request } from "./attributes.js";

export interface Film {
  layer: LayerName;
  severity: Request["severity"];
  cube: Cube;
  /** How many of the cube's steps are observations. */
  observed: number;
  /** How the layer is drawn, unless the attributes say otherwise. */
  looks: DrawOptions;
  /** The forecast and the observations before it, in the terms of the map: as anomalies on that layer, or in °C. */
  forecast: Outlook;
  history?: Cube;
  /** What the file's values were multiplied by. */
  factor: number;
  /** The forecast is a rough one, which the real one will replace. */
  provisional?: boolean;
}

/** What is read out: a cell of the map, or one of the forecast's areas. */
export interface Spot {
  cell: number;
  isArea?: boolean;
}

const LEAD_IN = 12;
/** The colours of anomalies reach at least this share of the observed ones, so that a forecast of nothing looks it. */
const LEAST_REACH = 1 / 3;

/** How many observations to show: a short lead-in, or as far back as `lead` points. */
export function observationsFor({ lead }: Request): number {
  return Math.max(LEAD_IN, 1 - lead);
}

export function refuse(message: string): never {
  throw new RastercastError("bad-option", `<rastercast-map> ${message}`);
}

/** The observations that came before a forecast. A stored one may have been overtaken by them. */
function historyBefore(data: Cube, { mean, referenceTime, options }: Forecast): Cube | undefined {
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
  // A forecast with a start of its own may have seen its first steps, or have stopped well short of them.
  const end = options?.start && referenceTime ? order(referenceTime) + 1 : first && order(first);
  const before = end && data.time ? data.time.findIndex((date) => order(date) >= end) : -1;
  return before === 0 ? undefined : before < 0 ? data : cut(data, 0, before);
}

/** Keeps the chances of one threshold alone, for the maps and the areas alike. */
function withThreshold<F extends Forecast>(forecast: F, threshold: number): F {
  const { exceedance = [], areas } = forecast;
  const chosen = exceedance.filter((each) => Math.abs(each.threshold - threshold) <= 1e-6 * Math.abs(threshold));
  const held = exceedance.map((each) => each.threshold).join(", ");
  if (!chosen.length) refuse(`has threshold="${threshold}", but the stored forecast holds ${held || "none"}`);
  return { ...forecast, exceedance: chosen, areas: areas && withThreshold(areas, threshold) };
}

function anomalyLooks(mean: Cube, past?: Cube): DrawOptions {
  const palette = anomalyPalette(mean);
  const reachOf = (cube?: Cube) => (cube?.values.some((value) => value) ? colourScale(cube, palette).range[1] : 0);
  const reach = Math.max(reachOf(mean), LEAST_REACH * reachOf(past)) || 1;
  return { palette, range: [-reach, reach] };
}

export async function makeFilm(
  engine: () => Promise<Engine>,
  data: Cube | undefined,
  given: Forecast,
  request: Request,
  control: Control,
): Promise<Film> {
  const { layer, severity, threshold } = request;
  const [units, before] = [new Units(data ?? given.mean, request.celsius), data && historyBefore(data, given)];
  let history = before && units.cube(before);
  let forecast: Outlook = withDryMask(units.forecast(given), new Clock(english, history, given), request.dryLimit);
  if (threshold !== undefined) forecast = withThreshold(forecast, threshold);
  if (layer === "anomaly") {
    const period = request.stored ? {} : normalPeriodOf(forecast);
    forecast = lessUsual(
      forecast,
      forecast.usual ?? (await usualFrom(await engine(), forecast.mean, history, control)),
    );
    history &&= await (await engine()).anomalies(history, { ...period, ...control });
  }

  const { mean, sd, terciles, usualChances, drought, dry, exceedance = [], options } = forecast;
  const percents = ({ values }: Cube) => ({ ...mean, units: "%", values: values.map((chance) => 100 * chance) });
  const film = { layer, severity, forecast, history, factor: units.factor, cube: mean, observed: 0, looks: {} };
  if (layer === "uncertainty" && sd) return { ...film, cube: sd, looks: { palette: "blues" } };
  if (layer === "terciles") {
    if (!terciles) refuse('has layer="terciles", but the stored forecast holds none: make it with --terciles');
    return { ...film, looks: { terciles, usualChances, dry } };
  }
  if (layer === "spi" || layer === "drought") {
    if (!drought) refuse(`has layer="${layer}", but the stored forecast holds no drought: make it with --drought`);
    if (layer === "spi")
      return { ...film, cube: { ...mean, values: drought.spi.values }, looks: { palette: "spi", dry } };
    return { ...film, cube: percents(drought[severity]), looks: { palette: "reds", range: [0, 100], dry } };
  }
  if (layer === "exceedance") {
    if (!exceedance.length) refuse('has layer="exceedance" and no threshold: give one, or store one with --thresholds');
    return { ...film, cube: percents(exceedance[0].probability), looks: { palette: "blues", range: [0, 100] } };
  }
  // The observations go before the forecast only if they are in its terms, and it follows on from them.
  const single = (options?.span ?? 1) === 1 && options?.total !== "amount" && !options?.start;
  const observed = history && single ? Math.min(stepsOf(history), observationsFor(request)) : 0;
  const past = history && observed ? cut(history, stepsOf(history) - observed) : undefined;
  const cube = past ? join(past, mean) : mean;
  return {
    ...film,
    cube,
    observed,
    looks: layer === "anomaly" ? anomalyLooks(mean, past) : { dates: layer === "value" },
  };
}
