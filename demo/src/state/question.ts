// The one question that every view answers, and the engine's options for it.
// To ask something new, name its setting in ASKED and give its option below.
import { type Cube, type Question as EngineQuestion, type FitOptions, RastercastError } from "rastercast";
import { quantityOf } from "rastercast/kit";
import { dataOf, type Shown } from "./memory.js";
import { seasonOptions, spanOf } from "./season.js";
import { pick, type State, state } from "./state.js";

// biome-ignore format: a list
const ASKED = [
  "record", "predictors", "guidance", "model", "horizon", "min", "limits",
  "span", "shift", "season", "normal", "above", "dry", "units",
  "areas", "ownAreas", "regions", "alpha", "distance",
] as const;

/**
 * A part of the state. `place` is there only if it is a box: a cell or an area is read off the same answer.
 * So is every map of drought, and `chance` says only whether one of those is wanted.
 */
export type Question = ReturnType<typeof question>;

/** The quantiles that a curve is drawn from: closer together in the tails, where it bends. */
const LEVELS = [0.002, 0.01, 0.04, 0.1, 0.2, 0.35, 0.5, 0.65, 0.8, 0.9, 0.96, 0.99, 0.998];

/** The box that is picked, unless one of a set of areas is picked instead. */
export function boxOf({ place, areas, area, ownAreas }: Pick<State, "place" | "areas" | "area" | "ownAreas">) {
  const setIsPicked = areas && area !== 0 && (areas !== "own" || ownAreas);
  return place?.length === 4 && !setIsPicked ? place : undefined;
}

/** Drought is water against the same time of other years. */
export function hasDroughts(shown: Shown): boolean {
  const { cube, clock } = dataOf(shown);
  return quantityOf(cube) === "water" && clock.stepDays > 0.99 && (clock.period > 0 || clock.stepDays > 350);
}

export const isOfDrought = (chance?: string) => chance === "now" || chance === "spi" || chance === "drought";

export const question = () => ({
  ...pick(...ASKED),
  place: boxOf(state),
  chance: isOfDrought(state.chance) && hasDroughts(state) ? ("drought" as const) : undefined,
});

/** With no limits of the user's, the engine chooses them. */
export function limitOptions({ min, limits }: Question): Pick<FitOptions, "bounds" | "transform"> {
  if (min !== undefined) return { bounds: [min, null] };
  return limits === "none" ? { bounds: [null, null], transform: "none" } : {};
}

/** What shapes the fit, and a short key for it. */
export function fitOptions(asked: Question, models: { cubes: Cube[]; key: unknown }) {
  const { model, predictors } = asked;
  const options = { model, ...limitOptions(asked) };
  return {
    options: {
      ...options,
      predictors: predictors.length ? predictors.map(({ cube }) => cube) : undefined,
      guidance: models.cubes.length ? models.cubes : undefined,
    } satisfies FitOptions,
    key: [options, predictors.map(({ id, part }) => [id, part]), models.key],
  };
}

/** All that an outlook shows of its seasons, but their thirds. */
export function outlookOptions(asked: Question): EngineQuestion {
  const options = seasonOptions(asked);
  const threshold = asked.above === undefined ? undefined : dataOf(asked).units.stored(asked.above, stepsIn(asked));
  const thresholds = threshold === undefined ? undefined : [threshold];
  return { ...options, quantiles: LEVELS, past: true, thresholds, drought: asked.chance && true };
}

/** How many steps an outlook's values add up. */
export const stepsIn = (asked: Question) => (asked.season === "total" ? spanOf(asked) : 1);

/**
 * Runs `work` with the thirds of the usual years. A record can be too short for them, or have no dates, and still have
 * something to show: it is then run without, and `refusal` holds the reason.
 */
export async function withThirds<T>(
  { normal }: Question,
  work: (options: Pick<EngineQuestion, "terciles">) => Promise<T>,
): Promise<{ result: T; refusal?: unknown }> {
  const [from, to] = normal?.map((year) => String(year).padStart(4, "0")) ?? [];
  try {
    return { result: await work({ terciles: normal ? { from, to } : true }) };
  } catch (error) {
    if (!(error instanceof RastercastError && ["too-short", "bad-option"].includes(error.code))) throw error;
    return { result: await work({}), refusal: error };
  }
}
