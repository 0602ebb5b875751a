// What freeze.mjs asks of a release: made-up data to export, calls to make, command lines to run and links to read.
// Add to it, but change nothing: the tests make the same calls again.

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

/** Long enough for terciles, and for every model to be tested on its past. */
const years = cube(Float32Array, 144, { x: [20, 25], y: [-10, -15], time: months(144), name: "rain", units: "mm" });
const index = cube(Float64Array, 144, {
  layout: "points",
  x: [0],
  y: [0],
  time: months(144),
  name: "index",
  units: "",
});

export const CUBES = {
  grid,
  points,
  years,
  index,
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

/** Command lines find this beside the exports, as districts.geojson. */
export const DISTRICTS = {
  type: "Feature",
  properties: { name: "Côte Ouest" },
  geometry: {
    type: "Polygon",
    coordinates: [
      [
        [18, -17],
        [23, -17],
        [23, -8],
        [18, -8],
        [18, -17],
      ],
    ],
  },
};

const OUTLOOK = {
  horizon: 2,
  span: 3,
  total: true,
  terciles: { from: "2001", to: "2011" },
  thresholds: [18, 20.5],
  quantiles: [0.1, 0.5],
  areas: [{ name: "East", bbox: [22.5, -17.5, 27.5, -7.5] }],
  predictors: [index],
  outliers: "keep",
};

export const FORECASTS = {
  "grid-forecast": [grid, { horizon: 3 }],
  "points-forecast": [points, { model: "lim", horizon: 2, intervals: [50, 97.5], transform: "log", bounds: [0, null] }],
  "bare-forecast": [grid, { model: "tpca", horizon: 2, intervals: [], wavelet: { family: "d4", levels: 1 }, seed: 7 }],
  outlook: [years, OUTLOOK],
};

const MODELS = [
  ..."auto tpca spca stpca eof-var state-space lim advection ssa arima stl-arima starma tvstarma".split(" "),
  ..."persistence damped-persistence seasonal-naive climatology".split(" "),
];
const wide = cube(Float64Array, 96, { x: [0, 5, 10, 15], y: [10, 5, 0], time: months(96), name: "sst", units: "K" });
const series = wide.values.filter((_, i) => i % 12 === 0);
const forecast = (data, options) => (engine) => engine.forecast(data, { horizon: 2, ...options });
const exported = (engine, data) => engine.export(data, { format: "netcdf" });

/** By name, the calls whose results must keep their fields. A release is held to those that it did not refuse. */
export const CALLS = {
  ...Object.fromEntries(MODELS.map((model) => [model, forecast(wide, { model })])),
  ...Object.fromEntries(
    ["tpca", "spca", "stpca", "eof-var", "state-space", "ssa"].map((model) => [
      `${model}, published`,
      forecast(wide, { model, variant: "published" }),
    ]),
  ),
  "auto, with a wavelet": forecast(wide, { wavelet: { family: "d4", levels: 1 } }),
  "auto, at stations": forecast(points, { fitted: true }),
  "auto, of one series": forecast({ values: series, x: [0], y: [0] }, {}),
  "auto, without intervals": forecast(wide, { intervals: [] }),
  "an outlook": forecast(years, OUTLOOK),
  "an outlook by lim": forecast(years, { model: "lim", terciles: true, areas: DISTRICTS }),
  backtest: (engine) => engine.backtest(wide, { models: ["auto", "persistence"], origins: 2, horizon: 2 }),
  "a backtest of outlooks": (engine) =>
    engine.backtest(years, { ...OUTLOOK, terciles: true, origins: 2, areaWeights: true }),

  inspect: async (engine) => engine.inspect(await exported(engine, grid)),
  open: async (engine) => engine.open(await exported(engine, points)),
  openForecast: async (engine) => engine.openForecast(await exported(engine, await engine.forecast(years, OUTLOOK))),
  openAreas: (engine) => engine.openAreas(new TextEncoder().encode(JSON.stringify(DISTRICTS))),
  ...Object.fromEntries(
    ["anomalies", "pca", "regions", "covariogram", "starma", "deform"].map((name) => [
      name,
      (engine) => engine[name](wide),
    ]),
  ),
  ...Object.fromEntries(
    ["modwt", "dwt", "arnn", "describe", "ssa"].map((name) => [
      `${name} of a series`,
      (engine) => engine[name](series),
    ]),
  ),
  decompose: (engine) => engine.decompose(series, { period: 12 }),
  "arima of a series": (engine) => engine.arima(series, { period: 12, order: [1, 0, 1], seasonal: [1, 0, 0] }),
  interpolate: (engine) => engine.interpolate(wide, { x: [2, 4], y: [3], last: 1 }),
  simulate: (engine) => engine.simulate({ process: "group-1", steps: 64 }),
};

/** Between them they give every flag but --port, --level and most of a predictor's. They run in a folder that holds the exports. */
export const COMMAND_LINES = [
  "info points.csv --date-order dmy --json",
  "convert undated.tif --time 2000-01,P1M --from 2000-02 --dateOrder mdy --format csv -o out.txt",
  "convert grid.nc --variable sst --bbox 175,5,-170,10 --coarsen 2 --to 2001-06 --output out.tif",
  "forecast grid.nc --model tpca --horizon 2 --intervals 50,90 --period 12 --components 2 --variant tuned" +
    " --wavelet d4 --wavelet-levels 1 --transform log --bounds 0,none --seed 3 --workers 1" +
    " --fitted fit.nc --output out.nc --json",
  "backtest points.nc --models persistence,lim --origins 28,30 --window 26 --horizon 2 --period auto --json",
  "backtest grid.csv --model climatology --origins 2 --intervals none --components auto --json",
  "convert years.csv --nodata -9999,-99 --every year --reduce max -o yearly.nc",
  "forecast years.nc --horizon 2 --span 3 --total --normal 2001,2011 --thresholds 18,20.5 --quantiles 0.1,0.5" +
    " --areas districts.geojson --area East=22.5,-17.5,27.5,-7.5 --outliers keep --transform sqrt --bounds none" +
    " --predictor index.nc --predictor-variable index --predictor-from 2002 --table table.csv -o out.tif --json",
  "forecast points.nc --model persistence --thresholds 6 --bounds auto --table table.csv --json",
  "backtest years.nc --origins 2 --horizon 1 --terciles --area-weights --area 18,-17,23,-8 --predictors index.csv --json",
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
  "#v=1&data=simulated-rain&view=outlook&model=advection&limits=none&span=120&normal=1991,2020&above=-0.5&area=10000000" +
    "&range=-2,2.5&zoom=170,-5,4&units=celsius&crs=EPSG%3A32633",
  "#v=1&span=1&area=0",
  ...each("season", "mean total"),
  ...each("chance", "terciles passing"),
  ...each("areas", "own regions nino"),
  ...each("starts", "any same"),
  ...each("per", "day week dekad month year"),
  ...each("reduce", "mean sum min max"),
];
