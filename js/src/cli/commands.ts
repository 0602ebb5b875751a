// The commands. Each uses only the package's public API.

import type { Cube } from "rastercast";
import { stepsOf } from "../cube/cells.js";
import { isSeasonName, seasonOfRecord } from "../outlook/season.js";
import { Clock } from "../text/clock.js";
import { optionsOf } from "./asking.js";
import { serveDemo } from "./demo.js";
import {
  backtestFlags,
  dryFlag,
  type Flags,
  fittedFlag,
  forecastFlags,
  jsonFlag,
  openFlags,
  outlookFlags,
  outputFlags,
  portFlag,
  predictorFlags,
  spiFlags,
  tableFlag,
  tableFlags,
  UsageError,
  verifyFlags,
  workersFlag,
} from "./flags.js";
import { leadsOf, printLeads, printSources } from "./leads.js";
import { shownOf, tableOf, words } from "./outlook.js";
import { outputsOf } from "./output.js";
import { describeCube, printBacktest, printContents, printEnding } from "./report.js";
import { type Invocation, Run } from "./run.js";
import { spi } from "./spi.js";
import { print, printJSON, warn } from "./terminal.js";
import { verify } from "./verify.js";

export interface Command {
  summary: string;
  /** What follows the command's name. It reads files if this starts with a capital. */
  usage: string;
  /** By their heading in the help. */
  flags: Record<string, Flags>;
  run(invocation: Invocation): Promise<void>;
}

export const commands: Record<string, Command> = {
  info: {
    summary: "List the variables, sizes and dates in files",
    usage: "FILE... [--json]",
    flags: { Flags: { ...tableFlags, ...jsonFlag } },
    run: info,
  },
  forecast: {
    summary: "Forecast a raster time series",
    usage: "FILE... [--model NAME] [--horizon N] [--output FILE]",
    flags: {
      Reading: openFlags,
      Forecasting: { ...forecastFlags, ...workersFlag },
      Outlooks: { ...outlookFlags, ...dryFlag },
      "Predictors and models": predictorFlags,
      Output: { ...outputFlags, ...fittedFlag, ...tableFlag, ...jsonFlag },
    },
    run: forecast,
  },
  backtest: {
    summary: "Score models on forecasts from past dates",
    usage: "FILE... [--models NAME,...] [--origins N] [--json]",
    flags: {
      Reading: openFlags,
      Backtesting: { ...backtestFlags, ...workersFlag },
      Outlooks: outlookFlags,
      "Predictors and models": predictorFlags,
      Output: jsonFlag,
    },
    run: backtest,
  },
  verify: {
    summary: "Set a saved forecast beside what came, and score it",
    usage: "FORECAST FILE... [--areas FILE] [--json]",
    flags: {
      "Reading the observations": openFlags,
      Verifying: { ...verifyFlags, ...dryFlag },
      Output: { ...outputFlags, ...tableFlag, ...jsonFlag },
    },
    run: verify,
  },
  spi: {
    summary: "Show where drought is now, by the Standardized Precipitation Index",
    usage: "FILE... [--span N] [--areas FILE] [--output FILE]",
    flags: { Reading: openFlags, "The index": spiFlags, Output: { ...outputFlags, ...tableFlag, ...jsonFlag } },
    run: spi,
  },
  convert: {
    summary: "Write files, or a part of them, as NetCDF, GeoTIFF or CSV",
    usage: "FILE... --output FILE",
    flags: { Reading: openFlags, Output: outputFlags },
    run: convert,
  },
  demo: {
    summary: "Serve the demo page on this machine",
    usage: "[--port N]",
    flags: { Flags: portFlag },
    run: ({ values, signal }) => serveDemo(values.port as number | undefined, signal),
  },
};

async function info(invocation: Invocation) {
  const run = await Run.start(invocation);
  const contents = await run.inspect();
  if (invocation.values.json) return printJSON(contents);
  // A season's date does not tell its months, and those come only with the values.
  const seasons = new Map<string, string>();
  for (const { name, stepDays = 0, runs, secondary, last } of contents.variables) {
    if (stepDays < 350 || runs || secondary || !last) continue;
    const part = { variable: name, from: `${Number.parseInt(last, 10) - 1}`.padStart(4, "0") };
    const season = await run.open(undefined, part).then(seasonOfRecord, () => invocation.signal.throwIfAborted());
    if (season) seasons.set(name, season);
  }
  printContents(contents, seasons);
}

async function forecast(invocation: Invocation) {
  const { values } = invocation;
  const { output, fitted, table: tableFile } = outputsOf(invocation);
  const run = await Run.start(invocation);
  const cube = await run.open();
  if (tableFile && !values.areas && !values.area && cube.layout !== "points") {
    throw new UsageError("--table has a row for each area or station: give --areas or --area too");
  }
  const options = await optionsOf(run, cube, { ...forecastFlags, ...outlookFlags, ...predictorFlags });
  const result = await run.step("forecasting", (control) =>
    run.engine.forecast(cube, { ...options, fitted: fitted !== undefined, ...control }),
  );
  // Stations get the table of places once there are chances to show.
  const { terciles, exceedance, quantiles, drought, known, areas } = result;
  const byStation = cube.layout === "points" && (tableFile || terciles || exceedance || quantiles || drought || known);
  const shown = shownOf(result, cube, values.dryLimit);
  const table = areas || byStation ? tableOf(shown, !!areas) : undefined;
  await run.write([result, output], [result.fitted, fitted], [tableFile && table?.csv(), tableFile]);

  const notes = run.notes(cube, result, areas);
  if (values.json) {
    const { model, guidance, details } = result;
    const predictors = result.predictors?.map(({ name, trust }) => ({ name, trust }));
    return printJSON({ model, leads: leadsOf(shown), outlook: table?.json(), predictors, guidance, details, ...notes });
  }
  if (output?.path === "-" || tableFile?.path === "-") return run.noteLines(notes).forEach(warn);
  print(describeCube(cube), `model: ${result.model}`, "");
  if (table) table.print();
  else printLeads(shown);
  printSources(result);
  print("", ...run.noteLines(notes));
  if (fitted) print(`Wrote ${fitted.path}`);
  if (table) print(tableFile ? `Wrote ${tableFile.path}` : "Give --table FILE to write this table as CSV.");
  print(output ? `Wrote ${output.path}` : "Give --output FILE to write the maps.");
}

async function backtest(invocation: Invocation) {
  const { values } = invocation;
  if (values.model !== undefined && values.models) {
    throw new UsageError("--model and --models are both given: list every model in --models");
  }
  const run = await Run.start(invocation);
  const cube = await run.open();
  const { model, ...options } = await optionsOf(run, cube, { ...backtestFlags, ...outlookFlags, ...predictorFlags });
  if (model !== undefined) options.models = String(model).split(",");
  // With a model's forecasts the engine keeps to their season by itself.
  if (isSeasonName(values.start as string) && !values.guidance && !Array.isArray(values.origins)) {
    options.origins = yearlyOrigins(cube, values.origins as number | undefined) ?? values.origins;
  }
  const result = await run.step("backtesting", (control) => run.engine.backtest(cube, { ...options, ...control }));
  if (values.json) return printJSON(result);
  print(describeCube(cube));
  printBacktest(result, cube);
  printEnding(run.noteLines(run.notes(cube, result)));
}

/** Origins at the time of year at which the record ends, in its later half, so that each tests the same season. */
function yearlyOrigins(record: Cube, count = 12): number[] | undefined {
  const origins = new Clock(words, record).anniversaries().map((step) => step + 1);
  const tested = origins.filter((origin) => origin < stepsOf(record) && 2 * origin >= stepsOf(record));
  return tested.length > 0 && count >= 1 ? tested.slice(-count) : undefined;
}

async function convert(invocation: Invocation) {
  const { output } = outputsOf(invocation);
  if (!output) throw new UsageError("convert needs somewhere to write: give --output FILE");
  const run = await Run.start(invocation);
  const cube = await run.open();
  await run.write([cube, output]);
  const notes = run.noteLines(run.notes(cube));
  if (output.path === "-") return notes.forEach(warn);
  print(describeCube(cube), ...notes, `Wrote ${output.path}`);
}
