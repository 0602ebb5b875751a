// Keeps the user's files in this browser, so that a reload brings them back. Storage may be full or refused.
import { createStore, delMany, get, set } from "idb-keyval";
import type { Part } from "./settings.js";

/** Files under the name that the page shows for them. */
export interface Bundle<Item = File> {
  title: string;
  files: Item[];
}

export interface Kept<Item = File> {
  /** Tells a reload, whose history entry holds this too, from a link that was made with some other file. */
  id: string;
  data: Bundle<Item>;
  areas?: Bundle<Item>;
  predictors: (Bundle<Item> & { part: Part })[];
}

/** A private window of Safari's will store bytes, but no File. */
interface Copy {
  name: string;
  bytes: ArrayBuffer;
}

/** Keeping a file copies it, and a larger copy would cost the user more disk than it saves time. */
const MOST_BYTES = 500e6;
/** Copies are held in memory. */
const MOST_COPIED_BYTES = 50e6;
/** A browser that is in doubt whether to allow storage may never answer. */
const PATIENCE_MS = 3000;
const [FILES, LINK] = ["files", "link"];

let store: ReturnType<typeof createStore> | undefined;
/** Named by path, since one host may serve several copies of the page. */
const shelf = () => (store ??= createStore(`rastercast ${location.pathname}`, "kept"));

async function succeeds(work: () => Promise<unknown>): Promise<boolean> {
  try {
    await work();
    return true;
  } catch {
    return false;
  }
}

async function withFiles<From, To>(kept: Kept<From>, change: (file: From) => Promise<To>): Promise<Kept<To>> {
  const changed = async <Of extends Bundle<From>>({ files, ...rest }: Of) => ({
    ...rest,
    files: await Promise.all(files.map(change)),
  });
  const { id, data, areas, predictors } = kept;
  return {
    id,
    data: await changed(data),
    areas: areas && (await changed(areas)),
    predictors: await Promise.all(predictors.map(changed)),
  };
}

const toCopy = async (file: File) => ({ name: file.webkitRelativePath || file.name, bytes: await file.arrayBuffer() });
const toFile = async (file: File | Copy) => (file instanceof File ? file : new File([file.bytes], file.name));

export const forget = () => succeeds(() => delMany([FILES, LINK], shelf()));

export const keepLink = (link: string) => succeeds(() => set(LINK, link, shelf()));

/** Resolves to whether the files are now kept. Whatever was kept before is gone either way. */
export async function keep(kept: Kept): Promise<boolean> {
  const files = [kept.data, kept.areas, ...kept.predictors].flatMap((bundle) => bundle?.files ?? []);
  const bytes = files.reduce((sum, { size }) => sum + size, 0);
  if (bytes <= MOST_BYTES && (await succeeds(() => set(FILES, kept, shelf())))) return true;
  const keepCopies = async () => set(FILES, await withFiles(kept, toCopy), shelf());
  if (bytes <= MOST_COPIED_BYTES && (await succeeds(keepCopies))) return true;
  await forget();
  return false;
}

/** The kept files, and the link that was last on show with them. */
export async function recall(): Promise<(Kept & { link?: string }) | undefined> {
  const read = async () => {
    const kept = await get<Kept<File | Copy>>(FILES, shelf());
    return kept && { ...(await withFiles(kept, toFile)), link: await get<string>(LINK, shelf()) };
  };
  const silence = new Promise<undefined>((resolve) => setTimeout(resolve, PATIENCE_MS));
  return Promise.race([read().catch(() => undefined), silence]);
}
