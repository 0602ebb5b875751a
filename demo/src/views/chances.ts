// A place's chances for one season: as numbers, as a sentence, as a bar, and as a row of a table.
import type { Cube, Forecast } from "rastercast";
import { tercileColours } from "../../../js/src/draw/terciles.js";
import { comparatives, quantityOf } from "../cubes.js";
import { type Child, div, h, table } from "../dom.js";
import { spreadOf } from "../fan.js";
import type { Subject } from "../subject.js";
import { amount, bare, inUnits, percent } from "../words.js";

/** The map leaves a cell pale below this chance, and the sentence follows it. */
const FAVOURED = 0.395;

export interface Odds {
  units: string;
  /** For a season of several steps. */
  kind?: "mean" | "total";
  mean: number;
  usual: number;
  range?: { coverage: number; low: number; high: number };
  /** Below, near and above the usual, and the two values that part them. */
  thirds?: number[];
  limits?: number[];
  passing?: { threshold: number; chance: number };
}

export function oddsOf({ forecast, at }: Subject, lead: number, passing = 0): Odds | undefined {
  if (!forecast) return undefined;
  const { mean, usual, intervals, terciles, exceedance, options: { span = 1, total } = {} } = forecast;
  const read = (layer?: Cube) => (layer ? at(layer)[lead - 1] : Number.NaN);
  const [band, over] = [intervals[0], exceedance?.[passing]];
  return {
    units: mean.units,
    kind: span === 1 ? undefined : total ? "total" : "mean",
    mean: read(mean),
    usual: read(usual),
    range: band && { coverage: band.coverage, low: read(band.lower), high: read(band.upper) },
    thirds: terciles && [terciles.below, terciles.near, terciles.above].map(read),
    limits: terciles && [terciles.lower, terciles.upper].map(read),
    passing: over && { threshold: over.threshold, chance: read(over.probability) },
  };
}

/** Whether every map of thirds is pale throughout. */
export function hasNoLean({ terciles }: Forecast): boolean {
  const layers = terciles ? [terciles.below, terciles.near, terciles.above] : [];
  return layers.length > 0 && !layers.some(({ values }) => values.some((chance) => chance >= FAVOURED));
}

/** No forecast is certain, so none is rounded to look it. */
export const chanceText = (chance: number) =>
  chance < 0.005 ? "under 1%" : chance >= 0.995 ? "over 99%" : percent(chance);

export const shortChance = (chance: number) => (chance < 0.005 ? "<1%" : chance >= 0.995 ? ">99%" : percent(chance));

const capital = (word: string) => word[0].toUpperCase() + word.slice(1);
const spreadIn = ({ range }: Odds) => range && spreadOf(range.low, range.high);

export function thirdNames(cube: Cube): string[] {
  const [less, more] = comparatives(cube).map(capital);
  return [less, "Near usual", more];
}

/** The likeliest third, as a chance and the words that follow it. Where there is none, only words. */
export function thirdsClause(cube: Cube, { mean, thirds = [] }: Odds): [string, string] {
  const most = Math.max(...thirds);
  const [less, more] = comparatives(cube);
  if (Number.isNaN(mean)) return ["", "there is no data here"];
  if (Number.isNaN(most)) {
    return [
      "",
      quantityOf(cube) === "water"
        ? "a dry season, with too little to split into thirds"
        : "this hardly varies from year to year",
    ];
  }
  if (most < FAVOURED) return ["", "no third is clearly favoured"];
  const third = [`a ${less} third than usual`, "the middle third, near the usual", `a ${more} third than usual`];
  return [chanceText(most), ` chance of ${third[thirds.indexOf(most)]}`];
}

export function passingClause({ passing, units }: Odds): [string, string] {
  if (!passing || Number.isNaN(passing.chance)) return ["", "there is no data here"];
  return [chanceText(passing.chance), ` chance of more than ${thresholdText(passing.threshold, units)}`];
}

/** With the figures that it was typed with, and no more. */
export function thresholdText(threshold: number, units: string): string {
  return amount(threshold, units, Math.abs(threshold) / 1e5)
    .replace(/^(\S*\.\d*?)0+(?= |$)/, "$1")
    .replace(/\.(?= |$)/, "");
}

/** Three bars as wide as their chances, each over the values that it stands for. */
export function chanceBar(cube: Cube, odds: Odds): Child {
  const { thirds, limits = [], units } = odds;
  if (!thirds?.every(Number.isFinite)) return false;
  const [low, high] = limits.map((limit) => bare(limit, units, spreadIn(odds)));
  const values = [`under ${low}`, `${low} to ${high}`, `over ${high}`];
  const bars = tercileColours(cube).map((colour, i) => {
    const bar = h("i", {});
    Object.assign(bar.style, { background: colour, flexGrow: thirds[i] });
    return bar;
  });
  const labels = thirdNames(cube).map((name, i) =>
    h("li", {}, `${name} `, h("b", {}, shortChance(thirds[i])), h("small", {}, ` ${values[i]}`)),
  );
  return div("chances", div("bar", ...bars), h("ul", { "aria-label": "The three chances" }, ...labels));
}

/** "Forecast 212 mm, against a usual 180 mm. 80% range 120 to 300." */
export function amountsText(odds: Odds): string {
  const { mean, usual, range, units, kind } = odds;
  if (Number.isNaN(mean)) return "";
  const spread = spreadIn(odds);
  const against = Number.isNaN(usual) ? "" : `, against a usual ${bare(usual, units, spread)}`;
  const band = range
    ? `; ${range.coverage}% range ${bare(range.low, units, spread)} to ${bare(range.high, units, spread)}`
    : "";
  return `Forecast ${kind ? `${kind} ` : ""}${amount(mean, units, spread)}${against}${band}.`;
}

/** One row for each area, under the heading that picks it. */
export function oddsTable(cube: Cube, rows: [Child, Odds][]): HTMLElement {
  const { range, thirds, passing, units } = rows[0][1];
  const columns = [
    "Area",
    "Usual",
    `Forecast${inUnits(units, ",")}`,
    ...(range ? [`${range.coverage}% range`] : []),
    ...(thirds ? thirdNames(cube) : []),
    ...(passing ? [`Over ${thresholdText(passing.threshold, units)}`] : []),
  ];
  // One number of decimals for all the rows, as the middle one of their ranges needs.
  const spreads = rows.map(([, odds]) => spreadIn(odds) ?? 0).filter((spread) => spread > 0);
  const text = (value: number) => bare(value, units, spreads.toSorted((a, b) => a - b)[spreads.length >> 1]);
  const cells = rows.map(([heading, odds]) => {
    const most = Math.max(FAVOURED, ...(odds.thirds ?? []));
    return [
      heading,
      text(odds.usual),
      text(odds.mean),
      ...(odds.range
        ? [Number.isNaN(odds.mean) ? "no data" : `${text(odds.range.low)} to ${text(odds.range.high)}`]
        : []),
      ...(odds.thirds ?? []).map((chance) => (chance === most ? h("b", {}, shortChance(chance)) : shortChance(chance))),
      ...(odds.passing ? [shortChance(odds.passing.chance)] : []),
    ];
  });
  return table(columns, cells);
}
