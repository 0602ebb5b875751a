// Long work, and results that follow the state. A result is always kept together with what was asked.
import { batch, computed, effect, signal, untracked } from "@preact/signals";
import type { Control } from "rastercast";
import { type State, same, set, whole } from "./state.js";

export interface Run {
  label: string;
  /** Work that only adds to a view: nothing waits for it. */
  aside: boolean;
  fraction?: number;
  stopper: AbortController;
}

/** Why work gave no result. A cancelled one has `again`, and a failed one `error`. */
export interface Outcome {
  error?: unknown;
  again?(): void;
}

const CANCELLED = new DOMException("Cancelled", "AbortError");

export const runs = signal<Run[]>([]);
/** Whether what is on show is about to be replaced. */
export const waiting = computed(() => runs.value.some(({ aside }) => !aside));

export function cancelAll(): void {
  for (const { stopper } of runs.peek()) stopper.abort(CANCELLED);
}

/** One piece of work at a time: starting it again drops the run before. */
export class Task {
  readonly outcome = signal<Outcome | undefined>();
  #stopper?: AbortController;

  constructor(readonly aside = false) {}

  stop(): void {
    this.#stopper?.abort();
  }

  /** `take` gets the result, unless the run was dropped. `lose` is called if it failed or was cancelled. */
  async run<T>(label: string, work: (control: Control) => Promise<T>, take?: (result: T) => void, lose?: () => void) {
    this.stop();
    const stopper = new AbortController();
    const { signal } = stopper;
    const others = () => runs.peek().filter((run) => run.stopper !== stopper);
    const onProgress: Control["onProgress"] = ({ fraction }) => {
      runs.value = runs.peek().map((run) => (run.stopper === stopper ? { ...run, fraction } : run));
    };
    this.#stopper = stopper;
    this.outcome.value = undefined;
    runs.value = [...others(), { label, aside: this.aside, stopper }];
    try {
      // Some work, such as starting the engine, cannot be interrupted; it is simply no longer waited for.
      const aborted = new Promise<never>((_, reject) => signal.addEventListener("abort", reject));
      const result = await Promise.race([work({ signal, onProgress }), aborted]);
      signal.throwIfAborted();
      take?.(result);
    } catch (error) {
      if (signal.aborted && signal.reason !== CANCELLED) return;
      batch(() => {
        this.outcome.value = signal.aborted ? { again: () => this.run(label, work, take, lose) } : { error };
        lose?.();
      });
    } finally {
      runs.value = others();
    }
  }
}

/** `draft` is there while nothing is on show, and takes a rough result to show meanwhile. */
export type Work<Asked, T> = (asked: Asked, control: Control, draft?: (result: T) => void) => Promise<T>;

/** What was asked, and the last state that asked it. */
type Asking<Asked> = { asked: Asked; state: State };

/** The result of `work` for whatever `ask` reads from the state, from `start` on. */
export class Answering<Asked, T> {
  readonly shown = signal<{ asked: Asked; result: T } | undefined>();
  readonly task: Task;
  #answered?: Asking<Asked>;

  /**
   * The result of work that is `aside` goes as soon as it is out of date. Any other stays until the next one comes,
   * and if that fails or is cancelled, the state goes back to what it answers.
   */
  constructor(
    readonly label: string,
    readonly ask: () => Asked,
    readonly work: Work<Asked, T>,
    aside = false,
  ) {
    this.task = new Task(aside);
  }

  /** Returns the way to stop. */
  start(): () => void {
    let last: Asking<Asked> | undefined;
    const end = effect(() => {
      const asked = this.ask();
      if (!last || !same(asked, last.asked)) last = untracked(() => this.#answer({ asked, state: whole.value }));
      last.state = whole.peek();
    });
    return () => {
      end();
      this.task.stop();
    };
  }

  #answer(now: Asking<Asked>): Asking<Asked> {
    const [{ shown, task }, { asked }, before] = [this, now, this.#answered];
    task.stop();
    if (before && same(asked, before.asked)) return before;
    if (task.aside) shown.value = this.#answered = undefined;
    const show = (result: T) => (shown.value = { asked, result });
    const work = (control: Control) =>
      this.work(asked, control, before ? undefined : (rough) => control.signal?.aborted || show(rough));
    const take = (result: T) => {
      this.#answered = now;
      show(result);
    };
    const goBack = () => {
      if (!before || task.aside) return;
      const names = Object.keys(Object(asked)).filter((name) => !same(Object(asked)[name], Object(before.asked)[name]));
      const goTo = ({ state }: Asking<Asked>) =>
        set(Object.fromEntries(names.map((name) => [name, Object(state)[name]])));
      goTo(before);
      if (task.outcome.value?.again) task.outcome.value = { again: () => goTo(now) };
    };
    task.run(this.label, work, take, goBack);
    return now;
  }
}
