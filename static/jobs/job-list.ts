import type { VNode } from "preact";
import { type RowSelection, rowTick } from "../components/row-tick.ts";
import { PrivateBadge, Reconnecting } from "../components/states.ts";
import { h, html } from "../html.ts";
import type { Job } from "../lib/api.ts";
import { link, type Query } from "../lib/route.ts";
import { formatBytes, formatMoment } from "../lib/words.ts";
import { JobBadges } from "./job-labels.ts";
import { describeJob, describeQueue, ProgressBar, StateBadge } from "./job-status.ts";
import { useLiveJobs } from "./use-live-jobs.ts";

function outcomeOf(job: Job): VNode {
  if (job.state === "running") return h(ProgressBar, { progress: job.progress });
  const text = job.state === "queued" ? describeQueue(job.queuePosition) : job.headline ?? job.error?.message;
  return html`<span class="hint block clipped">${text}</span>`;
}

export function JobList({ jobs, selection }: { jobs: Job[]; selection?: RowSelection<Job> }): VNode {
  const row = (job: Job) =>
    html`
      <tr key=${job.id}>
        ${selection && html`<td class="snug">${rowTick(selection, describeJob(job), [job])}</td>`}
        <td class="main">
          <a href=${link(`jobs/${job.id}`)}>${describeJob(job)}</a>
          <span class="badges">${job.private && h(PrivateBadge, {})}${h(JobBadges, { job })}</span>
          ${outcomeOf(job)}
          ${job.notes && html`<span class="hint block clipped"><i>${job.notes}</i></span>`}
        </td>
        <td>
          ${h(StateBadge, { job })}
          ${selection && html`<span class="hint block stand-in">${formatBytes(job.bytes)}</span>`}
        </td>
        <td class="optional">${job.owner}</td>
        <td class="number optional">${formatBytes(job.bytes)}</td>
        <td class="optional">${formatMoment(job.createdAt)}</td>
      </tr>
    `;
  return html`
    <table class="list card">
      <thead>
        <tr>
          ${selection && html`<th>${rowTick(selection, "all on this page", jobs)}</th>`}
          <th>Job</th>
          <th>State</th>
          <th class="optional">Owner</th>
          <th class="number optional">Size</th>
          <th class="optional">Submitted</th>
        </tr>
      </thead>
      <tbody>${jobs.map(row)}</tbody>
    </table>
  `;
}

/** The last few jobs that match, if there are any, with a link to `all`. */
export function RecentJobs({ title, query, all }: { title: string; query: Query; all: string }): VNode {
  const { value: page, offline } = useLiveJobs({ ...query, limit: 5 });
  return html`
    ${offline && h(Reconnecting, {})}
    ${page && page.total > 0 && html`
      <section class="stack tight">
        <div class="row spread"><h2>${title}</h2><a href=${all}>See all</a></div>
        ${h(JobList, { jobs: page.items })}
      </section>
    `}
  `;
}
