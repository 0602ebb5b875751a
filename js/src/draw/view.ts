// Where map coordinates fall on the canvas.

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

/** A transect is stretched to this shape, so that it stays visible. */
const MAX_ASPECT = 8;

/** Returns width over height. Degrees of longitude shrink as they do at the middle latitude. */
export function aspectOf([west, south, east, north]: Bounds, geographic: boolean): number {
  const shrink = geographic ? Math.max(0.3, Math.cos(((south + north) / 2) * (Math.PI / 180))) : 1;
  return Math.min(MAX_ASPECT, Math.max(1 / MAX_ASPECT, ((east - west) * shrink) / (north - south)));
}

/** Centres the largest frame of the given shape in `room`, on whole pixels. */
export function fitView(bounds: Bounds, aspect: number, room: Rect): View {
  const [west, south, east, north] = bounds;
  const width = Math.max(1, Math.round(Math.min(room.width, room.height * aspect)));
  const height = Math.max(1, Math.round(width / aspect));
  const left = Math.round(room.left + (room.width - width) / 2);
  const top = Math.round(room.top + (room.height - height) / 2);
  return {
    bounds,
    frame: { left, top, width, height },
    px: (x) => left + ((x - west) / (east - west)) * width,
    py: (y) => top + ((north - y) / (north - south)) * height,
    x: (px) => west + ((px - left) / width) * (east - west),
    y: (py) => north - ((py - top) / height) * (north - south),
  };
}
