// How data, and all that goes with it, gets into the state: from a link, the list of samples, or the user's files.
import { batch, computed, effect, signal } from "@preact/signals";
import type { Control } from "rastercast";
import { languageOf, seasonOfRecord } from "rastercast/kit";
import { SAMPLES, type Sample } from "../samples.js";
import { DEFAULTS, movedTo, OWN_FILE, type Part, partOf, readLink, type Settings, withPart } from "../settings.js";
import { seasonFor } from "../state/guidance.js";
import { extentOf, inBox } from "../state/places.js";
import { question } from "../state/question.js";
import { type Bundle, type Opened, type State, same, set, state, whole } from "../state/state.js";
import { Task } from "../state/work.js";
import { dialog } from "../ui/dialog.js";
import { chosen, refusal, speak, t } from "../words.js";
import { keepAddress, predictorsIn, replaceAddress } from "./address.js";
import { Arrival, WhichSet } from "./arrival.js";
import { Chooser, choiceFor } from "./chooser.js";
import { Columns, isTableError, tablesIn } from "./columns.js";
import { type Model, modelsAmong } from "./guidance.js";
import { type Kept, keep, keepLink, kept, predictorId, recall, recallLink } from "./kept.js";
import { bundleOf, read, readSample } from "./read.js";
import { readAreas, sortFiles } from "./sorting.js";

/** Failures that a narrower choice can cure. */
const CURABLE = ["ambiguous", "too-large", "bad-option"];

export const opening = new Task();
/** What the page has to say of what was opened, and one thing that can be done about it. */
export const notice = signal<{ texts: string[]; action?: [label: string, act: () => void] } | undefined>();

/** The user's own files among those that are open. */
export const ownFiles = computed(() => {
  const { record, predictors, guidance, earlier, ownAreas } = state;
  const as = (role: Kept["role"], bundle?: Bundle, part?: Part): Kept[] =>
    bundle && !bundle.sample ? [{ id: bundle.id, title: bundle.title, files: bundle.files, role, part }] : [];
  return [
    as("record", record),
    as("areas", ownAreas),
    ...predictors.map((each) => as("predictor", each, each.part)),
    ...guidance.map((each) => as("model", each, each.part)),
    as("saved", earlier),
  ].flat();
});

/** All that this tab has been given, so that Back works where nothing can be kept. */
const given = new Map<string | undefined, Bundle & { part?: Part }>();
const find = async (id?: string) =>
  id ? (given.get(id) ?? (await recall()).find((each) => each.id === id)) : undefined;

const tell = (texts: string[], action?: [string, () => void]) => {
  notice.value = texts.length ? { texts, action } : undefined;
};

/** Takes back a complaint that no longer holds. */
const untell = (text: string) =>
  tell(notice.peek()?.texts.filter((each) => each !== text) ?? [], notice.peek()?.action);

type Take = (opened: Opened) => void;

function askColumns(bundle: Bundle, part: Part, take: Take, problem?: unknown): void {
  dialog.value = <Columns {...{ bundle, part, problem }} onChoose={(part) => open(bundle, part, take)} />;
}

function askPart(choice: Awaited<ReturnType<typeof choiceFor>>, take: Take): void {
  dialog.value = <Chooser {...choice} onOpen={take} onColumns={() => askColumns(choice.bundle, choice.part, take)} />;
}

/** Opens the files as `part` says when that is possible. Otherwise it asks which part, or what a table's columns hold. */
function open(bundle: Bundle, part: Part, take: Take, lose?: () => void): Promise<void> {
  const work = (control: Control) =>
    read(bundle, part, control).catch(async (error) => {
      if (isTableError(error))
        return (await tablesIn(bundle, part, control)).tables.length ? { error } : Promise.reject(error);
      if (!CURABLE.includes(error.code)) throw error;
      return choiceFor(bundle, part, control, error);
    });
  const show = (found: Awaited<ReturnType<typeof work>>) => {
    if ("cube" in found) return take(found);
    if ("error" in found) askColumns(bundle, part, take, found.error);
    else askPart(found, take);
    lose?.();
  };
  return opening.run(t("work.reading"), work, show, lose);
}

/** All else that a link names, and what is to be said of any that is not to be had here. */
async function companionsOf(settings: Settings, sample: Sample | undefined, control: Control) {
  const { ownAreas, ...before } = whole.peek();
  const companionOf = async (id: string) => {
    const open = [...before.predictors, ...before.guidance, before.earlier].find((each) => each?.id === id);
    const ofSample = [sample?.predictor, ...(sample?.models ?? [])].find((each) => each?.id === id);
    if (open || ofSample) return open ?? readSample(ofSample as Sample, {}, control);
    const bundle = await find(id);
    return bundle && read(bundle, bundle.part ?? {}, control);
  };
  const ids = [predictorsIn(settings) ?? sample?.predictor?.id, settings.models?.split(","), settings.saved];
  const found = await Promise.all(ids.map((each) => Promise.all([each ?? []].flat().map(companionOf))));
  const [predictors, guidance, [earlier]] = found.map((each) => each.filter((opened) => !!opened));
  const lacks = ["link.noPredictor", "link.noModel", "link.noSaved"] as const;
  const shapes = settings.shapes === ownAreas?.id ? undefined : await find(settings.shapes);
  return {
    ...{ predictors, guidance, earlier },
    ownAreas: shapes ? await readAreas(shapes.files, control) : settings.shapes === ownAreas?.id ? ownAreas : undefined,
    lacking: lacks.flatMap((key, i) => (found[i].includes(undefined) ? t(key) : [])),
  };
}

/** Shows what a link's settings say. If its file is not to be had here, the page waits for that. */
async function show(settings: Settings, texts: string[] = [], action?: [string, () => void]): Promise<void> {
  const sample = SAMPLES.find(({ id }) => id === settings.data);
  const { record: before } = whole.peek();
  const part = partOf(settings);
  const isOpen = before?.id === (sample?.id ?? settings.file) && same(partOf(before?.part ?? {}), part);
  const work = async (control: Control) => {
    const bundle = sample || isOpen ? undefined : await find(settings.file);
    const [record, companions] = await Promise.all([
      isOpen ? before : sample && readSample(sample, part, control),
      companionsOf(settings, sample, control),
    ]);
    return { bundle, record, ...companions };
  };
  const stay = () => whole.peek().record && replaceAddress();
  let reading: Promise<void> | undefined;
  const take = ({ bundle, record, lacking, ...companions }: Awaited<ReturnType<typeof work>>) => {
    const begin = (record?: Opened) =>
      batch(() => {
        whole.value = { ...settings, ...(record && partOf(record.part)), ...companions, record, lang: chosen };
        replaceAddress();
        tell(record ? [...texts, ...lacking] : texts, action);
      });
    if (bundle) reading = open(bundle, part, begin, stay);
    else begin(record);
  };
  await opening.run(t("work.reading"), work, take, stay);
  await reading;
}

/** A link that names no language leaves the page in the one that it is in. */
async function follow(link: string): Promise<void> {
  const { settings, problems } = readLink(link);
  const { lang } = settings;
  if (lang && !languageOf(lang)) problems.push({ name: "lang", text: lang });
  else if (lang && lang !== chosen) await speak(lang).catch(() => problems.push({ name: "lang", text: lang }));
  const texts = problems.map((problem) => (problem.name === "v" ? t("link.newer") : t("link.unusable", problem)));
  dialog.value = undefined;
  if (settings.data === OWN_FILE || SAMPLES.some(({ id }) => id === settings.data)) return show(settings, texts);
  return show(movedTo(settings, SAMPLES[0].id, {}), [...texts, t("link.noSample", settings)]);
}

/** Of a record of one season a year, it is the next season's outlook that is wanted, and not six years of them. */
function paceOf({ cube, stored }: Opened): Partial<State> {
  const { record, view } = whole.peek();
  const [was, is] = [record && !record.stored && seasonOfRecord(record.cube), !stored && seasonOfRecord(cube)];
  if (!was === !is) return {};
  return is ? { horizon: 1, view: view === DEFAULTS.view ? "outlook" : view } : { horizon: DEFAULTS.horizon };
}

/** Goes on to other data, with none of the settings that pointed into the last. */
function moveTo(record: Opened, more: Partial<State> = {}): void {
  const before = whole.peek();
  // Areas that were dropped on a sample came before the data that they are meant for.
  const areas = !record.sample && before.areas === "own" && before.record?.sample ? "own" : undefined;
  const moved = movedTo(before, record.sample?.id ?? OWN_FILE, record.part);
  tell([]);
  const alone = { predictors: [], guidance: [], earlier: undefined, shapes: undefined };
  whole.value = { ...moved, ...paceOf(record), record, ...alone, areas, ...more };
}

export function openSample(sample: Sample): Promise<void> {
  const work = (control: Control) =>
    Promise.all([sample, sample.predictor ?? []].flat().map((each) => readSample(each, {}, control)));
  return opening.run(t("work.reading"), work, ([record, ...predictors]) =>
    moveTo(record, { predictors, ...sample.settings }),
  );
}

/** A link that waits for its file is applied to that file alone, unless the user says otherwise. */
export function answerLink(bundle: Bundle): Promise<void> {
  const { record: _, ...link } = whole.peek();
  const apply = (...told: [string[]?, [string, () => void]?]) => show({ ...link, file: bundle.id }, ...told);
  const afresh = (then?: () => void) =>
    open(bundle, {}, (record) => {
      moveTo(record);
      then?.();
    });
  given.set(bundle.id, bundle);
  if (link.file === bundle.id) return apply();
  if (!link.file) return apply([t("link.applied", bundle)], [t("link.afresh"), () => afresh()]);
  return afresh(() => tell([t("link.otherFile", bundle)], [t("link.applyAnyway"), () => apply()]));
}

function takeAreas(ownAreas: NonNullable<State["ownAreas"]>): void {
  const { view, areas, shapes = ownAreas.id, ownAreas: before } = whole.peek();
  given.set(ownAreas.id, ownAreas);
  if (areas === "own" && !before && shapes === ownAreas.id) set({ ownAreas, shapes });
  else {
    const shows = ["forecast", "skill", "check", "bulletin"].includes(view);
    set({ ownAreas, shapes: ownAreas.id, areas: "own", area: undefined, view: shows ? view : "outlook" });
  }
}

async function takePredictor(opened: Opened): Promise<void> {
  const predictor = { ...opened, id: await predictorId(opened, opened.part) };
  const { predictors, view } = whole.peek();
  set({ predictors: [...predictors, predictor], view: view === "skill" ? view : "outlook" });
}

/** Adds a model, or another reading of one in its place. The season moves to one that the first model covers. */
async function takeModel(opened: Opened, replaced?: Opened): Promise<void> {
  const id = opened.sample?.id ?? (await predictorId(opened, opened.part));
  const { guidance, view, lead } = whole.peek();
  const others = guidance.filter((each) => each !== replaced && each.id !== id);
  let { title } = opened;
  for (let n = 2; others.some((each) => each.title === title); n++) title = `${opened.title} ${n}`;
  const model = opened.sample ? opened : { ...opened, id, title };
  untell(t("link.noModel"));
  set({
    ...seasonFor({ ...question(), guidance: others }, model, lead),
    guidance: replaced ? guidance.map((each) => (each === replaced ? model : each)) : [...others, model],
    view: view === "skill" ? view : "outlook",
  });
}

/** `then` is called once all are added. */
export function openModels(files: File[], then?: () => void): void {
  const each = ([first, ...others]: Model[]): unknown =>
    first ? open(first, first.part, (opened) => takeModel(opened).then(() => each(others))) : then?.();
  opening.run(t("work.reading"), (control) => modelsAmong(files, control), each);
}

export function openSampleModels({ models = [] }: Sample): void {
  const work = (control: Control) => Promise.all(models.map((each) => readSample(each, {}, control)));
  opening.run(t("work.reading"), work, async (all) => {
    for (const model of all) await takeModel(model);
  });
}

/** Sets a saved outlook beside observations. Either may be the one that is open. */
function check(a: Opened, b: Opened): void {
  const [earlier, observed] = a.stored ? [a, b] : [b, a];
  const { record, areas, ownAreas } = whole.peek();
  const changes = { earlier, view: "check", lead: 1 } as const;
  untell(t("link.noSaved"));
  if (observed === record) set({ ...changes, areas: areas ?? (earlier.stored?.areas && ownAreas && "own") });
  else moveTo(observed, { ...changes, areas: ownAreas && "own" });
}

/** Takes whichever of a saved outlook and its observations is not open yet. */
export function openToCheck(files: File[]): void {
  const take = (opened: Opened) => {
    const { record } = state;
    if (!opened.stored !== !record.stored) check(opened, record);
    else opening.outcome.value = { error: refusal(record.stored ? "notObserved" : "notSaved", opened) };
  };
  opening.run(
    t("work.reading"),
    () => bundleOf(files),
    (bundle) => open(bundle, {}, take),
  );
}

/** What newly opened data can do for the open record. */
function usesOf(opened: Opened, record: Opened): Parameters<typeof Arrival>[0]["uses"] {
  if (!record.cube.time || !opened.cube.time || (record.stored && opened.stored)) return [];
  if (record.stored || opened.stored) return [["check", () => check(opened, record)]];
  if (opened.cube.noteCodes?.includes("model-runs")) return [["model", () => openModels(opened.files)]];
  return [["predictor", () => takePredictor(opened)]];
}

/** Data replaces a sample at once. Before it replaces the user's own, the page asks. */
function offer([bundle, ...others]: Bundle[], more?: Partial<State>, then?: () => void): void {
  if (!bundle) return;
  open(bundle, {}, (opened) => {
    const { record } = whole.peek();
    const replace = () => {
      moveTo(opened, more);
      then?.();
    };
    if (!record || record.sample) return replace();
    const uses = usesOf(opened, record);
    dialog.value = <Arrival {...{ opened, record, uses }} onReplace={replace} onDone={() => offer(others)} />;
  });
}

/** Takes data, areas, or both, and any forecasts that come with the data. */
export function openFiles(arriving: File[] | Promise<File[]>): void {
  dialog.value = undefined;
  const work = async (control: Control) => sortFiles(await arriving, control);
  opening.run(t("work.reading"), work, ({ sets, areas: ownAreas, models, saved }) => {
    const { record, data } = whole.peek();
    const awaited = !record && data === OWN_FILE;
    if (ownAreas && (awaited || !sets.length)) takeAreas(ownAreas);
    const more = ownAreas && { ownAreas, areas: "own" as const };
    const addForecasts = (others: Bundle[] = []) => {
      const rest = () => (saved.length ? openToCheck(saved) : offer(others));
      return models.length ? openModels(models, rest) : rest();
    };
    const begin = (first: Bundle) => {
      const others = sets.filter((each) => each !== first);
      open(first, {}, (opened) => {
        moveTo(opened, more);
        addForecasts(others);
      });
    };
    if (sets.length > 1) dialog.value = <WhichSet sets={sets} onChoose={begin} />;
    else if (awaited && sets.length) answerLink(sets[0]).then(() => whole.peek().record && addForecasts());
    else offer(sets, more, addForecasts);
  });
}

export const openAreas = (files: File[]) =>
  opening.run(t("work.reading"), (control) => readAreas(files, control), takeAreas);

export function openPredictors(files: File[]): void {
  const each = ([first, ...others]: Bundle[]): unknown =>
    first && open(first, {}, (opened) => takePredictor(opened).then(() => each(others)));
  const work = async (control: Control) => {
    const { sets, areas, models } = await sortFiles(files, control);
    return { sets: models.length ? [...sets, await bundleOf(models)] : sets, areas };
  };
  opening.run(t("work.reading"), work, ({ sets, areas }) => (sets.length ? each(sets) : areas && takeAreas(areas)));
}

/** Takes another reading of the open record. */
function takePart(next: Opened): void {
  const moved = withPart(whole.peek(), next.part);
  const [x, y] = moved.place ?? [];
  const onMap = moved.place?.length === 4 || inBox(next.cube, extentOf(next.cube), [x, y]);
  whole.value = { ...moved, ...paceOf(next), record: next, place: onMap ? moved.place : undefined };
}

export function choosePart(opened: Opened, take: Take = takePart): void {
  const work = (control: Control) => choiceFor(opened, opened.part, control);
  opening.run(t("work.reading"), work, (choice) => askPart(choice, take));
}

export const chooseModelPart = (model: Opened) => choosePart(model, (opened) => takeModel(opened, model));

export const chooseColumns = (record: Opened) => askColumns(record, record.part, takePart);

/** Follows the address, now and from now on, and keeps the user's files. */
export async function start(): Promise<void> {
  const first = location.hash;
  keepAddress(follow, (link) => ownFiles.peek().length > 0 && kept.peek().length > 0 && keepLink(link));
  effect(() => {
    const files = ownFiles.value;
    for (const bundle of files) given.set(bundle.id, bundle);
    if (files.length) keep(files).then(() => keepLink(location.hash));
  });
  addEventListener("focus", recall);
  const [, all] = await Promise.all([follow(first), recall()]);
  const last = first ? undefined : await recallLink();
  const { title } = all.find(({ id }) => id === readLink(last ?? "").settings.file) ?? {};
  if (last && title) tell([t("kept.lastVisit", { title })], [t("kept.open"), () => location.assign(last)]);
}
