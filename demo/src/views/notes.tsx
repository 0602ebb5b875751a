// What an answer says about itself: its warnings in plain sight, and its notes folded away.
import type { Forecast } from "rastercast";
import { cellsOf, favouredOf, hasNoSkill, isOnlyUsual, knownSteps } from "rastercast/kit";
import type { Answer } from "../state/answer.js";
import { set, state } from "../state/state.js";
import { Button, Folded, Notice } from "../ui/controls.js";
import { prose, t, words } from "../words.js";

/** Whether every map of thirds is pale throughout. */
function hasNoLean({ terciles }: Forecast): boolean {
  if (!terciles) return false;
  const [below, near, above] = [terciles.below.values, terciles.near.values, terciles.above.values];
  return !below.some((_, i) => favouredOf({ below: below[i], near: near[i], above: above[i] }));
}

/** That a forecast has shown no skill. What has come of a season tells much of it, however poorly the rest is forecast. */
function noSkillText(forecast: Forecast, step: number): string | false {
  const begun = knownSteps(forecast, step) > 0;
  if (isOnlyUsual(forecast)) return t("warning.onlyUsual", { begun });
  if (!forecast.noteCodes?.includes("no-skill")) return false;
  return prose(t(begun ? "warning.restNoSkill" : "warning.noSkill"), t("warning.pooled"));
}

/** Why a step of a forecast is not to be relied on. `ofThirds` says that the chances of those are on show. */
export function cautionOf({ forecast }: Answer, step = 0, ofThirds = false): string {
  const isPale = ofThirds && cellsOf(forecast.mean) > 1 && hasNoLean(forecast);
  return prose(
    noSkillText(forecast, step),
    isPale ? t("warning.noLean") : ofThirds && hasNoSkill(forecast, step) && t("warning.fewYears"),
  );
}

/** An answer's notes that have one of these codes. */
export const notesOf = ({ forecast }: Answer, ...codes: string[]) =>
  words.notes(forecast, forecast.areas).flatMap(({ code, text }) => (codes.includes(code) ? text : []));

export function Caution({ text, answer }: { text: string; answer: Answer }) {
  const test = () => set({ view: "skill", span: answer.clock.span });
  const evidence = !state.record.stored && (
    <Button class="link" onClick={test}>
      {t("warning.see")}
    </Button>
  );
  return (
    <div class="outcome" role="status">
      {text && (
        <Notice kind="caution" actions={evidence}>
          {text}
        </Notice>
      )}
    </div>
  );
}

export function Notes({ answer }: { answer?: Answer }) {
  const { cube, stored, basemap } = state.record;
  const notes = words
    .notes(stored ? undefined : cube, answer?.forecast, answer?.forecast.areas)
    .map(({ text }) => text);
  if (cube.crs && basemap?.error) notes.push(prose(...Object.values(words.error(basemap.error))));
  if (!notes.length) return null;
  return (
    <Folded title={t("notes", { n: notes.length })}>
      <ul class="notes">
        {notes.map((text) => (
          <li key={text}>{text}</li>
        ))}
      </ul>
    </Folded>
  );
}
