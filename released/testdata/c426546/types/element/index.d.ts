import type { Forecast } from "../types.js";
declare const Base: {
    new (): HTMLElement;
    prototype: HTMLElement;
};
/** Fires "forecast" (detail: Forecast) when it has drawn a new one, and "error" (detail: RastercastError). */
export declare class RastercastMap extends Base {
    #private;
    static readonly observedAttributes: readonly string[];
    /** The forecast on show, or null before the first. */
    get forecast(): Forecast | null;
    connectedCallback(): void;
    disconnectedCallback(): void;
    /** Attributes that are set together cause one update. */
    attributeChangedCallback(): void;
}
export {};
