// Paints points as discs; one with no value is an empty ring.
import type { Layer } from "./layer.js";
import { boundsOf } from "./shapes.js";
import { type Bounds, holds, type View } from "./view.js";

function paddedBounds(x: number[], y: number[]): Bounds {
  const [west, south, east, north] = boundsOf(x, y);
  const margin = 0.06 * Math.max(east - west, north - south) || 1;
  return [west - margin, south - margin, east + margin, north + margin];
}

/** Enough to part the stations of one city on a map of a continent. */
const MAX_ZOOM = 256;

export function stationLayer(x: number[], y: number[], ratio: number): Layer {
  const bounds = paddedBounds(x, y);
  const radiusIn = (view: View) => {
    const zoom = Math.max(1, (bounds[3] - bounds[1]) / (view.bounds[3] - view.bounds[1]));
    const area = view.frame.width * view.frame.height * zoom;
    return Math.max(2 * ratio, Math.min(11 * ratio, 0.17 * Math.sqrt(area / x.length)));
  };
  return {
    bounds,
    maxZoom: MAX_ZOOM,

    paint({ context, ink }, view, { colours, value }) {
      const radius = radiusIn(view);
      context.strokeStyle = ink;
      context.lineWidth = 0.6 * ratio;
      for (let cell = 0; cell < x.length; cell++) {
        const missing = Number.isNaN(value(cell));
        context.beginPath();
        context.arc(view.px(x[cell]), view.py(y[cell]), radius * (missing ? 0.5 : 1), 0, 2 * Math.PI);
        if (!missing) {
          context.fillStyle = colours.css(value(cell));
          context.fill();
        }
        context.stroke();
      }
    },

    cellAt(view, px, py) {
      if (!holds(view.frame, px, py, radiusIn(view))) return -1;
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
