// "Outlook": the chances for a coming season, on the map and for one place or area.
import { DROUGHTS, dryText, type OutlookRow, onsetPeriodOf, stepsOf } from "rastercast/kit";
import { usualYearsOf } from "../download/about.js";
import { Offering } from "../download/offer.js";
import { tablesOf } from "../download/tables.js";
import { openToCheck } from "../files/desk.js";
import { type Answer, answerTo } from "../state/answer.js";
import { indices } from "../state/cubes.js";
import { yearlyOrigins } from "../state/evidence.js";
import { dataOf } from "../state/memory.js";
import { hasDroughts, isOfDrought, question } from "../state/question.js";
import { isRate } from "../state/season.js";
import { set, state } from "../state/state.js";
import { rowOf, stepOf, subjectOf } from "../state/subject.js";
import { Chart } from "../ui/chart.js";
import {
  Button,
  choicesOf,
  Figure,
  Folded,
  Hint,
  Input,
  Notice,
  pickFiles,
  rich,
  Select,
  Table,
  Verdict,
} from "../ui/controls.js";
import { amountText, thresholdText } from "../ui/values.js";
import { ErrorText, Outcome, useAnswer } from "../ui/work.js";
import { prose, t, words } from "../words.js";
import {
  AmountControl,
  DryControl,
  FloorControl,
  isSingle,
  ModelControls,
  NormalControl,
  PredictorButton,
  SeasonControl,
  SpanControl,
  UnitsControl,
} from "./asking.js";
import {
  amountsText,
  ChanceBar,
  cellOf,
  footnotesFor,
  heldBy,
  isLesser,
  kindOf,
  outlookScene,
  outlookTag,
  passingOf,
  tableOf,
  thirdsText,
  thresholdOf,
  titleOf,
  verdictOf,
} from "./chances.js";
import { curvePlot } from "./curve.js";
import { DroughtChances, indexFiles, indexPlot, indexValues, nowCell, nowOf } from "./drought.js";
import { Guidance, GuidanceButtons } from "./guidance.js";
import { Caution, cautionOf, Notes, notesOf } from "./notes.js";
import { marksOf, PlaceControls, PlaceMap, Strip } from "./picking.js";
import { Predictors } from "./predictors.js";

type Shown = NonNullable<ReturnType<typeof shownOf>>;

export const useOutlook = () =>
  useAnswer(t("work.chances"), question, (asked, control, draft?: (answer: Answer) => void) =>
    answerTo(asked, control, { outlook: true, draft }),
  );

/** The chosen season and place of an answer. */
function shownOf(answer?: Answer) {
  if (!answer) return undefined;
  const [subject, step] = [subjectOf(answer, state), stepOf(answer, state.lead)];
  const [kind, height] = [kindOf(answer), isSingle() ? 18 : 9];
  const plot = kind === "now" ? indexPlot(answer, subject, height) : curvePlot(answer, subject, step, height);
  return { answer, subject, step, kind, plot, row: rowOf(answer, subject, step) };
}

/** With no value typed yet, a round one near the place's forecast is a place to start. */
function suggestion({ forecast }: Answer, row: OutlookRow): number {
  const value = [row.forecast, forecast.mean.values.find(Number.isFinite)].find(Number.isFinite) ?? 0;
  if (row.onset) return Math.min(Math.round(value), row.onset.days - 1);
  const unit = 10 ** Math.floor(Math.log10(row.sd || Math.abs(value) || 1));
  return Number((Math.round(value / unit) * unit).toPrecision(8));
}

/** The one choice of what to ask. A saved outlook has only what it was saved with. */
function KindControl({ answer, row, kind }: Shown) {
  const { record, above } = state;
  const droughts = hasDroughts(state) ? (["now", "spi", "drought"] as const) : [];
  const thirds = answer.forecast.terciles ? (["terciles"] as const) : [];
  const names = record.stored ? heldBy(answer) : [...thirds, "passing" as const, ...droughts];
  if (names.length < 2 || kind === "mean") return null;
  const choose = (chance: (typeof names)[number]) =>
    set({ chance, above: chance === "passing" && !record.stored ? (above ?? suggestion(answer, row)) : above });
  const choices = choicesOf(names, (name) => t(name === "passing" && row.onset ? "outlook.after" : `outlook.${name}`));
  const waited = isOfDrought(state.chance) && names.find((name) => name === state.chance);
  return <Select label={t("outlook.chance")} value={waited || kind} choices={choices} onChange={choose} />;
}

function Head(shown: Shown) {
  const [{ forecast, clock, provisional }, now] = [shown.answer, shown.kind === "now" && nowOf(shown.answer)];
  const date = clock.issued(forecast) ?? "";
  const saved = date ? "outlook.savedFrom" : "outlook.saved";
  const badge = provisional ? "outlook.provisional" : state.record.stored ? saved : "outlook.from";
  return (
    <div class="map-head">
      <div class="when">
        <h2 class="date">{now ? now.season : shown.row.season}</h2>
        <span class={provisional || now ? "badge" : "badge on"}>{now ? t("key.observed") : t(badge, { date })}</span>
      </div>
      <KindControl {...shown} />
    </div>
  );
}

/** What goes under a place's verdict. */
function detailOf({ answer, row, kind }: Shown): string {
  if (answer.provisional) return t("warning.provisional");
  return kind === "now" ? "" : amountsText(answer, row);
}

function Place(shown: Shown) {
  const { answer, subject, row, kind, plot } = shown;
  return (
    <Figure title={subject.name}>
      <Verdict>{rich(...verdictOf(answer, row))}</Verdict>
      {!isOfDrought(kind) && <ChanceBar mean={answer.forecast.mean} row={row} />}
      {isOfDrought(kind) && kind !== "now" && <DroughtChances row={row} />}
      {plot && <Chart plot={plot} />}
      <Hint>{detailOf(shown)}</Hint>
    </Figure>
  );
}

/** What the pointer reads off a cell of the map. */
function readoutOf({ answer, step, kind }: Shown, cell: number): string {
  const [{ mean }, row] = [answer.forecast, rowOf(answer, { layers: answer.forecast, cell, name: "" }, step)];
  if (Number.isNaN(row.forecast) || kind === "mean") return amountText(mean, step, row.forecast);
  if (kind === "passing") return t(row.onset ? "readout.after" : "readout.passing", passingOf(answer, row));
  if (row.dry && kind !== "now") return `${dryText(words, mean, row)}\n`;
  if (kind === "terciles") return `${thirdsText(mean, row)}\n`;
  if (kind === "drought") return words.chance(row.drought?.[state.severity] ?? Number.NaN);
  const spi = (kind === "now" ? row.now : row.drought?.spi) ?? Number.NaN;
  return Number.isNaN(spi) ? t("noData") : Object.values(indexValues(spi)).join(", ");
}

function Maps(shown: Shown) {
  const { answer, subject, step, row, kind, plot } = shown;
  const [{ mean }, single, years] = [answer.forecast, isSingle(), usualYearsOf(answer)];
  const caution = kind === "now" ? "" : cautionOf(answer, step, kind === "terciles");
  const verdict = verdictOf(answer, row);
  const thirds = !isOfDrought(kind) && thirdsText(mean, row);
  const seasons = kind === "now" ? 1 : stepsOf(mean);
  const footnotes = prose(
    ...footnotesFor(answer, (kind !== "now" && tableOf(answer, step)?.map(({ row }) => row)) || []),
  );
  const sceneOf = (step: number) => outlookScene(answer, step, marksOf(answer, subject));
  return (
    <>
      {!!answer.refusal && (
        <Notice>
          <ErrorText error={answer.refusal} /> {t("outlook.noThirds")}
        </Notice>
      )}
      <Caution answer={answer} text={caution} />
      {single ? (
        <Place {...shown} />
      ) : (
        <>
          <PlaceMap answer={answer} scene={sceneOf(step)} height={0.62} readout={(cell) => readoutOf(shown, cell)} />
          <p class="echo" aria-hidden="true">
            {subject.name}, {rich(...verdict)}
          </p>
          {kind !== "now" && <Strip answer={answer} step={step} sceneOf={sceneOf} />}
        </>
      )}
      <Hint>
        {prose(
          years && t("about.usual", years),
          ...notesOf(answer, "normal-period", kind === "now" ? "" : "season-begun"),
          footnotes,
        )}
      </Hint>
      <Offering
        answer={answer}
        findings={[prose(`${subject.name}, ${t(...verdict)}`, thirds && `${thirds}.`, detailOf(shown)), caution]}
        footnotes={prose(...footnotesFor(answer, []))}
        rows={[[!single && sceneOf(step)], [plot]]}
        film={seasons > 1 ? () => indices(seasons).map(sceneOf) : undefined}
        tables={tablesOf(answer, subject)}
        files={indexFiles(answer)}
        tag={outlookTag(answer, subject, step)}
      />
    </>
  );
}

function AreaTable({ answer, subject, step, kind }: Shown) {
  const lines = answer.areas?.isBox ? undefined : tableOf(answer, step);
  // Under the heading of a season that is over, a forecast's columns would mislead.
  const table = kind === "now" ? lines?.map((line) => ({ ...line, cells: nowCell(line.row) })) : lines;
  if (!table) return null;
  const [[{ cells }], { mean }] = [table, answer.forecast];
  const name = (place: number, area: string) => (
    <Button
      class="link"
      aria-pressed={subject.isArea && subject.cell === place}
      onClick={() => set({ area: place + 1 })}
    >
      {area}
    </Button>
  );
  return (
    <div class="under">
      <Table
        label={t("outlook.everyArea")}
        columns={[t("column.area"), ...cells.map((cell) => titleOf(cell, mean))]}
        lesser={[false, ...cells.map((cell) => isLesser(cell, answer))]}
        rows={table.map(({ place, row, cells }) => [name(place, row.area), ...cells.map(cellOf)])}
      />
    </div>
  );
}

/** What the question leaves open: the value or the date to pass, or how bad a drought. */
function LimitControl({ answer, kind, step = 0 }: Partial<Shown>) {
  const [{ record, above, severity, season }, { cube }] = [state, dataOf(state)];
  const onChange = (above?: number) => set({ above, chance: above === undefined ? "terciles" : "passing" });
  if (isOfDrought(kind)) {
    if (kind !== "drought") return null;
    const choices = choicesOf(DROUGHTS, (name) => t(`severity.${name}`));
    return (
      <Select label={t("ask.severity")} value={severity} choices={choices} onChange={(severity) => set({ severity })} />
    );
  }
  const onset = answer && onsetPeriodOf(answer.forecast.mean, step);
  const label = t(onset ? "ask.after" : "ask.above");
  if (!record.stored && !onset) {
    const units = season === "total" && isRate(cube) ? cube.amountUnits : cube.units;
    return <Input label={words.inUnits(label, units)} value={above} onNumber={onChange} />;
  }
  if (!answer) return null;
  const { mean, exceedance = [] } = answer.forecast;
  const textOf = (value: number) => (value < 0 && onset ? t("none") : thresholdText(value, mean));
  const thresholds = record.stored
    ? exceedance.map(({ threshold }) => threshold)
    : indices(Number(onset?.days) + 1, -1);
  if (!thresholds.length) return null;
  const value = record.stored ? thresholds[thresholdOf(answer)] : Math.floor(above ?? -1);
  const choose = (value: number) => onChange(value < 0 && onset ? undefined : value);
  return <Select label={label} value={value} choices={choicesOf(thresholds, textOf)} onChange={choose} />;
}

export function OutlookView() {
  const { result: answer, task } = useOutlook();
  const [shown, fitted] = [shownOf(answer), !state.record.stored];
  const test = () => set({ view: "skill", starts: yearlyOrigins(question()).length ? "same" : undefined });
  return (
    <div class="stack roomy">
      <div class="split">
        <div class="hero">
          {shown && <Head {...shown} />}
          <Outcome task={task} />
          {shown && <Maps {...shown} />}
        </div>
        <div class="side">
          <div class="toolbar">
            {shown?.kind !== "now" && <SeasonControl answer={answer} />}
            {fitted && <SpanControl />}
          </div>
          {shown && !isSingle() && <Place {...shown} />}
          <div class="stack">
            <div class="toolbar">
              <LimitControl {...shown} />
              {fitted && shown?.kind !== "now" && <AmountControl />}
              <UnitsControl />
            </div>
            <PlaceControls answer={answer} />
          </div>
          {fitted && (
            <>
              <div class="pair">
                <Button onClick={test}>{t("outlook.worked")}</Button>
                <PredictorButton />
                <GuidanceButtons />
              </div>
              <Folded title={t("outlook.method")}>
                <div class="toolbar">
                  <ModelControls />
                </div>
                <FloorControl answer={answer} />
                <NormalControl />
                <DryControl answer={answer} />
              </Folded>
            </>
          )}
          {!fitted && <DryControl answer={answer} />}
          {!fitted && <Button onClick={() => pickFiles(openToCheck)}>{t("check.observed")}</Button>}
          <Notes answer={answer} />
        </div>
        {shown && <AreaTable {...shown} />}
      </div>
      <Guidance answer={answer} step={shown?.step} />
      <Predictors answer={answer} />
    </div>
  );
}
