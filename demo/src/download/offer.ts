// What the view on show can hand over. Each part of it offers the very objects that it draws, made from its result.
import { computed, signal } from "@preact/signals";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Control } from "rastercast";
import type { CSVRow } from "rastercast/kit";
import type { Answer } from "../state/answer.js";
import type { Plot } from "../ui/chart.js";
import type { Warp } from "../ui/mesh.js";
import type { Scene } from "../ui/scene.js";

export type Panel = Scene | Plot | Warp;

export interface Offer {
  answer?: Answer;
  /** For a figure: sentences, small print, and rows of maps and charts. */
  findings?: (string | false | undefined)[];
  footnotes?: string;
  rows?: (Panel | false | undefined)[][];
  film?(): Scene[];
  tables?: { label: string; suffix: string; rows(): CSVRow[] }[];
  /** `suffix` ends the file's name. */
  files?: { label: string; suffix: string; make(control: Control): Promise<Uint8Array> }[];
  /** The attributes that make an element show the same. */
  tag?: Record<string, string | number | number[] | undefined>;
}

/** In the order in which the parts of the view were first drawn. */
const offers = signal(new Map<object, Offer | undefined>());

export const offered = computed(() => {
  const all = [...offers.value.values()].filter((offer) => !!offer);
  const present = <T>(items: (T | false | undefined)[] = []) => items.filter((item): item is T => !!item);
  return {
    ...(Object.assign({}, ...all) as Offer),
    findings: all.flatMap(({ findings }) => present(findings)),
    rows: all.flatMap(({ rows = [] }) => rows.map(present)).filter((row) => row.length > 0),
  };
});

/** Offers something for as long as it is on show. A provisional answer offers nothing. */
export function Offering(offer: Offer) {
  const key = useRef(null);
  useLayoutEffect(() => {
    offers.value = new Map(offers.peek()).set(key, offer.answer?.provisional ? undefined : offer);
  });
  useLayoutEffect(
    () => () => {
      offers.value = new Map([...offers.peek()].filter(([other]) => other !== key));
    },
    [],
  );
  return null;
}
