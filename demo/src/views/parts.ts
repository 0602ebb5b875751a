// Pieces that several views use.
import type { Model } from "rastercast";
import { type Child, type Choices, div, field, fill, h, optionsOf, select } from "../dom.js";
import type { Session } from "../session.js";
import { MODEL_GROUPS, MODEL_NAMES, sentence } from "../words.js";

const HORIZONS = [1, 2, 3, 4, 6, 9, 12, 18, 24, 36, 48];

export function modelControls({ settings, store, clock }: Session): HTMLElement[] {
  const groups = MODEL_GROUPS.map(([label, models]) =>
    h("optgroup", { label }, ...optionsOf(models.map((model) => [model, MODEL_NAMES[model]]))),
  );
  const model = h("select", { onchange: () => store.set({ model: model.value as Model }) }, ...groups);
  model.value = settings.model;
  const horizons = [...new Set([...HORIZONS, settings.horizon])].sort((a, b) => a - b);
  const choices: Choices<number> = horizons.map((steps) => [steps, clock.span(steps)]);
  return [field("Model", model), select("Ahead", choices, settings.horizon, (horizon) => store.set({ horizon }))];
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
