// What the drawings share: their width, their colours, and when they are drawn again.
import { computed, signal } from "@preact/signals";
import type { RefObject } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { same, state } from "../state/state.js";

const prefersDark = matchMedia("(prefers-color-scheme: dark)");
const systemIsDark = signal(prefersDark.matches);
prefersDark.addEventListener("change", () => (systemIsDark.value = prefersDark.matches));

export const theme = computed(() => (state.theme === "auto" ? (systemIsDark.value ? "dark" : "light") : state.theme));

/** How large type and lines are, and what a colour's name stands for. */
export interface Pen {
  scale: number;
  /** One of the style sheet's colours, by name, or any as CSS writes it. */
  colour(name: string): string;
}

export interface KeyEntry {
  label: string;
  colour: string;
  style?: string;
}

function penOf(element: Element, scale: number): Pen {
  const style = getComputedStyle(element);
  return { scale, colour: (name) => (/^(rgb|#)/.test(name) ? name : style.getPropertyValue(`--${name}`).trim()) };
}

/** Type grows on a wide screen, and drawings grow with it. */
export const screenPen = () => penOf(document.body, Number.parseFloat(getComputedStyle(document.body).fontSize) / 16);

/** Paper is light in any theme. */
export const printPen = (scale = 1) => penOf(document.querySelector(".paper") as Element, scale);

export const newCanvas = (width = 0, height = 0) => Object.assign(document.createElement("canvas"), { width, height });

/** Draws when the box has a width, and again when that, the theme or `content` changes. `draw` may return a clean-up. */
export function useDrawing(box: RefObject<HTMLElement | null>, content: unknown, draw: (width: number) => unknown) {
  const [resizes, setResizes] = useState(0);
  const [drawn, drawnWidth] = [useRef(content), useRef(0)];
  if (!same(content, drawn.current, 4)) drawn.current = content;
  useLayoutEffect(() => {
    const element = box.current as HTMLElement;
    const measure = () => element.clientWidth !== drawnWidth.current && setResizes((n) => n + 1);
    const observer = new ResizeObserver(() => requestAnimationFrame(measure));
    observer.observe(element);
    return () => observer.disconnect();
  }, []);
  useLayoutEffect(() => {
    drawnWidth.current = box.current?.clientWidth ?? 0;
    return (drawnWidth.current ? draw(drawnWidth.current) : undefined) as (() => void) | undefined;
  }, [drawn.current, resizes, theme.value]);
}
