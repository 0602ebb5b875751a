// A place's forecast for one season as a curve, shaded by third, beside that of the same season in the usual years.
import { seriesOf, tercileColours } from "rastercast/kit";
import type { Answer } from "../state/answer.js";
import { curveOf, smoothed } from "../state/curve.js";
import { rowOf, type Subject } from "../state/subject.js";
import type { Line, Plot } from "../ui/chart.js";
import { datesOf, thresholdText } from "../ui/values.js";
import { t, words } from "../words.js";
import { thresholdOf } from "./chances.js";

/** Fewer past values than this make no curve. */
const FEWEST_PAST = 5;

export function curvePlot(answer: Answer, subject: Subject, step: number, height: number): Plot | undefined {
  const [{ mean, options }, { layers, cell, name }, row] = [answer.forecast, subject, rowOf(answer, subject, step)];
  const past = layers.past ? seriesOf(layers.past[step], cell).filter(Number.isFinite) : [];
  const limits = Array.isArray(options?.bounds) ? options.bounds : [];
  // Of a rate's limits, only zero is also a limit of its amount.
  const bounds = [-Infinity, Infinity].map((none, end) =>
    options?.total === "amount" && limits[end]
      ? none
      : (limits[end] ?? none) * (options?.total ? answer.clock.span : 1),
  );
  const [floor, dates] = [(bounds[0] === 0 && row.known) || bounds[0], datesOf(mean, step)];
  const over = row.exceedance[thresholdOf(answer)];
  // A threshold that is out of the question would squeeze the curve into a corner.
  const marked = over && over.probability > 0.001 && over.probability < 0.999 ? [over.threshold] : [];
  const curve = curveOf(row, [floor, bounds[1]], [...past, ...marked]);
  if (!curve) return undefined;

  const { x, density, cdf } = curve;
  const indexOf = (limit = Number.NaN) => Math.max(0, x.filter((at) => at <= limit).length - 1);
  const cuts = [0, indexOf(row.terciles?.lower), indexOf(row.terciles?.upper), x.length - 1];
  const lines: Line[] = Number.isFinite(row.terciles?.near)
    ? tercileColours(mean).map((colour, i) => ({
        values: density.slice(cuts[i], cuts[i + 1] + 1),
        from: cuts[i],
        colour,
        style: "area",
      }))
    : [{ values: density, colour: "band-inner", style: "area" }];
  lines.push({ label: t("key.forecast"), values: density, colour: "ink", style: "thin" });
  if (past.length >= FEWEST_PAST) {
    const dotted = new Set(past.map(indexOf));
    const dots = x.map((_, i) => (dotted.has(i) ? 0 : Number.NaN));
    lines.push({ label: t("key.usual"), values: smoothed(past, x, bounds), colour: "ink", style: "dashed" });
    lines.push({ label: t("curve.past", { n: past.length }), values: dots, colour: "muted", style: "points" });
  }
  const readout = (i: number) => {
    const [amount, chance] = [words.amount(x[i], mean.units, x[x.length - 1] - x[0]), words.chance(1 - cdf(x[i]))];
    const more = dates ? t("curve.later", { date: dates(x[i]), chance }) : t("curve.more", { amount, chance });
    return past.length
      ? `${more}\n${t("curve.pastMore", { more: past.filter((value) => value > x[i]).length, n: past.length })}`
      : more;
  };
  const [mark] = marked.map((at) => ({ at, label: thresholdText(at, mean) }));
  return {
    caption: t("curve", { name }),
    height,
    x,
    xLabel: (!dates && words.withUnits("", mean.units)) || undefined,
    xText: dates,
    lines,
    span: [0, 0],
    mark,
    readout,
  };
}
