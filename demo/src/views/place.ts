// "This place": one series examined alone, with its diagnostics, its parts, and two classic forecasts.
import type { Control, Engine } from "rastercast";
import { Chart, type Line } from "../chart.js";
import { Clock } from "../clock.js";
import { clamp, cut, indices, seriesAt } from "../cubes.js";
import { div, field, figure, fill, h, hint, table } from "../dom.js";
import { type Fan, fanPlot } from "../fan.js";
import { MapPanel } from "../map.js";
import { isSmooth, valuePalette } from "../scales.js";
import { PLACE, type Session, type View } from "../session.js";
import { LIMITS } from "../settings.js";
import { subjectOf as pickedSubject, rowsOf } from "../subject.js";
import { Task } from "../task.js";
import { count, factorOf, inUnits, number, sentence } from "../words.js";
import { placeMap } from "./picking.js";

/** These methods are for reading a series, so a very long one is cut to its latest steps. */
const LONGEST = 1500;
const LONGEST_ARIMA_SEASON = 24;
/** A window of two seasons parts a season from the trend. Beyond this length it would take too long. */
const LONGEST_SSA_SEASON = 60;
const NORMAL_QUANTILES = { 80: 1.2816, 95: 1.96 };
const UNEVEN =
  "Some dates are skipped, but the methods below take the steps as even. “Choose a part” can pick an even stretch.";

interface Subject {
  engine: Engine;
  series: number[];
  name: string;
  period: number;
  horizon: number;
  /** What the engine finds that the series cannot pass, such as zero for rain. */
  limits: [low: number, high: number];
  /** Names the series' steps and the forecast's. */
  clock: Clock;
}

/** A part of the view that is computed, and may fail, on its own. */
type Section = (life: AbortSignal) => { content: HTMLElement; run(subject: Subject, task: Task): void };

function normalFan(mean: Float64Array, sd: Float64Array, limits: Subject["limits"]): Fan {
  const at = (z: number) => mean.map((value, i) => clamp(value + z * sd[i], ...limits));
  const intervals = Object.entries(NORMAL_QUANTILES).map(([coverage, z]) => ({
    coverage: +coverage,
    lower: at(-z),
    upper: at(z),
  }));
  return { mean: at(0), intervals };
}

function showCorrelations(chart: Chart, label: string, values: Float64Array, length: number): void {
  const bound = (sign: number): Line => {
    return { values: Array.from(values, () => (sign * 1.96) / Math.sqrt(length)), colour: "muted", style: "dashed" };
  };
  const lines: Line[] = [{ label, values, colour: "accent", style: "bars" }, bound(1), bound(-1)];
  chart.show({ description: `${label} by lag`, x: indices(values.length, 1), lines, xLabel: "steps back" });
}

const diagnostics: Section = (life) => {
  const [acf, pacf, tests] = [new Chart(life, 11), new Chart(life, 11), div("")];
  const content = div(
    "columns three",
    figure(
      "Autocorrelation",
      acf.element,
      hint("How much a value resembles earlier ones. Bars inside the dashes could be chance."),
    ),
    figure("Partial autocorrelation", pacf.element, hint("The same, less what the steps in between explain.")),
    figure("Three checks", tests),
  );
  const run = ({ engine, series }: Subject, task: Task) =>
    task.run(
      "Examining the series",
      (control) => engine.describe(series, control),
      ({ kpss, ljungBox, spectralEntropy, ...found }) => {
        const known = series.filter(Number.isFinite).length;
        showCorrelations(acf, "Autocorrelation", found.acf.slice(1), known);
        showCorrelations(pacf, "Partial autocorrelation", found.pacf, known);
        const finding = (p: number, yes: string, no: string) => (Number.isNaN(p) ? "–" : p < 0.05 ? yes : no);
        const rows = [
          ["Ljung-Box", number(ljungBox.statistic), finding(ljungBox.pValue, "has memory", "like noise")],
          ["KPSS", number(kpss.statistic), finding(kpss.pValue, "level drifts", "steady level")],
          ["Spectral entropy", number(spectralEntropy), "0 a rhythm, 1 noise"],
        ];
        fill(tests, table(["Check", "Value", "Reading"], rows));
      },
    );
  return { content, run };
};

const parts: Section = (life) => {
  const charts = indices(3).map(() => new Chart(life, 9));
  const titles = ["Trend", "Seasons", "What is left"];
  const figures = div("columns three", ...charts.map((chart, i) => figure(titles[i], chart.element)));
  const advice = hint("Give a season length of 2 or more to split this series into trend, seasons and the rest.");
  const run = ({ engine, series, period, clock }: Subject, task: Task) => {
    [figures.hidden, advice.hidden] = [period < 2, period >= 2];
    if (period < 2) return task.stop();
    return task.run(
      "Splitting the series",
      (control) => engine.decompose(series, { period, ...control }),
      ({ trend, seasonal, remainder }) => {
        for (const [i, values] of [trend, seasonal[0], remainder].entries()) {
          const lines: Line[] = [{ label: titles[i], values, colour: "accent", style: i ? "thin" : undefined }];
          charts[i].show({ description: titles[i], x: indices(series.length), lines, clock });
        }
      },
    );
  };
  return { content: div("", figures, advice), run };
};

const arima: Section = (life) => {
  const [chart, chosen] = [new Chart(life, 13), hint()];
  const run = ({ engine, series, period, horizon, limits, clock, name }: Subject, task: Task) =>
    task.run(
      "Fitting ARIMA",
      (control) =>
        engine.arima(series, { horizon, ...(period >= 2 && period <= LONGEST_ARIMA_SEASON && { period }), ...control }),
      ({ order, seasonal, mean, sd, notes }) => {
        chart.show(
          fanPlot({
            name: `${name}, by ARIMA`,
            clock,
            observed: series,
            seen: series.length,
            fan: normalFan(mean, sd, limits),
          }),
        );
        chosen.textContent = `The search chose ARIMA(${order})${seasonal.some(Boolean) ? `(${seasonal})[${period}]` : ""}.`;
        chosen.append(...notes.map((note) => ` ${sentence(note)}`));
      },
    );
  return { content: figure("ARIMA forecast", chart.element, chosen), run };
};

const ssa: Section = (life) => {
  const [chart, chosen] = [new Chart(life, 13), hint()];
  let size = 0;
  const readout = (cell: number, value: number) =>
    `${Math.floor(cell / size) + 1} and ${(cell % size) + 1}: ${number(value)}`;
  const matrix = new MapPanel(life, { height: 0.27, readout, nameless: true });
  const content = div(
    "columns two",
    figure("Singular spectrum forecast", chart.element, chosen),
    figure(
      "Its components’ w-correlations",
      matrix.element,
      hint("The strongest is at the top left. A dark block is one rhythm."),
    ),
  );
  const run = ({ engine, series, period, horizon, limits, clock, name }: Subject, task: Task) =>
    task.run(
      "Fitting the singular spectrum",
      async (control) => {
        // The page has no control for the window, so it widens one that is too short itself.
        const fit = await engine.ssa(series, { horizon, ...control });
        if (fit.window < period && period <= LONGEST_SSA_SEASON && 4 * period <= series.length)
          return engine.ssa(series, { horizon, window: 2 * period, ...control });
        const advised = fit.noteCodes.includes("short-window");
        return advised ? engine.ssa(series, { horizon, window: "log-high", ...control }) : fit;
      },
      ({ window, group, wcor, mean, sd, notes }) => {
        chart.show(
          fanPlot({
            name: `${name}, by singular spectrum analysis`,
            clock,
            observed: series,
            seen: series.length,
            fan: normalFan(mean, sd, limits),
          }),
        );
        chosen.textContent = `A window of ${count(window, "step")}, with ${count(group.length, "component")} kept.`;
        chosen.append(...notes.map((note) => ` ${sentence(note)}`));
        size = Math.min(wcor.length, 24);
        const values = Float64Array.from(
          wcor.slice(0, size).flatMap((row) => Array.from(row.slice(0, size), Math.abs)),
        );
        const x = Float64Array.from(indices(size));
        const grid = {
          values,
          x,
          y: x.map((i) => -i),
          layout: "grid",
          time: null,
          crs: "",
          name: "",
          units: "",
        } as const;
        matrix.show(
          { ...grid, calendar: "standard", notes: [] },
          { palette: "blues", range: [0, 1], axes: false },
          "W-correlation matrix",
        );
      },
    );
  return { content, run };
};

/** The dates that follow the data's come from the engine, which knows the calendars. */
async function subjectOf(session: Session, control: Control): Promise<Subject> {
  await session.loadAreas(control);
  const { engine, cube, steps, settings, place } = session;
  const first = Math.max(0, steps - LONGEST);
  const series = seriesAt(cube, place.cells, first).map((value) => value * factorOf(cube.units));
  if (!series.some(Number.isFinite))
    throw new Error(`there is no data at ${place.name}: pick a coloured place on the map`);
  const [time, horizon] = [cube.time?.slice(first) ?? null, settings.horizon];
  const alone = { values: series, x: [0], y: [0], time, calendar: cube.calendar };
  const { mean, options } = await engine.forecast(alone, { model: "persistence", horizon, intervals: [], ...control });
  const clock = new Clock(time).through(mean.time);
  const [low, high] = Array.isArray(options?.bounds) && settings.limits !== "none" ? options.bounds : [];
  const period = settings.period ?? session.clock.period;
  return { engine, series, name: place.name, period, horizon, limits: [low ?? -Infinity, high ?? Infinity], clock };
}

export const placeView: View = (session, life) => {
  const { store, cube, steps } = session;
  const [task, title, chart] = [new Task(life), h("h2", { class: "date" }), new Chart(life, 12)];
  const map = placeMap(session, life, { height: 0.28 });
  const sections = [diagnostics, parts, arima, ssa].map((section) => ({ ...section(life), task: new Task(life) }));
  const show = (subject: Subject) => {
    const { name, series, clock } = subject;
    title.textContent = name + inUnits(cube.units, ",");
    const lines: Line[] = [{ label: "Observed", values: series, colour: "ink", style: "thin" }];
    chart.show({ description: `History: ${name}`, x: indices(series.length), lines, clock });
    session.offer = {
      tables: [{ label: "This place", suffix: "place", rows: () => rowsOf([pickedSubject(session)], true) }],
    };
    for (const section of sections) section.run(subject, section.task);
  };
  const run = () => task.run("Reading the series", (control) => subjectOf(session, control), show);
  store.on([...PLACE, "period"], run, life);
  run();
  map.show(
    cut(cube, steps - 1, steps),
    { legend: false, smooth: isSmooth(session), palette: valuePalette(session) },
    "Pick a place",
  );

  const period = h("input", {
    type: "number",
    min: 0,
    max: Math.min(Math.floor(steps / 2), LIMITS.period),
    value: session.settings.period ?? session.clock.period,
  });
  period.addEventListener(
    "change",
    () => period.value && period.reportValidity() && store.set({ period: period.valueAsNumber }),
  );
  const [examined, split, ...forecasts] = sections.map(({ task, content }) => div("", task.element, content));
  const cutNote = steps > LONGEST && hint(`Only the last ${count(LONGEST, "step")} are used here.`);
  const skipNote = new Clock(cube.time?.slice(-LONGEST) ?? null).skips && hint(UNEVEN);
  return div(
    "stack roomy",
    task.element,
    div(
      "columns wide-left",
      div("stack", div("map-head", title, field("Season length, in steps", period)), chart.element, cutNote, skipNote),
      div("stack mapped", map.element, hint("Click the map for another place, or drag a box.")),
    ),
    examined,
    split,
    div("columns wide-right-double", ...forecasts),
  );
};
