// The commands. Each uses only the package's public API.

import { type Control, type Cube, createEngine, type Engine, type Forecast } from "rastercast";
import { serveDemo } from "./demo.js";
import {
  backtestFlags,
  type Flags,
  fittedFlag,
  forecastFlags,
  jsonFlag,
  openFlags,
  outputFlags,
  pick,
  portFlag,
  UsageError,
  type Values,
  workersFlag,
} from "./flags.js";
import { fittedOutputOf, type Output, outputOf, writeOutput } from "./output.js";
import { describeCube, leadsOf, printBacktest, printContents, printForecast } from "./report.js";
import { print, printJSON, warn, withProgress } from "./terminal.js";

export interface Invocation {
  files: string[];
  values: Values;
  signal: AbortSignal;
}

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
    flags: { Flags: { dateOrder: openFlags.dateOrder, ...jsonFlag } },
    run: info,
  },
  forecast: {
    summary: "Forecast a raster time series",
    usage: "FILE... [--model NAME] [--horizon N] [--output FILE]",
    flags: {
      Reading: openFlags,
      Forecasting: { ...forecastFlags, ...workersFlag },
      Output: { ...outputFlags, ...fittedFlag, ...jsonFlag },
    },
    run: forecast,
  },
  backtest: {
    summary: "Score models on forecasts from past dates",
    usage: "FILE... [--models NAME,...] [--origins N] [--json]",
    flags: { Reading: openFlags, Backtesting: { ...backtestFlags, ...workersFlag }, Output: jsonFlag },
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

/** An engine at work on one command line. An idle engine lets the process end, so it needs no closing. */
class Run {
  static async start(invocation: Invocation) {
    return new Run(await createEngine({ workers: invocation.values.workers as number | undefined }), invocation);
  }

  private constructor(
    readonly engine: Engine,
    private readonly invocation: Invocation,
  ) {}

  step<Result>(label: string, call: (control: Control) => Promise<Result>): Promise<Result> {
    return withProgress(label, (onProgress) => call({ signal: this.invocation.signal, onProgress }));
  }

  open(): Promise<Cube> {
    const options = pick(this.invocation.values, openFlags);
    return this.step("reading", (control) => this.engine.open(this.invocation.files, { ...options, ...control }));
  }

  /** Makes every file before it writes any. */
  async write(...results: [Cube | Forecast | undefined, Output | undefined][]) {
    const files: [Output, Uint8Array][] = [];
    for (const [data, output] of results) {
      if (!data || !output) continue;
      const { format } = output;
      files.push([output, await this.step("writing", (control) => this.engine.export(data, { format, ...control }))]);
    }
    for (const [output, bytes] of files) writeOutput(output, bytes);
  }
}

async function info(invocation: Invocation) {
  const run = await Run.start(invocation);
  const options = pick(invocation.values, openFlags);
  const contents = await run.step("reading", (control) =>
    run.engine.inspect(invocation.files, { ...options, ...control }),
  );
  if (invocation.values.json) printJSON(contents);
  else printContents(contents);
}

async function forecast(invocation: Invocation) {
  const { files, values } = invocation;
  const output = outputOf(values, files);
  const fitted = fittedOutputOf(values, files);
  const run = await Run.start(invocation);
  const cube = await run.open();
  const options = { ...modelOptions(values, forecastFlags), fitted: fitted !== undefined };
  const result = await run.step("forecasting", (control) => run.engine.forecast(cube, { ...options, ...control }));
  await run.write([result, output], [result.fitted, fitted]);

  const notes = [...new Set([...cube.notes, ...result.notes])];
  if (values.json) return printJSON({ model: result.model, leads: leadsOf(result), details: result.details, notes });
  if (output?.path === "-") return printNotes(notes, warn);
  print(describeCube(cube));
  printForecast(result);
  print("");
  printNotes(notes, print);
  if (fitted) print(`Wrote ${fitted.path}`);
  print(output ? `Wrote ${output.path}` : "Give --output FILE to write the maps.");
}

async function backtest(invocation: Invocation) {
  const { model, ...options } = modelOptions(invocation.values, backtestFlags);
  if (model !== undefined) {
    if (options.models) throw new UsageError("--model and --models are both given: list every model in --models");
    options.models = String(model).split(",");
  }
  const run = await Run.start(invocation);
  const cube = await run.open();
  const result = await run.step("backtesting", (control) => run.engine.backtest(cube, { ...options, ...control }));
  if (invocation.values.json) return printJSON(result);
  print(describeCube(cube));
  printBacktest(result);
  if (cube.notes.length > 0) print("");
  printNotes(cube.notes, print);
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

function modelOptions(values: Values, flags: Flags): Values {
  const { wavelet: family, waveletLevels: levels, ...options } = pick(values, flags);
  return family === undefined && levels === undefined ? options : { ...options, wavelet: { family, levels } };
}

function printNotes(notes: string[], write: (line: string) => void) {
  for (const note of notes) write(`note: ${note}`);
}
