// Forecasts and maps of a real station network. The file is not part of the project.

import { existsSync } from "node:fs";
import { join } from "node:path";
import { DEFAULT_FOLDER } from "../data.mjs";
import { differences, rootMeanSquare } from "../statistics.mjs";

const DEFAULT_FILE = join(DEFAULT_FOLDER, "noaa_tmax_stations.csv.gz");
const ORIGINS = 24;
const FOLDS = 6;

export async function* stations(engine, { file }) {
  if (file === undefined && !existsSync(DEFAULT_FILE)) {
    yield { title: "Stations: skipped. Give a table of station, lon, lat, date and value with --stations FILE." };
    return;
  }
  const cube = await engine.open(file ?? DEFAULT_FILE);
  yield await forecasts(engine, cube);
  yield await maps(engine, cube);
}

async function forecasts(engine, cube) {
  const models = ["persistence", "climatology", "damped-persistence", "starma", "tvstarma", "auto"];
  const { results, origins } = await engine.backtest(cube, { models, origins: ORIGINS, intervals: [95] });
  const persistence = results[0].overall.rmse;
  return {
    title: `Stations: forecast RMSE, ${origins.length} origins from step ${origins[0]} to ${origins.at(-1)}`,
    columns: ["Model", "Lead 1", "Leads 1–6", "Inside the 95 % interval"],
    rows: results.map(({ model, overall, byLead }) => ({
      cells: [model, byLead[0].rmse.toFixed(2), overall.rmse.toFixed(2), percent(overall.coverage[95])],
      met: models.indexOf(model) >= models.indexOf("starma") ? overall.rmse < persistence : undefined,
    })),
  };
}

async function maps(engine, cube) {
  const rows = [];
  for (const covariance of ["stationary", "deformed"]) {
    const { leaveOneOut, folded } = await engine.interpolate(cube, { covariance, last: 1 });
    const errors = [leaveOneOut.rmse, leaveOneOut.mae].map((error) => error.toFixed(3));
    const refitted = (await heldOutRMSE(engine, cube, covariance)).toFixed(3);
    rows.push({ cells: [covariance, ...errors, percent(leaveOneOut.coverage95), refitted, folded ? "yes" : "no"] });
  }
  return {
    title: `Stations: kriging each of ${cube.x.length} stations from the others`,
    columns: ["Covariance", "RMSE", "MAE", "Inside the 95 % interval", `RMSE, ${FOLDS} folds refitted`, "Folded"],
    rows,
  };
}

/** Hides every few stations from the fit of the covariance as well as from the kriging. */
async function heldOutRMSE(engine, cube, covariance) {
  const errors = [];
  for (let fold = 0; fold < FOLDS; fold++) {
    const held = (_, i) => (i % cube.x.length) % FOLDS === fold;
    const values = cube.values.map((value, i) => (held(value, i) ? Number.NaN : value));
    const targets = { layout: "points", x: cube.x.filter(held), y: cube.y.filter(held) };
    const { mean } = await engine.interpolate({ ...cube, values }, { covariance, ...targets });
    errors.push(differences(mean.values, cube.values.filter(held)));
  }
  return rootMeanSquare(errors.flat().filter(Number.isFinite));
}

const percent = (share) => `${(100 * share).toFixed(1)} %`;
