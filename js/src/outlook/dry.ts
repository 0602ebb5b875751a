// The dry-season mask. Where next to no rain is usual, its thirds differ by a shower, and their chances would mislead.
import { isRain } from "../cube/quantity.js";
import { DAYS_IN_MONTH, daysPer, millimetresIn } from "../cube/rates.js";
import type { Clock } from "../text/clock.js";
import type { Cube, Forecast } from "../types.js";

/** A forecast as it is shown. */
export interface Outlook extends Forecast {
  /** 1 where the season is dry, and the chances have been taken out. Absent if it is dry nowhere. */
  dry?: Cube;
  /** The usual value under which a season is dry, in the forecast's units. */
  dryLimit?: number;
  areas?: Outlook & { history: Cube };
}

/** IRI's maps mask a season of three months that usually brings under 30 mm. A shorter one gets its share of that. */
const [DRY_MM, DRY_DAYS] = [30, 3 * DAYS_IN_MONTH];

/** The default limit, in the forecast's units. Nothing, unless it is of rain whose depth over the season is known. */
export function dryLimitOf({ mean, terciles, areas, options }: Forecast, clock: Clock): number | undefined {
  const [days, record] = [clock.seasonDays, clock.record ?? areas?.history];
  const size = millimetresIn(mean);
  if (!isRain(mean) || !size || !(days > 0.99)) return undefined;
  const [summed, per] = [!!options?.total, daysPer(mean.units)];
  // A span hides what its steps were, but for the record.
  const ofSteps = record?.statistic ?? (clock.span > 1 || summed ? undefined : mean.statistic);
  const isRate = per && ofSteps !== "sum";
  // A month's mean of daily amounts is in "mm" too, and so says nothing of the month's.
  if (ofSteps === "min" || ofSteps === "max" || (ofSteps === "mean" && !per && !record?.amountUnits)) return undefined;
  const depth = (DRY_MM * Math.min(1, days / DRY_DAYS)) / size;
  const ofOneStep = isRate ? (depth * per) / days : depth / clock.span;
  const limit = Number((summed ? ofOneStep * clock.span : ofOneStep).toPrecision(2));
  // Anomalies are usually nothing everywhere.
  return terciles?.lower.values.some((value) => value < -limit / 10) ? undefined : limit;
}

/**
 * Takes the chances of the thirds and of drought out of each season whose usual value is under `limit`, in the
 * forecast's units; 0 takes none out. The result is for showing: export and score the forecast itself.
 */
export function withDryMask<F extends Forecast>(forecast: F, clock: Clock, limit = dryLimitOf(forecast, clock)) {
  return limit ? masked(forecast, limit) : (forecast as F & Outlook);
}

function masked<F extends Forecast>(forecast: F, dryLimit: number): F & Outlook {
  const { usual, terciles, drought, areas } = forecast;
  if (!usual || !(terciles || drought)) return forecast;
  const rest = { ...forecast, dryLimit, areas: areas && masked(areas, dryLimit) };
  const flags = usual.values.map((value) => Number(value < dryLimit));
  if (!flags.includes(1)) return rest;
  const hidden = (cube: Cube) => ({ ...cube, values: cube.values.map((value, i) => (flags[i] ? Number.NaN : value)) });
  const hide = <Group extends Record<string, Cube>>(group: Group, ...names: string[]) => ({
    ...group,
    ...Object.fromEntries(names.map((name) => [name, hidden(group[name])])),
  });
  return {
    ...rest,
    dry: { ...usual, units: "", values: flags },
    terciles: terciles && hide(terciles, "below", "near", "above"),
    drought: drought && hide(drought, ...Object.keys(drought)),
  };
}
