// "How it works": the method in six steps, on the open data.
import { button, div, fill, h } from "../dom.js";
import type { View } from "../session.js";
import { Task } from "../task.js";
import { blendStep } from "./blend.js";
import { bandsStep, netStep, patternsStep, rebuildStep, type Step } from "./method-steps.js";
import { warningStep } from "./method-warning.js";

const STEPS: { name: string; text: string; build: Step }[] = [
  {
    name: "Find the patterns",
    text: "Neighbouring places rise and fall together, so a few fixed patterns describe most of what the maps do once the seasons are taken out. Each pattern comes with one series that says how strong it was at each date, and only those few series need forecasting.",
    build: patternsStep,
  },
  {
    name: "Split fast from slow",
    text: "A wavelet transform splits a pattern’s series into bands, from quick wiggles to slow swings. The bands add up to the series exactly, and the slow ones are easier to carry forward.",
    build: bandsStep,
  },
  {
    name: "Learn what comes next",
    text: "A small neural net learns to predict each value from the few before it, then feeds on its own answers to run ahead. With no hidden units it is a plain linear autoregression; more units can bend further, and can also learn the noise.",
    build: netStep,
  },
  {
    name: "Rebuild the maps",
    text: "Multiply each pattern by its strength and add them up, and the map comes back. Do the same with forecast strengths, and you have a forecast map.",
    build: rebuildStep,
  },
  {
    name: "A good fit can mislead",
    text: "As published, the method makes each band from values both before and after a date, so its fit has already seen the answers, and at the end of the record there is no “after” to see. The tuned variant uses only the past: its fit looks worse, but tells you honestly how well it will forecast.",
    build: warningStep,
  },
  {
    name: "Blend what works",
    text: "The forecast on this page does not bet on one method. It blends plain guesses with members that forecast the patterns’ strengths from their recent and slower swings, and rebuild the maps. Those use straight lines where you have just met nets, which added nothing to the blend in tests. Each member is tested as in the last step, on dates that were hidden from it, and is weighted by how much it helped that far ahead.",
    build: blendStep,
  },
];

const TOO_SHORT = "This record has too few dates for this step. Open a longer one, or try a sample.";

export const methodView: View = (session, life) => {
  const { store } = session;
  const go = (step: number) => () => store.set({ step });
  const links = STEPS.map(({ name }, i) => button(name, go(i + 1)));
  const [heading, text, body] = [h("h2", { class: "date" }), h("p", { class: "lede" }), div("stack roomy")];
  const advance = () => {
    store.set({ step: (session.settings.step % STEPS.length) + 1 });
    heading.scrollIntoView({ block: "nearest" });
  };
  const next = button("Next step", advance, "primary");
  let stepLife = new AbortController();

  const show = () => {
    const current = session.settings.step - 1;
    stepLife.abort();
    stepLife = new AbortController();
    const task = new Task(stepLife.signal, TOO_SHORT);
    for (const [i, link] of links.entries()) link.ariaCurrent = i === current ? "step" : null;
    heading.textContent = STEPS[current].name;
    text.textContent = STEPS[current].text;
    next.textContent = current + 1 < STEPS.length ? "Next step" : "Start again";
    fill(body, task.element, ...STEPS[current].build(session, stepLife.signal, task));
  };
  store.on(["step"], show, life);
  life.addEventListener("abort", () => stepLife.abort());
  show();

  const list = h("ol", { class: "steps", "aria-label": "Steps" }, ...links.map((link) => h("li", {}, link)));
  return div("lesson", list, div("stack roomy", div("stack", heading, text), body, div("", next)));
};
