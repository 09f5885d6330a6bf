import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { FormDialog } from "../components/form-dialog.ts";
import { Icon } from "../components/icon.ts";
import { ProjectInput, splitTags, TagsInput } from "../components/label-input.ts";
import { textOf } from "../form/inputs.ts";
import { Labelled } from "../form/labelled.ts";
import { h, html } from "../html.ts";
import { type Job, jobs } from "../lib/api.ts";
import { useLab } from "../lib/lab.ts";
import { link } from "../lib/route.ts";
import { useEdits } from "../lib/use-edits.ts";

export function ProjectLink({ project }: { project: string }): VNode {
  return html`<a class="badge accent" href=${link("jobs", { project })} aria-label="Project ${project}">${
    h(Icon, { name: "folder" })
  }${project}</a>`;
}

/** A job's project and tags, each leading to the jobs that share it, and whether outsiders can see it. */
export function JobBadges({ job: { project, tags, links } }: { job: Job }): VNode {
  return html`
    ${project && h(ProjectLink, { project })}
    ${tags.map((tag) => html`<a class="badge" href=${link("jobs", { tag })} aria-label="Tag ${tag}">${tag}</a>`)}
    ${links > 0 && html`<span class="badge">${h(Icon, { name: "link" })}Shared by link</span>`}
  `;
}

export function LabelsDialog({ job, onChange, onClose }: { job: Job; onChange(): void; onClose(): void }): VNode {
  const { name, notes, project, tags } = job, placeholder = useLab().titleOf(job.analysis);
  const [draft, setDraft] = useState({ name, notes, project, tags: tags.join(", ") });
  const saveEdits = useEdits({ name, notes, project, tags }, (edits) => jobs.change(job.id, edits));
  const set = (field: keyof typeof draft) => (text: string) => setDraft({ ...draft, [field]: text });
  const typed = (field: keyof typeof draft) => ({
    value: draft[field],
    onInput: (event: Event) => set(field)(textOf(event)),
  });
  const onSave = () => saveEdits({ ...draft, tags: splitTags(draft.tags) }).then(onChange);
  return h(
    FormDialog,
    { title: "Name and notes", onSave, onClose },
    h(
      Labelled,
      { title: "Name", path: "name" },
      (attributes) =>
        html`<input ...${attributes} ...${typed("name")} autofocus maxlength="200" placeholder=${placeholder} />`,
    ),
    h(
      Labelled,
      { title: "Notes", path: "notes" },
      (attributes) => html`<textarea ...${attributes} ...${typed("notes")} rows="4" maxlength="10000" />`,
    ),
    h(ProjectInput, { value: draft.project, onChange: set("project") }),
    h(TagsInput, { value: draft.tags, onChange: set("tags") }),
  );
}
