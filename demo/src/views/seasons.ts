// What the Outlook and its tests agree on: how long a season is, and what counts as usual.
import { type ForecastOptions, RastercastError } from "rastercast";
import { quantityOf } from "../cubes.js";
import { type Child, select } from "../dom.js";
import type { Session } from "../session.js";
import type { Topic } from "../store.js";
import { messageOf } from "../task.js";
import { including } from "./parts.js";

export const SEASON: Topic[] = ["span", "season", "normal"];

const SPANS = [1, 2, 3, 4, 6, 12];
const SEASONS = [
  ["mean", "Mean"],
  ["total", "Total"],
] as const;

/** Weather services give their outlooks for three months at a time. */
export const spanOf = ({ settings, clock }: Session) => settings.span ?? (clock.monthly ? 3 : 1);

/** The seasons that end within the chosen time ahead, and always one. */
export function seasonOptions({ settings }: Session, span: number): ForecastOptions {
  if (span === 1) return { horizon: settings.horizon };
  return {
    span,
    horizon: Math.max(1, settings.horizon - span + 1),
    ...(settings.season === "total" && { total: true }),
  };
}

/**
 * Runs `work` with terciles. A record can be too short for them, or have no dates, and still have something to
 * show: it is then run without, and `refusal` holds the engine's reason.
 */
export async function withTerciles<T>(
  { settings }: Session,
  work: (options: Pick<ForecastOptions, "terciles">) => Promise<T>,
): Promise<{ result: T; refusal?: string }> {
  const [from, to] = settings.normal?.map((year) => String(year).padStart(4, "0")) ?? [];
  try {
    return { result: await work({ terciles: from ? { from, to } : true }) };
  } catch (error) {
    if (!(error instanceof RastercastError && ["too-short", "bad-option"].includes(error.code))) throw error;
    return { result: await work({}), refusal: messageOf(error) };
  }
}

/** A sum of months of such a rate would be no amount of anything. */
const PER_DAY_OR_LESS = /\/ ?(d|day|h|hr|s)\b|\b(d|day|h|hr|s)(\^|\*\*)?-1/;

/** The season's length and, for water, whether it is averaged or summed. */
export function spanControls(session: Session, span: number): Child[] {
  const { store, settings, clock, cube } = session;
  const spans = including(SPANS, span, (steps) => clock.span(steps));
  const adds = !/dbz/i.test(cube.units) && !(clock.monthly && PER_DAY_OR_LESS.test(cube.units));
  const sums = (quantityOf(cube) === "water" && adds) || settings.season;
  return [
    select("Season length", spans, span, (span) => store.set({ span })),
    sums && select("Amount", SEASONS, settings.season ?? "mean", (season) => store.set({ season })),
  ];
}
