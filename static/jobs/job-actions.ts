import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { Chooser } from "../components/chooser.ts";
import { ConfirmButton } from "../components/dialog.ts";
import { Icon } from "../components/icon.ts";
import { ProblemNotice } from "../components/states.ts";
import { h, html } from "../html.ts";
import { apiPath, type Job, type JobDetail, jobs } from "../lib/api.ts";
import { useLab } from "../lib/lab.ts";
import { go, link, type Query } from "../lib/route.ts";
import { useAction } from "../lib/use-action.ts";
import { formatMoment } from "../lib/words.ts";
import { draftOfJob, runLink } from "../run/job-draft.ts";
import { describeFiles, isUnfinished } from "./job-status.ts";

function CompareButton({ job }: { job: Job }): VNode {
  const [isOpen, setOpen] = useState(false), { titleOf } = useLab();
  const describe = (other: Job) => ({
    name: [titleOf(other.analysis), describeFiles(other), formatMoment(other.createdAt)].filter(Boolean).join(" · "),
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

export function JobActions({ job, onChange }: { job: JobDetail; onChange(): void }): VNode {
  const action = useAction(), lab = useLab(), mayChange = lab.mayChange(job), isDone = job.state === "done";
  const button = (look: string, work: () => Promise<unknown>, content: VNode | string) =>
    html`<button type="button" class="button ${look}" onClick=${() => action.attempt(work)}>${content}</button>`;
  async function saveAsDataset(): Promise<void> {
    const { model, seed } = job.params as { model: { name: string }; seed: number };
    go(link(`datasets/${(await jobs.saveAsDataset(job.id, `simulated-${model.name}-${seed}.csv`)).id}`));
  }
  async function togglePrivate(): Promise<void> {
    const changed = await jobs.setPrivate(job.id, !job.private);
    onChange();
    if (changed.private && job.private) {
      throw new Error("This job stays private for as long as one of its datasets is.");
    }
  }
  const remove = () => jobs.remove(job.id).then(() => go(link("jobs"))),
    cancel = () => jobs.cancel(job.id).then(onChange);
  const isSimulation = lab.analyses.get(job.analysis)?.purpose === "simulation",
    zip = apiPath("jobs", job.id, "result.zip");
  const privacy = html`${h(Icon, { name: "lock" })}${job.private ? "Share with the lab" : "Make private"}`;
  return html`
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
          ${button("quiet", togglePrivate, privacy)}
          ${h(ConfirmButton, {
            label: "Delete",
            icon: "trash",
            class: "quiet",
            question: "Delete this job?",
            onConfirm: remove,
          }, "Its result goes with it, and links to it stop working. The data stay.")}
        </div>
      `}
    </div>
    ${h(ProblemNotice, { problem: action.problem })}
  `;
}
