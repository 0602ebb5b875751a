// The picked place, as an answer holds it: one cell of its maps, or one of its areas.
import type { Cube } from "rastercast";
import {
  cellName,
  cellsOf,
  encloses,
  hasNoSkill,
  isGeographic,
  type OutlookRow,
  outlookRow,
  seriesOf,
  stepsOf,
  valueAt,
} from "rastercast/kit";
import { words } from "../words.js";
import type { Answer, Layers } from "./answer.js";
import type { Outline } from "./areas.js";
import { clamp, indices } from "./cubes.js";
import { cellAt, type Point } from "./places.js";
import type { State } from "./state.js";

export type Picked = Pick<State, "place" | "area">;

export interface Subject {
  name: string;
  /** The maps' layers or the areas', the observations on the same cells, and which cell it is. */
  layers: Layers;
  history: Cube;
  cell: number;
  isArea: boolean;
  /** How a map marks it. */
  marks: { cells?: number[]; chosen?: Outline };
}

/** The areas that have a forecast. A file of boundaries often reaches far beyond the map. */
export function areasOnMap({ forecast: { areas } }: Answer): { name: string; index: number }[] {
  const all = (areas?.mean.labels ?? []).map((name, index) => ({ name, index }));
  return all.filter(({ index }) => areas && seriesOf(areas.mean, index).some(Number.isFinite));
}

/** With a set of areas and no choice among them, the first on the map is picked. An `area` of 0 is none of them. */
function areaPicked(answer: Answer, { place, area }: Picked): number | undefined {
  if (answer.areas?.isBox) return place?.length === 4 ? 0 : undefined;
  if (area === undefined) return areasOnMap(answer)[0]?.index;
  return answer.areas?.shapes[area - 1] ? area - 1 : undefined;
}

export function subjectOf(answer: Answer, picked: Picked): Subject {
  const { forecast, areas, data, question } = answer;
  const area = areaPicked(answer, picked);
  if (forecast.areas && areas && area !== undefined) {
    const { outline, cells } = areas.shapes[area];
    const [layers, marks] = [{ options: forecast.options, ...forecast.areas }, cells ? { cells } : { chosen: outline }];
    return { name: layers.mean.labels?.[area] ?? "", layers, history: layers.history, cell: area, isArea: true, marks };
  }
  const { cube, sample, basemap } = question.record;
  const cell = cellAt(cube, picked.place ?? sample?.place);
  const name = cellName(words, cube, cell, basemap);
  return { name, layers: forecast, history: data.cube, cell, isArea: false, marks: { cells: [cell] } };
}

/** What a click on a cell picks: the area under the pointer, or else that cell, whose centre is `place`. */
export function pickedBy({ areas, data }: Answer, place: Point, point: Point, cell: number): Picked {
  const holds = ({ outline, cells }: NonNullable<typeof areas>["shapes"][number]) =>
    cells ? cells.includes(cell) : encloses(outline, point, isGeographic(data.cube));
  if (!areas || areas.isBox) return { place };
  const area = areas.shapes.findIndex(holds) + 1;
  return area ? { area } : { place, area };
}

/** The forecast's step, from 0, that a lead points at. */
export const stepOf = ({ forecast }: Answer, lead: number) => clamp(lead, 1, stepsOf(forecast.mean)) - 1;

/** `now` is the observed drought index, if that was asked for. With `noSkill`, no third is to be named as favoured. */
export type Row = OutlookRow & { now?: number; noSkill?: boolean };

export function rowOf(
  { clock, forecast }: Answer,
  place: Pick<Subject, "layers" | "cell" | "name">,
  step: number,
): Row {
  const [{ layers, cell, name }, { index }] = [place, place.layers];
  const now = index && valueAt(index, stepsOf(index) - 1, cell);
  return { ...outlookRow(layers, clock, step, cell, name), now, noSkill: hasNoSkill(forecast, step) };
}

/** Every season of the first area or station, then of the second. */
export const rowsOf = (answer: Answer, layers: Layers, nameOf = (cell: number) => layers.mean.labels?.[cell] ?? "") =>
  indices(cellsOf(layers.mean)).flatMap((cell) =>
    indices(stepsOf(layers.mean)).map((step) => rowOf(answer, { layers, cell, name: nameOf(cell) }, step)),
  );
