// Turns a sample's name, or the user's files, into an open session.
import { type Control, type Cube, createEngine, type Engine, RastercastError } from "rastercast";
import { asksOrder, type Choice, choosePart, GUESSED_ORDER } from "./chooser.js";
import type { Sample } from "./samples.js";
import type { Origin } from "./session.js";
import { openOptions, type Part } from "./settings.js";
import type { Task } from "./task.js";
import { count } from "./words.js";

/** Failures that a narrower choice can cure. */
const CURABLE = ["ambiguous", "too-large", "bad-option"];

export interface Opened {
  engine: Engine;
  origin: Origin;
  cube: Cube;
  part: Part;
}

function titleOf(files: File[]): string {
  const [first, ...inside] = (files[0].webkitRelativePath || files[0].name).split("/");
  return inside.length || files.length === 1 ? first : `${first} and ${count(files.length - 1, "more file")}`;
}

async function fetchSample(id: string, url: string, { signal }: Control): Promise<File> {
  const response = await fetch(url, { signal }).catch(() => undefined);
  if (!response?.ok)
    throw new Error(`the sample ${id} could not be fetched: check the connection, or open a file of your own`);
  return new File([await response.blob()], `${id}.nc`);
}

export class Opener {
  private starting?: Promise<Engine>;

  constructor(
    private readonly task: Task,
    private readonly onOpen: (opened: Opened) => void,
  ) {}

  /** A start that failed is tried again the next time. */
  private engine(): Promise<Engine> {
    this.starting ??= createEngine().catch((error) => {
      this.starting = undefined;
      throw error;
    });
    return this.starting;
  }

  sample(sample: Sample, part: Part = {}): Promise<void> {
    const { source, id, title } = sample;
    const work = async (control: Control): Promise<Opened> => {
      if ("process" in source) {
        const engine = await this.engine();
        return {
          engine,
          origin: { title, sample, files: [] },
          cube: await engine.simulate({ ...source, ...control }),
          part: {},
        };
      }
      const [engine, file] = await Promise.all([this.engine(), fetchSample(id, source.url, control)]);
      const cube = await engine.open(file, { ...openOptions(part), ...control });
      return { engine, origin: { title, sample, files: [file] }, cube, part };
    };
    return this.task.run("Opening the sample", work, this.onOpen);
  }

  /** Opens the files whole when that is possible, and otherwise asks which part. */
  files(arriving: File[] | Promise<File[]>, part: Part = {}): Promise<void> {
    const work = async (control: Control) => {
      const [engine, files] = await Promise.all([this.engine(), arriving]);
      if (!files.length) throw new Error("that folder is empty: choose one that holds the data");
      const origin = { title: titleOf(files), files };
      try {
        return { engine, origin, cube: await engine.open(files, { ...openOptions(part), ...control }), part };
      } catch (error) {
        if (!(error instanceof RastercastError && CURABLE.includes(error.code))) throw error;
        return this.choiceFor(origin, part, control, error);
      }
    };
    return this.task.run("Reading", work, (result) => ("cube" in result ? this.onOpen(result) : choosePart(result)));
  }

  choose(origin: Origin, part: Part): Promise<void> {
    return this.task.run("Looking inside", (control) => this.choiceFor(origin, part, control), choosePart);
  }

  private async choiceFor(origin: Origin, part: Part, control: Control, error?: RastercastError): Promise<Choice> {
    const engine = await this.engine();
    let eitherOrder = false;
    const contents = await engine.inspect(origin.files, control).catch((failure) => {
      eitherOrder = asksOrder(failure);
      if (!eitherOrder) throw failure;
      return engine.inspect(origin.files, { dateOrder: part.dates ?? GUESSED_ORDER, ...control });
    });
    // Having several variables or levels is no fault, and the dialog's own lists say so better.
    const problem = error?.code !== "ambiguous" || asksOrder(error) ? error : undefined;
    return {
      engine,
      ...origin,
      contents,
      eitherOrder,
      part,
      problem,
      onOpen: (cube, part) => this.onOpen({ engine, origin, cube, part }),
    };
  }
}
