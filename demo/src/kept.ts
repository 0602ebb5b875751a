// Keeps the user's files in this browser, so that a reload brings them back. Storage may be full or refused.
import { createStore, delMany, get, set } from "idb-keyval";
import type { Part } from "./settings.js";

/** Files under the name that the page shows for them. */
export interface Bundle {
  title: string;
  files: File[];
}

export interface Kept {
  /** Tells a reload, whose history entry holds this too, from a link that was made with some other file. */
  id: string;
  data: Bundle;
  areas?: Bundle;
  predictors: (Bundle & { part: Part })[];
}

/** Keeping a file copies it, and a larger copy would cost the user more disk than it saves time. */
const MOST_BYTES = 500e6;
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

export const forget = () => succeeds(() => delMany([FILES, LINK], shelf()));

export const keepLink = (link: string) => succeeds(() => set(LINK, link, shelf()));

/** Resolves to whether the files are now kept. Whatever was kept before is gone either way. */
export async function keep(kept: Kept): Promise<boolean> {
  const files = [kept.data, kept.areas, ...kept.predictors].flatMap((bundle) => bundle?.files ?? []);
  const fits = files.reduce((sum, { size }) => sum + size, 0) <= MOST_BYTES;
  if (fits && (await succeeds(() => set(FILES, kept, shelf())))) return true;
  await forget();
  return false;
}

/** The kept files, and the link that was last on show with them. */
export async function recall(): Promise<(Kept & { link?: string }) | undefined> {
  const read = async () => {
    const kept = await get<Kept>(FILES, shelf());
    return kept && { ...kept, link: await get<string>(LINK, shelf()) };
  };
  const silence = new Promise<undefined>((resolve) => setTimeout(resolve, PATIENCE_MS));
  return Promise.race([read().catch(() => undefined), silence]);
}
