// One slider from the first observation to the last forecast. The forecast's few steps get a wide share of it.
import { useEffect, useState } from "preact/hooks";
import type { Clock } from "rastercast/kit";
import { clamp } from "../state/cubes.js";
import { t } from "../words.js";
import { Button } from "./controls.js";

const FORECAST_SHARE = 0.3;
const [OBSERVED_FRAME_MS, FORECAST_FRAME_MS] = [220, 600];

interface Props {
  clock: Clock;
  /** The number of steps that are forecast. */
  horizon: number;
  step: number;
  onStep(step: number): void;
}

export function Timeline({ clock, horizon, step, onStep }: Props) {
  const [{ seen }, last] = [clock, clock.seen + horizon - 1];
  const [playing, setPlaying] = useState(false);
  // It plays to the end and then loops, from a little before the forecast.
  useEffect(() => {
    const next = step < last ? step + 1 : Math.max(0, seen - Math.max(12, horizon));
    const timer = playing ? setTimeout(onStep, step < seen ? OBSERVED_FRAME_MS : FORECAST_FRAME_MS, next) : undefined;
    return () => clearTimeout(timer);
  }, [playing, step, last]);

  const choose = (next: number) => {
    setPlaying(false);
    onStep(clamp(next, 0, last));
  };
  // A saved forecast has no observations, and so the whole track.
  const share = seen ? FORECAST_SHARE : 1;
  const [behind, ahead] = [(1 - share) / Math.max(1, seen - 1), share / Math.max(1, horizon)];
  const follow = ({ clientX, currentTarget }: PointerEvent & { currentTarget: HTMLElement }) => {
    const { left, width } = currentTarget.getBoundingClientRect();
    const past = (clientX - left) / width - (1 - share);
    choose(Math.round(seen - 1 + past / (past < 0 && seen ? behind : ahead)));
  };
  const fraction = 1 - share + (step - seen + 1) * (step < seen ? behind : ahead);
  return (
    <div class="timeline">
      <Button
        class={playing ? "play playing" : "play"}
        aria-label={t(playing ? "pause" : "play")}
        onClick={() => setPlaying(!playing)}
      />
      <div
        class="track"
        style={{ "--forecast-share": `${100 * share}%` }}
        onPointerDown={(event) => {
          event.currentTarget.setPointerCapture(event.pointerId);
          follow(event);
        }}
        onPointerMove={(event) => event.currentTarget.hasPointerCapture(event.pointerId) && follow(event)}
        onPointerUp={({ currentTarget }) => currentTarget.querySelector("input")?.focus({ preventScroll: true })}
      >
        <input
          type="range"
          aria-label={t("date")}
          aria-valuetext={t(step < seen ? "timeline.observed" : "timeline.forecast", { date: clock.date(step) })}
          min={0}
          max={last}
          value={step}
          onInput={({ currentTarget }) => choose(currentTarget.valueAsNumber)}
        />
        {seen > 0 && (
          <div class="observed">
            <span>{clock.date(0)}</span>
            <span>{clock.date(seen - 1)}</span>
          </div>
        )}
        <div class="ahead">
          <span>{t("key.forecast")}</span>
          <span>{horizon > 0 && clock.date(last)}</span>
        </div>
        <div class={step < seen ? "thumb" : "thumb ahead-of-now"} style={{ left: `${100 * fraction}%` }} />
      </div>
      <Button class="nudge" aria-label={t("timeline.earlier")} onClick={() => choose(step - 1)}>
        ‹
      </Button>
      <Button class="nudge" aria-label={t("timeline.later")} onClick={() => choose(step + 1)}>
        ›
      </Button>
    </div>
  );
}
