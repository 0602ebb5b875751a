// The controls of the question. Every view that has one shows the same.
import { useMemo } from "preact/hooks";
import { cellsOf, dryLimitOf, isKelvin, quantityOf, seasonOfRecord, stepsOf, Units } from "rastercast/kit";
import { openPredictors } from "../files/desk.js";
import { MODEL_IDS, MODELS, needsGrid } from "../models.js";
import type { Answer } from "../state/answer.js";
import { extremesOf, indices } from "../state/cubes.js";
import { covers } from "../state/guidance.js";
import { dataOf } from "../state/memory.js";
import { type Question, question, stepsIn } from "../state/question.js";
import { isRate, monthAfter, seasonName, seasonsAhead, shiftOf, spanOf } from "../state/season.js";
import { set, state } from "../state/state.js";
import { stepOf } from "../state/subject.js";
import { typedText } from "../typed.js";
import { Button, type Choices, choicesOf, Hint, Input, including, pickFiles, Select } from "../ui/controls.js";
import { t, words } from "../words.js";

const HORIZONS = [1, 2, 3, 4, 6, 9, 12, 18, 24, 36, 48];
const SPANS = [1, 2, 3, 4, 6, 12];
const TESTS = [3, 6, 12, 24, 48];
const NORMAL_YEARS = 30;
const MONTHS = 12;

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

/** Those that have begun, and those of the coming year, as far as the physical models cover them. */
function otherSeasons(asked: Question): number[] {
  const [{ cube, clock }, span] = [dataOf(asked), spanOf(asked)];
  if (asked.record.stored || !cube.time) return [];
  const known = Math.min(span, MONTHS) - 1;
  if (!clock.monthly) return asked.guidance.length ? [] : indices(known, -known);
  const isCovered = (shift: number) => asked.guidance.some((model) => covers(model, monthAfter(cube), shift, span));
  return indices(known + MONTHS, -known).filter((shift) => !asked.guidance.length || isCovered(shift));
}

/** One of an answer's seasons, or another to ask for. Each goes by its steps from the one after the record, from 0. */
export function SeasonControl({ answer, nameOf }: { answer?: Answer; nameOf?(step: number): string }) {
  if (!answer) return null;
  const [{ question: asked, clock, forecast }, first] = [
    answer,
    answer.question.record.stored ? 0 : shiftOf(answer.question),
  ];
  const held = indices(stepsOf(forecast.mean), first);
  const all = [...new Set([...held, ...otherSeasons(asked)])].sort((a, b) => a - b);
  const seasons: Choices<number> = all.map((shift) => [
    shift + 1,
    held.includes(shift)
      ? (nameOf?.(shift - first) ?? clock.season(shift - first))
      : seasonName(asked, shift, !!nameOf && clock.monthly),
    all[0] < 0 ? t(shift < 0 ? "season.begun" : "season.coming") : undefined,
  ]);
  const ahead = asked.record.stored ? held.length : asked.guidance.length ? 1 : seasonsAhead(asked);
  const onChange = (lead: number) =>
    set(lead > 0 && lead <= ahead ? { shift: undefined, lead } : { shift: lead - 1, lead: 1 });
  return (
    <Select
      label={t(clock.span > 1 || clock.monthly || seasonOfRecord(answer.data.cube) ? "ask.season" : "ask.step")}
      value={first + stepOf(answer, state.lead) + 1}
      choices={seasons}
      onChange={onChange}
    />
  );
}

export function SpanControl() {
  const [span, { cube, clock }] = [spanOf(question()), dataOf(state)];
  if (span === 1 && seasonOfRecord(cube)) return null;
  const spans = including(SPANS, span, (steps) => clock.length(steps));
  return <Select label={t("ask.span")} value={span} choices={spans} onChange={(span) => set({ span })} />;
}

/** For rates, water and counts: whether a season is averaged or added up. */
export function AmountControl() {
  const { cube } = dataOf(state);
  const adds = ["water", "count"].includes(quantityOf(cube)) && !/dbz/i.test(cube.units) && spanOf(question()) > 1;
  if (!adds && !isRate(cube) && !state.season) return null;
  const choices = choicesOf(["mean", "total"], (name) => t(`ask.${name}`));
  return (
    <Select
      label={t("ask.amount")}
      value={state.season ?? "mean"}
      choices={choices}
      onChange={(season) => set({ season, dry: undefined })}
    />
  );
}

/** For water: the usual value under which a season gets no chances. */
export function DryControl({ answer }: { answer?: Answer }) {
  if (!answer || (quantityOf(answer.forecast.mean) !== "water" && state.dry === undefined)) return null;
  const { forecast, clock, data, original } = answer;
  return (
    <div class="stack">
      <Input
        label={words.inUnits(t("ask.dry"), forecast.mean.units)}
        value={state.dry}
        placeholder={typedText(dryLimitOf(data.units.forecast(original), clock) ?? 0)}
        onNumber={(dry) => (dry && dry < 0 ? t("ask.notNegative") : set({ dry }))}
      />
      <Hint>{t("ask.dry.advice")}</Hint>
    </div>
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
