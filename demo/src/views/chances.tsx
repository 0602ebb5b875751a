// One season's chances: as a sentence, a bar and a map, and every area's as a table.
import type { Cube } from "rastercast";
import {
  cellsOfRow,
  favouredOf,
  type Key,
  type OutlookCell,
  type OutlookRow,
  outlookRows,
  outlookTable,
  quantityOf,
  spreadOf,
  statisticOf,
  THIRDS,
  tercileColours,
} from "rastercast/kit";
import type { Answer } from "../state/answer.js";
import { state } from "../state/state.js";
import type { Subject } from "../state/subject.js";
import { paletteOr, scaleOf, valuePalette } from "../ui/scales.js";
import { dataScene, type Marks, type Scene } from "../ui/scene.js";
import { nameOf, prose, t, words } from "../words.js";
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

/** Whether the map shows the chance of passing a value, and not the thirds. */
export const isPassing = (answer: Answer) =>
  thresholdOf(answer) >= 0 && (state.chance === "passing" || !answer.forecast.terciles);

export const thresholdText = (threshold: number, { units }: Cube) => words.withUnits(words.exact(threshold), units);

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
export function verdictOf(answer: Answer, row: OutlookRow): Parameters<typeof t<Key & `verdict.${string}`>> {
  const [{ mean }, { terciles, season }] = [answer.forecast, row];
  const values = { season, quantity: quantityOf(mean), chance: "", threshold: "" };
  if (Number.isNaN(row.forecast)) return ["verdict.noData", values];
  if (isPassing(answer)) return ["verdict.passing", { ...values, ...passingOf(answer, row) }];
  if (!terciles) return [answer.provisional ? "verdict.provisional" : "verdict.noThirds", values];
  if (Number.isNaN(terciles.near)) return ["verdict.dry", values];
  const { third } = favouredOf(terciles) ?? {};
  if (third === undefined) return ["verdict.none", values];
  return [`verdict.${THIRDS[third]}`, { ...values, chance: thirdsOf(mean, row)[third].text }];
}

/** "Forecast total 212 mm, against a usual 180. 80% range 120 to 300.", and the chance that the verdict leaves out. */
export function amountsText(answer: Answer, row: OutlookRow): string {
  if (Number.isNaN(row.forecast)) return "";
  const [{ forecast }, spread, range, passing] = [answer, spreadOf(row), rangeText(row), passingOf(answer, row)];
  const [amount, usual] = [words.amount(row.forecast, forecast.mean.units, spread), words.number(row.usual, spread)];
  return prose(
    t(Number.isNaN(row.usual) ? "amounts" : "amounts.againstUsual", {
      statistic: statisticOf(forecast),
      amount,
      usual,
    }),
    range && `${range}.`,
    passing && !isPassing(answer) && t("amounts.passing", passing),
  );
}

/** Three bars as wide as their chances, each over the values that it stands for. */
export function ChanceBar({ mean, row }: { mean: Cube; row: OutlookRow }) {
  const { terciles } = row;
  if (!terciles || Number.isNaN(terciles.near)) return null;
  const [low, high] = [terciles.lower, terciles.upper].map((limit) => words.number(limit, spreadOf(row)));
  const values = [t("chances.under", { low }), t("range", { low, high }), t("chances.over", { high })];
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
  const { mean, terciles, exceedance = [] } = answer.forecast;
  const values = { name: nameOf(answer.question.record, mean), season: answer.clock.season(step) };
  if (isPassing(answer)) {
    const { threshold, probability } = exceedance[thresholdOf(answer)];
    const caption = t("outlook.map.passing", { ...values, threshold: thresholdText(threshold, mean) });
    return dataScene(
      percentsOf(probability),
      { step, palette: paletteOr("blues"), range: [0, 100], label: t("legend.chance") },
      caption,
      marks,
    );
  }
  if (terciles) return dataScene(mean, { step, terciles }, t("outlook.map.thirds", values), marks);
  return dataScene(mean, { step, ...scaleOf([mean], valuePalette()) }, t("outlook.map.mean", values), marks);
}

/** The attributes that make an element show the same outlook. */
export function outlookTag(answer: Answer, subject: Subject, step: number) {
  const { terciles, exceedance } = answer.forecast;
  const layer = isPassing(answer) ? "exceedance" : terciles ? "terciles" : "value";
  return {
    layer,
    lead: step + 1,
    threshold: exceedance?.[thresholdOf(answer)]?.threshold,
    area: subject.isArea ? subject.name : undefined,
  };
}

const ORDER: OutlookCell["kind"][] = ["third", "exceedance", "forecast", "usual", "range"];

export const chancesFirst = (cells: OutlookCell[]) =>
  ORDER.flatMap((kind) => cells.filter((cell) => cell.kind === kind));

/** The outlook's table for one season. It is of the areas or, given their names, of the stations. */
export function tableOf({ forecast, clock }: Answer, step: number, nameOf?: (cell: number) => string) {
  const places = nameOf ? forecast : forecast.areas;
  if (!places) return undefined;
  const rows = outlookRows(places, clock, nameOf ?? ((area) => places.mean.labels?.[area] ?? ""));
  return outlookTable(words, places.mean, rows)
    .filter((line) => line.step === step)
    .map((line) => ({ ...line, cells: chancesFirst(line.cells) }));
}

export const cellOf = ({ text, favoured }: OutlookCell) => (favoured ? <b>{text}</b> : text);
export const titleOf = ({ kind, title }: OutlookCell, { units }: Cube) =>
  kind === "forecast" ? words.inUnits(title, units) : title;
