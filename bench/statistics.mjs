export const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

export const rootMeanSquare = (values) => Math.sqrt(mean(values.map((value) => value * value)));

export function median(values) {
  const sorted = Float64Array.from(values).sort();
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** The mean and its standard error, as text. */
export function estimate(values, digits) {
  const centre = mean(values);
  const error = rootMeanSquare(values.map((value) => value - centre)) / Math.sqrt(values.length - 1);
  return `${centre.toFixed(digits)} ± ${error.toFixed(digits)}`;
}

export const differences = (a, b) => Array.from(a, (value, i) => value - b[i]);

/** Calls run with the seeds 1 to count, one after another. */
export async function replicate(count, run) {
  const results = [];
  for (let seed = 1; seed <= count; seed++) results.push(await run(seed));
  return results;
}
