// Work, as a view meets it: its result, its progress, and its failure.
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import type { State } from "../state/state.js";
import { Answering, cancelAll, runs, type Task, type Work } from "../state/work.js";
import { prose, t, words } from "../words.js";
import { Button, Notice } from "./controls.js";

function useAnswering<Asked, T>(label: string, ask: () => Asked, work: Work<Asked, T>, aside: boolean) {
  const answering = useMemo(() => new Answering(label, ask, work, aside), []);
  useLayoutEffect(() => answering.start(), []);
  return { task: answering.task, ...answering.shown.value } as { task: Task } & (
    | { asked: Asked; result: T }
    | { asked?: undefined; result?: undefined }
  );
}

/** A view's chief result, for the part of the state that `ask` reads. `work` must read no other. */
export const useAnswer = <Asked extends Partial<State>, T>(label: string, ask: () => Asked, work: Work<Asked, T>) =>
  useAnswering(label, ask, work, false);

/** A result that only adds to a view. There is none while it is out of date. */
export const useAside = <Asked, T>(label: string, ask: () => Asked, work: Work<Asked, T>) =>
  useAnswering(label, ask, work, true);

/** Where an error arose, if its own words do not say. */
function whereOf(error: unknown): string | false {
  const { id = "", values = {} } = Object(error);
  if (/^(table|predictor|guidance)-/.test(id)) return false;
  if (values.predictor) return t(values.guidance === "yes" ? "where.model" : "where.predictor", values);
  return !!values.line && !!values.file && t("where.line", values);
}

export function ErrorText({ error }: { error: unknown }) {
  const { headline, detail } = words.error(error);
  return (
    <>
      {detail ? headline : prose(headline, whereOf(error))} {detail && <small lang="en">{detail}</small>}
    </>
  );
}

/** Says that a task failed or was cancelled. Unless its work was an aside, it comes into sight. */
export function Outcome({ task }: { task: Task }) {
  const element = useRef<HTMLDivElement>(null);
  const outcome = task.outcome.value;
  useLayoutEffect(() => {
    if (outcome && !task.aside) element.current?.scrollIntoView({ block: "nearest" });
  }, [outcome]);
  const dismiss = <Button onClick={() => (task.outcome.value = undefined)}>{t("dismiss")}</Button>;
  return (
    <div class="outcome" role="alert" ref={element}>
      {outcome?.again && (
        <Notice actions={<Button onClick={outcome.again}>{t("runAgain")}</Button>}>{t("cancelled")}</Notice>
      )}
      {outcome && !outcome.again && (
        <Notice kind="error" actions={dismiss}>
          <ErrorText error={outcome.error} />
        </Notice>
      )}
    </div>
  );
}

/** One bar for all the work in hand. */
export function Progress() {
  const [run] = runs.value;
  if (!run) return null;
  return (
    <div class="progress">
      <span role="status">{run.label}</span>
      <progress aria-label={run.label} value={run.fraction || undefined} />
      <Button onClick={cancelAll}>{t("cancel")}</Button>
    </div>
  );
}
