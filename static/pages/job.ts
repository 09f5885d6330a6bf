import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { occasionOfJob } from "../../core/export/provenance.ts";
import type { Preview } from "../../core/results/result.ts";
import { Fold } from "../components/fold.ts";
import { Icon } from "../components/icon.ts";
import { useTitle } from "../components/page-header.ts";
import { Loading, Pending, PrivateBadge, ProblemNotice, Reconnecting } from "../components/states.ts";
import { withValueAt } from "../form/schema.ts";
import { ManualLink } from "../help/manual-link.ts";
import { AnalysisContext, type Remedy } from "../help/wording.ts";
import { h, html } from "../html.ts";
import { Headline } from "../jobs/headline.ts";
import { JobActions } from "../jobs/job-actions.ts";
import { describeFiles, describeQueue, isUnfinished, ProgressBar, STATE_NAMES } from "../jobs/job-status.ts";
import { NextSteps } from "../jobs/next-steps.ts";
import { Plots } from "../jobs/plots.ts";
import { RepeatPanel } from "../jobs/repeat-panel.ts";
import { ResultView } from "../jobs/result-view.ts";
import { SettingsUsed } from "../jobs/settings.ts";
import { apiPath, type JobDetail, type JobProgress, jobs } from "../lib/api.ts";
import { useLab } from "../lib/lab.ts";
import { isOutage } from "../lib/request.ts";
import { go, link, type PageAddress } from "../lib/route.ts";
import { useLoad } from "../lib/use-load.ts";
import { useStream } from "../lib/use-stream.ts";
import { formatDuration, formatMoment } from "../lib/words.ts";
import { draftOfJob, runLink } from "../run/job-draft.ts";

const HEADINGS = {
  queued: "Waiting for its turn",
  running: "Working on it…",
  done: "Done",
  failed: "This job failed",
  cancelled: "This job was cancelled",
};

function JobHeader({ job }: { job: JobDetail }): VNode {
  const { analysis, dataset, startedAt, finishedAt } = job,
    title = [job.name, useLab().titleOf(analysis)].filter(Boolean).join(" · "),
    files = describeFiles(job);
  useTitle([STATE_NAMES[job.state], title, files].filter(Boolean).join(" · "));
  const took = startedAt && finishedAt &&
    `took ${formatDuration((Date.parse(finishedAt) - Date.parse(startedAt)) / 1000)}`;
  return html`
    <header class="job-header">
      <p class="eyebrow">
        <b>${title}</b>
        ${dataset && !dataset.deleted
          ? html`<a href=${link(`datasets/${dataset.id}`)}>${files}</a>`
          : files && html`<span>${files}</span>`}
        <span>${[job.owner, formatMoment(job.createdAt), took].filter(Boolean).join(" · ")}</span>
        ${h(ManualLink, { analysis: job.analysis })}
        ${job.private && h(PrivateBadge, {})}
      </p>
      ${h(Headline, { text: job.headline ?? HEADINGS[job.state] })}
    </header>
  `;
}

const STEPS_SHOWN = 6;

/** A workflow names its stages "Step: stage". */
function stepOf({ stage }: JobProgress): string | undefined {
  return /^(.+?): /.exec(stage)?.[1];
}

function stepDone(step: string): VNode {
  return html`<li>${h(Icon, { name: "check" })}${step}</li>`;
}

function LiveJob({ job, onChange }: { job: JobDetail; onChange(): void }): VNode {
  const [progress, setProgress] = useState<JobProgress>(), [preview, setPreview] = useState<Preview>();
  const [steps, setSteps] = useState<string[]>([]), earlier = steps.slice(0, -1);
  const { offline } = useStream(apiPath("jobs", job.id, "events"), {
    dropped: onChange,
    state: ({ state, queuePosition }: JobDetail) =>
      (state !== job.state || queuePosition !== job.queuePosition) && onChange(),
    progress: (update: JobProgress & { preview?: Preview }) => {
      const step = stepOf(update);
      if (step) setSteps((seen) => [...seen.filter((one) => one !== step), step].slice(-STEPS_SHOWN));
      setProgress(update);
      if (update.preview) setPreview(update.preview);
    },
  });
  return html`
    ${offline && h(Reconnecting, {})}
    <section class="card stack tight" aria-label="Progress">
      ${earlier.length > 0 &&
        html`<ol class="steps-done hint" aria-label="Finished steps">${earlier.map(stepDone)}</ol>`}
      ${job.state === "queued"
        ? h(Loading, { text: describeQueue(job.queuePosition) })
        : h(ProgressBar, { progress: progress ?? job.progress })}
      <p class="hint">You can close this tab. The job carries on, and its result will be at this address.</p>
    </section>
    ${preview && h(Plots, { ...preview, live: true })}
  `;
}

function FinishedJob({ job, actions }: { job: JobDetail; actions: VNode }): VNode {
  const found = useLoad(() => jobs.result(job.id), job.id), result = found.value;
  if (!result) return html`${h(Pending, { of: found })}${found.error && actions}`;
  return h(
    ResultView,
    { jobId: job.id, result, occasion: occasionOfJob(job), steps: h(NextSteps, { job, result }), actions },
    h(Fold, { title: "Settings used" }, () => h(SettingsUsed, { result })),
    h(Fold, { title: "Repeat it from a script" }, () => h(RepeatPanel, { job })),
  );
}

/** A choice that would mend a failed job opens its form, with that choice made. */
function Failure({ job }: { job: JobDetail }): VNode {
  const draft = draftOfJob(job);
  const onRemedy = ({ path, value }: Remedy) =>
    go(runLink({ ...draft, params: withValueAt(draft.params, path, value) }));
  return h(ProblemNotice, { problem: job.error ?? undefined, onRemedy });
}

export function JobPage({ path: [, id] }: PageAddress): VNode {
  const found = useLoad(() => jobs.get(id), id), job = found.value;
  if (!job || found.error && !isOutage(found.error)) return h(Pending, { of: found });
  const actions = h(JobActions, { job, onChange: found.reload });
  return h(
    AnalysisContext.Provider,
    { value: job.analysis },
    h(JobHeader, { job }),
    job.state === "failed" && h(Failure, { job }),
    job.state === "done" ? h(FinishedJob, { job, actions }) : actions,
    isUnfinished(job) && h(LiveJob, { job, onChange: found.reload }),
  );
}
