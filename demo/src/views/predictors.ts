// Predictors: adding one, the skill with and without them, and where each matters.
import type { Control, Forecast } from "rastercast";
import { cellsOf, sum } from "../cubes.js";
import { button, byId, div, figure, fill, h, hint, table } from "../dom.js";
import { MapPanel } from "../map.js";
import { METHOD, type Opened, type Session } from "../session.js";
import { Task } from "../task.js";
import { bare, compared, count, inUnits, percent, skillText } from "../words.js";
import { type Evidence, gatherEvidence } from "./evidence.js";
import { SEASON, seasonOptions } from "./seasons.js";

type Use = NonNullable<Forecast["predictors"]>[number];

export const predictorButton = () => button("Add a predictor", () => byId("predictor-files").click());

function comparison({ ours, alone = ours, origins, yearly }: Evidence, units: string): HTMLElement[] {
  const rows = Object.entries({ "With predictors": ours, Without: alone }).map(([name, { overall }]) => [
    name,
    bare(overall.rmse, units),
    skillText(overall.skill.climatology),
    skillText(overall.rpss),
  ]);
  const change = compared(ours.overall.rmse, alone.overall.rmse, 0.005);
  return [
    h(
      "p",
      {},
      `Over ${count(origins.length, "past forecast")}${yearly ? " from this time of year" : ""}, the typical error with predictors was ${change} without.`,
    ),
    table(["Forecast", `Typical error${inUnits(units, ",")}`, "Skill over the usual", "Skill of the chances"], rows),
  ];
}

function card(session: Session, life: AbortSignal, predictor: Opened, use?: Use): HTMLElement {
  const { origin, basemap } = predictor;
  const remove = () => {
    session.predictors = session.predictors.filter((other) => other !== predictor);
    session.store.announce("predictors");
  };
  const head = div("map-head", h("h2", {}, `Predictor: ${origin.title}`), button("Remove", remove, "quiet"));
  if (!use) return figure(head);
  const trust = sum(use.trust) / use.trust.length;
  if (!(trust > 0))
    return figure(head, hint("It foretold nothing that the record itself does not, so it was ignored."));
  const ends = new Set([Math.min(...use.trust), Math.max(...use.trust)].map(percent));
  const used = `Tests on the past gave that signal ${[...ends].join(" to ")} of its full weight.`;
  if (cellsOf(use.pattern) === 1) return figure(head, hint(`The forecast takes a signal from it. ${used}`));
  const map = new MapPanel(life, { basemap, height: 0.32 });
  const options = { palette: "greens", range: [0, 1] as [number, number], smooth: true, label: "how much it matters" };
  map.show({ ...use.pattern, units: "" }, options, `Where ${origin.title} matters`);
  return figure(head, map.element, hint(`Dark places follow the signal that the forecast takes from it. ${used}`));
}

/** Hidden while there are no predictors. `spanOf` gives the length of the seasons that the view is about. */
export function predictorPanel(session: Session, life: AbortSignal, spanOf: () => number): HTMLElement {
  const [task, cards, scores] = [new Task(life), div("stack roomy"), div("stack")];
  const element = div("columns two predictors", cards, figure("With and without predictors", task.element, scores));
  let cardLife = new AbortController();
  const showCards = (uses: Use[] = []) => {
    cardLife.abort();
    cardLife = new AbortController();
    fill(cards, ...session.predictors.map((predictor, i) => card(session, cardLife.signal, predictor, uses[i])));
  };
  const work = async (control: Control) => {
    const { predictors } = await session.forecast(control, seasonOptions(session, spanOf()));
    if (!control.signal?.aborted) showCards(predictors);
    return gatherEvidence(session, spanOf(), control);
  };
  const run = () => {
    element.hidden = !session.predictors.length;
    showCards();
    fill(scores, hint("Forecasting past dates both ways, which takes a while."));
    if (element.hidden) return task.stop();
    return task.run("Testing the predictors", work, (evidence) =>
      fill(scores, ...comparison(evidence, session.cube.units)),
    );
  };
  // After the view's own work has been asked for, which should not wait behind these tests.
  const soon = () => queueMicrotask(run);
  session.store.on([...METHOD, ...SEASON, "tests", "starts"], soon, life);
  life.addEventListener("abort", () => cardLife.abort());
  soon();
  return element;
}
