// What is open: the data, its predictors and the user's areas. They come from a link, a drop, or the last visit.
import type { Control } from "rastercast";
import { button, byId, type Child, div, fill, h } from "./dom.js";
import { forget, type Kept, keep, keepLink, recall } from "./kept.js";
import { bundleOf, Opener } from "./opener.js";
import { read, startEngine } from "./read.js";
import { SAMPLES, type Sample } from "./samples.js";
import { type Opened, type OwnAreas, Session } from "./session.js";
import { movedTo, OWN_FILE, partOf, readLink, type Settings, writeLink } from "./settings.js";
import { readAreas, sortFiles } from "./sorting.js";
import type { Store } from "./store.js";
import { Task } from "./task.js";

const ELSEWHERE =
  "This link was made with a file that stayed on its owner’s machine. Open that file to see the same view.";

function tell(notices: string[] = [], ...actions: Child[]): void {
  const buttons = div(
    "toolbar",
    ...actions,
    button("Dismiss", () => tell()),
  );
  fill(byId("notices"), notices.length > 0 && div("notice", h("p", {}, notices.join(" ")), buttons));
}

export class Desk {
  session?: Session;
  readonly task = new Task();
  private readonly opener = new Opener(this.task, (opened) => this.begin(opened));
  private readonly predictorOpener = new Opener(this.task, (opened) => this.takePredictor(opened));
  private ownAreas?: OwnAreas;
  /** What the next data of the user's is to open with: a link's settings, its kept predictors, or areas dropped with it. */
  private waiting: { settings?: Settings; predictors?: Opened[]; areas?: boolean; kept?: Kept } = {};
  /** Names the kept files while they are the ones on show. */
  private keptId?: string;

  constructor(
    private readonly store: Store,
    private readonly onSession: (session: Session) => void,
  ) {
    store.on(["predictors", "own-areas"], () => this.keptId && this.keepFiles());
    store.on(["units"], () => this.session && this.start(this.session.opened, this.session.predictors));
    byId("forget").addEventListener("click", () => this.forgetFiles());
  }

  /** Writes the settings into the address, and marks the history entry as one whose files are kept. */
  writeAddress(): void {
    const link = writeLink(this.store.settings);
    history.replaceState(this.keptId ? { kept: this.keptId } : null, "", link);
    if (this.keptId) keepLink(link);
  }

  async followLink(): Promise<void> {
    const { settings, problems } = readLink(location.hash);
    const sample = SAMPLES.find(({ id }) => id === settings.data);
    const own = settings.data === OWN_FILE;
    const [open, reloaded] = [this.session?.origin, history.state?.kept];
    const recalling = recall();
    if (!own && !sample) problems.push(`There is no sample called “${settings.data}”.`);
    this.waiting = { settings: sample || own ? settings : undefined };
    if (own && open && !open.sample) await this.opener.files(open, partOf(settings));
    else if (own && reloaded && reloaded === (await recalling)?.id)
      await this.restore((await recalling) as Kept, settings);
    else return this.openInstead(sample, problems, own || !location.hash, recalling);
    tell(problems);
  }

  /** Opens the link's sample, or the first. The kept files are offered where they may be what the user came for. */
  private async openInstead(
    sample: Sample | undefined,
    problems: string[],
    offer: boolean,
    recalling: ReturnType<typeof recall>,
  ) {
    const { settings } = this.waiting;
    const own = settings?.data === OWN_FILE;
    await this.opener.sample(sample ?? SAMPLES[0], sample && settings && partOf(settings));
    const notices = own ? [...problems, ELSEWHERE] : problems;
    tell(notices);
    const kept = await recalling;
    if (!kept || this.keptId) return;
    this.showKept(kept.data.title);
    const reopen = () => this.restore(kept, own && settings ? settings : readLink(kept.link ?? "").settings);
    if (offer) tell([...notices, `${kept.data.title} is kept from your last visit.`], button("Open it", reopen));
  }

  private async restore(kept: Kept, settings: Settings): Promise<void> {
    const { data, areas, predictors } = kept;
    const work = async (control: Control) => {
      const engine = await startEngine();
      const readAll = predictors.map(({ part, ...origin }) => read(engine, origin, part, control));
      return Promise.all([areas && readAreas(areas.files, control), Promise.all(readAll)]);
    };
    this.waiting = { settings: { ...settings, data: OWN_FILE }, kept };
    await this.task.run("Reading", work, ([areas, predictors]) => {
      this.ownAreas = areas;
      this.waiting.predictors = predictors;
    });
    await this.opener.files(data, partOf(settings));
  }

  openSample(sample: Sample): Promise<void> {
    this.waiting = {};
    return this.opener.sample(sample);
  }

  /** Takes data, areas, or both. */
  openFiles(arriving: File[] | Promise<File[]>): void {
    byId<HTMLDialogElement>("chooser").close();
    const work = async (control: Control) => sortFiles(await arriving, control);
    this.task.run("Reading", work, ({ data, areas }) => {
      if (!data.length) return areas && this.takeAreas(areas);
      if (areas) [this.ownAreas, this.waiting.areas] = [areas, true];
      const { settings } = this.waiting;
      return this.opener.files(bundleOf(data), settings?.data === OWN_FILE ? partOf(settings) : {});
    });
  }

  openAreas(files: File[]): void {
    this.task.run(
      "Reading the areas",
      (control) => readAreas(files, control),
      (areas) => this.takeAreas(areas),
    );
  }

  openPredictor(files: File[]): void {
    this.predictorOpener.files(bundleOf(files));
  }

  choosePart(): void {
    if (this.session) this.opener.choose(this.session.origin, partOf(this.store.settings));
  }

  private takeAreas(areas: OwnAreas): void {
    const { session, store } = this;
    this.ownAreas = areas;
    // They may have come before the data that they are meant for.
    this.waiting.areas = true;
    if (!session) return;
    session.ownAreas = areas;
    const { view } = store.settings;
    store.set({ areas: "own", area: undefined, view: view === "forecast" || view === "skill" ? view : "outlook" });
    store.announce("own-areas");
  }

  private takePredictor(opened: Opened): void {
    if (!this.session) return;
    this.session.predictors = [...this.session.predictors, opened];
    this.store.announce("predictors");
  }

  private begin(opened: Opened): void {
    const { store, session: before, waiting } = this;
    const { sample, files } = opened.origin;
    const data = sample?.id ?? OWN_FILE;
    const linked = waiting.settings?.data === data ? waiting.settings : undefined;
    const sameFiles = files.length > 0 && before?.origin.files === files;
    const areas = sameFiles && !linked ? store.settings.areas : !sample && waiting.areas ? "own" : undefined;
    if (linked?.data === OWN_FILE || (before && !waiting.settings)) tell();
    if (linked || !sample) this.waiting = {};
    this.session = undefined;
    before?.close();
    const moved = movedTo(store.settings, data, opened.part);
    const fresh = sample && !sameFiles ? sample.settings : undefined;
    const settings = linked ? { ...moved, ...linked, ...partOf(opened.part) } : { ...moved, ...fresh };
    store.set({ ...settings, areas: settings.areas ?? areas });
    this.start(opened, sameFiles ? before?.predictors : ((linked && waiting.predictors) ?? opened.predictors));
    if (sameFiles) return;
    const restored = waiting.kept?.data.files === files;
    this.keptId = restored ? waiting.kept?.id : undefined;
    if (restored) this.showKept(opened.origin.title);
    else if (!sample) this.keepFiles();
  }

  private start(opened: Opened, predictors: Opened[] = []): void {
    this.session?.close();
    this.session = Object.assign(new Session(this.store, opened), { predictors, ownAreas: this.ownAreas });
    this.onSession(this.session);
  }

  private async keepFiles(): Promise<void> {
    if (!this.session) return;
    const { origin, predictors, ownAreas } = this.session;
    const id = this.keptId ?? String(Math.random());
    this.keptId = id;
    const kept = await keep({
      id,
      data: { title: origin.title, files: origin.files },
      areas: ownAreas && { title: ownAreas.title, files: ownAreas.files },
      predictors: predictors.map(({ origin: { title, files }, part }) => ({ title, files, part })),
    });
    if (!kept && this.keptId === id) this.keptId = undefined;
    this.showKept(kept ? origin.title : undefined);
    this.writeAddress();
  }

  private async forgetFiles(): Promise<void> {
    this.keptId = undefined;
    const gone = await forget();
    this.writeAddress();
    if (gone) this.showKept();
    tell([
      gone
        ? "This browser no longer keeps your files."
        : "The browser would not let go of them: clear this site’s data.",
    ]);
    byId("notices").querySelector("button")?.focus();
  }

  private showKept(title?: string): void {
    byId("kept").hidden = !title;
    byId("kept-text").textContent = title ? `This browser keeps ${title}, so that a reload brings it back.` : "";
  }
}
