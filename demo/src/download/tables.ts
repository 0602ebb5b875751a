// The page's CSV files: the outlook's own table, under the names that the page has always given its columns.
import { type CSVRow, csvRowOf, csvText, outlookRows, seriesOf, stepsOf } from "rastercast/kit";
import type { Answer } from "../state/answer.js";
import { indices } from "../state/cubes.js";
import { rowOf, type Subject } from "../state/subject.js";
import { t } from "../words.js";
import type { Offer } from "./offer.js";

/** Without it, Excel reads the names in the machine's own code page. */
const BYTE_ORDER_MARK = "\ufeff";
/** All that a 32-bit float holds. */
const FIGURES = 7;

const renamed = (name: string) =>
  name
    .replace(/^area$/, "place")
    .replace(/^(below|near|above)$/, "chance_$1")
    .replace(/^tercile_(.*)/, "$1_tercile")
    .replace(/^exceeds_/, "chance_over_");

export function csv(rows: CSVRow[]): string {
  const rounded = (value: CSVRow[string]) => (typeof value === "number" ? Number(value.toPrecision(FIGURES)) : value);
  const cells = (row: CSVRow) => Object.entries(row).map(([name, value]) => [renamed(name), rounded(value)]);
  return (
    BYTE_ORDER_MARK +
    csvText(
      rows.map((row) => Object.fromEntries(cells(row))),
      "\r\n",
    )
  );
}

export function observedRows({ name, history, cell }: Subject, seen?: number): CSVRow[] {
  return seriesOf(history, cell)
    .slice(0, seen)
    .map((observed, step) => {
      return { area: name, date: history.time?.[step] ?? step + 1, span: 1, units: history.units, observed };
    });
}

/** The picked place's observations and forecast, and every area's forecast. */
export function tablesOf(answer: Answer, subject: Subject): Offer["tables"] {
  const { forecast, clock, areas } = answer;
  const lineOf = (row: ReturnType<typeof rowOf>, step: number): CSVRow => {
    const [{ area, units, ...rest }, date] = [
      csvRowOf({ ...row, quantiles: [] }, forecast),
      row.date ?? clock.seen + step + 1,
    ];
    return Object.assign({ area, date, span: clock.span, units, observed: undefined }, rest, { date });
  };
  const steps = stepsOf(forecast.mean);
  const place = () => [
    ...observedRows(subject, answer.seen),
    ...indices(steps).map((step) => lineOf(rowOf(answer, subject, step), step)),
  ];
  const tables = [{ label: t(subject.isArea ? "download.area" : "download.place"), suffix: "place", rows: place }];
  const all = areas?.isBox ? undefined : forecast.areas;
  if (!all) return tables;
  const every = () =>
    outlookRows(all, clock, (area) => all.mean.labels?.[area] ?? "").map((row, i) => lineOf(row, i % steps));
  return [...tables, { label: t("download.areas"), suffix: "areas", rows: every }];
}
