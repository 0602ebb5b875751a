// Physical models: each one's past skill and weight, and its raw forecast beside the calibrated one.
import { useMemo } from "preact/hooks";
import type { Cube } from "rastercast";
import { amountPalette, Clock, cellsOf, cut, difference } from "rastercast/kit";
import { chooseModelPart, openModels, openSampleModels } from "../files/desk.js";
import type { Answer } from "../state/answer.js";
import { rawOf } from "../state/guidance.js";
import { type Opened, set, state } from "../state/state.js";
import { Button, choicesOf, Figure, Hint, pickFiles, Segments, Table } from "../ui/controls.js";
import { MapView } from "../ui/map.js";
import { anomalyScale, paletteOr, scaleOf, valuePalette } from "../ui/scales.js";
import { dataScene, type Scene } from "../ui/scene.js";
import { amountText } from "../ui/values.js";
import { prose, scoreText, t, words } from "../words.js";
import { notesOf } from "./notes.js";
import { marksOf } from "./picking.js";

export function GuidanceButtons() {
  const { sample, cube } = state.record;
  if (!cube.time) return null;
  return (
    <>
      <Button onClick={() => pickFiles(openModels)}>{t("guidance.add")}</Button>
      {sample?.models && !state.guidance.length && (
        <Button onClick={() => openSampleModels(sample)}>{t("guidance.try")}</Button>
      )}
    </>
  );
}

export const Unguided = ({ answer }: { answer?: Answer }) => (
  <Hint>{answer && state.guidance.length > 0 && !answer.question.guidance.length && t("guidance.unused")}</Hint>
);

/** Each model's map, and then the forecast's. Those in the same units share their colours. */
function scenesOf(answer: Answer, step: number, asAnomalies: boolean): Scene[] {
  const [{ forecast, clock, guidance = [], question, data }, { mean }] = [answer, answer.forecast];
  const [season, mapOf] = [clock.season(step), (cube: Cube) => cut(cube, step, step + 1)];
  const models = guidance.flatMap((model, i) => {
    const { raw, usual } = rawOf(model, mean, step) ?? {};
    if (!raw || !usual) return [];
    const { basemap, title } = question.guidance[i];
    const [cube, own] = [asAnomalies ? difference(raw, usual) : raw, raw.units === question.record.cube.units];
    // Of a season that has begun, a model forecasts only the rest.
    const caption = t("guidance.raw", { title, season: raw.time ? new Clock(words, raw).date(0) : season });
    return { cube: own ? data.units.cube(cube, asAnomalies ? 0 : 1) : cube, options: { basemap }, caption };
  });
  const cube = asAnomalies && forecast.usual ? difference(mapOf(mean), mapOf(forecast.usual)) : mapOf(mean);
  const own = dataScene(cube, { dates: !asAnomalies }, t("guidance.calibrated", { season }), marksOf(answer));
  return [...models, own].map((scene, _, all) => {
    const alike = [scene, ...all].flatMap(({ cube }) => (cube.units === scene.cube.units ? cube : []));
    const palette =
      scene.cube.units === mean.units ? valuePalette() : paletteOr(amountPalette(scene.cube) ?? "viridis");
    const label = asAnomalies ? t("legend.anomaly", { units: "{units}" }) : undefined;
    const scale = asAnomalies ? anomalyScale(alike) : scaleOf(alike, palette);
    return { ...scene, options: { ...scene.options, ...scale, label, axes: false, locator: false } };
  });
}

function Maps({ answer, step }: { answer: Answer; step: number }) {
  const layer = state.layer === "anomaly" ? "anomaly" : "value";
  const scenes = useMemo(() => scenesOf(answer, step, layer === "anomaly"), [answer, step, layer, state.palette]);
  const layers = choicesOf(["value", "anomaly"], (name) => t(`layer.${name}`));
  const alone = ({ cube, options }: Scene) =>
    options.dates ? amountText(cube, 0, cube.values[0]) : words.amount(cube.values[0], cube.units);
  return (
    <div class="stack">
      <Segments
        label={t("layer")}
        value={layer}
        choices={layers}
        onChange={(layer) => set({ layer, range: undefined })}
      />
      <div class={scenes.length === 2 || scenes.length === 4 ? "columns two" : "columns three"}>
        {scenes.map((scene, i) => (
          <Figure key={`${i} of ${scenes.length}`} title={scene.caption}>
            {cellsOf(scene.cube) > 1 ? <MapView scene={scene} height={0.4} /> : <p>{alone(scene)}</p>}
          </Figure>
        ))}
      </div>
      <Hint>{t("guidance.maps")}</Hint>
    </div>
  );
}

function Buttons({ model }: { model: Opened }) {
  const remove = () => set({ guidance: state.guidance.filter((other) => other !== model) });
  return (
    <div class="actions">
      {!model.sample && (
        <Button class="link" aria-label={t("guidance.part", model)} onClick={() => chooseModelPart(model)}>
          {t("part")}
        </Button>
      )}
      <Button class="link" aria-label={t("guidance.remove", model)} onClick={remove}>
        {t("predictor.remove")}
      </Button>
    </div>
  );
}

/** With a `step`, it has that season's maps too. A saved outlook has only its models' figures. */
export function Guidance({ answer, step }: { answer?: Answer; step?: number }) {
  const { guidance: weighed = [] } = answer?.forecast ?? {};
  const figures = ({ correlation = Number.NaN, weight = Number.NaN } = {}) => [
    scoreText(correlation),
    words.percent(weight),
  ];
  const rows = state.record.stored
    ? weighed.map((model) => [model.name, ...figures(model)])
    : state.guidance.map((model) => [
        model.title,
        ...figures(weighed[answer?.question.guidance.indexOf(model) ?? -1]),
        <Buttons key={model.id} model={model} />,
      ]);
  if (!rows.length) return null;
  const columns = [t("guidance.model"), t("guidance.correlation"), t("guidance.weight"), ""].slice(0, rows[0].length);
  const ignored = answer ? notesOf(answer, "guidance-ignored") : [];
  return (
    <div class="stack roomy guidance">
      <Figure title={t("guidance.title")}>
        <Table columns={columns} rows={rows} />
        <Hint>{prose(...ignored, t("guidance.meaning"))}</Hint>
      </Figure>
      {answer?.guidance?.length && step !== undefined ? <Maps answer={answer} step={step} /> : null}
    </div>
  );
}
