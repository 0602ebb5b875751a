// The one table of an outlook, on forecasts built by hand.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { createEngine } from "rastercast";
import * as kit from "rastercast/kit";

const { Clock, csvRowOf, dryLimitOf, favouredOf, footnotesOf, outlookRows, outlookTable, withDryMask } = kit;
const words = new kit.Words();
const engine = await createEngine({ workers: 1 });
after(() => engine.close());

const OND = { time: ["2019-11-16"], timeBounds: [["2019-10-01", "2020-01-01"]] };

/** One step on two places, whose layers are lists of two values. */
function outlook(about, { mean, usual, range, thirds, options = {}, ...more }) {
  const cube = (values) => ({
    layout: "points",
    x: [0, 1],
    y: [0, 0],
    ...OND,
    ...about,
    values: Float64Array.from(values),
  });
  const group = (layers) => Object.fromEntries(Object.entries(layers).map(([name, values]) => [name, cube(values)]));
  const layers = Object.entries(more).map(([name, given]) => [name, Array.isArray(given) ? cube(given) : group(given)]);
  return {
    ...{
      mean: cube(mean),
      usual: cube(usual ?? mean),
      sd: cube([10, 10]),
      options,
      referenceTime: (about.time ?? OND.time)[0].replace("2019", "2018"),
    },
    intervals: range ? [{ coverage: 80, ...group(range) }] : [],
    terciles: thirds && group(thirds),
    ...Object.fromEntries(layers),
  };
}

const THIRDS = { below: [0.61, 0.2], near: [0.05, 0.3], above: [0.34, 0.5], lower: [1, 150], upper: [3, 220] };

function shown(forecast, { limit, verification } = {}) {
  const clock = new Clock(words, undefined, forecast);
  const masked = withDryMask(forecast, clock, limit);
  const rows = outlookRows(masked, clock, (cell) => "AB"[cell], verification);
  const lines = outlookTable(words, masked.mean, rows);
  return {
    table: lines.map(({ cells }) => Object.fromEntries(cells.map(({ title, text }) => [title, text]))),
    csv: rows.map((row) => csvRowOf(row, masked)),
    notes: footnotesOf(words, masked, rows).join(" "),
  };
}

test("a dry season has no chances in the table or the CSV, and the forecast keeps its own", () => {
  const drought = { spi: [-0.2, -1.5], moderate: [0.2, 0.7], severe: [0.1, 0.5], extreme: [0, 0.004] };
  const layers = { mean: [2, 210], usual: [2.3, 190], thirds: THIRDS, drought, known: [0, 80] };
  const forecast = outlook({ name: "precip", units: "mm" }, { ...layers, options: { total: "amount" } });
  const { table, csv, notes } = shown(forecast);
  assert.deepEqual(Object.values(table[0]), ["2", "0", "2", "–", "Dry season", "–", "–", "–", "–", "–"]);
  assert.deepEqual(Object.values(table[1]), ["190", "80", "210", "20%", "30%", "50%", "−1.50", "70%", "50%", "<1%"]);
  const some = ({ below, favoured, spi_class, known, statistic }) => [below, favoured, spi_class, known, statistic];
  assert.deepEqual(csv.map(some), [
    [NaN, "dry season", "dry season", 0, "total"],
    [0.2, "above", "severe drought", 80, "total"],
  ]);
  assert.match(notes, /has come already.*under 30 mm/);
  assert.equal(forecast.terciles.below.values[0], 0.61);
  assert.equal(shown(forecast, { limit: 0 }).table[0].Drier, "61%");
  assert.equal(shown(forecast, { limit: 200 }).table[1]["Near usual"], "Dry season");
});

test("the default limit is 30 mm in three months, in any units of rain and in none of anything else", () => {
  const limit = (about, options, thirds = THIRDS) => {
    const forecast = outlook(about, { mean: [1, 2], thirds, options });
    return dryLimitOf(forecast, new Clock(words, undefined, forecast));
  };
  const october = { timeBounds: [["2019-10-01", "2019-11-01"]] };
  // 91.3 days have 7.89 million seconds.
  for (const [expected, about, options] of [
    [30, { name: "rain", units: "mm" }, { span: 3, total: true }],
    [10, { name: "rain", units: "mm", statistic: "mean" }, { span: 3 }],
    [10, { name: "rain", units: "mm", ...october }],
    [30, { name: "rain", units: "mm", timeBounds: [["2019-06-01", "2019-10-01"]] }],
    [0.33, { name: "aprod", units: "mm/day" }],
    [0.33, { name: "tp", units: "mm d**-1", ...october }],
    [0.99, { name: "rain", units: "mm/day", statistic: "sum" }, { span: 3, total: true }],
    [30, { name: "rain", units: "mm/day", statistic: "sum" }],
    [10, { name: "prate", units: "mm/month" }],
    [3.8e-6, { name: "pr", units: "kg m-2 s-1" }],
    [3.8e-6, { name: "pr", units: "kg/m^2/s" }],
    [3.8e-9, { name: "tprate", units: "m s**-1" }],
    [0.03, { name: "tp", units: "m" }],
    [1.2, { name: "prcp", units: "inches" }],
    [300, { name: "prcp", units: "0.1 mm" }],
    [undefined, { name: "rain", units: "" }],
    [undefined, { name: "rain", units: "mm", statistic: "mean" }],
    [undefined, { name: "rain", units: "mm", statistic: "max" }],
    [undefined, { name: "rain_count", units: "days" }],
    [undefined, { name: "soil_moisture", units: "kg m-2" }],
    [undefined, { name: "pet", units: "mm" }],
    [undefined, { name: "wind", units: "m/s" }],
    [undefined, { name: "sst", units: "degC" }],
  ]) {
    assert.equal(limit(about, options), expected, JSON.stringify([about, options]));
  }
  assert.equal(limit({ name: "rain", units: "mm" }, {}, { ...THIRDS, lower: [-20, -30] }), undefined, "anomalies");
});

test("an onset is a date in its own calendar, and one that never came says so", () => {
  const season = (calendar) => ({ calendar, time: ["2019-10-15"], timeBounds: [["2019-10-15", "2020-03-11"]] });
  const layers = { mean: [31.4, 137], usual: [0, 148], range: { lower: [17, 100], upper: [78, 148] }, thirds: THIRDS };
  const onsets = (calendar) =>
    outlook({ name: "rain_onset", units: "days", statistic: "onset", ...season(calendar) }, layers);
  const forecast = onsets("standard");
  forecast.exceedance = [{ threshold: 47, probability: forecast.terciles.below }];
  const { table, csv, notes } = shown(forecast);
  // date -d "2019-10-15 + 137 days"
  assert.deepEqual(table[1], {
    ...{ Usual: "no onset", Forecast: "29 Feb or none", "80% range": "23 Jan to no onset" },
    ...{ Earlier: "20%", "Near usual": "30%", Later: "50%", "After 1 Dec": "20%" },
  });
  assert.deepEqual([csv[0].forecast, csv[0].forecast_date, csv[1].upper_80_date], [31.4, "2019-11-15", "never"]);
  assert.equal(csv[0].season, "15 Oct 2019–10 Mar 2020");
  assert.match(notes, /no onset/);
  assert.deepEqual(
    ["noleap", "360_day"].map((name) => shown(onsets(name)).table[1].Forecast),
    ["1 Mar or none", "2 Mar or none"],
  );
  assert.equal(kit.onsetValue(kit.onsetPeriodOf(forecast.mean, 0), "01-01"), 78);
  assert.equal(kit.onsetPeriodOf(kit.lessUsual(forecast, forecast.usual).mean, 0), undefined, "an anomaly is in days");
});

test("a third is favoured only against its usual chance", () => {
  const usual = { below: 0.6, near: 0.1, above: 0.3 };
  assert.equal(favouredOf({ below: 0.62, near: 0.1, above: 0.28, usual }), undefined);
  assert.deepEqual(favouredOf({ below: 0.5, near: 0.08, above: 0.42, usual }), { third: 2, percent: 42 });
  assert.deepEqual(favouredOf({ below: 0.7, near: 0.1, above: 0.2, usual }), { third: 0, percent: 70 });
  const usualChances = { below: [0.6, 1 / 3], above: [0.3, 1 / 3] };
  const { table, csv, notes } = shown(outlook({ statistic: "count" }, { mean: [2, 9], thirds: THIRDS, usualChances }));
  assert.deepEqual(Object.keys(table[0]).slice(2), ["Fewer", "Near usual", "More", "Usual chances"]);
  assert.deepEqual([table[0]["Usual chances"], csv[0].usual_below, csv[0].favoured], ["60/10/30", 0.6, "none"]);
  assert.match(notes, /likelier than its usual chance/);
});

test("what came stands beside the forecast", () => {
  const forecast = outlook({ units: "K" }, { mean: [2, 9], range: { lower: [1, 5], upper: [3, 12] }, thirds: THIRDS });
  const verified = (outcome, third) => {
    const verification = { outcome: { ...forecast.mean, values: outcome }, third: { ...forecast.mean, values: third } };
    const { table, csv } = shown(forecast, { verification });
    return table.map((line, i) => [...Object.values(line).slice(-3), csv[i].observed_third, csv[i].inside_80].join());
  };
  assert.deepEqual(verified([3, 4], [2, 0]), ["3,Warmer,yes,above,1", "4,Colder,no,below,0"]);
  assert.equal(verified([NaN, 4], [NaN, 0])[0], "–,–,–,,NaN");
});

test("the drought index has McKee's classes, and a limit belongs to the rarer one", () => {
  const classes = [-2, -1.99, -1.5, -1, -0.99, 0.99, 1, 1.5, 2, NaN].map(kit.spiClassOf);
  assert.deepEqual(classes, [0, 1, 1, 2, 3, 3, 4, 5, 6, NaN]);
  assert.equal(kit.colourScale({ values: [0] }, "spi").css(-1.7), kit.SPI_COLOURS[1]);
});

test("a season is named by its period, however it is dated and whenever it starts", () => {
  const clock = (about, options, referenceTime = "2018-11-16") =>
    new Clock(words, undefined, { ...outlook(about, { mean: [1, 2], options }), referenceTime });
  assert.equal(clock({}).season(0), "Oct–Dec 2019");
  assert.equal(clock({ timeBounds: [["2019-07-01", "2020-07-01"]] }).season(0), "Jul 2019–Jun 2020");
  assert.equal(clock({ timeBounds: [["2019-01-01", "2020-01-01"]] }).season(0), "2019");
  const begun = clock({ time: ["2019-10-01"] }, { span: 3, start: "2019-10" }, "2019-11-01");
  assert.deepEqual([begun.season(0), begun.shift, begun.length(3)], ["Oct–Dec 2019", -2, "3 months"]);
});

test("past spans are in the forecast's own terms", async () => {
  const time = Array.from(
    { length: 144 },
    (_, i) => `${2000 + Math.floor(i / 12)}-${`${(i % 12) + 1}`.padStart(2, 0)}-01`,
  );
  const values = time.map((_, i) => 2 + Math.sin(i * i));
  const areas = [{ name: "all", bbox: [-1, -1, 1, 1] }];
  for (const units of ["mm/day", "mm/month", "kg m-2 s-1", "mm"]) {
    for (const total of [false, true, "amount"]) {
      const options = { model: "climatology", span: 3, horizon: 1, total, past: true, areas };
      const forecast = (await engine.forecast({ values, x: [0], y: [0], time, units, crs: "EPSG:4326" }, options))
        .areas;
      const spans = kit.spansOf(forecast.history, 0, forecast, new Clock(words, forecast.history, forecast));
      const [past] = forecast.past;
      assert.ok(past.time.length >= 10);
      for (const [i, date] of past.time.entries()) {
        assert.ok(Math.abs(spans[time.indexOf(date)] / past.values[i] - 1) < 1e-9, `${units} ${total} ${date}`);
      }
    }
  }
});
