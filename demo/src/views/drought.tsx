// Drought: where it is now, what is expected by a season's end, and its chance.
import { cut, DROUGHTS, type OutlookCell, SPI_COLOURS, seriesOf, spiClassOf, spiText, stepsOf } from "rastercast/kit";
import type { Offer } from "../download/offer.js";
import type { Answer } from "../state/answer.js";
import { indices } from "../state/cubes.js";
import { seasonName } from "../state/season.js";
import { state } from "../state/state.js";
import type { Row, Subject } from "../state/subject.js";
import type { Line, Plot } from "../ui/chart.js";
import { prose, t, words } from "../words.js";

/** The chance of each kind in a season of which nothing is known: the normal law under −1, −1.5 and −2. */
const USUAL = { moderate: 0.159, severe: 0.067, extreme: 0.023 };
/** An index at or under this is drought. */
const DROUGHT_FROM = -1;
const CHARTED_STEPS = 48;

/** The observed index, its last step, and the name of the season that ends there. */
export function nowOf({ forecast: { index }, question, clock }: Answer) {
  if (!index) return undefined;
  const step = stepsOf(index) - 1;
  const first = step + 1 - clock.span;
  return { index, step, season: clock.span > 1 ? seasonName(question, first - clock.seen) : clock.date(step) };
}

export const indexValues = (spi: number) => ({ state: spiText(words, spi), spi: words.fixed(spi, 2) });

/** "Severe drought (−1.72)", or the like. */
export function nowCell({ now }: Row): OutlookCell[] {
  if (now === undefined) return [];
  const { state, spi } = indexValues(now);
  const text = Number.isNaN(now) ? state : `${state} (${spi})`;
  return [{ kind: "spi", title: t("outlook.now"), text, favoured: now <= DROUGHT_FROM }];
}

export function DroughtChances({ row: { drought } }: { row: Row }) {
  if (!drought || Number.isNaN(drought.spi)) return null;
  return (
    <div class="chances droughts">
      <ul aria-label={t("drought.chances")}>
        {DROUGHTS.map((kind) => (
          <li key={kind}>
            {t(`severity.${kind}`)} <b>{words.chance(drought[kind])}</b>{" "}
            <small>{t("drought.usually", { chance: words.percent(USUAL[kind]) })}</small>
          </li>
        ))}
      </ul>
    </div>
  );
}

/** A place's latest indices, as bars in the colours of their classes. */
export function indexPlot({ data }: Answer, { layers, cell, name }: Subject, height: number): Plot | undefined {
  const all = layers.index ? seriesOf(layers.index, cell) : [];
  const [first, values] = [Math.max(0, all.length - CHARTED_STEPS), all.slice(-CHARTED_STEPS)];
  if (!values.some(Number.isFinite)) return undefined;
  const bars = SPI_COLOURS.map((colour, i): Line => {
    const own = values.map((spi) => (spiClassOf(spi) === i ? spi : Number.NaN));
    // The map's colour for the middle class would not show on the page.
    return { values: own, colour: i === spiClassOf(0) ? "band-inner" : colour, style: "bars" };
  });
  const lines: Line[] = [...bars, { label: t("column.spi"), values, colour: "muted", style: "thin" }];
  const [caption, x] = [t("drought.chart", { name }), indices(values.length, first)];
  return { caption, height, x, lines, clock: data.clock, span: [-2, 2] };
}

export function indexFiles({ forecast: { index }, question: { record }, clock }: Answer): Offer["files"] {
  // The first steps have no whole span before them.
  const make = () =>
    record.engine.export(cut(index as NonNullable<typeof index>, clock.span - 1), { format: "netcdf" });
  return index && [{ label: t("download.index"), suffix: `spi-${clock.span}.nc`, make }];
}

/** Where drought is and where it is likely, among a table's rows. `named` lists or counts some of them. */
export function droughtSummary(answer: Answer, rows: Row[], named: (rows: Row[]) => string): string {
  const [now, { severity }, [{ season }]] = [nowOf(answer), state, rows];
  const chanceOf = ({ drought }: Row) => drought?.[severity] ?? Number.NaN;
  const [dry, likely] = [rows.filter(({ now = 0 }) => now <= DROUGHT_FROM), rows.filter((row) => chanceOf(row) > 0.5)];
  const [worst] = rows.filter((row) => chanceOf(row) >= 0).sort((a, b) => chanceOf(b) - chanceOf(a));
  const usual = words.percent(USUAL[severity]);
  // Chances are compared as they are printed.
  const isRaised = worst && Math.round(100 * chanceOf(worst)) > Math.round(100 * USUAL[severity]);
  return prose(
    now && t(dry.length ? "bulletin.now" : "bulletin.notNow", { season: now.season, places: named(dry) }),
    likely.length > 1 && t("bulletin.drought", { season, severity, places: named(likely) }),
    isRaised
      ? t("bulletin.mostAtRisk", { season, severity, place: worst.area, chance: words.chance(chanceOf(worst)) })
      : worst && t("bulletin.noneAtRisk", { season, severity, usual }),
  );
}
