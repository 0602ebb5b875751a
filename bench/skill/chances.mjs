// Whether intervals and chances come true as often as they say.

import { mean } from "../statistics.mjs";
import { before, HORIZON, mapAt, NINO_34, originsOf, PACIFIC, RAIN } from "./sets.mjs";
import { header, percent, row } from "./table.mjs";

const SEASONS = ["December to February", "March to May", "June to August", "September to November"];
const MONSOON_LIMIT = -20;
/** A stated chance that a reader would act on. */
const CONFIDENT = 0.55;
const BASIN = { name: "Basin", bbox: [120, -30, 300, 30] };

/** Yields each origin of a set, and the forecast from it. */
async function* forecasts({ engine, open }, set, options) {
  const cube = await open(set);
  for (const origin of originsOf(set, cube)) yield [origin, await engine.forecast(before(cube, origin), options)];
}

export async function rain(bench) {
  const cube = await bench.open(RAIN);
  const monthOf = (step) => Number(cube.time[step].slice(5, 7));
  const normal = (month, cell) => mean(cube.time.flatMap((_, t) => (monthOf(t) === month ? mapAt(cube, t)[cell] : [])));
  const normals = Array.from({ length: 12 }, (_, m) => [...mapAt(cube, 0)].map((_, cell) => normal(m + 1, cell)));
  const cases = [];
  for await (const [origin, { intervals }] of forecasts(bench, RAIN, { horizon: HORIZON })) {
    for (let lead = 0; lead < HORIZON; lead++) {
      const [lower, upper, lowest] = [intervals[0].lower, intervals[0].upper, intervals[1].lower].map((c) =>
        mapAt(c, lead),
      );
      const month = monthOf(origin + lead);
      for (const [cell, value] of mapAt(cube, origin + lead).entries()) {
        cases.push({
          season: SEASONS[Math.floor((month % 12) / 3)],
          north: cube.y[Math.floor(cell / cube.x.length)] > MONSOON_LIMIT,
          normal: normals[month - 1][cell],
          inside: value >= lower[cell] && value <= upper[cell],
          negative: lowest[cell] < 0,
        });
      }
    }
  }
  cases.sort((a, b) => a.normal - b.normal);
  const fifth = Math.floor(cases.length / 5);
  const groups = [
    ["All", cases],
    ...SEASONS.map((name) => [`North of 20°S, ${name}`, cases.filter(({ north, season }) => north && season === name)]),
    ["The driest fifth", cases.slice(0, fifth)],
    ["The wettest fifth", cases.slice(-fifth)],
  ];
  header("Cells and months", "Inside the 80 % interval", "Negative 95 % bounds");
  for (const [name, group] of groups) {
    row(
      name,
      percent(mean(group.map(({ inside }) => Number(inside)))),
      group.filter(({ negative }) => negative).length,
    );
  }
  header("Model", "CRPS");
  for (const model of ["auto", "climatology"]) {
    row(`\`${model}\``, (await bench.backtest(RAIN, { models: [model] })).overall.crps.toFixed(4));
  }
}

/** The widest gap between stated and observed, in the bins that hold 1 % of the cases. */
function worstBin(reliability) {
  const cases = reliability.reduce((sum, { count }) => sum + count, 0);
  const full = reliability.filter(({ count }) => count >= cases / 100);
  return Math.max(...full.map(({ stated, observed }) => Math.abs(stated - observed)));
}

export async function outlooks({ backtest }) {
  const areas = [NINO_34, BASIN];
  const cases = [
    ["Pacific, months", PACIFIC, { areas }],
    ["Pacific, 3-month means", PACIFIC, { areas, span: 3, horizon: 4 }],
    ["Pacific, months, from ten years", PACIFIC, { areas, window: 120 }],
    ["GPCP, 3-month means", RAIN, { span: 3, horizon: 4 }],
  ];
  header("Forecast", "RPSS", "ROC below", "ROC above", "Worst bin", "Cells", ...areas.map(({ name }) => name));
  for (const [name, set, options] of cases) {
    const result = await backtest(set, { ...options, terciles: true });
    const { rpss, roc, reliability, coverage } = result.overall;
    const ofAreas = areas.map((_, i) => (result.areas?.[i] ? percent(result.areas[i].overall.coverage[80]) : ""));
    row(
      name,
      rpss.toFixed(3),
      roc.below.toFixed(2),
      roc.above.toFixed(2),
      percent(worstBin(reliability)),
      percent(coverage[80]),
      ...ofAreas,
    );
  }
}

export async function confident(bench) {
  const cube = await bench.open(RAIN);
  const [span, horizon] = [3, 4];
  const cases = [];
  for await (const [origin, { terciles }] of forecasts(bench, RAIN, { span, horizon, terciles: true })) {
    for (let lead = 0; lead < horizon; lead++) {
      const months = Array.from({ length: span }, (_, i) => mapAt(cube, origin + lead + i));
      for (const [cell, lower] of mapAt(terciles.lower, lead).entries()) {
        const value = mean(months.map((map) => map[cell]));
        const outcome = value < lower ? "below" : value > mapAt(terciles.upper, lead)[cell] ? "above" : "near";
        for (const third of ["below", "near", "above"]) {
          const stated = mapAt(terciles[third], lead)[cell];
          if (stated >= CONFIDENT) cases.push({ stated, observed: Number(third === outcome) });
        }
      }
    }
  }
  header("Chances of 55 % or more", "Cases", "Stated", "Came true");
  const share = (key) => (cases.length ? percent(mean(cases.map((one) => one[key]))) : "");
  row("GPCP, 3-month means", cases.length, share("stated"), share("observed"));
}
