// The inset that shows where a small map lies: its region, with the map as a red box.
import { wrapLongitude } from "../cube/crs.js";
import type { Atlas } from "./basemap.js";
import { landPath, Namer, type Scene } from "./geography.js";
import { WORLD } from "./ground.js";
import { type Pen, stroke, within } from "./layer.js";
import type { DrawOptions } from "./options.js";
import { type Bounds, centreOf, clamp, fitView, type Rect, shrinkAt } from "./view.js";

/** A map narrower than this, in degrees of arc, seldom holds a coast or a border that one would know. */
const LOCATOR_SPAN = 8;
/** The inset's own span: some countries across. */
const LEAST_SPAN = 20;

/** In CSS pixels: the least and the most side of an inset beside the frame, and the gaps round it. */
const [LEAST_SIDE, MOST_SIDE, GAPS] = [90, 170, 12];

export function isLocated(scene: Scene | undefined, { locator, legend, coastlines }: DrawOptions): boolean {
  return !!scene?.atlas.borders && (coastlines ?? true) && !!(locator ?? (legend && scene.span < LOCATOR_SPAN));
}

/** How much of the `spare` width beside a frame to keep for the inset. */
export function locatorWidth({ ratio }: Pen, spare: number): number {
  return spare >= (LEAST_SIDE + GAPS + 1) * ratio ? Math.min(spare, (MOST_SIDE + GAPS) * ratio) : 0;
}

/** Beside the frame where the canvas has room, so that no cell is hidden; else in its top right corner. */
export function locatorRect({ context, ratio }: Pen, { left, top, width, height }: Rect): Rect {
  const spare = context.canvas.width - left - width - GAPS * ratio;
  const beside = spare >= LEAST_SIDE * ratio;
  const side = Math.round(
    beside ? Math.min(spare, MOST_SIDE * ratio, height) : clamp(Math.min(width, height) * 0.3, 0, 140 * ratio),
  );
  const margin = Math.round(5 * ratio);
  const corner = beside ? [left + width + 2 * margin, top] : [left + width - side - margin, top + margin];
  return { left: corner[0], top: corner[1], width: side, height: side };
}

export function drawLocator(pen: Pen, rect: Rect, { box, span: mapSpan }: Scene, atlas: Atlas): void {
  const { context, ratio } = pen;
  const span = clamp(4 * mapSpan, LEAST_SPAN, 180);
  const [lon, lat] = [centreOf(box)[0], clamp(centreOf(box)[1], span / 2 - 90, 90 - span / 2)];
  const half = span / 2 / shrinkAt(lat);
  const bounds: Bounds = [lon - half, lat - span / 2, lon + half, lat + span / 2];
  const view = fitView(bounds, 1, rect);
  const scene = { view, ground: WORLD, atlas, box: bounds, span, scale: rect.width / ratio / span };
  const [width, height] = [view.px(box[2]) - view.px(box[0]), view.py(box[1]) - view.py(box[3])].map((length) =>
    Math.max(length, 5 * ratio),
  );
  const here = { left: view.px(lon) - width / 2, top: view.py(centreOf(box)[1]) - height / 2, width, height };
  const outline = ({ left, top, width, height }: Rect, colour: string, weight: number) => {
    const path = new Path2D();
    path.rect(left, top, width, height);
    stroke(pen, path, colour, weight);
  };
  within(pen, rect, () => {
    context.fillStyle = "#c9dfec";
    context.fillRect(rect.left, rect.top, rect.width, rect.height);
    context.fillStyle = "#f4f1e8";
    context.fill(landPath(scene), "evenodd");
    stroke(pen, WORLD.path(atlas.borders ?? [], view), "#8d8a82", 0.7);
    stroke(pen, WORLD.path(atlas.coasts, view), "#6f8795", 0.6);
    // The countries nearest the map matter most, so they are named first, a little aside if they must be.
    const distance = (place: { lon: number; lat: number; size: number }) =>
      Math.hypot(wrapLongitude(place.lon - lon) * shrinkAt(lat), place.lat - centreOf(box)[1]) - place.size;
    const countries = atlas.countries?.slice().sort((a, b) => distance(a) - distance(b));
    new Namer(pen, { ...scene, atlas: { ...atlas, countries } }, [here]).countries("10px", 3, [0, -8, 8, -14, 14]);
    outline(here, "#d7191c", 1.6);
    outline(rect, "#5c6670", 2);
  });
}
