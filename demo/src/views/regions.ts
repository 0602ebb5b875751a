// "Regions": places that move together, by Ward's clustering.
import type { Control } from "rastercast";
import { Chart, type Line } from "../chart.js";
import { indices, liveCells, seriesAt, withValues } from "../cubes.js";
import { div, figure, hint, select } from "../dom.js";
import { MapPanel } from "../map.js";
import { categoryColours } from "../scales.js";
import type { Session, View } from "../session.js";
import { LIMITS } from "../settings.js";
import { Task } from "../task.js";
import { count, number, percent } from "../words.js";
import { toolbar, verdict } from "./parts.js";

const COUNTS = [[0, "Automatic"] as const, ...indices(LIMITS.regions - 1, 2).map((n) => [n, String(n)] as const)];
const ALPHAS = [[-1, "Automatic"] as const, ...indices(11).map((n) => [10 * n, `${10 * n}%`] as const)];
const DISTANCES = [
  ["euclidean", "Date by date"],
  ["dtw", "Allowing for delays (DTW)"],
] as const;
const SHOWN_STEPS = 48;

async function findRegions(session: Session, control: Control) {
  const { regions, alpha, distance } = session.settings;
  const cube = await session.deseasoned(control);
  const options = {
    count: Math.min(regions, liveCells(cube).length) || ("auto" as const),
    alpha: alpha < 0 ? ("auto" as const) : alpha / 100,
    distance,
  };
  const found = await session.keep(["regions", options], () =>
    session.engine.regions(cube, { ...options, ...control }),
  );
  return { ...found, cube };
}

export const regionsView: View = (session, life) => {
  const { store, settings, clock, steps } = session;
  const [task, summary, detail, chart] = [new Task(life), verdict(), hint(), new Chart(life, 16)];
  const map = new MapPanel(life, { readout: (_, region) => (Number.isNaN(region) ? "no data" : `Region ${region}`) });
  const show = ({ cube, labels, count: regions, alpha, dunn }: Awaited<ReturnType<typeof findRegions>>) => {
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
    });
    summary.textContent = `${count(regions, "region")} whose places rise and fall together, with ${percent(alpha)} of the weight on being close.`;
    const seasons = clock.period ? "The seasons are taken out first. " : "";
    detail.textContent = `${seasons}Dunn’s index, which grows as regions stand further apart, is ${number(dunn)}.`;
  };
  const run = () => task.run("Finding regions", (control) => findRegions(session, control), show);
  store.on(["regions", "alpha", "distance"], run, life);
  run();
  return div(
    "stack roomy",
    toolbar(
      select<number>("Regions", COUNTS, settings.regions, (regions) => store.set({ regions })),
      select<number>("Weight on being close", ALPHAS, settings.alpha, (alpha) => store.set({ alpha })),
      select("Compare", DISTANCES, settings.distance, (distance) => store.set({ distance })),
    ),
    task.element,
    summary,
    div("split", map.element, figure("Each region’s average", chart.element, detail)),
  );
};
