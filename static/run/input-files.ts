import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { AnalysisDescription } from "../../core/analysis/describe.ts";
import type { DataKind } from "../../core/data/types.ts";
import { plural } from "../../core/text/format.ts";
import { Pending } from "../components/states.ts";
import { OptionFields } from "../data/option-fields.ts";
import { readingProblem, useInspection } from "../data/use-inspection.ts";
import { RemoveButton } from "../form/compound-inputs.ts";
import { Labelled } from "../form/labelled.ts";
import type { FormValues } from "../form/schema.ts";
import { h, html } from "../html.ts";
import type { DatasetDetail } from "../lib/api.ts";
import { DatasetLine } from "./dataset-line.ts";
import { inputOptionsOf, type JobDraft, withInputs, withMoreInputs } from "./job-draft.ts";
import { Sources } from "./sources.ts";
import type { KnownDatasets } from "./use-known-datasets.ts";

interface OptionsProps {
  dataset: DatasetDetail;
  only?: DataKind;
  path: string;
  value: FormValues;
  onChange(value: FormValues): void;
}

/** An input is read only once its options are unfolded, for a batch may have hundreds. */
function InputOptions({ dataset: { id, name, options }, ...props }: OptionsProps): VNode {
  const [startsOpen] = useState(Object.keys(props.value).length > 0), [wasOpened, setOpened] = useState(startsOpen);
  const { role: _, ...own } = props.value;
  const reading = useInspection(wasOpened ? id : undefined, { ...options, ...own }), inspection = reading.value;
  const found = props.only === "events" ? inspection?.events : inspection?.pattern ?? inspection?.events;
  const finding = readingProblem(reading, props.only)?.message ?? (found && `${plural(found.count, "row")} in use.`);
  return html`
    <details class="minor" open=${startsOpen} onToggle=${() => setOpened(true)}>
      <summary>Columns and filter of ${name}</summary>
      <div class="stack loose">
        ${finding && html`<p class="finding" role="status">${finding}</p>`}
        ${inspection
          ? h(OptionFields, { ...props, source: id, saved: options, inspection })
          : h(Pending, { of: reading })}
      </div>
    </details>
  `;
}

const WORDS = {
  "series": ["Input series", "Events, or a measured signal, that may drive the series."],
  "one-series": ["Input series", "The second series of events."],
  "datasets": ["More datasets", "If each group has a file of its own, add the others here."],
};

interface Props {
  role: NonNullable<AnalysisDescription["needs"]["inputs"]>;
  kind?: DataKind;
  draft: JobDraft;
  onChange(draft: JobDraft): void;
  known: KnownDatasets;
  /** The main file has a column by which a second series could be picked out of it. */
  divisible?: boolean;
}

/** The files of a job beyond its main one. */
export function InputFiles({ role, kind, draft, onChange, known, divisible }: Props): VNode {
  const [title, help] = WORDS[role], options = inputOptionsOf(draft), takesOne = role === "one-series";
  function row(id: string, i: number): VNode {
    const dataset = known.get(id), own = { only: kind, path: `inputOptions.${i}`, value: options[i] };
    const remove = () => onChange(withInputs(draft, draft.inputs.toSpliced(i, 1), options.toSpliced(i, 1)));
    const change = (next: FormValues) => onChange(withInputs(draft, draft.inputs, options.with(i, next)));
    return html`
      <div class="chosen" key="${i} ${id}">
        <div class="inline">
          ${h(DatasetLine, { dataset, options: options[i] })}
          ${h(RemoveButton, { what: dataset?.name ?? "this input", onClick: remove })}
        </div>
        ${dataset && h(InputOptions, { dataset, ...own, onChange: change })}
      </div>
    `;
  }
  const add = (id: string) => onChange(withMoreInputs(draft, [id]));
  // Each series starts with an empty condition, which has to be filled in, so that neither takes the other's rows unnoticed.
  function divide(): void {
    const filter = [...known.get(draft.dataset!)?.options.filter as object[] | undefined ?? [], {
      column: null,
      equals: null,
    }];
    const divided = { ...draft, params: { filter, ...draft.params } };
    onChange(withInputs(divided, [...draft.inputs, draft.dataset!], [...options, { filter }]));
  }
  const sources = { draft, as: "input", kind, multiple: !takesOne, gathering: role === "datasets" } as const;
  const isFull = takesOne && draft.inputs.length > 0;
  const control = () =>
    html`
      ${draft.inputs.map(row)}
      ${!isFull && h(Sources, { ...sources, onChoose: add })}
      ${draft.inputs.length === 0 && divisible && role !== "datasets" && html`
        <button type="button" class="link" onClick=${divide}>Both series are in the one file</button>
      `}
    `;
  return h(Labelled, { title, help, path: "inputs", layout: "inputs" }, control);
}
