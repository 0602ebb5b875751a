// What an answer says about itself: its warnings in plain sight, and its notes folded away.
import type { Forecast } from "rastercast";
import { favouredOf } from "rastercast/kit";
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

/** Why a forecast is not to be relied on. `ofThirds` says that its map is of those. */
export function cautionOf({ forecast }: Answer, ofThirds = false): string {
  return prose(
    forecast.noteCodes?.includes("no-skill") && t("warning.noSkill"),
    ofThirds && hasNoLean(forecast) && t("warning.noLean"),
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
