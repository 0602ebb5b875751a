// Where a result came from, in words: for a figure, an animation and the bulletin.
import { normalPeriodOf } from "rastercast/kit";
import { variableText } from "../files/arrival.js";
import { MODEL_IDS } from "../models.js";
import { type Answer, predictorsOf } from "../state/answer.js";
import type { Data } from "../state/memory.js";
import type { Opened } from "../state/state.js";
import { prose, scoreText, t, words } from "../words.js";

export const sourceOf = ({ sample, title }: Opened) =>
  sample ? t(`credit.${sample.credit}`) : t("credit.file", { title });

export const creditOf = (record: Opened) => t("credit", { source: sourceOf(record) });

/** What was observed, and when. A forecast from a past date saw only a part of it. */
export function recordText(record: Opened, { cube, clock }: Data, seen = clock.seen): string {
  const what = words.inUnits(variableText(record), cube.units);
  return cube.time?.length
    ? t("about.observed", { what, first: clock.date(0), last: clock.date(seen - 1) })
    : t("about.variable", { what });
}

/** A saved forecast may name a model that this release lacks. */
export const modelName = ({ forecast: { model } }: Answer) => (MODEL_IDS.includes(model) ? t(`model.${model}`) : model);

/** The model, and only those predictors and physical models that it took something from. */
export function methodText(answer: Answer): string {
  const [model, used] = [modelName(answer), predictorsOf(answer).filter(({ used }) => used)];
  const predictors = words.list(used.map(({ title }) => title));
  const models = (answer.forecast.guidance ?? []).flatMap(({ name: title, weight, correlation }) =>
    weight > 0
      ? t("guidance.named", { title, weight: words.percent(weight), correlation: scoreText(correlation) })
      : [],
  );
  return prose(
    used.length ? t("about.modelWith", { model, predictors }) : t("about.model", { model }),
    models.length > 0 && t("about.guidance", { models: words.list(models) }),
  );
}

export function usualYearsOf({ forecast }: Answer): { first: string; last: string } | undefined {
  const { from, to } = normalPeriodOf(forecast);
  return from && to ? { first: `${Number.parseInt(from, 10)}`, last: `${Number.parseInt(to, 10)}` } : undefined;
}
