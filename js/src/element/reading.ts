// What a film says of a step and a spot, in words. `lead` is 1 for the first forecast.
import { valueAt } from "../cube/cells.js";
import { quantityOf } from "../cube/quantity.js";
import { outlookRow, spreadOf, statisticOf } from "../outlook/rows.js";
import { cellsOfRow } from "../outlook/table.js";
import type { Clock } from "../text/clock.js";
import type { Words } from "../text/words.js";
import type { Film, Spot } from "./film.js";

/** The layers that hold a spot: the maps' or the areas'. */
export const layersOf = ({ forecast }: Film, { isArea }: Spot) => (isArea && forecast.areas) || forecast;

function kindOf({ layer, forecast }: Film, clock: Clock, lead: number): string {
  const { words } = clock;
  const [over] = forecast.exceedance ?? [];
  if (lead < 1) return words.say("element.observed");
  if (layer === "exceedance") {
    return words.say("element.passing", {
      threshold: words.withUnits(words.exact(over.threshold), forecast.mean.units),
    });
  }
  if (layer === "terciles") return words.say("element.outlook");
  if (clock.span > 1) return words.say("element.season", { statistic: statisticOf(forecast) });
  return words.say("element.ahead", { length: clock.length(lead) });
}

export function captionOf(film: Film, clock: Clock, lead: number): string {
  const kind = kindOf(film, clock, lead);
  const marked = film.provisional && lead > 0 ? clock.words.say("element.provisional", { kind }) : kind;
  return [film.forecast.mean.name, clock.season(lead - 1), marked].filter(Boolean).join(" · ");
}

/** The bounds that the forecast kept to, whether the engine chose them or the page. */
export function limitsOf({ layer, forecast: { options } }: Film, words: Words): string {
  const bounds = Array.isArray(options?.bounds) ? options.bounds : [];
  // A total's limits are not those of one step, and the other layers show no values.
  if (layer !== "value" || (options?.total && bounds.some(Boolean))) return "";
  const [low, high] = bounds.map((limit) => (limit === null ? "" : words.exact(limit)));
  if (low && high) return words.say("element.neverOutside", { low, high });
  return low ? words.say("element.neverBelow", { low }) : high && words.say("element.neverAbove", { high });
}

/** A spot's value at a lead, with its range and its chances; those first, on a map of chances. */
export function readingOf(film: Film, clock: Clock, lead: number, spot: Spot): string {
  const [{ words }, { layer, history }, layers] = [clock, film, layersOf(film, spot)];
  const { mean } = layers;
  const amountOf = (value: number, spread?: number) => {
    const amount = words.amount(value, mean.units, spread);
    return layer === "anomaly" && !Number.isNaN(value) ? words.say("element.anomaly", { amount }) : amount;
  };
  if (lead < 1) {
    const observed = spot.isArea ? layer !== "anomaly" && film.forecast.areas?.history : history;
    return amountOf(observed ? valueAt(observed, clock.seen + lead - 1, spot.cell) : Number.NaN);
  }
  const row = outlookRow(layers, clock, lead - 1, spot.cell);
  if (Number.isNaN(row.forecast)) return words.say("noData");
  const cells = cellsOfRow(words, mean, row);
  const said = (kind: string) =>
    cells.filter((cell) => cell.kind === kind).map(({ title, text }) => `${title} ${text}`);
  const numbers = [amountOf(row.forecast, spreadOf(row)), ...said("range")].join(", ");
  const dry = row.terciles && Number.isNaN(row.terciles.near);
  const thirds = dry ? words.say("third.dry", { quantity: quantityOf(mean) }) : said("third").join(", ");
  const passing = row.exceedance.map(({ threshold, probability }) => {
    const over = words.withUnits(words.exact(threshold), mean.units);
    return words.say("readout.passing", { chance: words.chance(probability), threshold: over });
  });
  const orders = {
    uncertainty: [words.say("element.error", { amount: words.amount(row.sd, mean.units) }), numbers],
    terciles: [thirds, numbers, ...passing],
    exceedance: [...passing, numbers, thirds],
    value: [numbers, thirds, ...passing],
    anomaly: [numbers, thirds],
  };
  return orders[layer].filter(Boolean).join(" · ");
}
