// The three chances as they are printed, which is also how the map is shaded.

export const THIRDS = ["below", "near", "above"] as const;
export type Thirds = Record<(typeof THIRDS)[number], number>;

/** The least percentage at which a third is favoured, as on IRI's maps. */
export const FAVOURED = 40;

/** Whole percentages that sum to 100, by the largest remainders. NaN where there are no chances. */
export function wholePercents(thirds: Thirds): number[] {
  const exact = THIRDS.map((third) => 100 * thirds[third]);
  const whole = exact.map(Math.floor);
  const order = [0, 1, 2].sort((a, b) => (exact[b] % 1) - (exact[a] % 1));
  for (const i of order.slice(0, Math.max(0, 100 - whole[0] - whole[1] - whole[2]))) whole[i]++;
  return whole;
}

/** The likeliest third, from 0, and its percentage; nothing if none is favoured. */
export function favouredOf(thirds: Thirds): { third: number; percent: number } | undefined {
  const chances = THIRDS.map((third) => thirds[third]);
  const third = chances.indexOf(Math.max(...chances));
  const percent = wholePercents(thirds)[third];
  return percent >= FAVOURED ? { third, percent } : undefined;
}
