import type { VNode } from "preact";
import { formatNumber } from "../../core/text/format.ts";
import { html } from "../html.ts";
import type { Job, JobProgress, SharedJob } from "../lib/api.ts";
import { formatDuration } from "../lib/words.ts";

export const STATE_NAMES = {
  queued: "Queued",
  running: "Running",
  done: "Done",
  failed: "Failed",
  cancelled: "Cancelled",
};

export function isUnfinished({ state }: Job): boolean {
  return state === "queued" || state === "running";
}

/** "lansing.csv (species = maple)" */
export function describeSelection({ name, selection }: { name: string; selection: string | null }): string {
  return selection ? `${name} (${selection})` : name;
}

/** "redwood.csv", or "a.csv and 3 more", each with its filter. */
export function describeFiles({ dataset, inputs }: Pick<SharedJob, "dataset" | "inputs">): string {
  const [first, ...others] = [dataset ?? [], inputs].flat().map(describeSelection);
  return others.length === 0
    ? first ?? ""
    : `${first} and ${others.length === 1 ? others[0] : `${others.length} more`}`;
}

/** What lists call a job. */
export function describeJob(job: Job): string {
  return [job.title, describeFiles(job)].filter(Boolean).join(" · ");
}

export function describeQueue(position: number | null): string {
  return position === null
    ? "Waiting"
    : position === 1
    ? "Next in the queue"
    : `Number ${formatNumber(position)} in the queue`;
}

export function StateBadge({ job: { state } }: { job: Job }): VNode {
  return html`<span class="badge ${state}">${STATE_NAMES[state]}</span>`;
}

/** The bar and the time left are the whole job's. The count is the present stage's. */
export function ProgressBar(
  { progress: { stage, done, total, jobShare, jobSecondsLeft } }: { progress: JobProgress },
): VNode {
  const count = total > 0 && `${formatNumber(done)} of ${formatNumber(total)}`;
  const left = jobSecondsLeft !== null && `${jobSecondsLeft < 1 ? "" : "about "}${formatDuration(jobSecondsLeft)} left`;
  return html`
    <div class="progress">
      <span class="stage">${stage || "Starting"}</span>
      <span class="hint">${[count, left].filter(Boolean).join(" · ")}</span>
      <div class="bar ${jobShare > 0
        ? ""
        : "endless"}" role="progressbar" aria-label="The whole job" aria-valuenow=${Math.round(100 * jobShare)}>
        <div style=${{ width: jobShare > 0 ? `${100 * jobShare}%` : undefined }} />
      </div>
    </div>
  `;
}
