// "In space": how places bear on each other, and how stations become a map.
import type { Control, Cube } from "rastercast";
import { Clock, cellName, cut, join, positionOf, stepsOf, valueAt } from "rastercast/kit";
import { Offering } from "../download/offer.js";
import { needsGrid } from "../models.js";
import { LIMITS } from "../settings.js";
import { clamp, indices, liveCells } from "../state/cubes.js";
import { dataOf, deseasoned, keep, type Shown } from "../state/memory.js";
import { kilometresPerUnit } from "../state/places.js";
import { type Opened, pick, set, state } from "../state/state.js";
import type { Task } from "../state/work.js";
import type { Line } from "../ui/chart.js";
import { type Children, choicesOf, Figure, Hint, Segments, Slider } from "../ui/controls.js";
import { hasSpike } from "../ui/mesh.js";
import { scaleOf, valuePalette } from "../ui/scales.js";
import { dataScene } from "../ui/scene.js";
import { Outcome, useAnswer } from "../ui/work.js";
import { prose, t, words } from "../words.js";
import { Drawing, type Hinted, Panels } from "./panels.js";

const MOST_STATIONS = 60;
const LONGEST = 1024;
/** Fine wavelets can throw one station far away, so coarser ones are tried until the mesh is whole. */
const FINEST_WARP = 2;
/** A distance with less than this share of the usual number of pairs stands for one corner of the map, and is left out. */
const FEWEST_PAIRS = 0.1;
const LAG_COLOURS = ["ink", "accent", "warm", "muted"];

const latest = (cube: Cube) => (stepsOf(cube) > LONGEST ? cut(cube, stepsOf(cube) - LONGEST) : cube);

/**
 * The cells that stand as stations: all of a few, or one from each of equal runs of many.
 * The place within a run follows the square of its number, since equal strides line up in stripes on a grid.
 */
function stationCells({ cube }: Opened): number[] {
  const cells = liveCells(cube);
  if (cells.length <= (cube.layout === "points" ? 3 : 1) * MOST_STATIONS) return cells;
  const runs = Math.min(MOST_STATIONS, cells.length >> 1);
  const start = (run: number) => Math.floor((run * cells.length) / runs);
  const within = (run: number) => (run * run * Math.SQRT2) % 1;
  return indices(runs).map((run) => cells[start(run) + Math.floor(within(run) * (start(run + 1) - start(run)))]);
}

function asStations(record: Opened, whole: Cube): Cube {
  const [cube, cells] = [latest(whole), stationCells(record)];
  const values = indices(stepsOf(cube)).flatMap((step) => cells.map((cell) => valueAt(cube, step, cell)));
  const [x, y] = [0, 1].map((axis) => Float64Array.from(cells, (cell) => positionOf(cube, cell)[axis]));
  const labels = cells.map((cell) => cellName(words, cube, cell, record.basemap));
  return { ...cube, layout: "points", values: Float64Array.from(values), x, y, labels };
}

/** The engine measures a projected map in its own units, which the page turns into kilometres where it can. */
function distanceScale({ cube, basemap }: Opened, unit: string): [factor: number, unit: string] {
  const factor = unit ? undefined : kilometresPerUnit(cube, basemap);
  return factor ? [factor, "km"] : [1, unit];
}

async function covariogram(asked: Shown, control: Control): Promise<Hinted> {
  const [{ record, units }, { clock }, cube] = [asked, dataOf(asked), latest(await deseasoned(asked, control))];
  const { distances, covariance, pairs, distanceUnit } = await keep(record, ["covariogram", units], () =>
    record.engine.covariogram(cube, control),
  );
  const median = [...pairs].sort((a, b) => a - b)[pairs.length >> 1];
  const isSound = (_: number, bin: number) => bin === 0 || pairs[bin] >= FEWEST_PAIRS * median;
  const lines = covariance.slice(0, LAG_COLOURS.length).map((values, lag): Line => {
    const label = lag ? t("space.apart", { length: clock.length(lag) }) : t("space.sameTime");
    return { label, values: values.filter(isSound), colour: LAG_COLOURS[lag], style: "dots" };
  });
  const [factor, unit] = distanceScale(record, distanceUnit);
  const x = Array.from(distances.filter(isSound), (distance) => distance * factor);
  return {
    caption: t("space.reach"),
    height: 14,
    x,
    lines,
    xLabel: words.inUnits(t("space.distance"), unit),
    span: [0, 0],
  };
}

const mostDetail = (asked: Shown) => clamp(Math.floor(Math.log2(dataOf(asked).clock.seen)) - 2, 1, LIMITS.detail);

async function coefficients(asked: Shown & { detail: number }, control: Control): Promise<Hinted> {
  const [{ record }, levels, cube] = [
    asked,
    Math.min(asked.detail, mostDetail(asked)),
    latest(await deseasoned(asked, control)),
  ];
  const options = { ar: [1], timeVarying: { wavelet: "mexican-hat" as const, levels }, ...control };
  const [[own, neighbours]] = (await keep(record, ["starma", levels], () => record.engine.starma(cube, options))).phi;
  const lines: Line[] = [
    { label: t("space.own"), values: own, colour: "accent" },
    { label: t("space.neighbours"), values: neighbours, colour: "warm" },
  ];
  return {
    caption: t("space.rules"),
    height: 14,
    x: indices(own.length),
    lines,
    clock: new Clock(words, cube),
    span: [0, 0],
  };
}

async function deformation(asked: Shown, control: Control): Promise<Hinted> {
  const { record } = asked;
  const warp = await keep(record, ["deform"], async () => {
    const stations = asStations(record, await deseasoned(asked, control));
    for (let levels = FINEST_WARP; ; levels--) {
      const warp = await record.engine.deform(stations, { levels, ...control });
      if (levels === 0 || !(warp.folded || hasSpike(warp.mesh))) return warp;
    }
  });
  const [factor, unit] = distanceScale(record, warp.distanceUnit);
  const fades = t("space.fades", {
    distance: words.withUnits(words.number(warp.range * factor), unit || t("space.units")),
  });
  return { ...warp, caption: t("space.warp"), hint: prose(fades, warp.folded && t("space.folded")) };
}

async function kriging(asked: Shown & Pick<typeof state, "model" | "covariance">, control: Control) {
  const [{ record, units, covariance }, { cube }] = [asked, dataOf(asked)];
  const [history, model] = [asStations(record, cube), needsGrid(asked.model) ? "auto" : asked.model];
  const next = await keep(record, ["stations", units, model], () =>
    record.engine.forecast(history, { model, horizon: 1, intervals: [], ...control }),
  );
  const { mean, sd, leaveOneOut } = await keep(record, ["kriging", units, model, covariance], () =>
    record.engine.interpolate(join(history, next.mean), { covariance, last: 1, ...control }),
  );
  const [date, bare] = [new Clock(words, history, next).season(0), { axes: false, locator: false }];
  const scale = { ...bare, ...scaleOf([next.mean], valuePalette()) };
  const maps = [
    dataScene(next.mean, scale, t("kriging.stations", { date })),
    dataScene(mean, scale, t("kriging.map")),
    dataScene(sd, { ...bare, palette: "blues", range: [0, scaleOf([sd]).range[1]] }, t("kriging.error")),
  ];
  return { maps, finding: t("kriging.finding", { error: words.amount(leaveOneOut.rmse, cube.units) }) };
}

function Section({
  name,
  task,
  result,
  children,
}: Children & { name: "reach" | "rules" | "warp"; task: Task; result?: Hinted }) {
  return (
    <Figure title={t(`space.${name}`)}>
      <Hint>{t(`space.${name}.about`)}</Hint>
      <Outcome task={task} />
      {result && <Drawing panel={result} />}
      <Hint>{result?.hint}</Hint>
      {children}
    </Figure>
  );
}

export function SpaceView() {
  const reach = useAnswer(t("work.space"), () => pick("record", "units"), covariogram);
  const rules = useAnswer(t("work.space"), () => pick("record", "units", "detail"), coefficients);
  const warp = useAnswer(t("work.space"), () => pick("record", "units"), deformation);
  const kriged = useAnswer(t("work.space"), () => pick("record", "units", "model", "covariance"), kriging);
  const [{ record, detail, covariance }, n] = [state, stationCells(state.record).length];
  const covariances = choicesOf(["stationary", "deformed"], (name) => t(`kriging.${name}`));
  return (
    <div class="stack roomy">
      <div class="columns three">
        <Section name="reach" {...reach} />
        <Section name="rules" {...rules}>
          <Slider
            label={t("space.detail")}
            range={[1, mostDetail(state)]}
            value={detail}
            text={(levels) => t("space.wavelets", { n: 2 ** levels })}
            onChange={(detail) => set({ detail })}
          />
        </Section>
        <Section name="warp" {...warp} />
      </div>
      <Offering rows={[[reach.result, rules.result, warp.result]]} />
      <Figure title={t("kriging")}>
        <Hint>{prose(n < liveCells(record.cube).length && t("kriging.suppose", { n }), t("kriging.about"))}</Hint>
        <Segments
          label={t("kriging.covariance")}
          value={covariance}
          choices={covariances}
          onChange={(covariance) => set({ covariance })}
        />
        <Outcome task={kriged.task} />
        {kriged.result && <Panels rows={[kriged.result.maps]} />}
        <Hint>{kriged.result?.finding}</Hint>
      </Figure>
    </div>
  );
}
