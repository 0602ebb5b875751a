// Keeps the user's files in this browser, each under the id that links name it by. Storage may be full or refused.
import { signal } from "@preact/signals";
import { clear, createStore, del, entries, get, set } from "idb-keyval";
import { type Part, readLink, writeLink } from "../settings.js";
import type { Bundle } from "../state/state.js";
import { bundleOf, idOf } from "./read.js";

/** A predictor or a model has the part that was read of it. */
export type Kept = Bundle & { role: "record" | "predictor" | "model" | "saved" | "areas"; part?: Part };
/** A private window of Safari's will store bytes, but no File. */
type Stored = Omit<Kept, "files"> & { files: (File | { name: string; bytes: ArrayBuffer })[]; since: number };

/** Keeping a file copies it, and more would cost the user more disk than it saves time. */
const [MOST_BYTES, MOST_KEPT] = [500e6, 20];
/** Copies of bytes are held in memory. */
const MOST_COPIED_BYTES = 50e6;
/** A browser that is in doubt whether to allow storage may never answer. */
const PATIENCE_MS = 3000;
const PREFIX = "files ";

/** What storage holds, the latest first. Another tab may change it. */
export const kept = signal<Kept[]>([]);

let store: ReturnType<typeof createStore> | undefined;
/** Named by path, since one host may serve several copies of the page. */
const shelf = () => (store ??= createStore(`rastercast ${location.pathname}`, "kept"));

/** Nothing, where storage fails. */
const tried = <T>(work: () => Promise<T>) => (async () => work())().catch(() => undefined);
const patiently = <T>(work: () => Promise<T>) =>
  Promise.race([tried(work), new Promise<undefined>((resolve) => setTimeout(resolve, PATIENCE_MS))]);
const bytesOf = ({ files }: Bundle) => files.reduce((sum, { size }) => sum + size, 0);
const filesOf = ({ files }: Pick<Stored, "files">) =>
  files.map((file) => (file instanceof File ? file : new File([file.bytes], file.name)));

/** The last link that had files. */
export const recallLink = () => patiently(() => get<string>("link", shelf()));
export const keepLink = (link: string) => tried(() => set("link", link, shelf()));

/** What the user has put on bulletins, by name. */
export const written = signal<Record<string, string | undefined>>({});

export function write(name: string, text?: string): void {
  written.value = { ...written.value, [name]: text };
  tried(() => set("bulletin", written.value, shelf()));
}

export const predictorId = ({ id }: Bundle, part: Part) => idOf(`${id} ${JSON.stringify(part)}`);

/** An earlier release kept one set of files under "files", and a link that named none of them. */
async function migrate(early: { data: Stored; areas?: Stored; predictors: Stored[] }): Promise<void> {
  const moved = async (stored: Stored, role: Kept["role"]) => {
    const bundle = { ...(await bundleOf(filesOf(stored))), title: stored.title, part: stored.part, role };
    if (bundle.part) bundle.id = await predictorId(bundle, bundle.part);
    await put(bundle);
    return bundle.id;
  };
  const [file, shapes] = [await moved(early.data, "record"), early.areas && (await moved(early.areas, "areas"))];
  const predictors = await Promise.all(early.predictors.map((each) => moved(each, "predictor")));
  const { settings } = readLink((await recallLink()) ?? "");
  await keepLink(writeLink({ ...settings, data: "own", file, shapes, with: `${predictors}` || undefined }));
  await del("files", shelf());
}

export async function recall(): Promise<Kept[]> {
  const all = await patiently(async () => {
    const early = await get("files", shelf());
    if (early) await migrate(early);
    written.value = { ...(await get("bulletin", shelf())), ...written.peek() };
    return entries<string, Stored>(shelf());
  });
  const stored = (all ?? []).flatMap(([key, each]) => (key.startsWith(PREFIX) ? each : []));
  kept.value = stored.sort((a, b) => b.since - a.since).map((each) => ({ ...each, files: filesOf(each) }));
  return kept.peek();
}

async function put({ id, title, files, role, part }: Kept): Promise<void> {
  const write = (files: Stored["files"]) =>
    set(PREFIX + id, { id, title, files, role, part, since: Date.now() }, shelf());
  await write(files).catch(async () => {
    if (bytesOf({ id, title, files }) > MOST_COPIED_BYTES) return;
    await write(await Promise.all(files.map(async (file) => ({ name: file.name, bytes: await file.arrayBuffer() }))));
  });
}

/** Keeps what is open, and as much of the rest as there is room for. */
export async function keep(open: Kept[]): Promise<void> {
  const before = await recall();
  let [bytes, count] = [0, 0];
  for (const each of [...open, ...before.filter(({ id }) => !open.some((other) => other.id === id))]) {
    const fits = bytes + bytesOf(each) <= MOST_BYTES && count < MOST_KEPT;
    if (fits) [bytes, count] = [bytes + bytesOf(each), count + 1];
    if (!fits) await tried(() => del(PREFIX + each.id, shelf()));
    else if (!before.some(({ id, title }) => id === each.id && title === each.title)) await tried(() => put(each));
  }
  await recall();
}

/** Resolves to whether all is gone. */
export async function forget(): Promise<boolean> {
  written.value = {};
  await tried(() => clear(shelf()));
  return (await recall()).length === 0;
}
