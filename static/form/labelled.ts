import type { ComponentChildren, VNode } from "preact";
import { useContext, useId } from "preact/hooks";
import { Remedies } from "../help/remedies.ts";
import { useWording } from "../help/wording.ts";
import { h, html } from "../html.ts";
import { FormContext } from "./context.ts";
import { inPlainWords } from "./plain-words.ts";
import type { Control, ControlProps } from "./schema.ts";

interface Props {
  title: string;
  help?: string;
  path: string;
  layout?: Control["layout"];
  /** Leaves problems with longer paths to other fields, as a control that is made of fields does. */
  exact?: boolean;
  children(attributes: ControlProps["attributes"]): ComponentChildren;
}

/** A control with its title, its help, and the form's problem where that is about `path`. */
export function Labelled({ title, help, path, layout = "input", exact = layout === "fields", children }: Props): VNode {
  const id = useId(), { problem, onRemedy } = useContext(FormContext), reword = useWording();
  const owns = problem?.field === path || !exact && problem?.field?.startsWith(`${path}.`);
  const error = owns && reword(inPlainWords(problem!.message, title));
  const described = { "aria-describedby": `${id}-notes`, "aria-invalid": owns || undefined };
  const notes = html`
    <div id="${id}-notes" class="field-notes">
      ${error && html`<p class="field-error" role="alert">${error}</p>`}
      ${error && onRemedy && h(Remedies, { problem: problem!, onChoose: onRemedy })}
      ${help && html`<p class="hint">${reword(help)}</p>`}
    </div>
  `;
  const look = `field ${layout} ${owns ? "invalid" : ""}`;
  if (layout === "tick") {
    return html`<div class=${look} data-path=${path}><label class="tick">${
      children(described)
    }${title}</label>${notes}</div>`;
  }
  if (layout === "input") {
    return html`<div class=${look} data-path=${path}><label for=${id}>${title}</label>${
      children({ id, ...described })
    }${notes}</div>`;
  }
  const control = children({ "aria-label": title, ...described });
  return html`
    <fieldset class=${look} data-path=${path}><legend>${title}</legend>${layout === "fields"
      ? [notes, control]
      : [control, notes]}</fieldset>
  `;
}
