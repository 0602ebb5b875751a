// The commands. Each uses only the package's public API.

import { serveDemo } from "./demo.js";
import {
  backtestFlags,
  extraOutputFlags,
  type Flags,
  forecastFlags,
  jsonFlag,
  openFlags,
  outlookFlags,
  outputFlags,
  portFlag,
  predictorFlags,
  tableFlags,
  UsageError,
  workersFlag,
} from "./flags.js";
import { outlookCSV, printOutlook, rowsOf } from "./outlook.js";
import { forecastOutputsOf, outputOf } from "./output.js";
import { describeCube, leadsOf, printBacktest, printContents, printLeads, printPredictors } from "./report.js";
import { type Invocation, inputsOf, Run } from "./run.js";
import { print, printJSON, warn } from "./terminal.js";

export interface Command {
  summary: string;
  /** What follows the command's name. It reads files if this starts with FILE. */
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
      Outlooks: outlookFlags,
      Predictors: predictorFlags,
      Output: { ...outputFlags, ...extraOutputFlags, ...jsonFlag },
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
      Predictors: predictorFlags,
      Output: jsonFlag,
    },
    run: backtest,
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
  const contents = await (await Run.start(invocation)).inspect();
  if (invocation.values.json) printJSON(contents);
  else printContents(contents);
}

async function forecast(invocation: Invocation) {
  const { values } = invocation;
  const { output, fitted, table } = forecastOutputsOf(values, inputsOf(invocation));
  const run = await Run.start(invocation);
  const cube = await run.open();
  if (table && !values.areas && !values.area && cube.layout !== "points") {
    throw new UsageError("--table has a row for each area or station: give --areas or --area too");
  }
  const options = await run.options({ ...forecastFlags, ...outlookFlags, ...predictorFlags });
  const result = await run.step("forecasting", (control) =>
    run.engine.forecast(cube, { ...options, fitted: fitted !== undefined, ...control }),
  );
  // Stations get the table of places once there are chances to show.
  const byStation = cube.layout === "points" && (table || result.terciles || result.exceedance || result.quantiles);
  const places = result.areas ?? (byStation ? result : undefined);
  const rows = places && rowsOf({ ...places, options: result.options }, cube);
  await run.write([result, output], [result.fitted, fitted], [rows && outlookCSV(rows, result), table]);

  const { notes, ...aboutNotes } = notesOf(run, cube, result, result.areas);
  if (values.json) {
    const { model, details } = result;
    const predictors = result.predictors?.map(({ name, trust }) => ({ name, trust }));
    return printJSON({ model, leads: leadsOf(result), outlook: rows, predictors, details, notes, ...aboutNotes });
  }
  if (output?.path === "-" || table?.path === "-") return printNotes(notes, warn);
  print(describeCube(cube), `model: ${result.model}`, "");
  if (rows) printOutlook(rows, result);
  else printLeads(result);
  printPredictors(result);
  print("");
  printNotes(notes, print);
  if (fitted) print(`Wrote ${fitted.path}`);
  if (rows) print(table ? `Wrote ${table.path}` : "Give --table FILE to write this table as CSV.");
  print(output ? `Wrote ${output.path}` : "Give --output FILE to write the maps.");
}

async function backtest(invocation: Invocation) {
  const { values } = invocation;
  if (values.model !== undefined && values.models) {
    throw new UsageError("--model and --models are both given: list every model in --models");
  }
  const run = await Run.start(invocation);
  const cube = await run.open();
  const { model, ...options } = await run.options({ ...backtestFlags, ...outlookFlags, ...predictorFlags });
  if (model !== undefined) options.models = String(model).split(",");
  const result = await run.step("backtesting", (control) => run.engine.backtest(cube, { ...options, ...control }));
  if (values.json) return printJSON(result);
  print(describeCube(cube));
  printBacktest(result);
  const { notes } = notesOf(run, cube, result);
  if (notes.length > 0) print("");
  printNotes(notes, print);
}

async function convert(invocation: Invocation) {
  const output = outputOf(invocation.values, invocation.files);
  if (!output) throw new UsageError("convert needs somewhere to write: give --output FILE");
  const run = await Run.start(invocation);
  const cube = await run.open();
  await run.write([cube, output]);
  if (output.path === "-") return printNotes(cube.notes, warn);
  print(describeCube(cube));
  printNotes(cube.notes, print);
  print(`Wrote ${output.path}`);
}

/** The notes of what was read and of the results, each once. */
function notesOf(run: Run, ...results: (object | undefined)[]) {
  const byText = new Map<string, { code: string; values: object }>();
  for (const { notes = [], noteCodes = [], noteValues = [] } of [...results, run].map(Object)) {
    for (const [i, text] of notes.entries()) byText.set(text, { code: noteCodes[i], values: noteValues[i] });
  }
  const all = [...byText.values()];
  return {
    notes: [...byText.keys()],
    noteCodes: all.map(({ code }) => code),
    noteValues: all.map(({ values }) => values),
  };
}

function printNotes(notes: string[], write: (line: string) => void) {
  for (const note of notes) write(`note: ${note}`);
}
