// "Bulletin": the outlook as a sheet to print or to save as one file, beside what the user may write on it.
import { useRef } from "preact/hooks";
import { quantityOf } from "rastercast/kit";
import style from "../../style/bulletin.css";
import { saving } from "../download/menu.js";
import { Offering } from "../download/offer.js";
import { baseName, save } from "../download/save.js";
import { tablesOf } from "../download/tables.js";
import { write, written } from "../files/kept.js";
import { type Answer, isCurrent } from "../state/answer.js";
import { checking, checkOf } from "../state/check.js";
import { evidenceFor, testing } from "../state/evidence.js";
import { isOfDrought } from "../state/question.js";
import { state } from "../state/state.js";
import { stepOf, subjectOf } from "../state/subject.js";
import { runs } from "../state/work.js";
import { newCanvas } from "../ui/canvas.js";
import { Button, Field, Hint, pickFiles } from "../ui/controls.js";
import { Outcome, useAside } from "../ui/work.js";
import { prose, refusal, t, words } from "../words.js";
import { isSingle, SeasonControl, TestsControl } from "./asking.js";
import { Sheet, summaryOf } from "./bulletin-sheet.js";
import { footnotesFor, kindOf, outlookScene, outlookTag } from "./chances.js";
import { indexFiles } from "./drought.js";
import { useOutlook } from "./outlook.js";
import { marksOf } from "./picking.js";

const LOGO_PIXELS = 240;

/** A logo is drawn again at the height that it is printed in, so that it is only pixels and the file stays small. */
async function takeLogo([file]: File[]): Promise<void> {
  const [image, reader] = [new Image(), new FileReader()];
  await new Promise((onloadend) => Object.assign(reader, { onloadend }).readAsDataURL(file));
  image.src = `${reader.result}`;
  await image.decode().catch(() => Promise.reject(refusal("notAPicture", { name: file.name })));
  const canvas = newCanvas(Math.round((LOGO_PIXELS * image.width) / image.height) || LOGO_PIXELS, LOGO_PIXELS);
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  write("logo", canvas.toDataURL());
}

/** The sheet as a page of its own. Its pictures are inside it already. */
function htmlOf(sheet: Element, title: string): string {
  const head = `<meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1"><style>${style}</style>`;
  const named = Object.assign(document.createElement("title"), { textContent: title });
  return `<!doctype html>\n<html lang="${words.locale}"><head>${head}${named.outerHTML}</head><body>${sheet.innerHTML}</body></html>\n`;
}

/** They wait for the tests, which are a part of the sheet. */
function Handing({ onSave }: { onSave(): void }) {
  const unready = runs.value.length > 0;
  return (
    <div class="pair">
      <Button class="primary" disabled={unready} onClick={() => print()}>
        {t("bulletin.print")}
      </Button>
      <Button disabled={unready} onClick={onSave}>
        {t("bulletin.save")}
      </Button>
    </div>
  );
}

function Editor({ answer }: { answer: Answer }) {
  const { record } = answer.question;
  const { result: evidence, task } = useAside(t("work.testing"), testing, async (asked, control) =>
    record.stored ? undefined : evidenceFor(asked, control),
  );
  const { result: check, task: checks } = useAside(t("work.checking"), checking, checkOf);
  const ofDrought = isOfDrought(kindOf(answer));
  const [paper, step, subject] = [useRef<HTMLDivElement>(null), stepOf(answer, state.lead), subjectOf(answer, state)];
  const season = answer.clock.season(step);
  // The logo serves every bulletin. A title and a paragraph belong to one record, season and subject.
  const [titleKey, paragraphKey] = ["title", "paragraph"].map(
    (name) => `${name} ${record.id} ${season}${ofDrought ? " drought" : ""}`,
  );
  const { logo, [titleKey]: ownTitle, [paragraphKey]: ownParagraph } = written.value;
  const title =
    ownTitle ??
    t(ofDrought ? "bulletin.droughtTitle" : "bulletin.title", { season, quantity: quantityOf(answer.forecast.mean) });
  const paragraph = ownParagraph ?? summaryOf(answer, step);
  const pickLogo = () =>
    pickFiles((files) => saving.run(t("work.reading"), () => takeLogo(files)), { multiple: false, accept: "image/*" });
  return (
    <div class="desk">
      <div class="side">
        <div class="toolbar">
          <SeasonControl answer={answer} />
          {!record.stored && <TestsControl />}
        </div>
        <Field label={t("figure.title")}>
          <input type="text" value={title} onInput={({ currentTarget }) => write(titleKey, currentTarget.value)} />
        </Field>
        <div class="stack">
          <Field label={t("bulletin.paragraph")}>
            <textarea
              class="prose"
              rows={7}
              value={paragraph}
              onInput={({ currentTarget }) => write(paragraphKey, currentTarget.value)}
            />
          </Field>
          {ownParagraph !== undefined && (
            <Button class="link" onClick={() => write(paragraphKey)}>
              {t("bulletin.rewrite")}
            </Button>
          )}
        </div>
        <div class="pair">
          <Button onClick={pickLogo}>{t("bulletin.addLogo")}</Button>
          {logo && <Button onClick={() => write("logo")}>{t("bulletin.removeLogo")}</Button>}
        </div>
        <Handing onSave={() => save(`${baseName(record)}-bulletin.html`, htmlOf(paper.current as Element, title))} />
        <Outcome task={task} />
        <Outcome task={checks} />
        <Hint>{t("bulletin.advice")}</Hint>
      </div>
      <div class="sheet" ref={paper}>
        <Sheet {...{ answer, step, evidence, check, title, paragraph, logo }} />
      </div>
      <Offering
        answer={answer}
        findings={[paragraph]}
        footnotes={prose(...footnotesFor(answer, []))}
        files={indexFiles(answer)}
        rows={[[!isSingle() && outlookScene(answer, step, marksOf(answer))]]}
        tables={tablesOf(answer, subject)}
        tag={outlookTag(answer, subject, step)}
      />
    </div>
  );
}

export function BulletinView() {
  const { result: answer, task } = useOutlook();
  return (
    <div class="stack">
      <Outcome task={task} />
      {isCurrent(answer) && <Editor answer={answer} />}
    </div>
  );
}
