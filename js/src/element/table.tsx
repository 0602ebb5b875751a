// The outlook's table for one season, in which a visitor picks an area.
import { onsetPeriodOf } from "../cube/onset.js";
import type { Outlook } from "../outlook/dry.js";
import { outlookRows } from "../outlook/rows.js";
import { footnotesOf, outlookTable } from "../outlook/table.js";
import type { Clock } from "../text/clock.js";
import { part } from "./parts.js";

interface Props {
  clock: Clock;
  areas: Outlook;
  /** The drought's columns stand in place of the thirds. */
  ofDrought: boolean;
  step: number;
  picked?: number;
  onPick(area: number): void;
}

export function AreaTable({ clock, areas, ofDrought, step, picked, onPick }: Props) {
  const { words } = clock;
  const shown = {
    ...areas,
    quantiles: undefined,
    ...(ofDrought ? { terciles: undefined, known: undefined } : { drought: undefined }),
  };
  const rows = outlookRows(shown, clock, (area) => areas.mean.labels?.[area] ?? "");
  const table = outlookTable(words, areas.mean, rows).filter((line) => line.step === step);
  return (
    <div {...part("table")}>
      <table class={ofDrought ? "ofDrought" : undefined}>
        <caption>{words.inUnits(clock.season(step), onsetPeriodOf(areas.mean, step) ? "" : areas.mean.units)}</caption>
        <tr>
          <th scope="col">{words.say("column.area")}</th>
          {table[0].cells.map(({ kind, title }) => (
            <th key={title} scope="col" class={kind}>
              {title}
            </th>
          ))}
        </tr>
        {table.map(({ row, place, cells }) => (
          <tr key={place}>
            <th scope="row">
              <button type="button" aria-pressed={place === picked} onClick={() => onPick(place)}>
                {row.area}
              </button>
            </th>
            {cells.map(({ kind, title, text, favoured }) => (
              <td key={title} class={favoured ? "favoured" : kind}>
                {text}
              </td>
            ))}
          </tr>
        ))}
      </table>
      {footnotesOf(
        words,
        shown,
        table.map(({ row }) => row),
      ).map((text) => (
        <p key={text} {...part("footnote")}>
          {text}
        </p>
      ))}
    </div>
  );
}
