// The map itself: a canvas that fills its box, zooms and pans, and tells which cell is meant.
import type { RefObject } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { positionOf } from "../cube/cells.js";
import { cellToward, Gestures } from "../draw/gestures.js";
import { drawMap } from "../draw/map.js";
import type { DrawnMap, DrawOptions, MapView } from "../draw/options.js";
import { holds } from "../draw/view.js";
import type { Cube } from "../types.js";
import { part, useSize } from "./parts.js";

interface StageProps {
  cube: Cube;
  /** The map is drawn again when this is another object. */
  options: DrawOptions;
  label: string;
  /** The cell that the keys move from, and where the ring is. */
  cell: number;
  ring?: [number, number];
  /** Filled in, for the zoom buttons. */
  gestures: RefObject<Gestures | null>;
  onView(view: MapView): void;
  /** The pointer or the keys are on a cell, or -1 for none. */
  onHover(cell: number, byKeys?: boolean): void;
  onPick(cell: number, point?: [number, number]): void;
}

export function Stage(props: StageProps) {
  const { cube, options, cell, gestures, onHover, onPick } = props;
  const [box, canvas] = [useRef<HTMLDivElement>(null), useRef<HTMLCanvasElement>(null)];
  const [width, height] = useSize(box);
  const [drawn, setDrawn] = useState<DrawnMap>();
  const [scheme, setScheme] = useState<unknown>();
  const latest = useRef({ ...props, drawn });
  latest.current = { ...props, drawn };

  useLayoutEffect(() => {
    const life = new AbortController();
    const { signal } = life;
    gestures.current = new Gestures(canvas.current as HTMLCanvasElement, {
      map: () => latest.current.drawn,
      onView: (view) => latest.current.onView(view),
      arrows: (event) => event.shiftKey,
      signal,
    });
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", setScheme, { signal });
    return () => life.abort();
  }, []);

  useLayoutEffect(() => {
    const [target, { clientWidth, clientHeight }] = [canvas.current as HTMLCanvasElement, box.current as HTMLElement];
    if (!clientWidth || !clientHeight) return;
    const pixelRatio = devicePixelRatio;
    [target.width, target.height] = [Math.round(clientWidth * pixelRatio), Math.round(clientHeight * pixelRatio)];
    setDrawn(drawMap(target, cube, { ...options, pixelRatio }));
  }, [cube, options, width, height, scheme]);

  const pixelOf = ({ offsetX, offsetY }: MouseEvent) =>
    [offsetX * devicePixelRatio, offsetY * devicePixelRatio] as const;
  const onClick = (event: MouseEvent) => {
    const hit = drawn?.cellAt(...pixelOf(event)) ?? -1;
    if (hit >= 0 && !gestures.current?.moved) onPick(hit, drawn?.coordinatesAt(...pixelOf(event)));
  };
  const onKeyDown = (event: KeyboardEvent) => {
    if (!drawn || event.shiftKey || event.altKey || event.ctrlKey || event.metaKey) return;
    if (event.key === "Enter") onPick(cell);
    const next = cellToward(drawn, cube, cell, event.key);
    if (next === undefined) return;
    event.preventDefault();
    const centre = positionOf(cube, next);
    if (!holds(drawn.frame, ...drawn.pixelAt(...centre))) props.onView({ ...drawn.view, centre });
    onHover(next, true);
  };
  const [px, py] = (props.ring && drawn?.pixelAt(...props.ring)) ?? [];
  const inView = drawn && px !== undefined && py !== undefined && holds(drawn.frame, px, py);
  return (
    <div {...part("stage")} ref={box}>
      <canvas
        class={(drawn?.view.zoom ?? 1) > 1 ? "map zoomed" : "map"}
        part="map"
        ref={canvas}
        role="img"
        aria-label={props.label}
        tabIndex={0}
        onPointerMove={(event) => event.pointerType === "touch" || onHover(drawn?.cellAt(...pixelOf(event)) ?? -1)}
        onPointerLeave={() => onHover(-1)}
        onClick={onClick}
        onKeyDown={onKeyDown}
      />
      {inView && (
        <div {...part("marker")} style={{ left: `${px / devicePixelRatio}px`, top: `${py / devicePixelRatio}px` }} />
      )}
    </div>
  );
}
