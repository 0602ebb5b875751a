// The part of "Is it any good?" that tests the chances: a reliability diagram, and a map of their skill.
import type { Scores } from "rastercast";
import { Chart, type Line } from "../chart.js";
import { indices, sum } from "../cubes.js";
import { div, figure, h, hint } from "../dom.js";
import { isSmooth } from "../scales.js";
import type { Session } from "../session.js";
import { count, number, percent, skillText } from "../words.js";
import type { Evidence } from "./evidence.js";
import { dataMap } from "./picking.js";

type Bins = NonNullable<Scores["reliability"]>;

/** A bin with a smaller share of the cases is mostly luck, and is left off the line. */
const LEAST_SHARE = 0.01;
/** A skill within this of zero is none. */
const NO_SKILL = 0.01;

function judge({ rpss = Number.NaN }: Scores, bins: Bins): string {
  const boldest = bins.at(-1);
  const answer = rpss > NO_SKILL ? "better than" : rpss < -NO_SKILL ? "worse than" : "no better than";
  const bold = boldest
    ? ` When it said about ${percent(boldest.stated)}, that came true ${percent(boldest.observed)} of the time.`
    : "";
  return `The chances were ${answer} saying a third each (skill ${skillText(rpss)}).${bold}`;
}

export function reliabilityPanel(session: Session, life: AbortSignal) {
  const [chart, map] = [new Chart(life, 15), dataMap(session, life, { height: 0.46 })];
  const [summary, detail] = [h("p", { class: "finding" }), hint()];
  const meaning =
    "The ranked probability skill score (RPSS) sets the three chances against a third each: 1 is perfect, and below 0 is worse.";
  const where = figure("Where the chances have skill", map.element, hint(meaning));
  where.classList.add("mapped");
  const figures = div("columns wide-right", figure("Do the chances come true?", chart.element, detail), where);
  const element = h("div", { class: "stack roomy", hidden: true }, summary, figures);

  const show = ({ ours: { overall, rpssMap }, refusal }: Evidence) => {
    const { reliability = [], roc } = overall;
    const cases = sum(reliability.map(({ count }) => count));
    [element.hidden, figures.hidden] = [false, !cases];
    summary.textContent = `The chances of the three thirds cannot be tested on this record. ${refusal ?? ""}`;
    if (!cases) return;
    const bins = reliability.filter(({ count }) => count >= LEAST_SHARE * cases);
    const x = [...new Set([0, ...bins.map(({ stated }) => 100 * stated), 100])];
    const along = (read: (bin: Bins[number]) => number) =>
      indices(x.length).map((i) => bins.filter(({ stated }) => 100 * stated === x[i]).map(read)[0]);
    const lines: Line[] = [
      { label: "Perfect", values: x, colour: "muted", style: "dashed" },
      { label: "Came true, %", values: along(({ observed }) => 100 * observed), colour: "accent", style: "dots" },
      {
        label: "Share of the cases, %",
        values: along(({ count }) => (100 * count) / cases),
        colour: "warm",
        style: "points",
      },
    ];
    chart.show({ description: "Reliability diagram", x, lines, xLabel: "stated chance, in percent", span: [0, 100] });
    summary.textContent = judge(overall, bins);
    detail.textContent =
      `On the dashes, a stated 60% comes true 60% of the time. The ${count(cases, "case")} share a few dates, so test from more before you lean on this.` +
      (roc
        ? ` The areas under the ROC curves, where 0.5 is chance, are ${number(roc.below)} for the lower third and ${number(roc.above)} for the upper.`
        : "");
    const options = {
      palette: "brown-teal",
      range: [-0.5, 0.5] as [number, number],
      smooth: isSmooth(session),
      label: "RPSS",
    };
    if (rpssMap) map.show({ ...rpssMap, units: "" }, options, "Skill of the chances against a third each");
  };
  return { element, show };
}
