// Turns a sample's name, or the user's files, into open data.
import { type Control, RastercastError } from "rastercast";
import { type Choice, choosePart, GUESSED_ORDER } from "./chooser.js";
import type { Bundle } from "./kept.js";
import { read, startEngine, withBasemap } from "./read.js";
import type { Sample } from "./samples.js";
import type { Opened, Origin } from "./session.js";
import type { Part } from "./settings.js";
import type { Task } from "./task.js";
import { count } from "./words.js";

/** Failures that a narrower choice can cure. */
const CURABLE = ["ambiguous", "too-large", "bad-option"];

export function bundleOf(files: File[]): Bundle {
  const [first, ...inside] = (files[0].webkitRelativePath || files[0].name).split("/");
  const alone = inside.length || files.length === 1;
  return { files, title: alone ? first : `${first} and ${count(files.length - 1, "more file")}` };
}

async function fetchSample(id: string, url: string, { signal }: Control): Promise<File> {
  const response = await fetch(url, { signal }).catch(() => undefined);
  if (!response?.ok)
    throw new Error(`the sample ${id} could not be fetched: check the connection, or open a file of your own`);
  const gzipped = url.startsWith("data:application/gzip");
  const plain = gzipped ? new Response(response.body?.pipeThrough(new DecompressionStream("gzip"))) : response;
  return new File([await plain.blob()], `${id}.nc`);
}

async function readSample(sample: Sample, part: Part, control: Control): Promise<Opened> {
  const { source, id, title, predictor } = sample;
  if ("process" in source) {
    const engine = await startEngine();
    const simulated = await withBasemap(engine.simulate({ ...source, ...control }));
    return { engine, origin: { title, sample, files: [] }, ...simulated, part: {} };
  }
  const readOne = async (id: string, url: string, origin: Omit<Origin, "files">, part: Part) => {
    const [engine, file] = await Promise.all([startEngine(), fetchSample(id, url, control)]);
    return read(engine, { ...origin, files: [file] }, part, control);
  };
  const [opened, foreteller] = await Promise.all([
    readOne(id, source.url, { title, sample }, part),
    predictor && readOne(predictor.id, predictor.url, { title: predictor.title }, {}),
  ]);
  return { ...opened, predictors: foreteller && [foreteller] };
}

export class Opener {
  constructor(
    private readonly task: Task,
    private readonly onOpen: (opened: Opened) => void,
  ) {}

  sample(sample: Sample, part: Part = {}): Promise<void> {
    return this.task.run("Opening the sample", (control) => readSample(sample, part, control), this.onOpen);
  }

  /** Opens the files whole when that is possible, and otherwise asks which part. */
  files(origin: Origin, part: Part = {}): Promise<void> {
    const work = async (control: Control) => {
      try {
        return await read(await startEngine(), origin, part, control);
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
    const engine = await startEngine();
    let eitherOrder = false;
    const contents = await engine.inspect(origin.files, control).catch((failure) => {
      // Listing needs no variable or level. Any doubt but the order of day and month is raised again by the retry.
      eitherOrder = failure.code === "ambiguous";
      if (!eitherOrder) throw failure;
      return engine.inspect(origin.files, { dateOrder: part.dates ?? GUESSED_ORDER, ...control });
    });
    // Having several variables or levels is no fault, and the dialog's own lists say so better.
    const problem = error?.code !== "ambiguous" ? error : undefined;
    return { engine, origin, contents, eitherOrder, part, problem, onOpen: this.onOpen };
  }
}
