import type { VNode } from "preact";
import { useRef } from "preact/hooks";
import type { AnalysisDescription } from "../../core/analysis/describe.ts";
import type { Inspection } from "../../core/data/inspection.ts";
import { Checkbox } from "../components/checkbox.ts";
import { Callout } from "../components/states.ts";
import { OptionFields } from "../data/option-fields.ts";
import { Labelled } from "../form/labelled.ts";
import type { FormValues } from "../form/schema.ts";
import { h, html } from "../html.ts";
import { DatasetLine } from "./dataset-line.ts";
import { InputFiles } from "./input-files.ts";
import { type InputRoles, kindOf, overridesOf, withOverrides } from "./input-roles.ts";
import { type JobDraft, withDataset } from "./job-draft.ts";
import { groupingColumns, isSetting } from "./relevance.ts";
import { Sources } from "./sources.ts";
import type { KnownDatasets } from "./use-known-datasets.ts";

interface Props {
  analysis: AnalysisDescription;
  needs: AnalysisDescription["needs"];
  draft: JobDraft;
  onChange(draft: JobDraft): void;
  known: KnownDatasets;
  roles: InputRoles;
  /** Of the main dataset. */
  inspection?: Inspection;
}

function MainDataset({ analysis, needs, draft, onChange, known, roles, inspection }: Props): VNode {
  const dataset = known.get(draft.dataset ?? "");
  const extent = needs.data === "events" || inspection?.events && !inspection.pattern ? "period" : "window";
  // Opens when the run first gets a filter of its own, and does not shut under the cursor when that is removed.
  const hasFilter = useRef(false);
  hasFilter.current ||= "filter" in draft.params;
  const mayShare = roles.inputs.some(({ role }) => role === "dataset") && !draft.params.exactOptions &&
    Object.keys(overridesOf(analysis, draft)).length > 0;
  const control = () =>
    html`
      ${draft.dataset && html`
        <div class="chosen">
          <div class="inline">${h(DatasetLine, {
            dataset,
            options: draft.params,
            used: (inspection?.pattern ?? inspection?.events)?.count,
          })}</div>
          ${dataset && inspection && html`
            <details class="minor" open=${hasFilter.current}>
              <summary>Columns, ${extent} and filter for this run</summary>
              <div class="stack loose">
                ${h(OptionFields, {
                  source: dataset.id,
                  saved: dataset.options,
                  inspection,
                  only: kindOf(needs),
                  value: draft.params,
                  onChange: (params: FormValues) => onChange(withOverrides(analysis, draft, params)),
                })}
                ${mayShare && h(Checkbox, {
                  value: !draft.firstOnly,
                  onChange: (isShared) => onChange({ ...draft, firstOnly: !isShared }),
                }, "Make the same changes to the other datasets")}
              </div>
            </details>
          `}
        </div>
      `}
      ${h(Sources, {
        draft,
        as: "dataset",
        kinds: kindOf(needs) ? [kindOf(needs)!] : ["pattern", "events"],
        multiple: needs.inputs === "datasets",
        onChoose: (id: string) => onChange(withDataset(draft, id)),
      })}
    `;
  const title = { pattern: "Points", events: "Events", either: "Dataset", none: "" }[needs.data];
  return h(Labelled, { title, path: "dataset", layout: "inputs" }, control);
}

function EarlierOptions({ analysis, draft, onChange }: Props): VNode {
  const settings = Object.fromEntries(Object.entries(draft.params).filter(([name]) => isSetting(analysis, name)));
  return h(
    Callout,
    { tone: "info" },
    "The files are read as the earlier job read them. The columns, windows and filters now saved with them are not used. ",
    html`<button type="button" class="link" onClick=${() =>
      onChange({ ...draft, params: settings })}>Use the saved ones instead</button>`,
  );
}

/** The files of a job, and how each is to be read. */
export function DataCard(props: Props): VNode {
  const { analysis, needs, draft, inspection, roles } = props;
  const inputs = {
    takesOne: needs.inputs === "one-series",
    divisible: inspection && groupingColumns(inspection).length > 0,
    shared: draft.firstOnly || draft.params.exactOptions ? {} : overridesOf(analysis, draft),
  };
  return html`
    <section class="card stack loose">
      <h2>Data</h2>
      ${!!draft.params.exactOptions && h(EarlierOptions, props)}
      ${needs.data !== "none" && h(MainDataset, props)}
      ${roles.offered.length > 0 && h(InputFiles, { ...props, ...inputs })}
    </section>
  `;
}
