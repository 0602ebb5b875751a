// The question, asked on past dates: for "Is it any good?", the predictors' panel and the bulletin alike.
import type { BacktestOptions, BacktestRow, Control, Cube, Model, Scores } from "rastercast";
import { cellsOf, seasonOfRecord } from "rastercast/kit";
import { t } from "../words.js";
import { answerTo } from "./answer.js";
import { indices, withValues } from "./cubes.js";
import { covers, guidanceOf } from "./guidance.js";
import { dataOf, keep } from "./memory.js";
import { fitOptions, limitOptions, type Question, question, withThirds } from "./question.js";
import { isOneSeason, monthOf, seasonOptions, shiftOf, spanOf } from "./season.js";
import { pick } from "./state.js";
import { type Picked, stepOf, subjectOf } from "./subject.js";

export const testing = () => ({ ...question(), ...pick("tests", "starts") });

type Testing = ReturnType<typeof testing>;
export type Focus = ReturnType<typeof focusOf>;
export type Evidence = Awaited<ReturnType<typeof evidenceFor>>;

/** Fewer years than this would say too little. */
const FEWEST_YEARS = 3;
/** As the engine's own origins do, these keep to the last 30 % of the record. */
const TESTED_FROM = 0.7;
/** With fewer steps before it, a model may need a later start, which only the engine knows. */
const FEWEST_SEEN = 48;
/** The engine learns from no fewer of a physical model's years. */
const FEWEST_RUNS = 10;

/** The last origin that has all of its forecast to be checked against. */
const lastOrigin = (asked: Question) =>
  dataOf(asked).clock.seen - Math.max(shiftOf(asked) + spanOf(asked), isOneSeason(asked) ? 1 : asked.horizon);

/** The origins at the time of year at which the record ends, in its later two thirds. None, where there are too few. */
export function yearlyOrigins(asked: Question): number[] {
  const { clock } = dataOf(asked);
  const origins = clock.anniversaries().map((step) => step + 1);
  const usable = origins.filter((seen) => seen >= clock.seen / 3 && seen <= lastOrigin(asked));
  return usable.length < FEWEST_YEARS ? [] : usable;
}

/**
 * Origins that go round the year, or the day. The engine spaces its own evenly, and a stride of about a year would
 * test one season alone. Of the strides down to half its own, this takes the longest that leaves the least of the cycle
 * untested. Where the engine's will do, just their number.
 */
function spreadOrigins(asked: Testing): number[] | number {
  const [{ period, seen }, { tests }] = [dataOf(asked).clock, asked];
  const [first, last] = [Math.floor(TESTED_FROM * seen), lastOrigin(asked)];
  const longest = Math.floor((last - first) / (tests - 1));
  if (!period || first < FEWEST_SEEN || longest < period / 2) return tests;
  const untested = (stride: number) => {
    const phases = indices(tests).map((i) => (i * stride) % period);
    phases.sort((a, b) => a - b);
    return Math.max(...phases.map((phase, i) => (phases[i + 1] ?? period) - phase));
  };
  const strides = indices(Math.ceil(longest / 2)).map((less) => longest - less);
  const stride = strides.reduce((best, other) => (untested(other) < untested(best) ? other : best));
  return indices(tests).map((i) => last - (tests - 1 - i) * stride);
}

/** The yearly origins of a monthly record at which a physical model has a run, and enough before it. */
function guidedOrigins(asked: Question): number[] {
  const { cube, clock } = dataOf(asked);
  const all = clock.monthly ? clock.anniversaries().map((step) => step + 1) : [];
  const nextAt = (seen: number) => monthOf(cube.time?.[seen - 1] ?? "") + 1;
  const usable = asked.guidance.flatMap((model) =>
    all.filter((seen) => covers(model, nextAt(seen), shiftOf(asked), spanOf(asked))).slice(FEWEST_RUNS),
  );
  return yearlyOrigins(asked).filter((seen) => usable.includes(seen));
}

/** Skill varies through the year, so a season's outlook is tested as forecasters do: on that season in other years. */
export const startsOf = (asked: Testing) =>
  asked.guidance.length ? "same" : (asked.starts ?? (spanOf(asked) > 1 || shiftOf(asked) ? "same" : "any"));

export async function evidenceFor(asked: Testing, control: Control) {
  const { record, model } = asked;
  const answer = await answerTo(asked, control, { outlook: true });
  const { options, key } = fitOptions(asked, await guidanceOf(asked, control));
  const { predictors, guidance } = options;
  const common = { ...seasonOptions(asked), ...limitOptions(asked) };
  const test = (more: BacktestOptions, sources?: BacktestOptions) =>
    keep(record, ["backtest", common, more, answer.areas?.key, sources && key], () =>
      record.engine.backtest(record.cube, { ...common, ...more, areas: answer.areas?.request, ...sources, ...control }),
    );
  const yearly =
    startsOf(asked) === "same" ? (guidance ? guidedOrigins : yearlyOrigins)(asked).slice(-asked.tests) : [];
  // Given only their number, the engine keeps to the dates of the physical models' runs.
  const wanted = yearly.length ? yearly : guidance ? asked.tests : spreadOrigins(asked);
  const models = [...new Set<Model>([model, "climatology", "persistence"])];
  const { result, refusal } = await withThirds(asked, async (thirds) => {
    const plainAt = (origins: number | number[]) => test({ models, origins, ...thirds });
    const helpedAt = (origins: number | number[]) =>
      test({ models: [model], origins, ...thirds }, { predictors, guidance });
    if (guidance) {
      const helped = await helpedAt(wanted);
      return { ...(await plainAt(helped.origins)), helped };
    }
    const plain = await plainAt(wanted);
    return { ...plain, helped: predictors && (await helpedAt(plain.origins)) };
  });
  const { origins, results, helped } = result;
  return {
    answer,
    origins,
    /** Whether they are all at the time of year at which the record ends. */
    yearly: yearly.length > 0,
    /** The chosen model as it forecasts on the page, and the same without its predictors and physical models, if it has any. */
    ours: (helped ?? result).results[0],
    alone: helped && results[0],
    persistence: results[models.indexOf("persistence")],
    climatology: results[models.indexOf("climatology")],
    refusal,
  };
}

/** The season and the place that are asked about, and their names. A cell has no scores of its own: the map's stand. */
export function focusOf({ answer, yearly }: Evidence, picked: Picked & { lead: number }) {
  const { clock, forecast } = answer;
  const [step, subject] = [stepOf(answer, picked.lead), subjectOf(answer, picked)];
  const isNext = clock.span === 1 && !!seasonOfRecord(answer.data.cube);
  const nameOf = (step: number) => {
    if ((yearly && clock.monthly) || (isNext && step === 0)) return clock.season(step, true);
    if (clock.shift < 0) return t("skill.begun", { span: clock.length(clock.span), known: clock.length(-clock.shift) });
    return t(clock.span > 1 ? "skill.spanAhead" : "skill.ahead", {
      span: clock.length(clock.span),
      lead: clock.length(clock.shift + step + 1),
    });
  };
  const place = subject.isArea || cellsOf(forecast.mean) === 1 ? subject.name : t("skill.wholeMap");
  return { step, subject, area: subject.isArea ? subject.cell : undefined, place, season: nameOf(step), nameOf };
}

/** A model's scores for one season, in one area or over the whole map. */
export function scoresOf({ byLead, areas }: BacktestRow, step: number, area?: number): Scores {
  return (area === undefined ? byLead : (areas?.[area].byLead ?? byLead))[step];
}

/** The skill over the outlook's own usual, which is that of the usual years as they were at each date. */
export const skillOf = ({ skill }: Scores) => skill.usual ?? skill.climatology;

/** The typical error of always guessing that usual. */
export const usualErrorOf = (scores: Scores) => scores.rmse / Math.sqrt(1 - skillOf(scores)) || 0;

/** Maps of skill with a step for each season; or, for more seasons than the engine maps, with one step for all. */
export function skillMaps({ ours, persistence, climatology }: Evidence) {
  const [own, unchanged] = [ours.leadMaps, persistence.leadMaps];
  const errors = own?.rmse ?? ours.rmseMap;
  const against = ({ values }: Cube) =>
    withValues(
      errors,
      Array.from(errors.values, (error, i) => (values[i] > 0 ? 1 - (error / values[i]) ** 2 : Number.NaN)),
      "",
    );
  return {
    pooled: !own && ours.byLead.length > 1,
    climatology: against(own?.usualRmse ?? climatology.rmseMap),
    persistence: against(unchanged?.rmse ?? persistence.rmseMap),
    chances: own?.rpss ?? ours.rpssMap,
  };
}
