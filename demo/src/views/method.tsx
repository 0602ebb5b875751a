// "How it works": the method in six steps, on the open data.
import { useRef } from "preact/hooks";
import { set, state } from "../state/state.js";
import { Button } from "../ui/controls.js";
import { t } from "../words.js";
import { BlendStep } from "./blend.js";
import { BandsStep, NetStep, PatternsStep, RebuildStep, WarningStep } from "./method-steps.js";

const STEPS = [
  ["patterns", PatternsStep],
  ["bands", BandsStep],
  ["net", NetStep],
  ["rebuild", RebuildStep],
  ["variant", WarningStep],
  ["blend", BlendStep],
] as const;

export function MethodView() {
  const { step } = state;
  const [[name, Step], lesson] = [STEPS[step - 1], useRef<HTMLDivElement>(null)];
  // The button lies at the foot of a step, and the next one is read from its top.
  const advance = () => {
    if (lesson.current && lesson.current.getBoundingClientRect().top < 0) lesson.current.scrollIntoView();
    set({ step: (step % STEPS.length) + 1 });
  };
  return (
    <div class="lesson" ref={lesson}>
      <ol class="steps" aria-label={t("steps")}>
        {STEPS.map(([name], i) => (
          <li key={name}>
            <Button aria-current={i + 1 === step ? "step" : undefined} onClick={() => set({ step: i + 1 })}>
              {t(`step.${name}`)}
            </Button>
          </li>
        ))}
      </ol>
      <div class="stack roomy">
        <div class="stack">
          <h2 class="date">{t(`step.${name}`)}</h2>
          <p class="lede">{t(`step.${name}.text`)}</p>
        </div>
        <Step />
        <div>
          <Button class="primary" onClick={advance}>
            {t(step < STEPS.length ? "steps.next" : "steps.again")}
          </Button>
        </div>
      </div>
    </div>
  );
}
