// The automatic blend's members and weights, in words and as the last step of "How it works".
import type { Forecast } from "rastercast";
import { Offering } from "../download/offer.js";
import { type Answer, answerTo } from "../state/answer.js";
import { indices, sum } from "../state/cubes.js";
import { question } from "../state/question.js";
import type { Line, Plot } from "../ui/chart.js";
import { Hint, Table, Verdict } from "../ui/controls.js";
import { categoryColour } from "../ui/scales.js";
import { Outcome, useAnswer } from "../ui/work.js";
import { prose, t, words } from "../words.js";
import { Captioned } from "./panels.js";

/** The first words of the engine's names for its members, so that variants count together. */
// biome-ignore format: a list
const MEMBERS = [
  "climatology", "persistence", "damped", "recent", "trend", "drifting", "local", "advection", "lim", "memory",
] as const;
/** Lesser members would only crowd the chart. */
const CHARTED = 6;

/** The heaviest first, by their weights averaged over the leads. */
function membersOf({ details }: Forecast) {
  const members = new Map<string, { name: string; basis: string; byLead: number[]; share: number }>();
  for (const [id, weights] of Object.entries((details.weights ?? {}) as Record<string, Float64Array>)) {
    const known = MEMBERS.find((member) => member === id.split("-")[0]);
    const [name, basis] = known ? [t(`member.${known}`), t(`member.${known}.basis`)] : [id.replaceAll("-", " "), ""];
    const byLead = Array.from(weights, (weight, lead) => weight + (members.get(name)?.byLead[lead] ?? 0));
    members.set(name, { name, basis, byLead, share: sum(byLead) / byLead.length });
  }
  return [...members.values()].sort((a, b) => b.share - a.share);
}

/** Members that all forecast the usual share their weight by chance, so without skill the weights are not told. */
const noSkillText = ({ noteCodes }: Forecast) => noteCodes?.includes("no-skill") && t("blend.noSkill");

export function blendText(forecast: Forecast): string | false {
  const chief = membersOf(forecast).filter(({ share }, rank) => rank < 3 && share >= 0.05);
  const members = words.list(chief.map(({ name, share }) => `${name} (${words.percent(share)})`));
  return forecast.model === "auto" && chief.length > 0 && (noSkillText(forecast) || t("blend.chiefly", { members }));
}

function Weights({ answer }: { answer: Answer }) {
  const { clock, forecast } = answer;
  const members = membersOf(forecast);
  if (!members.length) return <Hint>{t("blend.tooShort")}</Hint>;
  const lines = members.slice(0, CHARTED).map(({ name, byLead }, i): Line => {
    return { label: name, values: byLead.map((weight) => 100 * weight), colour: categoryColour(i), style: "dots" };
  });
  const leads = members[0].byLead.length;
  const plot: Plot = {
    caption: t("blend.chart"),
    height: 16,
    x: indices(leads, 1),
    lines,
    xLabel: t("skill.axis", { length: clock.length(1) }),
    span: [0, 0],
  };
  const leaders = [...new Set([0, leads - 1])].map((lead) => {
    const { name, byLead } = members.reduce((a, b) => (b.byLead[lead] > a.byLead[lead] ? b : a));
    return t("blend.leader", { name, share: words.percent(byLead[lead]), length: clock.length(lead + 1) });
  });
  const verdict = noSkillText(forecast) || prose(...leaders);
  return (
    <>
      <Verdict>{verdict}</Verdict>
      <div class="columns two">
        <Captioned panel={{ ...plot, hint: t("blend.closing") }} />
        <Table
          columns={[t("blend.member"), t("blend.basis"), t("blend.weight")]}
          rows={members.map(({ name, basis, share }) => [name, basis, words.percent(share)])}
        />
      </div>
      <Offering answer={answer} findings={[verdict]} rows={[[plot]]} />
    </>
  );
}

export function BlendStep() {
  const { result, task } = useAnswer(t("work.forecasting"), question, (asked, control) =>
    answerTo({ ...asked, model: "auto" }, control),
  );
  return (
    <>
      <Outcome task={task} />
      {result && <Weights answer={result} />}
    </>
  );
}
