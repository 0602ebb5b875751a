// The benchmark's inputs. Each round gets other numbers, so that nothing can be served from a cache.

/** Uniform numbers with mean 0 and variance 1. */
function noise(seed) {
  let state = Math.imul(seed + 1, 2654435761);
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return (state / 2 ** 32 - 0.5) * Math.sqrt(12);
  };
}

/** A monthly field: a seasonal cycle, eight persistent patterns and noise. A share `gaps` of it is missing. */
export function field({ steps, rows, columns, seed = 0, gaps = 0 }) {
  const random = noise(seed);
  const cells = rows * columns;
  const values = new Float32Array(steps * cells);
  const wave = (length, k) => Float32Array.from({ length }, (_, i) => Math.sin((k * Math.PI * i) / length + k));
  const modes = [1, 2, 3, 4, 5, 6, 7, 8].map((k) => ({ x: wave(columns, k), y: wave(rows, 1 + (k % 3)), score: 0, k }));
  for (let step = 0; step < steps; step++) {
    for (const mode of modes) mode.score = 0.9 * mode.score + random() / mode.k;
    const season = 2 * Math.sin((2 * Math.PI * step) / 12);
    for (let row = 0; row < rows; row++) {
      const line = values.subarray(step * cells + row * columns).subarray(0, columns);
      for (let i = 0; i < columns; i++) line[i] = (season * row) / rows + 0.3 * random();
      for (const { x, y, score } of modes) for (let i = 0; i < columns; i++) line[i] += score * y[row] * x[i];
    }
  }
  for (let i = 0; gaps > 0 && i < values.length; i++) {
    if (random() / Math.sqrt(12) + 0.5 < gaps) values[i] = Number.NaN;
  }
  const month = (step) => `${1600 + Math.floor(step / 12)}-${String((step % 12) + 1).padStart(2, "0")}-01`;
  return {
    values,
    x: Array.from({ length: columns }, (_, i) => ((i + 0.5) * 360) / columns),
    y: Array.from({ length: rows }, (_, i) => 90 - ((i + 0.5) * 180) / rows),
    time: Array.from({ length: steps }, (_, step) => month(step)),
    crs: "EPSG:4326",
  };
}

/** One value for each October to December, and some models that foretell it with noise, one year further. */
export function seasonsWithModels({ years, rows, columns, models }) {
  const { values, x, y, crs } = field({ steps: 12 * (years + 1), rows, columns });
  const cells = rows * columns;
  const noisy = (steps, seed) => {
    const random = noise(seed);
    const signal = (i) => values[12 * cells * Math.floor(i / cells) + (i % cells)];
    const timeBounds = Array.from({ length: steps }, (_, year) => [`${1980 + year}-10-01`, `${1981 + year}-01-01`]);
    const own = Float32Array.from({ length: steps * cells }, (_, i) => signal(i) + random());
    return { values: own, x, y, crs, timeBounds, time: timeBounds.map(([start]) => start) };
  };
  return { observed: noisy(years, 0), models: Array.from({ length: models }, (_, i) => noisy(years + 1, 1 + i)) };
}

/** Boxes that tile a cube's extent. */
export function boxesOver({ x, y }, rows, columns) {
  const edge = (axis, share) => Math.min(...axis) + share * (Math.max(...axis) - Math.min(...axis));
  return Array.from({ length: rows * columns }, (_, i) => {
    const [row, column] = [Math.floor(i / columns), i % columns];
    const corner = (by) => [edge(x, (column + by) / columns), edge(y, (row + by) / rows)];
    return { name: `Box ${i + 1}`, bbox: [...corner(0), ...corner(1)] };
  });
}

/** A copy of a cube with a little noise on every value. */
export function jittered(cube, seed) {
  const random = noise(seed);
  return { ...cube, values: cube.values.map((value) => value + 0.01 * random()) };
}

/** A cube as one array per step, without the cells that have no data. */
export function rowsOf({ values, x, y }) {
  const cells = x.length * y.length;
  const step = (_, i) =>
    Array.from(values.subarray(i * cells, (i + 1) * cells)).filter((value) => !Number.isNaN(value));
  return Array.from({ length: values.length / cells }, step);
}

/** A trend, a yearly cycle of amplitude 10, and autoregressive noise of standard deviation about 1. */
export function monthlySeries(length, seed) {
  const random = noise(seed);
  let wander = 0;
  return Array.from({ length }, (_, t) => {
    wander = 0.6 * wander + 0.8 * random();
    return 50 + 0.02 * t + 10 * Math.sin((2 * Math.PI * t) / 12) + wander;
  });
}
