// One axis of a grid, put in ascending order whatever order it came in.

export interface Axis {
  /** Ascending cell centres. */
  centres: number[];
  /** The position of each centre in the cube's own axis. */
  source: number[];
  /** One more than the centres: cells meet halfway between them. */
  edges: number[];
}

/**
 * Returns the longitudes so that a region across the date line or the prime meridian is in one piece:
 * when one gap between them is much the widest, those west of it move one turn east.
 */
export function joinLongitudes(lons: ArrayLike<number>): number[] {
  const given = Array.from(lons);
  const sorted = [...given].sort((a, b) => a - b);
  let [widest, runnerUp, cut] = [sorted[0] + 360 - sorted[sorted.length - 1], 0, -Infinity];
  if (widest < 0) return given;
  for (let i = 1; i < sorted.length; i++) {
    const gap = sorted[i] - sorted[i - 1];
    runnerUp = Math.max(runnerUp, Math.min(gap, widest));
    if (gap > widest) [widest, cut] = [gap, sorted[i]];
  }
  return widest > 1.5 * runnerUp ? given.map((lon) => (lon < cut ? lon + 360 : lon)) : given;
}

/** `loneWidth` is the width of the cell when there is only one. */
export function sortAxis(coordinates: number[], loneWidth: number): Axis {
  const source = coordinates.map((_, i) => i).sort((a, b) => coordinates[a] - coordinates[b]);
  const centres = source.map((i) => coordinates[i]);
  const last = centres.length - 1;
  const before = centres[1] - centres[0] || loneWidth;
  const after = centres[last] - centres[last - 1] || loneWidth;
  const inner = centres.slice(1).map((centre, i) => (centre + centres[i]) / 2);
  return { centres, source, edges: [centres[0] - before / 2, ...inner, centres[last] + after / 2] };
}

/** Returns the position among the sorted centres of the cell that holds a coordinate, or -1. */
export function locate({ edges }: Axis, coordinate: number): number {
  let [low, high] = [0, edges.length - 1];
  if (!(coordinate >= edges[low] && coordinate <= edges[high])) return -1;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (coordinate < edges[middle]) high = middle;
    else low = middle;
  }
  return low;
}
