// An engine at work on one command line: it reads what the flags name, and writes the results.

import {
  type Control,
  type Cube,
  createEngine,
  type Engine,
  type Forecast,
  type Notes,
  RastercastError,
} from "rastercast";
import { type Flags, flagName, openFlags, pick, type SourceFlags, type Values } from "./flags.js";
import { type Output, writeOutput } from "./output.js";
import { withProgress } from "./terminal.js";

export interface Invocation {
  files: string[];
  values: Values;
  signal: AbortSignal;
}

/** The reading options that can cure each kind of error. */
const CURES: Record<string, string[] | undefined> = {
  ambiguous: ["variable", "level", "dateOrder"],
  "too-large": ["bbox", "coarsen", "every", "season", "from", "to"],
};

/** Every file that a command line reads, none of which it may write. */
export function inputsOf({ files, values }: Invocation): string[] {
  const sources = [values.predictor ?? [], values.guidance ?? []].flat() as SourceFlags[];
  return [...files, ...((values.areas ?? []) as string[]), ...sources.flatMap((source) => source.files)];
}

/** An idle engine lets the process end, so it needs no closing. */
export class Run {
  static async start(invocation: Invocation) {
    return new Run(await createEngine({ workers: invocation.values.workers as number | undefined }), invocation);
  }

  /** Those of the predictors and models that have been read. */
  readonly notes: string[] = [];
  readonly noteCodes: string[] = [];
  readonly noteValues: Notes["noteValues"] = [];

  private constructor(
    readonly engine: Engine,
    private readonly invocation: Invocation,
  ) {}

  step<Result>(label: string, call: (control: Control) => Promise<Result>): Promise<Result> {
    return withProgress(label, (onProgress) => call({ signal: this.invocation.signal, onProgress }));
  }

  inspect() {
    const options = pick(this.invocation.values, openFlags);
    return this.#read(options, "", (given) => this.engine.inspect(this.invocation.files, given));
  }

  open(): Promise<Cube> {
    const options = pick(this.invocation.values, openFlags);
    return this.#read(options, "", (given) => this.engine.open(this.invocation.files, given));
  }

  /** The engine names an option as the API does, so an error gains the flags that bear on it. */
  async #read<Result>(options: Values, prefix: string, call: (options: Control) => Promise<Result>) {
    try {
      return await this.step("reading", (control) => call({ ...options, ...control }));
    } catch (error) {
      if (!(error instanceof RastercastError)) throw error;
      const named = ["header", "columns", "encoding"].filter((key) => error.message.includes(`"${key}"`));
      const usual = CURES[error.code] ?? (error.code === "bad-option" ? Object.keys(options) : []);
      const keys = [...new Set([...usual, ...named])];
      if (keys.length === 0) throw error;
      throw new Error(`${error.message} (${keys.map((key) => flagName(prefix + key)).join(", ")})`, { cause: error });
    }
  }

  /** The options of forecast or backtest, with the areas, predictors and guidance read. */
  async options(flags: Flags): Promise<Values> {
    const { wavelet, waveletLevels, normal, areas, area, predictor, guidance, amount, ...options } = pick(
      this.invocation.values,
      flags,
    );
    if (amount) options.total = "amount";
    if (wavelet !== undefined || waveletLevels !== undefined)
      options.wavelet = { family: wavelet, levels: waveletLevels };
    if (normal) options.terciles = normal;
    if (areas || area) {
      const read =
        areas && (await this.step("reading", (control) => this.engine.openAreas(areas as string[], control)));
      options.areas = [...(read ? [read] : []), ...((area ?? []) as unknown[])];
    }
    if (predictor) options.predictors = await this.#sources("predictor", predictor as SourceFlags[]);
    if (guidance) options.guidance = await this.#sources("guidance", guidance as SourceFlags[]);
    return options;
  }

  async #sources(kind: string, given: SourceFlags[]): Promise<Cube[]> {
    const cubes: Cube[] = [];
    for (const { files, ...options } of given) {
      const cube = await this.#read(options, `${kind}-`, (own) => this.engine.open(files, own));
      const file = files.join(", ");
      this.notes.push(...cube.notes.map((text) => `${file}: ${text}`));
      this.noteCodes.push(...cube.noteCodes);
      this.noteValues.push(...cube.noteValues.map((values) => ({ ...values, [`${kind}File`]: file })));
      cubes.push(cube);
    }
    return cubes;
  }

  /** Makes every file before it writes any. Text is written as it is. */
  async write(...results: [Cube | Forecast | string | undefined, Output | undefined][]) {
    const files: [Output, Uint8Array][] = [];
    for (const [data, output] of results) {
      if (!data || !output) continue;
      const { format } = output;
      const bytes =
        typeof data === "string"
          ? new TextEncoder().encode(data)
          : await this.step("writing", (control) => this.engine.export(data, { format, ...control }));
      files.push([output, bytes]);
    }
    for (const [output, bytes] of files) writeOutput(output, bytes);
  }
}
