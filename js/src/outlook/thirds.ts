// The three chances as they are printed, which is also how the map is shaded.

export const THIRDS = ["below", "near", "above"] as const;
export type Thirds = Record<(typeof THIRDS)[number], number>;

export const EVEN: Thirds = { below: 1 / 3, near: 1 / 3, above: 1 / 3 };

/** How often each third came in the normal years. Nothing, unless ties made that other than a third each. */
export function usualThirds(below: number, above: number): Thirds | undefined {
  const uneven = Math.max(Math.abs(below - EVEN.below), Math.abs(above - EVEN.above)) >= 0.005;
  return uneven ? { below, near: Math.max(0, 1 - below - above), above } : undefined;
}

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

/**
 * The third that gained most on its usual chance, from 0, and its percentage. Nothing, unless that is FAVOURED or more,
 * and as far over the usual one as FAVOURED is over a third.
 */
export function favouredOf(thirds: Thirds & { usual?: Thirds }): { third: number; percent: number } | undefined {
  const [percents, usual] = [wholePercents(thirds), thirds.usual ?? EVEN];
  const gain = (i: number) => thirds[THIRDS[i]] - usual[THIRDS[i]];
  const least = (i: number) => FAVOURED + Math.max(0, Math.round(100 * (usual[THIRDS[i]] - EVEN.near)));
  const [third] = [0, 1, 2].filter((i) => percents[i] >= least(i)).sort((a, b) => gain(b) - gain(a));
  return third === undefined ? undefined : { third, percent: percents[third] };
}
