// Download and Embed. Both hand over what is on show, and so both wait while that is about to change.
import { useEffect, useRef } from "preact/hooks";
import type { Control } from "rastercast";
import { cellsOf } from "rastercast/kit";
import { answerTo } from "../state/answer.js";
import { question } from "../state/question.js";
import { state } from "../state/state.js";
import { Task, waiting } from "../state/work.js";
import { Button, Hint } from "../ui/controls.js";
import { dialog } from "../ui/dialog.js";
import { t } from "../words.js";
import { creditOf } from "./about.js";
import { Embedding } from "./embed.js";
import { showFigure } from "./figure.js";
import { exportOf, FORMATS, type Format, fileNameOf } from "./forecast.js";
import { animation } from "./gif.js";
import { offered } from "./offer.js";
import { baseName, save } from "./save.js";
import { csv } from "./tables.js";

export const saving = new Task();

/** The answer on show or, in a view that has none, the forecast that the question asks for. */
const answerOnShow = async (control: Control) => offered.peek().answer ?? answerTo(question(), control);

export function DownloadMenu() {
  const { record } = state;
  const { answer, film, tables = [], files = [] } = offered.value;
  const menu = useRef<HTMLDetailsElement>(null);
  const close = () => {
    const { current } = menu;
    if (current?.open && current.contains(document.activeElement)) current.querySelector("summary")?.focus();
    current?.removeAttribute("open");
  };
  useEffect(() => {
    const life = new AbortController();
    addEventListener("click", ({ target }) => menu.current?.firstChild === target || close(), life);
    addEventListener("keydown", ({ key }) => key === "Escape" && close(), life);
    return () => life.abort();
  }, []);
  const item = (label: string, onClick: () => void) => (
    <Button key={label} disabled={waiting.value} onClick={onClick}>
      {label}
    </Button>
  );
  const file = (label: string, make: (control: Control) => Promise<Parameters<typeof save>>) =>
    item(label, () => saving.run(t("work.saving"), make, (made) => save(...made)));
  const [base, { title, cube, engine }] = [baseName(record), record];
  const formats = (Object.keys(FORMATS) as Format[]).filter((format) => format !== "geotiff" || cube.layout === "grid");
  return (
    <details id="download" class="menu" ref={menu}>
      <summary class="quiet">{t("download")}</summary>
      <div class="menu-list">
        <Hint>{waiting.value && t("download.waiting")}</Hint>
        {item(t("download.figure"), () => showFigure(saving))}
        {film &&
          cellsOf(cube) > 1 &&
          file(t("download.gif"), async (control) => [
            `${base}.gif`,
            await animation({ title, credit: creditOf(record) }, film(), control),
          ])}
        {tables.map(({ label, suffix, rows }) => file(label, async () => [`${base}-${suffix}.csv`, csv(rows())]))}
        {files.map(({ label, suffix, make }) =>
          file(label, async (control) => [`${base}-${suffix}`, await make(control)]),
        )}
        {formats.map((format) =>
          file(
            t(answer?.seen ? "download.past" : "download.forecast", { format: t(`format.${format}`) }),
            async (control) => {
              const shown = await answerOnShow(control);
              return [fileNameOf(shown, format), await exportOf(shown, format, control)];
            },
          ),
        )}
        {!record.stored &&
          file(t("download.input"), async (control) => [
            `${base}-data.nc`,
            await engine.export(cube, { format: "netcdf", ...control }),
          ])}
      </div>
    </details>
  );
}

export function EmbedButton() {
  const embed = () =>
    saving.run(t("work.forecasting"), answerOnShow, (answer) => {
      dialog.value = <Embedding answer={answer} tag={offered.peek().tag} task={saving} />;
    });
  return (
    <Button class="quiet" disabled={waiting.value} onClick={embed}>
      {t("embed")}
    </Button>
  );
}
