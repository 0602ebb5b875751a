// Buttons, fields, tables and text. Each shows what it is given, and holds no value of its own.
import type { ButtonHTMLAttributes, ComponentChildren } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Key, Values } from "rastercast/kit";
import { pickedFiles } from "../files/drop.js";
import { readNumber, typedText } from "../typed.js";
import { t, words } from "../words.js";

export type Children = { children?: ComponentChildren };
/** A value, its label, and the heading that it stands under. */
export type Choices<T> = readonly (readonly [value: T, label: string, group?: string])[];

interface Choosing<T> {
  label: string;
  value: T;
  choices: Choices<T>;
  onChange(value: NoInfer<T>): void;
}

/** A message, with its <b> in bold. */
export const rich = <K extends Key>(key: K, ...values: Values<K>) =>
  words.pieces((text) => <b>{text}</b>, key, ...values);

export const Button = (props: ButtonHTMLAttributes<HTMLButtonElement>) => <button type="button" {...props} />;

export const Hint = ({ children }: Children) => (children ? <p class="hint">{children}</p> : null);

/** The one sentence that a view comes down to. */
export const Verdict = ({ children }: Children) => (
  <p class="verdict" role="status">
    {children}
  </p>
);

export function Notice({ kind = "", actions, children }: Children & { kind?: string; actions?: ComponentChildren }) {
  return (
    <div class={`notice ${kind}`}>
      <p>{children}</p>
      {actions && <div class="toolbar">{actions}</div>}
    </div>
  );
}

export function Figure({ title, children }: Children & { title: ComponentChildren }) {
  return (
    <section class="figure">
      <h2>{title}</h2>
      {children}
    </section>
  );
}

export function Folded({ title, children }: Children & { title: string }) {
  return (
    <details class="folded">
      <summary>{title}</summary>
      <div class="stack">{children}</div>
    </details>
  );
}

export function Field({ label, children }: Children & { label: string }) {
  return (
    // biome-ignore lint/a11y/noLabelWithoutControl: the child is the control
    <label class="field">
      <span>{label}</span>
      {children}
    </label>
  );
}

export function Select<const T extends string | number>({ label, value, choices, onChange }: Choosing<T>) {
  const options = (group?: string) =>
    choices
      .filter((choice) => choice[2] === group)
      .map(([each, text]) => (
        <option key={each} value={each}>
          {text}
        </option>
      ));
  const groups = [...new Set(choices.flatMap(([, , group]) => group ?? []))];
  return (
    <Field label={label}>
      <select
        value={value}
        onChange={({ currentTarget }) => {
          const [chosen] = choices[currentTarget.selectedIndex];
          currentTarget.value = `${value}`;
          onChange(chosen);
        }}
      >
        {options()}
        {groups.map((group) => (
          <optgroup key={group} label={group}>
            {options(group)}
          </optgroup>
        ))}
      </select>
    </Field>
  );
}

export const choicesOf = <const T,>(values: readonly T[], label: (value: T) => string): Choices<T> =>
  values.map((value) => [value, label(value)]);

/** Choices of numbers that always hold the current one, which a link may have set to anything. */
export function including(values: number[], value: number, text: (value: number) => string): Choices<number> {
  return choicesOf(
    [...new Set([...values, value])].sort((a, b) => a - b),
    text,
  );
}

/** Radio buttons that look like one control. */
export function Segments<const T extends string>({ label, value, choices, onChange }: Choosing<T>) {
  return (
    <div class="segments" role="radiogroup" aria-label={label}>
      {choices.map(([each, text]) => (
        <label key={each}>
          <input type="radio" name={label} checked={each === value} onChange={() => onChange(each)} />
          <span>{text}</span>
        </label>
      ))}
    </div>
  );
}

interface InputProps {
  label: string;
  value?: string | number;
  placeholder?: string;
  /** The least and the most, of a whole number. */
  whole?: [number, number];
  /** Either one makes the field's type. It is given undefined once that is emptied, and may return a complaint. */
  onText?(text: string | undefined): unknown;
  onNumber?(value: number | undefined): unknown;
}

/**
 * What is being typed is left alone, whatever else is drawn again. A number is typed as text, because a browser's own
 * field reads by the browser's language and not the page's: one in English makes 15 of "1,5".
 */
export function Input({ label, value = "", placeholder, whole, onText, onNumber }: InputProps) {
  const input = useRef<HTMLInputElement>(null);
  const shown = typeof value === "number" ? typedText(value) : value;
  useLayoutEffect(() => {
    if (input.current) input.current.value = shown;
    input.current?.setCustomValidity("");
  }, [shown]);
  const take = (text?: string) => {
    if (!onNumber) return onText?.(text);
    const number = text === undefined ? text : readNumber(text);
    if (typeof number === "string") return number;
    if (number === undefined || !whole) return onNumber(number);
    const [least, most] = whole;
    const fits = Number.isInteger(number) && number >= least && number <= most;
    return fits ? onNumber(number) : t("typed.whole", { least: `${least}`, most: `${most}` });
  };
  const onChange = ({ currentTarget: box }: { currentTarget: HTMLInputElement }) => {
    const complaint = take(box.value.trim() || undefined);
    box.setCustomValidity(typeof complaint === "string" ? complaint : "");
    box.reportValidity();
  };
  // A phone's pad for decimals has no minus sign.
  const numeric = onNumber && ({ class: "number", inputMode: whole && whole[0] >= 0 ? "numeric" : "text" } as const);
  return (
    <Field label={label}>
      <input ref={input} type="text" {...numeric} placeholder={placeholder} onChange={onChange} />
    </Field>
  );
}

interface SliderProps {
  label: string;
  range: [number, number];
  value: number;
  text?(value: number): string;
  /** Report every move, not only the release. For changes that cost nothing. */
  live?: boolean;
  onChange(value: number): void;
}

export function Slider({
  label,
  range: [min, max],
  value,
  text = (each) => words.exact(each),
  live,
  onChange,
}: SliderProps) {
  const [held, setHeld] = useState<number>();
  const at = held ?? Math.min(value, max);
  return (
    <div class="knob">
      <span>{label}</span>
      <input
        type="range"
        {...{ min, max }}
        value={at}
        aria-label={label}
        aria-valuetext={text(at)}
        onInput={({ currentTarget }) => (live ? onChange : setHeld)(currentTarget.valueAsNumber)}
        onChange={({ currentTarget }) => {
          setHeld(undefined);
          onChange(currentTarget.valueAsNumber);
        }}
      />
      <b>{text(at)}</b>
    </div>
  );
}

/** Asks for files. The input stays in the page, where some browsers need it to be. */
export function pickFiles(take: (files: File[]) => void, attributes: object = {}): void {
  document.getElementById("picker")?.remove();
  const input = Object.assign(document.createElement("input"), { type: "file", multiple: true, ...attributes });
  Object.assign(input, {
    id: "picker",
    hidden: true,
    onchange: () => input.files?.length && take(pickedFiles(input.files)),
  });
  document.body.appendChild(input).click();
}

interface TableProps {
  columns: string[];
  /** The first cell of each is its heading. */
  rows: ComponentChildren[][];
  /** The columns that a narrow screen does without. */
  lesser?: boolean[];
  /** Makes a long table scroll by itself, and names it. */
  label?: string;
}

export function Table({ columns, rows, lesser = [], label }: TableProps) {
  const kind = (column: number) => (lesser[column] ? "lesser" : undefined);
  const table = (
    <table>
      <thead>
        <tr>
          {columns.map((title, i) => (
            <th key={title} scope="col" class={kind(i)}>
              {title}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map(([heading, ...cells], row) => (
          <tr key={row}>
            <th scope="row">{heading}</th>
            {cells.map((cell, i) => (
              <td key={i} class={kind(i + 1)}>
                {cell}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
  return label ? (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: what scrolls must take the focus
    <section class="scroller" tabIndex={0} aria-label={label}>
      {table}
    </section>
  ) : (
    table
  );
}
