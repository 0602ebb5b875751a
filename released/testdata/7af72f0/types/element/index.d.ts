import type { Forecast } from "../types.js";
import type { RastercastMapEventMap, RastercastMapProperties } from "./types.js";
export type { RastercastMapAttributes, RastercastMapEventMap } from "./types.js";
type Listener<Type extends keyof RastercastMapEventMap> = (this: RastercastMap, event: RastercastMapEventMap[Type]) => void;
interface Events {
    addEventListener<Type extends keyof RastercastMapEventMap>(type: Type, listener: Listener<Type>, options?: boolean | AddEventListenerOptions): void;
    removeEventListener<Type extends keyof RastercastMapEventMap>(type: Type, listener: Listener<Type>, options?: boolean | EventListenerOptions): void;
}
declare const Base: new () => Events & HTMLElement & RastercastMapProperties;
/** Fires "forecast" (detail: Forecast) when it has drawn a new one, and "error" (detail: RastercastError). */
export declare class RastercastMap extends Base {
    #private;
    static readonly observedAttributes: readonly string[];
    /** Reads as the forecast on show, or null before the first. Set, it is the attribute: a stored forecast's URL. */
    get forecast(): Forecast | null;
    set forecast(url: string | URL | null);
    connectedCallback(): void;
    disconnectedCallback(): void;
    /** Attributes that are set together cause one update. */
    attributeChangedCallback(): void;
}
