// Maps of the open data, and the ways to pick a place on them: by pointer, by typing, or from a set of areas.
import { ninoAreas } from "../areas.js";
import { indices, isGeographic, positionOf } from "../cubes.js";
import { byId, type Choices, div, field, fill, h, hint, optionsOf } from "../dom.js";
import { type MapOptions, MapPanel, type Zoom } from "../map.js";
import { extentOf, inBox, nearest, type Point, readPair } from "../places.js";
import type { Scene } from "../scene.js";
import { PLACE, type Session } from "../session.js";
import type { Settings } from "../settings.js";
import { toolbar } from "./parts.js";

const THUMBNAILS = 6;
const FROM_FILE = "file";

/** A map that has the data's borders and names, and shares its zoom with the others. */
export function dataMap(session: Session, life: AbortSignal, options: MapOptions = {}): MapPanel {
  const { store, basemap } = session;
  const onZoom = (view: Zoom) => {
    const zoom = view && view.zoom > 1 ? [...view.centre, view.zoom].map((n) => Number(n.toPrecision(8))) : undefined;
    store.set({ zoom });
  };
  const map = new MapPanel(life, { basemap, onZoom, ...options });
  const look = () => {
    const [x, y, zoom] = session.settings.zoom ?? [];
    map.look(zoom > 1 ? { centre: [x, y], zoom } : undefined);
  };
  store.on(["zoom"], look, life);
  look();
  return map;
}

/** A map on which the session's place is shown and picked. */
export function placeMap(session: Session, life: AbortSignal, options: MapOptions = {}): MapPanel {
  const { store, cube, stored } = session;
  const onPick: MapOptions["onPick"] = (place, hit) => {
    const areas = session.areaSet?.areas;
    const index = hit ? (areas?.findIndex(({ holds }) => holds(hit.point, hit.cell)) ?? -1) : -1;
    if (index >= 0) store.set({ area: index + 1 });
    else if (hit || stored) store.set({ place, area: areas && 0 });
    else store.set({ place, areas: undefined, area: undefined });
  };
  const map = dataMap(session, life, { ...options, onPick });
  const mark = () => {
    const { place, areaSet } = session;
    const chosen = place.area === undefined || place.box ? undefined : areaSet?.areas[place.area].outline;
    const cells = chosen?.length || (chosen && cube.layout === "grid") ? [] : place.cells;
    map.mark({ cells, chosen, outlines: areaSet?.areas.flatMap(({ outline }) => outline) });
  };
  store.on([...PLACE, "picked"], mark, life);
  mark();
  return map;
}

/** Takes typed coordinates. A projected map takes its own x and y too. */
function finder(session: Session): HTMLElement {
  const { store, basemap, opened } = session;
  const { cube } = opened;
  const degrees = isGeographic(cube) || !!basemap?.projection;
  const input = h("input", { type: "text", placeholder: degrees ? "lat, lon" : "x, y", enterkeyhint: "go" });
  const find = ([a, b]: Point): Point | undefined => {
    const projected = degrees && Math.abs(a) <= 90 ? (basemap?.projection?.forward(b, a) ?? [b, a]) : undefined;
    const points = [projected, isGeographic(cube) ? undefined : [a, b]] as (Point | undefined)[];
    return points.find((point) => point && inBox(cube, extentOf(cube), point));
  };
  input.addEventListener("input", () => input.setCustomValidity(""));
  input.addEventListener("change", () => {
    if (!input.value.trim()) return;
    const pair = readPair(input.value);
    const point = pair && find(pair);
    const form = degrees ? "a latitude and then a longitude, such as 3.1S 37.4E or −3.1, 37.4" : "x and then y";
    input.setCustomValidity(point ? "" : `${pair ? "That place is off this map. " : ""}Type ${form}.`);
    if (!input.reportValidity() || !point) return;
    const place = positionOf(cube, nearest(cube, point));
    const { zoom } = session.settings;
    store.set({ place, area: session.areaSet && 0, zoom: zoom && [...place, zoom[2]] });
  });
  return field("Go to a place", input);
}

function setChoices({ cube, ownAreas, settings }: Session): Choices<string> {
  const choices = [
    ["", "None"],
    ownAreas && ["own", ownAreas.title],
    (settings.areas === "nino" || ninoAreas(cube).areas.length > 0) && ["nino", "Niño boxes"],
    ["regions", "Regions that move together"],
    [FROM_FILE, "Shapefile or GeoJSON…"],
  ];
  return choices.filter(Array.isArray) as [string, string][];
}

function adviceFor({ areaSet, settings, ownAreas, stored }: Session): string {
  if (stored) return "Click the map for another place.";
  if (settings.areas === "own" && !ownAreas) return "This link was made with a file of areas. Drop that file here.";
  if (areaSet && !areaSet.areas.some(({ onMap }) => onMap)) return "None of these areas lies on this map.";
  const drag = settings.zoom ? "hold Shift and drag" : "drag";
  return `Click the map for another ${areaSet ? "area" : "place"}, or ${drag} a box to average it.`;
}

/** The set of areas, one of them, and typed coordinates. */
export function placeControls(session: Session, life: AbortSignal): HTMLElement {
  const { store } = session;
  const [sets, areas, advice] = [h("select", {}), h("select", {}), hint()];
  const areaField = field("Area", areas);
  const show = () => {
    const { areaSet, place, settings } = session;
    fill(sets, ...optionsOf(setChoices(session)));
    sets.value = settings.areas ?? "";
    sets.selectedIndex = Math.max(0, sets.selectedIndex);
    const names = ["A place on the map", ...(areaSet?.areas.map(({ name }) => name) ?? [])];
    fill(areas, ...optionsOf(names.map((name, i) => [i, name])));
    areas.selectedIndex = place.box ? 0 : (place.area ?? -1) + 1;
    areaField.hidden = names.length === 1;
    advice.textContent = adviceFor(session);
  };
  sets.addEventListener("change", () => {
    if (sets.value === FROM_FILE) byId("area-files").click();
    else store.set({ areas: (sets.value || undefined) as Settings["areas"], area: undefined });
    show();
  });
  areas.addEventListener("change", () => store.set({ area: areas.selectedIndex }));
  store.on([...PLACE, "picked"], show, life);
  store.on(["zoom"], () => (advice.textContent = adviceFor(session)), life);
  show();
  return div("stack mapped", advice, toolbar(!session.stored && field("Areas", sets), finder(session)), areaField);
}

/** A row of small maps, spread over a forecast's steps, each of which leads to its own. */
export class Strip {
  readonly element = h("div", { class: "strip", role: "group", "aria-label": "Forecast maps" });
  private readonly items: { map: MapPanel; element: HTMLElement; lead: number }[];

  constructor(session: Session, life: AbortSignal, onChoose: (lead: number) => void) {
    this.items = indices(THUMBNAILS).map((i) => ({
      map: dataMap(session, life, { still: true, height: 0.11 }),
      element: h("button", { type: "button", hidden: true, onclick: () => onChoose(this.items[i].lead) }),
      lead: 0,
    }));
    this.element.append(...this.items.map(({ element }) => element));
  }

  show(horizon: number, dateOf: (lead: number) => string, sceneOf: (lead: number) => Scene): void {
    const shown = Math.min(horizon, THUMBNAILS);
    this.element.style.setProperty("--columns", String(Math.max(4, shown)));
    for (const [i, item] of this.items.entries()) {
      item.element.hidden = i >= shown;
      if (i >= shown) continue;
      item.lead = Math.round(((i + 1) * horizon) / shown);
      const { cube, options } = sceneOf(item.lead);
      fill(item.element, item.map.element, h("span", {}, dateOf(item.lead)));
      item.map.show(cube, { ...options, legend: false, locator: false }, "Forecast map");
    }
  }

  press(lead: number): void {
    for (const item of this.items) item.element.ariaPressed = String(item.lead === lead);
  }
}
