// "Outlook": the chances for a coming season, on the map and for one place or area.
import type { Control, Forecast } from "rastercast";
import { Chart } from "../chart.js";
import { clamp, indices, stepsOf } from "../cubes.js";
import { button, div, field, figure, fill, folded, h, hint, numberInput, optionsOf, segments } from "../dom.js";
import type { MapPanel } from "../map.js";
import { PROVISIONAL, provisional } from "../provisional.js";
import { isSmooth, scaleOf, valuePalette } from "../scales.js";
import type { Scene } from "../scene.js";
import { METHOD, PLACE, type Session, type View } from "../session.js";
import { areaOf, placeTables, type Subject, subjectOf } from "../subject.js";
import { Task } from "../task.js";
import { factorOf, inUnits } from "../words.js";
import {
  amountsText,
  chanceBar,
  hasNoLean,
  type Odds,
  oddsOf,
  oddsTable,
  passingClause,
  shortChance,
  thirdNames,
  thirdsClause,
  thresholdText,
} from "./chances.js";
import { distributionPlot, LEVELS } from "./distribution.js";
import { unitsControl } from "./looks.js";
import { Caution, echo, modelControls, Notes, toolbar, verdict } from "./parts.js";
import { placeControls, placeMap, Strip } from "./picking.js";
import { predictorButton, predictorPanel } from "./predictors.js";
import { SEASON, seasonOptions, spanControls, spanOf, withTerciles } from "./seasons.js";

const CHANCES = [
  ["terciles", "Likeliest third"],
  ["passing", "Passing a value"],
] as const;

function compute(session: Session, control: Control, beforeFit: () => Promise<void>) {
  const { above } = session.settings;
  const thresholds = above === undefined ? undefined : [session.inSourceUnits(above)];
  const options = { ...seasonOptions(session, spanOf(session)), quantiles: LEVELS, thresholds };
  return withTerciles(session, (terciles) => session.forecast(control, { ...options, ...terciles }, { beforeFit }));
}

/** The years that "usual" is measured over. An end that is left empty is the record's own. */
function normalControl({ store, settings, cube }: Session): HTMLElement {
  const [first, last] = [cube.time?.[0], cube.time?.at(-1)].map((date) => Number.parseInt(date ?? "", 10));
  const ends = [Math.max(first, last - 29), last].map((year, i) =>
    h("input", { type: "number", min: 0, max: 9999, placeholder: year, value: settings.normal?.[i] }),
  );
  const element = toolbar(field("Usual, from", ends[0]), field("Usual, to", ends[1]));
  element.hidden = Number.isNaN(first);
  element.addEventListener("change", () => {
    const normal = ends.map(({ value, placeholder }) => Number(value || placeholder));
    ends[1].setCustomValidity(normal[0] < normal[1] ? "" : "This must be a later year than the first.");
    if (ends.every((end) => end.reportValidity()))
      store.set({ normal: ends.some(({ value }) => value) ? normal : undefined });
  });
  return element;
}

class OutlookView {
  readonly element: HTMLElement;
  private readonly date = h("h2", { class: "date" });
  private readonly kind = h("span", { class: "badge on", hidden: true });
  private readonly layers = div("toolbar");
  private readonly seasons = h("select", { onchange: () => this.choose(this.seasons.selectedIndex + 1) });
  private readonly refusal = div("outcome");
  private readonly placeName = h("h2", {});
  private readonly sentence = verdict();
  private readonly bar = div("");
  private readonly amounts = hint();
  /** The engine's doubts about what counts as usual. */
  private readonly doubts = hint();
  private readonly echo = echo();
  private readonly areas = h("div", {
    class: "scroller under",
    hidden: true,
    tabindex: 0,
    role: "group",
    "aria-label": "Every area",
  });
  private readonly notes = new Notes();
  private readonly threshold: HTMLInputElement | HTMLSelectElement;
  private readonly caution: Caution;
  private readonly map: MapPanel;
  private readonly strip: Strip;
  private readonly chart: Chart;
  private readonly task: Task;
  private forecast?: Forecast;

  constructor(
    private readonly session: Session,
    life: AbortSignal,
  ) {
    const { store } = session;
    this.map = placeMap(session, life, { height: 0.62, readout: (cell) => this.readout(cell) });
    this.strip = new Strip(session, life, (lead) => this.choose(lead));
    this.chart = new Chart(life, session.single ? 18 : 9);
    this.task = new Task(life);
    this.caution = new Caution(session);
    this.threshold = this.thresholdControl();
    this.element = this.layOut(life);
    store.on([...METHOD, ...SEASON, "above"], () => this.run(), life);
    store.on(["chance"], () => this.showAll(), life);
    store.on(["lead"], () => this.showSeason(), life);
    session.onAreas(() => this.run(), life);
    store.on([...PLACE, "picked"], () => this.showPlace(), life);
    this.showLayers();
    this.run();
  }

  private thresholdControl(): HTMLInputElement | HTMLSelectElement {
    const { store, settings, stored } = this.session;
    if (!stored) {
      return numberInput("Chance of more than", settings.above, (above) =>
        store.set({ above, chance: above === undefined ? "terciles" : "passing" }),
      );
    }
    const values = (stored.exceedance ?? []).map(
      ({ threshold }, i) => [i, thresholdText(threshold, stored.mean.units)] as const,
    );
    return h("select", { onchange: () => this.showAll() }, ...optionsOf(values));
  }

  private layOut(life: AbortSignal): HTMLElement {
    const { session } = this;
    const { stored, single, store, cube } = session;
    const head = div("map-head", div("when", this.date, this.kind), this.layers);
    const place = figure(this.placeName, this.sentence, this.bar, this.chart.element, this.amounts);
    const middle = single ? [place] : [this.map.element, this.echo, this.strip.element];
    middle.push(this.doubts);
    const hero = div("hero", head, this.task.element, this.refusal, this.caution.element, ...middle);
    const [length, amount] = stored ? [] : spanControls(session, spanOf(session));
    const season = toolbar(field("Season", this.seasons), length);
    const passing = field(`Chance of more than${stored ? "" : inUnits(cube.units, ",")}`, this.threshold);
    passing.hidden = !!stored && !stored.exceedance?.length;
    const asking = div("stack", toolbar(passing, amount, unitsControl(session)), placeControls(session, life));
    const side = div("side", season, !single && place, asking);
    if (!stored) {
      const [model, ahead, floor] = modelControls(session, life);
      const evidence = button("Has this worked before?", () => store.set({ view: "skill", span: spanOf(session) }));
      const method = folded("Model and usual years", toolbar(model, ahead), floor, normalControl(session));
      side.append(div("pair", evidence, predictorButton()), method);
    }
    side.append(this.notes.element);
    const predictors = !stored && predictorPanel(session, life, () => spanOf(session));
    return div("stack roomy", div("split", hero, side, this.areas), predictors);
  }

  private run(): void {
    const work = (control: Control) => compute(this.session, control, () => this.showProvisional(control));
    this.task.run("Working out the chances", work, ({ result, refusal }) => {
      this.forecast = result;
      const instead = "So there are no thirds to compare with, but the chance of passing a value can still be given.";
      fill(this.refusal, refusal && div("notice", h("p", {}, `${refusal} ${instead}`)));
      this.showAll();
    });
  }

  private async showProvisional(control: Control): Promise<void> {
    const { session } = this;
    const [span, blank] = [spanOf(session), this.kind.hidden];
    const forecast = blank && (await provisional(session, control, { ...seasonOptions(session, span), horizon: 1 }));
    if (!forecast) return;
    this.date.textContent = session.clockThrough(forecast).season(session.steps, span);
    Object.assign(this.kind, { hidden: false, textContent: "Provisional", className: "badge" });
    this.amounts.textContent = PROVISIONAL;
    const options = { ...scaleOf([forecast.mean], valuePalette(session)), smooth: isSmooth(session) };
    this.map.show(forecast.mean, options, `A provisional forecast for ${this.date.textContent}`);
  }

  private choose(lead: number): void {
    this.session.store.set({ lead });
  }

  private get horizon(): number {
    return this.forecast ? stepsOf(this.forecast.mean) : 0;
  }

  private get lead(): number {
    return clamp(this.session.settings.lead, 1, this.horizon);
  }

  /** Whether the map shows the chance of passing a value, and not the thirds. */
  private get passing(): boolean {
    const { forecast, session } = this;
    if (session.stored && !forecast?.exceedance?.length) return false;
    return session.settings.chance === "passing" || (!!forecast && !forecast.terciles);
  }

  private get exceedance() {
    return this.forecast?.exceedance?.[this.thresholdIndex];
  }

  private get thresholdIndex(): number {
    return "selectedIndex" in this.threshold ? this.threshold.selectedIndex : 0;
  }

  private oddsOf(subject: Subject): Odds | undefined {
    return oddsOf(subject, this.lead, this.thresholdIndex);
  }

  private dateOf(lead: number): string {
    const { session, forecast } = this;
    return session.clockThrough(forecast).season(session.steps + lead - 1, forecast?.options?.span ?? 1);
  }

  private readout(cell: number): string {
    const { forecast, session } = this;
    const at: Subject["at"] = (layer) =>
      indices(this.horizon).map((step) => layer.values[(step * layer.values.length) / this.horizon + cell]);
    const odds = this.oddsOf({ name: "", history: session.cube, forecast, at }) as Odds;
    if (this.passing && odds.passing) return passingClause(odds).join("");
    if (!odds.thirds?.every(Number.isFinite)) return Number.isNaN(odds.mean) ? "no data" : "no thirds";
    return `${thirdNames(session.cube)
      .map((name, i) => `${name} ${shortChance(odds.thirds?.[i] ?? 0)}`)
      .join("  ")}\n`;
  }

  private sceneOf(lead: number, { mean, terciles }: Forecast): Scene {
    const { session, exceedance } = this;
    const [step, name] = [lead - 1, `Outlook for ${mean.name || "the data"}, ${this.dateOf(lead)}`];
    if (this.passing && exceedance) {
      const over = `chance of more than ${thresholdText(exceedance.threshold, mean.units)}`;
      const { probability } = exceedance;
      const cube = { ...probability, values: probability.values.map((chance) => 100 * chance) };
      const options = {
        step,
        palette: "blues",
        range: [0, 100] as [number, number],
        smooth: isSmooth(session),
        label: "% chance",
      };
      return { cube: { ...cube, units: "%" }, options, description: `${name}: ${over}` };
    }
    return {
      cube: mean,
      options: { step, terciles },
      description: `${name}: ${terciles ? "the likeliest third, and its chance" : "the forecast"}`,
    };
  }

  private showLayers(): void {
    const { store, stored } = this.session;
    const both = !stored || (!!stored.terciles && !!stored.exceedance?.length);
    if (!this.layers.hasChildNodes())
      this.layers.append(segments("Chance", CHANCES, "terciles", (chance) => store.set({ chance })));
    this.layers.querySelectorAll("input")[this.passing ? 1 : 0].checked = true;
    this.layers.hidden = !both || (!!this.forecast && !this.forecast.terciles);
  }

  /** With no value typed yet, a round one near the place's forecast is a place to start. */
  private suggestThreshold(forecast: Forecast): void {
    const { store, cube } = this.session;
    const odds = this.oddsOf(subjectOf(this.session, forecast));
    const value = [odds?.mean, forecast.mean.values.find(Number.isFinite)].find(Number.isFinite) ?? 0;
    const width = (odds?.range && odds.range.high - odds.range.low) || Math.abs(value) || 1;
    const unit = 10 ** Math.floor(Math.log10(width / 2));
    const above = Number((Math.round(value / unit) * unit * factorOf(cube.units)).toPrecision(8));
    this.threshold.value = String(above);
    store.set({ above });
  }

  private showAll(): void {
    const { forecast, session, horizon } = this;
    this.showLayers();
    if (!forecast) return;
    if (this.passing && !session.stored && session.settings.above === undefined) this.suggestThreshold(forecast);
    fill(this.seasons, ...optionsOf(indices(horizon, 1).map((lead) => [lead, this.dateOf(lead)])));
    this.strip.show(
      horizon,
      (lead) => this.dateOf(lead),
      (lead) => this.sceneOf(lead, forecast),
    );
    Object.assign(this.kind, { hidden: false, className: "badge on" });
    this.kind.textContent = session.stored ? "Saved outlook" : `Outlook from ${session.clock.date(session.steps - 1)}`;
    this.notes.show(session, forecast);
    this.doubts.textContent = forecast.notes.filter((_, i) => forecast.noteCodes?.[i] === "normal-period").join(" ");
    this.caution.show(forecast, !this.passing && hasNoLean(forecast));
    this.showSeason();
  }

  private showSeason(): void {
    const { forecast, lead } = this;
    if (!forecast) return;
    const { cube, options, description } = this.sceneOf(lead, forecast);
    this.date.textContent = this.dateOf(lead);
    this.seasons.selectedIndex = lead - 1;
    this.strip.press(lead);
    this.map.show(cube, options, description);
    this.showPlace();
  }

  private showPlace(): void {
    const { forecast, session, lead } = this;
    const subject = subjectOf(session, forecast);
    const odds = this.oddsOf(subject);
    this.placeName.textContent = subject.name;
    if (!forecast || !odds) return;
    const waiting = session.stored ? "a saved forecast has no chances for a box" : "working out its own chances";
    const clause = this.passing ? odds.passing && passingClause(odds) : odds.thirds && thirdsClause(session.cube, odds);
    const [chance, words] = clause ?? ["", waiting];
    fill(this.sentence, `${this.dateOf(lead)}: `, chance && h("b", {}, chance), `${words}.`);
    fill(this.echo, `${subject.name}: `, chance && h("b", {}, chance), `${words}.`);
    fill(this.bar, chanceBar(session.cube, odds));
    const passing =
      !this.passing && odds.passing
        ? ` ${passingClause(odds)
            .join("")
            .replace(/^./, (first) => first.toUpperCase())}.`
        : "";
    this.amounts.textContent = amountsText(odds) + passing;
    this.sentence.dataset.finding = `${subject.name}, ${this.sentence.textContent} ${this.amounts.textContent}`;
    const plot = distributionPlot(session, subject, lead, odds);
    this.chart.element.hidden = !plot;
    if (plot) this.chart.show(plot);
    this.showAreas(forecast);
    const film = () => indices(this.horizon, 1).map((lead) => this.map.staged(this.sceneOf(lead, forecast)));
    session.offer = { forecast, film, tables: placeTables(session, forecast) };
  }

  private showAreas(forecast: Forecast): void {
    const { session } = this;
    const areas = session.areaSet && !session.place.box && session.hasAreas(forecast) ? forecast.areas : undefined;
    this.areas.hidden = !areas;
    if (!areas) return;
    const hadFocus = this.areas.querySelector("button:focus");
    const rows = indices(areas.mean.x.length).map((index): [HTMLElement, Odds] => {
      const subject = areaOf(areas, index);
      const pick = button(subject.name, () => session.store.set({ area: index + 1 }), "link");
      pick.ariaPressed = String(index === session.place.area);
      return [pick, this.oddsOf(subject) as Odds];
    });
    fill(this.areas, oddsTable(session.cube, rows));
    if (hadFocus) rows[session.place.area ?? 0][0].focus();
  }
}

export const outlookView: View = (session, life) => new OutlookView(session, life).element;
