// One slider from the first observation to the last forecast. The forecast's few steps get a wide share of it.
import type { Clock } from "./clock.js";
import { clamp } from "./cubes.js";
import { div, h } from "./dom.js";

const FORECAST_SHARE = 0.3;
const OBSERVED_FRAME_MS = 220;
const FORECAST_FRAME_MS = 600;

export interface Span {
  /** Steps observed and forecast. */
  seen: number;
  horizon: number;
  /** The earliest step that may be chosen. */
  first: number;
  clock: Clock;
}

export class Timeline {
  readonly element: HTMLElement;
  private readonly input = h("input", { type: "range", "aria-label": "Date" });
  private readonly play = h("button", { type: "button", class: "play", "aria-label": "Play" });
  private readonly track = div("track");
  private readonly thumb = div("thumb");
  private readonly ends = [h("span", {}), h("span", {}), h("span", {})];
  private span?: Span;
  private timer?: number;

  constructor(
    life: AbortSignal,
    private readonly onStep: (step: number) => void,
  ) {
    const [start, now, end] = this.ends;
    const { track } = this;
    track.append(this.input, div("observed", start, now), div("ahead", h("span", {}, "Forecast"), end), this.thumb);
    this.element = div("timeline", this.play, track);
    this.play.addEventListener("click", () => (this.timer ? this.pause() : this.start()));
    this.input.addEventListener("input", () => this.choose(this.input.valueAsNumber));
    const follow = ({ clientX }: PointerEvent) => {
      const { left, width } = track.getBoundingClientRect();
      this.choose(this.stepAt((clientX - left) / width));
    };
    track.addEventListener("pointerdown", (event) => {
      track.setPointerCapture(event.pointerId);
      follow(event);
    });
    track.addEventListener("pointermove", (event) => track.hasPointerCapture(event.pointerId) && follow(event));
    track.addEventListener("click", () => this.input.focus());
    life.addEventListener("abort", () => this.pause());
  }

  show(span: Span, step: number): void {
    this.span = span;
    const { seen, horizon, first, clock } = span;
    Object.assign(this.input, { min: first, max: seen + horizon - 1, value: step });
    this.input.setAttribute("aria-valuetext", `${clock.date(step)}, ${step < seen ? "observed" : "forecast"}`);
    const texts = [clock.date(0), clock.date(seen - 1), horizon ? clock.date(seen + horizon - 1) : ""];
    for (const [i, text] of texts.entries()) this.ends[i].textContent = text;
    const { share } = this;
    this.track.style.setProperty("--forecast-share", `${100 * share}%`);
    (this.ends[0].parentElement as HTMLElement).hidden = !seen;
    const fraction =
      step < seen ? ((1 - share) * step) / Math.max(1, seen - 1) : 1 - share + (share * (step - seen + 1)) / horizon;
    this.thumb.style.left = `${100 * fraction}%`;
    this.thumb.classList.toggle("ahead-of-now", step >= seen);
  }

  /** Stops playing, and goes to a step. */
  choose(step: number): void {
    this.pause();
    this.onStep(clamp(step, +this.input.min, +this.input.max));
  }

  /** A stored forecast has no observations, and so the whole track. */
  private get share(): number {
    return this.span?.seen === 0 ? 1 : FORECAST_SHARE;
  }

  private stepAt(fraction: number): number {
    const { seen = 1, horizon = 0 } = this.span ?? {};
    const past = fraction - (1 - this.share);
    return Math.round(
      seen - 1 + past * (past < 0 ? Math.max(0, seen - 1) / (1 - FORECAST_SHARE) : horizon / this.share),
    );
  }

  /** Plays to the end and then loops, from a little before the forecast. */
  private start(): void {
    const { span, input } = this;
    if (!span) return;
    const restart = Math.max(span.first, span.seen - Math.max(12, span.horizon));
    const step = input.valueAsNumber < +input.max ? input.valueAsNumber + 1 : restart;
    this.play.setAttribute("aria-label", "Pause");
    this.timer = window.setTimeout(() => this.start(), step < span.seen ? OBSERVED_FRAME_MS : FORECAST_FRAME_MS);
    this.onStep(step);
  }

  private pause(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.play.setAttribute("aria-label", "Play");
  }
}
