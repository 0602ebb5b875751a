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
/** Returns width over height. Degrees of longitude shrink as they do at the middle latitude. */
export declare function aspectOf([west, south, east, north]: Bounds, geographic: boolean): number;
/** Centres the largest frame of the given shape in `room`, on whole pixels. */
export declare function fitView(bounds: Bounds, aspect: number, room: Rect): View;
