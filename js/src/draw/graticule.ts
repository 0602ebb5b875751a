// Meridians and parallels on a projected map, labelled where they leave the frame.
import { Namer, type Scene } from "./geography.js";
import { type Marks, ticks } from "./labels.js";
import { type Pen, stroke } from "./layer.js";
import { pathOf, type Shape, shapeOf } from "./shapes.js";
import { centreOf, clamp, holds, shrinkAt } from "./view.js";

/** Where lines cross `along` = `edge`, as values of the other coordinate between `low` and `high`. */
function crossings(lines: Shape[], along: "x" | "y", edge: number, low: number, high: number): number[] {
  return lines.flatMap((line) => {
    const [a, b] = along === "x" ? [line.x, line.y] : [line.y, line.x];
    const at = (i: number) => b[i - 1] + ((edge - a[i - 1]) / (a[i] - a[i - 1])) * (b[i] - b[i - 1]);
    return a.flatMap((_, i) =>
      i > 0 && a[i - 1] < edge !== a[i] < edge && at(i) >= low && at(i) <= high ? at(i) : [],
    );
  });
}

/** Drops the labels that would touch an earlier one. */
function spaced(marks: Marks["foot"], gap: number): Marks["foot"] {
  const kept: Marks["foot"] = [];
  for (const mark of marks) if (kept.every(([pixel]) => Math.abs(pixel - mark[0]) >= gap)) kept.push(mark);
  return kept;
}

/** Draws the lines, and returns the labels for the frame. A parallel that never reaches it is labelled in place. */
export function drawGraticule(pen: Pen, scene: Scene): Marks {
  const { view, ground, box, scale } = scene;
  const [west, south, east, north] = view.bounds;
  const polar = Math.max(-box[1], box[3]) === 90;
  const meridians = polar ? 12 : ((box[2] - box[0]) * shrinkAt(centreOf(box)[1]) * scale) / 80;
  const marks: Marks = { foot: [], side: [] };
  const draw = (lons: number[], lats: number[]) => {
    const lines = ground.place([shapeOf(lons, lats)]);
    const path = pathOf(lines, view, false);
    stroke(pen, path, "rgba(255, 255, 255, 0.25)", 1.4);
    stroke(pen, path, "rgba(60, 65, 70, 0.35)", 0.6);
    return lines;
  };
  for (const lon of ticks(box[0], box[2], clamp(meridians, 3, 12), true)) {
    for (const x of crossings(draw([lon, lon], [-90, 90]), "y", south, west, east)) {
      marks.foot.push([view.px(x), pen.words.degrees(lon, "longitude", 6)]);
    }
  }
  const namer = new Namer(pen, scene, []);
  for (const lat of ticks(box[1], box[3], clamp(((box[3] - box[1]) * scale) / 80, 3, 8), true)) {
    const [first, , last] = ground.box ?? box;
    const [lines, text] = [draw([first, last], [lat, lat]), pen.words.degrees(lat, "latitude", 6)];
    const found = crossings(lines, "x", west, south, north);
    for (const y of found) marks.side.push([view.py(y), text]);
    if (found.length || Math.abs(lat) === 90) continue;
    const pixels = lines.flatMap(({ x, y }) => x.map((at, i): [number, number] => [view.px(at), view.py(y[i])]));
    const [leftmost] = pixels.filter((pixel) => holds(view.frame, ...pixel)).sort((a, b) => a[0] - b[0]);
    if (leftmost && box[2] - box[0] > 180) namer.write(text, leftmost, 0, "10px");
  }
  return { foot: spaced(marks.foot, 48 * pen.ratio), side: spaced(marks.side, 16 * pen.ratio) };
}
