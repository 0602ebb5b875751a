// Paints a grid pixel by pixel, so that uneven axes need no special case.
import { type Axis, locate, sortAxis } from "./axis.js";
import type { Layer } from "./layer.js";

/** For one row or column of pixels: the cell that holds it, the next nearest, and the weight of that one. */
interface Samples {
  near: Int32Array;
  far: Int32Array;
  weight: Float64Array;
}

function sample(axis: Axis, count: number, coordinateOf: (pixel: number) => number, smooth: boolean): Samples {
  const samples = { near: new Int32Array(count), far: new Int32Array(count), weight: new Float64Array(count) };
  for (let pixel = 0; pixel < count; pixel++) {
    const coordinate = coordinateOf(pixel + 0.5);
    const near = Math.max(0, locate(axis, coordinate));
    const offset = coordinate - axis.centres[near];
    const far = Math.max(0, Math.min(axis.centres.length - 1, near + Math.sign(offset)));
    const distance = axis.centres[far] - axis.centres[near];
    samples.near[pixel] = axis.source[near];
    samples.far[pixel] = axis.source[far];
    samples.weight[pixel] = smooth && distance ? offset / distance : 0;
  }
  return samples;
}

/** Interpolates, but never towards a missing value, nor into a missing cell. */
function blend(near: number, far: number, weight: number): number {
  return weight > 0 && Number.isFinite(far) ? near + (far - near) * weight : near;
}

export function gridLayer(x: number[], y: number[], geographic: boolean, smooth: boolean): Layer {
  const columns = sortAxis(x, Math.abs(y[1] - y[0]) || 1);
  const rows = sortAxis(y, Math.abs(x[1] - x[0]) || 1);
  if (geographic && y.every((lat) => Math.abs(lat) <= 90)) {
    rows.edges = rows.edges.map((lat) => Math.max(-90, Math.min(90, lat)));
  }
  return {
    bounds: [columns.edges[0], rows.edges[0], columns.edges[x.length], rows.edges[y.length]],

    paint({ context }, view, colours, value) {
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

    cellAt(view, px, py) {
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
