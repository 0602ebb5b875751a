// What forecast and backtest ask of the engine: their flags as options, with the predictors and the models read.

import { parse } from "node:path";
import type { Cube, Question } from "rastercast";
import { onsetPeriodOf, onsetValue } from "../cube/onset.js";
import { isSeasonName, seasonOfRecord, seasonsAsked, withStartDate } from "../outlook/season.js";
import { type Flags, pick, type SourceFlags, UsageError, type Values } from "./flags.js";
import { idOf, type Run } from "./run.js";

export async function optionsOf(run: Run, record: Cube, flags: Flags): Promise<Values> {
  const { wavelet, waveletLevels, normal, areas, area, predictor, guidance, amount, thresholds, ...given } = pick(
    run.values,
    flags,
  );
  const options: Values & Question = await run.explained(async () => withStartDate(record, given));
  // A season that is named, or that a model forecasts, is one season.
  if (guidance || isSeasonName(given.start as string)) options.horizon ??= 1;
  if (amount) options.total = "amount";
  if (wavelet !== undefined || waveletLevels !== undefined)
    options.wavelet = { family: wavelet, levels: waveletLevels };
  if (normal) options.terciles = normal;
  if (thresholds) options.thresholds = (thresholds as (number | string)[]).map((each) => thresholdOf(record, each));
  if (areas || area) options.areas = await run.areas();
  if (predictor) {
    const cubes = [];
    for (const source of predictor as SourceFlags[])
      cubes.push(run.noted("predictor", source, await run.source("predictor", source)));
    options.predictors = cubes;
  }
  if (guidance) {
    // Several seasons in a row are read off a model's single months.
    const seasons = [seasonOfRecord(record) ?? (options.horizon === 1 ? seasonsAsked(record, options) : [])].flat();
    options.guidance = await modelsOf(run, guidance as SourceFlags[], seasons);
  }
  return options;
}

/** A day of the year, as "11-15", is a threshold for onsets. */
function thresholdOf(record: Cube, given: number | string): number {
  if (typeof given === "number") return given;
  const period = onsetPeriodOf(record, (record.time?.length ?? 0) - 1);
  const days = period && onsetValue(period, given);
  if (days !== undefined) return days;
  const cure = period ? "give one within the season" : "a date suits only --reduce onset, so give a number";
  throw new UsageError(`--thresholds has the date ${given}: ${cure}`);
}

async function modelsOf(run: Run, sources: SourceFlags[], seasons: string[]): Promise<Cube[]> {
  const cubes: Cube[] = [];
  for (const { name: _, ...source } of sources) {
    cubes.push(run.noted("guidance", source, await modelOf(run, source, seasons)));
  }
  const names = namesOf(sources, cubes);
  return cubes.map((cube, i) => ({ ...cube, name: names[i] }));
}

/** A model is read for the first of `seasons` that its runs cover, unless its flags choose or its file has no runs. */
async function modelOf(run: Run, source: SourceFlags, seasons: string[]): Promise<Cube> {
  let uncovered: Error | undefined;
  for (const season of source.season || source.every ? [] : seasons) {
    try {
      const cube = await run.source("guidance", { ...source, season });
      if (cube.noteCodes.includes("model-runs")) return cube;
    } catch (error) {
      // Any other fault is the file's own, and comes again without the season, or else came of the season.
      if (idOf(error) === "no-run-for-season") uncovered ??= error as Error;
    }
  }
  if (!uncovered) return run.source("guidance", source);
  throw new Error(`${uncovered.message}. It is the season that is forecast, which --season or --start sets`);
}

/** What the files' names share, to a whole word: "cola" for cola_hindcast.nc and cola_forecast.nc. */
function stemOf(files: string[]): string {
  const [first, ...others] = files.map((file) => parse(file.replace(/\?.*|\.gz$/, "")).name.split(/(?=[-_. ])/));
  const differs = first.findIndex((word, i) => others.some((words) => words[i] !== word));
  return first.slice(0, differs > 0 ? differs : undefined).join("");
}

/** Most models call their rain the same, so each is named by the first of these that no other shares. */
function namesOf(sources: SourceFlags[], cubes: Cube[]): string[] {
  const choices = sources.map(({ name, files }, i) => {
    const [stem, own] = [stemOf(files), cubes[i].name];
    const best = name ?? (cubes[i].noteCodes?.includes("level-chosen") ? own : stem);
    return [`${best}`, stemOf([files[0]]), `${stem} ${own}`, files[0].replace(/\?.*|\/\/[^/]*@/g, "")];
  });
  return choices.map(
    (names, i) =>
      names.find((name, k) => sources[i].name || choices.every((other, j) => j === i || other[k] !== name)) ??
      `${names[0]} ${i + 1}`,
  );
}
