// "This place": one series examined alone, with its diagnostics, its parts, and two classic forecasts.
import type { Control, Cube, Engine } from "rastercast";
import { Clock, seriesOf } from "rastercast/kit";
import { Offering } from "../download/offer.js";
import { observedRows } from "../download/tables.js";
import { LIMITS } from "../settings.js";
import { plainAnswerTo } from "../state/answer.js";
import { clamp, indices } from "../state/cubes.js";
import { dataOf } from "../state/memory.js";
import { boxOf, question } from "../state/question.js";
import { pick, set, state } from "../state/state.js";
import { subjectOf } from "../state/subject.js";
import { Chart, type Line, type Plot } from "../ui/chart.js";
import { Figure, Hint, Input, Table } from "../ui/controls.js";
import { MapView } from "../ui/map.js";
import { valuePalette } from "../ui/scales.js";
import { dataScene } from "../ui/scene.js";
import { ErrorText, Outcome, useAnswer } from "../ui/work.js";
import { nameOf, prose, refusal, t, words } from "../words.js";
import { isSingle } from "./asking.js";
import { fanPlot } from "./fan.js";
import { Captioned, type Hinted } from "./panels.js";
import { marksOf, PlaceMap } from "./picking.js";

/** These methods are for reading a series, so a very long one is cut to its latest steps. */
const LONGEST = 1500;
const LONGEST_ARIMA_SEASON = 24;
/** A window of two seasons parts a season from the trend. Beyond this length it would take too long. */
const LONGEST_SSA_SEASON = 60;
const MOST_COMPONENTS = 24;
const NORMAL_QUANTILES = { 80: 1.2816, 95: 1.96 };

interface Series {
  engine: Engine;
  values: number[];
  name: string;
  units: string;
  period: number;
  horizon: number;
  /** What the engine finds that the series cannot pass, such as zero for rain. */
  limits: [low: number, high: number];
  /** Names the series' steps and the forecast's. */
  clock: Clock;
}

type Fitted = { mean: Float64Array; sd: Float64Array; notes: string[] };

function normalFan(
  { values, name, units, clock, limits }: Series,
  fit: Fitted,
  caption: string,
  chosen: string,
): Hinted {
  const at = (z: number) => fit.mean.map((value, i) => clamp(value + z * fit.sd[i], ...limits));
  const intervals = Object.entries(NORMAL_QUANTILES).map(([coverage, z]) => ({
    coverage: +coverage,
    lower: at(-z),
    upper: at(z),
  }));
  const plot = fanPlot(
    { name, units, clock, observed: values, seen: values.length, fan: { mean: at(0), intervals } },
    13,
  );
  return { ...plot, caption, hint: prose(chosen, ...words.notes(fit).map(({ text }) => text)) };
}

async function diagnostics({ engine, values }: Series, control: Control) {
  const { kpss, ljungBox, spectralEntropy, acf, pacf } = await engine.describe(values, control);
  const chance = 1.96 / Math.sqrt(values.filter(Number.isFinite).length);
  const plotOf = (name: "acf" | "pacf", bars: Float64Array): Hinted => {
    const bounds = [chance, -chance].map(
      (bound): Line => ({ values: bars.map(() => bound), colour: "muted", style: "dashed" }),
    );
    const [caption, hint] = [t(`place.${name}`), t(`place.${name}.meaning`)];
    const lines: Line[] = [{ label: caption, values: bars, colour: "accent", style: "bars" }, ...bounds];
    return { caption, hint, height: 11, x: indices(bars.length, 1), lines, xLabel: t("place.stepsBack") };
  };
  const finding = (p: number, yes: string, no: string) => (Number.isNaN(p) ? t("none") : p < 0.05 ? yes : no);
  const checks = [
    [
      t("place.ljungBox"),
      words.number(ljungBox.statistic),
      finding(ljungBox.pValue, t("place.memory"), t("place.noise")),
    ],
    [t("place.kpss"), words.number(kpss.statistic), finding(kpss.pValue, t("place.drifts"), t("place.steady"))],
    [t("place.entropy"), words.number(spectralEntropy), t("place.entropyScale")],
  ];
  return { plots: [plotOf("acf", acf.slice(1)), plotOf("pacf", pacf)], checks };
}

async function parts({ engine, values, period, clock }: Series, control: Control): Promise<Plot[]> {
  if (period < 2) return [];
  const { trend, seasonal, remainder } = await engine.decompose(values, { period, ...control });
  return (["place.trend", "place.seasons", "place.rest"] as const).map((key, i) => {
    const line: Line = {
      label: t(key),
      values: [trend, seasonal[0], remainder][i],
      colour: "accent",
      style: i ? "thin" : undefined,
    };
    return { caption: t(key), height: 9, x: indices(values.length), lines: [line], clock };
  });
}

async function arima(series: Series, control: Control) {
  const { engine, values, period, horizon } = series;
  const fit = await engine.arima(values, {
    horizon,
    ...(period >= 2 && period <= LONGEST_ARIMA_SEASON && { period }),
    ...control,
  });
  const order = `(${fit.order})${fit.seasonal.some(Boolean) ? `(${fit.seasonal})[${period}]` : ""}`;
  return normalFan(series, fit, t("place.arima"), t("place.arimaChose", { order }));
}

async function ssa(series: Series, control: Control) {
  const { engine, values, period, horizon } = series;
  // The page has no control for the window, so it widens one that is too short itself.
  const first = await engine.ssa(values, { horizon, ...control });
  const seasonal = first.window < period && period <= LONGEST_SSA_SEASON && 4 * period <= values.length;
  const window = seasonal ? 2 * period : first.noteCodes.includes("short-window") && "log-high";
  const fit = window ? await engine.ssa(values, { horizon, window, ...control }) : first;
  const size = Math.min(fit.wcor.length, MOST_COMPONENTS);
  const cells = fit.wcor.slice(0, size).flatMap((row) => Array.from(row.slice(0, size), Math.abs));
  const cube = { values: cells, x: indices(size), y: indices(size).map((i) => -i) } as unknown as Cube;
  return {
    plot: normalFan(series, fit, t("place.ssa"), t("place.ssaChose", { window: fit.window, n: fit.group.length })),
    matrix: {
      cube,
      options: { palette: "blues", range: [0, 1] as [number, number], axes: false },
      caption: t("place.wcor"),
    },
    readout: (cell: number, value: number) =>
      t("place.pair", { a: Math.floor(cell / size) + 1, b: (cell % size) + 1, value: words.number(value) }),
  };
}

const ask = () => ({ ...question(), ...pick("period", "area", "place") });

async function work(asked: ReturnType<typeof ask>, control: Control) {
  const [
    {
      record: { engine },
      horizon,
    },
    answer,
  ] = [asked, await plainAnswerTo({ ...asked, place: boxOf(asked) }, control)];
  const subject = subjectOf(answer, asked);
  const { name, history, cell } = subject;
  const values = seriesOf(history, cell).slice(-LONGEST);
  if (!values.some(Number.isFinite)) throw refusal("noDataAt", { name });
  // The dates ahead, and the limits of this one series, come from the engine.
  const alone = { values, x: [0], y: [0], time: history.time?.slice(-LONGEST), calendar: history.calendar };
  const forecast = await engine.forecast(alone, { model: "persistence", horizon, intervals: [], ...control });
  const [low, high] = (asked.limits !== "none" && forecast.options.bounds) || [];
  const [clock, period] = [
    new Clock(words, alone as unknown as Cube, forecast),
    asked.period ?? answer.data.clock.period,
  ];
  const series: Series = {
    engine,
    values,
    name,
    units: history.units,
    period,
    horizon,
    limits: [low ?? -Infinity, high ?? Infinity],
    clock,
  };
  // Each part may fail on its own.
  const found = await Promise.allSettled([
    diagnostics(series, control),
    parts(series, control),
    arima(series, control),
    ssa(series, control),
  ]);
  return { answer, subject, series, found };
}

const resultOf = <T,>(part: PromiseSettledResult<T>) => (part.status === "fulfilled" ? part.value : undefined);
const captioned = (panel?: Hinted) => panel && <Captioned key={panel.caption} panel={panel} />;

function Findings({ found }: Pick<Awaited<ReturnType<typeof work>>, "found">) {
  const [examined, split, byARIMA, bySSA] = [
    resultOf(found[0]),
    resultOf(found[1]),
    resultOf(found[2]),
    resultOf(found[3]),
  ];
  return (
    <>
      {found.map(
        (part, i) =>
          part.status === "rejected" && (
            <Hint key={i}>
              <ErrorText error={part.reason} />
            </Hint>
          ),
      )}
      {examined && (
        <div class="columns three">
          {examined.plots.map(captioned)}
          <Figure title={t("place.checks")}>
            <Table columns={[t("place.check"), t("layer.value"), t("place.reading")]} rows={examined.checks} />
          </Figure>
        </div>
      )}
      {split?.length === 0 ? (
        <Hint>{t("place.noPeriod")}</Hint>
      ) : (
        <div class="columns three">{split?.map(captioned)}</div>
      )}
      <div class="columns three">
        {[byARIMA, bySSA?.plot].map(captioned)}
        {bySSA && (
          <Figure title={bySSA.matrix.caption}>
            <MapView scene={bySSA.matrix} height={0.27} readout={bySSA.readout} nameless />
            <Hint>{t("place.wcor.meaning")}</Hint>
          </Figure>
        )}
      </div>
      <Offering rows={[examined?.plots ?? [], split ?? [], [byARIMA, bySSA?.plot, bySSA?.matrix]]} />
    </>
  );
}

export function PlaceView() {
  const { result, task } = useAnswer(t("work.series"), ask, work);
  const [{ cube, clock }, { answer, subject, series } = {} as Partial<NonNullable<typeof result>>] = [
    dataOf(state),
    result,
  ];
  const scene = dataScene(
    cube,
    { step: clock.seen - 1, legend: false, palette: valuePalette() },
    t("place.pick"),
    answer && marksOf(answer, subject),
  );
  const lines: Line[] = [{ label: t("key.observed"), values: series?.values ?? [], colour: "ink", style: "thin" }];
  const plot = series && {
    caption: words.inUnits(nameOf(state.record, series), series.units),
    height: 12,
    x: indices(series.values.length),
    lines,
    clock: series.clock,
  };
  return (
    <div class="stack roomy">
      <Outcome task={task} />
      <div class="columns wide-left">
        <div class="stack">
          <div class="map-head">
            <h2 class="date">{plot?.caption}</h2>
            <Input
              label={t("place.period")}
              value={state.period ?? clock.period}
              whole={[0, Math.min(clock.seen >> 1, LIMITS.period)]}
              onNumber={(period) => set({ period })}
            />
          </div>
          {plot && <Chart plot={plot} />}
          <Hint>
            {prose(clock.seen > LONGEST && t("place.cut", { n: LONGEST }), series?.clock.skips && t("place.uneven"))}
          </Hint>
        </div>
        {!isSingle() && (
          <div class="stack">
            <PlaceMap answer={answer} scene={scene} height={0.28} />
            <Hint>
              {t("pick.place")} {t("pick.drag")}
            </Hint>
          </div>
        )}
      </div>
      {subject && (
        <Offering
          rows={[[plot]]}
          tables={[{ label: t("download.place"), suffix: "place", rows: () => observedRows(subject) }]}
        />
      )}
      {result && <Findings found={result.found} />}
    </div>
  );
}
