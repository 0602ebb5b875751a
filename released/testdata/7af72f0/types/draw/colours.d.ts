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
export declare function pack(colour: string): number;
/** What is not given is chosen from all the values: diverging and centred on zero if they straddle it. */
export declare function colourScale(values: ArrayLike<number>, chosen?: string, given?: [number, number], diverging?: string): ColourScale;
