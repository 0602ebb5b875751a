import type { ForecastOptions, OpenOptions } from "../types.js";
/** Each attribute, by the type of its property. `forecast` and `title` have properties of their own. */
export declare const ATTRIBUTES: {
    readonly text: readonly ["src", "variable", "bbox", "from", "to", "every", "reduce", "crs", "model", "transform", "layer", "palette", "range", "loading"];
    readonly number: readonly ["level", "coarsen", "horizon", "span", "min", "max", "lead"];
    readonly flag: readonly ["total", "smooth", "celsius"];
};
declare const LAYERS: readonly ["value", "anomaly", "uncertainty", "terciles"];
export type LayerName = (typeof LAYERS)[number];
/** What only changes how the same maps are drawn. */
export interface Looks {
    /** 1 is the first forecast, 0 the last observation. */
    lead: number;
    palette?: string;
    range?: [number, number];
    smooth: boolean;
}
export interface Request extends Looks {
    /** Absolute URLs, of which there is at least one. */
    src?: string;
    stored?: string;
    open: OpenOptions;
    /** Overrules the files'. */
    crs?: string;
    forecast: ForecastOptions;
    layer: LayerName;
    celsius: boolean;
}
/** Returns nothing while the element has neither `src` nor `forecast`. */
export declare function readAttributes(element: Element): Request | undefined;
export {};
