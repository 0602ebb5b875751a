// A saved outlook beside what the open record says came.
import type { Areas, Control, Cube, Verification } from "rastercast";
import { cut, stepsOf, verifiedRow } from "rastercast/kit";
import { type Answer, answerOf } from "./answer.js";
import { areasOf } from "./areas.js";
import { indices } from "./cubes.js";
import { convert, keep } from "./memory.js";
import { question } from "./question.js";
import { pick } from "./state.js";
import type { Row } from "./subject.js";

export const checking = () => ({ ...question(), ...pick("earlier") });

export interface Check {
  /** The saved outlook. It has its areas only if they could be checked too. */
  answer: Answer;
  /** In the units on show, and as the engine made it. */
  came: Verification;
  original: Verification;
  /** The outlook's steps of which anything has come. */
  steps: number[];
}

export async function checkOf({ earlier, ...asked }: ReturnType<typeof checking>, control: Control) {
  const [{ record }, stored] = [asked, earlier?.stored];
  if (!earlier || !stored) return undefined;
  const own = stored.areas && (await areasOf(asked, control));
  const verify = (areas?: Areas) => record.engine.verify(stored, record.cube, { areas, ...control });
  const original = await keep(record, ["verify", earlier.id, own?.key], () =>
    verify(own?.request).catch((error) => (error.id === "verify-areas" ? verify() : Promise.reject(error))),
  );
  const saved = { ...asked, record: earlier, predictors: [], guidance: [], dry: undefined };
  const [data, areas] = [convert(saved), original.areas && (await areasOf(saved, control))];
  const answer = answerOf(saved, stored, { data, areas });
  const summed = stored.options?.total ? answer.clock.span : 1;
  const shown = (each: Verification): Verification => ({
    ...each,
    outcome: data.units.cube(each.outcome, summed),
    areas: each.areas && shown(each.areas),
  });
  const hasCome = (outcome: Cube) => (step: number) => cut(outcome, step, step + 1).values.some(Number.isFinite);
  return {
    answer: areas ? answer : { ...answer, forecast: { ...answer.forecast, areas: undefined } },
    came: shown(original),
    original,
    steps: indices(stepsOf(stored.mean)).filter(hasCome(original.outcome)),
  } satisfies Check;
}

export const withCame = ({ came }: Check, row: Row, step: number, cell: number, isArea: boolean): Row =>
  verifiedRow(row, (isArea && came.areas) || came, step, cell);
