// "Try a past date": hide everything after a date, forecast it, and set the result beside what happened.
import type { Control, Cube, Forecast } from "rastercast";
import { Chart } from "../chart.js";
import { Clock } from "../clock.js";
import { clamp, cut, difference, rms, stepsOf } from "../cubes.js";
import { div, figure, fill, h, segments, slider } from "../dom.js";
import { fanAt, fanPlot, lessUsual, reading, type Story, spreadOf } from "../fan.js";
import { anomalyScale, isSmooth, type Scale, scaleOf, valuePalette } from "../scales.js";
import { METHOD, PLACE, type Session, type View } from "../session.js";
import { placeTables, subjectOf } from "../subject.js";
import { Task } from "../task.js";
import { amount, compared, inUnits, percent } from "../words.js";
import { modelControls, toolbar, verdict } from "./parts.js";
import { placeMap } from "./picking.js";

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
  /** Each area's observations, the hidden ones too. */
  areaHistory?: Cube;
}

const earliest = ({ steps }: Session) => clamp(Math.round(steps / 4), 1, 36);

function originOf(session: Session): number {
  const { settings, steps, origin } = session;
  return clamp(settings.origin ?? origin.sample?.origin ?? steps - settings.horizon, earliest(session), steps - 1);
}

async function runTrial(session: Session, control: Control): Promise<Trial> {
  const { cube, steps, settings } = session;
  const seen = originOf(session);
  const forecast = await session.forecast(control, {}, { seen });
  const leads = Math.min(stepsOf(forecast.mean), steps - seen);
  let [predicted, truth] = [cut(forecast.mean, 0, leads), cut(cube, seen, seen + leads)];
  const error = difference(predicted, truth);
  const baseline = { model: "persistence" as const, horizon: leads, intervals: [], ...session.limits, ...control };
  const unchanged = await session.engine.forecast(cut(session.source, 0, seen), baseline);
  const unchangedError = difference(unchanged.mean, cut(session.source, seen, seen + leads));
  if (settings.layer === "anomaly" && forecast.usual) {
    const usual = cut(forecast.usual, 0, leads);
    [predicted, truth] = [difference(predicted, usual), difference(truth, usual)];
  }
  return {
    seen,
    forecast,
    predicted,
    truth,
    error,
    unchangedError,
    seasonal: (unchanged.details.periods as ArrayLike<number>).length > 0,
    areaHistory: await wholeHistory(session, control),
  };
}

/** The forecast and the truth share a scale, which is their date's own: a dry month would vanish on a monsoon's. */
function scalesOf(session: Session, { predicted, truth, error }: Trial, lead: number): Scale[] {
  const [missed, ...pair] = [error, truth, predicted].map((field) => cut(field, lead - 1, lead));
  const known = pair.filter(({ values }, i) => i > 0 || values.some(Number.isFinite));
  const shared =
    session.settings.layer === "anomaly"
      ? anomalyScale(session, known)
      : scaleOf(known, valuePalette(session) ?? scaleOf([session.cube]).palette);
  return [shared, shared, scaleOf([missed], "purple-orange")];
}

function judge(
  { cube, clock, single }: Session,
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
  if (!band || single) return text;
  const [lower, upper] = [at(band.lower), at(band.upper)];
  const checked = at(error).filter(Number.isFinite).length;
  const inside = truth.values.filter((value, i) => value >= lower[i] && value <= upper[i]).length;
  return `${text} Its ${band.coverage}% range held ${percent(inside / checked)} of the map.`;
}

/** The forecast, its range and the truth, at the picked place. */
function outcome(story: Story, step: number): string {
  const { name, clock, observed, seen, fan, units } = story;
  const { value, range } = reading(story, step);
  const [truth, band] = [observed[step], fan?.intervals[0]];
  const said = `${name}, ${clock.date(step)}: the forecast was ${value}${range ? `, ${range}` : ""}.`;
  if (Number.isNaN(truth) || !band || !range) return `${said} What happened: ${amount(truth, units)}.`;
  const [low, high] = [band.lower[step - seen], band.upper[step - seen]];
  const side = truth < low ? "below" : truth > high ? "above" : "inside";
  return `${said} What happened was ${amount(truth, units, spreadOf(low, high))}, ${side} that range.`;
}

/** The picked place's whole series. An area's is weighted by the engine, which has seen only the steps up to `seen`. */
async function wholeHistory(session: Session, control: Control): Promise<Cube | undefined> {
  const { areas, key } = session.areas;
  const options = { model: "persistence" as const, horizon: 1, intervals: [], areas, ...control };
  return (
    areas &&
    session.keep(["history", key], async () => (await session.engine.forecast(session.cube, options)).areas?.history)
  );
}

export const pastView: View = (session, life) => {
  const { store, clock, steps, cube } = session;
  const task = new Task(life);
  const [summary, leadKnob, placeName] = [verdict(), div("grow"), h("h2", {})];
  const [chart, local] = [new Chart(life, 12), h("p", { class: "finding", role: "status" })];
  const panels = ["Forecast", "What happened", "Error: forecast less truth"].map((title) => ({
    title,
    map: placeMap(session, life, { height: 0.4 }),
  }));
  let trial: Trial | undefined;

  const leadOf = ({ error }: Trial) => clamp(session.settings.lead, 1, stepsOf(error));
  const showMaps = () => {
    if (!trial) return;
    const lead = leadOf(trial);
    const fields = [trial.predicted, trial.truth, trial.error];
    const scales = scalesOf(session, trial, lead);
    for (const [i, { title, map }] of panels.entries()) {
      const options = {
        step: lead - 1,
        axes: false,
        locator: false,
        smooth: isSmooth(session),
        ...scales[i],
      };
      map.show(fields[i], options, `${title}, ${clock.date(trial.seen + lead - 1)}`);
    }
    summary.textContent = judge(session, trial, lead);
    showPlace();
  };
  const showPlace = () => {
    if (!trial) return;
    const { seen, error, areaHistory } = trial;
    const { name, history, forecast = trial.forecast, at } = subjectOf(session, trial.forecast);
    const whole = history === cube ? cube : (areaHistory ?? history);
    const observed = at(whole).slice(0, seen + stepsOf(error));
    const dates = new Clock(cube.time?.slice(0, seen) ?? null).through(forecast.mean.time);
    const usual = forecast.usual && [...Array(seen).fill(Number.NaN), ...at(forecast.usual)];
    const story = { name, clock: dates, observed, seen, fan: fanAt(forecast, at), usual, units: cube.units };
    const step = seen + leadOf(trial) - 1;
    const anomaly = session.settings.layer === "anomaly";
    placeName.textContent = name + inUnits(cube.units, ",");
    local.textContent = anomaly ? `Less the usual. ${outcome(lessUsual(story), step)}` : outcome(story, step);
    chart.show(fanPlot(story));
    session.offer = { forecast: trial.forecast, tables: placeTables(session, trial.forecast) };
  };
  const show = (result: Trial) => {
    trial = result;
    const text = (lead: number) => clock.date(result.seen + lead - 1);
    const knob = { min: 1, max: stepsOf(result.error), value: leadOf(result), text, live: true };
    fill(
      leadKnob,
      slider("Show", knob, (lead) => store.set({ lead })),
    );
    showMaps();
  };
  const run = () => task.run("Forecasting the past", (control) => runTrial(session, control), show);

  store.on([...METHOD, "origin", "layer"], run, life);
  store.on(["lead"], showMaps, life);
  session.onAreas(run, life);
  store.on([...PLACE, "picked"], showPlace, life);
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
      ...modelControls(session, life),
      div("grow"),
      segments("Layer", LAYERS, layer, (layer) => store.set({ layer, range: undefined })),
    ),
    div(
      "columns two",
      slider("The model sees up to", origin, (origin) => store.set({ origin })),
      leadKnob,
    ),
    task.element,
    div("stack", local, summary),
    div("columns three mapped", ...panels.map(({ title, map }) => figure(title, map.element))),
    figure(placeName, chart.element),
  );
};
