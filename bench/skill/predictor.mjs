// What the ocean adds to a forecast of rain.

import { isDeepStrictEqual } from "node:util";
import { createEngine } from "rastercast";
import { before, cellsOf, KAPLAN, RAIN } from "./sets.mjs";
import { header, row } from "./table.mjs";

const NEXT_SEASON = { span: 3, horizon: 1 };

/** A monthly grid whose values are those of some years earlier, which can foretell nothing. */
const shifted = (cube, years) => ({
  ...before(cube, cube.time.length - 12 * years),
  time: cube.time.slice(12 * years),
});

export async function predictor({ open, backtest }) {
  const ocean = await open(KAPLAN);
  const cases = {
    None: [],
    Kaplan: [ocean],
    "Kaplan, 4 years out of date": [shifted(ocean, 4)],
    "Kaplan, 10 years out of date": [shifted(ocean, 10)],
  };
  header("Predictor", "RMSE", "Ratio", "RPSS");
  let without;
  for (const [name, predictors] of Object.entries(cases)) {
    const { rmse, rpss } = (await backtest(RAIN, { ...NEXT_SEASON, terciles: true, predictors })).overall;
    without ??= rmse;
    row(name, rmse.toPrecision(4), (rmse / without).toFixed(3), rpss.toFixed(3));
  }
}

export async function bits({ open }) {
  const [past, ocean] = [before(await open(RAIN), 300), await open(KAPLAN)];
  const month = past.time.at(-1).slice(0, 7);
  const spoilt = { ...ocean, values: ocean.values.slice() };
  spoilt.values.fill(9, (ocean.time.findIndex((date) => date.startsWith(month)) + 1) * cellsOf(ocean));
  const forecast = async (workers, predictors) => {
    const engine = await createEngine({ workers });
    const { mean, sd, terciles } = await engine.forecast(past, { ...NEXT_SEASON, terciles: true, predictors });
    await engine.close();
    return [mean.values, sd.values, terciles.above.values];
  };
  const usual = await forecast(2, [ocean]);
  const changes = {
    "Other values in the predictor after the origin": [2, [spoilt]],
    "One worker in place of two": [1, [ocean]],
    "No predictor": [2, []],
  };
  header("Change", "Same bits");
  for (const [name, change] of Object.entries(changes)) {
    row(name, isDeepStrictEqual(usual, await forecast(...change)) ? "yes" : "no");
  }
}
