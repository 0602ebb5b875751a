// The page: wires the header, the tabs and the link to the open data and its views.
import { button, byId, div, fill, h, optionsOf } from "./dom.js";
import { acceptDrops } from "./drop.js";
import { workOffline } from "./offline.js";
import { type Opened, Opener } from "./opener.js";
import { SAMPLES } from "./samples.js";
import { Session, Store, type View } from "./session.js";
import { movedTo, OWN_FILE, type Part, partOf, readLink, type Settings, writeLink } from "./settings.js";
import { downloadButtons, embedding } from "./share.js";
import { cancelAll, showProgress, Task } from "./task.js";
import { forecastView } from "./views/forecast.js";
import { methodView } from "./views/method.js";
import { pastView } from "./views/past.js";
import { placeView } from "./views/place.js";
import { regionsView } from "./views/regions.js";
import { skillView } from "./views/skill.js";
import { spaceView } from "./views/space.js";
import { count, inUnits } from "./words.js";

const VIEWS: Record<Settings["view"], [string, View]> = {
  forecast: ["Forecast", forecastView],
  past: ["Forecast from here", pastView],
  skill: ["Is it any good?", skillView],
  method: ["How it works", methodView],
  place: ["This place", placeView],
  regions: ["Regions", regionsView],
  space: ["In space", spaceView],
};
/** Browsers limit how often the address may change, and play changes it several times a second. */
const LINK_DELAY_MS = 100;

const store = new Store(readLink(location.hash).settings);
const [opening, saving] = [new Task(), new Task()];
const opener = new Opener(opening, begin);
const sampleList = byId<HTMLSelectElement>("sample");
let session: Session | undefined;
let viewLife = new AbortController();
/** A link's settings, held until the data that they describe is open. */
let linked: Settings | undefined;

function tell(...notices: string[]): void {
  const dismiss = button("Dismiss", () => tell());
  fill(byId("notices"), notices.length > 0 && div("notice", h("p", {}, notices.join(" ")), dismiss));
}

function begin({ engine, origin, cube, part }: Opened): void {
  const data = origin.sample?.id ?? OWN_FILE;
  const fromLink = linked?.data === data ? linked : undefined;
  if (session && (fromLink?.data === OWN_FILE || !linked)) tell();
  if (fromLink) linked = undefined;
  viewLife.abort();
  session = undefined;
  store.set(
    fromLink ? { ...movedTo(store.settings, data), ...fromLink, ...partOf(part) } : movedTo(store.settings, data, part),
  );
  session = new Session(engine, store, origin, cube);
  showTitles(session);
  showView();
}

function showTitles(open: Session): void {
  const { origin, cube, clock, steps } = open;
  const places = cube.layout === "grid" ? `${cube.y.length} × ${cube.x.length} cells` : count(cube.x.length, "station");
  const dates = cube.time ? `, ${clock.date(0)} to ${clock.date(steps - 1)}` : "";
  const calendar = /standard|gregorian/.test(cube.calendar) ? "" : `, in the ${cube.calendar} calendar`;
  const summary = `${cube.name || "Values"}${inUnits(cube.units)}: ${count(steps, "step")} of ${places}${dates}${calendar}.`;
  const whole = Object.values(partOf(open.settings)).every((value) => value === undefined);
  document.title = `${origin.title} · rastercast`;
  byId("title").textContent = origin.title;
  byId("about").textContent = origin.sample && whole ? origin.sample.about : summary;
  byId("credit").textContent = origin.sample?.credit ?? "Your data was read on this machine and sent nowhere.";
  byId("choose").hidden = !origin.files.length;
  byId("actions").hidden = false;
  fill(byId("downloads"), ...downloadButtons(open, saving));
  showSampleChoice();
}

function showSampleChoice(): void {
  sampleList.value = session?.origin.sample?.id ?? "";
}

function showView(): void {
  const { view } = store.settings;
  for (const tab of byId("tabs").children) tab.setAttribute("aria-current", String(tab.id === `tab-${view}`));
  if (!session) return;
  viewLife.abort();
  viewLife = new AbortController();
  const hadFocus = byId("view").contains(document.activeElement);
  fill(byId("view"), VIEWS[view][1](session, viewLife.signal));
  if (hadFocus) byId(`tab-${view}`).focus();
}

function showTheme(): void {
  document.documentElement.dataset.theme = byId<HTMLSelectElement>("theme").value = store.settings.theme;
  // Canvases hold their colours, so they are drawn again.
  showView();
}

async function followLink(): Promise<void> {
  const { settings, problems } = readLink(location.hash);
  const sample = SAMPLES.find(({ id }) => id === settings.data);
  const own = settings.data === OWN_FILE;
  const files = own && !session?.origin.sample ? session?.origin.files : undefined;
  if (own && !files)
    problems.push(
      "This link was made with a file that stayed on its owner’s machine. Open that file to see the same view.",
    );
  if (!own && !sample) problems.push(`There is no sample called “${settings.data}”.`);
  linked = sample || own ? settings : undefined;
  await (files
    ? opener.files(files, partOf(settings))
    : opener.sample(sample ?? SAMPLES[0], sample && partOf(settings)));
  tell(...problems);
}

function openFiles(files: File[] | Promise<File[]>): void {
  const part: Part = linked?.data === OWN_FILE ? partOf(linked) : {};
  byId<HTMLDialogElement>("chooser").close();
  opener.files(files, part);
}

function wireOpening(): void {
  const group = (label: string, simulated: boolean) => {
    const samples = SAMPLES.filter(({ source }) => "process" in source === simulated);
    return h("optgroup", { label }, ...optionsOf(samples.map(({ id, title }) => [id, title])));
  };
  sampleList.append(group("Real", false), group("Simulated", true));
  sampleList.addEventListener("change", async () => {
    linked = undefined;
    await opener.sample(SAMPLES.find(({ id }) => id === sampleList.value) ?? SAMPLES[0]);
    if (opening.element.hasChildNodes()) showSampleChoice();
  });
  for (const kind of ["files", "folder"]) {
    const picker = byId<HTMLInputElement>(kind);
    byId(`open-${kind}`).addEventListener("click", () => picker.click());
    picker.addEventListener("change", () => {
      if (picker.files?.length) openFiles(Array.from(picker.files));
      picker.value = "";
    });
  }
  byId("choose").addEventListener("click", () => session && opener.choose(session.origin, partOf(store.settings)));
  acceptDrops(openFiles);
}

async function showEmbedding(): Promise<void> {
  if (!session) return;
  const { html, advice } = embedding(session);
  const code = byId<HTMLTextAreaElement>("embed-code");
  code.value = html;
  byId("embed-advice").textContent = advice;
  byId<HTMLDialogElement>("embed-dialog").showModal();
  code.select();
  const copied = await navigator.clipboard?.writeText(html).then(
    () => true,
    () => false,
  );
  byId("embed-status").textContent = copied ? "Copied to the clipboard." : "Copy the selected text.";
}

function wireSharing(): void {
  const menu = byId<HTMLDetailsElement>("download");
  addEventListener(
    "click",
    ({ target }) => menu.firstElementChild?.contains(target as Node) || menu.removeAttribute("open"),
  );
  menu.addEventListener("keydown", ({ key }) => key === "Escape" && menu.removeAttribute("open"));
  menu.addEventListener(
    "toggle",
    () => !menu.open && menu.contains(document.activeElement) && menu.querySelector("summary")?.focus(),
  );
  byId("embed").addEventListener("click", showEmbedding);
  let timer: number;
  store.addEventListener("change", () => {
    clearTimeout(timer);
    timer = window.setTimeout(() => history.replaceState(null, "", writeLink(store.settings)), LINK_DELAY_MS);
  });
  addEventListener("hashchange", () => {
    clearTimeout(timer);
    followLink();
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
  fill(byId("outcomes"), opening.element, saving.element);
  byId("cancel").addEventListener("click", cancelAll);
  for (const dialog of document.querySelectorAll("dialog")) dialog.addEventListener("close", showProgress);
  const theme = byId<HTMLSelectElement>("theme");
  theme.addEventListener("change", () => store.set({ theme: theme.value as Settings["theme"] }));
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", showTheme);
  store.on(["view"], showView);
  store.on(["theme"], showTheme);
}

wireOpening();
wireSharing();
wireViews();
showTheme();
followLink().then(workOffline);
