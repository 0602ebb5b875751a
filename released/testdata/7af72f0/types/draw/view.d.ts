export interface Rect {
    left: number;
    top: number;
    width: number;
    height: number;
}
/** West, south, east, north. */
export type Bounds = [number, number, number, number];
export interface View {
    bounds: Bounds;
    frame: Rect;
    px(x: number): number;
    py(y: number): number;
    x(px: number): number;
    y(py: number): number;
}
export declare const clamp: (value: number, low: number, high: number) => number;
export declare function holds({ left, top, width, height }: Rect, px: number, py: number, margin?: number): boolean;
export declare function centreOf([west, south, east, north]: Bounds): [number, number];
/** The length of a degree of longitude against one of latitude, though never so short that a polar map is a sliver. */
export declare function shrinkAt(lat: number): number;
/** Returns width over height. Degrees of longitude shrink as they do at the middle latitude. */
export declare function aspectOf([west, south, east, north]: Bounds, geographic: boolean): number;
/** Centres the largest frame of the given shape in `room`, on whole pixels. */
export declare function fitView(bounds: Bounds, aspect: number, room: Rect): View;
/** The part of `extent` about a centre, moved to lie inside it. It has the extent's shape at its own middle latitude. */
export declare function windowOf(extent: Bounds, geographic: boolean, [x, y]: [number, number], zoom: number): Bounds;
