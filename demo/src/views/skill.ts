// "Is it any good?": forecasts from several past dates, scored against two guesses that need no model.
import { Chart, type Line } from "../chart.js";
import { indices, withValues } from "../cubes.js";
import { div, figure, fill, h, hint, segments, select, table } from "../dom.js";
import { isSmooth } from "../scales.js";
import { METHOD, type Session, type View } from "../session.js";
import { Task } from "../task.js";
import { amount, bare, compared, count, inUnits, percent, skillText } from "../words.js";
import { BASELINES, type Evidence, gatherEvidence, sameSeasonOrigins, scoreRows, startsOf } from "./evidence.js";
import { including, modelControls, toolbar, verdict } from "./parts.js";
import { dataMap } from "./picking.js";
import { predictorButton, predictorPanel } from "./predictors.js";
import { reliabilityPanel } from "./reliability.js";
import { SEASON, spanControls } from "./seasons.js";

const GUESSES =
  "“The usual” is each place’s average, and “no change” keeps its latest departure from that. Both follow any seasons that the record shows.";
const SKILL =
  "Skill is the share of the guess’s squared error that the forecast removes: 1 is perfect, and below 0 is worse than the guess.";
const STARTS = [
  ["any", "Any time of year"],
  ["same", "This time of year"],
] as const;
const TESTS = [3, 6, 12, 24, 48];

function judge(
  { cube, clock }: Session,
  { ours, climatology: usual, persistence: unchanged, origins, span }: Evidence,
): string {
  const { rmse } = ours.overall;
  const leads = ours.byLead.length;
  const beats = (lead: number) =>
    ours.byLead[lead].rmse < 0.98 * Math.min(usual.byLead[lead].rmse, unchanged.byLead[lead].rmse);
  const failing = indices(leads).find((lead) => !beats(lead)) ?? leads;
  const overall = rmse < 0.98 * Math.min(usual.overall.rmse, unchanged.overall.rmse);
  let answer = overall ? "Yes, on the whole" : "Not here";
  if (failing === leads) answer = "Yes";
  else if (failing > 0) answer = `${overall ? "Yes," : "Only"} up to ${clock.span(failing + span - 1)} ahead`;
  const of = span > 1 ? `${count(leads, "season")} of ${clock.span(span)}` : clock.span(leads);
  return (
    `${answer}. Over ${count(origins.length, "past forecast")} of ${of}, its typical error was ${amount(rmse, cube.units)}, ` +
    `${compared(rmse, usual.overall.rmse)} that of guessing the usual and ` +
    `${compared(rmse, unchanged.overall.rmse)} that of assuming no change.`
  );
}

/** Which dates were tested, and what the two guesses are. */
function explain({ clock, settings }: Session, { origins, yearly }: Evidence): string {
  const [first, last] = [origins[0], origins[origins.length - 1]].map((seen) => clock.date(seen - 1));
  const fewer = origins.length < settings.tests ? "The record has room for no more tests. " : "";
  return `${fewer}The forecasts started from ${first === last ? first : `${first} to ${last}`}${yearly ? ", once a year" : ""}, each blind to what followed. ${GUESSES}`;
}

function scoreTable({ named }: Evidence, units: string): HTMLElement {
  const rows = named.map(([name, { overall }]) => [
    name,
    bare(overall.rmse, units),
    bare(overall.mae, units),
    percent(overall.coverage[80]),
    percent(overall.coverage[95]),
  ]);
  return table(["Forecast", "RMSE", "MAE", "Inside 80%", "Inside 95%"], rows);
}

function areaTable({ ours: { areas = [] } }: Evidence, units: string): HTMLElement | false {
  const rows = areas.map(({ name, overall }) => [
    name,
    bare(overall.rmse, units),
    percent(overall.coverage[80]),
    skillText(overall.skill.climatology),
    skillText(overall.rpss),
  ]);
  const scores = table(["Area", "RMSE", "Inside 80%", "Skill over the usual", "Skill of the chances"], rows);
  const scroller = h("div", { class: "scroller", tabindex: 0, role: "group", "aria-label": "Scores by area" }, scores);
  return rows.length > 0 && figure("Area by area", scroller);
}

function errorLines({ named, ours, alone, climatology }: Evidence): Line[] {
  return named.map(([label, result]): Line => {
    const values = result.byLead.map(({ rmse }) => rmse);
    if (result === ours) return { label, values, colour: "accent", style: "dots" };
    const colour = result === alone ? "ink" : result === climatology ? "warm" : "muted";
    // Dashes let the forecast show through where a guess does just as well.
    return { label, values, colour, style: values.length > 1 ? "dashed" : "dots" };
  });
}

export const skillView: View = (session, life) => {
  const { store, settings, cube, clock } = session;
  const spanOf = () => session.settings.span ?? 1;
  const task = new Task(life);
  const [summary, scoresArea, areas, method] = [verdict(), div(""), div("outcome"), hint()];
  const [chart, map] = [new Chart(life, 15), dataMap(session, life, { height: 0.46 })];
  const chances = reliabilityPanel(session, life);
  let evidence: Evidence | undefined;
  summary.textContent = "Each test hides what came after a past date and fits the model afresh, so this takes a while.";

  const showMap = () => {
    if (!evidence) return;
    const [ours, baseline] = [evidence.ours.rmseMap, evidence[session.settings.baseline].rmseMap];
    const skill = Array.from(ours.values, (error, i) =>
      baseline.values[i] > 0 ? 1 - (error / baseline.values[i]) ** 2 : Number.NaN,
    );
    const options = { palette: "brown-teal", smooth: isSmooth(session), label: "skill" };
    map.show(withValues(ours, skill, ""), { ...options, range: [-1, 1] }, `Skill against ${session.settings.baseline}`);
  };
  const show = (result: Evidence) => {
    evidence = result;
    const x = indices(result.ours.byLead.length, 1);
    const xLabel = result.span > 1 ? `start of the season, ${clock.leadLabel}` : clock.leadLabel;
    const description = `Typical error${inUnits(cube.units)}, by steps ahead`;
    chart.show({ description, x, lines: errorLines(result), xLabel, span: [0, 0], units: cube.units });
    summary.textContent = judge(session, result);
    fill(scoresArea, scoreTable(result, cube.units));
    fill(areas, areaTable(result, cube.units));
    method.textContent = explain(session, result);
    showMap();
    chances.show(result);
    session.offer = { tables: [{ label: "Scores", suffix: "scores", rows: () => scoreRows(result, cube.units) }] };
  };
  const run = () => task.run("Testing on the past", (control) => gatherEvidence(session, spanOf(), control), show);
  store.on([...METHOD, ...SEASON, "tests", "starts"], run, life);
  session.onAreas(run, life);
  store.on(["baseline"], showMap, life);
  run();

  const tests = including(TESTS, settings.tests, (n) => count(n, "past date"));
  const starts = select("Starting at", STARTS, startsOf(session, spanOf()), (starts) => store.set({ starts }));
  const showStarts = () => {
    starts.hidden = !sameSeasonOrigins(session, spanOf()).length;
    (starts.querySelector("select") as HTMLSelectElement).value = startsOf(session, spanOf());
  };
  store.on(["span", "horizon"], showStarts, life);
  showStarts();
  const against = segments("Against", BASELINES, settings.baseline, (baseline) => store.set({ baseline }));
  const where = figure("Where it beats a simple guess", against, map.element, hint(SKILL));
  where.classList.add("mapped");
  return div(
    "stack roomy",
    toolbar(
      ...modelControls(session, life),
      ...spanControls(session, spanOf()),
      select("Tested from", tests, settings.tests, (tests) => store.set({ tests })),
      starts,
      predictorButton(),
    ),
    task.element,
    summary,
    div(
      "columns wide-right",
      figure(`Typical error${inUnits(cube.units)}: lower is better`, chart.element, scoresArea, method),
      where,
    ),
    chances.element,
    areas,
    predictorPanel(session, life, spanOf),
  );
};
