// The fifth step of "How it works": the published variant's fit and forecast, beside the tuned one's.
import type { Control, Cube, Forecast } from "rastercast";
import { Chart } from "../chart.js";
import { clamp, cut, difference, rms, seriesAt } from "../cubes.js";
import { div, figure, fill, h, hint, segments, table } from "../dom.js";
import { fanAt, fanPlot } from "../fan.js";
import type { Session } from "../session.js";
import { amount, bare } from "../words.js";
import type { Step } from "./method-steps.js";
import { verdict } from "./parts.js";

const VARIANTS = [
  ["published", "As published"],
  ["tuned", "Tuned"],
] as const;

type Variant = (typeof VARIANTS)[number][0];

interface Trial {
  cube: Cube;
  forecast: Forecast;
  fitError: number;
  forecastError: number;
}

const heldBack = ({ steps, settings }: Session) => clamp(Math.floor(steps / 5), 1, settings.horizon);

function tryVariant(session: Session, variant: Variant, control: Control): Promise<Trial> {
  const horizon = heldBack(session);
  const seen = Math.max(1, session.steps - horizon);
  return session.keep(["variant", variant, horizon], async () => {
    // The seasons too are learnt without the hidden steps.
    const base = { to: session.cube.time?.[seen - 1], ...control };
    const cube = session.clock.period ? await session.engine.anomalies(session.cube, base) : session.cube;
    const history = cut(cube, 0, seen);
    const options = { model: "tpca" as const, variant, horizon, fitted: true, intervals: [], ...control };
    const forecast = await session.engine.forecast(history, options);
    const fitError = rms(difference(forecast.fitted as Cube, history).values);
    const forecastError = rms(difference(forecast.mean, cut(cube, seen, session.steps)).values);
    return { cube, forecast, fitError, forecastError };
  });
}

export const warningStep: Step = (session, life, task) => {
  const { store, clock, cube, steps } = session;
  const [chart, summary, scores, title] = [new Chart(life, 16), verdict(), div(""), h("h2", {})];
  const work = async (control: Control) => ({
    published: await tryVariant(session, "published", control),
    tuned: await tryVariant(session, "tuned", control),
  });
  const show = (trials: Record<Variant, Trial>) => {
    const { forecast, fitError, forecastError, cube: data } = trials[session.settings.variant];
    const { cells, name } = session.place;
    const at = (layer: Cube) => seriesAt(layer, cells);
    const seen = steps - heldBack(session);
    const plot = fanPlot({ name, clock, observed: at(data), seen, fan: fanAt(forecast, at), units: cube.units });
    plot.lines.unshift({
      label: "Fit",
      values: seriesAt(forecast.fitted as Cube, cells, plot.x[0]),
      colour: "fit",
      style: "wide",
    });
    chart.show(plot);
    title.textContent = clock.period ? `${name}, less the usual` : name;
    summary.textContent = `This variant fits the past to within ${amount(fitError, cube.units)}, and its forecast misses by ${amount(forecastError, cube.units)}.`;
    const rows = VARIANTS.map(([variant, label]) => [
      label,
      bare(trials[variant].fitError, cube.units),
      bare(trials[variant].forecastError, cube.units),
    ]);
    fill(scores, table(["TPCA", "Fit", "Forecast"], rows));
  };
  const run = () => task.run("Fitting both variants", work, show);
  store.on(["variant"], run, life);
  run();
  const caution = hint(
    `The last ${clock.span(heldBack(session))} were hidden from both. That is one trial, so luck plays a part.`,
  );
  return [
    segments("Variant", VARIANTS, session.settings.variant, (variant) => store.set({ variant })),
    summary,
    div("columns wide-left", figure(title, chart.element), figure("Typical error over the whole map", scores, caution)),
  ];
};
