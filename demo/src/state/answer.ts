// A forecast together with the question that it answers. Every caption, download and tag is made from one of these.
import type { Control, Question as EngineQuestion, Forecast } from "rastercast";
import { Clock, cut, provisionalForecast } from "rastercast/kit";
import { words } from "../words.js";
import { type AreaSet, areasOf } from "./areas.js";
import { type Data, dataOf, fitOf, keep } from "./memory.js";
import { fitOptions, question as now, outlookOptions, type Question, spanOf, withThirds } from "./question.js";
import { type Opened, same } from "./state.js";

export interface Answer {
  question: Question;
  data: Data;
  /** In the units on show, and as the engine made it. */
  forecast: Forecast;
  original: Forecast;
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

function answerOf(question: Question, original: Forecast, more: Partial<Answer>): Answer {
  const data = dataOf(question);
  const clock = new Clock(words, more.seen ? cut(data.cube, 0, more.seen) : data.cube, original);
  return { question, data, forecast: data.units.forecast(original), original, clock, ...more };
}

export async function answerTo(question: Question, control: Control, { outlook, seen, draft }: Manner = {}) {
  const { record, horizon, normal } = question;
  const areas = await areasOf(question, control);
  if (record.stored) return answerOf(question, record.stored, { areas });

  const { options, key } = fitOptions(question);
  const reach = Math.max(horizon, spanOf(question));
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
  return answerOf(question, result, { areas, seen, refusal });
}

/** The quickest answer, which has the areas' names and histories, the dates ahead and the record's limits. */
export const plainAnswerTo = (question: Question, control: Control, seen?: number) =>
  answerTo({ ...question, model: "persistence", predictors: [], normal: undefined }, control, { seen });

/** Whether an answer is to the question as it now stands. */
export const isCurrent = (answer?: Answer): answer is Answer =>
  !!answer && !answer.provisional && same(answer.question, now());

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
