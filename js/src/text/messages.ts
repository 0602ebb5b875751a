// What a catalogue is. English defines the keys, and the compiler checks each use against its placeholders.
import { csv } from "./en/csv.js";
import { element } from "./en/element.js";
import { notes } from "./en/notes.js";
import { page } from "./en/page.js";
import { questions } from "./en/questions.js";
import { shared } from "./en/shared.js";
import { views } from "./en/views.js";

/**
 * ICU MessageFormat, with <b> and <monthName> as the only tags. In English a branch's brace follows its selector with no space,
 * as in `one{# step}`, which is how Placeholders tells it from a placeholder's.
 */
export const ENGLISH = { ...shared, ...element, ...page, ...views, ...questions, ...csv, ...notes };

export type Key = keyof typeof ENGLISH;
export type Messages = Partial<Record<Key, string>>;

type Letters<Text> = Text extends `${infer First}${infer Rest}` ? First | Letters<Rest> : never;
type Selector = `${string}${Letters<"abcdefghijklmnopqrstuvwxyz0123456789">}`;
type NameIn<Text> = Text extends `${infer Inner}}${string}`
  ? Inner extends `${infer Name},${string}`
    ? Name
    : Inner
  : never;
type Placeholders<Text, Found = never> = Text extends `${infer Before}{${infer After}`
  ? Placeholders<After, Found | (Before extends Selector ? never : NameIn<After>)>
  : Found;

/** The argument that a message needs, if it needs one. */
export type Values<K extends Key> = [Placeholders<(typeof ENGLISH)[K]>] extends [never]
  ? [values?: object]
  : [values: Record<Placeholders<(typeof ENGLISH)[K]>, string | number | boolean>];
