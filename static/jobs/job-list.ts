import type { VNode } from "preact";
import { PrivateBadge, Reconnecting } from "../components/states.ts";
import { h, html } from "../html.ts";
import type { Job } from "../lib/api.ts";
import { useLab } from "../lib/lab.ts";
import { link, type Query } from "../lib/route.ts";
import { formatMoment } from "../lib/words.ts";
import { describeFiles, describeQueue, ProgressBar, StateBadge } from "./job-status.ts";
import { useLiveJobs } from "./use-live-jobs.ts";

function outcomeOf(job: Job): VNode {
  if (job.state === "running") return h(ProgressBar, { progress: job.progress });
  const text = job.state === "queued" ? describeQueue(job.queuePosition) : job.headline ?? job.error?.message;
  return html`<span class="hint block clipped">${text}</span>`;
}

export function JobList({ jobs }: { jobs: Job[] }): VNode {
  const { titleOf } = useLab();
  const nameOf = (job: Job) => [titleOf(job.analysis), describeFiles(job)].filter(Boolean).join(" · ");
  const row = (job: Job) =>
    html`
      <tr key=${job.id}>
        <td class="main">
          <a href=${link(`jobs/${job.id}`)}>${nameOf(job)}</a>
          ${" "}${job.private && h(PrivateBadge, {})}${outcomeOf(job)}
        </td>
        <td>
          ${h(StateBadge, { job })}
        </td>
        <td class="optional">${job.owner}</td>
        <td class="optional">${formatMoment(job.createdAt)}</td>
      </tr>
    `;
  return html`
    <table class="list card">
      <thead>
        <tr>
          <th>Job</th>
          <th>State</th>
          <th class="optional">Owner</th>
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
