// A forecast together with the question that it answers. Every caption, download and tag is made from one of these.
import type { Control, Cube, Question as EngineQuestion, Forecast } from "rastercast";
import { Clock, cut, normalPeriodOf, type Outlook, provisionalForecast, withDryMask } from "rastercast/kit";
import { words } from "../words.js";
import { type AreaSet, areasOf } from "./areas.js";
import { stepsWithData } from "./cubes.js";
import { guidanceOf } from "./guidance.js";
import { type Data, dataOf, fitOf, keep } from "./memory.js";
import { fitOptions, question as now, outlookOptions, type Question, withThirds } from "./question.js";
import { shiftOf, spanOf } from "./season.js";
import { type Opened, same } from "./state.js";

export type Layers = Omit<Outlook, "areas"> & {
  /** With drought: the observed index, up to the last step that has one. */
  index?: Cube;
  areas?: Layers & { history: Cube };
};

export interface Answer {
  question: Question;
  data: Data;
  /** In the units on show and without the chances of dry seasons, and as the engine made it. */
  forecast: Layers;
  original: Forecast;
  /** The question's models, as they were read for its season. */
  guidance?: Cube[];
  areas?: AreaSet;
  /** Names the steps that the model saw, and then the forecast's. */
  clock: Clock;
  /** The number of steps that the model saw, if the later ones were hidden from it. */
  seen?: number;
  /** Why it has no thirds. */
  refusal?: unknown;
  provisional?: boolean;
}

interface Manner {
  /** Seasons with their chances, and not single steps. */
  outlook?: boolean;
  seen?: number;
  /** Takes a rough answer to look at while a large record's real one is fitted. */
  draft?(answer: Answer): void;
}

export function answerOf(question: Question, original: Forecast, more: Partial<Answer>): Answer {
  const { data = dataOf(question) } = more;
  const seen = more.seen ? cut(data.cube, 0, more.seen) : data.cube;
  const clock = new Clock(words, question.record.stored ? undefined : seen, original);
  const forecast = withDryMask(data.units.forecast(original), clock, question.dry);
  return { question, data, forecast, original, clock, ...more };
}

/** Adds where drought is now, against the same usual years. An area's index is that of its mean rain. */
async function withIndex(answer: Answer, control: Control): Promise<Answer> {
  const { question, forecast, original, areas, clock } = answer;
  const [{ record }, options] = [question, { span: clock.span, ...normalPeriodOf(original) }];
  const indexOf = (cube: Cube, key?: unknown) =>
    keep(record, ["spi", options, key], () => record.engine.spi(cube, { ...options, ...control }));
  const [maps, ofAreas] = [
    await indexOf(record.cube),
    original.areas && (await indexOf(original.areas.history, areas?.key)),
  ];
  const steps = stepsWithData(maps);
  const upToNow = (cube: Cube) => cut(cube, 0, steps);
  const places = forecast.areas && { ...forecast.areas, index: ofAreas && upToNow(ofAreas) };
  return { ...answer, forecast: { ...forecast, index: upToNow(maps), areas: places } };
}

/**
 * Single steps go without the models where those have no run. So they do from another time of year than the record's
 * end, when the run may not have come out yet.
 */
export async function answerTo(question: Question, control: Control, manner: Manner = {}): Promise<Answer> {
  const [{ outlook, seen }, { clock }] = [manner, dataOf(question)];
  if (outlook || !question.guidance.length) return forecastFor(question, control, manner);
  const unguided = () => forecastFor({ ...question, guidance: [] }, control, manner);
  if (seen && clock.stepDays < 350 && !clock.anniversaries().includes(seen - 1)) return unguided();
  return forecastFor(question, control, manner).catch((error) =>
    /^guidance-|^no-run-/.test(error.id) ? unguided() : Promise.reject(error),
  );
}

async function forecastFor(question: Question, control: Control, { outlook, seen, draft }: Manner) {
  const { record, horizon, normal } = question;
  const areas = await areasOf(question, control);
  if (record.stored) return answerOf(question, record.stored, { areas });

  const models = await guidanceOf(question, control);
  const { options, key } = fitOptions(question, models);
  const reach = Math.max(horizon, shiftOf(question) + spanOf(question));
  const asked: EngineQuestion = outlook ? outlookOptions(question) : { horizon };
  const ask = (thirds: EngineQuestion) =>
    keep(record, ["forecast", key, seen, asked, thirds, areas?.key], async () => {
      const rough = draft && (await provisionalForecast(record.engine, record.cube, { ...options, ...asked }, control));
      if (rough) draft(answerOf(question, { ...rough, sd: null, notes: [], noteCodes: [] }, { provisional: true }));
      const fit = await fitOf(record, seen, [key, reach], { ...options, horizon: reach, ...control });
      return fit.forecast({ ...asked, ...thirds, areas: areas?.request, ...control });
    });
  // The usual years are given with the thirds, so single steps ask for those too once the years are chosen.
  const { result, refusal } =
    outlook || normal ? await withThirds(question, ask) : { result: await ask({}), refusal: undefined };
  const answer = answerOf(question, result, { areas, seen, refusal, guidance: models.cubes });
  return result.drought ? withIndex(answer, control) : answer;
}

/** The quickest answer, which has the areas' names and histories, the dates ahead and the record's limits. */
export const plainAnswerTo = (question: Question, control: Control, seen?: number) =>
  answerTo({ ...question, model: "persistence", predictors: [], guidance: [], normal: undefined }, control, { seen });

/** Whether an answer is to the question as it now stands. */
export const isCurrent = (answer?: Answer): answer is Answer =>
  !!answer && !answer.provisional && same(answer.question, now());

/** What a question draws on besides its record, as messages choose by it. */
export const sourcesOf = ({ predictors, guidance }: Pick<Question, "predictors" | "guidance">) => ({
  sources: !guidance.length ? "predictors" : predictors.length ? "both" : "models",
});

/** What became of each predictor, with the engine's reason. */
export function predictorsOf({ question, forecast }: Answer) {
  const { notes, noteCodes = [], noteValues } = forecast;
  const verdicts = noteCodes.flatMap((code, i) =>
    /^predictor-(helped|unproven|ignored)$/.test(code)
      ? words.notes({ notes: [notes[i]], noteCodes: [code], noteValues: noteValues && [noteValues[i]] })
      : [],
  );
  return (forecast.predictors ?? []).map(({ name, trust, pattern }, i) => {
    const opened = question.predictors[i] as Opened | undefined;
    const used = trust.some((share) => share > 0);
    return { opened, title: opened?.title ?? name, trust, pattern, used, verdict: verdicts[i]?.text };
  });
}
