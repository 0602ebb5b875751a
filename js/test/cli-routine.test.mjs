// A forecaster's month on the command line: models' forecasts, amounts, a season under way, drought, onsets and verifying.
import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import * as fs from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { createEngine } from "rastercast";
import { withStartDate } from "rastercast/kit";
import { dist, temporaryFolder } from "./helpers.mjs";
import { shapefileParts } from "./shapefile.mjs";

const engine = await createEngine({ workers: 1 });
after(() => engine.close());
const cwd = temporaryFolder();
const [path, read] = [(name) => join(cwd, name), (name) => fs.readFileSync(join(cwd, name), "utf8")];

function run(line) {
  return new Promise((resolve) => {
    execFile(process.execPath, [join(dist, "cli.js"), ...line.split(" ")], { cwd }, (error, stdout, stderr) =>
      resolve({ status: error ? error.code : 0, stdout, stderr }),
    );
  });
}

async function succeed(line) {
  const { status, stdout, stderr } = await run(line);
  assert.deepEqual({ status, stderr }, { status: 0, stderr: "" });
  return stdout;
}

const json = async (line) => JSON.parse(await succeed(`${line} --json`));
const range = (count) => Array.from({ length: count }, (_, i) => i);
const two = (number) => `${number}`.padStart(2, "0");
/** From 0 to 1, and the same for the same seed. */
const noise = (seed) => Math.abs(43758.5453 * Math.sin(12.9898 * seed + 1)) % 1;
const save = async (name, cube) => fs.writeFileSync(path(name), await engine.export(cube, { format: "netcdf" }));

// Rain from 1991 to 2020 in a wet cell and a desert. Each year has its own wetness, which a good model knows.
const wetness = (year) => 0.5 + noise(year);
const months = range(360).map((i) => `${1991 + Math.floor(i / 12)}-${two((i % 12) + 1)}-01`);
const values = months.flatMap((date, i) =>
  [4, 0.05].map((rate) => rate * wetness(+date.slice(0, 4)) * (0.8 + 0.4 * noise(i))),
);
const rain = { values, x: [30, 31], y: [0], time: months, crs: "EPSG:4326", name: "rain", units: "mm/day" };
await save("rain.nc", rain);
const AREAS = "--area Wet=29.6,-0.4,30.4,0.4 --area Desert=30.6,-0.4,31.4,0.4";

/** A CPT table of runs that start each September, with a field for each month to December. */
function saveModel(name, years, signal) {
  const fields = years.flatMap((year) =>
    [9, 10, 11, 12].map((month) => {
      const tags = `cpt:field=prec, cpt:S=${year}-09-01, cpt:T=${year}-${two(month)}, cpt:nrow=1, cpt:ncol=2, cpt:row=Y, cpt:col=X`;
      return `${tags}, cpt:units=mm/day, cpt:missing=-999\n\t30\t31\n0\t${signal(year)}\t${signal(year) / 2}\n`;
    }),
  );
  fs.writeFileSync(path(name), `xmlns:cpt=http://iri.columbia.edu/CPT/v10/\ncpt:nfields=1\n${fields.join("")}`);
}
const past = range(29).map((i) => 1991 + i);
saveModel("good,past.tsv", past, wetness);
saveModel("good_dry.tsv", [2020], () => 0.5);
saveModel("good_wet.tsv", [2020], () => 1.5);
saveModel("poor.tsv", [...past, 2020], (year) => noise(7 * year));

test("models take the record's season and their files' names, and this year's run moves the outlook", async () => {
  fs.copyFileSync(path("good,past.tsv"), path("good_past.tsv"));
  const line = `forecast rain.nc --season Oct-Dec --to 2019 --terciles ${AREAS} --guidance poor.tsv --guidance`;
  const dry = await json(`${line} good_past.tsv,good_dry.tsv`);
  assert.deepEqual(
    dry.guidance.map(({ name }) => name),
    ["poor", "good"],
  );
  assert.ok(dry.guidance[1].weight > dry.guidance[0].weight && dry.guidance[1].correlation > 0.8);
  assert.deepEqual(
    dry.outlook.map(({ season, dry }) => [season, dry]),
    [
      ["Oct-Dec 2020", false],
      ["Oct-Dec 2020", true],
    ],
  );
  assert.ok(
    dry.outlook[0].terciles.below > 0.7 && dry.outlook[1].terciles.below > 0,
    "JSON keeps a dry season's chances",
  );

  const wet = await succeed(`${line} good,past.tsv,good_wet.tsv --guidance-name Ours`);
  assert.match(wet, /^Wet +Oct-Dec 2020 .* >99%$/m);
  assert.match(wet, /^2: Ours +\d+% +0\.[89]\d$/m);
});

test("on a monthly record a model is read for the span that is asked, or refused", async () => {
  const line = "forecast rain.nc --to 2020-08 --guidance good,past.tsv,good_wet.tsv --start";
  const { leads, noteValues } = await json(`${line} OND`);
  assert.deepEqual(
    leads.map(({ season }) => season),
    ["Oct-Dec 2020"],
  );
  assert.ok(noteValues.some(({ first, last }) => first === "1991-10-01" && last === "2020-10-01"));
  // September alone would fit, from a run that starts in the season's last month.
  const { status, stderr } = await run("forecast rain.nc --season Jun-Sep --to 2019 --guidance poor.tsv");
  assert.equal(status, 1);
  assert.match(stderr, /no run for the season Jun-Sep.*forecast Sep-Dec.*--guidance-season/);
});

test("a model's file is described by info, and as a predictor it points to --guidance", async () => {
  assert.match(await succeed("info poor.tsv"), /--issued Sep forecasts Sep-Dec, with 4 steps in each run/);
  await succeed("convert rain.nc --season Oct-Dec --output ond.nc");
  assert.match(await succeed("info ond.nc"), /one step a year, for Oct-Dec/);
  assert.match(await succeed("forecast ond.nc --horizon 1 --predictor poor.tsv"), /^note: .*\(--guidance\)$/m);
});

test("a season under way is forecast as an amount, with drought and the mask, and then verified", async () => {
  const line = `forecast --total amount rain.nc --to 2020-01 --start Dec-Feb --terciles --drought ${AREAS}`;
  const printed = await succeed(`${line} --output djf.nc`);
  const at = (date) => values[2 * months.indexOf(date)];
  const known = 31 * (at("2019-12-01") + at("2020-01-01"));
  assert.match(printed, /usual +so far +forecast +80% range +below +near +above +SPI +moderate +severe +extreme$/m);
  assert.match(printed, /^Desert +Dec 2019-Feb 2020 .* dry season /m);
  assert.match(printed, /totals, in mm/);
  assert.match(printed, /error for the steps still to come was .* pools all seasons and the whole map/);
  assert.doesNotMatch(printed, /^This forecast has shown no skill/m);

  const verified = await succeed(`verify djf.nc rain.nc ${AREAS} --dry-limit none --table came.csv --output came.nc`);
  assert.match(
    verified,
    /observed +third +in range$.*^areas +Dec 2019-Feb 2020 .*scores are for one season\..*proves little/ms,
  );
  assert.doesNotMatch(verified, /dry season/);
  const [names, wet] = read("came.csv")
    .split("\n")
    .map((row) => row.split(","));
  const row = Object.fromEntries(names.map((name, i) => [name, wet[i]]));
  const came = known + 29 * at("2020-02-01");
  assert.ok(Math.abs(row.known - known) < 1e-3 && Math.abs(row.observed - came) < 1e-3, JSON.stringify(row));
  assert.equal(+row.inside_80, Number(row.lower_80 <= came && came <= row.upper_80));
  assert.ok(Math.abs((await engine.open(path("came.nc"))).values[0] - came) < 1e-3);
  const { overall, areas } = await json(`verify djf.nc rain.nc ${AREAS}`);
  assert.ok(overall.rmse > 0 && Math.abs(areas.overall.rmse / overall.rmse - 1) < 1e-4, "each area is one cell");

  assert.match((await run("verify rain.nc djf.nc")).stderr, /rain.nc holds no saved forecast/);
  assert.match((await run("verify djf.nc djf.nc")).stderr, /give the observations/);
  assert.equal((await run("verify djf.nc")).status, 2);
});

test("so far, of a mean, is the mean of the known months", async () => {
  const line = `forecast rain.nc --to 2020-01 --start Dec-Feb --horizon 3 --terciles --model climatology ${AREAS}`;
  const [december, january] = ["2019-12-01", "2020-01-01"].map((date) => values[2 * months.indexOf(date)]);
  const [printed, { outlook }] = await Promise.all([succeed(line), json(line)]);
  assert.ok(Math.abs(outlook[0].known - (december + january) / 3) < 1e-3);
  const [first, second, third] = [...printed.matchAll(/^\w+ +\w+(?: \d+)?-\w+ 2020 +\S+ +(\S+)/gm)].map(
    ([, text]) => text,
  );
  assert.ok(Math.abs(first - (december + january) / 2) < 0.051 && Math.abs(second - january) < 0.051, printed);
  assert.equal(third, "-");
  assert.match(printed, /^For the seasons that have not begun, this forecast has shown no skill/m);
});

test("what could be misread is explained where it is printed", async () => {
  const line = "rain.nc --span 3 --horizon 1 --model climatology";
  const printed = await succeed(`forecast ${line} --total --terciles ${AREAS}`);
  assert.match(printed, /\n\nValues are sums of 3 steps, each in mm\/day\. .* --total amount\./);
  assert.match(printed, /^This forecast has shown no skill.* few years/m);
  const [, origin, date] = /from step (\d+) to \d+ \((\S+) to /.exec(await succeed(`backtest ${line} --origins 2`));
  assert.equal(date, months[origin - 1]);
});

test("--total stays a switch before a file, even one called amount", async () => {
  fs.copyFileSync(path("rain.nc"), path("amount"));
  const line = "--span 3 --horizon 1 --model climatology";
  assert.match(await succeed(`forecast --total amount ${line}`), /adds up the values .*mm\/day.*\(--total amount\)/);
  assert.match(await succeed(`forecast --total=amount amount ${line}`), /totals, in mm/);
  fs.rmSync(path("amount"));
});

test("a season's name is its first that is not over, and its span", () => {
  const record = (time, timeBounds) => ({
    values: time.map(() => 0),
    x: [0],
    y: [0],
    calendar: "standard",
    time,
    timeBounds,
  });
  const [toJanuary, toFebruary] = [349, 350].map((steps) => record(months.slice(0, steps)));
  const days = record(range(400).map((day) => new Date(Date.UTC(2019, 0, 1 + day)).toISOString().slice(0, 10)));
  const dekads = record(
    months.slice(0, 350).flatMap((date) => ["01", "11", "21"].map((day) => date.slice(0, 8) + day)),
  );
  const seasons = record(
    ["2018-11-16", "2019-11-16"],
    [
      ["2018-10-01", "2019-01-01"],
      ["2019-10-01", "2020-01-01"],
    ],
  );
  for (const [cube, question, start, span] of [
    [toJanuary, { start: "Dec-Feb" }, "2019-12-01", 3],
    [toFebruary, { start: "djf" }, "2020-12-01", 3],
    [toJanuary, { start: "December", span: 3 }, "2019-12-01", 3],
    [toJanuary, { start: "Dec" }, "2020-12-01", 1],
    [toJanuary, { start: "JJAS 2021" }, "2021-06-01", 4],
    [toJanuary, { start: "2020-03" }, "2020-03", undefined],
    [days, { start: "Dec-Feb" }, "2019-12-01", 91],
    [dekads, { start: "Dec-Feb" }, "2020-12-01", 9],
    [seasons, { start: "OND" }, "2020-10-01", undefined],
  ]) {
    const found = withStartDate(cube, question);
    assert.deepEqual([found.start, found.span], [start, span], question.start);
  }
  assert.throws(() => withStartDate(toJanuary, { start: "Summer" }), /no date or season/);
  assert.throws(() => withStartDate(toJanuary, { start: "DJF", span: 2 }), /has 3 steps/);
  assert.throws(() => withStartDate(seasons, { start: "DJF" }), /holds Oct-Dec alone/);
});

test("a backtest of a named season tests that season alone", async () => {
  const { origins } = await json("backtest rain.nc --to 2020-01 --start DJF --origins 3 --model climatology");
  assert.deepEqual(
    origins.map((origin) => months[origin - 1]),
    ["2017-01-01", "2018-01-01", "2019-01-01"],
  );
});

test("spi gives the engine's index of each area's rain, and maps with the periods of their spans", async () => {
  const { season, places, shares } = await json(`spi rain.nc --span 6 --normal 1991,2010 ${AREAS} --output spi.nc`);
  const expected = (await engine.spi(rain, { span: 6, from: "1991", to: "2010" })).values.at(-2);
  assert.equal(season, "Jul-Dec 2020");
  assert.ok(Math.abs(places[0].spi - expected) < 1e-4);
  assert.equal(shares.find((each) => each.class === places[0].spi_class).share, 1);
  const { timeBounds, longName } = await engine.open(path("spi.nc"));
  assert.deepEqual(
    [timeBounds[0], timeBounds.at(-1)],
    [
      ["1991-01-01", "1991-07-01"],
      ["2020-07-01", "2021-01-01"],
    ],
  );
  assert.match(longName, /6 months/);
});

test("an onset is asked for and printed as a date", async () => {
  const time = range(20 * 365).map((day) => new Date(Date.UTC(2001, 0, 1 + day)).toISOString().slice(0, 10));
  const isWet = (date) => date.slice(5) >= `11-${two(5 + Math.floor(10 * noise(+date.slice(0, 4))))}`;
  const daily = time.flatMap((date) => [isWet(date) ? 9 : 0, 0]);
  await save("daily.nc", { ...rain, units: "mm", time, values: daily });
  const line = `forecast daily.nc --season 10-15/11-30 --reduce onset --horizon 1 --terciles ${AREAS} --thresholds`;
  const printed = await succeed(`${line} 11-10`);
  assert.match(printed, /earlier +near +later .*after 10 Nov$/m);
  assert.match(printed, /^Wet +15 Oct 2021-30 Nov 2021 +\d+ Nov +\d+ Nov +\d+ Nov to \d+ Nov /m);
  assert.match(printed, /^Desert .* no onset +no onset /m);
  assert.match((await run(`${line} 12-10`)).stderr, /within the season/);
});

test("nothing that is read is overwritten, though it was not named", async () => {
  fs.mkdirSync(path("folder"));
  fs.copyFileSync(path("rain.nc"), path("folder/rain.nc"));
  // biome-ignore format: a table
  const parts = shapefileParts({ Wet: [[29, -1], [29, 1], [31, 1]] });
  for (const [extension, data] of Object.entries(parts)) fs.writeFileSync(path(`areas.${extension}`), data);
  for (const line of [
    "spi folder --output folder/rain.nc",
    "spi rain.nc --areas areas.shp --table areas.dbf",
    "verify rain.nc folder/rain.nc --output rain.nc",
    `forecast rain.nc --guidance poor.tsv,good,past.tsv ${AREAS} --table good,past.tsv`,
  ]) {
    assert.match((await run(line)).stderr, /is also an input/, line);
  }
});
