// A map that fits its container, reads out values, zooms, and lets a place be picked by pointer or keyboard.
import type { RefObject } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { DrawnMap, MapView as View } from "rastercast";
import { cellName, cellsOf, cellToward, Gestures, positionOf, valueAt } from "rastercast/kit";
import { clamp } from "../state/cubes.js";
import type { Point } from "../state/places.js";
import { set } from "../state/state.js";
import { t, words } from "../words.js";
import { screenPen, useDrawing } from "./canvas.js";
import { Button } from "./controls.js";
import { around, centreOf, paint, type Rect, type Scene, viewOf } from "./scene.js";
import { amountText } from "./values.js";

export interface MapProps {
  scene: Scene;
  /** The most height to take, as a share of the window's. */
  height?: number;
  /** Given a cell's centre, the very point that was hit, and the cell. */
  onCell?(centre: Point, point: Point, cell: number): void;
  /** Given west, south, east and north. */
  onBox?(box: number[]): void;
  /** Replaces the value of the cell under the pointer. */
  readout?(cell: number, value: number): string;
  /** The cells are no places, so the readout does not name them. */
  nameless?: boolean;
}

const DRAG_PIXELS = 6;
/** Maps do not shrink with a window below this height: the page scrolls instead. */
const SHORTEST_WINDOW = 700;
const NARROWEST_WITH_AXES = 440;

const between = (a: Point, b: Point) => around([a, b].map(([left, top]) => ({ left, top, width: 0, height: 0 })));

/** The part of a cell that is in view. */
function visible({ cellRect, frame }: DrawnMap, cell: number): Rect | undefined {
  const rect = cellRect(cell);
  const [left, top] = [Math.max(rect.left, frame.left), Math.max(rect.top, frame.top)];
  const width = Math.min(rect.left + rect.width, frame.left + frame.width) - left;
  const height = Math.min(rect.top + rect.height, frame.top + frame.height) - top;
  return width >= 0 && height >= 0 ? { left, top, width, height } : undefined;
}

/** A rectangle's edges in the map's coordinates, with as many decimals as a pixel can tell apart. */
function boxOf({ frame, coordinatesAt }: DrawnMap, { left, top, width, height }: Rect): number[] {
  const at = (px: number, py: number) =>
    coordinatesAt(clamp(px, frame.left, frame.left + frame.width), clamp(py, frame.top, frame.top + frame.height));
  const decimals = clamp(Math.ceil(-Math.log10(coordinatesAt(1, 0)[0] - coordinatesAt(0, 0)[0])), 0, 12);
  return [...at(left, top + height), ...at(left + width, top)].map((edge) => Number(edge.toFixed(decimals)));
}

/** From canvas pixels to a style. */
const placed = (rect: Rect) =>
  Object.fromEntries(Object.entries(rect).map(([side, pixels]) => [side, `${pixels / devicePixelRatio}px`]));

function usePainting(scene: Scene, share: number) {
  const [box, canvas] = [useRef<HTMLDivElement>(null), useRef<HTMLCanvasElement>(null)];
  const [drawn, setDrawn] = useState<DrawnMap>();
  useDrawing(box, { ...scene, caption: "", view: viewOf(scene) }, (width) => {
    const target = Object.assign(canvas.current as HTMLCanvasElement, { width: Math.round(width * devicePixelRatio) });
    const tallest = Math.max(SHORTEST_WINDOW, innerHeight) * share * devicePixelRatio;
    const cramped = width < NARROWEST_WITH_AXES && { axes: false };
    setDrawn(paint(target, scene, tallest, { pixelRatio: devicePixelRatio * screenPen().scale, ...cramped }));
  });
  return { box, canvas, drawn };
}

/** A picture only. */
export function Thumbnail({ scene }: { scene: Scene }) {
  const small = {
    ...scene,
    marks: undefined,
    options: { ...scene.options, legend: false, locator: false, names: undefined },
  };
  const { box, canvas } = usePainting(small, 0.11);
  return (
    <div class="map" ref={box}>
      <canvas ref={canvas} height={0} />
    </div>
  );
}

/** Once zoomed in, a drag pans as on any map, and picks a box only with Shift. */
function useGestures(canvas: RefObject<HTMLCanvasElement | null>, drawn: DrawnMap | undefined, wanted?: boolean) {
  const [map, gestures] = [useRef(drawn), useRef<Gestures>(null)];
  map.current = drawn;
  useLayoutEffect(() => {
    const [life, target] = [new AbortController(), canvas.current as HTMLCanvasElement];
    const zoomed = () => (map.current?.view.zoom ?? 1) > 1;
    // The wheel goes on scrolling the page, unless it has nowhere to scroll to or the map is in use.
    const inward = ({ deltaY }: WheelEvent) => deltaY < 0 && (scrollY === 0 || document.activeElement === target);
    const onView = ({ centre, zoom }: View) =>
      set({ zoom: zoom > 1 ? [...centre, zoom].map((n) => Number(n.toPrecision(8))) : undefined });
    if (wanted) {
      gestures.current = new Gestures(target, {
        map: () => map.current,
        onView,
        signal: life.signal,
        drags: (event) => zoomed() && !event.shiftKey,
        arrows: (event) => event.shiftKey,
        wheels: (event) => event.ctrlKey || event.metaKey || (event.cancelable && (zoomed() || inward(event))),
      });
    }
    return () => life.abort();
  }, []);
  return gestures;
}

/** Stands above a cell, or under it where the window ends, and within the map's width. */
function Tip({ rect, value, name }: { rect: Rect; value: string; name: string }) {
  const element = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const tip = element.current as HTMLElement;
    const map = tip.parentElement as HTMLElement;
    const above = rect.top / devicePixelRatio - tip.offsetHeight - 8;
    const left = centreOf(rect)[0] / devicePixelRatio - tip.offsetWidth / 2;
    tip.style.left = `${clamp(left, 0, map.clientWidth - tip.offsetWidth)}px`;
    tip.style.top = `${map.getBoundingClientRect().top + above >= 0 ? above : (rect.top + rect.height) / devicePixelRatio + 8}px`;
  });
  return (
    <div class="tip" role="status" ref={element}>
      <b>{value}</b> {name}
    </div>
  );
}

export function MapView({ scene, height = 0.5, onCell, onBox, readout, nameless }: MapProps) {
  const { cube, options, caption, marks, zooms } = scene;
  const { box, canvas, drawn } = usePainting(scene, height);
  const gestures = useGestures(canvas, drawn, zooms);
  const [pointed, setPointed] = useState(-1);
  const [dragged, setDragged] = useState<Rect>();
  const pressed = useRef<Point | undefined>(undefined);
  const cell = pointed < cellsOf(cube) ? pointed : -1;
  const rect = drawn && cell >= 0 ? visible(drawn, cell) : undefined;

  const pixelOf = ({ clientX, clientY }: PointerEvent): Point => {
    const { left, top } = (canvas.current as HTMLElement).getBoundingClientRect();
    return [(clientX - left) * devicePixelRatio, (clientY - top) * devicePixelRatio];
  };
  const dragTo = (event: PointerEvent) => {
    const span = onBox && !gestures.current?.moved && pressed.current && between(pressed.current, pixelOf(event));
    return span && Math.hypot(span.width, span.height) > DRAG_PIXELS * devicePixelRatio ? span : undefined;
  };
  const point = (event: PointerEvent) => {
    setDragged(dragTo(event));
    setPointed(dragTo(event) ? -1 : (drawn?.cellAt(...pixelOf(event)) ?? -1));
  };
  const press = (event: PointerEvent) => {
    pressed.current = onCell && event.button === 0 && event.isPrimary ? pixelOf(event) : undefined;
    if (pressed.current) canvas.current?.setPointerCapture(event.pointerId);
    point(event);
  };
  const release = (event: PointerEvent) => {
    const [began, span, hit] = [pressed.current, dragTo(event), drawn?.cellAt(...pixelOf(event)) ?? -1];
    pressed.current = undefined;
    setDragged(undefined);
    if (!began || !drawn || gestures.current?.moved || event.type === "pointercancel") return;
    if (span) onBox?.(boxOf(drawn, span));
    else if (hit >= 0) onCell?.(positionOf(cube, hit), drawn.coordinatesAt(...pixelOf(event)), hit);
  };
  const onKeyDown = (event: KeyboardEvent) => {
    if (!drawn || !/^(Arrow|Enter)/.test(event.key) || (event.shiftKey && event.key !== "Enter")) return;
    const marked = marks?.cells?.[0] ?? -1;
    const from =
      [cell, marked].find((each) => each >= 0 && visible(drawn, each)) ??
      Math.max(0, drawn.cellAt(...centreOf(drawn.frame)));
    const next = cellToward(drawn, cube, from, event.key);
    event.preventDefault();
    if (next !== undefined) setPointed(visible(drawn, next) ? next : from);
    else if (event.shiftKey) onBox?.(boxOf(drawn, around([from, marked < 0 ? from : marked].map(drawn.cellRect))));
    else onCell?.(positionOf(cube, from), positionOf(cube, from), from);
  };

  const zoomed = (drawn?.view.zoom ?? 1) > 1;
  const value = valueAt(cube, options.step ?? 0, cell);
  const keys = [t("map.keys"), onCell && t("map.pickKeys"), zooms && t("map.zoomKeys")].filter(Boolean);
  const zoom = (label: string, sign: string, factor: number) => (
    <Button aria-label={label} title={label} onClick={() => gestures.current?.zoomBy(factor)}>
      {sign}
    </Button>
  );
  return (
    <div class={zoomed ? "map zoomed" : "map"} ref={box}>
      <canvas
        ref={canvas}
        class={onCell && "pickable"}
        role="img"
        aria-label={`${caption}. ${keys.join(" ")}`}
        tabIndex={0}
        height={0}
        onPointerDown={press}
        onPointerMove={point}
        onPointerUp={release}
        onPointerCancel={release}
        onPointerLeave={({ pointerType }) => pointerType === "touch" || setPointed(-1)}
        onBlur={() => setPointed(-1)}
        onKeyDown={onKeyDown}
      />
      {dragged && <div class="dragged" style={placed(dragged)} />}
      {rect && <div class={cube.layout === "points" ? "cursor round" : "cursor"} style={placed(rect)} />}
      {rect && (
        <Tip
          rect={rect}
          value={
            readout?.(cell, value) ??
            (options.dates ? amountText(cube, options.step ?? 0, value) : words.amount(value, cube.units))
          }
          name={nameless ? "" : cellName(words, cube, cell, options.basemap)}
        />
      )}
      {zooms && (
        <div class="zoom" style={{ left: `${(drawn?.frame.left ?? 0) / devicePixelRatio}px` }}>
          {zoom(t("zoomIn"), "+", 2)}
          {zoom(t("zoomOut"), "−", 1 / 2)}
          {zoom(t("map.whole"), "□", 0)}
        </div>
      )}
    </div>
  );
}
