// The picked place's own share of the observations and of a forecast.
import type { Cube, Forecast } from "rastercast";
import { indices, seriesAt, stepsOf } from "./cubes.js";
import type { Session } from "./session.js";
import type { Row } from "./take/csv.js";

export interface Subject {
  name: string;
  history: Cube;
  /** The maps' layers or the areas', whichever hold the place. */
  forecast?: Forecast;
  /** The place's series in `history` or in any layer of `forecast`. */
  at(layer: Cube): number[];
}

/**
 * An area's range and chances are its own, and only the engine can give them. Until it has, several cells have
 * just the layers that can be averaged.
 */
export function subjectOf(session: Session, forecast?: Forecast): Subject {
  const { name, cells, area } = session.place;
  if (area !== undefined && forecast?.areas && session.hasAreas(forecast)) return areaOf(forecast.areas, area);
  const at = (layer: Cube) => seriesAt(layer, cells);
  if (!forecast || (cells.length === 1 && area === undefined)) return { name, history: session.cube, forecast, at };
  const { model, mean, usual, options } = forecast;
  const means = { model, mean, usual, options, sd: null, intervals: [], details: {}, notes: [] };
  return { name, history: session.cube, forecast: means, at };
}

export function areaOf(areas: NonNullable<Forecast["areas"]>, index: number): Subject {
  const name = areas.mean.labels?.[index] ?? "";
  return { name, history: areas.history, forecast: areas, at: (layer) => seriesAt(layer, [index]) };
}

function columnsOf({ mean, usual, sd, intervals, terciles, exceedance = [] }: Forecast): [string, Cube][] {
  const columns: [string, Cube | null | undefined][] = [
    ["forecast", mean],
    ["usual", usual],
    ["sd", sd],
    ...intervals.flatMap(({ coverage, lower, upper }): [string, Cube][] => [
      [`lower_${coverage}`, lower],
      [`upper_${coverage}`, upper],
    ]),
    ["chance_below", terciles?.below],
    ["chance_near", terciles?.near],
    ["chance_above", terciles?.above],
    ["lower_tercile", terciles?.lower],
    ["upper_tercile", terciles?.upper],
    ...exceedance.map(({ threshold, probability }): [string, Cube] => [
      `chance_over_${Number(threshold.toPrecision(7))}`,
      probability,
    ]),
  ];
  return columns.filter((column): column is [string, Cube] => !!column[1]);
}

/** A table of places that share one forecast: a row for each observed step, if asked, and each forecast one. */
export function rowsOf(subjects: Subject[], withHistory: boolean): Row[] {
  const [{ forecast, history }] = subjects;
  const columns = forecast ? columnsOf(forecast) : [];
  const seen = history ? stepsOf(history) : 0;
  const rows = subjects.flatMap(({ name, at }) => {
    const past = withHistory && seen ? at(history) : [];
    const series = columns.map(([, layer]) => at(layer));
    const blanks = columns.map(() => undefined);
    return [
      ...past.map((value, step): Row => [name, history.time?.[step] ?? step + 1, 1, history.units, value, ...blanks]),
      ...indices(series[0]?.length ?? 0).map((lead): Row => {
        const { time, units } = columns[0][1];
        const values = series.map((column) => column[lead]);
        return [name, time?.[lead] ?? seen + lead + 1, forecast?.options?.span ?? 1, units, undefined, ...values];
      }),
    ];
  });
  return [["place", "date", "span", "units", "observed", ...columns.map(([title]) => title)], ...rows];
}

/** The tables that a view of a forecast offers: the picked place's, and every area's. */
export function placeTables(session: Session, forecast: Forecast): NonNullable<Session["offer"]["tables"]> {
  const areas = session.areaSet && session.hasAreas(forecast) ? forecast.areas : undefined;
  const place = () => rowsOf([subjectOf(session, forecast)], true);
  const tables = [
    { label: session.place.area === undefined ? "This place" : "This area", suffix: "place", rows: place },
  ];
  if (!areas) return tables;
  const every = () => indices(areas.mean.x.length).map((index) => areaOf(areas, index));
  return [...tables, { label: "All areas", suffix: "areas", rows: () => rowsOf(every(), false) }];
}
