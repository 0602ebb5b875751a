// The bulletin itself: an answer and its evidence, on one or two pages. style/bulletin.css sets it.
import { useMemo } from "preact/hooks";
import { cellName, favouredOf, type OutlookCell, quantityOf, statisticOf, THIRDS } from "rastercast/kit";
import { methodText, recordText, sourceOf, usualYearsOf } from "../download/about.js";
import { printScene } from "../download/figure.js";
import { doubtsOf, variableText } from "../files/arrival.js";
import { type Answer, predictorsOf } from "../state/answer.js";
import type { Check } from "../state/check.js";
import { type Evidence, focusOf, scoresOf } from "../state/evidence.js";
import { isOfDrought } from "../state/question.js";
import { state } from "../state/state.js";
import { areasOnMap, type Row, rowOf, subjectOf } from "../state/subject.js";
import { Table } from "../ui/controls.js";
import { prose, scoreText, t, words } from "../words.js";
import { isSingle } from "./asking.js";
import {
  amountsText,
  cellOf,
  footnotesFor,
  isLesser,
  kindOf,
  linesOf as linesFor,
  outlookScene,
  tableOf,
  titleOf,
  verdictOf,
} from "./chances.js";
import { checkTexts } from "./check.js";
import { droughtSummary } from "./drought.js";
import { cautionOf, notesOf } from "./notes.js";
import { marksOf } from "./picking.js";
import { chancesText, datesText, errorText } from "./scores.js";

/** The printed map, in CSS pixels. */
const [MAP_WIDTH, MAP_HEIGHT] = [680, 400];
/** More places than these are counted in the paragraph, numbered on the map, and set in two columns. */
const [MOST_LISTED, MOST_NAMED, MOST_IN_ONE_COLUMN] = [8, 20, 40];
/** The notes that a reader must not miss. */
const WARNINGS = [
  "normal-period",
  "area-partly-off-map",
  "area-no-data",
  "area-unknown-crs",
  "empty-end",
  "level-jump",
  "guidance-ignored",
];

interface Props {
  answer: Answer;
  step: number;
  evidence?: Evidence;
}

/** The areas' lines or, without areas, the stations'; on a grid without areas, the picked cell's. */
function linesOf(answer: Answer, step: number) {
  const { mean } = answer.forecast;
  if (areasOnMap(answer).length) return tableOf(answer, step) ?? [];
  const nameOf = (cell: number) => cellName(words, mean, cell, answer.question.record.basemap);
  if (mean.layout === "points") return tableOf(answer, step, nameOf) ?? [];
  const subject = subjectOf(answer, state);
  return linesFor(answer, mean, [rowOf(answer, subject, step)]).map((line) => ({ ...line, place: subject.cell }));
}

/** What the outlook comes to, as a paragraph to start from. */
export function summaryOf(answer: Answer, step: number): string {
  const [lines, { mean, terciles }, season] = [linesOf(answer, step), answer.forecast, answer.clock.season(step)];
  const rows = lines.map(({ row }) => row);
  const named = (some: Row[]) =>
    some.length > MOST_LISTED
      ? t("bulletin.places", { n: some.length, all: rows.length })
      : words.list(some.map(({ area }) => area));
  if (lines.length > 1 && isOfDrought(kindOf(answer))) return droughtSummary(answer, rows, named);
  if (lines.length === 1 || !terciles) {
    const row = rowOf(answer, subjectOf(answer, state), step);
    return prose(`${row.area}, ${t(...verdictOf(answer, row))}`, amountsText(answer, row));
  }
  if (rows.some(({ noSkill }) => noSkill)) return t("bulletin.noSkill", { season });
  const leaning = THIRDS.map((third, i) => {
    const some = rows.filter(({ terciles }) => terciles && favouredOf(terciles)?.third === i);
    return some.length > 0 && t(`bulletin.${third}`, { season, places: named(some), quantity: quantityOf(mean) });
  });
  return prose(...leaning) || t("bulletin.noLean", { season });
}

function Picture({ answer, step }: Props) {
  const [lines, subject] = [linesOf(answer, step), subjectOf(answer, state)];
  const listed = areasOnMap(answer).length
    ? answer.forecast.areas
    : answer.forecast.mean.layout === "points" && answer.forecast;
  const scene = outlookScene(answer, step, marksOf(answer, listed && !answer.areas?.isBox ? undefined : subject));
  const source = useMemo(() => {
    const { x, y } = (listed || answer.forecast).mean;
    const names = lines.map(({ row, place }, i) => ({
      name: lines.length > MOST_NAMED ? `${i + 1}` : row.area,
      x: x[place],
      y: y[place],
    }));
    const options = { ...scene.options, names: listed ? names : undefined };
    return printScene({ ...scene, options }, MAP_WIDTH, MAP_HEIGHT).toDataURL();
  }, [answer, scene.caption, subject.name, state.zoom]);
  return (
    <figure>
      <figcaption>{scene.caption}</figcaption>
      <img src={source} alt={scene.caption} />
    </figure>
  );
}

function Places({ answer, step, evidence }: Props) {
  const [lines, { mean, terciles }] = [linesOf(answer, step), answer.forecast];
  const [ofAreas, split, half] = [
    areasOnMap(answer).length > 0,
    lines.length > MOST_IN_ONE_COLUMN,
    Math.ceil(lines.length / 2),
  ];
  const ofThirds = terciles && !isOfDrought(kindOf(answer));
  const isShown = (cell: OutlookCell) => !split || !isLesser(cell, answer) || (ofThirds && cell.kind === "forecast");
  const tested = ofAreas && ofThirds && evidence ? [evidence.ours] : [];
  const titles = lines[0].cells.filter(isShown).map((cell) => titleOf(cell, mean));
  const columns = [t(ofAreas ? "column.area" : "bulletin.place"), ...titles, ...tested.map(() => t("bulletin.skill"))];
  const lesser = [
    false,
    ...lines[0].cells.filter(isShown).map((cell) => isLesser(cell, answer) && !(ofThirds && cell.kind === "forecast")),
  ];
  const rows = lines.map(({ row, place, cells }, i) => [
    lines.length > MOST_NAMED ? `${i + 1} ${row.area}` : row.area,
    ...cells.filter(isShown).map(cellOf),
    ...tested.map((ours) => scoreText(scoresOf(ours, step, place).rpss)),
  ]);
  return (
    <div class={split ? "halves" : "whole"}>
      {(split ? [rows.slice(0, half), rows.slice(half)] : [rows]).map((rows, i) => (
        <Table key={i} {...{ columns, lesser, rows }} />
      ))}
    </div>
  );
}

function pastText(evidence: Evidence, step: number): string {
  const [{ ours, origins, answer }, focus] = [evidence, focusOf(evidence, { lead: step + 1, area: 0 })];
  const thirds = answer.forecast.terciles;
  const byArea =
    areasOnMap(answer).length > 0 &&
    thirds &&
    !isOfDrought(kindOf(answer)) &&
    t("bulletin.fewCases", { n: origins.length });
  return prose(errorText(evidence, focus), thirds && chancesText(scoresOf(ours, step)), datesText(evidence), byArea);
}

/** How a saved outlook's first season did. */
function Checked({ check }: { check: Check }) {
  const [step] = check.steps;
  return (
    <section>
      <h2>{t("bulletin.checked", { season: check.answer.clock.season(step) })}</h2>
      <p>{prose(...Object.values(checkTexts(check, step)))}</p>
    </section>
  );
}

export function Sheet(props: Props & { check?: Check; title: string; paragraph: string; logo?: string }) {
  const { answer, step, evidence, check, title, paragraph, logo } = props;
  const [{ forecast, clock, data }, { record, areas, ownAreas }] = [answer, answer.question];
  const [date, years] = [clock.issued(forecast), usualYearsOf(answer)];
  const warnings = [
    cautionOf(answer, step, kindOf(answer) === "terciles"),
    ...doubtsOf(record).map(({ text }) => text),
    ...notesOf(answer, ...WARNINGS),
    ...predictorsOf(answer).map(({ used, verdict }) => !used && verdict),
  ].filter(Boolean);
  const statistic =
    clock.span > 1 && t("bulletin.statistic", { statistic: statisticOf(forecast), length: clock.length(clock.span) });
  const reading = prose(
    years && t("about.usual", years),
    forecast.terciles && !isOfDrought(kindOf(answer)) && t("bulletin.thirds"),
    statistic,
    ...notesOf(answer, "season-begun"),
    ...footnotesFor(
      answer,
      linesOf(answer, step).map(({ row }) => row),
    ),
  );
  const boundaries = areas === "own" && ownAreas && forecast.areas && t("bulletin.boundaries", ownAreas);
  return (
    <article class="bulletin">
      <div class="masthead">
        <div>
          <h1>{title}</h1>
          <p>
            {[variableText(record), clock.season(step), date && t("bulletin.issued", { date })]
              .filter(Boolean)
              .join(" · ")}
          </p>
        </div>
        {logo && <img src={logo} alt={t("bulletin.logo")} />}
      </div>
      <p class="summary">{paragraph}</p>
      {warnings.length > 0 && (
        <ul class="warnings">
          {warnings.map((text) => (
            <li key={text}>{text}</li>
          ))}
        </ul>
      )}
      {!isSingle() && <Picture {...props} />}
      <Places {...props} />
      <section hidden={!reading}>
        <h2>{t("bulletin.reading")}</h2>
        <p>{reading}</p>
      </section>
      <section>
        <h2>{t("bulletin.past")}</h2>
        <p>{evidence ? pastText(evidence, step) : t(record.stored ? "bulletin.savedUntested" : "bulletin.untested")}</p>
      </section>
      {check && <Checked check={check} />}
      <section class="sources">
        <h2>{t("bulletin.sources")}</h2>
        <p>
          {prose(recordText(record, data), methodText(answer), boundaries, t("credit", { source: sourceOf(record) }))}
        </p>
      </section>
    </article>
  );
}
