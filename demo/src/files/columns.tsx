// The dialog that shows a table's first rows and what is made of them, and lets the user say otherwise.
import { useSignal } from "@preact/signals";
import { useRef } from "preact/hooks";
import type { ColumnRole, Control, TablePreview } from "rastercast";
import { type Part, ROLES, rolesOf, tableOptions } from "../settings.js";
import type { Bundle } from "../state/state.js";
import { Button, choicesOf, Hint, Input, Notice, Select } from "../ui/controls.js";
import { Dialog, dialog } from "../ui/dialog.js";
import { ErrorText, Outcome, useAside } from "../ui/work.js";
import { t, words } from "../words.js";
import { whereOf } from "./arrival.js";
import { startEngine, type Variable } from "./read.js";

/** Rows of data, rows above the header and columns on show. */
const [ROWS, ROWS_ABOVE, COLUMNS] = [6, 8, 60];
// biome-ignore format: a table
const ENCODINGS = {
  "utf-8": "unicode", "utf-16le": "unicode", "windows-1252": "western", "windows-1250": "central",
  "windows-1251": "cyrillic", "koi8-r": "cyrillic", "windows-1253": "greek", "windows-1254": "turkish",
  "windows-1255": "hebrew", "windows-1256": "arabic", "windows-1257": "baltic", "windows-1258": "vietnamese",
  "windows-874": "thai", gb18030: "chinese", big5: "chinese", shift_jis: "japanese", "euc-jp": "japanese", "euc-kr": "korean",
} as const;

export const isTableError = ({ id = "" }: { id?: string }) => /^(table|date)-/.test(id) && id !== "date-order";

/** The tables among the files, and what they would give, or why they would give nothing. */
export async function tablesIn({ files }: Bundle, part: Part, control: Control) {
  const [engine, options] = [await startEngine(), { dateOrder: "dmy" as const, ...tableOptions(part), ...control }];
  const { tables } = await engine.preview(files, { rows: ROWS, ...options });
  const found: { variables?: Variable[]; error?: unknown } = await engine
    .inspect(files, options)
    .catch((error) => ({ error }));
  return { tables, variable: found.variables?.find(({ secondary }) => !secondary), error: found.error };
}

function summaryOf(variable: Variable): string {
  const { name, units, shape, first, last } = variable;
  const values = { what: words.inUnits(name, units), steps: shape[0], where: whereOf(shape) };
  const [low, high] = [first, last].map((date) => date?.replace(/T.*/, "") ?? "");
  return first ? t("data.dated", { ...values, dates: t("range", { low, high }) }) : t("data.undated", values);
}

function Rows({ table, part, onRole }: { table: TablePreview; part: Part; onRole(n: number, role: ColumnRole): void }) {
  const [{ rows, header, start }, columns, given] = [table, table.columns.slice(0, COLUMNS), rolesOf(part)];
  const first = Math.max(0, (header || start) - 1 - ROWS_ABOVE);
  const roles = (across?: TablePreview["columns"][number]["across"]) =>
    choicesOf(ROLES, (role) => t(role === "value" && across ? `role.across.${across}` : `role.${role}`));
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: what scrolls must take the focus
    <section class="scroller cells" tabIndex={0} aria-label={t("columns.rows")}>
      <table>
        <thead>
          <tr>
            <td />
            {columns.map(({ role, across }, i) => (
              <th key={i} scope="col" class={given[i + 1] ? "given" : undefined}>
                <Select
                  label={t("columns.column", { n: i + 1 })}
                  value={given[i + 1] ?? role}
                  choices={roles(across)}
                  onChange={(role) => onRole(i + 1, role)}
                />
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.slice(first, first + ROWS_ABOVE + 2 * ROWS).map((cells, i) => {
            const n = first + i + 1;
            return (
              <tr key={n} class={n === header ? "heading" : n < start ? "unread" : undefined}>
                <th scope="row">{words.exact(n)}</th>
                {columns.map(({ role }, column) => (
                  <td key={column} class={role === "ignore" ? "unread" : undefined}>
                    {cells[column]}
                  </td>
                ))}
              </tr>
            );
          })}
        </tbody>
      </table>
    </section>
  );
}

interface Props {
  bundle: Bundle;
  part: Part;
  /** Why the table could not be opened as `part` says. */
  problem?: unknown;
  onChoose(part: Part): void;
}

export function Columns({ bundle, part: given, problem, onChoose }: Props) {
  const [form, picked] = [useSignal(given), useSignal<number | undefined>(undefined)];
  // Another reading of the columns has other variables.
  const edit = (changes: Part) => (form.value = { ...form.peek(), ...changes, variable: undefined, level: undefined });
  const { result, task } = useAside(
    t("work.reading"),
    () => form.value,
    (part, control) => tablesIn(bundle, part, control),
  );
  // The rows stay while they are read again, and so does the focus on their menus.
  const last = useRef(result);
  last.current = result ?? last.current;
  const [{ tables = [], variable, error } = {}, part] = [last.current, form.value];
  const shown =
    picked.value ??
    Math.max(
      0,
      tables.findIndex(({ error }) => error),
    );
  const [table, fault] = [tables[shown] as TablePreview | undefined, (part === given && problem) || error];
  const onRole = (n: number, role: ColumnRole) =>
    edit({ columns: `${Object.entries({ ...rolesOf(part), [n]: role }).map((each) => each.join("-"))}` });
  const named = (name: string) => {
    const script = ENCODINGS[name as keyof typeof ENCODINGS];
    return script ? t(`encoding.${script}`, { name }) : name;
  };
  const automatic = part.encoding || !table?.encoding ? t("automatic") : t("columns.found", { name: table.encoding });
  const encodings = [...new Set(["", ...Object.keys(ENCODINGS), part.encoding ?? ""])];
  const reset = () => edit({ header: undefined, columns: undefined, encoding: undefined });
  const onSubmit = () => {
    dialog.value = undefined;
    onChoose(form.peek());
  };
  const isEdited = part.header !== undefined || part.columns || part.encoding;
  return (
    <Dialog
      wide
      title={t("columns.title", bundle)}
      submit={[t("part.open"), onSubmit]}
      actions={isEdited && <Button onClick={reset}>{t("columns.reset")}</Button>}
    >
      <Outcome task={task} />
      <div role="status">
        {fault ? (
          <Notice kind="error">
            <ErrorText error={fault} />
          </Notice>
        ) : (
          variable && <Notice>{summaryOf(variable)}</Notice>
        )}
      </div>
      <div class="fields">
        {tables.length > 1 && (
          <Select
            label={t("columns.table")}
            value={shown}
            choices={tables.map(({ name }, i) => [i, name])}
            onChange={(i) => (picked.value = i)}
          />
        )}
        <Input
          label={t("columns.header")}
          value={part.header}
          placeholder={`${table?.header ?? ""}`}
          whole={[0, 1e6]}
          onNumber={(header) => edit({ header })}
        />
        <Select
          label={t("columns.encoding")}
          value={part.encoding ?? ""}
          choices={choicesOf(encodings, (name) => (name ? named(name) : automatic))}
          onChange={(encoding) => edit({ encoding: encoding || undefined })}
        />
      </div>
      {table && <Rows table={table} part={part} onRole={onRole} />}
      <Hint>
        {t("columns.advice")} {tables.length > 1 && t("columns.all")}{" "}
        {table && table.columns.length > COLUMNS && t("columns.cut", { n: COLUMNS, all: table.columns.length })}
      </Hint>
    </Dialog>
  );
}
