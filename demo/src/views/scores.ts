// Evidence as sentences, charts and rows.
import type { BacktestRow, Scores } from "rastercast";
import type { CSVRow } from "rastercast/kit";
import { modelName } from "../download/about.js";
import { sourcesOf } from "../state/answer.js";
import { indices, sum } from "../state/cubes.js";
import { type Evidence, type Focus, scoresOf, usualErrorOf } from "../state/evidence.js";
import type { Line, Plot } from "../ui/chart.js";
import { compared, scoreText, t, words } from "../words.js";

/** An error must be under this share of a guess's to count as smaller. */
const BEATS = 0.98;
/** A skill within this of zero is none. */
const NO_SKILL = 0.01;
/** A bin with a smaller share of the cases is mostly luck, and is left off the line. */
const LEAST_SHARE = 0.01;

/** The typical errors of the forecast, of the usual and of no change, in the units on show. */
function errorsOf({ ours, persistence, answer }: Evidence, step: number, area?: number): number[] {
  const own = scoresOf(ours, step, area);
  return [own.rmse, usualErrorOf(own), scoresOf(persistence, step, area).rmse].map(
    (error) => error * answer.data.units.factor,
  );
}

export function beats(evidence: Evidence, step: number, area?: number): boolean {
  const [own, ...guesses] = errorsOf(evidence, step, area);
  return own < BEATS * Math.min(...guesses);
}

export function errorText(evidence: Evidence, { step, area, place, season }: Focus): string {
  const [own, usual, unchanged] = errorsOf(evidence, step, area);
  const values = {
    place,
    season,
    n: evidence.origins.length,
    error: words.amount(own, evidence.answer.forecast.mean.units),
  };
  return t("skill.verdict", { ...values, usual: compared(own, usual), unchanged: compared(own, unchanged) });
}

/** For which of the other seasons the forecast is better than both guesses. */
export function reachText(evidence: Evidence, { area, nameOf }: Focus): string | false {
  const [steps, { clock }] = [indices(evidence.ours.byLead.length), evidence.answer];
  const won = steps.filter((step) => beats(evidence, step, area));
  if (steps.length === 1) return false;
  if (!won.length) return t("skill.reach.none");
  if (won.every((step, i) => step === i))
    return t("skill.reach.upTo", { length: clock.length(won.length + clock.span - 1) });
  return t("skill.reach.some", { seasons: words.list(won.map(nameOf)) });
}

/** Without a `focus`, for where the place and the season have just been named. */
export function chancesText({ rpss = Number.NaN }: Scores, focus?: Focus): string | false {
  const values = { verdict: rpss > NO_SKILL ? "better" : rpss < -NO_SKILL ? "worse" : "same", score: scoreText(rpss) };
  if (Number.isNaN(rpss)) return false;
  return focus
    ? t("skill.chancesAt", { ...values, place: focus.place, season: focus.season })
    : t("skill.chances", values);
}

/** Which dates were tested. */
export function datesText({ origins, yearly, answer: { clock } }: Evidence): string {
  const [first, last] = [origins[0], origins[origins.length - 1]].map((seen) => clock.date(seen - 1));
  return t(yearly ? "skill.dates.yearly" : "skill.dates", { first, last });
}

/** The forecast, and the same without its predictors. */
export function ownRows({ answer, ours, alone }: Evidence): [string, BacktestRow][] {
  const model = modelName(answer);
  return alone
    ? [
        [t("skill.withPredictors", { model, ...sourcesOf(answer.question) }), ours],
        [t("skill.withoutThem"), alone],
      ]
    : [[model, ours]];
}

/** A line for each forecast through the seasons; a bar for each, if there is only one season. */
export function errorPlot(evidence: Evidence, { area, place, nameOf }: Focus): Plot {
  const [{ clock, forecast, data }, steps] = [evidence.answer, indices(evidence.ours.byLead.length)];
  const own = ownRows(evidence).map(([label, row], i): Line => {
    const values = steps.map((step) => scoresOf(row, step, area).rmse * data.units.factor);
    return { label, values, colour: i ? "ink" : "accent", style: i ? "dashed" : "dots" };
  });
  // Dashes let the forecast show through where a guess does just as well.
  const guesses = (["climatology", "persistence"] as const).map((name, i): Line => {
    const values = steps.map((step) => errorsOf(evidence, step, area)[i + 1]);
    return { label: t(`baseline.${name}`), values, colour: i ? "muted" : "warm", style: "dashed" };
  });
  const lines = [...own, ...guesses];
  const plot: Plot = {
    caption: words.inUnits(t("skill.chart", { place }), forecast.mean.units),
    height: 15,
    span: [0, 0],
    x: indices(steps.length, 1),
    lines,
  };
  if (steps.length === 1)
    return {
      ...plot,
      x: indices(lines.length),
      names: lines.map(() => ""),
      lines: lines.map((line, from) => ({ ...line, from, style: "bars" })),
    };
  return evidence.yearly && clock.monthly
    ? { ...plot, names: steps.map(nameOf) }
    : { ...plot, xLabel: t("skill.axis", { length: clock.length(1) }) };
}

export function reliabilityPlot({ reliability = [] }: Scores): Plot {
  const cases = sum(reliability.map(({ count }) => count));
  const bins = reliability.filter(({ count }) => count > 0 && count >= LEAST_SHARE * cases);
  const x = [...new Set([0, ...bins.map(({ stated }) => 100 * stated), 100])];
  const along = (read: (bin: (typeof bins)[number]) => number) =>
    x.map((at) => bins.filter(({ stated }) => 100 * stated === at).map(read)[0]);
  const lines: Line[] = [
    { label: t("reliability.perfect"), values: x, colour: "muted", style: "dashed" },
    {
      label: t("reliability.cameTrue"),
      values: along(({ observed }) => 100 * observed),
      colour: "accent",
      style: "dots",
    },
    {
      label: t("reliability.share"),
      values: along(({ count }) => (100 * count) / cases),
      colour: "warm",
      style: "points",
    },
  ];
  return { caption: t("reliability"), height: 15, x, lines, xLabel: t("reliability.axis"), span: [0, 100] };
}

/** Every score, for the whole map and each area, over all the leads and at each. The columns' names are released. */
export function scoreRows(evidence: Evidence, { nameOf }: Focus): CSVRow[] {
  const baselines = (["climatology", "persistence"] as const).map(
    (name) => [t(`model.${name}`), evidence[name]] as const,
  );
  const { units } = evidence.answer.original.mean;
  return [...ownRows(evidence), ...baselines].flatMap(([forecast, row]) =>
    [{ ...row, name: t("skill.wholeMap") }, ...(row.areas ?? [])].flatMap(({ name: place, overall, byLead }) =>
      [overall, ...byLead].map(({ rmse, mae, crps, correlation, skill, coverage, rpss, roc }, lead) => ({
        ...{ forecast, place, lead: lead || "all", units, rmse, mae, crps, correlation },
        ...{ skill_vs_climatology: skill.climatology, skill_vs_persistence: skill.persistence },
        ...{ inside_80: coverage[80], inside_95: coverage[95], rpss, roc_below: roc?.below, roc_above: roc?.above },
        ...{ skill_vs_usual: skill.usual, season: lead ? nameOf(lead - 1) : "" },
      })),
    ),
  );
}
