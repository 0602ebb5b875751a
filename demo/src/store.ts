// The settings, and who is told when they change.
import type { Settings } from "./settings.js";

/** Beside the settings: the predictors, the user's file of areas, the picked place, and the engine's own choices. */
export type Topic = keyof Settings | "predictors" | "own-areas" | "picked" | "choices";

export class Store extends EventTarget {
  constructor(public settings: Settings) {
    super();
  }

  set(changes: Partial<Settings>): void {
    const before = this.settings;
    this.settings = { ...before, ...changes };
    this.announce(...(Object.keys(changes) as (keyof Settings)[]).filter((name) => before[name] !== changes[name]));
  }

  announce(...topics: Topic[]): void {
    this.dispatchEvent(new CustomEvent("change", { detail: topics }));
  }

  /** Calls back whenever one of the topics changes, until `life` ends. */
  on(topics: Topic[], callback: () => void, life?: AbortSignal): void {
    const listener = (event: Event) => {
      if ((event as CustomEvent<Topic[]>).detail.some((topic) => topics.includes(topic))) callback();
    };
    this.addEventListener("change", listener, { signal: life });
  }
}
