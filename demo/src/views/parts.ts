// Pieces that several views use.
import type { Model } from "rastercast";
import { extremesOf } from "../cubes.js";
import { type Child, type Choices, div, field, fill, h, optionsOf, select } from "../dom.js";
import { MapPanel } from "../map.js";
import { MODEL_IDS, MODELS } from "../models.js";
import type { Session } from "../session.js";
import { number, sentence } from "../words.js";

const HORIZONS = [1, 2, 3, 4, 6, 9, 12, 18, 24, 36, 48];

const FLOORS = [
  ["none", "Possible"],
  ["floor", "Impossible"],
] as const;

/** Offered for data that, like rain, come close to zero and never pass it, and whenever a link has set a floor. */
function floorControl({ cube, settings, store }: Session): Child {
  const [low, high] = extremesOf(cube);
  if (settings.min === undefined && !(low >= 0 && low < high / 10)) return false;
  const min = settings.min ?? 0;
  const onChange = (floor: string) => store.set({ min: floor === "none" ? undefined : min });
  return select(`Below ${min ? number(min) : "zero"}`, FLOORS, settings.min === undefined ? "none" : "floor", onChange);
}

function modelGroups(): HTMLElement[] {
  const labels = new Set(MODEL_IDS.map((model) => MODELS[model].group));
  return Array.from(labels, (label) => {
    const members = MODEL_IDS.filter((model) => MODELS[model].group === label);
    return h("optgroup", { label }, ...optionsOf(members.map((model) => [model, MODELS[model].name])));
  });
}

export function modelControls(session: Session): Child[] {
  const { settings, store, clock } = session;
  const model = h("select", { onchange: () => store.set({ model: model.value as Model }) }, ...modelGroups());
  model.value = settings.model;
  const horizons = [...new Set([...HORIZONS, settings.horizon])].sort((a, b) => a - b);
  const choices: Choices<number> = horizons.map((steps) => [steps, clock.span(steps)]);
  return [
    field("Model", model),
    select("Ahead", choices, settings.horizon, (horizon) => store.set({ horizon })),
    floorControl(session),
  ];
}

/** A map on which the session's place is shown and picked. */
export function placeMap(session: Session, life: AbortSignal, height?: number): MapPanel {
  const map = new MapPanel(life, { height, onPick: (place) => session.store.set({ place }) });
  map.mark(session.place.cells);
  session.store.on(["place"], () => map.mark(session.place.cells), life);
  return map;
}

export function toolbar(...children: Child[]): HTMLElement {
  return div("toolbar", ...children);
}

/** The one sentence that a view comes down to. */
export function verdict(): HTMLElement {
  return h("p", { class: "verdict", role: "status" });
}

/** What the engine assumed or changed, folded away. */
export class Notes {
  private readonly list = h("ul", {});
  private readonly summary = h("summary", {});
  readonly element = h("details", { class: "notes", hidden: true }, this.summary, this.list);

  show(notes: string[]): void {
    const distinct = [...new Set(notes)];
    this.element.hidden = !distinct.length;
    this.summary.textContent = `Notes on the data and the method (${distinct.length})`;
    fill(this.list, ...distinct.map((note) => h("li", {}, sentence(note))));
  }
}
