// Prints the tables of docs/reference/skill.md: the models backtested on real data.
//
//   node bench/skill.mjs [--data FOLDER] [--cases FOLDER] [--models a,b] [TABLE ...]

import { parseArgs } from "node:util";
import { createEngine } from "rastercast";
import { dataFile } from "./data.mjs";
import { confident, outlooks, rain } from "./skill/chances.mjs";
import { motion, nino, others, published, scored } from "./skill/errors.mjs";
import { bits, predictor } from "./skill/predictor.mjs";
import { seasons } from "./skill/seasons.mjs";
import { HORIZON, OTHERS, originsOf, RADARS, SCORED } from "./skill/sets.mjs";
import { header, row } from "./skill/table.mjs";

/** Every value in the sets is real, so none should be dropped as wild. */
async function outliers({ engine, open }) {
  const losers = [];
  for (const set of [...SCORED, ...OTHERS, ...RADARS]) {
    const { noteCodes } = await engine.forecast(await open(set), { model: "climatology", intervals: [] });
    if (noteCodes.includes("outliers")) losers.push(set.name);
  }
  header("Check", "Sets");
  row("Lose a value as an outlier", losers.join(", ") || "none");
}

const TABLES = {
  scored,
  others,
  motion,
  nino,
  rain,
  outlooks,
  confident,
  predictor,
  bits,
  seasons,
  outliers,
  published,
};

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { data: { type: "string" }, cases: { type: "string" }, models: { type: "string" } },
});
const unknown = positionals.find((name) => !Object.hasOwn(TABLES, name));
if (unknown) {
  console.error(`there is no table "${unknown}": use ${Object.keys(TABLES).join(", ")}`);
  process.exit(2);
}
const engine = await createEngine();

const open = ({ file }) => engine.open(dataFile(flags.data, file, "with --data"));

/** The scores of one model from a set's origins. */
async function backtest(set, options) {
  const cube = await open(set);
  return (
    await engine.backtest(cube, { models: ["auto"], origins: originsOf(set, cube), horizon: HORIZON, ...options })
  ).results[0];
}

for (const name of positionals.length ? positionals : Object.keys(TABLES)) {
  await TABLES[name]({ engine, open, backtest, cases: flags.cases, models: flags.models?.split(",") });
}
await engine.close();
