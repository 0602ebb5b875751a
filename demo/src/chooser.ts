// The dialog that chooses which part of a file to read: variable, level, dates, box and coarseness, and where it lies.
import type { Control, Cube, Engine, RastercastError } from "rastercast";
import { dayOf } from "./clock.js";
import { cut, indices } from "./cubes.js";
import { button, byId, div, field, fill, h, hint, optionsOf } from "./dom.js";
import { MapPanel } from "./map.js";
import { cellsInBox, readCrs } from "./places.js";
import { read, withBasemap } from "./read.js";
import type { Opened, Origin } from "./session.js";
import { LIMITS, openOptions, type Part } from "./settings.js";
import { messageOf, Task } from "./task.js";
import { count, inUnits } from "./words.js";

type Contents = Awaited<ReturnType<Engine["inspect"]>>;
type Variable = Contents["variables"][number];

export interface Choice {
  engine: Engine;
  origin: Origin;
  contents: Contents;
  /** The dates could be day first or month first. `contents` reads them as `part` says, or else by a guess. */
  eitherOrder: boolean;
  part: Part;
  /** Why the files could not simply be opened. */
  problem?: RastercastError;
  onOpen(opened: Opened): void;
}

/** About as many values as forecast in seconds, and as many cells as a preview needs. */
const COMFORTABLE_VALUES = 10_000_000;
const PREVIEW_CELLS = 40_000;
const TOO_LARGE = "This is too much to read at once. Choose fewer dates or a smaller box, or merge neighbouring cells.";
const TOO_OFTEN =
  "This is too much to read step by step, so the steps can be combined as they are read. For rain, choose their sum.";
const WHICH_ORDER = "These dates could be day first or month first. Choose how they are written.";
const EDGES = ["West", "South", "East", "North"];
const STEP_LENGTHS = [
  ["PT1H", "hour"],
  ["P1D", "day"],
  ["P7D", "week"],
  ["P1M", "month"],
  ["P1Y", "year"],
] as const;
/** What steps may be combined into, and its length in days. */
const PERIODS = [
  ["day", "days", 1],
  ["week", "weeks", 7],
  ["dekad", "ten-day periods", 10],
  ["month", "months", 30.4],
  ["year", "years", 365],
] as const;
const REDUCTIONS = [
  ["mean", "mean"],
  ["sum", "sum"],
  ["min", "least"],
  ["max", "greatest"],
] as const;
/** Months are offered for a record of at least this many days, which leaves enough of them to forecast. */
const DAYS_FOR_MONTHS = 3 * 365;
const DATE_ORDERS = [
  ["", "as the file shows"],
  ["dmy", "day first"],
  ["mdy", "month first"],
] as const;

/** Lets a table be listed and previewed before its order is chosen. No date that it gives is shown or kept. */
export const GUESSED_ORDER = "dmy";

const product = (numbers: number[]) => numbers.reduce((a, b) => a * b, 1);
const isGrid = ({ shape }: Variable) => shape.length > 2;
const cellsIn = (variable: Variable) => product(variable.shape.slice(isGrid(variable) ? -2 : -1));
const daysIn = ({ first, last }: Variable) => (first && last ? dayOf(last) - dayOf(first) : 0);
const input = (type: string, value?: string | number) => h("input", { type, value, step: type === "number" && "any" });

class Chooser {
  private readonly dialog = byId<HTMLDialogElement>("chooser");
  private readonly closed = new AbortController();
  private readonly task = new Task(this.closed.signal);
  private readonly previewTask = new Task(this.closed.signal);
  private readonly map = new MapPanel(this.closed.signal, { height: 0.3, onPick: (place) => this.setBox(place) });
  private readonly variable = h("select", { onchange: () => this.showVariable() });
  private readonly level = h("select", { onchange: () => this.preview() });
  private readonly from = input("text");
  private readonly to = input("text");
  private readonly start = h("input", { type: "text", placeholder: "2000-01" });
  private readonly every = h("select", {}, ...optionsOf(STEP_LENGTHS));
  private readonly dates = h("select", { onchange: () => this.reorder() }, ...optionsOf(DATE_ORDERS));
  private readonly per = h("select", { onchange: () => (this.reduce.disabled = !this.per.value) });
  private readonly reduce = h("select", {}, ...optionsOf(REDUCTIONS));
  private readonly edges = EDGES.map(() => input("number"));
  private readonly coarsen = h("input", { type: "number", min: 1, max: LIMITS.coarsen, placeholder: 1 });
  private readonly crs = h("input", { type: "text", placeholder: "EPSG:32631, or UTM 31N" });
  private readonly crsField = field("Coordinate system, for coasts and place names", this.crs);
  private readonly fields = div("fields");
  private readonly size = hint();
  private contents: Contents;
  private previewed?: Cube;

  constructor(private readonly choice: Choice) {
    const { contents, part, problem } = choice;
    this.contents = contents;
    fill(this.variable, ...optionsOf(contents.variables.map(({ name, units }) => [name, name + inUnits(units, ",")])));
    const named = contents.variables.findIndex(({ name }) => name === part.variable);
    this.variable.selectedIndex =
      named >= 0
        ? named
        : Math.max(
            0,
            contents.variables.findIndex(({ secondary }) => !secondary),
          );
    for (const name of ["from", "to", "start", "coarsen", "dates", "crs"] as const)
      this[name].value = String(part[name] ?? "");
    for (const [i, edge] of this.edges.entries()) edge.value = String(part.bbox?.[i] ?? "");
    if (choice.eitherOrder) this.dates.options[0].text = "choose…";
    this.every.value = part.every ?? "P1M";
    this.reduce.value = part.reduce ?? "mean";
    this.crsField.hidden = !part.crs;
    this.layOut();
    this.showVariable();
    if (choice.eitherOrder && !part.dates) this.task.fail(WHICH_ORDER);
    else if (problem?.code === "too-large") this.proposeLess();
    else if (problem) this.task.fail(messageOf(problem));
  }

  private get chosen(): Variable {
    return this.contents.variables[this.variable.selectedIndex];
  }

  private layOut(): void {
    const { dialog, choice } = this;
    const box = div("fields", ...this.edges.map((edge, i) => field(EDGES[i], edge)));
    box.addEventListener("change", () => this.markBox());
    const actions = div(
      "actions",
      button("Cancel", () => dialog.close()),
      h("button", { class: "primary" }, "Open"),
    );
    const heading = h("h2", { id: "chooser-title" }, `What to read from ${choice.origin.title}`);
    const advice = hint("Drag a box on the map, or type its edges. Leave them empty for the whole area.");
    const form = h(
      "form",
      { class: "stack" },
      heading,
      this.size,
      this.task.element,
      this.fields,
      this.crsField,
      this.map.element,
      advice,
      box,
      actions,
    );
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      this.open();
    });
    fill(dialog, form);
    dialog.addEventListener("close", () => this.closed.abort(), { once: true });
    dialog.showModal();
  }

  private showVariable(): void {
    const { chosen, choice } = this;
    const { first, levels = [], shape } = chosen;
    const focused = document.activeElement as HTMLElement | null;
    fill(this.level, ...optionsOf(levels.map((level) => [level, String(level)])));
    this.level.selectedIndex = Math.max(0, levels.indexOf(choice.part.level as number));
    this.showDates();
    this.showPeriods(this.per.length ? this.per.value : choice.part.per);
    const places = isGrid(chosen) ? `${shape.slice(-2).join(" × ")} cells` : count(cellsIn(chosen), "place");
    this.size.textContent = `${count(shape[0], "step")} of ${places}.`;
    const dated = first
      ? [field("From", this.from), field("To", this.to)]
      : [field("First date", this.start), field("One step is a", this.every)];
    fill(
      this.fields,
      field("Variable", this.variable),
      levels.length > 1 && field("Level", this.level),
      (choice.eitherOrder || !!choice.part.dates) && field("Dates are written", this.dates),
      ...dated,
      ...(this.per.length > 1 ? [field("Combine steps into", this.per), field("Taking their", this.reduce)] : []),
      isGrid(chosen) && field("Merge cells, n by n", this.coarsen),
    );
    focused?.focus();
    this.preview();
  }

  /** Lists the periods that are longer than a step, and that the record holds several of. */
  private showPeriods(value = ""): void {
    const days = daysIn(this.chosen);
    const step = days / (this.chosen.shape[0] - 1);
    const periods = PERIODS.filter(([, , length]) => length > 1.2 * step && 2 * length <= days);
    fill(this.per, ...optionsOf([["", "don’t combine"], ...periods.map(([per, label]) => [per, label] as const)]));
    this.per.value = periods.some(([per]) => per === value) ? value : "";
    this.reduce.disabled = !this.per.value;
  }

  /** Fills in a way to make too large a file fit: by months, or else by days, and then by merging cells. */
  private proposeLess(): void {
    const { chosen } = this;
    this.showPeriods(daysIn(chosen) >= DAYS_FOR_MONTHS ? "month" : "day");
    const length = PERIODS.find(([per]) => per === this.per.value)?.[2];
    const steps = length ? daysIn(chosen) / length : chosen.shape[0];
    const merged = Math.ceil(Math.sqrt((steps * cellsIn(chosen)) / COMFORTABLE_VALUES));
    if (isGrid(chosen) && merged > 1) this.coarsen.value = String(merged);
    this.task.fail(length ? TOO_OFTEN : TOO_LARGE);
  }

  private showDates(): void {
    const { first, last } = this.chosen;
    const known = !this.choice.eitherOrder || this.dates.value;
    [this.from.placeholder, this.to.placeholder] = [first, last].map(
      (date) => (known && date?.replace(/T.*/, "")) || "",
    );
  }

  /** The order that `contents` reads the dates in. */
  private get dateOrder(): Part["dates"] {
    return this.choice.eitherOrder ? (this.part.dates ?? GUESSED_ORDER) : undefined;
  }

  private reorder(): void {
    const { engine, origin } = this.choice;
    const work = (control: Control) => engine.inspect(origin.files, { dateOrder: this.dateOrder, ...control });
    this.task.run("Reading the dates", work, (contents) => {
      this.contents = contents;
      this.showDates();
    });
  }

  private get part(): Part {
    const text = (control: HTMLInputElement | HTMLSelectElement) =>
      (control.isConnected && control.value.trim()) || undefined;
    const number = (control: HTMLInputElement | HTMLSelectElement) =>
      text(control) ? Number(control.value) : undefined;
    const edges = this.edges.map(number);
    const [variable, from, to, start, crs] = [this.variable, this.from, this.to, this.start, this.crs].map(text);
    return {
      ...{ variable, from, to, start, level: number(this.level), coarsen: number(this.coarsen) },
      crs: crs && readCrs(crs),
      every: start && this.every.value,
      per: text(this.per) as Part["per"],
      reduce: text(this.per) ? (this.reduce.value as Part["reduce"]) : undefined,
      dates: text(this.dates) as Part["dates"],
      bbox: edges.includes(undefined) ? undefined : (edges as number[]),
    };
  }

  /** Draws the first step, coarsely. The edges can still be typed when that fails, so a failure is not shown. */
  private preview(): void {
    const { engine, origin } = this.choice;
    const { variable, level } = this.part;
    const { chosen, dateOrder: dates } = this;
    const coarsen = isGrid(chosen) ? Math.ceil(Math.sqrt(cellsIn(chosen) / PREVIEW_CELLS)) : undefined;
    const options = openOptions({ variable, level, dates, coarsen, to: chosen.first ?? undefined });
    const work = (control: Control) => withBasemap(engine.open(origin.files, { ...options, ...control }));
    this.previewTask.run("Reading a preview", work, ({ cube, basemap }) => {
      this.map.basemap = basemap;
      if (!basemap?.projection) this.crsField.hidden = false;
      this.previewed = cut(cube, 0, 1);
      this.map.show(this.previewed, { legend: false, axes: true }, "The first step");
      this.markBox();
    });
  }

  private setBox(place: number[]): void {
    for (const i of indices(4)) this.edges[i].value = place.length === 4 ? String(place[i]) : "";
    this.markBox();
  }

  private markBox(): void {
    const { bbox } = this.part;
    this.map.mark({ cells: bbox && this.previewed ? cellsInBox(this.previewed, bbox) : [] });
  }

  private open(): void {
    const { engine, origin, onOpen } = this.choice;
    const { part } = this;
    if (this.choice.eitherOrder && !part.dates) {
      this.task.fail(WHICH_ORDER);
      return;
    }
    if (!part.bbox && this.edges.some((edge) => edge.value)) {
      this.task.fail("Give all four edges of the box, or none.");
      return;
    }
    const work = (control: Control) => read(engine, origin, part, control);
    this.task.run("Reading", work, (opened) => {
      this.dialog.close();
      onOpen(opened);
    });
  }
}

export function choosePart(choice: Choice): void {
  new Chooser(choice);
}
