// How the maps look: their colours, and the range of those.
import { PALETTES } from "../settings.js";
import { set, state } from "../state/state.js";
import { typedText } from "../typed.js";
import { choicesOf, Input, Select } from "../ui/controls.js";
import type { Scale } from "../ui/scales.js";
import { t } from "../words.js";

/** An end that is left empty stays where the automatic scale has it. */
export function Looks({ scale }: { scale: Scale }) {
  const { range, palette, cells, record } = state;
  const tenth = 10 ** Math.floor(Math.log10((scale.range[1] - scale.range[0]) / 10));
  const ends = scale.range.map((end) => Number((Math.round(end / tenth) * tenth).toPrecision(8)));
  const change = (end: number) => (value?: number) => {
    const typed = ends.map((own, i) => (i === end ? value : range?.[i]) ?? own);
    return typed[0] < typed[1] ? set({ range: `${typed}` === `${ends}` ? undefined : typed }) : t("looks.rising");
  };
  const palettes = choicesOf(["auto", ...PALETTES], (name) => t(`palette.${name}`));
  const edges = choicesOf(["smooth", "sharp"], (name) => t(`looks.${name}`));
  return (
    <>
      <Select label={t("looks.colours")} value={palette} choices={palettes} onChange={(palette) => set({ palette })} />
      <div class="toolbar">
        {(["looks.from", "looks.to"] as const).map((key, end) => (
          <Input
            key={key}
            label={t(key)}
            value={range?.[end]}
            placeholder={typedText(ends[end])}
            onNumber={change(end)}
          />
        ))}
      </div>
      {record.cube.layout === "grid" && (
        <Select label={t("looks.cells")} value={cells} choices={edges} onChange={(cells) => set({ cells })} />
      )}
    </>
  );
}
