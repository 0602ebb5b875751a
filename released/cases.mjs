// What freeze.mjs asks of a release: made-up data to export, command lines to run and links to read.

/** A cube with a cycle of 12 steps, a different level in each cell, and a scatter that never repeats. */
function cube(Values, steps, fields) {
  const cells = fields.layout === "points" ? fields.x.length : fields.x.length * fields.y.length;
  const values = Values.from({ length: steps * cells }, (_, i) => {
    const [step, cell] = [Math.floor(i / cells), i % cells];
    return 5 + cell + 2 * Math.sin((2 * Math.PI * step) / 12 + cell) + ((i * i * Math.SQRT2) % 1);
  });
  values[cells + 1] = Number.NaN;
  return { layout: "grid", calendar: "standard", crs: "EPSG:4326", notes: [], ...fields, values };
}

const twoDigits = (n) => String(n).padStart(2, "0");
const months = (count) =>
  Array.from({ length: count }, (_, i) => `${2001 + Math.floor(i / 12)}-${twoDigits((i % 12) + 1)}-01`);

const grid = cube(Float32Array, 36, {
  x: [175, 180, 185, 190],
  y: [10, 5],
  time: months(36),
  name: "sst",
  units: "°C",
});
const points = cube(Float64Array, 36, {
  layout: "points",
  x: [-70.5, 8.25, 36.8],
  y: [-33.4, 47.4, -1.3],
  labels: ["=Santiago", 'Zürich, "Fluntern"', "Nairobi"],
  time: months(36),
  name: "rain",
  units: "mm",
});

export const CUBES = {
  grid,
  points,
  projected: cube(Float64Array, 3, {
    x: [500500, 501500, 502500],
    y: [4001500, 4000500],
    time: ["2001-02-30T06:00:00", "2001-02-30T18:00:00", "2001-03-01T06:00:00"],
    calendar: "360_day",
    crs: "EPSG:32633",
    name: "depth",
    units: "m",
  }),
  undated: cube(Float32Array, 3, { x: [1, 2, 3], y: [2, 1], time: null, crs: "", name: "field", units: "" }),
};

export const FORECASTS = {
  "grid-forecast": [grid, { horizon: 3 }],
  "points-forecast": [points, { model: "lim", horizon: 2, intervals: [50, 97.5], transform: "log", bounds: [0, null] }],
  "bare-forecast": [grid, { model: "tpca", horizon: 2, intervals: [], wavelet: { family: "d4", levels: 1 }, seed: 7 }],
};

/** Between them they give every flag but --level and --port. They run in a folder that holds the exports. */
export const COMMAND_LINES = [
  "info points.csv --date-order dmy --json",
  "convert undated.tif --time 2000-01,P1M --from 2000-02 --dateOrder mdy --format csv -o out.txt",
  "convert grid.nc --variable sst --bbox 175,5,-170,10 --coarsen 2 --to 2001-06 --output out.tif",
  "forecast grid.nc --model tpca --horizon 2 --intervals 50,90 --period 12 --components 2 --variant tuned" +
    " --wavelet d4 --wavelet-levels 1 --transform log --bounds 0,none --seed 3 --workers 1" +
    " --fitted fit.nc --output out.nc --json",
  "backtest points.nc --models persistence,lim --origins 28,30 --window 26 --horizon 2 --period auto --json",
  "backtest grid.csv --model climatology --origins 2 --intervals none --components auto --json",
];

const each = (name, values) => values.split(" ").map((value) => `#v=1&${name}=${value}`);

/** The defaults, every name at both its limits, and every word that a name takes. */
export const LINKS = [
  "#v=1",
  "#v=1&data=own&variable=sea+temp%C3%A9rature&level=-2.5&from=1997&to=1998-04&bbox=-170,-5,-120,5&coarsen=10000" +
    "&start=2000-01&every=P16D&horizon=120&min=-1.5&lead=120&place=170,-5,190,5&origin=10000000&tests=48&step=5" +
    "&component=20&bands=5&hidden=6&keep=20&period=10000000&regions=12&alpha=100&detail=4",
  "#v=1&coarsen=1&horizon=1&min=0&lead=-10000000&place=180,0&origin=1&tests=2&step=1&component=1&bands=1&hidden=0" +
    "&keep=1&period=0&regions=0&alpha=-1&detail=1",
  ...each("data", "pacific-wind winter-storm airport-stations stv-matern psv-exponential ptv"),
  ...each("data", "group-1 deformed-nonlinear"),
  ...each("view", "forecast past skill method place regions space"),
  ...each("model", "auto tpca spca stpca eof-var state-space lim ssa arima stl-arima starma tvstarma"),
  ...each("model", "persistence damped-persistence seasonal-naive climatology"),
  ...each("layer", "value anomaly uncertainty"),
  ...each("palette", "auto viridis cividis magma blues greens blue-red brown-teal purple-orange"),
  ...each("cells", "smooth sharp"),
  ...each("theme", "auto light dark"),
  ...each("baseline", "climatology persistence"),
  ...each("variant", "published tuned"),
  ...each("distance", "euclidean dtw"),
  ...each("covariance", "stationary deformed"),
  ...each("dates", "dmy mdy"),
];
