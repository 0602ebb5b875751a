// "How did it do?": a saved outlook beside what came, with its scores.
import type { Control, Cube } from "rastercast";
import {
  cellName,
  cellsOf,
  csvRowOf,
  cut,
  favouredOf,
  outlookRow,
  quantityOf,
  stepsOf,
  THIRDS,
  tercileColours,
  valueAt,
} from "rastercast/kit";
import { Offering } from "../download/offer.js";
import { type Check, checking, checkOf, withCame } from "../state/check.js";
import { indices, sum } from "../state/cubes.js";
import { usualErrorOf } from "../state/evidence.js";
import { set, state } from "../state/state.js";
import { pickedBy, type Row, rowOf, rowsOf, subjectOf } from "../state/subject.js";
import { Key } from "../ui/chart.js";
import { Button, choicesOf, Figure, Hint, Notice, Select, Table, Verdict } from "../ui/controls.js";
import { MapView } from "../ui/map.js";
import { scaleOf, valuePalette } from "../ui/scales.js";
import { dataScene, type Scene } from "../ui/scene.js";
import { Outcome, useAnswer } from "../ui/work.js";
import { compared, nameOf, prose, t, words } from "../words.js";
import { cellOf, isLesser, linesOf, outlookScene, outlookTag, titleOf } from "./chances.js";
import { outcomeText } from "./fan.js";
import { marksOf, SetControl } from "./picking.js";
import { chancesText } from "./scores.js";

/** A third that came is drawn in the map's shade for this chance, which is also that of its key. */
const SHADE = 0.55;

/** The share of the places with a favoured third in which that third came. */
function hitsOf({ answer: { forecast, clock }, came: { third } }: Check, step: number): number {
  const hits = indices(cellsOf(forecast.mean)).flatMap((cell) => {
    const [{ terciles }, came] = [
      outlookRow(forecast, clock, step, cell),
      third ? valueAt(third, step, cell) : Number.NaN,
    ];
    const favoured = terciles && favouredOf(terciles);
    return favoured && came >= 0 ? Number(favoured.third === came) : [];
  });
  return sum(hits) / hits.length;
}

/** How one season did over the whole map, and how little that proves. */
export function checkTexts(check: Check, step: number) {
  const [{ forecast, clock, data }, { came }] = [check.answer, check];
  const [scores, hits, season, [range]] = [
    came.byLead[step],
    hitsOf(check, step),
    clock.season(step),
    forecast.intervals,
  ];
  const [error, usual] = [words.amount(scores.rmse * data.units.factor, forecast.mean.units), usualErrorOf(scores)];
  const hasMap = cellsOf(forecast.mean) > 1;
  const thirds = Number.isNaN(hits)
    ? t("check.noneFavoured", { season })
    : t("check.hits", { season, share: words.percent(hits) });
  return {
    verdict: prose(
      hasMap && forecast.terciles && thirds,
      usual ? t("check.error", { error, compared: compared(scores.rmse, usual) }) : t("check.errorAlone", { error }),
    ),
    scores: prose(
      chancesText(scores),
      hasMap &&
        range &&
        t("past.held", { coverage: range.coverage, share: words.percent(scores.coverage[range.coverage]) }),
    ),
    caution: prose(...words.notes(came).map(({ text }) => text)),
  };
}

function scenesOf({ answer, came: { outcome, third } }: Check, step: number): Scene[] {
  const [{ mean, dry }, season, marks] = [
    answer.forecast,
    answer.clock.season(step),
    marksOf(answer, subjectOf(answer, state)),
  ];
  const mapOf = (cube: Cube) => cut(cube, step, step + 1);
  const plain = { dates: true, ...scaleOf([mapOf(outcome), mapOf(mean)], valuePalette()) };
  const values = [
    dataScene(mapOf(mean), plain, t("outlook.map.mean", { name: nameOf(answer.question.record, mean), season }), marks),
    dataScene({ ...mapOf(mean), values: mapOf(outcome).values }, plain, t("check.map.value", { season }), marks),
  ];
  if (!third) return values;
  const [below, near, above] = THIRDS.map((_, i) => ({
    ...third,
    values: third.values.map((came) => (came === i ? SHADE : came >= 0 ? (1 - SHADE) / 2 : Number.NaN)),
  }));
  const key = tercileColours(mean).map((colour, i) => {
    return { label: t(`third.${THIRDS[i]}`, { quantity: quantityOf(mean) }), colour, style: "bars" };
  });
  const options = { step, terciles: { below, near, above }, dry, legend: false, axes: true };
  const thirds = dataScene({ ...mean, values: outcome.values }, options, t("check.map.third", { season }), marks);
  return [outlookScene(answer, step, marks), { ...thirds, key }, ...values];
}

/** The areas' rows or, without areas, the stations' or the picked cell's. */
function cameRows(check: Check): { mean: Cube; rows: Row[] } {
  const [{ answer }, { forecast }, subject] = [check, check.answer, subjectOf(check.answer, state)];
  const [layers, steps] = [forecast.areas ?? forecast, stepsOf(forecast.mean)];
  const placeOf = (cell: number) => cellName(words, layers.mean, cell, state.record.basemap);
  const rows =
    layers.mean.layout === "points"
      ? rowsOf(answer, layers, forecast.areas ? undefined : placeOf).map((row, i) =>
          withCame(check, row, i % steps, Math.floor(i / steps), !!forecast.areas),
        )
      : indices(steps).map((step) => withCame(check, rowOf(answer, subject, step), step, subject.cell, false));
  return { mean: layers.mean, rows };
}

function placeText(check: Check, step: number): string {
  const [{ answer }, subject] = [check, subjectOf(check.answer, state)];
  const row = withCame(check, rowOf(answer, subject, step), step, subject.cell, subject.isArea);
  return outcomeText(row, row.came?.value ?? Number.NaN, answer.forecast.mean);
}

function Findings({ check, step }: { check: Check; step: number }) {
  const [{ answer, original }, { verdict, scores, caution }] = [check, checkTexts(check, step)];
  const [{ mean, rows }, local] = [cameRows(check), placeText(check, step)];
  const scenes = cellsOf(answer.forecast.mean) > 1 ? scenesOf(check, step) : [];
  const lines = linesOf(answer, mean, rows).filter((line) => line.step === step);
  const make = (control: Control) => state.record.engine.export(original.outcome, { format: "netcdf", ...control });
  const table = () => rows.map((row) => csvRowOf({ ...row, quantiles: [] }, answer.forecast));
  return (
    <>
      <div class="stack">
        <Verdict>{verdict}</Verdict>
        <p>{scores}</p>
        <Notice kind="caution">{caution}</Notice>
      </div>
      <div class="columns two">
        {scenes.map((scene, i) => (
          <Figure key={i} title={scene.caption}>
            <MapView scene={scene} height={0.46} onCell={(...at) => set(pickedBy(answer, ...at))} />
            {scene.key && <Key entries={scene.key} />}
          </Figure>
        ))}
      </div>
      <p class="finding">{local}</p>
      <Table
        label={t("check.everyPlace")}
        columns={[
          t(answer.areas ? "column.area" : "bulletin.place"),
          ...lines[0].cells.map((cell) => titleOf(cell, mean)),
        ]}
        lesser={[false, ...lines[0].cells.map((cell) => isLesser(cell, answer))]}
        rows={lines.map(({ row, cells }) => [row.area, ...cells.map(cellOf)])}
      />
      <Offering
        answer={answer}
        findings={[prose(verdict, scores), local]}
        footnotes={prose(filesText(), caution)}
        rows={[scenes.slice(0, 2), scenes.slice(2)]}
        tables={[{ label: t("download.check"), suffix: "check", rows: table }]}
        files={[{ label: t("download.came"), suffix: "came.nc", make }]}
        tag={outlookTag(answer, subjectOf(answer, state), step)}
      />
    </>
  );
}

const filesText = () => t("check.files", { saved: `${state.earlier?.title}`, observed: state.record.title });

export function CheckView() {
  const { result: check, task } = useAnswer(t("work.checking"), checking, checkOf);
  const step = check?.steps.find((step) => step === state.lead - 1) ?? check?.steps[0];
  const seasons = check ? choicesOf(check.steps, (step) => check.answer.clock.season(step)) : [];
  const hasAreas = !!state.earlier?.stored?.areas;
  return (
    <div class="stack roomy">
      <div class="stack">
        <div class="toolbar">
          {step !== undefined && (
            <Select
              label={t("ask.season")}
              value={step}
              choices={seasons}
              onChange={(step) => set({ lead: step + 1 })}
            />
          )}
          {hasAreas && <SetControl />}
          <Button onClick={() => set({ earlier: undefined, view: "outlook" })}>{t("check.remove")}</Button>
        </div>
        <Hint>{prose(filesText(), hasAreas && check && !check.answer.areas && t("check.noAreas"))}</Hint>
      </div>
      <Outcome task={task} />
      {check && step !== undefined && <Findings check={check} step={step} />}
    </div>
  );
}
