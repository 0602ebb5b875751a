// The panel that a click opens: a place's name, its fan chart, and the chart's key.
import { readUnits } from "../cube/words.js";
import { button, make } from "./dom.js";
import { fanChart, fanKeys } from "./fan.js";
import type { Film } from "./film.js";

export class ChartPanel {
  readonly #place = make("span", "place");
  readonly plot = make("div", "plot");
  readonly #keys = make("div", "keys");
  readonly element: HTMLElement;

  constructor(onClose: () => void) {
    const heading = make("div", "row", this.#place, button("close", "×", onClose, "Close the chart"));
    this.element = make("div", "chart", heading, this.plot, this.#keys);
    this.element.hidden = true;
  }

  draw(film: Film, cell: number, lead: number, place: string): void {
    const units = `${readUnits(film.forecast.mean.units).text} ${film.layer === "anomaly" ? "from the usual" : ""}`;
    this.#place.textContent = [place, units.trim()].filter(Boolean).join(" · ");
    this.#keys.replaceChildren(...fanKeys(film).map(([name, words]) => make("span", `key ${name}`, words)));
    this.plot.replaceChildren(fanChart(film, cell, lead, this.plot.clientWidth, this.plot.clientHeight));
  }
}
