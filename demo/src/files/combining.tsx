// The fields that combine a file's steps as it is read: into periods, or into one season a year.
import { daysBetween } from "rastercast/kit";
import type { Part } from "../settings.js";
import { indices } from "../state/cubes.js";
import { choicesOf, Hint, Input, Select } from "../ui/controls.js";
import { t, words } from "../words.js";
import type { Variable } from "./read.js";

/** What steps may be combined into, and its length in days. */
export const PERIODS = { day: 1, week: 7, dekad: 10, month: 30.4, year: 365 };
/** As a link and the engine name them, and their most days. */
export const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");
const LAST_DAYS = [31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
const OF_ANY_STEPS = ["mean", "sum", "min", "max"] as const;
const OF_DAYS = ["count", "dry-spell"] as const;
/** The engine's own rule for an onset, in the order of the link. */
const ONSET = { days: 3, total: 20, within: 21, dry: 10 };

type Day = [month: number, day: number];
type Combining = Pick<Part, "per" | "yearly" | "reduce" | "wet" | "onset">;

export const daysIn = ({ first, last }: Variable) => (first && last ? daysBetween(first, last) : 0);
const stepOf = (variable: Variable) => variable.stepDays ?? daysIn(variable) / (variable.shape[0] - 1);

/** The periods that are longer than a step, and that the record holds several of. */
export function periodsOf(variable: Variable) {
  const [days, all] = [daysIn(variable), Object.keys(PERIODS) as (keyof typeof PERIODS)[]];
  return all.filter((per) => PERIODS[per] > (1.2 * days) / (variable.shape[0] - 1) && 2 * PERIODS[per] <= days);
}

/** Whether its steps are short enough to choose a season among. */
const hasSeasons = (variable: Variable) => stepOf(variable) < PERIODS.year / 3 && daysIn(variable) >= PERIODS.month;

function reductionsOf(variable: Variable, { per, yearly }: Combining) {
  const daily = Math.abs(stepOf(variable) - 1) < 0.01;
  return [
    ...OF_ANY_STEPS,
    ...(daily ? OF_DAYS : []),
    ...(daily && (yearly || per === "year") ? ["onset" as const] : []),
  ];
}

/** Those of a form's choices that apply to the variable. */
export function combiningOf(variable: Variable, form: Combining): Combining {
  const yearly = hasSeasons(variable) ? form.yearly : undefined;
  const per = yearly ? undefined : periodsOf(variable).find((each) => each === form.per);
  const reduce = (per || yearly) && reductionsOf(variable, { per, yearly }).find((each) => each === form.reduce);
  const compares = reduce === "onset" || OF_DAYS.some((each) => each === reduce);
  return {
    ...{ per, yearly, reduce: reduce || undefined },
    ...{ wet: compares ? form.wet : undefined, onset: reduce === "onset" ? form.onset : undefined },
  };
}

/** A season's first and last day. */
function endsOf(yearly: string): [Day, Day] {
  const [a, b, c, d] = yearly.split(/[-/]/);
  const [first, last] = [a, b ?? a].map((name) => MONTHS.indexOf(name));
  // biome-ignore format: a table
  return c ? [[+a - 1, +b], [+c - 1, +d]] : [[first, 1], [last, LAST_DAYS[last]]];
}

function yearlyOf([first, last]: Day[]): string {
  if (first[1] === 1 && last[1] === LAST_DAYS[last[0]])
    return [...new Set([MONTHS[first[0]], MONTHS[last[0]]])].join("-");
  return [first, last].map(([month, day]) => [month + 1, day].map((n) => `${n}`.padStart(2, "0")).join("-")).join("/");
}

function SeasonFields({ yearly, byDay, onChange }: { yearly: string; byDay: boolean; onChange(yearly: string): void }) {
  const ends = endsOf(yearly);
  const months = choicesOf(indices(12), (month) => words.month(month));
  return (["first", "last"] as const).map((name, end) => {
    const [month, day] = ends[end];
    const move = (to: Day) => onChange(yearlyOf(end ? [ends[0], to] : [to, ends[1]]));
    // A season that ended with its month still does.
    const dayIn = (next: number) => (day === LAST_DAYS[month] ? LAST_DAYS[next] : Math.min(day, LAST_DAYS[next]));
    const days = choicesOf(indices(LAST_DAYS[month] ?? 0, 1), (each) => words.exact(each));
    return (
      <>
        <Select
          label={t(`part.${name}Month`)}
          value={month}
          choices={months}
          onChange={(to) => move([to, dayIn(to)])}
        />
        {byDay && (
          <Select label={t(`part.${name}Day`)} value={day} choices={days} onChange={(to) => move([month, to])} />
        )}
      </>
    );
  });
}

interface Props {
  variable: Variable;
  form: Combining;
  onChange(changes: Combining): void;
}

function RuleFields({ variable: { units }, form: { reduce, wet, onset }, onChange }: Props) {
  const usual = Object.values(ONSET);
  const change = (at: number) => (value?: number) =>
    onChange({ onset: usual.map((own, i) => (i === at ? value : onset?.[i]) ?? own) });
  const [days, total, within, dry] = onset ?? usual;
  const [threshold, sum] = [wet ?? 1, total].map((value) => words.withUnits(words.exact(value), units));
  return (
    <>
      <div class="fields">
        <Input label={t("part.wet")} value={wet} placeholder="1" onNumber={(wet) => onChange({ wet })} />
        {reduce === "onset" &&
          (Object.keys(ONSET) as (keyof typeof ONSET)[]).map((name, i) => (
            <Input
              key={name}
              label={t(`part.onset.${name}`)}
              value={onset?.[i]}
              placeholder={`${usual[i]}`}
              whole={name === "total" ? undefined : [name === "within" ? 0 : 1, 366]}
              onNumber={change(i)}
            />
          ))}
      </div>
      <Hint>
        {reduce === "onset"
          ? t("part.rule.onset", { threshold, days, total: sum, within, dry })
          : t(reduce === "count" ? "part.rule.count" : "part.rule.spell", { threshold })}
      </Hint>
    </>
  );
}

export function CombiningFields({ variable, form: given, onChange }: Props) {
  const form = combiningOf(variable, given);
  const { per, yearly, reduce = "mean" } = form;
  const kinds = [...periodsOf(variable), ...(hasSeasons(variable) ? ["season" as const] : [])];
  if (!kinds.length) return null;
  const onKind = (kind: (typeof kinds)[number] | "none") =>
    onChange({
      per: kind === "season" || kind === "none" ? undefined : kind,
      yearly: kind === "season" ? "Oct-Dec" : undefined,
    });
  return (
    <>
      <div class="fields">
        <Select
          label={t("part.per")}
          value={yearly ? "season" : (per ?? "none")}
          onChange={onKind}
          choices={choicesOf(["none", ...kinds], (each) => t(`part.per.${each}`))}
        />
        {(per || yearly) && (
          <Select
            label={t("part.reduce")}
            value={reduce}
            onChange={(reduce) => onChange({ reduce })}
            choices={choicesOf(reductionsOf(variable, form), (each) => t(`part.reduce.${each}`))}
          />
        )}
      </div>
      {yearly && (
        <div class="fields">
          <SeasonFields yearly={yearly} byDay={stepOf(variable) < 27} onChange={(yearly) => onChange({ yearly })} />
        </div>
      )}
      {!OF_ANY_STEPS.some((each) => each === reduce) && <RuleFields {...{ variable, form, onChange }} />}
    </>
  );
}
