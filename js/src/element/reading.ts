// What a film says of a step and a spot, in words. `lead` is 1 for the first forecast.
import { valueAt } from "../cube/cells.js";
import { type OnsetPeriod, onsetPeriodOf } from "../cube/onset.js";
import { outlookRow, spreadOf, statisticOf } from "../outlook/rows.js";
import { cellsOfRow, dryText, type OutlookCell, spiText } from "../outlook/table.js";
import type { Clock } from "../text/clock.js";
import type { Words } from "../text/words.js";
import type { Cube } from "../types.js";
import type { Film, Spot } from "./film.js";

/** The layers that hold a spot: the maps' or the areas'. */
export const layersOf = ({ forecast }: Film, { isArea }: Spot) => (isArea && forecast.areas) || forecast;

function thresholdText(words: Words, mean: Cube, step: number, threshold: number): string {
  const onset = onsetPeriodOf(mean, step);
  return onset ? words.onset(onset, Math.floor(threshold)) : words.withUnits(words.exact(threshold), mean.units);
}

function kindOf({ layer, severity, forecast }: Film, clock: Clock, lead: number): string {
  const [{ words }, { mean, exceedance = [] }] = [clock, forecast];
  if (lead < 1) return words.say("element.observed");
  if (layer === "exceedance") {
    const threshold = thresholdText(words, mean, lead - 1, exceedance[0].threshold);
    return words.say(onsetPeriodOf(mean, 0) ? "element.after" : "element.passing", { threshold });
  }
  if (layer === "spi") return words.say("element.spi");
  if (layer === "drought") return words.say("element.drought", { severity });
  if (layer === "terciles") return words.say("element.outlook");
  if (statisticOf(forecast)) return words.say("element.season", { statistic: statisticOf(forecast) });
  // The name of a year's season says when it is.
  if (clock.seasonDays < 0.9 * clock.stepDays && clock.stepDays > 350) return words.say("element.forecast");
  return words.say("element.ahead", { length: clock.length(lead + clock.shift) });
}

export function captionOf(film: Film, clock: Clock, lead: number): string {
  const kind = kindOf(film, clock, lead);
  const marked = film.provisional && lead > 0 ? clock.words.say("element.provisional", { kind }) : kind;
  return [clock.words.variable(film.forecast.mean), clock.season(lead - 1), marked].filter(Boolean).join(" · ");
}

/** The bounds that the forecast kept to, whether the engine chose them or the page. */
export function limitsOf({ layer, forecast: { mean, options } }: Film, words: Words): string {
  const bounds = Array.isArray(options?.bounds) ? options.bounds : [];
  // A total's limits are not those of one step, and the other layers show no values.
  if (layer !== "value" || onsetPeriodOf(mean, 0) || (options?.total && bounds.some(Boolean))) return "";
  const [low, high] = bounds.map((limit) => (limit === null ? "" : words.exact(limit)));
  if (low && high) return words.say("element.neverOutside", { low, high });
  return low ? words.say("element.neverBelow", { low }) : high && words.say("element.neverAbove", { high });
}

/** A spot's value at a lead, with its range and its chances; those first, on a map of chances. */
export function readingOf(film: Film, clock: Clock, lead: number, spot: Spot): string {
  const [{ words }, { layer, history }, layers] = [clock, film, layersOf(film, spot)];
  const { mean } = layers;
  const amountOf = (value: number, onset?: OnsetPeriod, spread?: number) => {
    if (onset && !Number.isNaN(value)) return words.onset(onset, value);
    const amount = words.amount(value, mean.units, spread);
    return layer === "anomaly" && !Number.isNaN(value) ? words.say("element.anomaly", { amount }) : amount;
  };
  if (lead < 1) {
    const observed = spot.isArea ? layer !== "anomaly" && film.forecast.areas?.history : history;
    const step = clock.seen + lead - 1;
    return observed ? amountOf(valueAt(observed, step, spot.cell), onsetPeriodOf(observed, step)) : words.say("noData");
  }
  const row = outlookRow(layers, clock, lead - 1, spot.cell);
  if (Number.isNaN(row.forecast)) return words.say("noData");
  const cells = cellsOfRow(words, mean, row);
  const said = (...kinds: OutlookCell["kind"][]) =>
    cells
      .filter(({ kind }) => kinds.includes(kind))
      .map(({ kind, title, text }) =>
        kind === "range" ? words.say("element.amount", { title, text }) : `${title} ${text}`,
      );
  const date = row.onset && cells.find(({ kind }) => kind === "forecast")?.text;
  const numbers = [date ?? amountOf(row.forecast, undefined, spreadOf(row)), ...said("range", "known")].join(", ");
  const dry = row.dry && dryText(words, mean, row);
  const thirds = dry || said("third", "usualChances").join(", ");
  const spi = row.drought?.spi ?? Number.NaN;
  const index = Number.isNaN(spi) ? dry : `${spiText(words, spi)}, ${said("spi")}`;
  const drought = Number.isNaN(spi) ? dry : said("drought").join(", ");
  const passing = row.exceedance.map(({ threshold, probability }) =>
    words.say(row.onset ? "readout.after" : "readout.passing", {
      chance: words.chance(probability),
      threshold: thresholdText(words, mean, lead - 1, threshold),
    }),
  );
  const orders = {
    uncertainty: [words.say("element.error", { amount: words.amount(row.sd, mean.units) }), numbers],
    terciles: [thirds, numbers, ...passing],
    exceedance: [...passing, numbers, thirds],
    spi: [index, numbers],
    drought: [drought, numbers],
    value: [numbers, thirds, index, ...passing],
    anomaly: [numbers, thirds],
  };
  return [...new Set(orders[layer])].filter(Boolean).join(" · ");
}
