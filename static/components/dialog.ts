import type { ComponentChildren, VNode } from "preact";
import { useId, useLayoutEffect, useRef, useState } from "preact/hooks";
import { h, html } from "../html.ts";
import { useAction } from "../lib/use-action.ts";
import { Icon, type IconName } from "./icon.ts";
import { ProblemNotice } from "./states.ts";

interface DialogProps {
  title: string;
  /** For a figure, which shows its own title. */
  wide?: boolean;
  onClose(): void;
  children: ComponentChildren;
}

/** Open for as long as it is rendered. */
export function Dialog({ title, wide, onClose, children }: DialogProps): VNode {
  const dialog = useRef<HTMLDialogElement>(null), id = useId();
  useLayoutEffect(() => {
    const opener = document.activeElement as HTMLElement | null;
    dialog.current!.showModal();
    return () => setTimeout(() => opener?.focus());
  }, []);
  return html`
    <dialog ref=${dialog} class=${wide ? "wide" : ""} aria-labelledby=${id} onClose=${onClose}>
      <div class="stack">
        <div class="row spread">
          <h2 id=${id} class=${wide ? "visually-hidden" : ""}>${title}</h2>
          <button type="button" class="button small quiet" aria-label="Close" onClick=${onClose}>
            ${h(Icon, { name: "close" })}
          </button>
        </div>
        ${children}
      </div>
    </dialog>
  `;
}

interface ConfirmProps {
  label: string;
  icon?: IconName;
  class?: string;
  question: string;
  /** What will follow. */
  children: ComponentChildren;
  onConfirm(): Promise<unknown>;
}

/** A button for what cannot be undone. */
export function ConfirmButton({ label, icon, class: look = "", question, children, onConfirm }: ConfirmProps): VNode {
  const [open, setOpen] = useState(false), action = useAction();
  const close = () => {
    setOpen(false);
    action.forgetProblem();
  };
  const confirm = () => action.attempt(() => onConfirm().then(close));
  return html`
    <button type="button" class="button ${look}" onClick=${() => setOpen(true)}>
      ${icon && h(Icon, { name: icon })}${label}
    </button>
    ${open &&
      h(
        Dialog,
        { title: question, onClose: close },
        html`<p>${children}</p>`,
        h(ProblemNotice, { problem: action.problem }),
        html`
          <div class="row">
            <button type="button" class="button danger" onClick=${confirm}>${label}</button>
            <button type="button" class="button" onClick=${close}>Leave it</button>
          </div>
        `,
      )}
  `;
}
