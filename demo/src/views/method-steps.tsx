// The first five steps of "How it works". Each has one knob.
import type { Control, Cube } from "rastercast";
import { anomalyPalette, Clock, cellName, cellsOf, cut, difference, seriesOf } from "rastercast/kit";
import { Offering } from "../download/offer.js";
import { LIMITS } from "../settings.js";
import { clamp, indices, liveCells, meansOf, rms, sum, withValues } from "../state/cubes.js";
import { dataOf, deseasoned, keep, type Shown } from "../state/memory.js";
import { cellAt } from "../state/places.js";
import { pick, type State, set, state } from "../state/state.js";
import type { Line, Plot } from "../ui/chart.js";
import { choicesOf, Figure, Hint, Segments, Slider, Table, Verdict } from "../ui/controls.js";
import { scaleOf } from "../ui/scales.js";
import { dataScene } from "../ui/scene.js";
import { Outcome, useAnswer } from "../ui/work.js";
import { refusal, t, words } from "../words.js";
import { fanAt, fanPlot } from "./fan.js";
import { Captioned, Panels } from "./panels.js";

const SHOWN_STEPS = 120;
/** The share of the first so many patterns is told. */
const FEW = 5;
const VARIANTS = ["published", "tuned"] as const;

type Patterns = Awaited<ReturnType<typeof findPatterns>>;
type Asked<Name extends keyof State> = Shown & Pick<State, Name>;

const patternCount = (shown: Shown) =>
  clamp(Math.min(dataOf(shown).clock.seen - 2, liveCells(shown.record.cube).length), 1, LIMITS.patterns);
const chosenOf = ({ scores }: Patterns, component: number) => Math.min(component, scores.length) - 1;

async function findPatterns(shown: Shown, control: Control) {
  const [{ record, units }, cube] = [shown, await deseasoned(shown, control)];
  const pca = await keep(record, ["patterns", units], () =>
    record.engine.pca(cube, { components: patternCount(shown), ...control }),
  );
  return { ...pca, cube, clock: dataOf(shown).clock };
}

/** A step's result for the settings that it names. The engine's advice on a short record cannot be followed here. */
function useStep<Name extends keyof State, T>(
  names: Name[],
  work: (asked: Asked<Name>, control: Control) => Promise<T>,
) {
  const { result, task } = useAnswer(
    t("work.step"),
    () => pick<Name | keyof Shown>("record", "units", ...names) as Asked<Name>,
    (asked, control) =>
      work(asked, control).catch((error) =>
        Promise.reject(error.code === "too-short" ? refusal("tooShortForStep") : error),
      ),
  );
  return [result, <Outcome key="outcome" task={task} />] as const;
}

function patternPanels(found: Patterns, i: number) {
  const { explained, scores, patterns, cube, clock } = found;
  const [shares, n] = [Array.from(explained.slice(0, scores.length), (share) => 100 * share), i + 1];
  const lines: Line[] = [
    { label: t("patterns.share"), values: shares, colour: "faint", style: "bars" },
    { values: [shares[i]], from: i, colour: "accent", style: "bars" },
  ];
  const scree: Plot = {
    caption: t("patterns.scree"),
    height: 14,
    x: indices(shares.length, 1),
    lines,
    xLabel: t("patterns.axis"),
    span: [0, 0],
  };
  const map = dataScene(
    { ...cut(patterns, i, n), units: "" },
    { palette: anomalyPalette(cube), label: t("patterns.weight") },
    t("patterns.map", { n }),
  );
  const strength: Line = { label: t("patterns.strength"), values: scores[i], colour: "accent" };
  const series: Plot = {
    caption: t("patterns.series", { n }),
    height: 10,
    x: indices(clock.seen),
    lines: [strength],
    clock,
  };
  const few = Math.min(FEW, shares.length);
  const values = {
    n,
    share: words.percent(explained[i]),
    few,
    together: words.percent(sum(explained.slice(0, few))),
    places: liveCells(cube).length,
  };
  return { verdict: t("patterns.verdict", values), rows: [[scree, map], [series]] };
}

export function PatternsStep() {
  const [found, outcome] = useStep([], findPatterns);
  return (
    <>
      <Slider
        live
        label={t("patterns.knob")}
        range={[1, patternCount(state)]}
        value={state.component}
        onChange={(component) => set({ component })}
      />
      {outcome}
      {found && <Panels {...patternPanels(found, chosenOf(found, state.component))} />}
    </>
  );
}

const mostBands = (shown: Shown) => clamp(Math.floor(Math.log2(dataOf(shown).clock.seen)) - 1, 1, LIMITS.bands);

async function splitBands(asked: Asked<"component" | "bands">, control: Control) {
  const found = await findPatterns(asked, control);
  const [{ clock }, i, levels] = [found, chosenOf(found, asked.component), Math.min(asked.bands, mostBands(asked))];
  const score = found.scores[i];
  const { details, smooth } = await asked.record.engine.modwt(score, { levels, boundary: "reflection", ...control });
  const reach = score.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const row = (caption: string, values: Float64Array, colour = "accent"): Plot[] => [
    {
      caption,
      height: 6.5,
      x: indices(clock.seen),
      lines: [{ label: caption, values, colour }],
      span: [-reach, reach],
      clock,
    },
  ];
  const bands = details.map((band, j) =>
    row(t("bands.swings", { least: clock.length(2 ** (j + 1)), most: clock.length(2 ** (j + 2)) }), band),
  );
  const share = sum(score.map((value, step) => value * smooth[step])) / sum(score.map((value) => value ** 2));
  const rows = [row(t("patterns.series", { n: i + 1 }), score, "ink"), ...bands, row(t("bands.slower"), smooth)];
  return { verdict: t("bands.verdict", { share: words.percent(share) }), rows };
}

export function BandsStep() {
  const [panels, outcome] = useStep(["component", "bands"], splitBands);
  return (
    <>
      <Slider
        label={t("bands.knob")}
        range={[1, mostBands(state)]}
        value={state.bands}
        onChange={(bands) => set({ bands })}
      />
      {outcome}
      {panels && <Panels {...panels} />}
    </>
  );
}

async function trainNet(asked: Asked<"component" | "hidden" | "horizon">, control: Control) {
  const found = await findPatterns(asked, control);
  const [{ clock }, i, { engine }] = [found, chosenOf(found, asked.component), asked.record];
  // The last steps are held back, so that the forecast can be seen to succeed or fail.
  const horizon = clamp(Math.floor(clock.seen / 5), 1, Math.max(12, asked.horizon));
  const [score, seen, first] = [found.scores[i], clock.seen - horizon, Math.max(0, clock.seen - SHOWN_STEPS)];
  // The lags are those of the net with no hidden units, so that the knob changes one thing.
  const { lags } = await engine.arnn(score.slice(0, seen), { horizon, hidden: 0, ...control });
  const { fitted, mean, hidden } = await engine.arnn(score.slice(0, seen), {
    horizon,
    lags,
    hidden: asked.hidden,
    ...control,
  });
  const lines: Line[] = [
    { label: t("patterns.strength"), values: score.slice(first), colour: "ink", style: "thin" },
    { label: t("net.fit"), values: fitted, from: seen - fitted.length - first, colour: "warm" },
    { label: t("key.forecast"), values: mean, from: seen - first, colour: "accent", style: "dots" },
  ];
  const miss = (values: Float64Array, from: number) =>
    words.number(rms(values.map((value, step) => value - score[from + step])));
  const values = {
    lags: clock.length(lags),
    hidden,
    fit: miss(fitted, seen - fitted.length),
    length: clock.length(horizon),
    forecast: miss(mean, seen),
  };
  const plot = {
    caption: t("net.chart", { n: i + 1 }),
    height: 19,
    x: indices(clock.seen - first, first),
    lines,
    clock,
    hint: t("net.caution"),
  };
  return { verdict: t("net.verdict", values), rows: [[plot]] };
}

export function NetStep() {
  const [panels, outcome] = useStep(["component", "hidden", "horizon"], trainNet);
  return (
    <>
      <Slider
        label={t("net.knob")}
        range={[0, LIMITS.hidden]}
        value={state.hidden}
        onChange={(hidden) => set({ hidden })}
      />
      {outcome}
      {panels && <Panels {...panels} />}
    </>
  );
}

/** The last step of the cube, from its mean and its first `keep` patterns. */
function rebuildLast({ cube, patterns, scores }: Patterns, keep: number): Cube {
  const [cells, rebuilt] = [cellsOf(cube), meansOf(cube)];
  for (const [i, score] of scores.slice(0, keep).entries()) {
    for (let cell = 0; cell < cells; cell++)
      rebuilt[cell] += score[score.length - 1] * patterns.values[i * cells + cell];
  }
  return withValues(cube, rebuilt);
}

async function rebuild(asked: Asked<"keep">, control: Control) {
  const [{ record, units }, found] = [asked, await findPatterns(asked, control)];
  const [{ cube, clock }, n] = [found, Math.min(asked.keep, found.scores.length)];
  const options = { model: "tpca" as const, components: n, horizon: 1, intervals: [], ...control };
  const forecast = await keep(record, ["rebuilt", units, n], () => record.engine.forecast(cube, options));
  const [last, date] = [cut(cube, clock.seen - 1), clock.date(clock.seen - 1)];
  const looks = { ...scaleOf([last], clock.period ? anomalyPalette(last) : undefined), axes: false };
  const maps = [
    dataScene(last, looks, clock.period ? t("lessUsual", { name: date }) : date),
    dataScene(rebuildLast(found, n), looks, t("rebuild.from", { n })),
    dataScene(forecast.mean, looks, t("past.forecast", { date: new Clock(words, cube, forecast).season(0) })),
  ];
  return {
    verdict: t("rebuild.verdict", {
      n,
      share: words.percent(sum(found.explained.slice(0, n))),
      places: liveCells(last).length,
    }),
    rows: [maps],
  };
}

export function RebuildStep() {
  const [panels, outcome] = useStep(["keep"], rebuild);
  return (
    <>
      <Slider
        label={t("rebuild.knob")}
        range={[1, patternCount(state)]}
        value={state.keep}
        onChange={(keep) => set({ keep })}
      />
      {outcome}
      {panels && <Panels {...panels} />}
      <Hint>{t("rebuild.rest")}</Hint>
    </>
  );
}

/** The published variant's fit and forecast, and the tuned one's. */
function tryVariants(asked: Asked<"horizon">, control: Control) {
  const [{ record, units }, { cube: whole, clock }] = [asked, dataOf(asked)];
  const horizon = clamp(Math.floor(clock.seen / 5), 1, asked.horizon);
  const seen = Math.max(1, clock.seen - horizon);
  return keep(record, ["variants", units, horizon], async () => {
    // The seasons too are learnt without the hidden steps.
    const cube = clock.period
      ? await record.engine.anomalies(whole, { to: whole.time?.[seen - 1], ...control })
      : whole;
    const history = cut(cube, 0, seen);
    const trial = async (variant: State["variant"]) => {
      const forecast = await record.engine.forecast(history, {
        model: "tpca",
        variant,
        horizon,
        fitted: true,
        intervals: [],
        ...control,
      });
      const fitted = forecast.fitted as Cube;
      return {
        forecast,
        fitted,
        errors: [difference(fitted, history), difference(forecast.mean, cut(cube, seen))].map(({ values }) =>
          rms(values),
        ),
      };
    };
    return { cube, clock, seen, horizon, published: await trial("published"), tuned: await trial("tuned") };
  });
}

function Variants({ trials }: { trials: Awaited<ReturnType<typeof tryVariants>> }) {
  const { cube, clock, seen, horizon } = trials;
  const [{ forecast, fitted, errors }, { sample, basemap }] = [trials[state.variant], state.record];
  const cell = cellAt(cube, state.place ?? sample?.place);
  const place = cellName(words, cube, cell, basemap);
  const name = clock.period ? t("lessUsual", { name: place }) : place;
  const plot = fanPlot(
    { name, units: cube.units, clock, observed: seriesOf(cube, cell), seen, fan: fanAt(forecast, cell) },
    16,
  );
  plot.lines.unshift({
    label: t("variant.fit"),
    values: seriesOf(fitted, cell).slice(plot.x[0]),
    colour: "fit",
    style: "wide",
  });
  const verdict = t("variant.verdict", {
    fit: words.amount(errors[0], cube.units),
    missed: words.amount(errors[1], cube.units),
  });
  const rows = VARIANTS.map((name) => [
    t(`variant.${name}`),
    ...trials[name].errors.map((error) => words.number(error)),
  ]);
  return (
    <>
      <Verdict>{verdict}</Verdict>
      <div class="columns wide-left">
        <Captioned panel={plot} />
        <Figure title={t("variant.errors")}>
          <Table columns={[t("model.tpca"), t("variant.fit"), t("column.forecast")]} rows={rows} />
          <Hint>{t("variant.caution", { length: clock.length(horizon) })}</Hint>
        </Figure>
      </div>
      <Offering findings={[verdict]} rows={[[plot]]} />
    </>
  );
}

export function WarningStep() {
  const [trials, outcome] = useStep(["horizon"], tryVariants);
  return (
    <>
      <Segments
        label={t("variant")}
        value={state.variant}
        choices={choicesOf(VARIANTS, (name) => t(`variant.${name}`))}
        onChange={(variant) => set({ variant })}
      />
      {outcome}
      {trials && <Variants trials={trials} />}
    </>
  );
}
