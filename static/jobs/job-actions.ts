import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { Chooser } from "../components/chooser.ts";
import { ConfirmButton } from "../components/dialog.ts";
import { Icon, type IconName } from "../components/icon.ts";
import { ProblemNotice } from "../components/states.ts";
import { h, html } from "../html.ts";
import { apiPath, type Job, type JobDetail, jobs } from "../lib/api.ts";
import { announceChange, useChanges } from "../lib/changes.ts";
import { useLab } from "../lib/lab.ts";
import { go, lastVisited, link, type Query } from "../lib/route.ts";
import { onOneClick, useAction } from "../lib/use-action.ts";
import { useStream } from "../lib/use-stream.ts";
import { formatBytes, formatMoment } from "../lib/words.ts";
import { draftOfJob, runLink } from "../run/job-draft.ts";
import { JobBadges, LabelsDialog } from "./job-labels.ts";
import { describeJob, isUnfinished } from "./job-status.ts";
import { ShareDialog } from "./share-dialog.ts";

function CompareButton({ job }: { job: Job }): VNode {
  const [isOpen, setOpen] = useState(false);
  const describe = (other: Job) => ({
    name: `${describeJob(other)} · ${formatMoment(other.createdAt)}`,
    detail: other.id === job.id ? "This result" : other.headline ?? "",
    unfit: other.id === job.id,
  });
  return html`
    <button type="button" class="button" onClick=${() => setOpen(true)}>${h(Icon, { name: "compare" })}Compare</button>
    ${isOpen &&
      h(Chooser<Job>, {
        title: "Compare with another result",
        list: (query: Query) => jobs.list({ ...query, state: "done" }),
        describe,
        onChoose: (other: Job) => go(link(`compare/${job.id}/${other.id}`)),
        onClose: () => setOpen(false),
      })}
  `;
}

/** An unfinished job's page follows the job's own stream. Afterwards the job can still be edited, hidden or deleted elsewhere. */
function useChangesOf(job: Job, onChange: () => void): void {
  const ifThis = ({ id }: { id: string }) => id === job.id && announceChange();
  useStream(isUnfinished(job) ? undefined : apiPath("events"), { state: ifThis, deleted: ifThis });
  useChanges(onChange);
}

function whyPrivate({ dataset, inputs }: Job): string {
  const keepers = [dataset ?? [], inputs].flat().filter((file) => file.private),
    { name, deleted } = keepers.find((file) => !file.deleted) ?? keepers[0];
  return deleted
    ? `This job stays private, because ${name} was another user's private dataset. An admin can share it.`
    : `This job stays private for as long as its dataset ${name} is. Nothing was changed.`;
}

export function JobActions({ job, onChange }: { job: JobDetail; onChange(): void }): VNode {
  const action = useAction(), lab = useLab(), mayChange = lab.mayChange(job), isDone = job.state === "done";
  const [dialog, setDialog] = useState<"labels" | "share">();
  useChangesOf(job, onChange);
  const opener = (name: typeof dialog, icon: IconName, label: string) =>
    html`<button type="button" class="button quiet" onClick=${() => setDialog(name)}>${
      h(Icon, { name: icon })
    }${label}</button>`;
  const button = (look: string, work: () => Promise<unknown>, content: VNode | string) =>
    html`<button type="button" class="button ${look}" onClick=${
      onOneClick(() => action.attempt(work))
    }>${content}</button>`;
  async function saveAsDataset(): Promise<void> {
    const { model, seed } = job.params as { model: { name: string }; seed: number };
    go(link(`datasets/${(await jobs.saveAsDataset(job.id, `simulated-${model.name}-${seed}.csv`)).id}`));
  }
  async function togglePrivate(): Promise<void> {
    const changed = await jobs.change(job.id, { private: !job.private });
    onChange();
    if (changed.private && job.private) throw new Error(whyPrivate(changed));
  }
  const remove = () => jobs.remove(job.id).then(() => go(lastVisited.jobs)),
    cancel = () => jobs.cancel(job.id).then(onChange);
  const isSimulation = lab.analyses.get(job.analysis)?.purpose === "simulation",
    zip = apiPath("jobs", job.id, "result.zip");
  const privacy = html`${h(Icon, { name: "lock" })}${job.private ? "Share with the lab" : "Make private"}`;
  return html`
    ${(job.project || job.tags.length + job.links > 0 || job.notes) && html`
      <div class="stack tight job-labels">
        <div class="row">${h(JobBadges, { job })}</div>
        ${job.notes && html`<p class="prose">${job.notes}</p>`}
      </div>
    `}
    <div class="row spread job-actions">
      <div class="row">
        ${isDone && isSimulation && button("primary", saveAsDataset, "Save as a dataset")}
        ${isDone && html`
          <a class="button ${isSimulation ? "" : "primary"}" href=${zip} download>${h(Icon, {
            name: "download",
          })}Download all</a>
        `}
        ${mayChange && isUnfinished(job) && button("danger", cancel, "Cancel")}
        <a class="button" href=${runLink(draftOfJob(job))}>${h(Icon, { name: "repeat" })}Run again with changes</a>
        ${isDone && h(CompareButton, { job })}
      </div>
      ${mayChange && html`
        <div class="row">
          ${opener("labels", "edit", "Name and notes")}
          ${isDone && (lab.me.shareLinks || job.links > 0) && opener("share", "link", "Share a link")}
          ${button("quiet", togglePrivate, privacy)}
          ${h(
            ConfirmButton,
            {
              label: "Delete",
              icon: "trash",
              class: "quiet",
              question: "Delete this job?",
              onConfirm: remove,
            },
            `That frees ${
              formatBytes(job.bytes)
            }. Its result goes with it, and links to it stop working. The data stay.`,
          )}
        </div>
      `}
    </div>
    ${h(ProblemNotice, { problem: action.problem })}
    ${dialog &&
      h(dialog === "labels" ? LabelsDialog : ShareDialog, { job, onChange, onClose: () => setDialog(undefined) })}
  `;
}
