// The automatic blend's members and weights, in words and as the last step of "How it works".
import type { Control, Forecast } from "rastercast";
import { Chart, type Line } from "../chart.js";
import { indices, sum } from "../cubes.js";
import { div, figure, fill, hint, table } from "../dom.js";
import { categoryColours } from "../scales.js";
import { percent } from "../words.js";
import type { Step } from "./method-steps.js";
import { verdict } from "./parts.js";

/** Each member's name and what it draws on, by the first word of the engine's name, so that variants count together. */
const MEMBERS: Record<string, [string, string]> = {
  climatology: ["the usual", "The seasons alone"],
  persistence: ["no change", "The last map"],
  damped: ["a fade to the usual", "The last map"],
  recent: ["the recent average", "The last few maps"],
  trend: ["the trend", "The whole record"],
  drifting: ["a cycle of changing strength", "The seasons, as they have lately been"],
  local: ["nearby places", "Each place and its neighbours"],
  advection: ["motion", "How the last maps moved"],
  lim: ["linear dynamics", "Patterns, stepped on and rebuilt (1, 3, 4)"],
  memory: ["dynamics with memory", "Patterns and their slow swings (1 to 4)"],
};
/** Lesser members would only crowd the chart. */
const CHARTED = 6;

interface Member {
  name: string;
  basis: string;
  byLead: number[];
  share: number;
}

/** The heaviest first, by their weights averaged over the leads. */
function membersOf({ details }: Forecast): Member[] {
  const members = new Map<string, Member>();
  for (const [id, weights] of Object.entries((details.weights ?? {}) as Record<string, Float64Array>)) {
    const [name, basis] = MEMBERS[id.split("-")[0]] ?? [id.replaceAll("-", " "), ""];
    const byLead = Array.from(weights, (weight, lead) => weight + (members.get(name)?.byLead[lead] ?? 0));
    members.set(name, { name, basis, byLead, share: sum(byLead) / byLead.length });
  }
  return [...members.values()].sort((a, b) => b.share - a.share);
}

export function blendText(forecast: Forecast): string {
  const chief = membersOf(forecast).filter(({ share }, rank) => rank < 3 && share >= 0.05);
  return chief.length ? `Chiefly ${chief.map(({ name, share }) => `${name} (${percent(share)})`).join(", ")}.` : "";
}

export const blendStep: Step = (session, life, task) => {
  const { clock } = session;
  const [chart, summary, list] = [new Chart(life, 16), verdict(), div("")];
  const work = (control: Control) => session.forecast(control, { model: "auto" });
  task.run("Blending", work, (forecast) => {
    const members = membersOf(forecast);
    if (!members.length) return task.fail("This record is too short to weigh the members against each other.");
    const colours = categoryColours(CHARTED);
    const lines = members.slice(0, CHARTED).map(({ name, byLead }, i): Line => {
      return { label: name, values: byLead.map((weight) => 100 * weight), colour: colours[i], style: "dots" };
    });
    const last = members[0].byLead.length - 1;
    const description = "Each member’s weight, in percent";
    chart.show({ description, x: indices(last + 1, 1), lines, xLabel: clock.leadLabel, span: [0, 0] });
    const leader = (lead: number) => {
      const { name, byLead } = members.reduce((a, b) => (b.byLead[lead] > a.byLead[lead] ? b : a));
      return { name, share: `${percent(byLead[lead])} at ${clock.span(lead + 1)} ahead` };
    };
    const [near, far] = [leader(0), leader(last)];
    const later = far.name === near.name ? `, ${far.share}` : `), and then on ${far.name} (${far.share}`;
    summary.textContent = `The blend leans most on ${near.name} (${near.share}${last ? later : ""}).`;
    const rows = members.map(({ name, basis, share }) => [name, basis, percent(share)]);
    return fill(list, table(["Member", "Built from (steps)", "Weight"], rows));
  });
  const closing = hint(
    "The same hidden dates show how far off the blend tends to be, which gives its ranges and chances.",
  );
  return [summary, div("columns two", figure("Each member’s weight, in percent", chart.element, closing), list)];
};
