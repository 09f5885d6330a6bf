import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { AnalysisDescription } from "../../core/analysis/describe.ts";
import type { DataKind } from "../../core/data/types.ts";
import type { Inspection } from "../../core/data/inspection.ts";
import { useDroppedFiles } from "../components/drop-zone.ts";
import { Icon } from "../components/icon.ts";
import { PageHeader } from "../components/page-header.ts";
import { Loading, NotFound, ProblemNotice, Warnings } from "../components/states.ts";
import { Checkbox } from "../components/checkbox.ts";
import { importFiles } from "../data/chosen-files.ts";
import { DataView } from "../data/data-view.ts";
import { readingProblem, useInspection } from "../data/use-inspection.ts";
import type { NamedMap } from "../figures/dataset-map.ts";
import { FoldedFields } from "../form/fields.ts";
import { CheckedForm } from "../form/form.ts";
import { findGap, refuse } from "../form/gaps.ts";
import { type FormValues, withValueAt } from "../form/schema.ts";
import { ManualLink } from "../help/manual-link.ts";
import { AnalysisContext, type Remedy } from "../help/wording.ts";
import { h, html } from "../html.ts";
import { jobs } from "../lib/api.ts";
import { useLab } from "../lib/lab.ts";
import { go, link, type PageAddress, useAddress } from "../lib/route.ts";
import { useAction } from "../lib/use-action.ts";
import type { Loaded } from "../lib/use-load.ts";
import { DataCard, kindOf } from "../run/data-card.ts";
import { draftOfRoute, filesOf, type JobDraft, runLink } from "../run/job-draft.ts";
import {
  groupingColumns,
  isSetting,
  missingFiles,
  modelKind,
  relevantSettings,
  settleDraft,
} from "../run/relevance.ts";
import { useKnownDatasets } from "../run/use-known-datasets.ts";

interface PreviewProps {
  reading: Loaded<Inspection>;
  only?: DataKind;
  /** What the picture does not show. */
  caveat?: string;
  /** To draw under the points. */
  map?: NamedMap;
  onRemedy(remedy: Remedy): void;
}

function DataPreview({ reading, only, caveat, map, onRemedy }: PreviewProps): VNode {
  const { value: inspection, loading } = reading, problem = readingProblem(reading, only);
  if (!inspection && !problem) {
    const prompt = html`
      <h2>Your data will show here</h2>
      <p>Choose a dataset, or drop a file anywhere on this page.</p>
    `;
    return html`<div class="empty">${loading ? h(Loading, {}) : prompt}</div>`;
  }
  return html`
    <section class="card stack sticky" aria-label="The data" aria-busy=${loading}>
      ${h(ProblemNotice, { problem, tone: "warning", onRemedy })}
      ${inspection && html`
        ${h(DataView, { inspection, only, map })}
        ${caveat && html`<p class="hint">${caveat}</p>`}
        ${h(Warnings, inspection)}
      `}
    </section>
  `;
}

function RunForm({ analysis, start, ask }: { analysis: AnalysisDescription; start: JobDraft; ask?: string }): VNode {
  const [draft, setDraft] = useState(start), action = useAction(), { needs } = analysis;
  const known = useKnownDatasets(filesOf(draft), !!draft.params.exactOptions), dataset = known.get(draft.dataset ?? "");
  const overrides = Object.entries(draft.params).filter(([name]) =>
    !isSetting(analysis, name) && name !== "inputOptions" && name !== "exactOptions"
  );
  const reading = useInspection(dataset?.id, { ...dataset?.options, ...Object.fromEntries(overrides) });
  const hasData = needs.data !== "none", columns = reading.value && groupingColumns(reading.value);
  useAddress(runLink(draft));
  useDroppedFiles((files) => importFiles(files, { then: runLink(draft), as: hasData ? "dataset" : "input" }));
  function change(next: JobDraft): void {
    setDraft(settleDraft(analysis, draft, next));
    action.forgetProblem();
  }
  const run = () =>
    action.attempt(async () => {
      refuse(missingFiles(analysis, draft, columns) ?? findGap(draft.params));
      go(link(`jobs/${(await jobs.submit({ ...draft, refuseFutile: true })).id}`));
    });
  const onRemedy = ({ path, value }: Remedy) => change({ ...draft, params: withValueAt(draft.params, path, value) });
  const lastMap = draft.inputs.map((id) => known.get(id)).findLast((input) => input?.kinds.includes("map")) ??
    undefined;
  const mapPreview = useInspection(lastMap?.id, lastMap?.options ?? {}).value?.map;
  const map = lastMap && mapPreview && { name: lastMap.name, preview: mapPreview },
    types = reading.value?.pattern?.typeNames;
  const setPrivate = (isPrivate: boolean) => change({ ...draft, private: isPrivate });
  const fileNames = filesOf(draft).map((id) => known.get(id)?.name ?? "…");
  const caveat = needs.inputs !== "datasets"
    ? undefined
    : (draft.inputs.length > 0
      ? `This is ${fileNames[0]}, the first of the files.`
      : "This is the whole file, with any groups in it drawn together.");
  const takesInputs = analysis.inputRoles.includes("map") ||
    needs.inputs && (modelKind(analysis, draft) === "events" || draft.inputs.length > 0);
  const data = h(DataCard, { analysis, needs, draft, onChange: change, known, inspection: reading.value });
  const buttons = html`
    <button class="button primary large">${h(Icon, { name: "play" })}${action.busy ? "Starting…" : "Run"}</button>
    ${h(Checkbox, { value: draft.private ?? false, onChange: setPrivate }, "Keep the result private")}
  `;
  return html`
    ${h(PageHeader, {
      title: analysis.title,
      lead: [analysis.description, " ", h(ManualLink, { analysis: analysis.name })],
    })}
    <div class=${hasData ? "split" : "narrow"}>
      ${h(
        CheckedForm,
        { problem: action.problem, onRemedy, ask, types, columns, fileNames, onSubmit: run, buttons },
        hasData && data,
        html`<section class="card stack loose">
          <h2>Settings</h2>
          ${
          h(FoldedFields, {
            more: "More settings",
            schema: relevantSettings(analysis, draft, columns),
            path: "",
            value: draft.params,
            onChange: (params: FormValues) => change({ ...draft, params }),
          })
        }
        </section>`,
        !hasData && takesInputs && data,
      )}
      ${hasData && h(DataPreview, { reading, only: kindOf(needs), caveat, map, onRemedy })}
    </div>
  `;
}

export function RunPage(route: PageAddress): VNode {
  const analysis = useLab().analyses.get(route.path[1]);
  if (!analysis) return h(NotFound, {});
  const form = h(RunForm, { analysis, start: draftOfRoute(route), ask: route.query.get("ask") ?? undefined });
  return h(AnalysisContext.Provider, { value: analysis.name }, form);
}
