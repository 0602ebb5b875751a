// Builds elements and controls. Text only ever becomes text nodes, so nothing from a file can turn into markup.

export type Child = Node | string | false | null | undefined;
type Attributes = Record<string, string | number | boolean | undefined | EventListener>;

/** A function under "onclick" and the like becomes a listener; false and undefined are left out. */
export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name.slice(2), value);
    else if (value !== false && value !== undefined) element.setAttribute(name, value === true ? "" : String(value));
  }
  fill(element, ...children);
  return element;
}

export function fill(element: Element, ...children: Child[]): void {
  element.replaceChildren(...children.filter((child): child is Node | string => !!child));
}

export function div(className: string, ...children: Child[]): HTMLDivElement {
  return h("div", { class: className }, ...children);
}

export function byId<T extends HTMLElement>(id: string): T {
  return document.getElementById(id) as T;
}

export function button(label: string, onclick: () => void, className = ""): HTMLButtonElement {
  return h("button", { type: "button", class: className, onclick }, label);
}

export function field(label: string, control: HTMLElement): HTMLLabelElement {
  return h("label", { class: "field" }, h("span", {}, label), control);
}

/** Pairs of a value and its label. */
export type Choices<T> = readonly (readonly [T, string])[];

export function optionsOf(choices: Choices<string | number>): HTMLOptionElement[] {
  return choices.map(([value, label]) => h("option", { value }, label));
}

/** Reports a number, or undefined once it is emptied. */
export function numberInput(label: string, value: number | undefined, onChange: (value?: number) => void) {
  const input = h("input", { type: "number", step: "any", value, "aria-label": label });
  input.addEventListener("change", () => onChange(input.value ? input.valueAsNumber : undefined));
  return input;
}

export function select<T extends string | number>(
  label: string,
  choices: Choices<T>,
  value: T,
  onChange: (value: T) => void,
): HTMLLabelElement {
  const control = h("select", { onchange: () => onChange(choices[control.selectedIndex][0]) }, ...optionsOf(choices));
  control.value = String(value);
  return field(label, control);
}

/** Radio buttons that look like one control. */
export function segments<T extends string>(
  label: string,
  choices: Choices<T>,
  value: T,
  onChange: (value: T) => void,
): HTMLElement {
  const radios = choices.map(([choice, text]) => {
    const input = h("input", {
      type: "radio",
      name: label,
      checked: choice === value,
      onchange: () => onChange(choice),
    });
    return h("label", {}, input, h("span", {}, text));
  });
  return h("div", { class: "segments", role: "radiogroup", "aria-label": label }, ...radios);
}

export interface Knob {
  min: number;
  max: number;
  value: number;
  text?: (value: number) => string;
  /** Report every move, not only the release. For changes that cost nothing. */
  live?: boolean;
}

export function slider(label: string, knob: Knob, onChange: (value: number) => void): HTMLElement {
  const { min, max, value, text = String } = knob;
  const input = h("input", { type: "range", min, max, value, "aria-label": label });
  const shown = h("b", {});
  const show = () => {
    shown.textContent = text(input.valueAsNumber);
    input.setAttribute("aria-valuetext", shown.textContent);
  };
  input.addEventListener("input", show);
  input.addEventListener(knob.live ? "input" : "change", () => onChange(input.valueAsNumber));
  show();
  return div("knob", h("span", {}, label), input, shown);
}

/** The first cell of each row is its heading. */
export function table(columns: string[], rows: Child[][]): HTMLElement {
  const row = ([name, ...cells]: Child[]) =>
    h("tr", {}, h("th", { scope: "row" }, name), ...cells.map((cell) => h("td", {}, cell)));
  const head = h("tr", {}, ...columns.map((column) => h("th", { scope: "col" }, column)));
  return h("table", {}, h("thead", {}, head), h("tbody", {}, ...rows.map(row)));
}

export function figure(title: string | HTMLElement, ...children: Child[]): HTMLElement {
  return h("section", { class: "figure" }, typeof title === "string" ? h("h2", {}, title) : title, ...children);
}

/** A part of the page that is folded away until it is wanted. */
export function folded(title: string, ...children: Child[]): HTMLDetailsElement {
  return h("details", { class: "folded" }, h("summary", {}, title), div("stack", ...children));
}

export function hint(text = ""): HTMLParagraphElement {
  return h("p", { class: "hint" }, text);
}

/** Calls back in the frame after an element's width changes, until `life` ends. */
export function onWidth(element: HTMLElement, life: AbortSignal, callback: () => void): void {
  let width = 0;
  const observer = new ResizeObserver(() => {
    if (element.clientWidth === width) return;
    width = element.clientWidth;
    requestAnimationFrame(() => life.aborted || callback());
  });
  observer.observe(element);
  life.addEventListener("abort", () => observer.disconnect());
}

/** The root font size over the usual 16 px: type grows on a wide screen, and drawings grow with it. */
export function typeScale(): number {
  return Number.parseFloat(getComputedStyle(document.documentElement).fontSize) / 16;
}

/** Resolves one of the style sheet's colours, for drawing on a canvas. */
export function colour(name: string, theme?: "print"): string {
  const probe = document.body.appendChild(h("i", { hidden: true, class: theme }));
  probe.style.color = `var(--${name})`;
  const resolved = getComputedStyle(probe).color;
  probe.remove();
  return resolved;
}
