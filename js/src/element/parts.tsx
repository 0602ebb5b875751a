// What the element's components share.
import type { ComponentChildren, RefObject } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";

/** Gives an element a class that is also its name as a CSS part. */
export const part = (name: string) => ({ class: name, part: name });

/** The width and the height of an element, as they change. */
export function useSize(box: RefObject<HTMLElement | null>): [number, number] {
  const [[width, height], setSize] = useState([0, 0]);
  useLayoutEffect(() => {
    const element = box.current as HTMLElement;
    const measure = () => setSize([element.clientWidth, element.clientHeight]);
    const observer = new ResizeObserver(() => requestAnimationFrame(measure));
    observer.observe(element);
    measure();
    return () => observer.disconnect();
  }, [box]);
  return [width, height];
}

/** A visitor's choice, which holds until what it was chosen instead of changes. */
export function useChoice<T>(initial: T, resetBy: string | number): [T, (value: T) => void] {
  const [chosen, setChosen] = useState<{ value: T; resetBy: unknown }>();
  if (chosen && chosen.resetBy !== resetBy) setChosen(undefined);
  return [chosen?.resetBy === resetBy ? chosen.value : initial, (value) => setChosen({ value, resetBy })];
}

interface ButtonProps {
  name: string;
  /** For a button whose text is a sign. */
  label?: string;
  open?: boolean;
  onClick(): void;
  children: ComponentChildren;
}

export function Button({ name, label, open, onClick, children }: ButtonProps) {
  return (
    <button type="button" {...part(name)} aria-label={label} aria-expanded={open} onClick={onClick}>
      {children}
    </button>
  );
}
