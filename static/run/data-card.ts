import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Needs } from "../../core/analyses/analysis.ts";
import type { DataKind, Inspection } from "../../core/data/types.ts";
import { Loading, PrivateBadge } from "../components/states.ts";
import { describeDataset } from "../data/describe-dataset.ts";
import { OptionFields } from "../data/option-fields.ts";
import { useInspection } from "../data/use-inspection.ts";
import { RemoveButton } from "../form/compound-inputs.ts";
import { Labelled } from "../form/labelled.ts";
import type { Values } from "../form/schema.ts";
import { html } from "../html.ts";
import type { DatasetDetail } from "../lib/api.ts";
import { link } from "../lib/route.ts";
import { inputOptionsOf, type JobDraft, withDataset, withInputs, withMoreInputs } from "./job-draft.ts";
import { Sources } from "./sources.ts";
import type { KnownDatasets } from "./use-known-datasets.ts";

interface Props {
  needs: Needs;
  draft: JobDraft;
  onChange(draft: JobDraft): void;
  known: KnownDatasets;
  /** Of the main dataset. */
  inspection?: Inspection;
}

export function kindOf({ data }: Needs): DataKind | undefined {
  return data === "pattern" || data === "events" ? data : undefined;
}

function DatasetLine({ dataset }: { dataset?: DatasetDetail | null }): VNode {
  if (dataset === undefined) return html`<${Loading} />`;
  if (!dataset) return html`<span class="field-error">This dataset has been deleted or made private.</span>`;
  return html`
    <span class="grow">
      <a href=${link(`datasets/${dataset.id}`)}><b>${dataset.name}</b></a> ${dataset.private &&
        html`<${PrivateBadge} />`}
      <span class="hint block">${describeDataset(dataset)}</span>
    </span>
  `;
}

interface InputProps {
  dataset: DatasetDetail;
  only?: DataKind;
  path: string;
  value: Values;
  onChange(value: Values): void;
}

/** An input is read only once its options are unfolded, for a batch may have hundreds. */
function InputOptions({ dataset, ...props }: InputProps): VNode {
  const [wasOpened, setOpened] = useState(Object.keys(props.value).length > 0);
  const options = { ...dataset.options, ...props.value };
  const inspection = useInspection(wasOpened ? dataset.id : undefined, options).value;
  return html`
    <details class="minor" onToggle=${() => setOpened(true)}>
      <summary>Columns and filter of ${dataset.name}</summary>
      <div class="stack loose">
        ${inspection
          ? html`<${OptionFields} ...${props} source=${dataset.id} saved=${dataset.options} inspection=${inspection} />`
          : html`<${Loading} />`}
      </div>
    </details>
  `;
}

const INPUT_WORDS = {
  "series": [
    "Input series",
    "Events, or a measured signal, that may drive the series. If one file holds both, add it again here and filter each.",
  ],
  "one-series": ["Input series", "The events, or the measured signal, that may drive the main series."],
  "datasets": ["More datasets", "If each group has a file of its own, add the others here."],
};

function Inputs({ needs, draft, onChange, known, inspection }: Props): VNode {
  const [title, help] = INPUT_WORDS[needs.inputs!], options = inputOptionsOf(draft);
  const likeMain = kindOf(needs) ?? (inspection?.kinds.length === 1 ? inspection.kinds[0] : undefined);
  const kind = needs.inputs === "datasets" ? likeMain : "events", takesOne = needs.inputs === "one-series";
  function row(id: string, i: number): VNode {
    const dataset = known.get(id);
    const remove = () => onChange(withInputs(draft, draft.inputs.toSpliced(i, 1), options.toSpliced(i, 1)));
    const change = (next: Values) => onChange(withInputs(draft, draft.inputs, options.with(i, next)));
    return html`
      <div class="chosen" key="${i} ${id}">
        <div class="inline">
          <${DatasetLine} dataset=${dataset} />
          <${RemoveButton} what=${dataset?.name ?? "this input"} onClick=${remove} />
        </div>
        ${dataset && html`
          <${InputOptions} dataset=${dataset} only=${kind} path="inputOptions.${i}" value=${options[i]}
            onChange=${change} />
        `}
      </div>
    `;
  }
  const sources = { draft, as: "input", kind, multiple: !takesOne, gathering: needs.inputs === "datasets" };
  const add = (id: string) => onChange(withMoreInputs(draft, [id]));
  const control = () =>
    html`
      ${draft.inputs.map(row)}
      ${!(takesOne && draft.inputs.length > 0) && html`<${Sources} ...${sources} onChoose=${add} />`}
    `;
  return html`<${Labelled} title=${title} help=${help} path="inputs" layout="inputs">${control}</${Labelled}>`;
}

function MainDataset({ needs, draft, onChange, known, inspection }: Props): VNode {
  const dataset = known.get(draft.dataset ?? "");
  const extent = needs.data === "events" || inspection?.events && !inspection.pattern ? "period" : "window";
  const control = () =>
    html`
      ${draft.dataset && html`
        <div class="chosen">
          <div class="inline"><${DatasetLine} dataset=${dataset} /></div>
          ${dataset && inspection && html`
            <details class="minor">
              <summary>Columns, ${extent} and filter for this run</summary>
              <div class="stack loose">
                <${OptionFields}
                  source=${dataset.id}
                  saved=${dataset.options}
                  inspection=${inspection}
                  only=${kindOf(needs)}
                  value=${draft.params}
                  onChange=${(params: Values) => onChange({ ...draft, params })}
                />
              </div>
            </details>
          `}
        </div>
      `}
      <${Sources}
        draft=${draft}
        as="dataset"
        kind=${kindOf(needs)}
        multiple=${needs.inputs === "datasets"}
        onChoose=${(id: string) => onChange(withDataset(draft, id))}
      />
    `;
  const title = { pattern: "Points", events: "Events", either: "Dataset", none: "" }[needs.data];
  return html`<${Labelled} title=${title} path="dataset" layout="inputs">${control}</${Labelled}>`;
}

/** The files of a job, and how each is to be read. */
export function DataCard(props: Props): VNode {
  const { needs, draft, inspection } = props;
  const mayHaveTimes = needs.data !== "either" || inspection?.kinds.includes("events");
  const showsInputs = needs.inputs && (needs.inputs === "datasets" || mayHaveTimes || draft.inputs.length > 0);
  return html`
    <section class="card stack loose">
      <h2>Data</h2>
      ${needs.data !== "none" && html`<${MainDataset} ...${props} />`}
      ${showsInputs && html`<${Inputs} ...${props} />`}
    </section>
  `;
}
