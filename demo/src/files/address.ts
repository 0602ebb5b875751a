// The address holds the whole state, and names the user's files by their ids. So a reload and Back are just links.
import { effect } from "@preact/signals";
import { OWN_FILE, readLink, type Settings, writeLink } from "../settings.js";
import { type State, whole } from "../state/state.js";

/** Browsers limit how often the address may change, and play changes it several times a second. */
const DELAY_MS = 100;
/** The value of `with` for a sample that is forecast without the predictor that it comes with. */
const NO_PREDICTORS = "none";

let pending: { link: string; timer: number } | undefined;

export function linkOf({ record, predictors, guidance, earlier, ownAreas, ...settings }: State): string {
  if (!record) return writeLink(settings);
  const [ids, usual] = [`${predictors.map(({ id }) => id)}`, record.sample?.predictor?.id ?? ""];
  return writeLink({
    ...settings,
    file: record.sample ? undefined : record.id,
    shapes: ownAreas?.id ?? settings.shapes,
    with: ids === usual ? undefined : ids || NO_PREDICTORS,
    models: `${guidance.map(({ id }) => id)}` || undefined,
    saved: earlier?.id,
  });
}

/** The ids of a link's predictors, if it names them. */
export const predictorsIn = (settings: Settings) => settings.with?.split(",").filter((id) => id !== NO_PREDICTORS);

/** Links that differ in these are different pages, which Back goes between. */
function pageOf(link: string): string {
  const { data, file, view, step } = readLink(link).settings;
  return `${[data, file, view, step]}`;
}

function dropPending(): void {
  clearTimeout(pending?.timer);
  pending = undefined;
}

export function replaceAddress(link = linkOf(whole.peek())): void {
  dropPending();
  history.replaceState(null, "", link);
}

/** `follow` is called with each link that the user goes to, and `written` with each that the state gives. */
export function keepAddress(follow: (link: string) => void, written: (link: string) => void): void {
  addEventListener("hashchange", () => {
    dropPending();
    follow(location.hash);
  });
  effect(() => {
    const state = whole.value;
    if (!state.record && state.data !== OWN_FILE) return;
    const link = linkOf(state);
    if (pageOf(link) !== pageOf(location.hash)) {
      if (pending) replaceAddress(pending.link);
      history.pushState(null, "", link);
    }
    dropPending();
    const write = () => {
      replaceAddress(link);
      written(link);
    };
    pending = { link, timer: window.setTimeout(write, DELAY_MS) };
  });
}
