// The one dialog that may be open.
import { signal } from "@preact/signals";
import type { ComponentChildren, VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { t } from "../words.js";
import { Button, type Children } from "./controls.js";
import { Progress } from "./work.js";

export const dialog = signal<VNode | undefined>();

interface Props extends Children {
  title: string;
  /** The chief button, which Enter presses too. */
  submit?: [label: string, act: () => void];
  actions?: ComponentChildren;
  /** The label of the button that closes it. Default: Cancel. */
  close?: string;
  onClose?(): void;
  wide?: boolean;
}

export function Dialog({ title, submit, actions, close = t("cancel"), onClose, wide, children }: Props) {
  const element = useRef<HTMLDialogElement>(null);
  const leave = () => {
    dialog.value = undefined;
  };
  useLayoutEffect(() => {
    const [opener, { current }] = [document.activeElement as HTMLElement | null, element];
    current?.showModal();
    return () => {
      onClose?.();
      current?.close();
      opener?.focus({ preventScroll: true });
    };
  }, []);
  const onSubmit = (event: Event) => {
    event.preventDefault();
    submit?.[1]();
  };
  return (
    <dialog ref={element} class={wide ? "wide" : undefined} aria-labelledby="dialog-title" onCancel={leave}>
      <form class="stack" onSubmit={onSubmit}>
        <h2 id="dialog-title">{title}</h2>
        {children}
        <div class="actions">
          <Button onClick={leave}>{close}</Button>
          {actions}
          {submit && (
            <button type="submit" class="primary">
              {submit[0]}
            </button>
          )}
        </div>
      </form>
      {/* An open dialog makes everything outside it inert. */}
      <Progress />
    </dialog>
  );
}
