import type { ComponentChildren, VNode } from "preact";
import { useState } from "preact/hooks";
import type { DataOptions } from "../../core/data/options.ts";
import type { Inspection } from "../../core/data/inspection.ts";
import { Empty, Loading, ProblemNotice, Warnings } from "../components/states.ts";
import { Checkbox } from "../components/checkbox.ts";
import { CheckedForm } from "../form/form.ts";
import { findGap, refuse } from "../form/gaps.ts";
import { textOf } from "../form/inputs.ts";
import { Labelled } from "../form/labelled.ts";
import { withValueAt } from "../form/schema.ts";
import type { Remedy } from "../help/wording.ts";
import { h, html } from "../html.ts";
import type { DatasetDraft } from "../lib/api.ts";
import { isOutage } from "../lib/request.ts";
import { useAction } from "../lib/use-action.ts";
import { DataView, describeFile, FirstRows } from "./data-view.ts";
import { OptionFields } from "./option-fields.ts";
import { type DataSource, readingProblem, useInspection } from "./use-inspection.ts";

interface Props {
  source: DataSource;
  start: DatasetDraft;
  saveLabel: string;
  onSave(draft: DatasetDraft): Promise<unknown>;
  /** The ways out, which are offered too when the file cannot be read. */
  children: ComponentChildren;
  /** Goes last among the fields. */
  extra?: ComponentChildren;
}

/** Stands in for a file that cannot be opened until an option, such as its encoding, is given. */
const UNREAD: Inspection = {
  format: "",
  columns: [],
  rows: 0,
  firstRows: [],
  options: {},
  kinds: [],
  warnings: [],
  notes: [],
};

/** Shows how a file is read while its options are changed. */
export function DatasetEditor({ source, start, saveLabel, onSave, extra, children }: Props): VNode {
  const [draft, setDraft] = useState(start), action = useAction();
  const reading = useInspection(source, draft.options), { error, loading } = reading, problem = readingProblem(reading);
  const inspection = reading.value ?? (problem?.field ? UNREAD : undefined);
  if (!inspection) {
    if (!error || isOutage(error)) return h(Loading, { text: "Reading the file…" });
    return h(
      Empty,
      { title: "This file cannot be read" },
      html`<p role="alert">${error.message}</p>`,
      html`<div class="row">${children}</div>`,
    );
  }
  function change(changes: Partial<DatasetDraft>): void {
    setDraft({ ...draft, ...changes });
    action.forgetProblem();
  }

  const save = () =>
    action.attempt(async () => {
      refuse(findGap(draft.options));
      await onSave({ ...draft, name: draft.name.trim() || start.name });
    });
  const setOptions = (options: DataOptions) => change({ options }),
    rename = (event: Event) => change({ name: textOf(event) });
  const onRemedy = ({ path, value }: Remedy) => setOptions(withValueAt(draft.options, path, value));
  const nameInput = (attributes: object) =>
    html`<input ...${attributes} maxlength="255" value=${draft.name} onInput=${rename} />`;
  const buttons = html`<button class="button primary large">${action.busy ? "Saving…" : saveLabel}</button>${children}`;
  return html`
    <div class="split">
      ${h(
        CheckedForm,
        { problem: action.problem ?? problem, onRemedy, quiet: !action.problem, onSubmit: save, buttons },
        html`<section class="card stack loose">
          <h2>How to read it</h2>
          ${h(Labelled, { title: "Name", path: "name" }, nameInput)}
          ${h(OptionFields, { source, inspection, value: draft.options, onChange: setOptions })}
          ${
          h(
            Checkbox,
            { value: draft.private, onChange: (isPrivate: boolean) => change({ private: isPrivate }) },
            "Private: hide it, and the jobs on it, from everyone but admins",
          )
        }
          ${extra}
        </section>`,
      )}
      <div class="stack" aria-busy=${loading}>
        <section class="card stack">
          <div class="row spread">
            <h2>What was found</h2>
            ${loading && h(Loading, { text: "Reading again…" })}
          </div>
          ${reading.value && html`<p>${describeFile(inspection)}</p>`}
          ${problem && h(ProblemNotice, { problem, tone: "warning" })}
          ${h(DataView, { inspection })}
          ${!error && h(Warnings, inspection)}
        </section>
        ${reading.value && h(FirstRows, { inspection })}
      </div>
    </div>
  `;
}
