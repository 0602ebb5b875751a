// "Try a past date": hide everything after a date, forecast it, and set the result beside what happened.
import { useLayoutEffect } from "preact/hooks";
import type { Control, Cube } from "rastercast";
import { cut, difference, lessUsual, seriesOf, stepsOf, valueAt } from "rastercast/kit";
import { Offering } from "../download/offer.js";
import { tablesOf } from "../download/tables.js";
import { answerTo, plainAnswerTo } from "../state/answer.js";
import { clamp, rms } from "../state/cubes.js";
import { dataOf } from "../state/memory.js";
import { question } from "../state/question.js";
import { set, state } from "../state/state.js";
import { rowOf, type Subject, subjectOf } from "../state/subject.js";
import { Chart } from "../ui/chart.js";
import { choicesOf, Figure, Segments, Slider, Verdict } from "../ui/controls.js";
import { anomalyScale, type Scale, scaleOf, valuePalette } from "../ui/scales.js";
import { dataScene } from "../ui/scene.js";
import { datesOf } from "../ui/values.js";
import { Outcome, useAnswer } from "../ui/work.js";
import { compared, prose, t, words } from "../words.js";
import { FloorControl, isSingle, ModelControls } from "./asking.js";
import { fanAt, fanPlot, outcomeText } from "./fan.js";
import { Unguided } from "./guidance.js";
import { marksOf, PlaceMap } from "./picking.js";

type Trial = Awaited<ReturnType<typeof work>>;

/** The number of steps that the model sees. */
function originOf(): number {
  const { seen } = dataOf(state).clock;
  return clamp(state.origin ?? state.record.sample?.origin ?? seen - state.horizon, 1, seen - 1);
}

const ask = () => ({ ...question(), origin: originOf() });

async function work({ origin, ...asked }: ReturnType<typeof ask>, control: Control) {
  const answer = await answerTo(asked, control, { seen: origin });
  // Persistence is the same baseline as in a backtest.
  const unchanged = (await plainAnswerTo(asked, control, origin)).forecast;
  // An area's hidden observations are weighed by the engine too.
  const areaHistory = answer.areas && (await plainAnswerTo(asked, control)).forecast.areas?.history;
  const steps = Math.min(stepsOf(answer.forecast.mean), answer.data.clock.seen - origin);
  return { answer, unchanged, areaHistory, origin, steps };
}

const mapOf = (cube: Cube, step: number) => cut(cube, step, step + 1);

/** How the whole map did at a step. */
function judge({ answer: { forecast, data, clock }, unchanged, origin }: Trial, step: number): string {
  const truth = mapOf(data.cube, origin + step);
  const errors = difference(mapOf(forecast.mean, step), truth).values;
  const [missed, guessed] = [rms(errors), rms(difference(mapOf(unchanged.mean, step), truth).values)];
  if (Number.isNaN(missed)) return t("past.nothing", { date: data.clock.date(origin + step) });
  const values = {
    length: clock.length(step + 1),
    error: words.amount(missed, truth.units),
    compared: compared(missed, guessed),
  };
  const seasonal = Object(unchanged.details.periods).length > 0;
  const text = t(
    Number.isNaN(guessed) ? "past.missed" : seasonal ? "past.missedSeasons" : "past.missedAgainst",
    values,
  );
  const [band] = forecast.intervals;
  if (!band || isSingle()) return text;
  const [lower, upper] = [band.lower, band.upper].map((end) => mapOf(end, step).values);
  const inside = truth.values.filter((value, i) => value >= lower[i] && value <= upper[i]).length;
  return prose(
    text,
    t("past.held", { coverage: band.coverage, share: words.percent(inside / errors.filter(Number.isFinite).length) }),
  );
}

/** The forecast, its range and what was `observed`, at the picked place. */
function outcome({ answer }: Trial, subject: Subject, step: number, observed: number): string {
  const usual = state.layer === "anomaly" && subject.layers.usual;
  const row = rowOf(answer, usual ? { ...subject, layers: lessUsual(subject.layers, usual) } : subject, step);
  if (!usual) return outcomeText(row, observed, answer.forecast.mean);
  const departure = observed - valueAt(usual, step, subject.cell);
  return prose(t("past.lessUsual"), outcomeText({ ...row, onset: undefined }, departure, answer.forecast.mean));
}

/** The forecast and the truth share a scale, which is their date's own: a dry month would vanish on a monsoon's. */
function scenesOf({ answer, origin }: Trial, subject: Subject, step: number) {
  const { forecast, data, clock } = answer;
  const usual = state.layer === "anomaly" && forecast.usual && mapOf(forecast.usual, step);
  const [predicted, truth] = [mapOf(forecast.mean, step), mapOf(data.cube, origin + step)].map((map) =>
    usual ? difference(map, usual) : map,
  );
  const [known, error] = [
    truth.values.some(Number.isFinite) ? [truth, predicted] : [predicted],
    difference(predicted, truth),
  ];
  const shared = usual ? anomalyScale(known) : scaleOf(known, valuePalette());
  const sceneOf = (cube: Cube, scale: Scale, name: "forecast" | "truth" | "error") =>
    dataScene(
      cube,
      { ...scale, axes: false, locator: false, dates: !usual && name !== "error" },
      t(`past.${name}`, { date: clock.season(step) }),
      marksOf(answer, subject),
    );
  return [
    sceneOf(predicted, shared, "forecast"),
    sceneOf(truth, shared, "truth"),
    sceneOf(error, scaleOf([error], "purple-orange"), "error"),
  ];
}

function Findings({ trial }: { trial: Trial }) {
  const { answer, origin, steps, areaHistory } = trial;
  const [{ data, clock }, step, subject] = [answer, clamp(state.lead, 1, steps) - 1, subjectOf(answer, state)];
  const [{ name, layers, cell, isArea }, { units }] = [subject, data.cube];
  const observed = seriesOf((isArea && areaHistory) || data.cube, cell).slice(0, origin + steps);
  const usual = layers.usual && [...Array(origin).fill(Number.NaN), ...seriesOf(layers.usual, cell)];
  const dates = datesOf(layers.mean);
  const plot = fanPlot({ name, units, clock, observed, seen: origin, fan: fanAt(layers, cell), usual, dates }, 12);
  const [local, whole] = [outcome(trial, subject, step, observed[origin + step]), judge(trial, step)];
  const scenes = isSingle() ? [] : scenesOf(trial, subject, step);
  return (
    <>
      <div class="stack">
        <p class="finding" role="status">
          {local}
        </p>
        <Verdict>{whole}</Verdict>
      </div>
      <div class="columns three">
        {scenes.map((scene, i) => (
          <Figure key={i} title={scene.caption}>
            <PlaceMap answer={answer} scene={scene} height={0.4} />
          </Figure>
        ))}
      </div>
      <Figure title={words.inUnits(name, dates ? "" : units)}>
        <Chart plot={plot} />
      </Figure>
      <Offering
        answer={answer}
        findings={[local, whole]}
        rows={[scenes, [plot]]}
        tables={tablesOf(answer, subject)}
        tag={{
          layer: state.layer === "anomaly" ? "anomaly" : "value",
          lead: step + 1,
          area: isArea ? name : undefined,
        }}
      />
    </>
  );
}

export function PastView() {
  // The date stays where it first was, whatever the time ahead becomes.
  useLayoutEffect(() => set({ origin: originOf() }), []);
  const { result: trial, task } = useAnswer(t("work.past"), ask, work);
  const { clock } = dataOf(state);
  const layers = choicesOf(["value", "anomaly"], (name) => t(`layer.${name}`));
  return (
    <div class="stack roomy">
      <div class="toolbar">
        <ModelControls />
        <FloorControl answer={trial?.answer} />
        <div class="grow" />
        <Segments
          label={t("layer")}
          value={state.layer === "anomaly" ? "anomaly" : "value"}
          choices={layers}
          onChange={(layer) => set({ layer, range: undefined })}
        />
      </div>
      <div class="columns two">
        <Slider
          label={t("past.origin")}
          range={[1, clock.seen - 1]}
          value={originOf()}
          text={(seen) => clock.date(seen - 1)}
          onChange={(origin) => set({ origin })}
        />
        {trial && (
          <Slider
            live
            label={t("past.show")}
            range={[1, trial.steps]}
            value={Math.max(1, state.lead)}
            text={(lead) => trial.answer.clock.season(lead - 1)}
            onChange={(lead) => set({ lead })}
          />
        )}
      </div>
      <Outcome task={task} />
      <Unguided answer={trial?.answer} />
      {trial && <Findings trial={trial} />}
    </div>
  );
}
