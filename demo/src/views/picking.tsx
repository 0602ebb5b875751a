// The ways to pick a place and a date: on a map, by typing, from a set of areas, or from a row of small maps.
import { isGeographic, positionOf, stepsOf } from "rastercast/kit";
import { openAreas } from "../files/desk.js";
import type { Answer } from "../state/answer.js";
import { ninoAreas } from "../state/areas.js";
import { indices } from "../state/cubes.js";
import { extentOf, inBox, nearest, type Point, readPair } from "../state/places.js";
import { set, state } from "../state/state.js";
import { areasOnMap, pickedBy, type Subject, subjectOf } from "../state/subject.js";
import { Button, type Choices, choicesOf, Hint, Input, pickFiles, Select } from "../ui/controls.js";
import { type MapProps, MapView, Thumbnail } from "../ui/map.js";
import type { Marks, Scene } from "../ui/scene.js";
import { prose, t } from "../words.js";
import { isSingle } from "./asking.js";

const THUMBNAILS = 6;

export function marksOf({ areas }: Answer, subject?: Subject): Marks {
  return { outlines: areas?.isBox ? undefined : areas?.shapes.map(({ outline }) => outline), ...subject?.marks };
}

/** A map on which a place is picked. A saved forecast has no chances for a box, so none can be dragged on it. */
export function PlaceMap({ answer, ...props }: MapProps & { answer?: Answer }) {
  const onCell: MapProps["onCell"] = (place, point, cell) =>
    set(answer ? pickedBy(answer, place, point, cell) : { place });
  const onBox = (place: number[]) => set({ place, areas: undefined, area: undefined });
  return <MapView {...props} onCell={onCell} onBox={state.record.stored ? undefined : onBox} />;
}

/** Takes typed coordinates. A projected map takes its own x and y too. */
function Finder() {
  const { cube, basemap, stored } = state.record;
  const degrees = isGeographic(cube) || !!basemap?.projection;
  const find = ([a, b]: Point) => {
    const projected = degrees && Math.abs(a) <= 90 ? (basemap?.projection?.forward(b, a) ?? [b, a]) : undefined;
    const points = [projected, isGeographic(cube) ? undefined : [a, b]] as (Point | undefined)[];
    return points.find((point) => point && inBox(cube, extentOf(cube), point));
  };
  const onText = (text?: string) => {
    if (!text) return undefined;
    const pair = readPair(text);
    const point = pair && find(pair);
    if (!point) return prose(pair && t("find.offMap"), t(degrees ? "find.degrees" : "find.xy"));
    const [place, { zoom, areas }] = [positionOf(cube, nearest(cube, point)), state];
    return set({ place, area: areas || stored ? 0 : undefined, zoom: zoom && [...place, zoom[2]] });
  };
  return <Input label={t("find")} placeholder={t(degrees ? "find.latLon" : "find.xAndY")} onText={onText} />;
}

/** One of an answer's areas, or `none` of them. */
export function AreaControl({ answer, none }: { answer?: Answer; none: string }) {
  const areas = answer && !answer.areas?.isBox ? areasOnMap(answer) : [];
  if (!answer || !areas.length) return null;
  const { isArea, cell } = subjectOf(answer, state);
  const choices: Choices<number> = [[0, none], ...areas.map(({ name, index }) => [index + 1, name] as const)];
  return (
    <Select
      label={t("column.area")}
      value={isArea ? cell + 1 : 0}
      choices={choices}
      onChange={(area) => set({ area })}
    />
  );
}

function Advice({ answer }: { answer?: Answer }) {
  const { record, areas, ownAreas, zoom } = state;
  const hasSet = answer?.areas && !answer.areas.isBox;
  if (areas === "own" && !ownAreas && !record.stored) return <Hint>{t("pick.noFile")}</Hint>;
  if (hasSet && !areasOnMap(answer).length) return <Hint>{t("pick.offMap")}</Hint>;
  return (
    <Hint>
      {t(hasSet ? "pick.area" : "pick.place")} {!record.stored && t(zoom ? "pick.shiftDrag" : "pick.drag")}
    </Hint>
  );
}

/** Which set of areas. */
export function SetControl() {
  const { record, areas, ownAreas } = state;
  const has = {
    none: true,
    own: ownAreas,
    nino: areas === "nino" || ninoAreas(record.cube),
    regions: true,
    file: true,
  };
  const names = (Object.keys(has) as (keyof typeof has)[]).filter((name) => has[name]);
  const sets = choicesOf(names, (name) => (name === "own" ? `${ownAreas?.title}` : t(`areas.${name}`)));
  const onChange = (name: keyof typeof has) =>
    name === "file" ? pickFiles(openAreas) : set({ areas: name === "none" ? undefined : name, area: undefined });
  return <Select label={t("areas")} value={areas && has[areas] ? areas : "none"} choices={sets} onChange={onChange} />;
}

export function PlaceControls({ answer }: { answer?: Answer }) {
  const { record, areas } = state;
  if (isSingle() && !areas) return null;
  return (
    <div class="stack">
      <Advice answer={answer} />
      <div class="toolbar">
        {!record.stored && <SetControl />}
        <Finder />
      </div>
      <AreaControl answer={answer} none={t("areas.place")} />
    </div>
  );
}

/** A row of small maps, spread over a forecast's steps, each of which leads to its own. Steps count from 0. */
export function Strip({ answer, step, sceneOf }: { answer: Answer; step: number; sceneOf(step: number): Scene }) {
  const steps = stepsOf(answer.forecast.mean);
  const count = Math.min(steps, THUMBNAILS);
  if (steps === 1) return null;
  return (
    <section class="strip" aria-label={t("strip")} style={{ "--columns": Math.max(4, count) }}>
      {indices(count, 1).map((i) => {
        const lead = Math.round((i * steps) / count);
        return (
          <Button key={i} aria-pressed={lead === step + 1} onClick={() => set({ lead })}>
            <Thumbnail scene={sceneOf(lead - 1)} />
            {answer.clock.season(lead - 1)}
          </Button>
        );
      })}
    </section>
  );
}
