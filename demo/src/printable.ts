// Maps and charts say here how to draw themselves again for a figure: in light colours, at any size.
import { colour } from "./dom.js";

export interface KeyEntry {
  label: string;
  colour: string;
  style?: string;
}

export interface Print {
  canvas: HTMLCanvasElement;
  caption: string;
  key?: KeyEntry[];
}

/** `width` is in CSS pixels, and `scale` is the figure's pixels to each. Gives nothing while there is nothing to show. */
export type Printer = (width: number, scale: number) => Print | undefined | Promise<Print | undefined>;

export const printers = new WeakMap<Element, Printer>();

export const printColour = (name: string) => colour(name, "print");
