import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { unreadKinds } from "../../core/data/inspection.ts";
import { ConfirmButton } from "../components/dialog.ts";
import { FormDialog } from "../components/form-dialog.ts";
import { ProjectInput } from "../components/label-input.ts";
import { Icon } from "../components/icon.ts";
import { PageHeader } from "../components/page-header.ts";
import { Callout, Pending, PrivateBadge, ProblemNotice, Warnings } from "../components/states.ts";
import { DataView, describeFile, FirstRows } from "../data/data-view.ts";
import { DatasetEditor } from "../data/dataset-editor.ts";
import { describeDataset } from "../data/describe-dataset.ts";
import { useInspection } from "../data/use-inspection.ts";
import { h, html } from "../html.ts";
import { ProjectLink } from "../jobs/job-labels.ts";
import { RecentJobs } from "../jobs/job-list.ts";
import { apiPath, type DatasetDetail, type DatasetDraft, datasets, jobs } from "../lib/api.ts";
import { announceChange, useChanges } from "../lib/changes.ts";
import { useLab } from "../lib/lab.ts";
import { isOutage } from "../lib/request.ts";
import { go, lastVisited, link, type PageAddress } from "../lib/route.ts";
import { useAction } from "../lib/use-action.ts";
import { useEdits } from "../lib/use-edits.ts";
import { useLoad } from "../lib/use-load.ts";
import { formatBytes } from "../lib/words.ts";
import { kindOf } from "../run/input-roles.ts";
import { batchDraft, runLink } from "../run/job-draft.ts";
import { questionsOf } from "../run/questions.ts";
import { groupingColumns } from "../run/relevance.ts";

function Ask(
  { dataset: { id, kinds }, hasGroups, columns }: { dataset: DatasetDetail; hasGroups?: boolean; columns: string[] },
): VNode {
  const action = useAction(), lab = useLab(), analyses = [...lab.analyses.values()];
  const start = analyses.find(({ purpose }) => purpose === "start")!, firstLook = { analysis: start.name, dataset: id };
  const run = () => action.attempt(async () => go(link(`jobs/${(await jobs.submit(firstLook)).id}`)));
  const overGroups = analyses.filter(({ needs }) =>
    hasGroups && needs.inputs === "datasets" && kinds.some((kind) => kind === (kindOf(needs) ?? kind))
  );
  const links = [
    ...questionsOf(lab, kinds, columns).map((
      { analysis, text },
    ) => [runLink({ analysis, dataset: id }), text]),
    ...overGroups.map(({ name, title }) => [runLink({ analysis: name, dataset: id }), title]),
    [link("analyses", { dataset: id }), "All analyses"],
  ];
  const row = ([href, text]: string[]) => html`<li><a href=${href}>${text}${h(Icon, { name: "arrow" })}</a></li>`;
  return html`
    <section class="card stack">
      <h2>Start here</h2>
      <p>Stipple looks at the data, fits the models that suit them, checks the best one, and reports on one page.</p>
      ${h(ProblemNotice, { problem: action.problem })}
      <div class="row">
        <button type="button" class="button primary large"
          onClick=${run}>${h(Icon, { name: "play" })}${action.busy ? "Starting…" : start.title}</button>
        <a class="button quiet" href=${runLink(firstLook)}>Settings first</a>
      </div>
    </section>
    <section class="card stack tight">
      <h2>Or ask one question</h2>
      <ul class="choices">${links.map(row)}</ul>
    </section>
  `;
}

/** A map is no dataset of points itself, but an input to analyses of them. */
function UseMap({ id }: { id: string }): VNode {
  const takers = [...useLab().analyses.values()].filter(({ inputRoles, needs }) =>
    inputRoles[0] === "map" && needs.data === "pattern"
  );
  const row = ({ name, title }: typeof takers[number]) =>
    html`<li><a href=${runLink({ analysis: name, inputs: [id] })}>${title}${h(Icon, { name: "arrow" })}</a></li>`;
  return html`
    <section class="card stack tight">
      <h2>Use it beside your points</h2>
      <p>A map may explain where points are dense. Choose an analysis, and then the points.</p>
      <ul class="choices">${takers.map(row)}</ul>
    </section>
  `;
}

function ProjectButton({ dataset: { id, project } }: { dataset: DatasetDetail }): VNode {
  const [draft, setDraft] = useState<string>();
  const onSave = () => datasets.change(id, { project: draft }).then(announceChange);
  return html`
    <button type="button" class="button" onClick=${() => setDraft(project)}>${h(Icon, {
      name: "folder",
    })}Project</button>
    ${draft !== undefined &&
      h(
        FormDialog,
        { title: "The project that its new jobs start in", onSave, onClose: () => setDraft(undefined) },
        h(ProjectInput, { value: draft, onChange: setDraft }),
      )}
  `;
}

function Overview({ dataset }: { dataset: DatasetDetail }): VNode {
  const { id, name } = dataset, reading = useInspection(id, dataset.options), inspection = reading.value;
  const remove = () => datasets.remove(id).then(() => go(lastVisited.datasets));
  const lead = [
    `${describeDataset(dataset, (inspection?.pattern ?? inspection?.events)?.count)} · ${formatBytes(dataset.bytes)} `,
    html`<span class="badges">${dataset.private && h(PrivateBadge, {})}${
      dataset.project && h(ProjectLink, dataset)
    }</span>`,
  ];
  const hasGroups = inspection &&
    groupingColumns(inspection).some(({ values = [] }) => values.length > 1 && values.length < dataset.rows / 2);
  const columns = Object.entries({ ...inspection?.proposals, ...inspection?.options.columns }).flatMap(([role, name]) =>
    name ? [role] : []
  );
  const unread = inspection?.problem ? [] : unreadKinds(inspection?.faults);
  const file = apiPath("datasets", id, "file");
  return html`
    ${h(
      PageHeader,
      { title: name, lead },
      html`<a class="button" href=${file} download>${h(Icon, { name: "download" })}Original file</a>`,
      useLab().mayChange(dataset) && html`
        <a class="button" href=${link(`datasets/${id}/edit`)}>${h(Icon, { name: "edit" })}Edit</a>
        ${h(ProjectButton, { dataset })}
        ${h(
          ConfirmButton,
          { label: "Delete", icon: "trash", question: `Delete ${name}?`, onConfirm: remove },
          "Finished results stay, but they can no longer be run again.",
        )}
      `,
    )}
    ${dataset.problem && h(Callout, { tone: "warning" }, dataset.problem.message)}
    <div class="split minor-first">
      <div class="stack">
        ${dataset.kinds.includes("map") ? h(UseMap, { id }) : h(Ask, { dataset, hasGroups, columns })}
        ${h(Warnings, {
          warnings: inspection ? [...unread, ...inspection.warnings] : dataset.warnings,
          notes: inspection?.notes,
        })}
      </div>
      <section class="card stack">
        <h2 class="visually-hidden">The data</h2>
        ${inspection ? h(DataView, { inspection }) : h(Pending, { of: reading })}
        ${dataset.description && html`<p class="hint">${dataset.description}</p>`}
      </section>
    </div>
    ${h(RecentJobs, { title: "Jobs on this dataset", query: { dataset: id }, all: link("jobs", { dataset: id }) })}
    ${inspection && h(FirstRows, { inspection, note: describeFile(inspection) })}
  `;
}

function Edit({ dataset: { id, name, options, private: isPrivate } }: { dataset: DatasetDetail }): VNode {
  const back = link(`datasets/${id}`), start: DatasetDraft = { name, options, private: isPrivate };
  const saveEdits = useEdits(start, (edits) => datasets.change(id, edits));
  const [draft, setDraft] = useState(start), lab = useLab();
  const save = (draft: DatasetDraft, groupBy?: string) =>
    saveEdits(draft).then(() => go(groupBy ? runLink({ ...batchDraft(lab, groupBy), dataset: id }) : back));
  return html`
    ${h(PageHeader, { title: `Edit ${name}`, lead: "Changes apply to new jobs. Earlier results stay as they are." })}
    ${h(DatasetEditor, {
      source: id,
      draft,
      onChange: setDraft,
      usualName: name,
      saveLabel: "Save changes",
      onSave: save,
    }, html`<a class="button quiet" href=${back}>Cancel</a>`)}
  `;
}

export function DatasetPage({ path: [, id, view] }: PageAddress): VNode {
  const found = useLoad(() => datasets.get(id), id);
  useChanges(() => view !== "edit" && found.reload());
  if (!found.value || found.error && !isOutage(found.error)) return h(Pending, { of: found });
  return h(view === "edit" ? Edit : Overview, { dataset: found.value });
}
