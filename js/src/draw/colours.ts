// Palettes, and the mapping from values to colours.
import {
  interpolateBrBG,
  interpolateCividis,
  interpolateMagma,
  interpolatePuOr,
  interpolateRdBu,
  interpolateViridis,
  interpolateYlGn,
  interpolateYlGnBu,
  interpolateYlOrRd,
  schemeTableau10,
} from "d3-scale-chromatic";
import { anomalyPalette } from "../cube/quantity.js";
import { RastercastError } from "../error.js";
import { SPI_COLOURS, spiClassOf } from "../outlook/drought.js";
import type { CubeInput } from "../types.js";

type Ramp = (fraction: number) => string;

const SHADES = 256;

const SEQUENTIAL: Record<string, Ramp> = {
  viridis: interpolateViridis,
  cividis: interpolateCividis,
  magma: interpolateMagma,
  blues: interpolateYlGnBu,
  greens: interpolateYlGn,
  reds: interpolateYlOrRd,
};

const DIVERGING: Record<string, Ramp> = {
  "blue-red": (fraction) => interpolateRdBu(1 - fraction),
  "brown-teal": interpolateBrBG,
  "teal-brown": (fraction) => interpolateBrBG(1 - fraction),
  "purple-orange": interpolatePuOr,
};

const CATEGORIES = "categories";
export const SPI = "spi";
/** For a dry season, and for an onset that never came. */
export const ASIDE = "#a9a9a9";

const paletteNames: readonly string[] = [...Object.keys(SEQUENTIAL), ...Object.keys(DIVERGING), CATEGORIES, SPI];

export interface ColourScale {
  palette: string;
  range: [number, number];
  /** Whether the values are whole-number labels, each with a colour of its own. */
  discrete: boolean;
  /** Opaque RGBA, packed as in a Uint32Array view of ImageData. */
  pixel(value: number): number;
  css(value: number): string;
}

/** Packs d3's "#rrggbb" or "rgb(r, g, b)". */
export function pack(colour: string): number {
  const [r, g, b] = colour.startsWith("#")
    ? [1, 3, 5].map((at) => Number.parseInt(colour.slice(at, at + 2), 16))
    : colour.slice(4, -1).split(",").map(Number);
  return new Uint32Array(Uint8Array.of(r, g, b, 255).buffer)[0];
}

/** Beyond the first ten, hues recur paler, then darker. */
function categoryColour(label: number): string {
  const [r, g, b] = new Uint8Array(Uint32Array.of(pack(schemeTableau10[label % 10])).buffer);
  const round = Math.floor(label / 10) % 3;
  const tint = (level: number) => Math.round([level, (level + 255) / 2, level * 0.6][round]);
  return `rgb(${tint(r)}, ${tint(g)}, ${tint(b)})`;
}

const shades = new Map<string, { colours: string[]; pixels: Uint32Array }>();

function shadesOf(palette: string) {
  const known = shades.get(palette);
  if (known) return known;
  const ramp: Ramp | undefined = SEQUENTIAL[palette] ?? DIVERGING[palette];
  const colours = Array.from({ length: SHADES }, (_, i) => ramp?.(i / (SHADES - 1)) ?? categoryColour(i));
  const made = { colours, pixels: Uint32Array.from(colours, pack) };
  shades.set(palette, made);
  return made;
}

/**
 * Returns the span of the values less `tail` at either end, so that an outlier does not wash out the map.
 * A large cube is sampled, at golden-ratio strides, which cannot fall in step with its rows or seasons.
 */
function spanOf(values: ArrayLike<number>, tail: number): [number, number] {
  const count = Math.min(values.length, 20_000);
  const at = (i: number) => (count < values.length ? Math.floor(((i * 0.618033988749895) % 1) * values.length) : i);
  const sample = Float64Array.from({ length: count }, (_, i) => values[at(i)]).filter(Number.isFinite);
  const cut = Math.floor(sample.sort().length * tail);
  let [low, high] = [sample[cut], sample[sample.length - 1 - cut]];
  if (tail > 0 && low < high) return [low, high];
  [low, high] = [Infinity, -Infinity];
  for (let i = 0; i < values.length; i++) {
    if (Number.isFinite(values[i])) [low, high] = [Math.min(low, values[i]), Math.max(high, values[i])];
  }
  return low <= high ? [low, high] : [0, 1];
}

function straddlesZero([low, high]: [number, number]): boolean {
  return Math.min(-low, high) > 0.4 * Math.max(-low, high);
}

function checkChoice(palette?: string, range?: [number, number]): void {
  if (palette !== undefined && !paletteNames.includes(palette)) {
    throw new RastercastError("bad-option", `there is no palette "${palette}": use one of ${paletteNames.join(", ")}`);
  }
  if (range !== undefined && !(Number.isFinite(range?.[0]) && Number.isFinite(range[1]) && range[0] <= range[1])) {
    throw new RastercastError("bad-option", `"range" is [${range}]: give two numbers, the lower first`);
  }
}

/** The classes of the drought index have limits of their own, so no range applies. */
function spiScale(): ColourScale {
  const pixels = SPI_COLOURS.map(pack);
  const [pixel, css] = [(spi: number) => pixels[spiClassOf(spi)], (spi: number) => SPI_COLOURS[spiClassOf(spi)]];
  return { palette: SPI, range: [-2.5, 2.5], discrete: false, pixel, css };
}

/** What is not given is chosen from all the values: diverging and centred on zero if they straddle it. */
export function colourScale(cube: Omit<CubeInput, "x" | "y">, chosen?: string, given?: [number, number]): ColourScale {
  checkChoice(chosen, given);
  if (chosen === SPI) return spiScale();
  const discrete = chosen === CATEGORIES;
  let [low, high] = given ?? spanOf(cube.values, discrete ? 0 : 0.004);
  const palette = chosen ?? (straddlesZero([low, high]) ? anomalyPalette(cube) : "viridis");
  if (!given && palette in DIVERGING) {
    high = Math.max(-low, high);
    low = -high;
  }
  if (high - low <= 1e-12 * Math.abs(low) && !discrete) {
    const margin = Math.abs(low) / 100 || 1;
    [low, high] = [low - margin, high + margin];
  }
  const { colours, pixels } = shadesOf(palette);
  const perUnit = SHADES / (high - low);
  const shade = discrete
    ? (value: number) => Math.round(value - low) & (SHADES - 1)
    : (value: number) => Math.max(0, Math.min(SHADES - 1, (value - low) * perUnit)) | 0;
  return {
    palette,
    range: [low, high],
    discrete,
    pixel: (value) => pixels[shade(value)],
    css: (value) => colours[shade(value)],
  };
}
