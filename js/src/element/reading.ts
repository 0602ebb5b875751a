// What a film says of a step and a cell, in words.
import { positionOf, valueAt } from "../cube/cells.js";
import { comparatives } from "../cube/quantity.js";
import {
  amountText,
  numberText,
  percentText,
  periodText,
  placeText,
  rangeText,
  readUnits,
  typeset,
} from "../cube/words.js";
import type { Basemap } from "../draw/basemap.js";
import { dryText } from "../draw/terciles.js";
import type { Cube } from "../types.js";
import { type Film, spanOf } from "./film.js";

/** The period of one of `time`'s steps, which may be a forecast's or an observation's. */
export function periodOf({ forecast, history }: Film, time: string[], step: number): string {
  const spacing = history?.time && history.time.length > 1 ? history.time.slice(-24) : time;
  return periodText(time, step, spanOf(forecast), spacing);
}

/** `lead` is 1 for the first forecast. */
export function captionOf(film: Film, lead: number): string {
  const [{ name, time }, step] = [
    film.layer === "uncertainty" ? film.forecast.mean : film.cube,
    film.observed + lead - 1,
  ];
  const seasonal = spanOf(film.forecast) > 1;
  const date = time && (seasonal ? periodOf(film, time, step) : time[step].replace(/T(\d\d:\d\d)(:00)?/, " $1"));
  const ahead = `forecast, ${lead} ${lead === 1 ? "step" : "steps"} ahead`;
  const season = film.layer === "terciles" ? "outlook" : `forecast ${film.forecast.options?.total ? "total" : "mean"}`;
  const kind = seasonal ? season : lead > 0 ? ahead : "observed";
  return [name, date, lead > 0 && film.provisional ? `provisional ${kind}` : kind].filter(Boolean).join(" · ");
}

/** The bounds that the forecast kept to, whether the engine chose them or the page. */
export function limitsOf({ layer, forecast: { options, mean } }: Film): string {
  // A total's limits are not those of one step, and the other layers show no values.
  if (layer !== "value" || (options?.total && Array.isArray(options.bounds) && options.bounds.some(Boolean))) return "";
  const { factor } = readUnits(mean.units);
  const [low, high] = [0, 1].map((end) => options?.bounds?.[end] ?? Number.NaN);
  const words = [low, high].map((limit, end) =>
    Number.isFinite(limit) ? `${end ? "above" : "below"} ${typeset(`${+(limit * factor).toPrecision(6)}`)}` : "",
  );
  return words.some(Boolean) ? `never ${words.filter(Boolean).join(" or ")}` : "";
}

export function placeOf(cube: Cube, cell: number, basemap?: Basemap): string {
  const label = cube.labels?.[cell];
  if (label) return label.replace(/^\d+$/, "station $&");
  const [x, y] = positionOf(cube, cell);
  const place = basemap?.projection?.inverse(x, y);
  return place && !Number.isNaN(place[0]) ? placeText(...place) : `x ${numberText(x)}, y ${numberText(y)}`;
}

/** Rounding must not make a certainty. */
function chanceText(chance: number): string {
  if (chance > 0 && chance < 0.005) return "<1%";
  return chance < 1 && chance >= 0.995 ? ">99%" : percentText(chance);
}

function chancesOf({ forecast }: Film, step: number, cell: number): string[] {
  const { mean, terciles, exceedance = [] } = forecast;
  const chance = (cube: Cube) => chanceText(valueAt(cube, step, cell));
  const passing = exceedance.map(
    (each) => `${chance(each.probability)} over ${amountText(each.threshold, mean.units)}`,
  );
  if (!terciles) return passing;
  if (Number.isNaN(valueAt(terciles.near, step, cell))) return [dryText(mean).toLowerCase(), ...passing];
  const [less, more] = comparatives(mean);
  return [
    `${chance(terciles.below)} ${less}, ${chance(terciles.near)} near usual, ${chance(terciles.above)} ${more}`,
    ...passing,
  ];
}

/** A cell's value at a lead, with its range and its chances; those first, on the map of chances. */
export function readingOf(film: Film, lead: number, cell: number): string {
  const { cube, observed, layer, forecast } = film;
  const [step, { units }] = [lead - 1, forecast.mean];
  const value = valueAt(cube === forecast.sd ? forecast.mean : cube, observed + step, cell);
  if (Number.isNaN(value)) return "no data";
  const of = layer === "anomaly" ? " from the usual" : "";
  if (lead < 1) return amountText(value, units) + of;
  const [interval] = forecast.intervals;
  const [low, high] = interval ? [interval.lower, interval.upper].map((bound) => valueAt(bound, step, cell)) : [];
  // Three figures of the value or of its range, and more where the range's ends need them.
  const spread = Math.min(high - low, Math.max(Math.abs(value), high - low) / 10);
  const amount = amountText(value, units, spread);
  const numbers =
    amount + of + (low <= high ? `, ${interval.coverage}% range ${rangeText(low, high, units, spread)}` : "");
  const chances = chancesOf(film, step, cell);
  if (cube === forecast.sd) return `${amountText(valueAt(cube, step, cell), units)} standard error · ${numbers}`;
  return (layer === "terciles" ? [...chances, numbers] : [numbers, ...chances]).join(" · ");
}
