// drawMap: one step of a cube on a canvas.
import { isGeographic, wrapLongitude } from "../cube/crs.js";
import type { CubeInput } from "../types.js";
import { joinLongitudes } from "./axis.js";
import { geographyOf } from "./basemap.js";
import { SPI } from "./colours.js";
import { drawSpiLegend, SPI_LEGEND_HEIGHT } from "./drought.js";
import { drawGeography, drawNames, sceneOf } from "./geography.js";
import { drawGraticule } from "./graticule.js";
import { gridLayer } from "./grid.js";
import { AXIS_HEIGHT, AXIS_WIDTH, captionOf, coordinateMarks, drawAxes, drawLegend, LEGEND_HEIGHT } from "./labels.js";
import { type Layer, type Pen, within } from "./layer.js";
import { drawLocator, isLocated, locatorRect, locatorWidth } from "./locator.js";
import { begin, type Canvas, type DrawnMap, type DrawOptions, type MapView } from "./options.js";
import { drawAreaNames, drawOutlines } from "./outlines.js";
import { type Paints, paintsOf } from "./paints.js";
import { stationLayer } from "./stations.js";
import { drawTercileLegend, tercileLegendHeight } from "./terciles.js";
import { aspectOf, type Bounds, centreOf, clamp, fitView, type Rect, type View, windowOf } from "./view.js";

/**
 * Draws one step, north up, with a colour bar in the cube's units and coastlines when it is geographic.
 * The canvas keeps its size and is cleared first; missing cells and the margins are left see-through.
 */
export function drawMap(canvas: Canvas, cube: CubeInput, options?: DrawOptions): DrawnMap {
  options ??= {};
  const pen = begin("drawMap", canvas, cube, options);
  const paints = paintsOf(cube, options);
  const { context, ratio } = pen;
  const geographic = isGeographic(cube);
  const [x, y] = [geographic ? joinLongitudes(cube.x) : Array.from(cube.x), Array.from(cube.y)];
  const layer = cube.layout === "points" ? stationLayer(x, y, ratio) : gridLayer(x, y, geographic);

  const { height, leastWidth, draw } = legendOf(pen, cube, paints, options);
  const legendHeight = height * ratio;
  const roomy = canvas.width >= leastWidth * ratio && canvas.height >= legendHeight + 26 * ratio;
  const legend = (options.legend ?? true) && roomy;
  const axes = (options.axes ?? legend) && canvas.width >= 240 * ratio && canvas.height >= 120 * ratio;
  const [left, axisHeight] = axes ? [AXIS_WIDTH * ratio, AXIS_HEIGHT * ratio] : [0, 0];
  const below = axisHeight + (legend ? legendHeight : 0);
  const aspect = aspectOf(layer.bounds, geographic);
  const room = { left, top: 0, width: canvas.width - left, height: canvas.height - below };
  const naturalHeight = Math.ceil(room.width / aspect + below);
  const whole = fitView(layer.bounds, aspect, room);
  const geography = geographyOf(cube, layer.bounds, options.basemap);
  const settled = { ...options, legend, axes };
  if (geography && isLocated(sceneOf(pen, whole, geography), settled)) {
    room.width -= locatorWidth(pen, room.width - whole.frame.width);
  }
  const { frame } = fitView(layer.bounds, aspect, room);
  const zoomer = zoomerOf(layer, geographic, frame);
  const shown = zoomer.clamp(options.view ?? { centre: centreOf(layer.bounds), zoom: 1 });
  const view = fitView(zoomer.boundsOf(shown), aspect, room);

  context.save();
  try {
    context.resetTransform();
    context.clearRect(0, 0, canvas.width, canvas.height);
    drawContents(pen, view, cube, layer, paints, settled);
    if (options.names) drawAreaNames(pen, view, options.names, zoomer.onMap);
    if (legend) draw(frame, frame.top + frame.height + axisHeight);
  } finally {
    context.restore();
  }

  return {
    cellAt: (px, py) => layer.cellAt(view, px, py),
    cellRect: (cell) => layer.cellRect(view, cell),
    coordinatesAt: (px, py) => [view.x(px), view.y(py)],
    pixelAt: (atX, atY) => [view.px(zoomer.onMap(atX)), view.py(atY)],
    view: shown,
    viewAt: zoomer.viewAt,
    frame,
    naturalHeight,
    palette: paints.colours.palette,
    range: paints.colours.range,
  };
}

/** Sizes are in CSS pixels. */
interface Legend {
  height: number;
  leastWidth: number;
  draw(frame: Rect, top: number): void;
}

function legendOf(pen: Pen, cube: CubeInput, paints: Paints, { terciles, label }: DrawOptions): Legend {
  if (terciles) {
    const draw: Legend["draw"] = (...at) => drawTercileLegend(pen, ...at, paints, cube);
    return { height: tercileLegendHeight(pen), leastWidth: 240, draw };
  }
  const aside =
    paints.aside && pen.words.say(paints.aside === "dry" ? "third.dry" : "legend.never", { quantity: "water" });
  if (paints.colours.palette === SPI) {
    return { height: SPI_LEGEND_HEIGHT, leastWidth: 240, draw: (...at) => drawSpiLegend(pen, ...at, aside) };
  }
  const caption = captionOf(pen, `${label ?? (paints.onset ? "" : "{units}")}`, cube.units);
  return {
    height: LEGEND_HEIGHT,
    leastWidth: aside ? 240 : 100,
    draw: (...at) => drawLegend(pen, ...at, paints, caption, aside),
  };
}

/** The views that a map allows. */
function zoomerOf({ bounds: extent, maxZoom }: Layer, geographic: boolean, frame: Rect) {
  const onMap = (x: number) =>
    geographic && (x < extent[0] || x > extent[2]) ? wrapLongitude(x, centreOf(extent)[0]) : x;
  const boundsOf = ({ centre, zoom }: MapView): Bounds => windowOf(extent, geographic, centre, zoom);
  const inside = (centre: [number, number], given: number): MapView => {
    const zoom = clamp(given, 1, maxZoom);
    return { centre: centreOf(boundsOf({ centre, zoom })), zoom };
  };
  const viewAt: DrawnMap["viewAt"] = ([x, y], [px, py], given) => {
    const zoom = clamp(given, 1, maxZoom);
    // The latitude comes first, since the width of the window depends on it.
    const middle = y + ((py - frame.top) / frame.height - 0.5) * ((extent[3] - extent[1]) / zoom);
    const [west, , east] = boundsOf({ centre: [x, middle], zoom });
    return inside([x - ((px - frame.left) / frame.width - 0.5) * (east - west), middle], zoom);
  };
  return { onMap, boundsOf, viewAt, clamp: ({ centre, zoom }: MapView) => inside([onMap(centre[0]), centre[1]], zoom) };
}

/** All but the legend. Geography goes over a grid but under stations. */
function drawContents(pen: Pen, view: View, cube: CubeInput, layer: Layer, paints: Paints, options: DrawOptions): void {
  const [{ frame }, geographic, points] = [view, isGeographic(cube), cube.layout === "points"];
  const geography = geographyOf(cube, layer.bounds, options.basemap);
  const scene = geography && sceneOf(pen, view, geography);
  const backdrop = (options.coastlines ?? true) ? scene : undefined;
  const inset = isLocated(scene, options) ? locatorRect(pen, frame) : undefined;
  let marks = coordinateMarks(pen, view, geographic);

  if (!points) layer.paint(pen, view, paints);
  within(pen, frame, () => {
    if (backdrop) drawGeography(pen, backdrop);
    if (scene && !geographic && options.axes) marks = drawGraticule(pen, scene);
    if (points) drawBorder(pen, frame);
    if (options.areas) drawOutlines(pen, view, options.areas, geographic, geography?.ground);
    const discs = points ? Array.from(cube.x, (_, cell) => layer.cellRect(view, cell)) : [];
    if (backdrop && options.legend && !options.names) drawNames(pen, backdrop, inset ? [inset, ...discs] : discs);
    if (points) layer.paint(pen, view, paints);
  });
  if (inset && backdrop && geography) drawLocator(pen, inset, backdrop, geography.coarse);
  if (options.axes) drawAxes(pen, frame, marks);
}

function drawBorder({ context, ink, ratio }: Pen, { left, top, width, height }: Rect): void {
  Object.assign(context, { strokeStyle: ink, lineWidth: ratio, globalAlpha: 0.15 });
  context.strokeRect(left + ratio / 2, top + ratio / 2, width - ratio, height - ratio);
  context.globalAlpha = 1;
}
