// demo/build.mjs turns a sample into its address: a path in the site, or a data: URL in the single file.
declare module "*.nc" {
  const url: string;
  export default url;
}

// gifenc ships no types. These are the parts in use.
declare module "gifenc" {
  type Palette = number[][];
  export function quantize(rgba: Uint8ClampedArray, colours: number): Palette;
  export function applyPalette(rgba: Uint8ClampedArray, palette: Palette): Uint8Array;
  export function GIFEncoder(): {
    writeFrame(pixels: Uint8Array, width: number, height: number, options: { palette: Palette; delay: number }): void;
    finish(): void;
    bytes(): Uint8Array;
  };
}

// The bulletin takes its style sheet along, as text, when it is saved.
declare module "*.css" {
  const text: string;
  export default text;
}
