// The questions about files that have just come: which of several to forecast, and what one is for.
import { Clock, stepsOf } from "rastercast/kit";
import type { Bundle, Opened } from "../state/state.js";
import { Button, Hint, Notice } from "../ui/controls.js";
import { Dialog, dialog } from "../ui/dialog.js";
import { nameOf, t, words } from "../words.js";

/** Notes which say that a file may be damaged, or was not read whole. */
// biome-ignore format: a list
const DOUBTS = [
  "no-line-break", "short-rows", "rows-passed-over", "file-passed-over", "bytes-passed-over", "absent-chunks",
  "steps-differ", "steps-lacking", "dates-out-of-order", "no-such-days", "all-missing", "units-change",
];

export const doubtsOf = ({ cube }: Opened) => words.notes(cube).filter(({ code }) => DOUBTS.includes(code));

/** "z at 500 hPa". */
export function variableText({ cube, sample, part: { level }, levelUnits }: Opened): string {
  const name = nameOf({ sample }, cube);
  if (level === undefined) return name;
  return t(levelUnits ? "data.at" : "data.atLevel", { name, level: words.withUnits(words.exact(level), levelUnits) });
}

/** Of a shape as `inspect` gives it. */
export function whereOf([, rows, columns]: number[]): string {
  if (rows * (columns ?? 1) === 1) return t("data.onePlace");
  return columns ? t("data.grid", { rows, columns }) : t("data.stations", { n: rows });
}

/** What was read, in a sentence. `units` are those on show. */
export function summaryOf(opened: Opened, units = opened.cube.units): string {
  const { cube, stored } = opened;
  const { x, y, layout, calendar } = cube;
  const [steps, clock] = [stepsOf(cube), stored ? new Clock(words, undefined, stored) : new Clock(words, cube)];
  const what = words.inUnits(variableText(opened), units);
  const where = whereOf(layout === "grid" ? [steps, y.length, x.length] : [steps, x.length]);
  const dates = steps === 1 ? clock.date(0) : t("range", { low: clock.date(0), high: clock.date(steps - 1) });
  if (stored) return t("data.saved", { what, where, dates });
  const summary = cube.time
    ? t("data.dated", { what, steps, where, dates })
    : t("data.undated", { what, steps, where });
  return /standard|gregorian/.test(calendar) ? summary : `${summary} ${t("data.calendar", { calendar })}`;
}

export function WhichSet({ sets, onChoose }: { sets: Bundle[]; onChoose(bundle: Bundle): void }) {
  const choose = (bundle: Bundle) => {
    dialog.value = undefined;
    onChoose(bundle);
  };
  const actions = sets.map((bundle) => (
    <Button key={bundle.id} onClick={() => choose(bundle)}>
      {bundle.title}
    </Button>
  ));
  return (
    <Dialog title={t("arrival.which")} actions={actions}>
      <p>{t("arrival.separate")}</p>
    </Dialog>
  );
}

interface ArrivalProps {
  opened: Opened;
  /** What is open now. */
  record: Opened;
  onReplace(): void;
  /** What else it can be for, the likeliest first. */
  uses: [name: "model" | "check" | "predictor", act: () => unknown][];
  onDone(): void;
}

export function Arrival({ opened, record, onReplace, uses, onDone }: ArrivalProps) {
  const choose = (act: () => unknown) => async () => {
    dialog.value = undefined;
    await act();
    onDone();
  };
  const [chief] = uses.flatMap(([name]) => (name === "predictor" ? [] : name));
  const actions = (
    <>
      {uses.map(([name, act]) => (
        <Button key={name} class={name === chief ? "primary" : undefined} onClick={choose(act)}>
          {t(`arrival.${name}`)}
        </Button>
      ))}
      <Button class={chief ? undefined : "primary"} onClick={choose(onReplace)}>
        {t("arrival.replace")}
      </Button>
    </>
  );
  const advice = chief === "check" ? "arrival.beside" : uses.length ? "arrival.either" : "arrival.replaces";
  return (
    <Dialog title={t("arrival.title", opened)} actions={actions}>
      <p>{summaryOf(opened)}</p>
      {doubtsOf(opened).map(({ text }) => (
        <Notice key={text} kind="caution">
          {text}
        </Notice>
      ))}
      <Hint>{t(advice, record)}</Hint>
    </Dialog>
  );
}
