// An outlook's rows as a table for people. A new layer is an entry in cellsOfRow, and one in csv.ts.
import { stepsOf } from "../cube/cells.js";
import { isNever, onsetPeriodOf } from "../cube/onset.js";
import { quantityOf } from "../cube/quantity.js";
import type { Words } from "../text/words.js";
import type { Cube } from "../types.js";
import { DROUGHTS, SPI_CLASSES, spiClassOf } from "./drought.js";
import type { Outlook } from "./dry.js";
import { type OutlookRow, spreadOf, statisticOf } from "./rows.js";
import { EVEN, favouredOf, THIRDS, wholePercents } from "./thirds.js";

export interface OutlookCell {
  /** What the column holds, for a table that shows only some. */
  // biome-ignore format: a list
  kind:
    | "usual" | "known" | "forecast" | "range" | "third" | "usualChances" | "spi" | "drought" | "exceedance" | "quantile"
    | "came" | "cameThird" | "inside";
  title: string;
  text: string;
  favoured?: boolean;
}

const cell = (kind: OutlookCell["kind"], title: string, text: string): OutlookCell => ({ kind, title, text });
const isTied = ({ dry, terciles }: OutlookRow) => !dry && !!terciles?.usual;

/** Any value in a row's terms, without units: a number, or the date of an onset. */
export function valueText(words: Words, row: OutlookRow, value: number, spread = spreadOf(row)): string {
  return row.onset ? words.onset(row.onset, value) : words.number(value, spread);
}

export function rangeText(words: Words, row: OutlookRow, low: number, high: number, spread = spreadOf(row)): string {
  if (!Number.isFinite(low + high)) return words.say("none");
  return words.say("range", { low: valueText(words, row, low, spread), high: valueText(words, row, high, spread) });
}

/** Why a row has no chances: "Dry season", or that what is no rain does not vary. */
export function dryText(words: Words, mean: Cube, { terciles }: OutlookRow): string {
  // A season that has thirds, or was not asked for any, lost its chances to the mask.
  return words.say("third.dry", {
    quantity: terciles?.lower === terciles?.upper && terciles ? quantityOf(mean) : "water",
  });
}

/** "Severe drought", for an index of −1.7. */
export function spiText(words: Words, spi: number): string {
  return Number.isNaN(spi) ? words.say("none") : words.say(`spi.${SPI_CLASSES[spiClassOf(spi)]}`);
}

function thirdCells(words: Words, mean: Cube, row: OutlookRow, withUsual: boolean): OutlookCell[] {
  const { terciles, dry } = row;
  if (!terciles) return [];
  // A chance of 1, to a float, is no certainty while another third has any.
  const most = THIRDS.filter((third) => terciles[third] > 0).length > 1 ? 1 - Number.EPSILON : 1;
  const cells = THIRDS.map((third, i) => ({
    ...cell(
      "third",
      words.say(`third.${third}`, { quantity: quantityOf(mean) }),
      dry && third === "near"
        ? dryText(words, mean, row)
        : words.chance(Math.min(terciles[third], most), wholePercents(terciles)[i]),
    ),
    favoured: favouredOf(terciles)?.third === i,
  }));
  if (!withUsual) return cells;
  const usual = Number.isNaN(terciles.near) ? words.say("none") : wholePercents(terciles.usual ?? EVEN).join("/");
  return [...cells, cell("usualChances", words.say("column.usualChances"), usual)];
}

function droughtCells(words: Words, mean: Cube, row: OutlookRow): OutlookCell[] {
  const { drought, dry, terciles } = row;
  if (!drought) return [];
  return [
    cell("spi", words.say("column.spi"), dry && !terciles ? dryText(words, mean, row) : words.fixed(drought.spi, 2)),
    ...DROUGHTS.map((kind) => cell("drought", words.say(`column.${kind}`), words.chance(drought[kind]))),
  ];
}

function cameCells(words: Words, mean: Cube, row: OutlookRow, spread: number): OutlookCell[] {
  if (!row.came) return [];
  const [{ say }, { value, third, inside }] = [words, row.came];
  const thirdText = third ? say(`third.${third}`, { quantity: quantityOf(mean) }) : say("none");
  const insideText = inside === null ? say("none") : say("table.inside", { inside });
  return [
    cell("came", say("column.came"), valueText(words, row, value, spread)),
    ...(row.terciles ? [cell("cameThird", say("column.cameThird"), thirdText)] : []),
    ...(row.intervals.length > 0 ? [cell("inside", say("column.inside"), insideText)] : []),
  ];
}

/**
 * A row's numbers as they are printed. Only the first interval is. `mean` says what is forecast.
 * A table gives all its rows one `spread`, and the usual chances if any of them needs those.
 */
export function cellsOfRow(
  words: Words,
  mean: Cube,
  row: OutlookRow,
  spread = spreadOf(row),
  withUsual = isTied(row),
): OutlookCell[] {
  const { say } = words;
  const text = (value: number) => valueText(words, row, value, spread);
  // A mean takes no onset for a late one, so its date says when none is likely too.
  const meanText = (value: number, high = Number.NaN) =>
    row.onset && isNever(row.onset, high) && !isNever(row.onset, value)
      ? say("date.orNever", { date: text(value) })
      : text(value);
  return [
    cell("usual", say("column.usual"), meanText(row.usual, row.terciles?.upper)),
    ...(row.soFar === undefined ? [] : [cell("known", say("column.known"), text(row.soFar))]),
    cell("forecast", say("column.forecast"), meanText(row.forecast, row.intervals[0]?.upper)),
    ...row.intervals
      .slice(0, 1)
      .map(({ coverage, lower, upper }) =>
        cell("range", say("column.range", { coverage }), rangeText(words, row, lower, upper, spread)),
      ),
    ...thirdCells(words, mean, row, withUsual),
    ...droughtCells(words, mean, row),
    ...row.exceedance.map(({ threshold, probability }) => {
      // The command line's titles have the number as it was typed.
      const values = { threshold: words.exact(threshold), raw: `${threshold}` };
      const title = row.onset ? say("column.after", { date: text(Math.floor(threshold)) }) : say("column.over", values);
      return cell("exceedance", title, words.chance(probability));
    }),
    ...row.quantiles.map(({ level, value }) =>
      cell("quantile", say("column.quantile", { level: `${level}` }), text(value)),
    ),
    ...cameCells(words, mean, row, spread),
  ];
}

/**
 * The printed cells of each place that has a forecast, with one number of decimals. A file of boundaries often reaches
 * far beyond the map, so the other places are left out, unless there is no forecast anywhere.
 */
export function outlookTable(words: Words, mean: Cube, all: OutlookRow[]) {
  const known = new Set(all.filter(({ forecast }) => !Number.isNaN(forecast)).map(({ area }) => area));
  const [spread, withUsual] = [spreadOf(...all), all.some(isTied)];
  const steps = stepsOf(mean);
  return all.flatMap((row, i) =>
    known.has(row.area) || known.size === 0
      ? { row, place: Math.floor(i / steps), step: i % steps, cells: cellsOfRow(words, mean, row, spread, withUsual) }
      : [],
  );
}

/** The sentences that some rows of a forecast need under them. */
export function footnotesOf(words: Words, forecast: Outlook, rows: OutlookRow[]): string[] {
  const [{ say }, { mean, known, drought, dryLimit }] = [words, forecast];
  const limit = dryLimit && words.withUnits(words.exact(dryLimit), mean.units);
  return [
    onsetPeriodOf(mean, 0) && say("table.onset"),
    known && say("table.known", { statistic: statisticOf(forecast) }),
    drought && say("table.drought"),
    rows.some(isTied) && say("table.usualChances"),
    limit && rows.some(({ usual }) => usual < dryLimit) && say("table.dry", { limit }),
  ].flatMap((sentence) => sentence || []);
}
