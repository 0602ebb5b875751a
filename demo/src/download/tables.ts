// The page's CSV files: the outlook's own table, in the page's language and as its spreadsheets write numbers.
import { type CSVRow, csvRowOf, csvText, seriesOf, stepsOf } from "rastercast/kit";
import type { Answer } from "../state/answer.js";
import { indices } from "../state/cubes.js";
import { type Row, rowOf, rowsOf, type Subject } from "../state/subject.js";
import { t, words } from "../words.js";
import type { Offer } from "./offer.js";

/** Without it, Excel reads the names in the machine's own code page. */
const BYTE_ORDER_MARK = "\ufeff";
/** All that a 32-bit float holds. */
const FIGURES = 7;

/** The names that the page has always given these columns. */
const renamed = (name: string) =>
  name
    .replace(/^area$/, "place")
    .replace(/^(below|near|above)$/, "chance_$1")
    .replace(/^tercile_(.*)/, "$1_tercile")
    .replace(/^exceeds_/, "chance_over_");

/** The columns whose cells hold words of ours. */
const OF_WORDS = /^(statistic|favoured|observed_third|spi_class|lead|.*_date)$/;

/** A name may end in a number, as lower_80 does, and then in "_date". */
function headingOf(name: string): string {
  const [, stem, number, asDate] = /^(.*?)(?:_(-?\d[\d.e+-]*))?(_date)?$/.exec(name) as string[];
  const heading = words.sayIfKnown(`csv.${stem}`, { n: Number(number) });
  return heading && asDate ? t("csv.asDate", { heading }) : (heading ?? name);
}

function cellOf(name: string, value: CSVRow[string]): CSVRow[string] {
  if (typeof value === "number") return Number(value.toPrecision(FIGURES));
  return (OF_WORDS.test(name) && words.sayIfKnown(`cell.${value}`)) || value;
}

export function csv(rows: CSVRow[]): string {
  const names = new Set(rows.flatMap(Object.keys));
  const headings = new Map([...names].map((name) => [name, headingOf(renamed(name))]));
  const said = (row: CSVRow) =>
    Object.fromEntries(Object.entries(row).map(([name, value]) => [headings.get(name), cellOf(name, value)]));
  return BYTE_ORDER_MARK + csvText(rows.map(said), "\r\n", words.decimalMark);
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
  const lineOf = (row: Row, step: number): CSVRow => {
    const [{ area, units, ...rest }, date] = [
      csvRowOf({ ...row, quantiles: [] }, forecast),
      row.date ?? clock.seen + step + 1,
    ];
    return Object.assign(
      { area, date, span: clock.span, units, observed: undefined },
      rest,
      { date },
      row.now !== undefined && { spi_now: row.now },
    );
  };
  const steps = stepsOf(forecast.mean);
  const place = () => [
    ...observedRows(subject, answer.seen),
    ...indices(steps).map((step) => lineOf(rowOf(answer, subject, step), step)),
  ];
  const tables = [{ label: t(subject.isArea ? "download.area" : "download.place"), suffix: "place", rows: place }];
  const all = areas?.isBox ? undefined : forecast.areas;
  if (!all) return tables;
  const every = () => rowsOf(answer, all).map((row, i) => lineOf(row, i % steps));
  return [...tables, { label: t("download.areas"), suffix: "areas", rows: every }];
}
