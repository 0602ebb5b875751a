// Paints points as discs; one with no value is an empty ring.
import type { Layer } from "./layer.js";
import type { Bounds, View } from "./view.js";

function paddedBounds(x: number[], y: number[]): Bounds {
  const least = (values: number[]) => values.reduce((a, b) => Math.min(a, b));
  const most = (values: number[]) => values.reduce((a, b) => Math.max(a, b));
  const [west, south, east, north] = [least(x), least(y), most(x), most(y)];
  const margin = 0.06 * Math.max(east - west, north - south) || 1;
  return [west - margin, south - margin, east + margin, north + margin];
}

export function stationLayer(x: number[], y: number[], ratio: number): Layer {
  const radiusIn = ({ frame }: View) =>
    Math.max(2 * ratio, Math.min(11 * ratio, 0.17 * Math.sqrt((frame.width * frame.height) / x.length)));
  return {
    bounds: paddedBounds(x, y),

    paint({ context, ink }, view, colours, value) {
      context.strokeStyle = ink;
      context.lineWidth = ratio;
      const { left, top, width, height } = view.frame;
      context.globalAlpha = 0.15;
      context.strokeRect(left + ratio / 2, top + ratio / 2, width - ratio, height - ratio);
      context.globalAlpha = 1;
      context.lineWidth = 0.6 * ratio;
      for (let cell = 0; cell < x.length; cell++) {
        const missing = Number.isNaN(value(cell));
        context.beginPath();
        context.arc(view.px(x[cell]), view.py(y[cell]), radiusIn(view) * (missing ? 0.5 : 1), 0, 2 * Math.PI);
        if (!missing) {
          context.fillStyle = colours.css(value(cell));
          context.fill();
        }
        context.stroke();
      }
    },

    cellAt(view, px, py) {
      let [nearest, reach] = [-1, radiusIn(view) + 6 * ratio];
      for (let cell = 0; cell < x.length; cell++) {
        const distance = Math.hypot(view.px(x[cell]) - px, view.py(y[cell]) - py);
        if (distance <= reach) [nearest, reach] = [cell, distance];
      }
      return nearest;
    },

    cellRect(view, cell) {
      const radius = radiusIn(view);
      return { left: view.px(x[cell]) - radius, top: view.py(y[cell]) - radius, width: 2 * radius, height: 2 * radius };
    },
  };
}
