// A figure for a report: the view's maps and charts on white, with a title, what they show, and the credit.
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { dataOf } from "../state/memory.js";
import { pick } from "../state/state.js";
import type { Task } from "../state/work.js";
import { type KeyEntry, newCanvas, printPen } from "../ui/canvas.js";
import { keyOf, printPlot } from "../ui/chart.js";
import { Field, Hint } from "../ui/controls.js";
import { Dialog, dialog } from "../ui/dialog.js";
import { paintWarp } from "../ui/mesh.js";
import { paint, type Scene } from "../ui/scene.js";
import { refusal, t } from "../words.js";
import { creditOf, methodText, recordText, usualYearsOf } from "./about.js";
import { offered, type Panel } from "./offer.js";
import { pngAt } from "./png.js";
import { baseName, save } from "./save.js";
import { Sheet, TYPE } from "./sheet.js";

/** 2,400 pixels: eight inches at 300 to the inch, which is what journals ask for. */
const [WIDTH, SCALE, DPI] = [800, 3, 300];
const [MARGIN, GAP] = [24, 20];
const INNER = WIDTH - 2 * MARGIN;

type Print = { canvas: HTMLCanvasElement; caption: string; key?: KeyEntry[] };
type Content = { name: string; title: string; credit: string; about: string; findings: string[]; rows: Print[][] };

const columnWidth = (columns: number) => Math.floor((INNER - GAP * (columns - 1)) / columns);

/** A map in light colours, `width` CSS pixels wide and at most `tallest` high. */
export function printScene(scene: Scene, width: number, tallest: number): HTMLCanvasElement {
  const canvas = newCanvas(Math.round(width * SCALE));
  paint(canvas, scene, tallest * SCALE, { pixelRatio: SCALE, color: printPen().colour("ink") });
  return canvas;
}

async function print(panel: Panel, width: number): Promise<Print> {
  const [{ caption }, pen] = [panel, printPen(SCALE)];
  if ("lines" in panel) return { caption, canvas: await printPlot(panel, width, pen), key: keyOf(panel) };
  return {
    caption,
    canvas: "mesh" in panel ? paintWarp(newCanvas(), panel, width, pen) : printScene(panel, width, 0.75 * width),
    key: "mesh" in panel ? undefined : panel.key,
  };
}

function compose({ title, about, findings, credit, rows }: Content): HTMLCanvasElement {
  const sheet = new Sheet(WIDTH, SCALE);
  let top = sheet.text(title, MARGIN, MARGIN, INNER, TYPE.title);
  top = sheet.text(about, MARGIN, top + 2, INNER, TYPE.small);
  for (const finding of findings) top = sheet.text(finding, MARGIN, top + 8, INNER, TYPE.finding);
  for (const row of rows) {
    const width = columnWidth(row.length);
    const left = (i: number) => MARGIN + i * (width + GAP);
    const start = Math.max(
      ...row.map(({ caption }, i) => sheet.text(caption, left(i), top + GAP, width, TYPE.caption)),
    );
    const ends = row.map(({ canvas, key = [] }, i) => {
      return sheet.key(key, left(i), sheet.picture(canvas, left(i), start + 6) + 4, width, TYPE.small);
    });
    top = Math.max(...ends);
  }
  return sheet.finish(sheet.text(credit, MARGIN, top + GAP, INNER, TYPE.small) + MARGIN);
}

function FigureDialog({ task, ...given }: Content & { task: Task }) {
  const [content, setContent] = useState(given);
  const [preview, canvas] = [useRef<HTMLDivElement>(null), compose(content)];
  useLayoutEffect(() => preview.current?.replaceChildren(canvas));
  const onSave = () => {
    dialog.value = undefined;
    task.run(
      t("work.saving"),
      () => pngAt(canvas, DPI),
      (png) => save(`${content.name}.png`, png),
    );
  };
  const { width, height } = canvas;
  return (
    <Dialog title={t("figure")} submit={[t("figure.save"), onSave]}>
      {(["title", "credit"] as const).map((name) => (
        <Field key={name} label={t(`figure.${name}`)}>
          <input
            type="text"
            value={content[name]}
            onInput={({ currentTarget }) => setContent({ ...content, [name]: currentTarget.value })}
          />
        </Field>
      ))}
      <div class="preview" ref={preview} role="img" aria-label={[content.about, ...content.findings].join(" ")} />
      <Hint>{t("figure.size", { width, height, cm: Math.round((2.54 * width) / DPI), dpi: DPI })}</Hint>
    </Dialog>
  );
}

export function showFigure(task: Task): void {
  const { answer, findings, footnotes, rows: panels } = offered.value;
  const shown = answer?.question ?? pick("record", "units");
  const { record } = shown;
  const years = answer && usualYearsOf(answer);
  const about = [
    recordText(record, answer?.data ?? dataOf(shown), answer?.seen),
    answer && methodText(answer),
    years && t("about.usual", years),
    footnotes,
  ];
  const words = {
    name: baseName(record),
    title: record.title,
    credit: creditOf(record),
    about: about.filter(Boolean).join(" "),
  };
  const work = async () => {
    if (!panels.length) throw refusal("nothingToDraw");
    return Promise.all(panels.map((row) => Promise.all(row.map((panel) => print(panel, columnWidth(row.length))))));
  };
  task.run(t("work.saving"), work, (rows) => {
    dialog.value = <FigureDialog {...{ ...words, findings, rows, task }} />;
  });
}
