// "Outlook": the chances for a coming season, on the map and for one place or area.
import { type OutlookRow, outlookRow, quantityOf, stepsOf } from "rastercast/kit";
import { usualYearsOf } from "../download/about.js";
import { Offering } from "../download/offer.js";
import { tablesOf } from "../download/tables.js";
import { type Answer, answerTo } from "../state/answer.js";
import { indices } from "../state/cubes.js";
import { yearlyOrigins } from "../state/evidence.js";
import { dataOf } from "../state/memory.js";
import { question } from "../state/question.js";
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
  rich,
  Segments,
  Select,
  Table,
  Verdict,
} from "../ui/controls.js";
import { ErrorText, Outcome, useAnswer } from "../ui/work.js";
import { prose, t, words } from "../words.js";
import {
  AmountControl,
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
  isPassing,
  outlookScene,
  outlookTag,
  passingOf,
  tableOf,
  thirdsText,
  thresholdOf,
  thresholdText,
  titleOf,
  verdictOf,
} from "./chances.js";
import { curvePlot } from "./curve.js";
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
  return {
    answer,
    subject,
    step,
    row: rowOf(answer, subject, step),
    plot: curvePlot(answer, subject, step, isSingle() ? 18 : 9),
  };
}

/** With no value typed yet, a round one near the place's forecast is a place to start. */
function suggestion({ forecast }: Answer, row: OutlookRow): number {
  const value = [row.forecast, forecast.mean.values.find(Number.isFinite)].find(Number.isFinite) ?? 0;
  const unit = 10 ** Math.floor(Math.log10(row.sd || Math.abs(value) || 1));
  return Number((Math.round(value / unit) * unit).toPrecision(8));
}

function Head({ answer, row }: Shown) {
  const [
    { forecast, clock, provisional },
    {
      record: { stored },
      above,
      chance,
    },
  ] = [answer, state];
  const date = clock.issued(forecast) ?? "";
  const kind = provisional
    ? "outlook.provisional"
    : !stored
      ? "outlook.from"
      : date
        ? "outlook.savedFrom"
        : "outlook.saved";
  const choose = (chance: "terciles" | "passing") =>
    set({ chance, above: chance === "passing" && !stored ? (above ?? suggestion(answer, row)) : above });
  return (
    <div class="map-head">
      <div class="when">
        <h2 class="date">{row.season}</h2>
        <span class={provisional ? "badge" : "badge on"}>{t(kind, { date })}</span>
      </div>
      {forecast.terciles && (!stored || thresholdOf(answer) >= 0) && (
        <Segments
          label={t("outlook.chance")}
          value={stored || above !== undefined ? chance : "terciles"}
          choices={choicesOf(["terciles", "passing"], (name) => t(`outlook.${name}`))}
          onChange={choose}
        />
      )}
    </div>
  );
}

function Place({ answer, subject, row, plot }: Shown) {
  return (
    <Figure title={subject.name}>
      <Verdict>{rich(...verdictOf(answer, row))}</Verdict>
      <ChanceBar mean={answer.forecast.mean} row={row} />
      {plot && <Chart plot={plot} />}
      <Hint>{answer.provisional ? t("warning.provisional") : amountsText(answer, row)}</Hint>
    </Figure>
  );
}

/** What the pointer reads off a cell of the map. */
function readoutOf(answer: Answer, step: number, cell: number): string {
  const [{ mean }, row] = [answer.forecast, outlookRow(answer.forecast, answer.clock, step, cell)];
  if (Number.isNaN(row.forecast) || !(row.terciles || isPassing(answer))) return words.amount(row.forecast, mean.units);
  if (isPassing(answer)) return t("readout.passing", passingOf(answer, row));
  return `${thirdsText(mean, row) || t("third.dry", { quantity: quantityOf(mean) })}\n`;
}

function Maps(shown: Shown) {
  const { answer, subject, step, row, plot } = shown;
  const [{ mean }, single, years] = [answer.forecast, isSingle(), usualYearsOf(answer)];
  const [caution, verdict, thirds] = [
    cautionOf(answer, !isPassing(answer)),
    verdictOf(answer, row),
    thirdsText(mean, row),
  ];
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
          <PlaceMap
            answer={answer}
            scene={sceneOf(step)}
            height={0.62}
            readout={(cell) => readoutOf(answer, step, cell)}
          />
          <p class="echo" aria-hidden="true">
            {subject.name}, {rich(...verdict)}
          </p>
          <Strip answer={answer} step={step} sceneOf={sceneOf} />
        </>
      )}
      <Hint>{prose(years && t("about.usual", years), ...notesOf(answer, "normal-period"))}</Hint>
      <Offering
        answer={answer}
        findings={[
          prose(`${subject.name}, ${t(...verdict)}`, thirds && `${thirds}.`, amountsText(answer, row)),
          caution,
        ]}
        rows={[[!single && sceneOf(step)], [plot]]}
        film={() => indices(stepsOf(mean)).map(sceneOf)}
        tables={tablesOf(answer, subject)}
        tag={outlookTag(answer, subject, step)}
      />
    </>
  );
}

function AreaTable({ answer, subject, step }: Shown) {
  const table = answer.areas?.isBox ? undefined : tableOf(answer, step);
  if (!table) return null;
  const [[{ cells }], { mean, terciles }] = [table, answer.forecast];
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
        lesser={[false, ...cells.map(({ kind }) => !!terciles && kind !== "third" && kind !== "exceedance")]}
        rows={table.map(({ place, row, cells }) => [name(place, row.area), ...cells.map(cellOf)])}
      />
    </div>
  );
}

function ThresholdControl({ answer }: { answer?: Answer }) {
  const onChange = (above?: number) => set({ above, chance: above === undefined ? "terciles" : "passing" });
  if (!state.record.stored)
    return (
      <Input label={words.inUnits(t("ask.above"), dataOf(state).cube.units)} value={state.above} onNumber={onChange} />
    );
  const thresholds = answer?.forecast.exceedance?.map(({ threshold }) => threshold) ?? [];
  if (!answer || !thresholds.length) return null;
  const choices = choicesOf(thresholds, (threshold) => thresholdText(threshold, answer.forecast.mean));
  return (
    <Select label={t("ask.above")} value={thresholds[thresholdOf(answer)]} choices={choices} onChange={onChange} />
  );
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
            <SeasonControl answer={answer} />
            {fitted && <SpanControl />}
          </div>
          {shown && !isSingle() && <Place {...shown} />}
          <div class="stack">
            <div class="toolbar">
              <ThresholdControl answer={answer} />
              {fitted && <AmountControl />}
              <UnitsControl />
            </div>
            <PlaceControls answer={answer} />
          </div>
          {fitted && (
            <>
              <div class="pair">
                <Button onClick={test}>{t("outlook.worked")}</Button>
                <PredictorButton />
              </div>
              <Folded title={t("outlook.method")}>
                <div class="toolbar">
                  <ModelControls />
                </div>
                <FloorControl answer={answer} />
                <NormalControl />
              </Folded>
            </>
          )}
          <Notes answer={answer} />
        </div>
        {shown && <AreaTable {...shown} />}
      </div>
      <Predictors answer={answer} />
    </div>
  );
}
