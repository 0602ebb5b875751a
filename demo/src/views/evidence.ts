// Tests on the past, as "Is it any good?" and the predictors' panel both need them.
import type { Backtest, BacktestOptions, Control, Model } from "rastercast";
import { indices } from "../cubes.js";
import { MODELS } from "../models.js";
import type { Session } from "../session.js";
import type { Row } from "../take/csv.js";
import { seasonOptions, withTerciles } from "./seasons.js";

export type Result = Backtest["results"][number];

export const BASELINES = [
  ["climatology", "The usual"],
  ["persistence", "No change"],
] as const;

export interface Evidence {
  origins: number[];
  /** Whether they are all at the time of year at which the record ends. */
  yearly: boolean;
  span: number;
  /** The chosen model, as it forecasts on the page: with the predictors, if there are any. */
  ours: Result;
  /** The same model without them, on the same dates. */
  alone?: Result;
  climatology: Result;
  persistence: Result;
  /** Each of those once, under its name. */
  named: [string, Result][];
  /** Why the chances could not be tested. */
  refusal?: string;
}

function nameOf(model: Model): string {
  const plain = BASELINES.find(([baseline]) => baseline === model)?.[1];
  return plain ? `${plain} (${model})` : MODELS[model].name;
}

/** Fewer years than this would say too little. */
const FEWEST_YEARS = 3;

/**
 * The latest origins at the time of year at which the record ends, one a year, in the record's later two thirds.
 * None, where there are too few.
 */
export function sameSeasonOrigins({ clock, cube, steps, settings }: Session, span: number): number[] {
  const last = cube.time?.at(-1);
  if (!last || !clock.yearly) return [];
  const origins = clock
    .recurrences(last, 1)
    .map((step) => step + 1)
    .filter((seen) => seen >= steps / 3 && seen + Math.max(span, settings.horizon) <= steps);
  return origins.length < FEWEST_YEARS ? [] : origins.slice(-settings.tests);
}

/** As the engine's own origins do, these keep to the last 30 % of the record. */
const TESTED_FROM = 0.7;
/** With fewer steps before it, a model may need a later start, which only the engine knows. */
const FEWEST_SEEN = 48;

/**
 * Origins that go round the year, or the day. The engine spaces its own evenly, and a stride of about a year would
 * test one season alone. Of the strides down to half its own, this takes the longest that leaves the least of the cycle
 * untested. None, where the engine's will do.
 */
function spreadOrigins({ clock: { period }, steps, settings }: Session, span: number): number[] {
  const [first, last] = [Math.floor(TESTED_FROM * steps), steps - Math.max(span, settings.horizon)];
  const longest = Math.floor((last - first) / (settings.tests - 1));
  if (!period || first < FEWEST_SEEN || longest < period / 2) return [];
  const untested = (stride: number) => {
    const phases = indices(settings.tests).map((i) => (i * stride) % period);
    phases.sort((a, b) => a - b);
    return Math.max(...phases.map((phase, i) => (phases[i + 1] ?? period) - phase));
  };
  const strides = indices(Math.ceil(longest / 2)).map((less) => longest - less);
  const stride = strides.reduce((best, other) => (untested(other) < untested(best) ? other : best));
  return indices(settings.tests).map((i) => last - (settings.tests - 1 - i) * stride);
}

/** Skill varies through the year, so a season's outlook is tested as forecasters do: on that season in other years. */
export const startsOf = ({ settings }: Session, span: number) => settings.starts ?? (span > 1 ? "same" : "any");

export async function gatherEvidence(session: Session, span: number, control: Control): Promise<Evidence> {
  await session.loadAreas(control);
  const { model, tests } = session.settings;
  const [{ areas, key }, { predictors, key: inputs }] = [session.areas, session.inputs];
  const common = { ...seasonOptions(session, span), ...session.limits };
  const test = (options: BacktestOptions, predictors?: BacktestOptions["predictors"]) =>
    session.keep(["backtest", common, options, key, predictors && inputs], () =>
      session.engine.backtest(session.source, { ...common, ...options, areas, predictors, ...control }),
    );
  const yearly = startsOf(session, span) === "same" ? sameSeasonOrigins(session, span) : [];
  const chosen = yearly.length ? yearly : spreadOrigins(session, span);
  const models = [...new Set<Model>([model, "climatology", "persistence"])];
  const { result, refusal } = await withTerciles(session, async (terciles) => {
    const plain = await test({ models, origins: chosen.length ? chosen : tests, ...terciles });
    const helped = predictors && (await test({ models: [model], origins: plain.origins, ...terciles }, predictors));
    return { ...plain, helped: helped?.results[0] };
  });
  const { origins, results, helped } = result;
  const of = (model: Model) => results.find((result) => result.model === model) as Result;
  const named = results.map((result): [string, Result] => [nameOf(result.model), result]);
  if (helped) named.splice(0, 1, [`${nameOf(model)}, with predictors`, helped], ["Without them", results[0]]);
  const [climatology, persistence] = [of("climatology"), of("persistence")];
  return {
    origins,
    yearly: yearly.length > 0,
    span,
    ours: helped ?? results[0],
    alone: helped && results[0],
    climatology,
    persistence,
    named,
    refusal,
  };
}

/** Every score, for the whole map and each area, over all the leads and at each. */
export function scoreRows({ named }: Evidence, units: string): Row[] {
  const columns = ["rmse", "mae", "crps", "correlation", "skill_vs_climatology", "skill_vs_persistence"];
  const header = [
    "forecast",
    "place",
    "lead",
    "units",
    ...columns,
    "inside_80",
    "inside_95",
    "rpss",
    "roc_below",
    "roc_above",
  ];
  const rows = named.flatMap(([name, result]) =>
    [{ ...result, name: "Whole map" }, ...(result.areas ?? [])].flatMap((place) =>
      [place.overall, ...place.byLead].map(
        ({ rmse, mae, crps, correlation, skill, coverage, rpss, roc }, lead): Row => [
          ...[
            name,
            place.name,
            lead || "all",
            units,
            rmse,
            mae,
            crps,
            correlation,
            skill.climatology,
            skill.persistence,
          ],
          ...[coverage[80], coverage[95], rpss, roc?.below, roc?.above],
        ],
      ),
    ),
  );
  return [header, ...rows];
}
