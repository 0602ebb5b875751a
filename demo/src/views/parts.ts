// Pieces that several views use.
import type { Forecast, Model } from "rastercast";
import { extremesOf } from "../cubes.js";
import { button, type Child, type Choices, div, field, fill, h, hint, optionsOf, select } from "../dom.js";
import { MODEL_IDS, MODELS } from "../models.js";
import type { Session } from "../session.js";
import { bare, sentence } from "../words.js";

const HORIZONS = [1, 2, 3, 4, 6, 9, 12, 18, 24, 36, 48];
const SCALES: Record<string, string> = { log: "logarithms", sqrt: "square roots" };
const NO_SKILL = "Tested on the past, this forecast did no better than guessing what is usual for the season.";
const NO_LEAN = "The map is pale because no third is favoured anywhere, in any of these seasons.";

/** What the engine chose by itself, in words. */
function choiceText({ choices, cube }: Session, low?: number | null, high?: number | null): string {
  const [least, most] = [low, high].map((end) =>
    typeof end === "number" ? bare(end, cube.units).replace(/\.0+$/, "") : "",
  );
  const limits =
    least && most
      ? `stays between ${least} and ${most}`
      : least
        ? `never goes below ${least}`
        : most && `never goes above ${most}`;
  const scale = SCALES[choices?.transform ?? ""];
  const choice = [limits, scale && `works with ${scale}`].filter(Boolean).join(" and ");
  return choice && `Chosen from the record: the forecast ${choice}.`;
}

/** Shows the engine's choice until the user makes one. Offered wherever the data come close to zero and never pass it. */
function floorControl(session: Session, life: AbortSignal): HTMLElement {
  const { store, source } = session;
  const [least, most] = extremesOf(source);
  const [name, advice] = [h("span", {}), hint()];
  const control = h(
    "select",
    {},
    ...optionsOf([
      ["none", "Possible"],
      ["floor", "Impossible"],
    ]),
  );
  const element = div("stack floor", h("label", { class: "field" }, name, control), advice);
  const show = () => {
    const { choices, settings } = session;
    const [low, high] = Array.isArray(choices?.bounds) ? choices.bounds : [];
    const own = settings.min !== undefined || settings.limits === "none";
    const floored = own ? settings.min !== undefined : low === 0 || (choices?.transform ?? "none") in SCALES;
    name.textContent = `Below ${settings.min ? bare(settings.min, source.units) : "zero"}`;
    control.value = floored ? "floor" : "none";
    advice.textContent = own ? "" : choiceText(session, low, high);
    advice.hidden = !advice.textContent;
    element.hidden = !(own || !advice.hidden || (choices && least >= 0 && least < most / 10));
  };
  control.addEventListener("change", () => {
    const { min = 0 } = session.settings;
    store.set(control.value === "floor" ? { min, limits: undefined } : { min: undefined, limits: "none" });
  });
  store.on(["choices", "min", "limits"], show, life);
  show();
  return element;
}

function modelGroups({ cube, single, settings }: Session): HTMLElement[] {
  const suits = (model: Model) =>
    !MODELS[model].grids || (cube.layout === "grid" && !single) || model === settings.model;
  const labels = new Set(MODEL_IDS.map((model) => MODELS[model].group));
  return Array.from(labels, (label) => {
    const members = MODEL_IDS.filter((model) => MODELS[model].group === label && suits(model));
    return h("optgroup", { label }, ...optionsOf(members.map((model) => [model, MODELS[model].name])));
  });
}

/** Choices that always hold the current value, which a link may have set to anything. */
export function including(values: number[], value: number, text: (value: number) => string): Choices<number> {
  return [...new Set([...values, value])].sort((a, b) => a - b).map((each) => [each, text(each)]);
}

/** The model, how far ahead, and the floor. */
export function modelControls(session: Session, life: AbortSignal): HTMLElement[] {
  const { settings, store, clock } = session;
  const model = h("select", { onchange: () => store.set({ model: model.value as Model }) }, ...modelGroups(session));
  model.value = settings.model;
  const horizons = including(HORIZONS, settings.horizon, (steps) => clock.span(steps));
  return [
    field("Model", model),
    select("Ahead", horizons, settings.horizon, (horizon) => store.set({ horizon })),
    floorControl(session, life),
  ];
}

export function toolbar(...children: Child[]): HTMLElement {
  return div("toolbar", ...children);
}

/** The one sentence that a view comes down to. */
export function verdict(): HTMLElement {
  return h("p", { class: "verdict", role: "status" });
}

/** Repeats the picked place's figures under the map on a narrow screen, where the side panel is out of sight. */
export function echo(): HTMLElement {
  return h("p", { class: "echo", "aria-hidden": "true" });
}

/** Says beside the map that a forecast is not to be relied on. */
export class Caution {
  readonly element = h("div", { class: "outcome", role: "status" });

  constructor(private readonly session: Session) {}

  show(forecast?: Forecast, pale = false): void {
    const { store, stored } = this.session;
    const test = () => store.set({ view: "skill", span: forecast?.options?.span });
    const evidence = !stored && button("See the tests", test, "link");
    const text = [forecast?.noteCodes?.includes("no-skill") && NO_SKILL, pale && NO_LEAN].filter(Boolean).join(" ");
    fill(this.element, !!text && div("notice caution", h("p", {}, text), evidence));
  }
}

/** What the engine assumed or changed, folded away. */
export class Notes {
  private readonly list = h("ul", {});
  private readonly summary = h("summary", {});
  readonly element = h("details", { class: "folded notes", hidden: true }, this.summary, this.list);

  show({ cube, stored, basemap }: Session, forecast?: Forecast): void {
    const notes = [
      stored ? [] : cube.notes,
      cube.crs ? basemap?.note : undefined,
      forecast?.notes,
      forecast?.areas?.notes,
    ];
    const distinct = [...new Set(notes.flat())].filter((note) => note !== undefined);
    this.element.hidden = !distinct.length;
    this.summary.textContent = `Notes on the data and the method (${distinct.length})`;
    fill(this.list, ...distinct.map((note) => h("li", {}, sentence(note))));
  }
}
