// "Is it any good?": the chosen season and place, forecast from past dates and scored against two plain guesses.
import { useMemo } from "preact/hooks";
import type { BacktestRow, Cube } from "rastercast";
import { Offering } from "../download/offer.js";
import { openToCheck } from "../files/desk.js";
import { sum } from "../state/cubes.js";
import {
  type Evidence,
  evidenceFor,
  type Focus,
  focusOf,
  scoresOf,
  skillMaps,
  skillOf,
  startsOf,
  testing,
  usualErrorOf,
  yearlyOrigins,
} from "../state/evidence.js";
import { set, state } from "../state/state.js";
import { areasOnMap } from "../state/subject.js";
import { Chart } from "../ui/chart.js";
import { Button, choicesOf, Figure, Hint, pickFiles, Segments, Select, Table, Verdict } from "../ui/controls.js";
import { dataScene } from "../ui/scene.js";
import { ErrorText, Outcome, useAnswer } from "../ui/work.js";
import { prose, scoreText, t, words } from "../words.js";
import {
  AmountControl,
  FloorControl,
  isSingle,
  ModelControls,
  PredictorButton,
  SeasonControl,
  SpanControl,
  TestsControl,
} from "./asking.js";
import { outlookTag } from "./chances.js";
import { Guidance, GuidanceButtons } from "./guidance.js";
import { AreaControl, marksOf, PlaceMap } from "./picking.js";
import { Predictors } from "./predictors.js";
import {
  beats,
  chancesText,
  datesText,
  errorPlot,
  errorText,
  ownRows,
  reachText,
  reliabilityPlot,
  scoreRows,
} from "./scores.js";

type Props = { evidence: Evidence; focus: Focus };

const inside = (coverage: number) => t("skill.inside", { coverage });

/** A map of skill for the chosen season, whose colours end at `reach`. Nothing for a single series. */
function useSkillScene(
  { evidence, focus: { step, season, subject } }: Props,
  of: "chances" | typeof state.baseline,
  reach: number,
) {
  const maps = useMemo(() => skillMaps(evidence), [evidence]);
  const cube: Cube | undefined = maps[of];
  if (!cube || isSingle()) return undefined;
  const options = {
    step: maps.pooled ? 0 : step,
    palette: "brown-teal",
    range: [-reach, reach] as [number, number],
    label: t("skill"),
  };
  const caption = t(maps.pooled && of === "climatology" ? "skill.map.average" : `skill.map.${of}`, {
    season: maps.pooled ? t("skill.allSeasons") : season,
  });
  return dataScene(
    { ...cube, units: "" },
    options,
    caption,
    marksOf(evidence.answer, subject.isArea ? subject : undefined),
  );
}

function Errors({ evidence, focus }: Props) {
  const [{ answer, ours, persistence, origins }, { step, area, season, subject }] = [evidence, focus];
  const [scene, plot] = [useSkillScene({ evidence, focus }, state.baseline, 1), errorPlot(evidence, focus)];
  const verdict = prose(t(beats(evidence, step, area) ? "skill.yes" : "skill.no"), errorText(evidence, focus));
  const error = (value: number) => words.number(value * answer.data.units.factor);
  const rowOf = ([name, row]: [string, BacktestRow]) => {
    const { rmse, mae, coverage } = scoresOf(row, step, area);
    return [name, error(rmse), error(mae), words.percent(coverage[80]), words.percent(coverage[95])];
  };
  const usual = [
    t("baseline.climatology"),
    error(usualErrorOf(scoresOf(ours, step, area))),
    t("none"),
    t("none"),
    t("none"),
  ];
  const guesses = choicesOf(["climatology", "persistence"], (name) => t(`baseline.${name}`));
  return (
    <>
      <div class="stack">
        <Verdict>{verdict}</Verdict>
        <Hint>
          {prose(reachText(evidence, focus), (subject.isArea || isSingle()) && t("skill.few", { n: origins.length }))}
        </Hint>
      </div>
      <div class="columns wide-right">
        <Figure title={plot.caption}>
          <Chart plot={plot} />
          <Table
            columns={[season, t("skill.rmse"), t("skill.mae"), inside(80), inside(95)]}
            rows={[...ownRows(evidence).map(rowOf), usual, rowOf([t("baseline.persistence"), persistence])]}
          />
          <Hint>
            {prose(origins.length < state.tests && t("skill.noRoom"), datesText(evidence), t("skill.guesses"))}
          </Hint>
        </Figure>
        {scene && (
          <Figure title={scene.caption}>
            <Segments
              label={t("skill.against")}
              value={state.baseline}
              choices={guesses}
              onChange={(baseline) => set({ baseline })}
            />
            <PlaceMap answer={answer} scene={scene} height={0.46} />
            <Hint>{t("skill.meaning")}</Hint>
          </Figure>
        )}
      </div>
      <Offering
        answer={answer}
        findings={[verdict, datesText(evidence)]}
        rows={[[plot, scene]]}
        tables={[{ label: t("download.scores"), suffix: "scores", rows: () => scoreRows(evidence, focus) }]}
        tag={outlookTag(answer, subject, step)}
      />
    </>
  );
}

/** An area has too few cases for a reliability diagram, so that is always the whole map's. */
function Chances({ evidence, focus }: Props) {
  const [{ answer, ours, refusal }, scene] = [evidence, useSkillScene({ evidence, focus }, "chances", 0.5)];
  const [everywhere, finding] = [
    scoresOf(ours, focus.step),
    chancesText(scoresOf(ours, focus.step, focus.area), focus),
  ];
  const { roc, reliability = [] } = everywhere;
  const [plot, n] = [reliabilityPlot(everywhere), sum(reliability.map(({ count }) => count))];
  if (!n)
    return (
      <p class="finding">
        {t("skill.noChances")} {!!refusal && <ErrorText error={refusal} />}
      </p>
    );
  return (
    <>
      <p class="finding">{finding}</p>
      <div class="columns wide-right">
        <Figure title={t("reliability.title")}>
          <Chart plot={plot} />
          <Hint>
            {t("reliability.meaning", { n })}{" "}
            {roc && t("reliability.roc", { below: scoreText(roc.below), above: scoreText(roc.above) })}
          </Hint>
        </Figure>
        {scene && (
          <Figure title={scene.caption}>
            <PlaceMap answer={answer} scene={scene} height={0.46} />
            <Hint>{t("skill.rpss")}</Hint>
          </Figure>
        )}
      </div>
      <Offering findings={[finding]} rows={[[plot, scene]]} />
    </>
  );
}

function ByArea({ evidence: { answer, ours }, focus: { step, season } }: Props) {
  const rows = areasOnMap(answer).map(({ name, index }) => {
    const scores = scoresOf(ours, step, index);
    return [
      name,
      words.number(scores.rmse * answer.data.units.factor),
      words.percent(scores.coverage[80]),
      scoreText(skillOf(scores)),
      scoreText(scores.rpss),
    ];
  });
  if (!rows.length || answer.areas?.isBox) return null;
  const [title, columns] = [
    t("skill.byArea", { season }),
    [t("column.area"), t("skill.rmse"), inside(80), t("skill.overUsual"), t("skill.ofChances")],
  ];
  return (
    <Figure title={title}>
      <Table label={title} columns={columns} lesser={[false, true, true]} rows={rows} />
    </Figure>
  );
}

export function SkillView() {
  const { result: evidence, task } = useAnswer(t("work.testing"), testing, evidenceFor);
  const [answer, focus] = [evidence?.answer, evidence && focusOf(evidence, state)];
  const starts = choicesOf(["any", "same"], (name) => t(`skill.starts.${name}`));
  return (
    <div class="stack roomy">
      <div class="toolbar">
        <SeasonControl answer={answer} nameOf={focus?.nameOf} />
        <AreaControl answer={answer} none={t("skill.wholeMap")} />
        <SpanControl />
        <AmountControl />
        <ModelControls />
        <TestsControl />
        {yearlyOrigins(testing()).length > 0 && !state.guidance.length && (
          <Select
            label={t("skill.starts")}
            value={startsOf(testing())}
            choices={starts}
            onChange={(starts) => set({ starts })}
          />
        )}
        <FloorControl answer={answer} />
        <PredictorButton />
        <GuidanceButtons />
        <Button onClick={() => pickFiles(openToCheck)}>{t("check.saved")}</Button>
      </div>
      <Outcome task={task} />
      {evidence && focus ? (
        <>
          <Errors evidence={evidence} focus={focus} />
          <Chances evidence={evidence} focus={focus} />
          <ByArea evidence={evidence} focus={focus} />
        </>
      ) : (
        <Hint>{!task.outcome.value && t("skill.waiting")}</Hint>
      )}
      <Guidance answer={answer} />
      <Predictors answer={answer} evidence={evidence} />
    </div>
  );
}
