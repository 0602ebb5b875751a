// The frame of the page: its header, the open data's title, the tabs with their view, and the footer.
import { signal } from "@preact/signals";
import { Fragment, type FunctionComponent } from "preact";
import { cellsOf } from "rastercast/kit";
import { DownloadMenu, EmbedButton, saving } from "./download/menu.js";
import { doubtsOf, summaryOf } from "./files/arrival.js";
import {
  answerLink,
  chooseColumns,
  choosePart,
  notice,
  openFiles,
  opening,
  openSample,
  ownFiles,
} from "./files/desk.js";
import { forget, kept } from "./files/kept.js";
import { isBehind } from "./offline.js";
import { isReal, SAMPLES } from "./samples.js";
import { OWN_FILE, type Settings } from "./settings.js";
import { dataOf } from "./state/memory.js";
import { type Opened, set, state } from "./state/state.js";
import { runs, waiting } from "./state/work.js";
import { Button, type Children, choicesOf, Hint, Notice, pickFiles, Select } from "./ui/controls.js";
import { dialog } from "./ui/dialog.js";
import { LanguageMenu } from "./ui/language-menu.js";
import { Outcome, Progress } from "./ui/work.js";
import { BulletinView } from "./views/bulletin.js";
import { CheckView } from "./views/check.js";
import { ForecastView } from "./views/forecast.js";
import { MethodView } from "./views/method.js";
import { OutlookView } from "./views/outlook.js";
import { PastView } from "./views/past.js";
import { PlaceView } from "./views/place.js";
import { RegionsView } from "./views/regions.js";
import { SkillView } from "./views/skill.js";
import { SpaceView } from "./views/space.js";
import { t, words } from "./words.js";

const hasChances = ({ stored }: Opened) =>
  !stored || !!(stored.terciles || stored.drought || stored.exceedance?.length);
const hasRecord = ({ stored }: Opened) => !stored;
const hasMaps = ({ stored, cube }: Opened) => !stored && cellsOf(cube) > 1;

/** Each tab's view, and whether it has anything to show of the open data. */
const VIEWS: Record<Settings["view"], [FunctionComponent, (record: Opened) => boolean]> = {
  outlook: [OutlookView, hasChances],
  forecast: [ForecastView, () => true],
  past: [PastView, hasRecord],
  skill: [SkillView, hasRecord],
  check: [CheckView, () => !!state.earlier],
  bulletin: [BulletinView, hasChances],
  method: [MethodView, hasMaps],
  place: [PlaceView, hasRecord],
  regions: [RegionsView, hasMaps],
  space: [SpaceView, hasMaps],
};

/** Any other table reaches its columns through "Choose a part". */
const TABLE = /\.(csv|xlsx)(\.gz)?$/i;

/** Whether files are being dragged over the page. */
export const dropping = signal(false);

const openRecord = (): Opened | undefined => state.record;

function Header() {
  const samples = SAMPLES.map(
    (sample) =>
      [sample.id, t(`sample.${sample.id}`), t(isReal(sample) ? "samples.real" : "samples.simulated")] as const,
  );
  const chosen = openRecord()?.sample?.id;
  const onChange = (id: string) => SAMPLES.filter((sample) => sample.id === id).map(openSample);
  return (
    <header>
      <p class="brand">
        <b>rastercast</b>{" "}
        <span>
          <span class="motto">{t("motto")}</span> {t("private")}
        </span>
      </p>
      <div class="toolbar">
        <Select<string>
          label={t("sample")}
          value={chosen ?? ""}
          choices={chosen ? samples : [["", t("sample.try")], ...samples]}
          onChange={onChange}
        />
        <Button class="primary" onClick={() => pickFiles(openFiles)}>
          {t("open.files")}
        </Button>
        <Button onClick={() => pickFiles(openFiles, { webkitdirectory: true })}>{t("open.folder")}</Button>
      </div>
    </header>
  );
}

function Notices() {
  const { texts, action } = notice.value ?? {};
  const dismiss = () => (notice.value = undefined);
  const actions = (
    <>
      {action && <Button onClick={action[1]}>{action[0]}</Button>}
      <Button onClick={dismiss}>{t("dismiss")}</Button>
    </>
  );
  return (
    <div id="notices">
      <div class="outcome" role="status">
        {isBehind.value && (
          <Notice actions={<Button onClick={() => location.reload()}>{t("release.reload")}</Button>}>
            {t("release.newer")}
          </Notice>
        )}
        {texts && <Notice actions={actions}>{texts.join(" ")}</Notice>}
      </div>
      <Outcome task={opening} />
      <Outcome task={saving} />
    </div>
  );
}

/** Before any data is open. A link that names a file which is not here waits for it. */
function Welcome() {
  const awaited = state.data === OWN_FILE && !waiting.value;
  const records = kept.value.filter(({ role }) => role === "record");
  return (
    <div class="stack welcome">
      <h1>{t(awaited ? "link.waiting" : "welcome")}</h1>
      <p>{t(!awaited ? "welcome.drop" : state.file ? "link.elsewhere" : "link.unnamed")}</p>
      {awaited && (
        <div class="toolbar">
          {records.map((bundle) => (
            <Button key={bundle.id} onClick={() => answerLink(bundle)}>
              {t("link.use", bundle)}
            </Button>
          ))}
        </div>
      )}
    </div>
  );
}

function Titles({ record }: { record: Opened }) {
  const { title, sample, part, stored, files, cube, basemap } = record;
  const whole = Object.values(part).every((value) => value === undefined) && SAMPLES.find((each) => each === sample);
  const unplaced = !sample && hasMaps(record) && !basemap?.projection;
  return (
    <>
      <div class="titles">
        <div>
          <h1>{title}</h1>
          <p id="about" class="hint">
            {whole
              ? t(`sample.${whole.id}.about`)
              : summaryOf(record, (stored ? dataOf(state).units.cube(cube) : dataOf(state).cube).units)}
          </p>
          {unplaced && (
            <Hint>
              {t("data.unplaced")}{" "}
              <Button class="link" onClick={() => choosePart(record)}>
                {t("data.place")}
              </Button>
            </Hint>
          )}
        </div>
        <div id="actions" class="toolbar">
          {files.length > 0 && !stored && (
            <Button class="quiet" onClick={() => choosePart(record)}>
              {t("part")}
            </Button>
          )}
          {!stored && files.some(({ name }) => TABLE.test(name)) && (
            <Button class="quiet" onClick={() => chooseColumns(record)}>
              {t("columns")}
            </Button>
          )}
          <DownloadMenu />
          <EmbedButton />
        </div>
      </div>
      {doubtsOf(record).map(({ text }) => (
        <Notice key={text} kind="caution">
          {text}
        </Notice>
      ))}
    </>
  );
}

function Busy({ children }: Children) {
  return (
    <div id="view" aria-busy={runs.value.length > 0} class={waiting.value ? "stale" : undefined}>
      {children}
    </div>
  );
}

function Views({ record }: { record: Opened }) {
  const tabs = (Object.keys(VIEWS) as Settings["view"][]).filter((name) => VIEWS[name][1](record));
  const current = tabs.includes(state.view) ? state.view : "forecast";
  const [View] = VIEWS[current];
  return (
    <>
      <nav id="tabs" aria-label={t("views")}>
        {tabs.map((view) => (
          <Button key={view} id={`tab-${view}`} aria-current={view === current} onClick={() => set({ view })}>
            {t(`view.${view}`)}
          </Button>
        ))}
      </nav>
      {/* A view holds results of one record in one language, and so starts anew with another. */}
      <Busy key={words.locale}>
        <View key={record} />
      </Busy>
    </>
  );
}

/** Says what a reload will bring back, and no more. */
function Keeping() {
  const own = ownFiles.value;
  const safe = own.filter(({ id }) => kept.value.some((each) => each.id === id));
  if (!kept.value.length) return null;
  const onForget = async () => {
    notice.value = { texts: [t((await forget()) ? "kept.gone" : "kept.stuck")] };
    scrollTo(0, 0);
  };
  const text =
    safe.length && safe.length === own.length
      ? t("kept", { titles: words.list(own.map(({ title }) => title)) })
      : t("kept.earlier");
  return (
    <p id="kept">
      {text}{" "}
      <Button class="link" onClick={onForget}>
        {t("kept.forget")}
      </Button>
    </p>
  );
}

function Footer() {
  const record = openRecord();
  const themes = choicesOf(["auto", "light", "dark"], (name) => t(`theme.${name}`));
  // The single file holds the licences, and the site has them beside it.
  const licences = document.getElementById("licences")?.textContent;
  return (
    <footer>
      <div>
        <p>{t("footer.drop")}</p>
        <span id="credit">{record && (record.sample ? t(`credit.${record.sample.credit}`) : t("footer.own"))}</span>{" "}
        {t("footer.basemap")}{" "}
        {licences ? (
          <details>
            <summary>{t("licences")}</summary>
            <pre>{licences}</pre>
          </details>
        ) : (
          <a href="THIRD-PARTY-NOTICES.txt">{t("licences")}</a>
        )}
        <Keeping />
      </div>
      <div class="preferences">
        <Select label={t("theme")} value={state.theme} choices={themes} onChange={(theme) => set({ theme })} />
        <LanguageMenu task={saving} />
      </div>
    </footer>
  );
}

export function App() {
  const record = openRecord();
  return (
    <>
      <Header />
      <main>
        <Notices />
        {record ? <Titles record={record} /> : <Welcome />}
        {record && <Views record={record} />}
        {dialog.value ? <Fragment key={dialog.value}>{dialog.value}</Fragment> : <Progress />}
      </main>
      <Footer />
      {dropping.value && <div class="dropping">{t("welcome.dropping")}</div>}
      {/* Drawings for paper read their colours off this. */}
      <i class="paper" hidden />
    </>
  );
}
