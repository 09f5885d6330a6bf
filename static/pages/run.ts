import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { AnalysisDescription } from "../../core/analysis/describe.ts";
import { useDroppedFiles } from "../components/drop-zone.ts";
import { Icon } from "../components/icon.ts";
import { PageHeader } from "../components/page-header.ts";
import { NotFound } from "../components/states.ts";
import { Checkbox } from "../components/checkbox.ts";
import { ChosenFile } from "../data/chosen-file.ts";
import { companionIn, MAX_COMPANION_BYTES, takeExtent } from "../data/dropped-file.ts";
import { startImport } from "../data/import-queue.ts";
import { useInspection } from "../data/use-inspection.ts";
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
import { DataCard } from "../run/data-card.ts";
import { DataPreview } from "../run/data-preview.ts";
import { inputRolesOf, jobOfDraft, kindOf, overridesOf, withOverrides } from "../run/input-roles.ts";
import {
  batchDraft,
  draftOfRoute,
  filesOf,
  inputOptionsOf,
  type JobDraft,
  runLink,
  withInputs,
} from "../run/job-draft.ts";
import { groupingColumns, missingFiles, modelKind, relevantSettings, settleDraft } from "../run/relevance.ts";
import { useKnownDatasets } from "../run/use-known-datasets.ts";

function RunForm({ analysis, start, ask }: { analysis: AnalysisDescription; start: JobDraft; ask?: string }): VNode {
  const [draft, setDraft] = useState(start), action = useAction(), { needs } = analysis;
  const known = useKnownDatasets(filesOf(draft), !!draft.params.exactOptions), dataset = known.get(draft.dataset ?? "");
  const lab = useLab(), roles = inputRolesOf(analysis, draft, known, lab), [mapIndex, setMapIndex] = useState<number>();
  const maps = draft.inputs.flatMap((id, i) => {
    const input = known.get(id), { role: _, ...own } = inputOptionsOf(draft)[i];
    return input && roles.inputs[i].role === "map"
      ? [{ id, name: input.name, options: { ...input.options, ...own } }]
      : [];
  });
  const shownMap = Math.min(mapIndex ?? Infinity, maps.length - 1), under = maps[shownMap];
  const options = { ...dataset?.options, ...overridesOf(analysis, draft) };
  const reading = useInspection(dataset?.id, options, under && { id: under.id, options: under.options });
  const hasData = needs.data !== "none", columns = reading.value && groupingColumns(reading.value);
  useAddress(runLink(draft));
  // An outline or a list of intervals that is dropped beside a dataset is for this run, and takes nothing's place.
  useDroppedFiles((files) =>
    action.attempt(async () => {
      const chosen = files.map(ChosenFile.of), [first] = chosen;
      const mayBeExtent = dataset && chosen.length === 1 &&
        first.size <= Math.min(lab.me.limits.uploadBytes, MAX_COMPANION_BYTES);
      const extent = mayBeExtent ? await companionIn(first) : undefined;
      if (!extent || extent === "map") {
        return startImport(chosen, { then: runLink(draft), as: hasData ? "dataset" : "input" });
      }
      const taken = await takeExtent(extent, first, options).finally(() => first.discard());
      change(withOverrides(analysis, draft, { ...draft.params, ...taken }));
    })
  );
  function change(next: JobDraft): void {
    setDraft(settleDraft(analysis, draft, next));
    action.forgetProblem();
  }
  const run = () =>
    action.attempt(async () => {
      refuse(missingFiles(analysis, draft, columns) ?? findGap(draft.params));
      go(link(`jobs/${(await jobs.submit({ ...jobOfDraft(analysis, draft, known, roles), refuseFutile: true })).id}`));
    });
  const onRemedy = ({ path, value }: Remedy) => change({ ...draft, params: withValueAt(draft.params, path, value) });
  const types = (reading.value?.pattern ?? reading.value?.events)?.typeNames;
  function runOverGroups(column: string): void {
    const own = Object.entries(draft.params).filter(([name]) => analysis.ownParams.includes(name));
    const batch = batchDraft(lab, column, { analysis: analysis.name, params: Object.fromEntries(own) });
    const others = Object.entries(draft.params).filter(([name]) => !analysis.ownParams.includes(name));
    const job = withInputs(
      { ...draft, params: Object.fromEntries(others) },
      draft.inputs,
      inputOptionsOf(draft).map((one, i) => ({ ...one, role: roles.inputs[i].role })),
    );
    go(runLink({ ...job, analysis: batch.analysis, params: { ...job.params, ...batch.params } }));
  }
  const preview = h(DataPreview, {
    reading,
    options,
    only: kindOf(needs),
    isOfGroups: needs.inputs === "datasets",
    firstOf: roles.inputs.some(({ role }) => role === "dataset") ? dataset?.name : undefined,
    maps: { names: maps.map(({ name }) => name), shown: shownMap, onChoose: setMapIndex },
    onChange: (changes) => change(withOverrides(analysis, draft, { ...draft.params, ...changes })),
    onRemedy,
    onBatch: runOverGroups,
  });
  const setPrivate = (isPrivate: boolean) => change({ ...draft, private: isPrivate });
  const fileNames = filesOf(draft).map((id) => known.get(id)?.name ?? "…");
  const takesInputs = analysis.inputRoles.includes("map") ||
    needs.inputs && (modelKind(analysis, draft) === "events" || draft.inputs.length > 0);
  const data = h(DataCard, { analysis, needs, draft, onChange: change, known, roles, inspection: reading.value });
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
      ${hasData && preview}
    </div>
  `;
}

export function RunPage(route: PageAddress): VNode {
  const analysis = useLab().analyses.get(route.path[1]);
  if (!analysis) return h(NotFound, {});
  const form = h(RunForm, { analysis, start: draftOfRoute(route), ask: route.query.get("ask") ?? undefined });
  return h(AnalysisContext.Provider, { value: analysis.name }, form);
}
