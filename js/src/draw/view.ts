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

export const clamp = (value: number, low: number, high: number) => Math.max(low, Math.min(high, value));

export function holds({ left, top, width, height }: Rect, px: number, py: number, margin = 0): boolean {
  return px >= left - margin && px < left + width + margin && py >= top - margin && py < top + height + margin;
}

export function centreOf([west, south, east, north]: Bounds): [number, number] {
  return [(west + east) / 2, (south + north) / 2];
}

/** The length of a degree of longitude against one of latitude, though never so short that a polar map is a sliver. */
export function shrinkAt(lat: number): number {
  return Math.max(0.3, Math.cos(lat * (Math.PI / 180)));
}

/** Returns width over height. Degrees of longitude shrink as they do at the middle latitude. */
export function aspectOf([west, south, east, north]: Bounds, geographic: boolean): number {
  const shrink = geographic ? shrinkAt((south + north) / 2) : 1;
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

/** The part of `extent` about a centre, moved to lie inside it. It has the extent's shape at its own middle latitude. */
export function windowOf(extent: Bounds, geographic: boolean, [x, y]: [number, number], zoom: number): Bounds {
  if (zoom <= 1) return extent;
  const [west, south, east, north] = extent;
  const halfHeight = (north - south) / zoom / 2;
  const middle = clamp(y, south + halfHeight, north - halfHeight);
  const widening = geographic ? shrinkAt((south + north) / 2) / shrinkAt(middle) : 1;
  const halfWidth = ((east - west) * Math.min(1, widening / zoom)) / 2;
  const centre = clamp(x, west + halfWidth, east - halfWidth);
  return [centre - halfWidth, middle - halfHeight, centre + halfWidth, middle + halfHeight];
}
