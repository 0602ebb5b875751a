// Every attribute as a property.
import { ATTRIBUTES } from "./attributes.js";

export const ALL_ATTRIBUTES: readonly string[] = [...Object.values(ATTRIBUTES).flat(), "forecast", "title"];

/** "" turns a flag on, as it does in markup, which frameworks pass on to the property. */
export function reflect(element: Element, name: string, value: unknown): void {
  if (value === null || value === undefined || value === false) element.removeAttribute(name);
  else element.setAttribute(name, value === true ? "" : String(value));
}

const READERS = {
  text: (text: string | null) => text,
  number: (text: string | null) => (text?.trim() && text.trim() !== "none" ? Number(text) : text?.trim() || null),
  flag: (text: string | null) => (text?.trim() === "amount" ? "amount" : text !== null),
};

/** dry-limit is dryLimit. */
const propertyOf = (name: string) => name.replace(/-(.)/g, (_, letter) => letter.toUpperCase());

export function defineProperties(prototype: object): void {
  for (const kind of ["text", "number", "flag"] as const) {
    for (const name of ATTRIBUTES[kind]) {
      Object.defineProperty(prototype, propertyOf(name), {
        configurable: true,
        enumerable: true,
        get(this: Element) {
          return READERS[kind](this.getAttribute(name));
        },
        set(this: Element, value: unknown) {
          reflect(this, name, value);
        },
      });
    }
  }
}

/** What a page set before the element was defined lies on the element itself, and hides the property. */
export function adoptEarlyProperties(element: Element): void {
  const early = Object.keys(element);
  for (const name of ALL_ATTRIBUTES.filter((each) => early.includes(propertyOf(each)))) {
    const value = Reflect.get(element, propertyOf(name));
    Reflect.deleteProperty(element, propertyOf(name));
    reflect(element, name, value);
  }
}
