// "In space": how places bear on each other, and how stations become a map.
import type { Control, Cube, Engine } from "rastercast";
import { Chart, type Line } from "../chart.js";
import { Clock } from "../clock.js";
import { clamp, cut, indices, join, liveCells, stepsOf } from "../cubes.js";
import { div, figure, hint, segments, slider } from "../dom.js";
import { hasSpike, MeshPicture } from "../mesh.js";
import { MODELS } from "../models.js";
import { asStations, kilometresPerUnit } from "../places.js";
import { isSmooth, scaleOf, valuePalette } from "../scales.js";
import type { Session, View } from "../session.js";
import { LIMITS } from "../settings.js";
import { Task } from "../task.js";
import { amount, count, number } from "../words.js";
import { toolbar } from "./parts.js";
import { dataMap } from "./picking.js";

const MOST_STATIONS = 60;
const LONGEST = 1024;
/** Fine wavelets can throw one station far away, so coarser ones are tried until the mesh is whole. */
const FINEST_WARP = 2;
/** A distance with less than this share of the usual number of pairs stands for one corner of the map, and is left out. */
const FEWEST_PAIRS = 0.1;
const LAG_COLOURS = ["ink", "accent", "warm", "muted"];
const COVARIANCES = [
  ["stationary", "Plain distance"],
  ["deformed", "Warped distance"],
] as const;

type Section = (session: Session, life: AbortSignal, task: Task) => HTMLElement;

const latest = (cube: Cube) => (stepsOf(cube) > LONGEST ? cut(cube, stepsOf(cube) - LONGEST, stepsOf(cube)) : cube);

/**
 * The cells that stand as stations: all of a few, or one from each of equal runs of many.
 * The place within a run follows the square of its number, since equal strides line up in stripes on a grid.
 */
function stationCells({ cube }: Session): number[] {
  const cells = liveCells(cube);
  if (cells.length <= (cube.layout === "points" ? 3 : 1) * MOST_STATIONS) return cells;
  const runs = Math.min(MOST_STATIONS, cells.length >> 1);
  const start = (run: number) => Math.floor((run * cells.length) / runs);
  const within = (run: number) => (run * run * Math.SQRT2) % 1;
  return indices(runs).map((run) => cells[start(run) + Math.floor(within(run) * (start(run + 1) - start(run)))]);
}

/** The engine measures a projected map in its own units, which the page turns into kilometres where it can. */
function distanceScale({ cube, basemap }: Session, unit: string): [factor: number, unit: string] {
  const factor = unit ? undefined : kilometresPerUnit(cube, basemap);
  return factor ? [factor, "km"] : [1, unit];
}

const covariogram: Section = (session, life, task) => {
  const chart = new Chart(life);
  const work = (control: Control) =>
    session.keep(["covariogram"], async () =>
      session.engine.covariogram(latest(await session.deseasoned(control)), control),
    );
  task.run("Measuring covariance", work, ({ distances, covariance, pairs, distanceUnit }) => {
    const median = pairs.toSorted((a, b) => a - b)[pairs.length >> 1];
    const isSound = (_: number, bin: number) => bin === 0 || pairs[bin] >= FEWEST_PAIRS * median;
    const lines = covariance.slice(0, LAG_COLOURS.length).map((values, lag): Line => {
      const label = lag ? `${session.clock.span(lag)} apart` : "At the same time";
      return { label, values: values.filter(isSound), colour: LAG_COLOURS[lag], style: "dots" };
    });
    const [factor, unit] = distanceScale(session, distanceUnit);
    const xLabel = unit ? `distance in ${unit}` : "distance";
    chart.show({
      description: "Covariance by distance",
      x: Array.from(distances.filter(isSound), (distance) => distance * factor),
      lines,
      xLabel,
      span: [0, 0],
    });
  });
  const about =
    "The covariogram: how strongly two places vary together, by how far apart they are in space and in time.";
  return figure("How far does likeness reach?", hint(about), task.element, chart.element);
};

const coefficients: Section = (session, life, task) => {
  const { store, engine } = session;
  const chart = new Chart(life);
  const most = clamp(Math.floor(Math.log2(session.steps)) - 2, 1, LIMITS.detail);
  const work = (control: Control) => {
    const levels = Math.min(session.settings.detail, most);
    return session.keep(["starma", levels], async () => {
      const cube = latest(await session.deseasoned(control));
      const { phi } = await engine.starma(cube, {
        ar: [1],
        timeVarying: { wavelet: "mexican-hat", levels },
        ...control,
      });
      return { curves: phi[0], clock: new Clock(cube.time) };
    });
  };
  const show = ({ curves: [own, neighbours], clock }: Awaited<ReturnType<typeof work>>) => {
    const lines: Line[] = [
      { label: "Its own last value", values: own, colour: "accent" },
      { label: "Its neighbours’", values: neighbours, colour: "warm" },
    ];
    chart.show({ description: "STAR coefficients through time", x: indices(own.length), lines, clock, span: [0, 0] });
  };
  const run = () => task.run("Fitting coefficient curves", work, show);
  store.on(["detail"], run, life);
  run();
  const knob = {
    min: 1,
    max: most,
    value: session.settings.detail,
    text: (levels: number) => count(2 ** levels, "wavelet"),
  };
  const about =
    "A time-varying STAR model: the weight that a place’s next value puts on its own past and on its neighbours’.";
  return figure(
    "Do the rules change?",
    hint(about),
    task.element,
    chart.element,
    slider("Detail", knob, (detail) => store.set({ detail })),
  );
};

const deformation: Section = (session, life, task) => {
  const [picture, finding] = [new MeshPicture(life), hint()];
  const work = (control: Control) =>
    session.keep(["deform"], async () => {
      const stations = asStations(latest(await session.deseasoned(control)), stationCells(session));
      for (let levels = FINEST_WARP; ; levels--) {
        const warp = await session.engine.deform(stations, { levels, ...control });
        if (levels === 0 || !(warp.folded || hasSpike(warp.mesh))) return warp;
      }
    });
  task.run("Warping the map", work, (warp: Awaited<ReturnType<Engine["deform"]>>) => {
    picture.show(warp.mesh, warp);
    const fold = warp.folded ? " The mesh folds over itself, so do not lean on it." : "";
    const [factor, unit] = distanceScale(session, warp.distanceUnit);
    finding.textContent = `Likeness fades over about ${number(warp.range * factor)} ${unit || "units"} of this map.${fold}`;
  });
  const about =
    "A square mesh, warped until distance alone explains likeness. It is stretched where neighbours differ, and squeezed where they agree.";
  return figure("The map as the data sees it", hint(about), task.element, picture.element, finding);
};

const kriging: Section = (session, life, task) => {
  const { store, engine, cube, clock, steps } = session;
  const maps = indices(3).map(() => dataMap(session, life, { height: 0.36 }));
  const finding = hint();
  const work = (control: Control) => {
    const { model: chosen, covariance } = session.settings;
    const model = MODELS[chosen].grids ? "auto" : chosen;
    return session.keep(["kriging", model, covariance], async () => {
      const history = asStations(latest(cube), stationCells(session), session.basemap);
      const { mean: next } = await session.keep(["stations", model], () =>
        engine.forecast(history, { model, horizon: 1, intervals: [], ...control }),
      );
      return { next, ...(await engine.interpolate(join(history, next), { covariance, last: 1, ...control })) };
    });
  };
  const show = ({ next, mean, sd, leaveOneOut }: Awaited<ReturnType<typeof work>>) => {
    const date = clock.through(next.time).date(steps);
    const shared = { axes: false, locator: false, smooth: isSmooth(session) };
    const scale = scaleOf([next], valuePalette(session));
    maps[0].show(next, { ...shared, ...scale }, `Forecast at the stations, ${date}`);
    maps[1].show(mean, { ...shared, ...scale }, `Forecast kriged to a map, ${date}`);
    maps[2].show(
      sd,
      { ...shared, palette: "blues", range: [0, scaleOf([sd]).range[1]] },
      "Standard error of the kriging",
    );
    finding.textContent = `The forecast is for ${date}. Hiding each station in turn, kriging typically missed its record by ${amount(leaveOneOut.rmse, cube.units)}.`;
  };
  const run = () => task.run("Kriging", work, show);
  store.on(["covariance"], run, life);
  run();
  const used = stationCells(session).length;
  const places = cube.layout === "grid" ? "cells" : "stations";
  const pretend = used < liveCells(cube).length ? `Suppose that only ${used} of the ${places} had been measured. ` : "";
  const titles = ["Forecast at the stations", "Kriged to a map", "Error added by kriging"];
  return figure(
    "From stations to a map",
    hint(`${pretend}Kriging fills the space between stations with a weighted average, and says how unsure it is.`),
    toolbar(
      segments("Covariance", COVARIANCES, session.settings.covariance, (covariance) => store.set({ covariance })),
    ),
    task.element,
    div("columns three", ...maps.map((map, i) => div("stack", hint(titles[i]), map.element))),
    finding,
  );
};

export const spaceView: View = (session, life) => {
  const [reach, rules, warp, map] = [covariogram, coefficients, deformation, kriging].map((section) =>
    section(session, life, new Task(life)),
  );
  return div("stack roomy", div("columns three", reach, rules, warp), map);
};
