import type { ComponentChildren, VNode } from "preact";
import { useState } from "preact/hooks";
import type { DataOptions } from "../../core/data/options.ts";
import { type Inspection, unreadKinds } from "../../core/data/inspection.ts";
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
import { type FormProblem, isOutage } from "../lib/request.ts";
import { useAction } from "../lib/use-action.ts";
import { DataView, describeFile, FirstRows } from "./data-view.ts";
import { OptionFields } from "./option-fields.ts";
import { Proposals } from "./proposals.ts";
import { currentInspection, type DataSource, readingProblem, useInspection } from "./use-inspection.ts";

interface Props {
  source: DataSource;
  draft: DatasetDraft;
  onChange(draft: DatasetDraft): void;
  /** Stands for a name that is left empty. */
  usualName: string;
  saveLabel: string;
  /** With `groupBy`, a batch over that column is to follow. */
  onSave(draft: DatasetDraft, groupBy?: string): Promise<unknown>;
  /** Shown until the file has been read, in place of the usual words. */
  waiting?: VNode | false;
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

/** Why a file, or one kind of its columns, cannot be read. */
function Faults({ inspection, problem }: { inspection?: Inspection; problem?: FormProblem }): VNode {
  const faults = inspection?.kinds.length ? inspection.faults : undefined, messages = unreadKinds(faults);
  const problems = Object.values(faults ?? {}).map((fault, i) => ({ ...fault, message: messages[i] }));
  return html`${
    (problems.length > 0 ? problems : [problem]).map((problem) => h(ProblemNotice, { problem, tone: "warning" }))
  }`;
}

/** Shows how a file is read while its options are changed. */
export function DatasetEditor(props: Props): VNode {
  const { source, draft, usualName, saveLabel, onSave, waiting, extra, children } = props, action = useAction();
  const reading = useInspection(source, draft.options), { error, loading } = reading, problem = readingProblem(reading);
  const inspection = reading.value ?? (problem?.field ? UNREAD : undefined), current = currentInspection(reading);
  const [isRenaming, setRenaming] = useState(false);
  if (!inspection) {
    if (isOutage(error)) return h(Loading, { text: "Waiting for the server…" });
    if (!error) return waiting || h(Loading, { text: "Reading the file…" });
    return h(
      Empty,
      { title: "This file cannot be read" },
      html`<p role="alert">${error.message}</p>`,
      html`<div class="row">${children}</div>`,
    );
  }
  function change(changes: Partial<DatasetDraft>): void {
    props.onChange({ ...draft, ...changes });
    action.forgetProblem();
  }
  const save = (groupBy?: string) =>
    action.attempt(async () => {
      refuse(findGap(draft.options));
      await onSave({ ...draft, name: draft.name.trim() || usualName }, groupBy);
    });
  const setOptions = (options: DataOptions) => change({ options });
  const onRemedy = ({ path, value }: Remedy) => setOptions(withValueAt(draft.options, path, value));
  function rename(event: Event): void {
    setRenaming(true);
    change({ name: textOf(event) });
  }
  const nameInput = (attributes: object) =>
    html`<input ...${attributes} maxlength="255" value=${
      isRenaming ? draft.name : draft.name || usualName
    } onInput=${rename} />`;
  const buttons = html`<button class="button primary large">${action.busy ? "Saving…" : saveLabel}</button>${children}`;
  const setPrivate = (isPrivate: boolean) => change({ private: isPrivate });
  const fields = html`
    <section class="card stack loose">
      <h2>How to read it</h2>
      ${h(Labelled, { title: "Name", path: "name" }, nameInput)}
      ${h(OptionFields, { source, inspection, value: draft.options, onChange: setOptions })}
      ${h(
        Checkbox,
        { value: draft.private, onChange: setPrivate },
        "Private: hide it, and the jobs on it, from everyone but admins",
      )}
      ${extra}
    </section>
  `;
  return html`
    <div class="split">
      ${h(CheckedForm, {
        problem: action.problem ?? (problem?.field || !current?.kinds.length ? problem : undefined),
        onRemedy,
        quiet: !action.problem,
        onSubmit: () => save(),
        buttons,
      }, fields)}
      <div class="stack" aria-busy=${loading}>
        <section class="card stack">
          <div class="row spread">
            <h2>What was found</h2>
            ${loading && h(Loading, { text: "Reading again…" })}
          </div>
          ${current && html`<p>${describeFile(current)}</p>`}
          ${h(Faults, { inspection: current, problem })}
          ${current && html`
            ${h(Proposals, {
              inspection: current,
              options: draft.options,
              onChange: (changes) => setOptions({ ...draft.options, ...changes }),
              batch: { label: "Save, and analyse each", run: save },
              isThorough: true,
            })}
            ${h(DataView, { inspection: current })}
            ${h(Warnings, current)}
          `}
        </section>
        ${current && h(FirstRows, { inspection: current })}
      </div>
    </div>
  `;
}
