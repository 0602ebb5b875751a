// The tag that puts the answer on show on another page.
import { useEffect, useRef, useState } from "preact/hooks";
import type { Control } from "rastercast";
import type { Answer } from "../state/answer.js";
import { state } from "../state/state.js";
import type { Task } from "../state/work.js";
import { Button, Hint, Notice } from "../ui/controls.js";
import { Dialog } from "../ui/dialog.js";
import { t, words } from "../words.js";
import { exportOf, fileNameOf } from "./forecast.js";
import type { Offer } from "./offer.js";
import { baseName, save } from "./save.js";

const THIS_MACHINE = /^((.+\.)?localhost|127(\.\d+){3}|0\.0\.0\.0|\[::1?\])$/;

/** Whether others can load the element from beside this page. The single file has nothing beside it. */
function isHosted(): boolean {
  const isSite = "serviceWorker" in document.documentElement.dataset;
  return isSite && location.protocol.startsWith("http") && !THIS_MACHINE.test(location.hostname);
}

const addressOf = (path: string) => (isHosted() ? new URL(path, location.href).href : `rastercast/${path}`);

interface Source {
  attributes: Record<string, unknown>;
  /** The file that must lie beside the page, and how to make it unless it is the user's own. */
  file?: { name: string; make?(control: Control): Promise<Uint8Array> };
}

/** A forecast of single steps from the record alone, the element makes by itself. Any other is published as a file. */
function sourceOf(answer: Answer): Source {
  const { question, original, areas, seen } = answer;
  const { record, predictors, guidance, model, horizon, min, limits } = question;
  const { files, stored, sample, part, engine, cube } = record;
  const own = files[0]?.name.replace(/.*\//, "");
  if (stored) return { attributes: { forecast: encodeURIComponent(own) }, file: { name: own } };
  if (original.quantiles || original.terciles || areas || seen || predictors.length || guidance.length) {
    const name = fileNameOf(answer, "netcdf");
    // The element draws no curve, and the quantiles would double the download.
    const light = {
      ...original,
      quantiles: undefined,
      areas: original.areas && { ...original.areas, quantiles: undefined },
    };
    const make = (control: Control) => exportOf({ ...answer, original: light }, "netcdf", control);
    return { attributes: { forecast: encodeURIComponent(name) }, file: { name, make } };
  }
  const bounds = limits && min === undefined ? { min: "none", max: "none", transform: "none" } : { min };
  const method = { model, horizon, ...bounds };
  const { variable, level, bbox, from, to, coarsen, per: every, reduce, crs, ...others } = part;
  if (files.length !== 1 || Object.values(others).some((value) => value !== undefined)) {
    const name = `${baseName(record)}-data.nc`;
    const make = (control: Control) => engine.export(cube, { format: "netcdf", ...control });
    return { attributes: { src: encodeURIComponent(name), ...method }, file: { name, make } };
  }
  const src = sample ? addressOf(`samples/${own}`) : encodeURIComponent(own);
  const attributes = { src, variable, level, bbox, from, to, coarsen, every, reduce, crs, ...method };
  return { attributes, file: sample ? undefined : { name: own } };
}

function htmlOf(attributes: Record<string, unknown>): string {
  const quoted = (value: unknown) =>
    `"${String(value).replace(/[&"<>]/g, (character) => `&#${character.charCodeAt(0)};`)}"`;
  const written = Object.entries(attributes).flatMap(([name, value]) =>
    value === undefined ? [] : [value === "" ? name : `${name}=${quoted(value)}`],
  );
  return `<script type="module" src=${quoted(addressOf("element.js"))}></script>\n<rastercast-map ${written.join(" ")}></rastercast-map>`;
}

export function Embedding({ answer, tag, task }: { answer: Answer; tag: Offer["tag"]; task: Task }) {
  const { attributes, file } = sourceOf(answer);
  const { seen, clock, question } = answer;
  const title = seen ? t("embed.pastTitle", { date: clock.date(seen - 1) }) : undefined;
  const celsius = question.units && answer.forecast.mean.units !== answer.original.mean.units ? "" : undefined;
  const lang = words.locale === "en" ? undefined : words.locale;
  const html = htmlOf({ ...attributes, ...tag, celsius, title, lang });
  const [code, [copied, setCopied]] = [useRef<HTMLTextAreaElement>(null), useState(false)];
  useEffect(() => {
    code.current?.select();
    navigator.clipboard?.writeText(html).then(
      () => setCopied(true),
      () => setCopied(false),
    );
  }, []);
  const { name = "", make } = file ?? {};
  const saving = make && (
    <Button class="primary" onClick={() => task.run(t("work.saving"), make, (bytes) => save(name, bytes))}>
      {t("embed.save", { name })}
    </Button>
  );
  return (
    <Dialog title={t(seen ? "embed.past" : "embed.title")} close={t("done")} actions={saving}>
      <p>
        {t(isHosted() ? "embed.hosted" : "embed.copied")} {file && t("embed.file", { name })}
      </p>
      {tag?.layer === "spi" && state.chance === "now" && <Notice>{t("embed.notNow")}</Notice>}
      <textarea ref={code} rows={6} readOnly aria-label={t("embed.html")} value={html} />
      <Hint>{t(copied ? "embed.onClipboard" : "embed.select")}</Hint>
    </Dialog>
  );
}
