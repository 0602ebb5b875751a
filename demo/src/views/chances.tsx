// One season's chances: as a sentence, a bar and a map, and every area's as a table.
import type { Cube } from "rastercast";
import {
  cellsOfRow,
  dryText,
  favouredOf,
  footnotesOf,
  type Key,
  type OutlookCell,
  type OutlookRow,
  outlookTable,
  quantityOf,
  spreadOf,
  statisticOf,
  THIRDS,
  tercileColours,
  valueText,
} from "rastercast/kit";
import type { Answer } from "../state/answer.js";
import { isOfDrought } from "../state/question.js";
import { state } from "../state/state.js";
import { type Row, rowsOf, type Subject } from "../state/subject.js";
import { paletteOr, scaleOf, valuePalette } from "../ui/scales.js";
import { dataScene, type Marks, type Scene } from "../ui/scene.js";
import { datesOf, thresholdText } from "../ui/values.js";
import { nameOf, prose, t, words } from "../words.js";
import { indexValues, nowCell, nowOf } from "./drought.js";
import { rangeText } from "./fan.js";

/** Which of an answer's thresholds is on show, or -1: a saved forecast may hold several. */
export function thresholdOf({ forecast: { exceedance = [] } }: Answer): number {
  return exceedance.length
    ? Math.max(
        0,
        exceedance.findIndex(({ threshold }) => threshold === state.above),
      )
    : -1;
}

/** Which of the things that can be asked an answer holds. */
export function heldBy(answer: Answer) {
  const { terciles, index, drought } = answer.forecast;
  const has = { terciles, passing: thresholdOf(answer) >= 0, now: index, drought, spi: drought };
  return (Object.keys(has) as (keyof typeof has)[]).filter((name) => has[name]);
}

/** What the map shows: what was asked for, if the answer holds that. With no chances at all, it is the mean. */
export function kindOf(answer: Answer) {
  const held = heldBy(answer);
  return held.find((name) => name === state.chance) ?? held.at(0) ?? ("mean" as const);
}

/** A row's chance of passing the threshold on show, and that threshold, as they are printed. */
export function passingOf(answer: Answer, row: OutlookRow) {
  const over = row.exceedance[thresholdOf(answer)];
  return (
    over && { chance: words.chance(over.probability), threshold: thresholdText(over.threshold, answer.forecast.mean) }
  );
}

const thirdsOf = (mean: Cube, row: OutlookRow) => cellsOfRow(words, mean, row).filter(({ kind }) => kind === "third");

/** "Drier 58%, Near usual 34%, Wetter 8%"; nothing where there are no thirds. */
export const thirdsText = (mean: Cube, row: OutlookRow) =>
  Number.isFinite(row.terciles?.near) &&
  thirdsOf(mean, row)
    .map(({ title, text }) => `${title} ${text}`)
    .join(", ");

/** The message that a place's outlook comes down to, and its values. */
export function verdictOf(answer: Answer, row: Row): Parameters<typeof t<Key & `verdict.${string}`>> {
  const [{ mean }, { terciles, drought, season }, kind, { severity }] = [answer.forecast, row, kindOf(answer), state];
  const spi = (kind === "now" ? row.now : drought?.spi) ?? Number.NaN;
  const values = { season, severity, quantity: quantityOf(mean), chance: "", threshold: "", ...indexValues(spi) };
  if (Number.isNaN(row.forecast)) return ["verdict.noData", values];
  if (kind === "passing")
    return [row.onset ? "verdict.after" : "verdict.passing", { ...values, ...passingOf(answer, row) }];
  if (kind === "now")
    return [Number.isNaN(spi) ? "verdict.noIndex" : "verdict.now", { ...values, season: `${nowOf(answer)?.season}` }];
  // A season that has thirds lost its chances to the mask.
  if (row.dry && !(terciles && terciles.lower === terciles.upper)) return ["verdict.masked", values];
  if (drought && (kind === "spi" || kind === "drought"))
    return [
      Number.isNaN(spi) ? "verdict.noIndex" : `verdict.${kind}`,
      { ...values, chance: words.chance(drought[severity]) },
    ];
  if (!terciles) return [answer.provisional ? "verdict.provisional" : "verdict.noThirds", values];
  if (Number.isNaN(terciles.near)) return ["verdict.dry", values];
  if (row.noSkill) return ["verdict.noSkill", values];
  const { third } = favouredOf(terciles) ?? {};
  if (third === undefined) return ["verdict.none", values];
  return [`verdict.${THIRDS[third]}`, { ...values, chance: thirdsOf(mean, row)[third].text }];
}

/** "Forecast total 212 mm, against a usual 180. 80% range 120 to 300.", and the chance that the verdict leaves out. */
export function amountsText(answer: Answer, row: OutlookRow): string {
  if (Number.isNaN(row.forecast)) return "";
  const [{ forecast }, spread, range, passing] = [answer, spreadOf(row), rangeText(row), passingOf(answer, row)];
  const [amount, usual] = [words.amount(row.forecast, forecast.mean.units, spread), words.number(row.usual, spread)];
  const dateOf = (wanted: string) =>
    `${cellsOfRow(words, forecast.mean, row).find(({ kind }) => kind === wanted)?.text}`;
  const statistic = statisticOf(forecast);
  const known =
    statistic === "total" && Number.isFinite(row.known) && words.amount(Number(row.known), forecast.mean.units, spread);
  return prose(
    row.onset
      ? t("amounts.onset", { date: dateOf("forecast"), usual: dateOf("usual") })
      : t(Number.isNaN(row.usual) ? "amounts" : "amounts.againstUsual", { statistic, amount, usual }),
    known && t("season.known", { amount: known }),
    range && `${range[0].toUpperCase()}${range.slice(1)}.`,
    passing &&
      kindOf(answer) !== "passing" &&
      (row.onset ? `${t("readout.after", passing)}.` : t("amounts.passing", passing)),
  );
}

/** Three bars as wide as their chances, each over the values that it stands for. */
export function ChanceBar({ mean, row }: { mean: Cube; row: OutlookRow }) {
  const { terciles } = row;
  if (!terciles || Number.isNaN(terciles.near)) return null;
  const [low, high] = [terciles.lower, terciles.upper].map((limit) => valueText(words, row, limit));
  const values = [
    t(row.onset ? "chances.before" : "chances.under", { low }),
    t("range", { low, high }),
    t(row.onset ? "chances.after" : "chances.over", { high }),
  ];
  return (
    <div class="chances">
      <div class="bar">
        {tercileColours(mean).map((background, i) => (
          <i key={background} style={{ background, flexGrow: terciles[THIRDS[i]] }} />
        ))}
      </div>
      <ul aria-label={t("chances")}>
        {thirdsOf(mean, row).map(({ title, text }, i) => (
          <li key={title}>
            {title} <b>{text}</b> <small>{values[i]}</small>
          </li>
        ))}
      </ul>
    </div>
  );
}

/** The same chances are the same cube, so that their map is not drawn again. */
const percents = new WeakMap<Cube, Cube>();

function percentsOf(chances: Cube): Cube {
  if (!percents.has(chances))
    percents.set(chances, { ...chances, units: "%", values: chances.values.map((chance) => 100 * chance) });
  return percents.get(chances) as Cube;
}

export function outlookScene(answer: Answer, step: number, marks?: Marks): Scene {
  const [{ mean, terciles, usualChances, dry, drought, exceedance = [] }, { clock }] = [answer.forecast, answer];
  const [kind, now, { severity }] = [kindOf(answer), nowOf(answer), state];
  const values = { name: nameOf(answer.question.record, mean), season: clock.season(step), severity };
  const percents = { step, range: [0, 100] as [number, number], label: t("legend.chance") };
  if (kind === "passing") {
    const { threshold, probability } = exceedance[thresholdOf(answer)];
    const key = datesOf(mean) ? "outlook.map.after" : "outlook.map.passing";
    const caption = t(key, { ...values, threshold: thresholdText(threshold, mean) });
    return dataScene(percentsOf(probability), { ...percents, palette: paletteOr("blues") }, caption, marks);
  }
  if (kind === "now" && now) {
    const caption = t("outlook.map.now", { ...values, season: now.season, length: clock.length(clock.span) });
    return dataScene(now.index, { step: now.step, palette: "spi" }, caption, marks);
  }
  if (kind === "spi" && drought)
    return dataScene(drought.spi, { step, palette: "spi", dry }, t("outlook.map.spi", values), marks);
  if (kind === "drought" && drought) {
    const options = { ...percents, palette: "reds", dry };
    return dataScene(percentsOf(drought[severity]), options, t("outlook.map.drought", values), marks);
  }
  if (terciles) return dataScene(mean, { step, terciles, usualChances, dry }, t("outlook.map.thirds", values), marks);
  return dataScene(
    mean,
    { step, dates: true, ...scaleOf([mean], valuePalette()) },
    t("outlook.map.mean", values),
    marks,
  );
}

const LAYERS = {
  terciles: "terciles",
  passing: "exceedance",
  now: "spi",
  spi: "spi",
  drought: "drought",
  mean: "value",
};

/** The attributes that make an element show the same outlook. */
export function outlookTag(answer: Answer, subject: Subject, step: number) {
  const [{ exceedance }, { dry }, kind] = [answer.forecast, answer.question, kindOf(answer)];
  return {
    layer: LAYERS[kind],
    severity: kind === "drought" ? state.severity : undefined,
    "dry-limit": dry === 0 ? "none" : dry,
    lead: step + 1,
    threshold: exceedance?.[thresholdOf(answer)]?.threshold,
    area: subject.isArea ? subject.name : undefined,
  };
}

type Kind = OutlookCell["kind"];

const AMOUNTS: Kind[] = ["forecast", "known", "usual", "range"];
const CAME: Kind[] = ["cameThird", "came", "inside"];
const OF_THIRDS: Kind[] = ["third", "usualChances", "exceedance", ...CAME, ...AMOUNTS];
const OF_DROUGHT: Kind[] = ["spi", "drought", ...CAME, "forecast", "known", "usual"];

/** Whether a narrow table can do without a column. */
export const isLesser = ({ kind }: OutlookCell, { forecast }: Answer) =>
  !!(forecast.terciles || forecast.drought) && [...AMOUNTS, "usualChances", "came", "inside"].includes(kind);

/** A table's lines, with the columns of what is asked, and the chances first. */
export function linesOf(answer: Answer, mean: Cube, rows: Row[]) {
  const ofDrought = isOfDrought(kindOf(answer));
  return outlookTable(words, mean, rows).map(({ cells, ...line }) => {
    const row: Row = line.row;
    const named = cells.map((cell) => {
      if (cell.kind !== "spi") return { ...cell, favoured: cell.favoured && !row.noSkill };
      // With no thirds among the columns, it falls to the index to say that a season is dry.
      return { ...cell, title: t("drought.spiAtEnd"), text: row.dry ? dryText(words, mean, row) : cell.text };
    });
    const ordered = (ofDrought ? OF_DROUGHT : OF_THIRDS).flatMap((kind) => named.filter((cell) => cell.kind === kind));
    return { ...line, row, cells: ofDrought ? [...nowCell(row), ...ordered] : ordered };
  });
}

/** The outlook's table for one season. It is of the areas or, given their names, of the stations. */
export function tableOf(answer: Answer, step: number, nameOf?: (cell: number) => string) {
  const places = nameOf ? answer.forecast : answer.forecast.areas;
  return places && linesOf(answer, places.mean, rowsOf(answer, places, nameOf)).filter((line) => line.step === step);
}

/** The sentences that explain what is on show, for these rows and for the map. */
export function footnotesFor(answer: Answer, rows: Row[]): string[] {
  const [{ forecast, clock }, kind] = [answer, kindOf(answer)];
  const shown = {
    ...forecast,
    drought: isOfDrought(kind) && (kind !== "now" || rows.length) ? forecast.drought : undefined,
    known: rows.length ? forecast.known : undefined,
  };
  const masked = forecast.dry && kind !== "now" ? [{ usual: -Infinity } as Row] : [];
  const meaning = kind === "now" ? [t("drought.meaning", { length: clock.length(clock.span) })] : [];
  return [...meaning, ...footnotesOf(words, shown, [...rows, ...masked])];
}

export const cellOf = ({ text, favoured }: OutlookCell) => (favoured ? <b>{text}</b> : text);
export const titleOf = ({ kind, title }: OutlookCell, mean: Cube) =>
  kind === "forecast" && !datesOf(mean) ? words.inUnits(title, mean.units) : title;
