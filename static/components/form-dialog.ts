import type { ComponentChildren, VNode } from "preact";
import { CheckedForm } from "../form/form.ts";
import { h, html } from "../html.ts";
import { useAction } from "../lib/use-action.ts";
import { Dialog } from "./dialog.ts";

interface Props {
  title: string;
  saveLabel?: string;
  onSave(): Promise<unknown>;
  onClose(): void;
  children: ComponentChildren;
}

/** A few fields to save. It closes once they are saved, and keeps what was typed if they are refused. */
export function FormDialog({ title, saveLabel = "Save", onSave, onClose, children }: Props): VNode {
  const action = useAction(), save = () => action.attempt(() => onSave().then(onClose));
  const buttons = html`
    <button class="button primary">${saveLabel}</button>
    <button type="button" class="button" onClick=${onClose}>Cancel</button>
  `;
  return h(Dialog, { title, onClose }, h(CheckedForm, { problem: action.problem, onSubmit: save, buttons }, children));
}
