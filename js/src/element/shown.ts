// A film as the attributes ask for it to be shown: its colours, its first step and its first spot.
import { cellsOf, positionOf, valueAt } from "../cube/cells.js";
import type { DrawOptions } from "../draw/options.js";
import { paintsOf } from "../draw/paints.js";
import { boundsOf } from "../draw/shapes.js";
import { centreOf } from "../draw/view.js";
import { Clock } from "../text/clock.js";
import type { Words } from "../text/words.js";
import type { Areas, Cube } from "../types.js";
import type { LayerName, Looks } from "./attributes.js";
import { type Film, refuse, type Spot } from "./film.js";
import type { Inputs } from "./inputs.js";

export type Shown = ReturnType<typeof shownOf>;

/** More names than this would hide the map. */
const MOST_NAMES = 20;

/** The area or station of that name or, without a name, the cell with a forecast that lies nearest the middle. */
function spotOf({ forecast: { mean, areas } }: Film, name?: string): Spot {
  if (name) {
    const [ofAreas = [], ofStations = []] = [areas?.mean.labels, mean.labels];
    if (ofAreas.includes(name)) return { cell: ofAreas.indexOf(name), isArea: true };
    if (ofStations.includes(name)) return { cell: ofStations.indexOf(name) };
    const known = [...ofAreas, ...ofStations].slice(0, 8).join(", ");
    refuse(
      `has area="${name}", which the forecast lacks: ${known ? `use one such as ${known}` : "make it with areas"}`,
    );
  }
  const [middleX, middleY] = centreOf(boundsOf(Array.from(mean.x), Array.from(mean.y)));
  let [best, least] = [0, Infinity];
  for (let cell = 0; cell < cellsOf(mean); cell++) {
    const [x, y] = positionOf(mean, cell);
    const distance = Math.hypot(x - middleX, y - middleY);
    if (distance < least && !Number.isNaN(valueAt(mean, 0, cell))) [best, least] = [cell, distance];
  }
  return { cell: best };
}

/** What of a film depends on the language, which may change while it is on show. */
export function inWords({ film, options }: Shown, words: Words): { clock: Clock; options: DrawOptions } {
  const labels: Partial<Record<LayerName, string>> = {
    anomaly: words.say("legend.anomaly", { units: "{units}" }),
    uncertainty: words.say("legend.error", { units: "{units}" }),
    exceedance: words.say("legend.chance"),
    drought: words.say("legend.chance"),
  };
  const clock = new Clock(words, film.history, film.forecast);
  return { clock, options: { ...options, label: labels[film.layer], words } };
}

/** Throws if the film cannot be shown so. */
export function shownOf(film: Film, looks: Looks, { basemap, fault }: Awaited<Inputs["geography"]>, data?: Cube) {
  const { layer, forecast, factor } = film;
  const own = looks.range?.map(
    (end) => end * (layer === "exceedance" || layer === "drought" ? 1 : factor),
  ) as Looks["range"];
  const chosen = { ...film.looks, palette: looks.palette ?? film.looks.palette, range: own ?? film.looks.range };
  const { palette, range } = paintsOf(film.cube, chosen).colours;
  // The demo page stores each area's outline with a forecast, as lines in the map's coordinates.
  const outlines: number[][][][] = Array.isArray(forecast.details.outlines) ? forecast.details.outlines : [];
  const areas = { type: "MultiLineString", crs: "grid", coordinates: outlines.flat() } as Areas;
  const { labels: names = [], x = [], y = [] } = forecast.areas?.mean ?? {};
  const options: DrawOptions = { ...chosen, palette, range, areas, basemap };
  if (names.length && names.length <= MOST_NAMES) options.names = names.map((name, i) => ({ name, x: x[i], y: y[i] }));
  return {
    film,
    options: { ...options, smooth: looks.smooth },
    outlines,
    /** A provisional forecast's would only confuse. */
    notesIn: (words: Words) => [
      ...(film.provisional ? [] : words.notes(forecast, forecast.areas, data)).map(({ text }) => text),
      ...(fault ? [Object.values(words.error(fault)).join(" ")] : []),
    ],
    lead: looks.lead,
    spot: spotOf(film, looks.area),
    middle: spotOf(film).cell,
    /** Maps with the same cells keep the visitor's zoom and spot. */
    cells: `${film.cube.x} ${film.cube.y}`,
  };
}
