// A result that is only a sentence and drawings: it is shown, and offered for a figure, from one description.
import { Offering, type Panel } from "../download/offer.js";
import { Chart } from "../ui/chart.js";
import { Figure, Hint, Verdict } from "../ui/controls.js";
import { MapView } from "../ui/map.js";
import { MeshPicture } from "../ui/mesh.js";

/** `hint` stands under the drawing. */
export type Hinted = Panel & { hint?: string };

const COLUMNS = ["", "stack", "columns two", "columns three"];

export function Drawing({ panel }: { panel: Panel }) {
  if ("lines" in panel) return <Chart plot={panel} />;
  return "mesh" in panel ? <MeshPicture warp={panel} /> : <MapView scene={panel} height={0.36} />;
}

export const Captioned = ({ panel }: { panel: Hinted }) => (
  <Figure title={panel.caption}>
    <Drawing panel={panel} />
    <Hint>{panel.hint}</Hint>
  </Figure>
);

export function Panels({ verdict, rows }: { verdict?: string; rows: Hinted[][] }) {
  return (
    <>
      {verdict && <Verdict>{verdict}</Verdict>}
      {rows.map((row, i) => (
        <div key={i} class={COLUMNS[row.length]}>
          {row.map((panel, j) => (
            <Captioned key={j} panel={panel} />
          ))}
        </div>
      ))}
      <Offering findings={[verdict]} rows={rows} />
    </>
  );
}
