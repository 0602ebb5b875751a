// "Regions": places that move together, by Ward's clustering.
import { Chart, type Line } from "../chart.js";
import { indices, seriesAt, withValues } from "../cubes.js";
import { button, div, figure, hint, select } from "../dom.js";
import { categoryColours } from "../scales.js";
import type { Session, View } from "../session.js";
import { LIMITS } from "../settings.js";
import { Task } from "../task.js";
import { count, number, percent } from "../words.js";
import { toolbar, verdict } from "./parts.js";
import { dataMap } from "./picking.js";

const COUNTS = [[0, "Automatic"] as const, ...indices(LIMITS.regions - 1, 2).map((n) => [n, String(n)] as const)];
const ALPHAS = [[-1, "Automatic"] as const, ...indices(11).map((n) => [10 * n, `${10 * n}%`] as const)];
const DISTANCES = [
  ["euclidean", "Date by date"],
  ["dtw", "Allowing for delays (DTW)"],
] as const;
const SHOWN_STEPS = 48;

export const regionsView: View = (session, life) => {
  const { store, settings, clock, steps } = session;
  const [task, summary, detail, chart] = [new Task(life), verdict(), hint(), new Chart(life, 16)];
  const map = dataMap(session, life, {
    readout: (_, region) => (Number.isNaN(region) ? "no data" : `Region ${region}`),
  });
  const show = ({ cube, labels, count: regions, alpha, dunn }: Awaited<ReturnType<Session["regions"]>>) => {
    const numbered = Array.from(labels, (label) => (label < 0 ? Number.NaN : label + 1));
    map.show(
      withValues(cube, numbered, "region"),
      { palette: "categories", range: [1, regions] },
      `Map of ${count(regions, "region")}`,
    );
    const first = Math.max(0, steps - SHOWN_STEPS);
    const lines = categoryColours(regions).map((colour, region): Line => {
      const cells = indices(labels.length).filter((cell) => labels[cell] === region);
      return { label: `Region ${region + 1}`, values: seriesAt(cube, cells, first), colour, style: "thin" };
    });
    chart.show({
      description: "The average of each region through time",
      x: indices(steps - first, first),
      lines,
      clock,
      units: cube.units,
    });
    summary.textContent = `${count(regions, "region")} whose places rise and fall together, with ${percent(alpha)} of the weight on being close.`;
    const seasons = clock.period ? "The seasons are taken out first. " : "";
    detail.textContent = `${seasons}Dunn’s index, which grows as regions stand further apart, is ${number(dunn)}.`;
  };
  const run = () => task.run("Finding regions", (control) => session.regions(control), show);
  store.on(["regions", "alpha", "distance"], run, life);
  run();
  return div(
    "stack roomy",
    toolbar(
      select<number>("Regions", COUNTS, settings.regions, (regions) => store.set({ regions })),
      select<number>("Weight on being close", ALPHAS, settings.alpha, (alpha) => store.set({ alpha })),
      select("Compare", DISTANCES, settings.distance, (distance) => store.set({ distance })),
      button("Outlook for these regions", () => store.set({ areas: "regions", area: undefined, view: "outlook" })),
    ),
    task.element,
    summary,
    div("split", map.element, figure("Each region’s average", chart.element, detail)),
  );
};
