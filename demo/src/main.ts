// The page: wires the header, the tabs and the link to the open data and its views.
import { Desk } from "./desk.js";
import { byId, fill, h, optionsOf } from "./dom.js";
import { acceptDrops } from "./drop.js";
import { workOffline } from "./offline.js";
import { SAMPLES } from "./samples.js";
import type { Session, View } from "./session.js";
import { partOf, readLink, type Settings } from "./settings.js";
import { Store } from "./store.js";
import { downloadButtons } from "./take/downloads.js";
import { showEmbedding } from "./take/embed.js";
import { cancelAll, showProgress, Task } from "./task.js";
import { forecastView } from "./views/forecast.js";
import { methodView } from "./views/method.js";
import { outlookView } from "./views/outlook.js";
import { pastView } from "./views/past.js";
import { placeView } from "./views/place.js";
import { regionsView } from "./views/regions.js";
import { skillView } from "./views/skill.js";
import { spaceView } from "./views/space.js";
import { count, inUnits } from "./words.js";

const hasChances = ({ stored }: Session) => !stored || !!(stored.terciles || stored.exceedance?.length);
const hasRecord = ({ stored }: Session) => !stored;
const hasMaps = ({ stored, single }: Session) => !stored && !single;

/** Each tab's label and view, and whether it has anything to show of the open data. */
const VIEWS: Record<Settings["view"], [string, View, (session: Session) => boolean]> = {
  outlook: ["Outlook", outlookView, hasChances],
  forecast: ["Forecast", forecastView, () => true],
  past: ["Try a past date", pastView, hasRecord],
  skill: ["Is it any good?", skillView, hasRecord],
  method: ["How it works", methodView, hasMaps],
  place: ["This place", placeView, hasRecord],
  regions: ["Regions", regionsView, hasMaps],
  space: ["In space", spaceView, hasMaps],
};
/** Browsers limit how often the address may change, and play changes it several times a second. */
const LINK_DELAY_MS = 100;

const store = new Store(readLink(location.hash).settings);
const saving = new Task();
const desk = new Desk(store, (session) => {
  showTitles(session);
  showView();
});
const sampleList = byId<HTMLSelectElement>("sample");
const prefersDark = matchMedia("(prefers-color-scheme: dark)");

function summaryOf({ cube, clock, steps, stored, single }: Session): string {
  const [{ x, y, layout, calendar }, length] = [cube, stored?.mean.time?.length];
  const places = layout === "grid" ? `${y.length} × ${x.length} cells` : count(x.length, "station");
  const what = `${cube.name || "Values"}${inUnits(cube.units)}`;
  const where = single ? "at one place" : `of ${places}`;
  if (stored)
    return `${what}: a saved forecast ${where}${length ? `, ${count(length, "step")} long` : ""}, shown as it was made.`;
  const dates = cube.time ? `, ${clock.date(0)} to ${clock.date(steps - 1)}` : "";
  const unusual = /standard|gregorian/.test(calendar) ? "" : `, in the ${calendar} calendar`;
  return `${what}: ${count(steps, "step")} ${where}${dates}${unusual}.`;
}

function showTitles(session: Session): void {
  const { origin, settings, stored } = session;
  const whole = Object.values(partOf(settings)).every((value) => value === undefined);
  document.title = `${origin.title} · rastercast`;
  byId("title").textContent = origin.title;
  byId("about").textContent = origin.sample && whole ? origin.sample.about : summaryOf(session);
  byId("credit").textContent = origin.sample?.credit ?? "Your data was read on this machine and sent nowhere.";
  byId("choose").hidden = !origin.files.length || !!stored;
  byId("unplaced").hidden = !!(origin.sample || stored || session.single || session.basemap?.projection);
  byId("actions").hidden = false;
  byId("view").classList.toggle("single", session.single);
  for (const [view, [, , suits]] of Object.entries(VIEWS)) byId(`tab-${view}`).hidden = !suits(session);
  showSampleChoice();
}

function showSampleChoice(): void {
  sampleList.value = desk.session?.origin.sample?.id ?? "";
}

function showView(): void {
  const { session } = desk;
  const view = !session || VIEWS[store.settings.view][2](session) ? store.settings.view : "forecast";
  for (const tab of byId("tabs").children) tab.setAttribute("aria-current", String(tab.id === `tab-${view}`));
  if (!session) return;
  const hadFocus = byId("view").contains(document.activeElement);
  fill(byId("view"), VIEWS[view][1](session, session.nextView()));
  if (hadFocus) byId(`tab-${view}`).focus();
}

function showTheme(): void {
  const { theme } = store.settings;
  byId<HTMLSelectElement>("theme").value = theme;
  document.documentElement.dataset.theme = theme === "auto" ? (prefersDark.matches ? "dark" : "light") : theme;
  // Canvases hold their colours, so they are drawn again.
  showView();
}

function onPicked(id: string, take: (files: File[]) => void): void {
  const picker = byId<HTMLInputElement>(id);
  picker.addEventListener("change", () => {
    if (picker.files?.length) take(Array.from(picker.files));
    picker.value = "";
  });
}

function wireOpening(): void {
  const group = (label: string, simulated: boolean) => {
    const samples = SAMPLES.filter(({ title }) => title.startsWith("Simulated") === simulated);
    return h("optgroup", { label }, ...optionsOf(samples.map(({ id, title }) => [id, title])));
  };
  sampleList.append(group("Real", false), group("Simulated", true));
  sampleList.addEventListener("change", async () => {
    await desk.openSample(SAMPLES.find(({ id }) => id === sampleList.value) ?? SAMPLES[0]);
    if (desk.task.element.hasChildNodes()) showSampleChoice();
  });
  for (const kind of ["files", "folder"]) {
    byId(`open-${kind}`).addEventListener("click", () => byId(kind).click());
    onPicked(kind, (files) => desk.openFiles(files));
  }
  onPicked("area-files", (files) => desk.openAreas(files));
  onPicked("predictor-files", (files) => desk.openPredictor(files));
  for (const id of ["choose", "place-it"]) byId(id).addEventListener("click", () => desk.choosePart());
  acceptDrops((files) => desk.openFiles(files));
}

function wireSharing(): void {
  const menu = byId<HTMLDetailsElement>("download");
  const summary = menu.firstElementChild as HTMLElement;
  summary.addEventListener(
    "click",
    () => desk.session && fill(byId("downloads"), ...downloadButtons(desk.session, saving)),
  );
  addEventListener("click", ({ target }) => summary.contains(target as Node) || menu.removeAttribute("open"));
  menu.addEventListener("keydown", ({ key }) => key === "Escape" && menu.removeAttribute("open"));
  menu.addEventListener("toggle", () => !menu.open && menu.contains(document.activeElement) && summary.focus());
  byId("embed").addEventListener("click", () => desk.session && showEmbedding(desk.session));
  let timer: number;
  store.addEventListener("change", () => {
    clearTimeout(timer);
    timer = window.setTimeout(() => desk.writeAddress(), LINK_DELAY_MS);
  });
  addEventListener("hashchange", () => {
    clearTimeout(timer);
    desk.followLink();
  });
}

function wireViews(): void {
  const tabs = Object.entries(VIEWS).map(([view, [label]]) =>
    h(
      "button",
      { type: "button", id: `tab-${view}`, onclick: () => store.set({ view: view as Settings["view"] }) },
      label,
    ),
  );
  fill(byId("tabs"), ...tabs);
  fill(byId("outcomes"), desk.task.element, saving.element);
  byId("cancel").addEventListener("click", cancelAll);
  for (const dialog of document.querySelectorAll("dialog")) dialog.addEventListener("close", showProgress);
  const theme = byId<HTMLSelectElement>("theme");
  theme.addEventListener("change", () => store.set({ theme: theme.value as Settings["theme"] }));
  prefersDark.addEventListener("change", showTheme);
  store.on(["view"], showView);
  store.on(["theme"], showTheme);
}

wireOpening();
wireSharing();
wireViews();
showTheme();
desk.followLink().then(workOffline);
