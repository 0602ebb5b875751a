// rastercast verify: a saved forecast beside what came.

import type { Verification } from "rastercast";
import { THIRDS } from "../outlook/thirds.js";
import { UsageError } from "./flags.js";
import { cellText, summarise, valuesOf } from "./leads.js";
import { type Shown, shownOf, tableOf, thirdNames, unitsSentence } from "./outlook.js";
import { outputsOf } from "./output.js";
import { describeCube, printEnding, scoreColumns } from "./report.js";
import { type Invocation, idOf, Run } from "./run.js";
import { percent, print, printJSON, printSection, printTable, warn } from "./terminal.js";

export async function verify(invocation: Invocation) {
  const { values } = invocation;
  const [saved, ...observations] = invocation.files;
  if (observations.length === 0) {
    throw new UsageError(
      "verify needs a saved forecast and then the observations: rastercast verify outlook.nc rain.nc",
    );
  }
  const { output, table: tableFile } = outputsOf(invocation);
  const run = await Run.start(invocation);
  const forecast = await run
    .step("reading", (control) => run.engine.openForecast(saved, control))
    .catch((error) => {
      if (idOf(error) !== "no-stored-forecast") throw error;
      throw new Error(`${saved} holds no saved forecast: give first the file that forecast --output wrote`);
    });
  const areas = await run.areas();
  const hasPlaces = areas || forecast.mean.layout === "points";
  if (tableFile && !hasPlaces)
    throw new UsageError("--table has a row for each area or station: give --areas or --area too");
  const observed = await run.open(observations);
  if (observed.noteCodes?.includes("stored-forecast")) {
    throw new Error(`${observations.join(", ")} holds a forecast: give the observations after the forecast`);
  }
  const result = await run.step("verifying", (control) => run.engine.verify(forecast, observed, { areas, ...control }));
  const shown = shownOf(forecast, undefined, values.dryLimit);
  const table = hasPlaces ? tableOf(shown, !!areas, result.areas ?? result) : undefined;
  await run.write([result.outcome, output], [tableFile && table?.csv(), tableFile]);

  const notes = run.notes(result, observed);
  if (values.json) {
    const scores = ({ overall, byLead }: Verification) => ({ overall, byLead });
    return printJSON({
      ...scores(result),
      areas: result.areas && scores(result.areas),
      outlook: table?.json(),
      ...notes,
    });
  }
  if (output?.path === "-" || tableFile?.path === "-") return run.noteLines(notes).forEach(warn);
  print(`forecast: ${describeCube(forecast.mean)}`, `observed: ${describeCube(observed)}`, "");
  if (table) table.print();
  else printMaps(shown, result);
  printScores(shown, result);
  if (forecast.areas && !areas) print("", "Give the same --areas or --area as for the forecast to verify its areas.");
  printEnding(run.noteLines(notes), tableFile, output);
}

/** The forecast's steps of which anything has come. */
const comeSteps = ({ outcome, byLead }: Verification) =>
  byLead.map((_, step) => step).filter((step) => valuesOf(outcome, step).length > 0);

/** Means over the cells that have both a forecast and an observation, and the share of them in each third. */
function printMaps({ forecast, clock }: Shown, result: Verification) {
  const { mean, usual } = forecast;
  const { outcome, third } = result;
  const hasBoth = (i: number) => !Number.isNaN(mean.values[i] + outcome.values[i]);
  const layers = Object.entries({ usual, forecast: mean, observed: outcome }).flatMap(([title, cube]) =>
    cube ? { title, cube: { ...cube, values: cube.values.map((value, i) => (hasBoth(i) ? value : Number.NaN)) } } : [],
  );
  const shares = (step: number) => {
    const thirds = third && valuesOf(third, step);
    return thirds ? THIRDS.map((_, i) => percent(thirds.filter((each) => each === i).length / thirds.length)) : [];
  };
  printTable([
    ["season", ...layers.map(({ title }) => title), ...(third ? thirdNames(mean).map((name) => `came ${name}`) : [])],
    ...comeSteps(result).map((step) => [
      clock.season(step),
      ...layers.map(({ cube }) => cellText(mean, step, summarise(cube, step).mean)),
      ...shares(step),
    ]),
  ]);
  print(
    "",
    `${unitsSentence(forecast)} They are means over the cells${third ? ", and shares of the cells" : ""}.`.trim(),
  );
}

function printScores({ forecast, clock }: Shown, result: Verification) {
  const steps = comeSteps(result);
  const linesOf = (places: string, { overall, byLead }: Verification) => [
    ...steps.map((step) => ({ places, season: clock.season(step), scores: byLead[step] })),
    ...(steps.length > 1 ? [{ places, season: "all", scores: overall }] : []),
  ];
  const lines = [
    ...linesOf(forecast.mean.layout === "points" ? "stations" : "cells", result),
    ...(result.areas ? linesOf("areas", result.areas) : []),
  ];
  const titles = ["over", "season", ...scoreColumns(result.overall).map(([title]) => title)];
  const rows = lines.map(({ places, season, scores }) => [
    places,
    season,
    ...scoreColumns(scores).map(([, cell]) => cell),
  ]);
  printSection("Scores", [titles, ...rows], 2);
}
