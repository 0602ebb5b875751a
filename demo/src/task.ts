// Long work: one bar shows its progress and cancels it, and each task reports its own failure in place.
import { type Control, RastercastError } from "rastercast";
import { button, byId, div, fill, h } from "./dom.js";
import { sentence } from "./words.js";

interface Job {
  label: string;
  fraction?: number;
  stopper: AbortController;
}

const CANCELLED = new DOMException("Cancelled", "AbortError");
const jobs = new Set<Job>();

const [panel, caption, bar] = [byId("progress"), byId("progress-label"), byId<HTMLProgressElement>("progress-bar")];

export function showProgress(): void {
  const [job] = jobs;
  panel.hidden = !job;
  byId("view").setAttribute("aria-busy", String(!!job));
  // An open dialog makes everything outside it inert.
  const home = document.querySelector("dialog[open]") ?? byId("view").parentElement;
  if (panel.parentElement !== home) home?.append(panel);
  if (!job) return;
  if (caption.textContent !== job.label) caption.textContent = job.label;
  if (job.fraction) bar.value = job.fraction;
  else bar.removeAttribute("value");
}

export function cancelAll(): void {
  for (const job of jobs) job.stopper.abort(CANCELLED);
}

export function messageOf(error: unknown): string {
  return sentence(error instanceof Error ? error.message : String(error));
}

/** One piece of work at a time: starting it again drops the run before. */
export class Task {
  /** Where a failure is told. Empty otherwise. */
  readonly element = h("div", { class: "outcome", role: "alert" });
  private stopper?: AbortController;

  /** `tooShort` replaces the engine's words for a record that is too short, where its advice cannot be followed. */
  constructor(
    private readonly life?: AbortSignal,
    private readonly tooShort?: string,
  ) {
    life?.addEventListener("abort", () => this.stop());
  }

  stop(): void {
    this.stopper?.abort();
  }

  /** `show` is called only with the result of the latest run, so a failure leaves the previous result in view. */
  async run<T>(label: string, work: (control: Control) => Promise<T>, show: (result: T) => void): Promise<void> {
    if (this.life?.aborted) return;
    this.stop();
    const job: Job = { label, stopper: new AbortController() };
    const { signal } = job.stopper;
    this.stopper = job.stopper;
    const onProgress: Control["onProgress"] = ({ fraction }) => {
      job.fraction = fraction;
      showProgress();
    };
    fill(this.element);
    jobs.add(job);
    showProgress();
    try {
      const working = work({ signal, onProgress });
      // Some work, such as starting the engine, cannot be interrupted; it is simply no longer waited for.
      const aborted = new Promise<never>((_, reject) => signal.addEventListener("abort", reject));
      const result = await Promise.race([working, aborted]);
      signal.throwIfAborted();
      show(result);
    } catch (error) {
      const again = button("Run again", () => this.run(label, work, show));
      if (signal.reason === CANCELLED) fill(this.element, div("notice", h("p", {}, "Cancelled."), again));
      else if (!signal.aborted) this.fail(this.explain(error));
    } finally {
      jobs.delete(job);
      showProgress();
    }
  }

  private explain(error: unknown): string {
    return (error instanceof RastercastError && error.code === "too-short" && this.tooShort) || messageOf(error);
  }

  get failed(): boolean {
    return !!this.element.querySelector(".error");
  }

  fail(message: string): void {
    const dismiss = button("Dismiss", () => fill(this.element));
    fill(this.element, div("notice error", h("p", {}, message), dismiss));
  }
}
