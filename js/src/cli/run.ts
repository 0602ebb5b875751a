// An engine at work on one command line: it reads what the flags name, and writes the results.

import {
  type Areas,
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
  /** All that the command has. */
  flags: Flags;
  signal: AbortSignal;
}

type SourceKind = "predictor" | "guidance";

/** The reading options that can cure each kind of error. */
const CURES: Record<string, string[] | undefined> = {
  ambiguous: ["variable", "level", "dateOrder"],
  "too-large": ["bbox", "coarsen", "every", "season", "from", "to"],
};

/** The options that a message names, which it does in quotes. A name in brackets is the user's own. */
const optionsIn = (message: string) =>
  Array.from(message.matchAll(/(?<!\()"(\w+)"/g), ([, name]) => name.replace(/^predictors$/, "predictor"));

function withFlags(message: string, keys: string[], prefix = ""): string {
  if (keys.length === 0) return message;
  const flagOf = (key: string) => (key === "amount" ? "--total amount" : flagName(prefix + key));
  return `${message} (${[...new Set(keys)].map(flagOf).join(", ")})`;
}

/** An idle engine lets the process end, so it needs no closing. */
export class Run {
  static async start(invocation: Invocation) {
    return new Run(await createEngine({ workers: invocation.values.workers as number | undefined }), invocation);
  }

  /** Those of the predictors and models that have been read. */
  readonly #notes: Notes = { notes: [], noteCodes: [], noteValues: [] };

  private constructor(
    readonly engine: Engine,
    private readonly invocation: Invocation,
  ) {}

  get values(): Values {
    return this.invocation.values;
  }

  #step<Result>(label: string, call: (control: Control) => Promise<Result>): Promise<Result> {
    return withProgress(label, (onProgress) => call({ signal: this.invocation.signal, onProgress }));
  }

  /** The engine names an option as the API does, so an error gains the flags that bear on it. */
  async explained<Result>(call: () => Promise<Result>): Promise<Result> {
    try {
      return await call();
    } catch (error) {
      if (!(error instanceof Error) || error.name !== "RastercastError") throw error;
      throw new Error(this.#withOwnFlags(error.message), { cause: error });
    }
  }

  #withOwnFlags(message: string, prefix = ""): string {
    const flags = prefix ? openFlags : this.invocation.flags;
    return withFlags(
      message,
      optionsIn(message).filter((key) => Object.hasOwn(flags, key)),
      prefix,
    );
  }

  step<Result>(label: string, call: (control: Control) => Promise<Result>): Promise<Result> {
    return this.explained(() => this.#step(label, call));
  }

  inspect() {
    return this.#read(pick(this.values, openFlags), "", (given) => this.engine.inspect(this.invocation.files, given));
  }

  open(files = this.invocation.files, more: Values = {}): Promise<Cube> {
    return this.#read({ ...pick(this.values, openFlags), ...more }, "", (given) => this.engine.open(files, given));
  }

  source(kind: SourceKind, { files, ...options }: SourceFlags) {
    return this.#read(options, `${kind}-`, (own) => this.engine.open(files, own));
  }

  async #read<Result>(options: Values, prefix: string, call: (options: Control) => Promise<Result>) {
    try {
      return await this.#step("reading", (control) => call({ ...options, ...control }));
    } catch (error) {
      if (!(error instanceof RastercastError)) throw error;
      const named = Object.keys(openFlags).filter((key) => optionsIn(error.message).includes(key));
      const usual = CURES[error.code] ?? (error.code === "bad-option" ? Object.keys(options) : []);
      throw new Error(withFlags(error.message, [...usual, ...named], prefix), { cause: error });
    }
  }

  /** Those of --areas and --area, if there are any. */
  async areas(): Promise<Areas | undefined> {
    const { areas: files, area: boxes } = this.values as { areas?: string[]; area?: object[] };
    const read = files && (await this.step("reading", (control) => this.engine.openAreas(files, control)));
    return files || boxes ? ([...(read ? [read] : []), ...(boxes ?? [])] as Areas) : undefined;
  }

  /** Keeps the notes of a predictor or a model, under the names of its files. */
  noted(kind: SourceKind, { files }: SourceFlags, cube: Cube): Cube {
    const file = files.join(", ");
    this.#notes.notes.push(...cube.notes.map((text) => `${file}: ${text}`));
    this.#notes.noteCodes.push(...(cube.noteCodes ?? []));
    this.#notes.noteValues.push(...(cube.noteValues ?? []).map((values) => ({ ...values, [`${kind}File`]: file })));
    return cube;
  }

  /** The notes of some results and of the other files that were read, each once. */
  notes(...results: (object | undefined)[]): Notes {
    const byText = new Map<string, { code: string; values: Notes["noteValues"][0] }>();
    for (const { notes = [], noteCodes = [], noteValues = [] } of [...results, this.#notes].map(Object)) {
      for (const [i, text] of notes.entries()) byText.set(text, { code: noteCodes[i], values: noteValues[i] });
    }
    const all = [...byText.values()];
    return {
      notes: [...byText.keys()],
      noteCodes: all.map(({ code }) => code),
      noteValues: all.map(({ values }) => values),
    };
  }

  /** Notes as they are printed, with the flags of the options that they name. */
  noteLines({ notes, noteValues }: Notes): string[] {
    return notes.map((text, i) => {
      const kind = ["predictor", "guidance"].find((each) => noteValues[i]?.[`${each}File`]);
      return `note: ${this.#withOwnFlags(text, kind && `${kind}-`)}`;
    });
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

/** The id of the engine's error behind one of Run's. */
export const idOf = (error: unknown): string | undefined => Object(Object(error).cause).id;
