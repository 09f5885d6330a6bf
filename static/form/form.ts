import type { ComponentChildren, VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { ProblemNotice } from "../components/states.ts";
import type { Remedy } from "../help/wording.ts";
import { h, html } from "../html.ts";
import { FormContext, type FormState } from "./context.ts";

interface Props extends FormState {
  onSubmit(): void;
  /** Leaves the cursor where it is, for problems that are found while someone types. */
  quiet?: boolean;
  /** The path of a field to go to, as soon as it is there. */
  ask?: string;
  buttons: ComponentChildren;
  children: ComponentChildren;
}

function unfold(element: Element): void {
  for (let fold = element.closest("details"); fold; fold = fold.parentElement!.closest("details")) fold.open = true;
}

function goTo(field: Element): void {
  field.querySelector<HTMLElement>("input:checked, input:not([type=radio]), select, textarea, button")?.focus({
    preventScroll: true,
  });
  field.scrollIntoView({ block: "center" });
}

/** Shows a problem at its field, unfolding it, or beside the buttons where no field owns it. */
export function CheckedForm({ quiet, ask, onSubmit, buttons, children, ...state }: Props): VNode {
  const { problem, onRemedy } = state;
  const form = useRef<HTMLFormElement>(null), [isPlaced, setPlaced] = useState(true);
  useLayoutEffect(() => {
    const field = form.current!.querySelector(".field.invalid");
    setPlaced(field !== null);
    if (!field) return;
    unfold(field);
    if (!quiet) goTo(field);
  }, [problem]);
  const wasAsked = useRef(false);
  useLayoutEffect(() => {
    const field = ask && !wasAsked.current && form.current!.querySelector(`[data-path="${CSS.escape(ask)}"]`);
    if (!field) return;
    wasAsked.current = true;
    unfold(field);
    // After the page itself has taken the focus.
    requestAnimationFrame(() => goTo(field));
  });
  // The button that was pressed goes with the problem, so the focus moves on to the one that submits.
  const settle = onRemedy && ((remedy: Remedy) => {
    onRemedy(remedy);
    form.current!.querySelector<HTMLElement>(".form-foot .primary")?.focus();
  });
  function submit(event: Event): void {
    event.preventDefault();
    onSubmit();
  }
  return h(
    FormContext.Provider,
    { value: { ...state, onRemedy: settle } },
    html`<form ref=${form} class="stack" novalidate onSubmit=${submit}>
        ${children}
        <div class="form-foot">
          ${!isPlaced && h(ProblemNotice, { problem, onRemedy: settle })}
          <div class="row">${buttons}</div>
        </div>
      </form>`,
  );
}
