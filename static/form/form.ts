import type { ComponentChildren, VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { ProblemNotice } from "../components/states.ts";
import { h, html } from "../html.ts";
import { FormContext, type FormState } from "./context.ts";

interface Props extends FormState {
  onSubmit(): void;
  /** Leaves the cursor where it is, for problems that are found while someone types. */
  quiet?: boolean;
  buttons: ComponentChildren;
  children: ComponentChildren;
}

function unfold(element: Element): void {
  for (let fold = element.closest("details"); fold; fold = fold.parentElement!.closest("details")) fold.open = true;
}

/** Shows a problem at its field, unfolding it, or beside the buttons where no field owns it. */
export function CheckedForm({ problem, columns, fileNames, quiet, onSubmit, buttons, children }: Props): VNode {
  const form = useRef<HTMLFormElement>(null), [isPlaced, setPlaced] = useState(true);
  useLayoutEffect(() => {
    const field = form.current!.querySelector(".field.invalid");
    setPlaced(field !== null);
    if (!field) return;
    unfold(field);
    if (quiet) return;
    field.querySelector<HTMLElement>("input, select, textarea, button")?.focus({ preventScroll: true });
    field.scrollIntoView({ block: "center" });
  }, [problem]);
  function submit(event: Event): void {
    event.preventDefault();
    onSubmit();
  }
  return h(
    FormContext.Provider,
    { value: { problem, columns, fileNames } },
    html`<form ref=${form} class="stack" novalidate onSubmit=${submit}>
        ${children}
        <div class="form-foot">
          ${!isPlaced && h(ProblemNotice, { problem })}
          <div class="row">${buttons}</div>
        </div>
      </form>`,
  );
}
