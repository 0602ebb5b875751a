// The outlook's table for one season, in which a visitor picks an area.
import { outlookRows } from "../outlook/rows.js";
import { type OutlookCell, outlookTable } from "../outlook/table.js";
import type { Clock } from "../text/clock.js";
import type { Forecast } from "../types.js";
import { part } from "./parts.js";

interface Props {
  clock: Clock;
  areas: Forecast;
  step: number;
  picked?: number;
  onPick(area: number): void;
}

const isShown = ({ kind }: OutlookCell) => kind !== "quantile";

export function AreaTable({ clock, areas, step, picked, onPick }: Props) {
  const { words } = clock;
  const rows = outlookRows(areas, clock, (area) => areas.mean.labels?.[area] ?? "");
  const table = outlookTable(words, areas.mean, rows).filter((line) => line.step === step);
  return (
    <div {...part("table")}>
      <table>
        <caption>{words.inUnits(clock.season(step), areas.mean.units)}</caption>
        <tr>
          <th scope="col">{words.say("column.area")}</th>
          {table[0].cells.filter(isShown).map(({ kind, title }) => (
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
            {cells.filter(isShown).map(({ kind, title, text, favoured }) => (
              <td key={title} class={favoured ? "favoured" : kind}>
                {text}
              </td>
            ))}
          </tr>
        ))}
      </table>
    </div>
  );
}
