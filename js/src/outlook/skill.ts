// What a forecast's chances rest on: what is known of a season under way, and any skill for the rest.
import type { Forecast } from "../types.js";

/** How many steps of one of a forecast's seasons the record holds. */
export function knownSteps({ noteCodes = [], noteValues }: Forecast, step: number): number {
  return Math.max(0, Number(noteValues?.[noteCodes.indexOf("season-begun")]?.steps ?? 0) - step);
}

/** Whether a forecast is climatology, with no help from a predictor or a physical model. */
export function isOnlyUsual({ model, predictors = [], guidance = [] }: Forecast): boolean {
  const shares = [...predictors.flatMap(({ trust }) => trust), ...guidance.map(({ weight }) => weight)];
  return model === "climatology" && !shares.some((share) => share > 0);
}

/** Whether nothing speaks for a season's chances. They still differ from a third, as the thirds' limits are uncertain. */
export function hasNoSkill(forecast: Forecast, step: number): boolean {
  return (!!forecast.noteCodes?.includes("no-skill") || isOnlyUsual(forecast)) && !knownSteps(forecast, step);
}
