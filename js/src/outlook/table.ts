// An outlook's rows as a table for people. A new layer is an entry in cellsOfRow, and one in csv.ts.
import { stepsOf } from "../cube/cells.js";
import { quantityOf } from "../cube/quantity.js";
import type { Words } from "../text/words.js";
import type { Cube } from "../types.js";
import { type OutlookRow, spreadOf } from "./rows.js";
import { favouredOf, THIRDS, wholePercents } from "./thirds.js";

export interface OutlookCell {
  /** What the column holds, for a table that shows only some. */
  kind: "usual" | "forecast" | "range" | "third" | "exceedance" | "quantile";
  title: string;
  text: string;
  favoured?: boolean;
}

/** A row's numbers as they are printed. Only the first interval is. `mean` says what is forecast. */
export function cellsOfRow(words: Words, mean: Cube, row: OutlookRow, spread = spreadOf(row)): OutlookCell[] {
  const { say } = words;
  const { terciles } = row;
  const cell = (kind: OutlookCell["kind"], title: string, text: string) => ({ kind, title, text });
  const thirds = terciles
    ? THIRDS.map((third, i) => ({
        ...cell(
          "third",
          say(`third.${third}`, { quantity: quantityOf(mean) }),
          words.chance(terciles[third], wholePercents(terciles)[i]),
        ),
        favoured: favouredOf(terciles)?.third === i,
      }))
    : [];
  return [
    cell("usual", say("column.usual"), words.number(row.usual, spread)),
    cell("forecast", say("column.forecast"), words.number(row.forecast, spread)),
    ...row.intervals
      .slice(0, 1)
      .map(({ coverage, lower, upper }) =>
        cell("range", say("column.range", { coverage }), words.range(lower, upper, spread)),
      ),
    ...thirds,
    ...row.exceedance.map(({ threshold, probability }) => {
      // The command line's titles have the number as it was typed.
      const values = { threshold: words.exact(threshold), raw: `${threshold}` };
      return cell("exceedance", say("column.over", values), words.chance(probability));
    }),
    ...row.quantiles.map(({ level, value }) =>
      cell("quantile", say("column.quantile", { level: `${level}` }), words.number(value, spread)),
    ),
  ];
}

/**
 * The printed cells of each place that has a forecast, with one number of decimals. A file of boundaries often reaches
 * far beyond the map, so the other places are left out, unless there is no forecast anywhere.
 */
export function outlookTable(words: Words, mean: Cube, all: OutlookRow[]) {
  const known = new Set(all.filter(({ forecast }) => !Number.isNaN(forecast)).map(({ area }) => area));
  const spread = spreadOf(...all);
  const steps = stepsOf(mean);
  return all.flatMap((row, i) =>
    known.has(row.area) || known.size === 0
      ? { row, place: Math.floor(i / steps), step: i % steps, cells: cellsOfRow(words, mean, row, spread) }
      : [],
  );
}
