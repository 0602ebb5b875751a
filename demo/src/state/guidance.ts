// Physical models' forecasts: which seasons they cover, and each as the engine takes it for the season that is asked.
import type { Control, Cube } from "rastercast";
import { cellsOf, cut, join, seasonOfRecord, seasonsAsked } from "rastercast/kit";
import { openOptions } from "../settings.js";
import { indices, meansOf, withValues } from "./cubes.js";
import { dataOf, keep } from "./memory.js";
import type { Question } from "./question.js";
import { monthAfter, monthOf, seasonOptions, shiftOf, spanOf } from "./season.js";
import type { Opened, State } from "./state.js";

/** Each step's first month, and the one after its last. */
const monthsOf = ({ time, timeBounds }: Cube) =>
  timeBounds?.map(([from, to]) => [monthOf(from), Math.max(monthOf(to), monthOf(from) + 1)]) ??
  (time ?? []).map((date) => [monthOf(date), monthOf(date) + 1]);

/** Whether a model forecasts what is still to come of a season, when a monthly record ends before the month `next`. */
export function covers({ cube }: Opened, next: number, shift: number, span: number): boolean {
  const [steps, from, end] = [monthsOf(cube), next + Math.max(0, shift), next + shift + span];
  const has = (first: number, after: number) => steps.some(([a, b]) => a === first && b === after);
  return has(from, end) || has(next + shift, end) || indices(end - from, from).every((month) => has(month, month + 1));
}

/** The season on show, if a model that is being added covers it; or else the nearest that it does cover. */
export function seasonFor(asked: Question, model: Opened, lead: number): Partial<State> {
  const { cube, clock } = dataOf(asked);
  if (!clock.monthly || asked.guidance.length) return {};
  const [[from, to] = [0, 1]] = monthsOf(model.cube).slice(-1);
  const spans = [spanOf(asked), to - from];
  const shifts = (span: number) => [...indices(12), ...indices(span - 1, 1).map((known) => -known)];
  const onShow = [spans[0], shiftOf(asked) || Math.max(0, lead - 1)];
  const seasons = [onShow, ...spans.flatMap((span) => shifts(span).map((shift) => [span, shift]))];
  const [span, shift] = seasons.find(([span, shift]) => covers(model, monthAfter(cube), shift, span)) ?? onShow;
  return { span: span === spans[0] ? asked.span : span, shift: shift || undefined, lead: 1 };
}

/** A model is read for the first of `seasons` that its runs cover, unless its steps are combined already or are no runs. */
async function readFor(model: Opened, seasons: string[], control: Control): Promise<Cube> {
  const { engine, files, part, cube } = model;
  if (part.per || part.yearly || !cube.noteCodes?.includes("model-runs") || !seasons.length) return cube;
  return engine.open(files, { ...openOptions(part), season: seasons[0], ...control }).catch((error) => {
    if (error.id !== "no-run-for-season" || seasons.length === 1) throw error;
    return readFor(model, seasons.slice(1), control);
  });
}

/** The models under their titles, and a short key for them. */
export async function guidanceOf(asked: Question, control: Control): Promise<{ cubes: Cube[]; key: unknown }> {
  const { record, guidance } = asked;
  if (!guidance.length) return { cubes: [], key: undefined };
  const seasons = [seasonOfRecord(record.cube) ?? seasonsAsked(record.cube, seasonOptions(asked))].flat();
  const named = async (model: Opened) => ({
    ...(await keep(record, ["model", model.id, seasons], () => readFor(model, seasons, control))),
    name: model.title,
  });
  return {
    cubes: await Promise.all(guidance.map(named)),
    key: [guidance.map(({ id, title }) => [id, title]), seasons],
  };
}

/** What a model itself says of one of a forecast's seasons, and what it said of that season on average in earlier years. */
export function rawOf(model: Cube, mean: Cube, step: number): { raw: Cube; usual: Cube } | undefined {
  const [steps, [first, end]] = [monthsOf(model), monthsOf(mean)[step]];
  const meanOver = (isWanted: (from: number, to: number) => boolean) => {
    const maps = steps.flatMap(([from, to], i) => (isWanted(from, to) ? cut(model, i, i + 1) : []));
    return withValues(model, maps.length ? meansOf(maps.reduce((a, b) => join(a, b))) : []);
  };
  const isNow = (from: number, to: number) => from < end && to > first;
  const months = steps.flatMap(([from, to]) => (isNow(from, to) ? from % 12 : []));
  const [raw, usual] = [meanOver(isNow), meanOver((from, to) => to <= first && months.includes(from % 12))];
  if (raw.values.length + usual.values.length < 2 * cellsOf(model)) return undefined;
  const periods = model.timeBounds?.filter((_, i) => isNow(steps[i][0], steps[i][1]));
  const period = periods && ([periods[0][0], periods[periods.length - 1][1]] as [string, string]);
  return { raw: period ? { ...raw, time: [period[0]], timeBounds: [period] } : raw, usual };
}
