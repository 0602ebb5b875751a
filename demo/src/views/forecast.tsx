// "Forecast": the map, a timeline from the observations into the forecast, and the fan of one place.
import { useMemo } from "preact/hooks";
import type { Control, Cube } from "rastercast";
import { type Clock, lessUsual, normalPeriodOf, seriesOf, spreadOf, stepsOf } from "rastercast/kit";
import { modelName } from "../download/about.js";
import { Offering } from "../download/offer.js";
import { tablesOf } from "../download/tables.js";
import type { Settings } from "../settings.js";
import { type Answer, answerTo } from "../state/answer.js";
import { clamp, indices } from "../state/cubes.js";
import { type Data, dataOf, keep } from "../state/memory.js";
import { type Question, question } from "../state/question.js";
import { set, state } from "../state/state.js";
import { rowOf, subjectOf } from "../state/subject.js";
import { Chart } from "../ui/chart.js";
import { Button, choicesOf, Figure, Hint, Segments, Verdict } from "../ui/controls.js";
import { anomalyScale, paletteOr, type Scale, scaleOf, valuePalette } from "../ui/scales.js";
import { dataScene } from "../ui/scene.js";
import { Timeline } from "../ui/timeline.js";
import { amountText, datesOf } from "../ui/values.js";
import { Outcome, useAnswer } from "../ui/work.js";
import { nameOf, t, words } from "../words.js";
import { FloorControl, isSingle, ModelControls, UnitsControl } from "./asking.js";
import { blendText } from "./blend.js";
import { fanAt, fanPlot, rangeText, type Story } from "./fan.js";
import { Unguided } from "./guidance.js";
import { Looks } from "./looks.js";
import { Caution, cautionOf, Notes } from "./notes.js";
import { marksOf, PlaceControls, PlaceMap, Strip } from "./picking.js";

/** An animation leads into the forecast with this many observed maps. */
const FILM_HISTORY = 12;

interface Result {
  answer: Answer;
  /** The observations less the forecast's usual: on the map, and in the areas. */
  anomalies?: Cube;
  areaAnomalies?: Cube;
}

type Maps = { cube: Cube; scale: Scale; label?: string; dates?: boolean };

async function work(asked: Question, control: Control, draft?: (result: Result) => void): Promise<Result> {
  const answer = await answerTo(asked, control, { draft: draft && ((answer) => draft({ answer })) });
  const { record, units } = asked;
  if (record.stored) return { answer };
  const period = normalPeriodOf(answer.forecast);
  const less = (cube: Cube) => record.engine.anomalies(cube, { ...period, ...control });
  const anomalies = await keep(record, ["anomalies", units, period], () => less(answer.data.cube));
  return { answer, anomalies, areaAnomalies: answer.forecast.areas && (await less(answer.forecast.areas.history)) };
}

/** The observed maps and the forecast ones, on the chosen layer. */
function layerOf({ cube }: Data, result?: Result): { name: Settings["layer"]; past: Maps; future?: Maps } {
  const forecast = result?.answer.forecast;
  const scale = scaleOf([stepsOf(cube) || !forecast ? cube : [], forecast?.mean ?? []].flat(), valuePalette());
  const [past, units] = [{ cube, scale, dates: true }, "{units}"];
  if (state.layer === "anomaly" && forecast?.usual) {
    // A forecast strays less from the usual than the weather does, and would be washed out on the observations' scale.
    const scaled = (cube: Cube) => ({ cube, scale: anomalyScale([cube]), label: t("legend.anomaly", { units }) });
    return {
      name: "anomaly",
      past: scaled(result?.anomalies ?? cube),
      future: scaled(lessUsual(forecast, forecast.usual).mean),
    };
  }
  if (state.layer === "uncertainty" && forecast?.sd) {
    // What was observed has no uncertainty, so its maps stay.
    const future = {
      cube: forecast.sd,
      scale: scaleOf([forecast.sd], paletteOr("blues")),
      label: t("legend.error", { units }),
    };
    return { name: "uncertainty", past, future };
  }
  return { name: "value", past, future: forecast && { ...past, cube: forecast.mean } };
}

/** The picked place's chart, and its figures at a step. */
function readingOf({ answer, anomalies, areaAnomalies }: Result, step: number, asAnomalies: boolean) {
  const [{ clock, forecast }, subject] = [answer, subjectOf(answer, state)];
  const [{ name, cell, layers: own, history }, { seen }, { units }] = [subject, clock, forecast.mean];
  const layers = asAnomalies && own.usual ? lessUsual(own, own.usual) : own;
  const less = subject.isArea ? areaAnomalies : anomalies;
  const departures = less ? seriesOf(less, cell) : [];
  const observed = asAnomalies || !seen ? departures : seriesOf(history, cell);
  const usual = layers.usual && [...observed.map((value, i) => value - departures[i]), ...seriesOf(layers.usual, cell)];
  const dates = asAnomalies ? undefined : datesOf(forecast.mean);
  const whole: Story = { name, units, clock, observed, seen, fan: fanAt(layers, cell), usual, dates };
  // At a past date the chart stops there too, so that it does not give away what came next.
  const sofar = {
    ...whole,
    observed: observed.slice(0, step + 1),
    seen: step + 1,
    fan: undefined,
    ahead: stepsOf(forecast.mean),
  };
  const row = step < seen ? undefined : rowOf(answer, { ...subject, layers }, step - seen);
  const [value, spread] = [row?.forecast ?? observed[step], row && spreadOf(row)];
  const amount = dates
    ? amountText(row ? forecast.mean : history, row ? step - seen : step, value)
    : words.amount(value, units, spread);
  const headline = asAnomalies ? amount.replace(/^(?=\d)(?!0( |$))/, "+") : amount;
  const rest = [asAnomalies && t("fromUsual"), row && rangeText(asAnomalies ? { ...row, onset: undefined } : row)]
    .filter(Boolean)
    .join(", ");
  const said = rest ? `${headline}${asAnomalies ? "" : ","} ${rest}` : headline;
  return { subject, headline, rest, said, plot: fanPlot(step < seen - 1 ? sofar : whole, isSingle() ? 22 : 12) };
}

function kindOf(clock: Clock, lead: number, answer?: Answer): string {
  if (!answer || lead < 1) return t("key.observed");
  if (answer.question.record.stored) return t("forecast.kind.saved", { lead, horizon: stepsOf(answer.forecast.mean) });
  return t(answer.provisional ? "forecast.kind.provisional" : "forecast.kind", { length: clock.length(lead) });
}

function modelText(answer?: Answer): string {
  if (answer?.question.record.stored) return t("forecast.saved", { model: modelName(answer) });
  if (answer?.provisional) return t("warning.provisional");
  return (answer && blendText(answer.forecast)) || t(`model.${(answer?.question ?? state).model}.note`);
}

function LayerControl() {
  const { stored } = state.record;
  const has = { value: true, anomaly: !stored || stored.usual, uncertainty: !isSingle() && (!stored || stored.sd) };
  const layers = choicesOf(
    (["value", "anomaly", "uncertainty"] as const).filter((name) => has[name]),
    (name) => t(`layer.${name}`),
  );
  return (
    <Segments
      label={t("layer")}
      value={has[state.layer] ? state.layer : "value"}
      choices={layers}
      onChange={(layer) => set({ layer, range: undefined })}
    />
  );
}

export function ForecastView() {
  const { result, task } = useAnswer(t("work.forecasting"), question, work);
  const [{ record, range }, answer, single] = [state, result?.answer, isSingle()];
  const data = answer?.data ?? dataOf(state);
  const layer = useMemo(() => layerOf(data, result), [data, result, state.layer, state.palette]);
  const { clock } = answer ?? data;
  const [{ seen }, horizon] = [clock, answer ? stepsOf(answer.forecast.mean) : 0];
  if (seen + horizon === 0) return <Outcome task={task} />;

  const step = clamp(seen - 1 + state.lead, 0, seen - 1 + horizon);
  const lead = step - seen + 1;
  const reading = result && readingOf(result, step, layer.name === "anomaly");
  const mapsAt = (step: number) => (step >= seen && layer.future) || layer.past;
  const sceneOf = (step: number) => {
    const { cube, scale, label, dates } = mapsAt(step);
    const options = {
      step: step < seen ? step : step - seen,
      ...scale,
      ...(range && { range: range as Scale["range"] }),
      label,
      dates,
    };
    const values = {
      name: nameOf(state.record, cube),
      date: clock.date(step),
      kind: kindOf(clock, step - seen + 1, answer),
    };
    return dataScene(cube, options, t("forecast.map", values), answer && marksOf(answer, reading?.subject));
  };
  const place = (
    <Figure title={reading?.subject.name ?? t("key.forecast")}>
      <Verdict>
        <b>{reading?.headline}</b> <small>{reading?.rest}</small>
      </Verdict>
      {reading && <Chart plot={reading.plot} />}
      <PlaceControls answer={answer} />
    </Figure>
  );
  return (
    <div class="split">
      <div class="hero">
        <div class="map-head steady">
          <div class="when">
            <h2 class="date">{clock.date(step)}</h2>
            <span class={lead > 0 && !answer?.provisional ? "badge on" : "badge"}>{kindOf(clock, lead, answer)}</span>
            {lead < 0 && (
              <Button class="quiet" onClick={() => set({ origin: step + 1, lead: 1, view: "past" })}>
                {t("forecast.fromHere")}
              </Button>
            )}
          </div>
          <LayerControl />
        </div>
        <Outcome task={task} />
        {answer && <Caution answer={answer} text={cautionOf(answer)} />}
        {single ? place : <PlaceMap answer={answer} scene={sceneOf(step)} height={0.52} />}
        <Timeline clock={clock} horizon={horizon} step={step} onStep={(step) => set({ lead: step - seen + 1 })} />
        {!single && reading && (
          <p class="echo" aria-hidden="true">
            {t("finding", { place: reading.subject.name, said: reading.said })}
          </p>
        )}
        {!single && answer && <Strip answer={answer} step={step - seen} sceneOf={(step) => sceneOf(seen + step)} />}
      </div>
      <div class="side">
        <div class="stack">
          {!record.stored && (
            <div class="toolbar">
              <ModelControls />
            </div>
          )}
          <Hint>{modelText(answer)}</Hint>
          <Unguided answer={answer} />
        </div>
        {!single && place}
        {!record.stored && <FloorControl answer={answer} />}
        <Notes answer={answer} />
      </div>
      <div class="toolbar under">
        {!single && <Looks scale={mapsAt(step).scale} />}
        <UnitsControl />
      </div>
      {answer && reading && (
        <Offering
          answer={answer}
          findings={[
            t("finding", { place: `${reading.subject.name}, ${clock.date(step)}`, said: reading.said }),
            cautionOf(answer),
          ]}
          rows={[[!single && sceneOf(step)], [reading.plot]]}
          film={() => indices(Math.min(seen, FILM_HISTORY) + horizon, Math.max(0, seen - FILM_HISTORY)).map(sceneOf)}
          tables={tablesOf(answer, reading.subject)}
          tag={{
            ...{ layer: layer.name, lead, palette: layer.future?.scale.palette },
            area: reading.subject.isArea ? reading.subject.name : undefined,
            range: range?.map((end) => end / data.units.factor),
            smooth: state.cells === "smooth" ? "" : undefined,
          }}
        />
      )}
    </div>
  );
}
