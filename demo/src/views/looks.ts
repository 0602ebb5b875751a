// How the maps look: their colours, their range, and their units.
import { isKelvin } from "../cubes.js";
import { type Child, div, field, h, select } from "../dom.js";
import type { Scale } from "../scales.js";
import type { Session } from "../session.js";
import { PALETTES, type Settings } from "../settings.js";
import { factorOf } from "../words.js";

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
const TEMPERATURES = [
  ["kelvin", "K"],
  ["celsius", "°C"],
] as const;

export function unitsControl({ opened, celsius, store }: Session): Child {
  // What was typed in the old units would mean something else in the new.
  const onChange = (units: string) =>
    store.set({ units: units === "celsius" ? units : undefined, range: undefined, above: undefined });
  return isKelvin(opened.cube) && select("Units", TEMPERATURES, celsius ? "celsius" : "kelvin", onChange);
}

export class Looks {
  readonly element: HTMLElement;
  private readonly ends = [0, 1].map(() =>
    h("input", { type: "number", step: "any", onchange: () => this.setRange() }),
  );

  constructor(private readonly session: Session) {
    const { settings, store, cube } = session;
    const palettes = (["auto", ...PALETTES] as const).map((name) => [name, PALETTE_NAMES[name]] as const);
    const fields = [
      select("Colours", palettes, settings.palette, (palette) => store.set({ palette })),
      div("toolbar", field("Colours from", this.ends[0]), field("Colours to", this.ends[1])),
      ...(cube.layout === "grid" ? [select("Cells", CELLS, settings.cells, (cells) => store.set({ cells }))] : []),
    ];
    for (const part of fields) part.classList.add("mapped");
    this.element = div("toolbar under", ...fields, unitsControl(session));
    this.showRange();
  }

  showRange(): void {
    for (const [i, end] of this.ends.entries()) end.value = String(this.session.settings.range?.[i] ?? "");
  }

  /** An end that is left empty stays where the automatic scale has it. */
  suggest({ range }: Scale): void {
    const tenth = 10 ** Math.floor(Math.log10((range[1] - range[0]) / 10));
    for (const [i, end] of this.ends.entries()) {
      const round = Math.round(range[i] / tenth) * tenth * factorOf(this.session.cube.units);
      end.placeholder = String(Number(round.toPrecision(8)));
    }
  }

  private setRange(): void {
    const range = this.ends.map(({ value, placeholder }) => Number(value || placeholder));
    const wanted = this.ends.some(({ value }) => value);
    this.ends[1].setCustomValidity(!wanted || range[0] < range[1] ? "" : "This must be more than the other end.");
    if (this.ends[1].reportValidity()) this.session.store.set({ range: wanted ? range : undefined });
  }
}
