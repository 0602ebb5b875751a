// "Regions": places that move together, by Ward's clustering.
import type { Control, Cube } from "rastercast";
import { isGeographic, positionOf, valueAt } from "rastercast/kit";
import { Offering } from "../download/offer.js";
import { LIMITS } from "../settings.js";
import { regionsOf } from "../state/areas.js";
import { indices, sum, withValues } from "../state/cubes.js";
import { dataOf } from "../state/memory.js";
import { pick, set, state } from "../state/state.js";
import type { Line } from "../ui/chart.js";
import { Button, choicesOf, including, Select, Verdict } from "../ui/controls.js";
import { MapView } from "../ui/map.js";
import { categoryColour } from "../ui/scales.js";
import { dataScene } from "../ui/scene.js";
import { Outcome, useAnswer } from "../ui/work.js";
import { prose, t, words } from "../words.js";
import { Captioned } from "./panels.js";

const SHOWN_STEPS = 48;

const ask = () => pick("record", "units", "regions", "alpha", "distance");

/** The mean of some cells at a step, each weighed by its surface. */
function meanOf(cube: Cube, cells: number[], step: number): number {
  const [known, weighed] = [
    cells.filter((cell) => !Number.isNaN(valueAt(cube, step, cell))),
    isGeographic(cube) && cube.layout === "grid",
  ];
  const weights = known.map((cell) => (weighed ? Math.cos((positionOf(cube, cell)[1] * Math.PI) / 180) : 1));
  return sum(known.map((cell, i) => weights[i] * valueAt(cube, step, cell))) / sum(weights);
}

async function work(asked: ReturnType<typeof ask>, control: Control) {
  const { cube, labels, members, count: n, alpha, dunn } = await regionsOf(asked, control);
  const { clock } = dataOf(asked);
  const x = indices(Math.min(clock.seen, SHOWN_STEPS), Math.max(0, clock.seen - SHOWN_STEPS));
  const lines = members.map((cells, i): Line => {
    return {
      label: t("regions.name", { n: i + 1 }),
      values: x.map((step) => meanOf(cube, cells, step)),
      colour: categoryColour(i),
      style: "thin",
    };
  });
  const numbered = withValues(
    cube,
    Array.from(labels, (label) => (label < 0 ? Number.NaN : label + 1)),
    "",
  );
  const hint = prose(clock.period > 0 && t("regions.seasons"), t("regions.dunn", { dunn: words.number(dunn) }));
  return {
    scene: dataScene(
      numbered,
      { palette: "categories", range: [1, n], label: t("regions.legend") },
      t("regions.map", { n }),
    ),
    plot: { caption: t("regions.chart"), height: 16, x, lines, clock, hint },
    verdict: t("regions.verdict", { n, share: words.percent(alpha) }),
  };
}

export function RegionsView() {
  const { result, task } = useAnswer(t("work.regions"), ask, work);
  const { regions, alpha, distance } = state;
  const counts = including([0, ...indices(LIMITS.regions - 1, 2)], regions, (n) =>
    n ? words.exact(n) : t("automatic"),
  );
  const alphas = including([-1, ...indices(11).map((n) => 10 * n)], alpha, (n) =>
    n < 0 ? t("automatic") : words.percent(n / 100),
  );
  const distances = choicesOf(["euclidean", "dtw"], (name) => t(`regions.${name}`));
  return (
    <div class="stack roomy">
      <div class="toolbar">
        <Select label={t("view.regions")} value={regions} choices={counts} onChange={(regions) => set({ regions })} />
        <Select label={t("regions.alpha")} value={alpha} choices={alphas} onChange={(alpha) => set({ alpha })} />
        <Select
          label={t("regions.compare")}
          value={distance}
          choices={distances}
          onChange={(distance) => set({ distance })}
        />
        <Button onClick={() => set({ areas: "regions", area: undefined, view: "outlook" })}>
          {t("regions.outlook")}
        </Button>
      </div>
      <Outcome task={task} />
      {result && (
        <>
          <Verdict>{result.verdict}</Verdict>
          <div class="split">
            <MapView
              scene={result.scene}
              readout={(_, n) => (Number.isNaN(n) ? t("noData") : t("regions.name", { n }))}
            />
            <Captioned panel={result.plot} />
          </div>
          <Offering findings={[result.verdict]} rows={[[result.scene], [result.plot]]} />
        </>
      )}
    </div>
  );
}
