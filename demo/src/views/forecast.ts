// "Forecast": the map, a timeline from the observations into the forecast, and the fan of one place.
import type { Control, Cube, Forecast } from "rastercast";
import { Chart } from "../chart.js";
import type { Clock } from "../clock.js";
import { clamp, difference, indices, stepsOf } from "../cubes.js";
import { button, div, figure, fill, h, hint, segments } from "../dom.js";
import { fanAt, fanPlot, lessUsual, reading, type Story } from "../fan.js";
import type { MapPanel } from "../map.js";
import { MODELS } from "../models.js";
import { PROVISIONAL, provisional } from "../provisional.js";
import { anomalyScale, isSmooth, ranged, type Scale, scaleOf, valuePalette } from "../scales.js";
import type { Scene } from "../scene.js";
import { METHOD, PLACE, type Session, type View } from "../session.js";
import type { Settings } from "../settings.js";
import { placeTables, subjectOf } from "../subject.js";
import { Task } from "../task.js";
import { Timeline } from "../timeline.js";
import { inUnits } from "../words.js";
import { blendText } from "./blend.js";
import { Looks } from "./looks.js";
import { Caution, echo, modelControls, Notes, toolbar, verdict } from "./parts.js";
import { placeControls, placeMap, Strip } from "./picking.js";

const LAYERS = [
  ["value", "Value"],
  ["anomaly", "Anomaly"],
  ["uncertainty", "Uncertainty"],
] as const;
/** An animation leads into the forecast with this many observed maps. */
const FILM_HISTORY = 12;

interface Result {
  forecast: Forecast;
  provisional?: boolean;
  /** Of the observations: on the map, and in the areas. */
  anomalies?: Cube;
  areaAnomalies?: Cube;
}

/** One quantity through time. */
interface Layer {
  name: Settings["layer"];
  label: string;
  past?: { cube: Cube; scale: Scale };
  future?: { cube: Cube; scale: Scale };
}

function layerOf(session: Session, { forecast, anomalies }: Partial<Result> = {}): Layer {
  const { cube, steps, settings } = session;
  if (settings.layer === "anomaly" && forecast?.usual) {
    // A forecast strays less from the usual than the weather does, and would be washed out on the observations' scale.
    const scaled = (cube: Cube) => ({ cube, scale: anomalyScale(session, [cube]) });
    const future = scaled(difference(forecast.mean, forecast.usual));
    return { name: "anomaly", label: "{units} from the usual", past: anomalies && scaled(anomalies), future };
  }
  if (settings.layer === "uncertainty" && forecast?.sd) {
    const scale = scaleOf([forecast.sd], settings.palette === "auto" ? "blues" : settings.palette);
    const label = `standard error${inUnits(cube.units) && " in "}{units}`;
    return { name: "uncertainty", label, future: { cube: forecast.sd, scale } };
  }
  const cubes = [steps ? [cube] : [], forecast ? [forecast.mean] : []].flat();
  const scale = scaleOf(cubes, valuePalette(session));
  const past = steps ? { cube, scale } : undefined;
  return { name: "value", label: "{units}", past, future: forecast && { cube: forecast.mean, scale } };
}

async function compute(session: Session, control: Control, beforeFit: () => Promise<void>): Promise<Result> {
  const forecast = await session.forecast(control, {}, { beforeFit });
  if (session.stored) return { forecast };
  const areaAnomalies = forecast.areas && (await session.engine.anomalies(forecast.areas.history, control));
  return { forecast, anomalies: await session.anomalies(control), areaAnomalies };
}

class ForecastView {
  readonly element: HTMLElement;
  private readonly date = h("h2", { class: "date" });
  private readonly kind = h("span", { class: "badge" });
  private readonly fromHere = button("Forecast from here", () => this.goBack(), "quiet");
  private readonly placeName = h("h2", {});
  private readonly placeValue = verdict();
  private readonly echo = echo();
  private readonly blend = hint();
  private readonly notes = new Notes();
  private readonly caution: Caution;
  private readonly looks: Looks;
  private readonly map: MapPanel;
  private readonly strip: Strip;
  private readonly timeline: Timeline;
  private readonly chart: Chart;
  private readonly task: Task;
  private result?: Result;
  private layer: Layer;
  private story?: Story;

  constructor(
    private readonly session: Session,
    life: AbortSignal,
  ) {
    const { store, steps, stored } = session;
    this.map = placeMap(session, life, { height: 0.52 });
    this.timeline = new Timeline(life, (step) => store.set({ lead: step - steps + 1 }));
    this.strip = new Strip(session, life, (lead) => this.timeline.choose(steps + lead - 1));
    this.chart = new Chart(life, session.single ? 22 : 12);
    this.task = new Task(life);
    this.caution = new Caution(session);
    this.looks = new Looks(session);
    this.element = this.layOut(life);
    this.result = stored && { forecast: stored };
    this.layer = layerOf(session, this.result);
    store.on(METHOD, () => this.run(), life);
    store.on(["layer", "palette", "cells", "range"], () => this.showAll(), life);
    store.on(["lead"], () => this.showStep(), life);
    session.onAreas(() => this.run(), life);
    store.on([...PLACE, "picked"], () => this.showPlace(), life);
    this.showAll();
    this.run();
  }

  private layOut(life: AbortSignal): HTMLElement {
    const { session } = this;
    const { settings, store, stored, single } = session;
    const has = { value: true, anomaly: !stored || stored.usual, uncertainty: !single && (!stored || stored.sd) };
    const choices = LAYERS.filter(([layer]) => has[layer]);
    const layers = segments("Layer", choices, has[settings.layer] ? settings.layer : "value", (layer) =>
      store.set({ layer, range: undefined }),
    );
    const head = div("map-head", div("when", this.date, this.kind, this.fromHere), layers);
    const place = figure(this.placeName, this.placeValue, this.chart.element, placeControls(session, life));
    const middle = single ? [place] : [this.map.element, this.echo];
    const hero = div(
      "hero",
      head,
      this.task.element,
      this.caution.element,
      ...middle,
      this.timeline.element,
      this.strip.element,
    );
    const [method, ahead, floor] = stored ? [] : modelControls(session, life);
    const model = div("stack", method && toolbar(method, ahead), this.blend);
    return div("split", hero, div("side", model, !single && place, floor, this.notes.element), this.looks.element);
  }

  private run(): void {
    const work = (control: Control) => compute(this.session, control, () => this.showProvisional(control));
    this.task.run("Forecasting", work, (result) => {
      this.result = result;
      this.showAll();
    });
  }

  private async showProvisional(control: Control): Promise<void> {
    const forecast = !this.result && (await provisional(this.session, control));
    if (!forecast) return;
    this.result = { forecast: { ...forecast, sd: null, notes: [], noteCodes: [] }, provisional: true };
    this.showAll();
  }

  private get forecast(): Forecast | undefined {
    return this.result?.forecast;
  }

  private get horizon(): number {
    return this.forecast ? stepsOf(this.forecast.mean) : 0;
  }

  private get first(): number {
    return this.layer.past ? 0 : this.session.steps;
  }

  private get step(): number {
    const { steps, settings } = this.session;
    return clamp(steps - 1 + settings.lead, this.first, steps - 1 + this.horizon);
  }

  private get clock(): Clock {
    return this.session.clockThrough(this.forecast);
  }

  private dateOf(step: number): string {
    return this.clock.season(step, this.forecast?.options?.span ?? 1);
  }

  private kindOf(step: number): string {
    const lead = step - this.session.steps + 1;
    if (this.session.stored) return `Saved forecast, ${lead} of ${this.horizon}`;
    const kind = this.result?.provisional ? "Provisional" : "Forecast";
    return lead > 0 ? `${kind}, ${this.clock.span(lead)} ahead` : "Observed";
  }

  private partAt(step: number) {
    return (step < this.session.steps ? this.layer.past : this.layer.future) as NonNullable<Layer["past"]>;
  }

  private sceneOf(step: number): Scene {
    const { session, layer } = this;
    const { cube, scale } = this.partAt(step);
    const at = step < session.steps ? step : step - session.steps;
    const options = { step: at, ...ranged(session, scale), smooth: isSmooth(session), label: layer.label };
    return {
      cube,
      options,
      description: `Map of ${cube.name || "the data"}, ${this.dateOf(step)}. ${this.kindOf(step)}`,
    };
  }

  private film(): Scene[] {
    const end = this.session.steps + this.horizon;
    const first = Math.max(this.first, this.session.steps - FILM_HISTORY);
    return indices(end - first, first).map((step) => this.map.staged(this.sceneOf(step)));
  }

  private showAll(): void {
    const { forecast, session } = this;
    const stepOf = (lead: number) => session.steps + lead - 1;
    this.layer = layerOf(session, this.result);
    this.strip.show(
      this.horizon,
      (lead) => this.dateOf(stepOf(lead)),
      (lead) => this.sceneOf(stepOf(lead)),
    );
    const { name, note } = MODELS[forecast?.model ?? session.settings.model] ?? MODELS.auto;
    const blend = forecast?.model === "auto" && blendText(forecast);
    this.blend.textContent = session.stored
      ? `Made earlier, with the model “${name}”. Nothing is fitted here.`
      : this.result?.provisional
        ? PROVISIONAL
        : blend || note;
    this.notes.show(session, forecast);
    this.caution.show(forecast);
    this.looks.showRange();
    this.showPlace();
  }

  private showPlace(): void {
    const { session, result, clock } = this;
    const { name, history, forecast, at } = subjectOf(session, this.forecast);
    const observed = session.steps ? at(history) : [];
    const anomalies = history === session.cube ? result?.anomalies : result?.areaAnomalies;
    const departures = anomalies ? at(anomalies) : [];
    const usual = forecast?.usual && [...observed.map((value, i) => value - departures[i]), ...at(forecast.usual)];
    const fan = forecast && fanAt(forecast, at);
    const story = {
      name,
      clock,
      observed,
      seen: session.steps,
      fan,
      usual,
      units: forecast?.mean.units ?? history.units,
    };
    this.story = this.layer.name === "anomaly" ? lessUsual(story) : story;
    this.placeName.textContent = name;
    if (result && !result.provisional)
      session.offer = {
        forecast: result.forecast,
        film: () => this.film(),
        tables: placeTables(session, result.forecast),
      };
    this.showStep();
  }

  private showStep(): void {
    const { step, horizon, session, story, first, clock } = this;
    const lead = step - session.steps + 1;
    const { cube, options, description } = this.sceneOf(step);
    this.date.textContent = this.dateOf(step);
    this.kind.textContent = this.kindOf(step);
    this.kind.classList.toggle("on", lead > 0 && !this.result?.provisional);
    this.fromHere.hidden = lead >= 0;
    this.map.show(cube, options, description);
    this.looks.suggest(this.partAt(step).scale);
    this.timeline.show({ seen: session.steps, horizon, first, clock }, step);
    this.strip.press(lead);
    if (!story) return;

    // At a past date the chart stops there too, so that it does not give away what came next.
    const sofar = {
      ...story,
      observed: story.observed.slice(0, step + 1),
      seen: step + 1,
      fan: undefined,
      ahead: horizon,
    };
    this.chart.show(fanPlot(lead < 0 ? sofar : story));
    const { value, range } = reading(story, step);
    const anomaly = this.layer.name === "anomaly";
    const headline = anomaly ? value.replace(/^(?=\d)(?!0( |$))/, "+") : value;
    const rest = [anomaly && "from the usual", range].filter(Boolean).join(", ");
    const tail = rest && `${anomaly ? " " : ", "}${rest}`;
    fill(this.placeValue, h("b", {}, headline), " ", h("small", {}, rest));
    fill(this.echo, `${story.name}: `, h("b", {}, headline), tail);
    this.placeValue.dataset.finding = `${story.name}, ${this.dateOf(step)}: ${headline}${tail}.`;
  }

  private goBack(): void {
    this.session.store.set({ origin: this.step + 1, lead: 1, view: "past" });
  }
}

export const forecastView: View = (session, life) => new ForecastView(session, life).element;
