// A figure for a report: the view's maps and charts on white, with a title, what they show, and the credit.
import { button, byId, div, field, fill, h, hint } from "../dom.js";
import { MODELS } from "../models.js";
import { type Print, printers } from "../printable.js";
import type { Session } from "../session.js";
import { showProgress, type Task } from "../task.js";
import { inUnits } from "../words.js";
import { pngAt } from "./png.js";
import { baseName, save } from "./save.js";
import { Sheet } from "./sheet.js";

/** 2,400 pixels: eight inches at 300 to the inch, which is what journals ask for. */
const [WIDTH, SCALE, DPI] = [800, 3, 300];
const [MARGIN, GAP] = [24, 20];
const INNER = WIDTH - 2 * MARGIN;
export const TYPE = {
  title: { size: 20, bold: true },
  finding: { size: 14 },
  caption: { size: 13, bold: true },
  small: { size: 11.5, colour: "muted" },
};

const onShow = (selector: string) =>
  Array.from(byId("view").querySelectorAll<HTMLElement>(selector)).filter(({ offsetHeight }) => offsetHeight > 0);

/** A view's chief map has a row to itself, and so has a chart that runs across the page. The rest go in twos, or in their threes. */
function rowsOf(panels: HTMLElement[]): HTMLElement[][] {
  const across = (panel: HTMLElement) => {
    if (panel.matches(".hero > .map, .split > .map") || !panel.closest(".columns, .side")) return 1;
    return panel.closest(".three") ? 3 : 2;
  };
  const rows: HTMLElement[][] = [];
  for (const panel of panels) {
    const row = rows.at(-1);
    if (row && across(row[0]) === across(panel) && row.length < across(panel)) row.push(panel);
    else rows.push([panel]);
  }
  return rows;
}

const columnWidth = (columns: number) => Math.floor((INNER - GAP * (columns - 1)) / columns);

async function printView(): Promise<Print[][]> {
  const rows: Print[][] = [];
  for (const row of rowsOf(onShow(".map, .chart, .mesh").filter((panel) => printers.has(panel)))) {
    const prints = await Promise.all(row.map((panel) => printers.get(panel)?.(columnWidth(row.length), SCALE)));
    if (prints.every((print) => print !== undefined)) rows.push(prints);
  }
  if (!rows.length) throw new Error("there is no map or chart on show yet: wait for one");
  return rows;
}

function aboutOf({ cube, clock, steps, offer, predictors }: Session): string {
  const record = cube.time?.length ? `, observed ${clock.date(0)} to ${clock.date(steps - 1)}` : "";
  const model = offer.forecast && MODELS[offer.forecast.model]?.name;
  const inputs = predictors.map(({ origin }) => origin.title).join(", ");
  return `Variable: ${cube.name || "unnamed"}${inUnits(cube.units)}${record}.${model ? ` Model: ${model}${inputs && `, with ${inputs}`}.` : ""}`;
}

export function creditOf({ origin }: Session): string {
  return `Data: ${origin.sample?.credit ?? `${origin.title}.`} Base map: Natural Earth. Made with rastercast.`;
}

function compose(words: { title: string; about: string; findings: string[]; credit: string }, rows: Print[][]) {
  const sheet = new Sheet(WIDTH, SCALE);
  let top = sheet.text(words.title, MARGIN, MARGIN, INNER, TYPE.title);
  top = sheet.text(words.about, MARGIN, top + 2, INNER, TYPE.small);
  for (const finding of words.findings) top = sheet.text(finding, MARGIN, top + 8, INNER, TYPE.finding);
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
  return sheet.finish(sheet.text(words.credit, MARGIN, top + GAP, INNER, TYPE.small) + MARGIN);
}

function openDialog(session: Session, task: Task, rows: Print[][]): void {
  const dialog = byId<HTMLDialogElement>("figure-dialog");
  const findings = onShow(".verdict, .finding, .caution p").map(
    (line) => line.dataset.finding ?? line.textContent ?? "",
  );
  const title = h("input", { type: "text", value: session.origin.title });
  const credit = h("input", { type: "text", value: creditOf(session) });
  const [preview, size] = [div("preview"), hint()];
  const draw = () => {
    const canvas = compose({ title: title.value, about: aboutOf(session), findings, credit: credit.value }, rows);
    canvas.setAttribute("role", "img");
    canvas.setAttribute("aria-label", "The figure");
    fill(preview, canvas);
    size.textContent = `${canvas.width} × ${canvas.height} pixels: ${Math.round((2.54 * canvas.width) / DPI)} cm wide at ${DPI} dpi.`;
    return canvas;
  };
  const onsubmit = (event: Event) => {
    event.preventDefault();
    dialog.close();
    task.run(
      "Preparing the file",
      () => pngAt(draw(), DPI),
      (png) => save(`${baseName(session)}.png`, png),
    );
  };
  const actions = div(
    "actions",
    size,
    button("Cancel", () => dialog.close()),
    h("button", { class: "primary" }, "Save as PNG"),
  );
  const heading = h("h2", { id: "figure-title" }, "Figure for a report");
  const fields = [field("Title", title), field("Credit", credit)];
  fill(dialog, h("form", { class: "stack", onsubmit, oninput: draw }, heading, ...fields, preview, actions));
  draw();
  dialog.showModal();
  showProgress();
}

export function showFigure(session: Session, task: Task): void {
  task.run("Drawing the figure", printView, (rows) => openDialog(session, task, rows));
}
