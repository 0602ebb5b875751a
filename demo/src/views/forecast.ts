// "Forecast": the map, a timeline from the observations into the forecast, and the fan of one place.
import type { Control, Cube, DrawOptions, Forecast } from "rastercast";
import { Chart } from "../chart.js";
import { clamp, indices, seriesAt, stepsOf } from "../cubes.js";
import { button, div, figure, fill, h, hint, segments, select } from "../dom.js";
import { fanAt, fanPlot } from "../fan.js";
import { MapPanel } from "../map.js";
import { MODELS } from "../models.js";
import { isSmooth, type Scale, scaleOf, valuePalette } from "../scales.js";
import type { Session, View } from "../session.js";
import { PALETTES, type Settings } from "../settings.js";
import { Task } from "../task.js";
import { Timeline } from "../timeline.js";
import { amount, inUnits, number, percent } from "../words.js";
import { modelControls, Notes, placeMap, toolbar, verdict } from "./parts.js";

const LAYERS = [
  ["value", "Value"],
  ["anomaly", "Anomaly"],
  ["uncertainty", "Uncertainty"],
] as const;
const THUMBNAILS = 6;
/** By the first word of a member's name, so that variants of one method count together. */
const MEMBER_NAMES: Record<string, string> = {
  climatology: "the usual",
  persistence: "no change",
  damped: "a fade to the usual",
  recent: "the recent average",
  trend: "the trend",
  drifting: "a cycle of changing strength",
  local: "nearby places",
  lim: "linear dynamics",
  tpca: "wavelet nets",
};
const PALETTE_NAMES: Record<Settings["palette"], string> = {
  auto: "Automatic",
  viridis: "Purple to yellow",
  cividis: "Navy to yellow",
  magma: "Black to cream",
  blues: "Blues",
  greens: "Greens",
  "blue-red": "Blue to red",
  "brown-teal": "Brown to teal",
  "purple-orange": "Purple to orange",
};
const CELLS = [
  ["smooth", "Blended"],
  ["sharp", "Squares"],
] as const;

/** One quantity through time, on one colour scale. */
interface Layer {
  /** The earliest step that it has. */
  first: number;
  label: string;
  scale: Scale;
  /** Where a step of the timeline is kept. */
  find(step: number): [Cube, number];
}

function valueLayer(session: Session, forecast?: Forecast): Layer {
  const { cube, steps } = session;
  return {
    first: 0,
    label: cube.units,
    scale: scaleOf(forecast ? [cube, forecast.mean] : [cube], valuePalette(session)),
    find: (step) => (forecast && step >= steps ? [forecast.mean, step - steps] : [cube, step]),
  };
}

async function chosenLayer(session: Session, forecast: Forecast, control: Control): Promise<Layer> {
  const { cube, steps, settings } = session;
  const { sd, mean, model } = forecast;
  if (settings.layer === "anomaly") {
    const key = ["anomalies", model, mean.values.length, session.limits];
    const anomalies = await session.keep(key, () => session.anomalies(cube, mean, control));
    const label = `${cube.units} from the usual`.trim();
    return { first: 0, label, scale: scaleOf([anomalies], "blue-red"), find: (step) => [anomalies, step] };
  }
  if (settings.layer === "uncertainty" && sd) {
    const label = `standard error${inUnits(cube.units)}`;
    return { first: steps, label, scale: scaleOf([sd], "blues"), find: (step) => [sd, step - steps] };
  }
  return valueLayer(session, forecast);
}

/** The chief members of a blend, with their weights averaged over the leads. */
function blendText({ details }: Forecast): string {
  const shares = new Map<string, number>();
  for (const [member, byLead] of Object.entries((details.weights ?? {}) as Record<string, Float64Array>)) {
    const name = MEMBER_NAMES[member.split("-")[0]] ?? member.replaceAll("-", " ");
    shares.set(name, (shares.get(name) ?? 0) + byLead.reduce((sum, weight) => sum + weight, 0) / byLead.length);
  }
  const chief = [...shares]
    .sort((a, b) => b[1] - a[1])
    .slice(0, 3)
    .filter(([, share]) => share >= 0.05);
  return chief.length ? `Chiefly ${chief.map(([name, share]) => `${name} (${percent(share)})`).join(", ")}.` : "";
}

class ForecastView {
  readonly element: HTMLElement;
  private readonly date = h("h2", { class: "date" });
  private readonly kind = h("span", { class: "badge" });
  private readonly fromHere = button("Forecast from here", () => this.goBack(), "quiet");
  private readonly strip = h("div", { class: "strip", role: "group", "aria-label": "Forecast maps" });
  private readonly placeName = h("h2", {});
  private readonly placeValue = verdict();
  private readonly placeHint = hint();
  private readonly blend = hint();
  private readonly notes = new Notes();
  private readonly map: MapPanel;
  private readonly timeline: Timeline;
  private readonly chart: Chart;
  private readonly task: Task;
  private readonly thumbnails: { map: MapPanel; element: HTMLElement; lead: number }[];
  private layer: Layer;
  private forecast?: Forecast;
  private observed: number[] = [];
  private fan?: ReturnType<typeof fanAt>;

  constructor(
    private readonly session: Session,
    life: AbortSignal,
  ) {
    const { store } = session;
    this.map = placeMap(session, life, 0.52);
    this.timeline = new Timeline(life, (step) => store.set({ lead: step - session.steps + 1 }));
    this.chart = new Chart(life);
    this.task = new Task(life);
    this.thumbnails = indices(THUMBNAILS).map(() => ({
      map: new MapPanel(life, { still: true, height: 0.11 }),
      element: h("button", { type: "button", hidden: true }),
      lead: 0,
    }));
    for (const thumbnail of this.thumbnails) {
      thumbnail.element.addEventListener("click", () => this.timeline.choose(session.steps + thumbnail.lead - 1));
      this.strip.append(thumbnail.element);
    }
    this.element = this.layOut();
    this.layer = valueLayer(session);
    store.on(["model", "horizon", "min", "layer", "palette"], () => this.run(), life);
    store.on(["lead"], () => this.showStep(), life);
    store.on(["cells"], () => this.showAll(), life);
    store.on(["place"], () => this.showPlace(), life);
    life.addEventListener("abort", () => (session.shown = undefined));
    this.showAll();
    this.run();
  }

  private layOut(): HTMLElement {
    const { settings, store } = this.session;
    const layers = segments("Layer", LAYERS, settings.layer, (layer) => store.set({ layer }));
    const palettes = (["auto", ...PALETTES] as const).map((name) => [name, PALETTE_NAMES[name]] as const);
    const looks = toolbar(
      select("Colours", palettes, settings.palette, (palette) => store.set({ palette })),
      this.session.cube.layout === "grid" && select("Cells", CELLS, settings.cells, (cells) => store.set({ cells })),
    );
    const head = div("map-head", div("when", this.date, this.kind, this.fromHere), layers);
    const hero = div("hero", head, this.task.element, this.map.element, this.timeline.element, this.strip);
    const place = figure(this.placeName, this.placeValue, this.chart.element, this.placeHint);
    const [method, ahead, floor] = modelControls(this.session);
    const model = div("stack", toolbar(method, ahead), floor, this.blend);
    return div("split", hero, div("side", model, place, looks, this.notes.element));
  }

  private run(): void {
    const { session } = this;
    const work = async (control: Control) => {
      const forecast = await session.forecast(control);
      return { forecast, layer: await chosenLayer(session, forecast, control) };
    };
    this.task.run("Forecasting", work, ({ forecast, layer }) => {
      this.forecast = session.shown = forecast;
      this.layer = layer;
      this.showAll();
    });
  }

  private get horizon(): number {
    return this.forecast ? stepsOf(this.forecast.mean) : 0;
  }

  private get step(): number {
    const { steps, settings } = this.session;
    return clamp(steps - 1 + settings.lead, this.layer.first, steps - 1 + this.horizon);
  }

  private clock = () => this.session.clock.through(this.forecast?.mean.time ?? null);

  private draw(map: MapPanel, step: number, options: DrawOptions, description: string): void {
    const [cube, at] = this.layer.find(step);
    map.show(cube, { step: at, ...this.layer.scale, smooth: isSmooth(this.session), ...options }, description);
  }

  private showAll(): void {
    const { forecast, horizon, session } = this;
    const shown = Math.min(horizon, THUMBNAILS);
    const clock = this.clock();
    for (const [i, thumbnail] of this.thumbnails.entries()) {
      thumbnail.element.hidden = i >= shown;
      if (i >= shown) continue;
      thumbnail.lead = Math.round(((i + 1) * horizon) / shown);
      const step = session.steps + thumbnail.lead - 1;
      fill(thumbnail.element, thumbnail.map.element, h("span", {}, clock.date(step)));
      this.draw(thumbnail.map, step, { legend: false }, "Forecast map");
    }
    const blend = forecast?.model === "auto" && blendText(forecast);
    this.blend.textContent = blend || MODELS[forecast?.model ?? session.settings.model].note;
    this.notes.show([...session.cube.notes, ...(forecast?.notes ?? [])]);
    this.showPlace();
  }

  private showPlace(): void {
    const { cube, steps, place } = this.session;
    this.observed = seriesAt(cube, place.cells);
    this.fan = this.forecast && fanAt(this.forecast, place.cells);
    this.placeName.textContent = place.name;
    this.placeHint.textContent =
      place.cells.length > 1
        ? "The bands are the average of each place’s own, so they err on the wide side."
        : "Click the map for another place, or drag a box to average it.";
    this.chart.show(fanPlot(this.observed, steps, this.fan, this.clock(), place.name));
    this.showStep();
  }

  private showStep(): void {
    const { step, layer, horizon } = this;
    const { steps, cube } = this.session;
    const [clock, lead] = [this.clock(), step - steps + 1];
    const kind = lead > 0 ? `Forecast, ${clock.span(lead)} ahead` : "Observed";
    this.date.textContent = clock.date(step);
    this.kind.textContent = kind;
    this.kind.classList.toggle("on", lead > 0);
    this.fromHere.hidden = lead >= 0;
    this.draw(
      this.map,
      step,
      { label: layer.label },
      `Map of ${cube.name || "the data"}, ${clock.date(step)}. ${kind}`,
    );
    this.timeline.show({ seen: steps, horizon, first: layer.first, clock }, step);
    for (const thumbnail of this.thumbnails) thumbnail.element.ariaPressed = String(thumbnail.lead === lead);

    const value = lead > 0 && this.fan ? this.fan.mean[lead - 1] : this.observed[step];
    const band = lead > 0 && Number.isFinite(value) ? this.fan?.intervals[0] : undefined;
    const range = band && `${band.coverage}% range ${number(band.lower[lead - 1])} to ${number(band.upper[lead - 1])}`;
    fill(this.placeValue, h("b", {}, amount(value, cube.units)), " ", h("small", {}, range));
  }

  private goBack(): void {
    this.session.store.set({ origin: this.step + 1, view: "past" });
  }
}

export const forecastView: View = (session, life) => new ForecastView(session, life).element;
