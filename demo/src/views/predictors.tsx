// Predictors: what became of each, where it matters, and the skill with and without them and the physical models.
import type { Scores } from "rastercast";
import { cellsOf } from "rastercast/kit";
import { type Answer, isCurrent, predictorsOf, sourcesOf } from "../state/answer.js";
import { type Evidence, evidenceFor, focusOf, scoresOf, skillOf, testing } from "../state/evidence.js";
import { type Opened, set, state } from "../state/state.js";
import { Button, Figure, Hint, Table } from "../ui/controls.js";
import { MapView } from "../ui/map.js";
import { Outcome, useAside } from "../ui/work.js";
import { compared, prose, scoreText, t, words } from "../words.js";

function Comparison({ evidence }: { evidence: Evidence }) {
  const { ours, alone = ours, origins, answer } = evidence;
  const { step, area, place, season } = focusOf(evidence, state);
  const [helped, plain] = [ours, alone].map((row) => scoresOf(row, step, area));
  const cells = (scores: Scores) => [
    words.number(scores.rmse * answer.data.units.factor),
    scoreText(skillOf(scores)),
    scoreText(scores.rpss),
  ];
  return (
    <>
      <p>
        {t("predictor.compared", {
          ...sourcesOf(answer.question),
          place,
          season,
          n: origins.length,
          compared: compared(helped.rmse, plain.rmse, 0.005),
        })}
      </p>
      <Table
        columns={[
          t("column.forecast"),
          words.inUnits(t("skill.error"), answer.forecast.mean.units),
          t("skill.overUsual"),
          t("skill.ofChances"),
        ]}
        rows={[
          [t("predictor.with", sourcesOf(answer.question)), ...cells(helped)],
          [t("predictor.without"), ...cells(plain)],
        ]}
      />
    </>
  );
}

function Tests() {
  const { result, task } = useAside(t("work.predictors"), testing, evidenceFor);
  return (
    <>
      <Outcome task={task} />
      {result ? <Comparison evidence={result} /> : <Hint>{!task.outcome.value && t("predictor.testing")}</Hint>}
    </>
  );
}

function Card({ predictor, answer }: { predictor: Opened; answer?: Answer }) {
  const { title, basemap } = predictor;
  const use = answer && predictorsOf(answer).find(({ opened }) => opened === predictor);
  const remove = () => set({ predictors: state.predictors.filter((other) => other !== predictor) });
  const mapped = use?.used && cellsOf(use.pattern) > 1;
  const options = {
    palette: "greens",
    range: [0, 1] as [number, number],
    smooth: true,
    label: t("predictor.matters"),
    basemap,
  };
  return (
    <section class="figure">
      <div class="map-head">
        <h2>{t("predictor.title", { title })}</h2>
        <Button class="quiet" onClick={remove}>
          {t("predictor.remove")}
        </Button>
      </div>
      {mapped && (
        <MapView
          height={0.32}
          scene={{ cube: { ...use.pattern, units: "" }, options, caption: t("predictor.map", { title }) }}
        />
      )}
      <Hint>{prose(use?.verdict, mapped && t("predictor.dark"))}</Hint>
    </section>
  );
}

/** A view that has tested the question gives its `evidence`. Otherwise the tests begin once the answer is there. */
export function Predictors({ answer, evidence }: { answer?: Answer; evidence?: Evidence }) {
  if (!state.predictors.length && !state.guidance.length) return null;
  return (
    <div class="columns two predictors">
      <div class="stack roomy" hidden={!state.predictors.length}>
        {state.predictors.map((predictor, i) => (
          <Card key={i} predictor={predictor} answer={answer} />
        ))}
      </div>
      <Figure title={t("predictor.both", sourcesOf(state))}>
        {evidence ? evidence.alone && <Comparison evidence={evidence} /> : isCurrent(answer) && <Tests />}
      </Figure>
    </div>
  );
}
