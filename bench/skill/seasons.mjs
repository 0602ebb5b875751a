// Real seasonal outlooks, beside those of CPT. Each year is forecast from the years before it.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { DEFAULT_FOLDER, dataFile } from "../data.mjs";
import { header, percent, row } from "./table.mjs";

const THIRDS = [1 / 3, 2 / 3];
const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;

/** R's default quantile, type 7. */
function quantile(values, level) {
  const sorted = values.toSorted((a, b) => a - b);
  const place = level * (sorted.length - 1);
  const [low, high] = [sorted[Math.floor(place)], sorted[Math.ceil(place)]];
  return low + (place % 1) * (high - low);
}

/** The ranked probability score of the chances of staying under each limit. */
const rps = (chances, limits, value) => mean(chances.map((chance, i) => (chance - (value <= limits[i])) ** 2));

/** The thirds are those of all earlier years, as they were for CPT. So this cannot use the backtest's scores. */
async function score(engine, record, given, { option, month, months, tested: [first, last] }) {
  const [places, span] = [record.x.length, option === "guidance" ? 1 : months];
  const totals = (step) =>
    Array.from(record.x, (_, place) =>
      Array.from({ length: span }, (_, k) => record.values[(step + k) * places + place]).reduce((a, b) => a + b),
    );
  const [history, cases] = [[], []];
  for (const [step, date] of record.time.entries()) {
    const [year, ownMonth] = date.split("-").map(Number);
    if (ownMonth !== month || year > last) continue;
    if (year >= first) {
      const past = { ...record, values: record.values.slice(0, step * places), time: record.time.slice(0, step) };
      if (record.timeBounds) past.timeBounds = record.timeBounds.slice(0, step);
      const question = { horizon: 1, span, total: span > 1, terciles: { from: record.time[0].slice(0, 4) } };
      const { terciles, intervals } = await engine.forecast(past, { ...question, [option]: given });
      for (const [place, value] of totals(step).entries()) {
        const limits = THIRDS.map((level) =>
          quantile(
            history.map((then) => then[place]),
            level,
          ),
        );
        const chances = [terciles.below.values[place], 1 - terciles.above.values[place]];
        cases.push({
          ours: rps(chances.some(Number.isNaN) ? THIRDS : chances, limits, value),
          thirds: rps(THIRDS, limits, value),
          inside: Number(value >= intervals[0].lower.values[place] && value <= intervals[0].upper.values[place]),
        });
      }
    }
    history.push(totals(step));
  }
  const of = (name) => mean(cases.map((each) => each[name]));
  return { rpss: 1 - of("ours") / of("thirds"), inside: of("inside") };
}

/** `cases` is a folder with a list, cases.json, and a folder of NetCDF files for each case. */
export async function seasons({ engine, cases = join(DEFAULT_FOLDER, "../seasonal/cases") }) {
  const path = (...names) => dataFile(cases, join(...names), "with --cases");
  header("Case", "From", "Years", "RPSS", "CPT", "Inside the 80 % interval");
  for (const own of JSON.parse(readFileSync(path("cases.json"), "utf8"))) {
    const open = (name) => engine.open(path(own.name, `${name}.nc`));
    const { rpss, inside } = await score(engine, await open("observed"), await Promise.all(own.inputs.map(open)), own);
    row(own.name, own.option, own.tested.join("–"), rpss.toFixed(3), own.cpt?.toFixed(3) ?? "", percent(inside));
  }
}
