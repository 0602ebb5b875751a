// "Is it any good?": forecasts from several past dates, scored against two guesses that need no model.
import type { Backtest, Control, Model } from "rastercast";
import { Chart, type Line } from "../chart.js";
import { indices, withValues } from "../cubes.js";
import { div, figure, fill, hint, segments, select, table } from "../dom.js";
import { MapPanel } from "../map.js";
import { MODELS } from "../models.js";
import { isSmooth } from "../scales.js";
import type { Session, View } from "../session.js";
import { Task } from "../task.js";
import { amount, compared, count, inUnits, number, percent } from "../words.js";
import { modelControls, toolbar, verdict } from "./parts.js";

type Result = Backtest["results"][number];

const BASELINES = [
  ["climatology", "The usual"],
  ["persistence", "No change"],
] as const;
const GUESSES =
  "“The usual” is each place’s average, and “no change” keeps its latest departure from that. Both follow any seasons that the record shows.";
const TESTS = [3, 6, 12, 24];

function backtest(session: Session, control: Control): Promise<Backtest> {
  const { model, horizon, tests } = session.settings;
  const models = [...new Set<Model>([model, "climatology", "persistence"])];
  return session.keep(["backtest", model, horizon, tests, session.limits], () =>
    session.engine.backtest(session.cube, { models, horizon, origins: tests, ...session.limits, ...control }),
  );
}

const resultOf = ({ results }: Backtest, model: Model) => results.find((result) => result.model === model) as Result;

function nameOf(model: Model): string {
  const plain = BASELINES.find(([baseline]) => baseline === model)?.[1];
  return plain ? `${plain} (${model})` : MODELS[model].name;
}

function judge({ cube, clock }: Session, scores: Backtest): string {
  const [ours] = scores.results;
  const [usual, unchanged] = [resultOf(scores, "climatology"), resultOf(scores, "persistence")];
  const { rmse } = ours.overall;
  const beats = (lead: number) =>
    ours.byLead[lead].rmse < 0.98 * Math.min(usual.byLead[lead].rmse, unchanged.byLead[lead].rmse);
  const failing = indices(ours.byLead.length).find((lead) => !beats(lead)) ?? ours.byLead.length;
  const overall = rmse < 0.98 * Math.min(usual.overall.rmse, unchanged.overall.rmse);
  let answer = overall ? "Yes, on the whole" : "Not here";
  if (failing === ours.byLead.length) answer = "Yes";
  else if (failing > 0) answer = `${overall ? "Yes," : "Only"} up to ${clock.span(failing)} ahead`;
  return (
    `${answer}. Over ${count(scores.origins.length, "past forecast")} of ${clock.span(ours.byLead.length)}, its typical error was ${amount(rmse, cube.units)}, ` +
    `${compared(rmse, usual.overall.rmse)} that of guessing the usual and ` +
    `${compared(rmse, unchanged.overall.rmse)} that of assuming no change.`
  );
}

/** Which dates were tested, and what the two guesses are. */
function explain({ clock, settings }: Session, { origins }: Backtest): string {
  const [first, last] = [origins[0], origins[origins.length - 1]].map((seen) => clock.date(seen - 1));
  const fewer = origins.length < settings.tests ? "The record has room for no more tests. " : "";
  return `${fewer}The forecasts started from ${first === last ? first : `${first} to ${last}`}, each blind to what followed. ${GUESSES}`;
}

function scoreTable({ results }: Backtest): HTMLElement {
  const rows = results.map(({ model, overall }) => [
    nameOf(model),
    number(overall.rmse),
    number(overall.mae),
    percent(overall.coverage[80]),
    percent(overall.coverage[95]),
  ]);
  return table(["Forecast", "RMSE", "MAE", "Inside 80%", "Inside 95%"], rows);
}

export const skillView: View = (session, life) => {
  const { store, settings, cube } = session;
  const task = new Task(life);
  const [summary, scoresArea, method] = [verdict(), div(""), hint()];
  const chart = new Chart(life, 15);
  const map = new MapPanel(life, { height: 0.46 });
  let scores: Backtest | undefined;
  summary.textContent = "Each test hides what came after a past date and fits the model afresh, so this takes a while.";

  const showMap = () => {
    if (!scores) return;
    const [ours, baseline] = [scores.results[0].rmseMap, resultOf(scores, session.settings.baseline).rmseMap];
    const skill = Array.from(ours.values, (error, i) =>
      baseline.values[i] > 0 ? 1 - (error / baseline.values[i]) ** 2 : Number.NaN,
    );
    const options = { palette: "brown-teal", smooth: isSmooth(session), label: "skill" };
    map.show(withValues(ours, skill, ""), { ...options, range: [-1, 1] }, `Skill against ${session.settings.baseline}`);
  };
  const show = (result: Backtest) => {
    scores = result;
    const colours: Partial<Record<Model, string>> = { climatology: "warm", persistence: "muted" };
    const lines = result.results.map(({ model, byLead }): Line => {
      return {
        label: nameOf(model),
        values: byLead.map(({ rmse }) => rmse),
        colour: colours[model] ?? "accent",
        // Dashes let the forecast show through where a guess does just as well.
        style: colours[model] && byLead.length > 1 ? "dashed" : "dots",
      };
    });
    const x = indices(result.results[0].byLead.length, 1);
    const [length, unit] = session.clock.span(1).split(" ");
    const xLabel = length === "1" ? `${unit}s ahead` : `steps of ${length} ${unit} ahead`;
    chart.show({ description: "Typical error by steps ahead", x, lines, xLabel, span: [0, 0] });
    summary.textContent = judge(session, result);
    fill(scoresArea, scoreTable(result));
    method.textContent = explain(session, result);
    showMap();
  };
  const run = () => task.run("Testing on the past", (control) => backtest(session, control), show);
  store.on(["model", "horizon", "min", "tests"], run, life);
  store.on(["baseline"], showMap, life);
  run();

  const tests = [...new Set([...TESTS, settings.tests])].map((n) => [n, count(n, "past date")] as const);
  const against = segments("Against", BASELINES, settings.baseline, (baseline) => store.set({ baseline }));
  return div(
    "stack roomy",
    toolbar(
      ...modelControls(session),
      select("Tested from", tests, settings.tests, (tests) => store.set({ tests })),
    ),
    task.element,
    summary,
    div(
      "columns wide-right",
      figure(`Typical error${inUnits(cube.units)}: lower is better`, chart.element, scoresArea, method),
      figure(
        "Where it beats a simple guess",
        against,
        map.element,
        hint(
          "Skill is the share of the guess’s squared error that the forecast removes: 1 is perfect, and below 0 is worse than the guess.",
        ),
      ),
    ),
  );
};
