// The dialog that chooses which part of a file to read: variable, level, dates, box and coarseness, and where it lies.
import { useComputed, useSignal } from "@preact/signals";
import { useMemo } from "preact/hooks";
import type { Control } from "rastercast";
import { cut } from "rastercast/kit";
import { LIMITS, openOptions, type Part, tableOptions } from "../settings.js";
import { cellsInBox, readCrs } from "../state/places.js";
import type { Bundle, Opened } from "../state/state.js";
import { Task } from "../state/work.js";
import { Button, choicesOf, Hint, Input, Select } from "../ui/controls.js";
import { Dialog, dialog } from "../ui/dialog.js";
import { MapView } from "../ui/map.js";
import { Outcome, useAside } from "../ui/work.js";
import { refusal, t, words } from "../words.js";
import { whereOf } from "./arrival.js";
import { CombiningFields, combiningOf, daysIn, MONTHS, PERIODS, periodsOf } from "./combining.js";
import { basemapOf, read, startEngine, type Variable } from "./read.js";

/** About as many values as forecast in seconds, and as many cells as a preview needs. */
const [COMFORTABLE_VALUES, PREVIEW_CELLS] = [10_000_000, 40_000];
const EDGES = ["west", "south", "east", "north"] as const;
const STEP_LENGTHS = ["PT1H", "P1D", "P7D", "P1M", "P1Y"] as const;
/** Months are offered for a record of at least this many days, which leaves enough of them to forecast. */
const DAYS_FOR_MONTHS = 3 * 365;

type Choice = Awaited<ReturnType<typeof choiceFor>>;
/** A box may be half typed. */
type Form = Omit<Part, "bbox"> & { bbox?: (number | undefined)[] };

const cellsIn = ({ shape }: Variable) => shape.slice(1).reduce((a, b) => a * b, 1);

const variableIn = (variables: Variable[], name?: string) =>
  variables.find((each) => each.name === name) ?? variables.find(({ secondary }) => !secondary) ?? variables[0];

/** A way to make too large a file fit: by months, or else by days, and then by merging cells. */
function lessOf(variable: Variable): Part {
  const per = periodsOf(variable).find((each) => each === (daysIn(variable) >= DAYS_FOR_MONTHS ? "month" : "day"));
  const steps = per ? daysIn(variable) / PERIODS[per] : variable.shape[0];
  const merged = Math.ceil(Math.sqrt((steps * cellsIn(variable)) / COMFORTABLE_VALUES));
  return { per, coarsen: variable.layout === "grid" && merged > 1 ? merged : undefined };
}

/** What the files hold. `error` is why they could not simply be opened. */
export async function choiceFor(bundle: Bundle, part: Part, control: Control, error?: { code?: string }) {
  const engine = await startEngine();
  const list = (dates?: Part["dates"]) =>
    engine.inspect(bundle.files, { ...tableOptions({ ...part, dates }), ...control });
  // Listing needs no variable or level. Any doubt but the order of day and month is raised again by the retry.
  const { dmy, mdy } = await list().then(
    (dmy) => ({ dmy, mdy: undefined }),
    async (failure) =>
      failure.code === "ambiguous" ? { dmy: await list("dmy"), mdy: await list("mdy") } : Promise.reject(failure),
  );
  const less = error?.code === "too-large" ? lessOf(variableIn(dmy.variables, part.variable)) : undefined;
  // Having several variables or levels is no fault, and the dialog's own lists say so better.
  const problem = less ? refusal(less.per ? "tooOften" : "tooLarge") : error?.code === "ambiguous" ? undefined : error;
  return {
    bundle,
    dmy: dmy.variables,
    mdy: mdy?.variables,
    isTable: /^(CSV|xlsx)/i.test(dmy.format),
    part: { ...part, ...less },
    problem: mdy && !part.dates ? refusal("whichOrder") : problem,
  };
}

type Props = Choice & { onOpen(opened: Opened): void; onColumns(): void };

export function Chooser({ bundle, dmy, mdy, isTable, part: given, problem, onOpen, onColumns }: Props) {
  const { header, columns, encoding } = given;
  const form = useSignal<Form>(given);
  const task = useMemo(() => new Task(), []);
  useMemo(() => (task.outcome.value = problem && { error: problem }), []);
  const edit =
    <Name extends keyof Form>(name: Name) =>
    (value: Form[Name] | "") => {
      form.value = { ...form.peek(), [name]: value === "" ? undefined : value };
    };
  const chosen = useComputed(() => {
    const variable = variableIn((form.value.dates === "mdy" && mdy) || dmy, form.value.variable);
    const { levels = [], members } = variable;
    // With no level chosen, an ensemble's members are averaged.
    const first = levels.length === members ? undefined : levels[0];
    return { variable, level: levels.find((level) => level === form.value.level) ?? first };
  });
  const { variable, level } = chosen.value;
  const { from, to, start, every = "P1M", dates, issued, coarsen, crs, bbox = [] } = form.value;
  const { first, last, shape, layout, levels = [], levelUnits, levelNames, members, runs = [] } = variable;
  const box = bbox.filter((edge) => edge !== undefined);

  // The first step, coarsely. The edges can still be typed when that fails, so a failure is not shown.
  const preview = useAside(
    t("work.reading"),
    () => chosen.value,
    async ({ variable, level }, control) => {
      const merged = variable.layout === "grid" ? Math.ceil(Math.sqrt(cellsIn(variable) / PREVIEW_CELLS)) : undefined;
      const order = mdy && (form.peek().dates ?? "dmy");
      const part = { variable: variable.name, level, dates: order, coarsen: merged, to: variable.first ?? undefined };
      const cube = await (await startEngine()).open(bundle.files, {
        ...openOptions({ ...part, header, columns, encoding }),
        ...control,
      });
      return { cube: cut(cube, 0, 1), basemap: await basemapOf(cube) };
    },
  ).result;

  const onSubmit = () => {
    const work = async (control: Control) => {
      if (mdy && !dates) throw refusal("whichOrder");
      if (box.length % 4) throw refusal("halfBox");
      const time = first
        ? { from, to, issued, ...combiningOf(variable, form.peek()) }
        : { start, every: start && every };
      const cells = { bbox: box.length ? box : undefined, coarsen: layout === "grid" ? coarsen : undefined };
      return read(
        bundle,
        {
          variable: variable.name,
          level,
          dates,
          header,
          columns,
          encoding,
          ...time,
          ...cells,
          crs: crs && readCrs(crs),
        },
        control,
      );
    };
    task.run(t("work.reading"), work, (opened) => {
      dialog.value = undefined;
      onOpen(opened);
    });
  };
  const known = (date: string | null) => ((!mdy || dates) && date?.replace(/T.*/, "")) || "";
  const levelText = (each: number | "") =>
    each === ""
      ? t("part.members", { n: members ?? 0 })
      : (levelNames?.[levels.indexOf(each)] ?? words.withUnits(words.exact(each), levelUnits));
  return (
    <Dialog
      title={t("part.title", bundle)}
      submit={[t("part.open"), onSubmit]}
      onClose={() => task.stop()}
      actions={isTable && <Button onClick={onColumns}>{t("columns")}</Button>}
    >
      <Hint>{t("part.size", { steps: shape[0], where: whereOf(shape) })}</Hint>
      <Outcome task={task} />
      <div class="fields">
        <Select
          label={t("part.variable")}
          value={variable.name}
          onChange={edit("variable")}
          choices={dmy.map(({ name, units }) => [name, words.inUnits(name, units)])}
        />
        {levels.length > 1 && (
          <Select
            label={t("part.level")}
            value={level ?? ""}
            onChange={edit("level")}
            choices={choicesOf(levels.length === members ? ["", ...levels] : levels, levelText)}
          />
        )}
        {runs.length > 1 && (
          <Select
            label={t("part.issued")}
            value={issued ?? runs[0].issued}
            onChange={edit("issued")}
            choices={runs.map(({ issued }) => [issued, words.month(MONTHS.indexOf(issued))])}
          />
        )}
        {(mdy || given.dates) && (
          <Select
            label={t("part.dates")}
            value={dates ?? ""}
            onChange={edit("dates")}
            choices={choicesOf(["", "dmy", "mdy"], (each) => t(`part.${each || "choose"}`))}
          />
        )}
        {first && <Input label={t("part.from")} value={from} placeholder={known(first)} onText={edit("from")} />}
        {first && <Input label={t("part.to")} value={to} placeholder={known(last)} onText={edit("to")} />}
        {!first && <Input label={t("part.start")} value={start} placeholder="2000-01" onText={edit("start")} />}
        {!first && (
          <Select
            label={t("part.every")}
            value={every}
            onChange={edit("every")}
            choices={choicesOf(STEP_LENGTHS, (each) => t(`part.${each}`))}
          />
        )}
        {layout === "grid" && (
          <Input
            label={t("part.coarsen")}
            value={coarsen}
            placeholder="1"
            whole={[1, LIMITS.coarsen]}
            onNumber={edit("coarsen")}
          />
        )}
      </div>
      <CombiningFields
        variable={variable}
        form={form.value}
        onChange={(changes) => (form.value = { ...form.peek(), ...changes })}
      />
      {(given.crs || (preview && !preview.basemap?.projection)) && (
        <Input label={t("part.crs")} value={crs} placeholder={t("part.crsExample")} onText={edit("crs")} />
      )}
      {preview && (
        <MapView
          height={0.3}
          scene={{
            cube: preview.cube,
            options: { legend: false, axes: true, basemap: preview.basemap },
            caption: t("part.preview"),
            marks: { cells: box.length === 4 ? cellsInBox(preview.cube, box) : [] },
          }}
          onBox={edit("bbox")}
          onCell={() => edit("bbox")("")}
        />
      )}
      <Hint>{t("part.boxAdvice")}</Hint>
      <div class="fields">
        {EDGES.map((edge, i) => (
          <Input
            key={edge}
            label={t(`part.${edge}`)}
            value={bbox[i]}
            onNumber={(value) => edit("bbox")(EDGES.map((_, j) => (i === j ? value : form.peek().bbox?.[j])))}
          />
        ))}
      </div>
    </Dialog>
  );
}
