// Paints a grid pixel by pixel, so that uneven axes need no special case.
import { type Axis, locate, sortAxis } from "./axis.js";
import type { Layer } from "./layer.js";
import type { Paints } from "./paints.js";
import { holds } from "./view.js";

/** For one row or column of pixels: the cell that holds it, the next nearest, and the weight of that one. */
interface Samples {
  near: Int32Array;
  far: Int32Array;
  weight: Float64Array;
}

/** The neighbour of cell `near` on the side of a coordinate, and its weight in an interpolation. */
function lean({ centres }: Axis, near: number, coordinate: number): [number, number] {
  const offset = coordinate - centres[near];
  const far = Math.max(0, Math.min(centres.length - 1, near + Math.sign(offset)));
  const distance = centres[far] - centres[near];
  return [far, distance ? offset / distance : 0];
}

function sample(axis: Axis, count: number, coordinateOf: (pixel: number) => number, smooth: boolean): Samples {
  const samples = { near: new Int32Array(count), far: new Int32Array(count), weight: new Float64Array(count) };
  for (let pixel = 0; pixel < count; pixel++) {
    const coordinate = coordinateOf(pixel + 0.5);
    const near = Math.max(0, locate(axis, coordinate));
    const [far, weight] = lean(axis, near, coordinate);
    samples.near[pixel] = axis.source[near];
    samples.far[pixel] = axis.source[far];
    samples.weight[pixel] = smooth ? weight : 0;
  }
  return samples;
}

/** Interpolates, but never towards a missing value, nor into a missing cell. */
function blend(near: number, far: number, weight: number): number {
  return weight > 0 && Number.isFinite(far - near) ? near + (far - near) * weight : near;
}

export interface GridLayer extends Layer {
  /** The value at a point in the grid's own coordinates; NaN outside it. */
  valueAt(x: number, y: number, paints: Paints): number;
}

/** The zoom stops when about this many cells fill the longer side. */
const FEWEST_CELLS = 3;

export function gridLayer(x: number[], y: number[], geographic: boolean): GridLayer {
  const columns = sortAxis(x, Math.abs(y[1] - y[0]) || 1);
  const rows = sortAxis(y, Math.abs(x[1] - x[0]) || 1);
  if (geographic && y.every((lat) => Math.abs(lat) <= 90)) {
    rows.edges = rows.edges.map((lat) => Math.max(-90, Math.min(90, lat)));
  }
  return {
    bounds: [columns.edges[0], rows.edges[0], columns.edges[x.length], rows.edges[y.length]],
    maxZoom: Math.max(4, Math.max(x.length, y.length) / FEWEST_CELLS),

    paint({ context }, view, { colours, value, smooth }) {
      const { left, top, width, height } = view.frame;
      const across = sample(columns, width, (px) => view.x(left + px), smooth);
      const down = sample(rows, height, (py) => view.y(top + py), smooth);
      const image = context.createImageData(width, height);
      const pixels = new Uint32Array(image.data.buffer);
      const line = new Float64Array(x.length);
      for (let py = 0; py < height; py++) {
        if (!smooth && down.near[py] === down.near[py - 1]) {
          pixels.copyWithin(py * width, (py - 1) * width, py * width);
          continue;
        }
        const [near, far] = [down.near[py] * x.length, down.far[py] * x.length];
        for (let i = 0; i < x.length; i++) line[i] = blend(value(near + i), value(far + i), down.weight[py]);
        for (let px = 0; px < width; px++) {
          const here = blend(line[across.near[px]], line[across.far[px]], across.weight[px]);
          if (!Number.isNaN(here)) pixels[py * width + px] = colours.pixel(here);
        }
      }
      context.putImageData(image, left, top);
    },

    valueAt(atX, atY, { value, smooth }) {
      const [column, row] = [locate(columns, atX), locate(rows, atY)];
      if (column < 0 || row < 0) return Number.NaN;
      const at = (i: number, j: number) => value(rows.source[j] * x.length + columns.source[i]);
      if (!smooth) return at(column, row);
      const [[farColumn, across], [farRow, down]] = [lean(columns, column, atX), lean(rows, row, atY)];
      const inColumn = (i: number) => blend(at(i, row), at(i, farRow), down);
      return blend(inColumn(column), inColumn(farColumn), across);
    },

    cellAt(view, px, py) {
      if (!holds(view.frame, px, py)) return -1;
      const column = locate(columns, view.x(Math.floor(px) + 0.5));
      const row = locate(rows, view.y(Math.floor(py) + 0.5));
      return column < 0 || row < 0 ? -1 : rows.source[row] * x.length + columns.source[column];
    },

    cellRect(view, cell) {
      const column = columns.source.indexOf(cell % x.length);
      const row = rows.source.indexOf(Math.floor(cell / x.length));
      const [left, top] = [view.px(columns.edges[column]), view.py(rows.edges[row + 1])];
      return { left, top, width: view.px(columns.edges[column + 1]) - left, height: view.py(rows.edges[row]) - top };
    },
  };
}
