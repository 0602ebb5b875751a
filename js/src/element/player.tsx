// The inside of an element: the map with its words, a slider with play, a chart, a table, notes, progress and errors.
import type { ComponentChildren } from "preact";
import { useEffect, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { cellsOf, positionOf, stepsOf } from "../cube/cells.js";
import { isGeographic } from "../cube/crs.js";
import { onsetPeriodOf } from "../cube/onset.js";
import type { Gestures } from "../draw/gestures.js";
import type { MapView } from "../draw/options.js";
import { encloses } from "../draw/outlines.js";
import { clamp } from "../draw/view.js";
import { cellName } from "../text/places.js";
import type { Words } from "../text/words.js";
import { Fan } from "./fan.js";
import type { Spot } from "./film.js";
import { Button, part, useChoice, useSize } from "./parts.js";
import { captionOf, layersOf, limitsOf, readingOf } from "./reading.js";
import { inWords, type Shown } from "./shown.js";
import { Stage } from "./stage.js";
import { AreaTable } from "./table.js";

const FRAME_MS = 500;
/** From this width the chart stands beside the map; below it, under the controls. */
const SIDE_BY_SIDE = 680;

export interface PlayerProps {
  words: Words;
  /** The messages of another language are on their way. */
  translating?: boolean;
  title?: string;
  /** An element with a source has its height from the start, so that the page round it does not move. */
  reserved?: boolean;
  shown?: Shown;
  error?: Error;
  /** 0 is work of unknown length. */
  progress?: number | "cancelled";
  /** Cancel, and the "Run again" that follows it. */
  onToggle(): void;
  onZoom(): void;
  /** Resolves when the notes can be said. */
  onNotes(): Promise<void>;
}

export function Player({
  words,
  translating,
  title,
  reserved,
  shown,
  error,
  progress,
  onToggle,
  ...heard
}: PlayerProps) {
  const frame = useRef<HTMLDivElement>(null);
  const wide = useSize(frame)[0] >= SIDE_BY_SIDE;
  const fault = error && words.error(error);
  const main = (content: ComponentChildren) => (
    <div {...part("main")}>
      {title && <div {...part("title")}>{title}</div>}
      <p {...part("error")} role="alert" hidden={!fault}>
        {fault?.headline} {fault?.detail && <span lang="en">{fault.detail}</span>}
      </p>
      {content}
      {progress !== undefined && !translating && (
        <div {...part("row")}>
          {progress !== "cancelled" && (
            <progress {...part("progress")} aria-label={words.say("element.working")} value={progress || undefined} />
          )}
          <Button name="cancel" onClick={onToggle}>
            {words.say(progress === "cancelled" ? "runAgain" : "cancel")}
          </Button>
        </div>
      )}
    </div>
  );
  return (
    // The element's title is written out, and need not follow the pointer as well.
    <div
      class={`frame${reserved ? " reserved" : ""}${wide ? "" : " narrow"}`}
      part="frame"
      lang={words.locale}
      title=""
      ref={frame}
    >
      {shown ? (
        <Maps key={shown.cells} {...{ words, shown, wide, main, ...heard }} />
      ) : (
        main(<div class="views empty" />)
      )}
    </div>
  );
}

interface MapsProps extends Pick<PlayerProps, "words" | "onZoom" | "onNotes"> {
  shown: Shown;
  wide: boolean;
  /** Wraps what has the element's fixed height. */
  main(content: ComponentChildren): ComponentChildren;
}

function Maps({ words, shown, wide, main, onZoom, onNotes }: MapsProps) {
  const { film } = shown;
  const { clock, options: looks } = useMemo(() => inWords(shown, words), [shown, words]);
  const [{ cube, forecast }, notes] = [film, shown.notesIn(words)];
  const { say } = words;
  const [reading, gestures] = [useRef<HTMLParagraphElement>(null), useRef<Gestures>(null)];
  const [view, setView] = useState<MapView>();
  const [hovered, setHovered] = useState<Spot & { byKeys?: boolean }>();
  const [picked, setPicked] = useChoice(shown.spot, JSON.stringify([shown.spot, forecast.areas?.mean.labels]));
  const [wanted, setLead] = useChoice(shown.lead, shown.lead);
  const [open, setOpen] = useState({ chart: false, table: false, notes: false, playing: false });
  const toggle = (name: keyof typeof open, on = !open[name]) => setOpen((was) => ({ ...was, [name]: on }));
  const [first, last] = [1 - film.observed, stepsOf(cube) - film.observed];
  const lead = clamp(wanted, first, last);
  const options = useMemo(() => ({ ...looks, view, step: lead - first }), [looks, view, lead]);

  useEffect(() => {
    const timer = open.playing ? setTimeout(() => setLead(lead < last ? lead + 1 : first), FRAME_MS) : undefined;
    return () => clearTimeout(timer);
  }, [open.playing, lead, film]);
  // The line grows but does not shrink back, or the map would jump under the pointer.
  useLayoutEffect(() => {
    reading.current?.style.setProperty("min-height", hovered ? `${reading.current.offsetHeight}px` : "");
  });

  const [spot, single] = [hovered ?? picked, cellsOf(cube) === 1];
  const [caption, limits] = [captionOf(film, clock, lead), limitsOf(film, words)];
  const isBegun = forecast.known?.values.subarray((lead - 1) * cellsOf(cube), lead * cellsOf(cube)).some(Boolean);
  // What has come of a season tells much of it, however poorly the rest is forecast.
  const noSkill = forecast.noteCodes?.includes("no-skill") && !isBegun && say("warning.noSkill");
  const warning = film.provisional ? say("warning.provisional") : noSkill;
  const nameOf = (spot: Spot) => cellName(words, layersOf(film, spot).mean, spot.cell, options.basemap);
  const pick = (spot: Spot) => {
    setPicked(spot);
    setHovered(undefined);
    toggle("chart", true);
  };
  const onPick = (cell: number, point?: number[]) => {
    const area = point ? shown.outlines.findIndex((lines) => encloses(lines, point, isGeographic(cube))) : -1;
    pick(area >= 0 && forecast.areas ? { cell: area, isArea: true } : { cell });
  };
  const closeChart = () => {
    toggle("chart");
    reading.current?.parentNode?.querySelector("canvas")?.focus({ preventScroll: true });
  };
  const units = onsetPeriodOf(forecast.mean, 0) ? "" : words.withUnits("", forecast.mean.units);
  const measure = film.layer === "anomaly" ? say("legend.anomaly", { units }).trim() : units;
  const chart = (single || open.chart) && (
    <div {...part("chart")}>
      <div {...part("row")}>
        <span {...part("place")}>{[nameOf(picked), measure].filter(Boolean).join(" · ")}</span>
        {!single && (
          <Button name="close" label={say("element.closeChart")} onClick={closeChart}>
            ×
          </Button>
        )}
      </div>
      <Fan words={words} film={film} spot={picked} lead={lead} />
    </div>
  );
  const content = (
    <>
      <div {...part("row")}>
        <div {...part("words")}>
          <span {...part("caption")}>{caption}</span> {limits && <span {...part("limits")}>{limits}</span>}
        </div>
        {!single && (
          <Button name="zoom" label={say("zoomOut")} onClick={() => gestures.current?.zoomBy(0.5)}>
            −
          </Button>
        )}
        {!single && (
          <Button name="zoom" label={say("zoomIn")} onClick={() => gestures.current?.zoomBy(2)}>
            +
          </Button>
        )}
      </div>
      {warning && <p {...part("warning")}>{warning}</p>}
      <div {...part("views")}>
        {!single && (
          <Stage
            {...{ cube, options, gestures, onPick }}
            label={say("element.map", { caption })}
            cell={spot.isArea ? shown.middle : spot.cell}
            ring={spot.isArea && options.names ? undefined : positionOf(layersOf(film, spot).mean, spot.cell)}
            onView={(view) => {
              setView(view);
              onZoom();
            }}
            onHover={(cell, byKeys) => setHovered(cell < 0 ? undefined : { cell, byKeys })}
          />
        )}
        {(wide || single) && chart}
      </div>
      {/* Read aloud only for the keys: a pointer or Play would make it chatter. */}
      <p
        {...part("reading")}
        ref={reading}
        data-hint={wide && !chart ? say("element.hint") : undefined}
        aria-live={hovered?.byKeys ? "polite" : "off"}
      >
        {say("element.reading", { place: nameOf(spot), reading: readingOf(film, clock, lead, spot) })}
      </p>
      <div {...part("row")}>
        {first < last && (
          <Button name="play" onClick={() => toggle("playing")}>
            {say(open.playing ? "pause" : "play")}
          </Button>
        )}
        <input
          {...part("slider")}
          type="range"
          hidden={first === last}
          aria-label={say("date")}
          aria-valuetext={caption}
          min={first}
          max={last}
          value={lead}
          onInput={({ currentTarget }) => {
            toggle("playing", false);
            setLead(currentTarget.valueAsNumber);
          }}
        />
        {forecast.areas && (
          <Button name="areas" open={open.table} onClick={() => toggle("table")}>
            {say("element.areas")}
          </Button>
        )}
        {notes.length > 0 && (
          <Button name="more" open={open.notes} onClick={() => onNotes().then(() => toggle("notes"))}>
            {say("element.notes", { n: notes.length })}
          </Button>
        )}
      </div>
    </>
  );
  return (
    <>
      {main(content)}
      {open.table && forecast.areas && (
        <AreaTable
          clock={clock}
          areas={forecast.areas}
          ofDrought={film.layer === "spi" || film.layer === "drought"}
          step={Math.max(0, lead - 1)}
          picked={picked.isArea ? picked.cell : undefined}
          onPick={(cell) => setPicked({ cell, isArea: true })}
        />
      )}
      {!wide && !single && chart}
      {open.notes && notes.length > 0 && (
        // biome-ignore lint/a11y/noNoninteractiveTabindex: a list that scrolls must take the focus
        <ul {...part("notes")} tabIndex={0}>
          {notes.map((text) => (
            <li key={text} {...part("note")}>
              {text}
            </li>
          ))}
        </ul>
      )}
    </>
  );
}
