// The most likely tercile, in the colours of seasonal outlooks, and its legend.
import { valueAt } from "../cube/cells.js";
import { anomalyPalette, quantityOf } from "../cube/quantity.js";
import { FAVOURED, favouredOf, THIRDS, usualThirds } from "../outlook/thirds.js";
import type { CubeInput } from "../types.js";
import { ASIDE, type ColourScale, pack } from "./colours.js";
import { setText, swatch } from "./labels.js";
import type { Pen } from "./layer.js";
import { type OverlayOptions, refuse } from "./options.js";
import type { Paints } from "./paints.js";
import type { Rect } from "./view.js";

/** The least percentage of each shade. */
const LEVELS = [FAVOURED, 50, 60, 70];
/** ColorBrewer's BrBG, RdBu and PuOr, from pale to deep: below, then above. */
// biome-ignore format: a table
const RAMPS: Record<string, string[][]> = {
  "brown-teal": [["#ecd49a", "#d4a24f", "#a8681a", "#6b3d07"], ["#b4e2c4", "#62bd97", "#1f8a70", "#00524a"]],
  "blue-red": [["#b9d9ea", "#6bacd1", "#2a71b2", "#0b3d78"], ["#fbc4a9", "#ec8b6c", "#c43c3c", "#7f0823"]],
  "purple-orange": [["#c5c3df", "#9990bf", "#6a4d9a", "#3f1368"], ["#fdcc8c", "#ee9d3c", "#c96d0d", "#8f4507"]],
};
RAMPS["teal-brown"] = [...RAMPS["brown-teal"]].reverse();
/** Near normal is seldom likelier than a half, so it has two shades. Grey is taken, so they are a dull violet. */
const NEAR = ["#e2d6e6", "#bda9c6"];
const UNFAVOURED = "#f7f5ee";
/** A class is 4 × the tercile (below, near, above) + its shade, or one of these. */
const [UNFAVOURED_CLASS, DRY_CLASS] = [12, 13];

function classColours(palette: string): string[] {
  const known = Object.keys(RAMPS);
  if (!known.includes(palette)) refuse(`terciles have no palette "${palette}": use one of ${known.join(", ")}`);
  const [below, above] = RAMPS[palette];
  return [...below, NEAR[0], NEAR[1], NEAR[1], NEAR[1], ...above, UNFAVOURED, ASIDE];
}

/** One colour each for below, near and above normal, to match the map. */
export function tercileColours(cube: CubeInput, palette: string = anomalyPalette(cube)): [string, string, string] {
  const colours = classColours(palette);
  return [colours[1], colours[5], colours[9]];
}

export function tercileScale(palette: string): ColourScale {
  const colours = classColours(palette);
  const pixels = colours.map(pack);
  return { palette, range: [0, 1], discrete: true, pixel: (value) => pixels[value], css: (value) => colours[value] };
}

/** A cell that has a mean but no chances is dry: its terciles coincide. */
export function tercileClasses(mean: CubeInput, options: OverlayOptions & Required<Pick<OverlayOptions, "terciles">>) {
  const { terciles, usualChances, dry, step = 0 } = options;
  const layers = [terciles.below, terciles.near, terciles.above];
  if (layers.some((layer) => layer?.values?.length !== mean.values.length)) {
    refuse('"terciles" does not match the cube: give the mean and the terciles of one forecast');
  }
  return (cell: number): number => {
    const [below, near, above] = layers.map((layer) => valueAt(layer, step, cell));
    if (dry && valueAt(dry, step, cell) === 1) return DRY_CLASS;
    if (Number.isNaN(below + near + above)) return Number.isNaN(valueAt(mean, step, cell)) ? Number.NaN : DRY_CLASS;
    // By the percentage that is printed, so that a cell that says 40 % is never blank.
    const usual =
      usualChances && usualThirds(valueAt(usualChances.below, step, cell), valueAt(usualChances.above, step, cell));
    const most = favouredOf({ below, near, above, usual });
    return most ? 4 * most.third + LEVELS.filter((level) => most.percent >= level).length - 1 : UNFAVOURED_CLASS;
  };
}

/** From this width, in CSS pixels, the keys for pale and grey stand beside the shades, not under them. */
const ONE_ROW = 520;
const KEYS_WIDTH = 130;

export function tercileLegendHeight({ context, ratio }: Pen): number {
  return context.canvas.width >= ONE_ROW * ratio ? 56 : 76;
}

export function drawTercileLegend(
  pen: Pen,
  frame: Rect,
  top: number,
  { colours, aside }: Paints,
  cube: CubeInput,
): void {
  const { context, ratio, words } = pen;
  const quantity = quantityOf(cube);
  const room = context.canvas.width / ratio;
  const beside = room >= ONE_ROW;
  const [gap, box] = [14, Math.min(34, (room - 44) / 10)];
  const width = 10 * box + 2 * gap + (beside ? KEYS_WIDTH : 0);
  const start = Math.max(0, Math.min((frame.left + frame.width / 2) / ratio - width / 2, room - width - 8));
  const write = (text: string, x: number, y: number) => context.fillText(text, x * ratio, top + y * ratio);
  const key = (value: number, x: number, y: number, across: number) =>
    swatch(pen, colours.css(value), x * ratio, top + y * ratio, across * ratio);

  const groups = { below: [3, 2, 1, 0], near: [4, 5], above: [8, 9, 10, 11] };
  let x = start;
  for (const third of THIRDS) {
    const classes = groups[third];
    for (const [i, value] of classes.entries()) key(value, x + i * box, 24, box);
    setText(pen, "center", "top");
    write(words.say(`third.${third}`, { quantity }), x + (classes.length * box) / 2, 9);
    context.font = context.font.replace(/^[\d.]+/, `${11 * ratio}`);
    for (const [i, value] of classes.entries()) {
      const deepest = value === Math.max(...classes);
      const level = LEVELS[value % 4];
      write(deepest ? `${level}+` : words.percent(level / 100).replace(/\s/, ""), x + (i + 0.5) * box, 39);
    }
    x += classes.length * box + gap;
  }
  for (const [i, text] of [
    words.say("third.none"),
    words.say("third.dry", { quantity: aside ? "water" : quantity }),
  ].entries()) {
    const [left, down] = beside ? [x + 4, 15 + 18 * i] : [start + (i * width) / 2, 60];
    key(UNFAVOURED_CLASS + i, left, down, 16);
    setText(pen, "left", "middle");
    write(text, left + 22, down + 6);
  }
}
