// The controls of the question. Every view that has one shows the same.
import { useMemo } from "preact/hooks";
import { cellsOf, isKelvin, quantityOf, stepsOf, Units } from "rastercast/kit";
import { openPredictors } from "../files/desk.js";
import { MODEL_IDS, MODELS, needsGrid } from "../models.js";
import type { Answer } from "../state/answer.js";
import { extremesOf, indices } from "../state/cubes.js";
import { dataOf } from "../state/memory.js";
import { question, spanOf, stepsIn } from "../state/question.js";
import { set, state } from "../state/state.js";
import { stepOf } from "../state/subject.js";
import { Button, choicesOf, Hint, Input, including, pickFiles, Select } from "../ui/controls.js";
import { t, words } from "../words.js";

const HORIZONS = [1, 2, 3, 4, 6, 9, 12, 18, 24, 36, 48];
const SPANS = [1, 2, 3, 4, 6, 12];
const TESTS = [3, 6, 12, 24, 48];
const NORMAL_YEARS = 30;

/** One series, with no map to draw. */
export const isSingle = () => cellsOf(state.record.cube) === 1;

export function ModelControls() {
  const { model, horizon, record } = state;
  const suited = MODEL_IDS.filter(
    (id) => !needsGrid(id) || (record.cube.layout === "grid" && !isSingle()) || id === model,
  );
  const models = suited.map((id) => [id, t(`model.${id}`), t(`models.${MODELS[id]}`)] as const);
  const horizons = including(HORIZONS, horizon, (steps) => dataOf(state).clock.length(steps));
  return (
    <>
      <Select label={t("ask.model")} value={model} choices={models} onChange={(model) => set({ model })} />
      <Select label={t("ask.ahead")} value={horizon} choices={horizons} onChange={(horizon) => set({ horizon })} />
    </>
  );
}

/** Shows the engine's choice until the user makes one. Offered wherever the data come close to zero and never pass it. */
export function FloorControl({ answer }: { answer?: Answer }) {
  const { min, limits, record } = state;
  const [least, most] = useMemo(() => extremesOf(record.cube), [record]);
  const own = min !== undefined || limits === "none";
  const { bounds = [null, null], transform } = (!own && answer?.forecast.options) || {};
  const [low, high] = (bounds as (number | null)[]).map((limit) => (limit === null ? "" : words.exact(limit)));
  const scaled = transform === "log" || transform === "sqrt";
  const kept = (low || high) && t(low && high ? "floor.between" : low ? "floor.above" : "floor.below", { low, high });
  const choices = [kept, scaled ? t(`floor.${transform}`) : ""].filter(Boolean);
  if (!own && !choices.length && !(answer && least >= 0 && least < most / 10)) return null;
  const onChange = (floor: string) =>
    set(floor === "floor" ? { min: min ?? 0, limits: undefined } : { min: undefined, limits: "none" });
  return (
    <div class="stack floor">
      <Select
        label={min ? t("floor.value", { value: words.exact(dataOf(state).units.shown(min)) }) : t("floor.zero")}
        value={(own ? min !== undefined : bounds[0] === 0 || scaled) ? "floor" : "none"}
        choices={choicesOf(["none", "floor"], (name) => t(`floor.${name}`))}
        onChange={onChange}
      />
      <Hint>{choices.length > 0 && t("floor.chosen", { choices: words.list(choices) })}</Hint>
    </div>
  );
}

/** One of an answer's seasons. */
export function SeasonControl({ answer, nameOf }: { answer?: Answer; nameOf?(step: number): string }) {
  if (!answer) return null;
  const seasons = choicesOf(
    indices(stepsOf(answer.forecast.mean), 1),
    (lead) => nameOf?.(lead - 1) ?? answer.clock.season(lead - 1),
  );
  return (
    <Select
      label={t(answer.clock.span > 1 || answer.clock.monthly ? "ask.season" : "ask.step")}
      value={stepOf(answer, state.lead) + 1}
      choices={seasons}
      onChange={(lead) => set({ lead })}
    />
  );
}

export function SpanControl() {
  const span = spanOf(question());
  const spans = including(SPANS, span, (steps) => dataOf(state).clock.length(steps));
  return <Select label={t("ask.span")} value={span} choices={spans} onChange={(span) => set({ span })} />;
}

/** For water: whether a season is averaged or summed. */
export function AmountControl() {
  const { cube, clock } = dataOf(state);
  // A sum of months of a daily rate would be no amount of anything.
  const adds = !/dbz/i.test(cube.units) && !(clock.monthly && cube.amountUnits && !/mon/i.test(cube.units));
  if (!(quantityOf(cube) === "water" && adds) && !state.season) return null;
  const choices = choicesOf(["mean", "total"], (name) => t(`ask.${name}`));
  return (
    <Select
      label={t("ask.amount")}
      value={state.season ?? "mean"}
      choices={choices}
      onChange={(season) => set({ season })}
    />
  );
}

/** The years that "usual" is measured over. An end that is left empty is the record's own. */
export function NormalControl() {
  const [{ time }, { normal }] = [state.record.cube, state];
  if (!time) return null;
  const [first, last] = [time[0], time[time.length - 1]].map((date) => Number.parseInt(date, 10));
  const ends = [Math.max(first, last - NORMAL_YEARS + 1), last];
  const change = (end: number) => (year?: number) => {
    const years = ends.map((own, i) => (i === end ? year : normal?.[i]) ?? own);
    return years[0] < years[1] ? set({ normal: `${years}` === `${ends}` ? undefined : years }) : t("ask.laterYear");
  };
  return (
    <div class="toolbar">
      {(["ask.usualFrom", "ask.usualTo"] as const).map((key, end) => (
        <Input
          key={key}
          label={t(key)}
          value={normal?.[end]}
          placeholder={`${ends[end]}`}
          whole={[0, 9999]}
          onNumber={change(end)}
        />
      ))}
    </div>
  );
}

/** A value that was typed stays the same temperature. */
export function UnitsControl() {
  const { record, above } = state;
  if (!isKelvin(record.cube)) return null;
  const onChange = (name: string) => {
    const [from, to, steps] = [dataOf(state).units, new Units(record.cube, name === "celsius"), stepsIn(question())];
    const converted = above === undefined ? undefined : to.shown(from.stored(above, steps), steps);
    set({ units: name === "celsius" ? name : undefined, range: undefined, above: converted });
  };
  const choices = choicesOf(["kelvin", "celsius"], (name) => words.withUnits("", name));
  return <Select label={t("ask.units")} value={state.units ?? "kelvin"} choices={choices} onChange={onChange} />;
}

export function TestsControl() {
  const choices = including(TESTS, state.tests, (n) => t("skill.pastDates", { n }));
  return (
    <Select label={t("skill.testedFrom")} value={state.tests} choices={choices} onChange={(tests) => set({ tests })} />
  );
}

export const PredictorButton = () => <Button onClick={() => pickFiles(openPredictors)}>{t("predictor.add")}</Button>;
