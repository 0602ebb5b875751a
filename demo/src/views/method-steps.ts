// The first four steps of "How it works". Each has one knob.
import type { Control, Cube } from "rastercast";
import { Chart, type Line } from "../chart.js";
import { anomalyPalette, cellsOf, clamp, cut, indices, liveCells, meansOf, sum, withValues } from "../cubes.js";
import { div, figure, fill, hint, slider } from "../dom.js";
import { isSmooth, scaleOf } from "../scales.js";
import type { Session } from "../session.js";
import { LIMITS } from "../settings.js";
import type { Task } from "../task.js";
import { count, number, percent } from "../words.js";
import { verdict } from "./parts.js";
import { dataMap } from "./picking.js";

export type Step = (session: Session, life: AbortSignal, task: Task) => HTMLElement[];

const MODELS_KEEP = 25;
const SHOWN_STEPS = 120;

function patternCount({ steps, cube }: Session): number {
  return clamp(Math.min(steps - 2, liveCells(cube).length), 1, LIMITS.patterns);
}

function findPatterns(session: Session, control: Control) {
  return session.keep(["patterns"], async () => {
    const cube = await session.deseasoned(control);
    const { retained } = await session.engine.pca(cube, control);
    const pca = await session.engine.pca(cube, { components: patternCount(session), ...control });
    return { ...pca, cube, advised: retained };
  });
}

type Patterns = Awaited<ReturnType<typeof findPatterns>>;

const chosen = ({ settings }: Session, { scores }: Patterns) => Math.min(settings.component, scores.length) - 1;

export const patternsStep: Step = (session, life, task) => {
  const { store, clock, steps } = session;
  const [scree, series, map] = [new Chart(life), new Chart(life, 10), dataMap(session, life, { height: 0.36 })];
  const summary = verdict();
  const show = (found: Patterns) => {
    const i = chosen(session, found);
    const shares = Array.from(found.explained.slice(0, found.scores.length), (share) => 100 * share);
    const lines: Line[] = [
      { label: "Share", values: shares, colour: "faint", style: "bars" },
      { values: [shares[i]], from: i, colour: "accent", style: "bars" },
    ];
    const x = indices(shares.length, 1);
    scree.show({ description: "Scree plot", x, lines, xLabel: "pattern", span: [0, 0] });
    const options = { palette: anomalyPalette(session.cube), smooth: isSmooth(session), label: "weight" };
    map.show(withValues(found.patterns, cut(found.patterns, i, i + 1).values, ""), options, `Pattern ${i + 1}`);
    const strength: Line = { label: "Strength", values: found.scores[i], colour: "accent" };
    series.show({ description: `Strength of pattern ${i + 1}`, x: indices(steps), lines: [strength], clock });
    const cap = found.advised > MODELS_KEEP ? `, but the tuned models stop at ${MODELS_KEEP}` : "";
    summary.textContent = `Pattern ${i + 1} holds ${percent(found.explained[i])} of the variation. The scree rule would keep ${count(found.advised, "pattern")}${cap}.`;
  };
  const run = () => task.run("Finding patterns", (control) => findPatterns(session, control), show);
  store.on(["component"], run, life);
  run();
  const knob = { min: 1, max: patternCount(session), value: session.settings.component, live: true };
  return [
    slider("Pattern", knob, (component) => store.set({ component })),
    summary,
    div(
      "columns wide-right",
      figure("Each pattern’s share, in percent", scree.element),
      figure("The pattern", map.element),
    ),
    figure("Its strength through time", series.element),
  ];
};

export const bandsStep: Step = (session, life, task) => {
  const { store, clock, steps, engine } = session;
  const most = clamp(Math.floor(Math.log2(steps)) - 1, 1, LIMITS.bands);
  const [area, summary] = [div("stack"), verdict()];
  const charts = indices(most + 2).map(() => new Chart(life, 6.5));
  const work = async (control: Control) => {
    const found = await findPatterns(session, control);
    const i = chosen(session, found);
    const levels = Math.min(session.settings.bands, most);
    return {
      i,
      score: found.scores[i],
      ...(await engine.modwt(found.scores[i], { levels, boundary: "reflection", ...control })),
    };
  };
  const show = ({ i, score, details, smooth }: Awaited<ReturnType<typeof work>>) => {
    const rows: [string, Float64Array][] = [
      [`The strength of pattern ${i + 1}`, score],
      ...details.map((band, j): [string, Float64Array] => [
        `Swings that last ${Number.parseInt(clock.span(2 ** (j + 1)), 10)} to ${clock.span(2 ** (j + 2))}`,
        band,
      ]),
      ["Everything slower", smooth],
    ];
    fill(area, ...rows.map(([title], j) => figure(title, charts[j].element)));
    const reach = score.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    for (const [j, [label, values]] of rows.entries()) {
      charts[j].show({
        description: label,
        x: indices(steps),
        lines: [{ label, values, colour: j ? "accent" : "ink" }],
        span: [-reach, reach],
        clock,
      });
    }
    const share = sum(score.map((value, t) => value * smooth[t])) / sum(score.map((value) => value ** 2));
    summary.textContent = `The slowest band holds ${percent(share)} of this series’ variation.`;
  };
  const run = () => task.run("Splitting into bands", work, show);
  store.on(["bands"], run, life);
  run();
  return [
    slider("Fast bands", { min: 1, max: most, value: session.settings.bands }, (bands) => store.set({ bands })),
    summary,
    area,
  ];
};

export const netStep: Step = (session, life, task) => {
  const { store, steps, engine, clock } = session;
  const [chart, summary] = [new Chart(life, 19), verdict()];
  // The last steps are held back, so that the forecast can be seen to succeed or fail.
  const horizon = clamp(Math.floor(steps / 5), 1, Math.max(12, session.settings.horizon));
  const seen = steps - horizon;
  const work = async (control: Control) => {
    const found = await findPatterns(session, control);
    const i = chosen(session, found);
    const options = { horizon, hidden: session.settings.hidden, ...control };
    return { i, score: found.scores[i], net: await engine.arnn(found.scores[i].slice(0, seen), options) };
  };
  const show = ({ i, score, net }: Awaited<ReturnType<typeof work>>) => {
    const first = Math.max(0, steps - SHOWN_STEPS);
    const lines: Line[] = [
      { label: "Strength", values: score.slice(first), colour: "ink", style: "thin" },
      { label: "Fit, one step ahead", values: net.fitted, from: seen - net.fitted.length - first, colour: "warm" },
      { label: "Forecast", values: net.mean, from: seen - first, colour: "accent", style: "dots" },
    ];
    chart.show({
      description: `The net’s fit and forecast of pattern ${i + 1}`,
      x: indices(steps - first, first),
      lines,
      clock,
    });
    const misses = net.fitted.map((fit, t) => (fit - score[t + seen - net.fitted.length]) ** 2).filter(Number.isFinite);
    const missed = Math.sqrt(sum(net.mean.map((value, t) => (value - score[seen + t]) ** 2)) / horizon);
    summary.textContent =
      `Looking back ${clock.span(net.lags)} with ${count(net.hidden, "hidden unit")}, the net’s fit typically misses by ` +
      `${number(Math.sqrt(sum(misses) / misses.length))}, and its forecast of the last ${clock.span(horizon)} by ${number(missed)}.`;
  };
  const run = () => task.run("Training the net", work, show);
  store.on(["hidden"], run, life);
  run();
  const knob = { min: 0, max: LIMITS.hidden, value: session.settings.hidden };
  const caution = hint("The net did not see the steps that it forecasts, but the pattern comes from the whole record.");
  return [slider("Hidden units", knob, (hidden) => store.set({ hidden })), summary, chart.element, caution];
};

/** The last step of the cube, from its mean and its first `keep` patterns. */
function rebuildLast({ cube, patterns, scores }: Patterns, keep: number): Cube {
  const cells = cellsOf(cube);
  const rebuilt = meansOf(cube);
  for (const [i, score] of scores.slice(0, keep).entries()) {
    for (let cell = 0; cell < cells; cell++)
      rebuilt[cell] += score[score.length - 1] * patterns.values[i * cells + cell];
  }
  return withValues(cube, rebuilt);
}

export const rebuildStep: Step = (session, life, task) => {
  const { store, steps, clock, engine } = session;
  const maps = indices(3).map(() => dataMap(session, life, { height: 0.36 }));
  const [area, summary] = [div("columns three"), verdict()];
  const work = async (control: Control) => {
    const found = await findPatterns(session, control);
    const components = Math.min(session.settings.keep, found.scores.length);
    const options = { model: "tpca" as const, components, horizon: 1, intervals: [], ...control };
    const { mean } = await session.keep(["rebuilt", components], () => engine.forecast(found.cube, options));
    return { found, components, mean };
  };
  const show = ({ found, components, mean }: Awaited<ReturnType<typeof work>>) => {
    const last = cut(found.cube, steps - 1, steps);
    const panels: [string, Cube][] = [
      [`${clock.date(steps - 1)}${clock.period ? ", less the usual" : ""}`, last],
      [`Rebuilt from ${count(components, "pattern")}`, rebuildLast(found, components)],
      [`Forecast for ${clock.through(mean.time).date(steps)}`, mean],
    ];
    const options = {
      ...scaleOf([last], clock.period ? anomalyPalette(last) : undefined),
      axes: false,
      smooth: isSmooth(session),
    };
    fill(area, ...panels.map(([title], i) => figure(title, maps[i].element)));
    for (const [i, [title, cube]] of panels.entries()) maps[i].show(cube, options, title);
    summary.textContent = `With ${count(components, "pattern")}, the rebuilt maps hold ${percent(sum(found.explained.slice(0, components)))} of the variation in ${count(liveCells(last).length, "place")}.`;
  };
  const run = () => task.run("Rebuilding the maps", work, show);
  store.on(["keep"], run, life);
  run();
  const knob = { min: 1, max: patternCount(session), value: session.settings.keep };
  const rest = hint("The forecast also keeps what the patterns miss, and lets it fade.");
  return [slider("Patterns kept", knob, (keep) => store.set({ keep })), summary, area, rest];
};
