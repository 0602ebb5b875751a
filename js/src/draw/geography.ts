// Draws land, coasts, borders, water and names, as much of them as the scale can carry.
import { wrapLongitude } from "../cube/crs.js";
import { type Atlas, FINE_SPAN, type Geography, type Place } from "./basemap.js";
import { type Ground, lonLatBox } from "./ground.js";
import { type Pen, stroke } from "./layer.js";
import { overlap, type Shape } from "./shapes.js";
import { type Bounds, centreOf, holds, type Rect, shrinkAt, type View } from "./view.js";

/** A view with its place on Earth. */
export interface Scene {
  view: View;
  ground: Ground;
  atlas: Atlas;
  /** The longitudes and latitudes in view. */
  box: Bounds;
  /** The length of the longer side, in degrees of arc. */
  span: number;
  /** CSS pixels per degree of arc. */
  scale: number;
}

/** The least scales that show provinces, and any name. A map of the world has neither. */
const [PROVINCE_SCALE, NAME_SCALE] = [9, 4];
/** From this scale a border may be the only landmark, and is drawn bolder. */
const BOLD_SCALE = 50;
/** There is a town for about each square of this side, in CSS pixels. */
const ROOM_PER_TOWN = 150;
/** Where a town's name is tried, in order: its side, and CSS pixels down. */
// biome-ignore format: a table
const TOWN_LABELS = [[1, 0], [-1, 0], [0, -10], [0, 11], [1, -8], [-1, -8], [1, 8], [-1, 8]];
const HALO = "rgba(255, 255, 255, 0.45)";

export function sceneOf({ ratio }: Pen, view: View, { ground, coarse, fine }: Geography): Scene | undefined {
  const box = lonLatBox(view.bounds, ground.projection);
  if (!box) return undefined;
  const span = Math.max((box[2] - box[0]) * shrinkAt(centreOf(box)[1]), box[3] - box[1]);
  const scale = Math.max(view.frame.width, view.frame.height) / ratio / span;
  return { view, ground, atlas: (span < 1.5 * FINE_SPAN && fine) || coarse, box, span, scale };
}

export function landPath({ ground, view, atlas }: Scene): Path2D {
  const land = ground.path(atlas.land, view, true);
  if (atlas.lakes) land.addPath(ground.path(atlas.lakes, view, true));
  return land;
}

/** Shades the land where nothing is painted yet, and draws lines with a halo that shows on any palette. */
export function drawGeography(pen: Pen, scene: Scene): void {
  const { context, ratio } = pen;
  const { view, ground, atlas, scale } = scene;
  const weight = Math.min(1.1, 0.5 + Math.sqrt(view.frame.width * view.frame.height) / (600 * ratio));
  const line = (shapes: Shape[] | undefined, colour: string, width: number, halo: number, dash?: number[]) => {
    if (!shapes) return;
    const path = ground.path(shapes, view);
    if (halo) stroke(pen, path, HALO, halo * weight);
    stroke(pen, path, colour, width * weight, dash);
  };
  context.globalCompositeOperation = "destination-over";
  context.fillStyle = "rgba(135, 135, 130, 0.22)";
  context.fill(landPath(scene), "evenodd");
  context.globalCompositeOperation = "source-over";
  line(atlas.rivers, "rgba(110, 170, 220, 0.8)", 0.9, 0);
  if (scale >= PROVINCE_SCALE) line(atlas.provinces, "rgba(25, 30, 35, 0.5)", 0.6, 1.3, [3, 2]);
  if (scale < NAME_SCALE) line(atlas.borders, "rgba(25, 30, 35, 0.7)", 0.45, 0);
  else {
    const bold = scale < BOLD_SCALE ? 1 : 1.6;
    line(atlas.borders, "rgba(25, 30, 35, 0.9)", 0.9 * bold, 2.2 * bold);
    line(atlas.shores, "rgba(20, 60, 110, 0.8)", 0.7, 1.8);
  }
  line(atlas.coasts, "rgba(25, 30, 35, 0.85)", 1, 2.4);
}

export function pixelOf({ ground, view, box }: Scene, lon: number, lat: number): [number, number] {
  const [x, y] = ground.projection.forward(wrapLongitude(lon, centreOf(box)[0]), lat);
  return [view.px(x), view.py(y)];
}

const cornersOf = ({ left, top, width, height }: Rect): Bounds => [left, top, left + width, top + height];

/** Writes names on a map, each only if it fits in the frame and clears those before it. */
export class Namer {
  readonly #taken: Bounds[];

  constructor(
    readonly pen: Pen,
    readonly scene: Scene,
    taken: Rect[],
  ) {
    this.#taken = taken.map(cornersOf);
  }

  /** `side` is -1 to end at the pixel, 0 to centre on it and 1 to begin there. `clear` is the room round it. */
  write(text: string, [px, py]: [number, number], side: number, font: string, clear = 4): boolean {
    const { context, ratio } = this.pen;
    context.font = `${font.replace(/[\d.]+(?=px)/, (size) => `${+size * ratio}`)} system-ui, sans-serif`;
    const { width } = context.measureText(text);
    const left = px + side * 5 * ratio + ((side - 1) * width) / 2;
    const box: Bounds = [left, py - 7 * ratio, left + width, py + 7 * ratio];
    const { frame } = this.scene.view;
    const fits = holds(frame, box[0], box[1]) && holds(frame, box[2], box[3]);
    if (!fits || this.#taken.some((other) => overlap(other, box))) return false;
    this.#taken.push(box.map((edge, i) => edge + (i < 2 ? -clear : clear) * ratio) as Bounds);
    Object.assign(context, { textAlign: "left", textBaseline: "middle", lineJoin: "round", lineWidth: 3 * ratio });
    Object.assign(context, { strokeStyle: "rgba(255, 255, 255, 0.92)", fillStyle: "#1c2126" });
    context.strokeText(text, left, py);
    context.fillText(text, left, py);
    return true;
  }

  *#inView(places: Place[] = []): Generator<[Place, [number, number]]> {
    const [west, south, east, north] = this.scene.box;
    for (const place of places) {
      const lon = wrapLongitude(place.lon, (west + east) / 2);
      if (lon < west || lon > east || place.lat < south || place.lat > north) continue;
      const pixel = pixelOf(this.scene, lon, place.lat);
      if (holds(this.scene.view.frame, ...pixel)) yield [place, pixel];
    }
  }

  /** Names the countries that have at least `room` CSS pixels between the name and the border, trying each of `shifts` down. */
  countries(font: string, room: number, shifts = [0]): void {
    for (const [{ name, size }, [px, py]] of this.#inView(this.scene.atlas.countries)) {
      if (size * this.scene.scale < room) continue;
      const text = this.pen.words.country(name);
      shifts.some((shift) => this.write(text, [px, py + shift * this.pen.ratio], 0, font));
    }
  }

  /** Names the greatest few towns. Each doubling of the scale admits lesser ones. */
  towns(): void {
    const [{ context, ratio }, { view, scale, atlas }] = [this.pen, this.scene];
    let left = Math.max(2, Math.round((view.frame.width * view.frame.height) / (ROOM_PER_TOWN * ratio) ** 2));
    for (const [{ name, size }, pixel] of this.#inView(atlas.towns)) {
      if (left === 0 || size > 2 * Math.log2(scale / NAME_SCALE) + 1) return;
      const beside = ([side, down]: number[]) =>
        this.write(name, [pixel[0], pixel[1] + down * ratio], side, "11px", 14);
      if (!TOWN_LABELS.some(beside)) continue;
      context.beginPath();
      context.arc(...pixel, 2 * ratio, 0, 2 * Math.PI);
      context.stroke();
      context.fill();
      left--;
    }
  }
}

/** `taken` is what the names must not cover. */
export function drawNames(pen: Pen, scene: Scene, taken: Rect[]): void {
  if (scene.scale < NAME_SCALE) return;
  const namer = new Namer(pen, scene, taken);
  namer.countries("italic 600 11px", 24);
  namer.towns();
}
