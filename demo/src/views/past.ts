// "Forecast from here": hide everything after a past date, forecast it, and set the result beside what happened.
import type { Control, Cube, Forecast } from "rastercast";
import { Chart } from "../chart.js";
import { clamp, cut, difference, rms, seriesAt, stepsOf } from "../cubes.js";
import { div, figure, fill, h, segments, slider } from "../dom.js";
import { fanAt, fanPlot } from "../fan.js";
import { isSmooth, type Scale, scaleOf, valuePalette } from "../scales.js";
import type { Session, View } from "../session.js";
import { Task } from "../task.js";
import { amount, compared, inUnits, percent } from "../words.js";
import { modelControls, placeMap, toolbar, verdict } from "./parts.js";

const LAYERS = [
  ["value", "Value"],
  ["anomaly", "Anomaly"],
] as const;

interface Trial {
  seen: number;
  forecast: Forecast;
  /** As many steps as can be checked, as values or as anomalies. */
  predicted: Cube;
  truth: Cube;
  error: Cube;
  /** The error of persistence, which is the same baseline as in a backtest. */
  unchangedError: Cube;
  /** Whether persistence found seasons to follow. */
  seasonal: boolean;
  scale: Scale;
  errorScale: Scale;
}

const earliest = ({ steps }: Session) => clamp(Math.round(steps / 4), 1, 36);

function originOf(session: Session): number {
  const { settings, steps, origin } = session;
  return clamp(settings.origin ?? origin.sample?.origin ?? steps - settings.horizon, earliest(session), steps - 1);
}

async function runTrial(session: Session, control: Control): Promise<Trial> {
  const { cube, steps, settings } = session;
  const seen = originOf(session);
  const forecast = await session.forecast(control, seen);
  const leads = Math.min(stepsOf(forecast.mean), steps - seen);
  let [predicted, truth] = [cut(forecast.mean, 0, leads), cut(cube, seen, seen + leads)];
  const error = difference(predicted, truth);
  const baseline = { model: "persistence" as const, horizon: leads, intervals: [], ...session.limits, ...control };
  const unchanged = await session.engine.forecast(session.history(seen), baseline);
  const unchangedError = difference(unchanged.mean, truth);
  let scale = scaleOf([cube], valuePalette(session));
  if (settings.layer === "anomaly") {
    const anomalous = async (future: Cube) =>
      cut(await session.anomalies(session.history(seen), future, control), seen, seen + leads);
    [predicted, truth] = [await anomalous(predicted), await anomalous(truth)];
    scale = scaleOf([truth, predicted], "blue-red");
  }
  return {
    seen,
    forecast,
    predicted,
    truth,
    error,
    unchangedError,
    seasonal: (unchanged.details.periods as ArrayLike<number>).length > 0,
    scale,
    errorScale: scaleOf([error], "purple-orange"),
  };
}

function judge(
  { cube, clock }: Session,
  { seen, forecast, error, unchangedError, seasonal }: Trial,
  lead: number,
): string {
  const at = (field: Cube) => cut(field, lead - 1, lead).values;
  const truth = cut(cube, seen + lead - 1, seen + lead);
  const missed = rms(at(error));
  if (Number.isNaN(missed))
    return `Nothing was observed for ${clock.date(seen + lead - 1)}, so there is nothing to check.`;
  const unchanged = rms(at(unchangedError));
  const comparison = Number.isNaN(unchanged)
    ? ""
    : `, ${compared(missed, unchanged)} the miss from assuming no change${seasonal ? " but the seasons" : ""}`;
  const text = `${clock.span(lead)} ahead, the forecast typically missed by ${amount(missed, cube.units)}${comparison}.`;
  const [band] = forecast.intervals;
  if (!band) return text;
  const [lower, upper] = [at(band.lower), at(band.upper)];
  const checked = at(error).filter(Number.isFinite).length;
  const inside = truth.values.filter((value, i) => value >= lower[i] && value <= upper[i]).length;
  return `${text} Its ${band.coverage}% range held ${percent(inside / checked)} of the map.`;
}

export const pastView: View = (session, life) => {
  const { store, clock, steps, cube } = session;
  const task = new Task(life);
  const [summary, leadKnob, placeName] = [verdict(), div("grow"), h("h2", {})];
  const chart = new Chart(life, 12);
  const panels = ["Forecast", "What happened", "Error: forecast less truth"].map((title) => ({
    title,
    map: placeMap(session, life, 0.4),
  }));
  let trial: Trial | undefined;

  const leadOf = ({ error }: Trial) => clamp(session.settings.lead, 1, stepsOf(error));
  const showMaps = () => {
    if (!trial) return;
    const lead = leadOf(trial);
    const fields = [trial.predicted, trial.truth, trial.error];
    for (const [i, { title, map }] of panels.entries()) {
      const options = {
        step: lead - 1,
        axes: false,
        smooth: isSmooth(session),
        ...(i < 2 ? trial.scale : trial.errorScale),
      };
      map.show(fields[i], options, `${title}, ${clock.date(trial.seen + lead - 1)}`);
    }
    summary.textContent = judge(session, trial, lead);
  };
  const showPlace = () => {
    if (!trial) return;
    const { cells, name } = session.place;
    const observed = seriesAt(cube, cells).slice(0, trial.seen + stepsOf(trial.error));
    const dates = trial.seen + stepsOf(trial.forecast.mean) > steps ? trial.forecast.mean.time : null;
    const axis = clock.through(dates?.slice(steps - trial.seen) ?? null);
    placeName.textContent = name + inUnits(cube.units, ",");
    chart.show(fanPlot(observed, trial.seen, fanAt(trial.forecast, cells), axis, name));
  };
  const show = (result: Trial) => {
    trial = result;
    session.shown = result.forecast;
    const text = (lead: number) => clock.date(result.seen + lead - 1);
    const knob = { min: 1, max: stepsOf(result.error), value: leadOf(result), text, live: true };
    fill(
      leadKnob,
      slider("Show", knob, (lead) => store.set({ lead })),
    );
    showMaps();
    showPlace();
  };
  const run = () => task.run("Forecasting the past", (control) => runTrial(session, control), show);

  store.on(["model", "horizon", "min", "origin", "layer"], run, life);
  store.on(["lead"], showMaps, life);
  store.on(["place"], showPlace, life);
  life.addEventListener("abort", () => (session.shown = undefined));
  run();

  const origin = {
    min: earliest(session),
    max: steps - 1,
    value: originOf(session),
    text: (seen: number) => clock.date(seen - 1),
  };
  const layer = session.settings.layer === "anomaly" ? "anomaly" : "value";
  return div(
    "stack roomy",
    toolbar(
      ...modelControls(session),
      div("grow"),
      segments("Layer", LAYERS, layer, (layer) => store.set({ layer })),
    ),
    div(
      "columns two",
      slider("The model sees up to", origin, (origin) => store.set({ origin })),
      leadKnob,
    ),
    task.element,
    summary,
    div("columns three", ...panels.map(({ title, map }) => figure(title, map.element))),
    figure(placeName, chart.element),
  );
};
