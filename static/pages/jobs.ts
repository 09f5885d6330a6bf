import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { PageHeader } from "../components/page-header.ts";
import { Pager } from "../components/pager.ts";
import { Empty, Pending, ProblemNotice, Reconnecting } from "../components/states.ts";
import { h, html } from "../html.ts";
import { filtersOf, JobFilterBar, type JobFilters } from "../jobs/job-filters.ts";
import { JobList } from "../jobs/job-list.ts";
import { SelectionBar } from "../jobs/job-selection.ts";
import { useLiveJobs } from "../jobs/use-live-jobs.ts";
import { type Job, jobs } from "../lib/api.ts";
import { isOutage } from "../lib/request.ts";
import { lastVisited, link, type PageAddress, useAddress } from "../lib/route.ts";
import { useAction } from "../lib/use-action.ts";

const PAGE_SIZE = 25;
/** As many as one request can act on. */
const MAX_SELECTED = 1000;

function NoJobs({ onClear }: { onClear?(): void }): VNode {
  if (onClear) {
    return h(
      Empty,
      { title: "No jobs match" },
      html`<button type="button" class="button" onClick=${onClear}>Show all jobs</button>`,
    );
  }
  return h(
    Empty,
    { title: "No jobs yet" },
    html`<p>Whatever anyone in the lab runs appears here, live, and stays until it is deleted.</p>`,
    html`<a class="button primary" href="#/">Ask a question</a>`,
  );
}

export function JobsPage({ query }: PageAddress): VNode {
  const [filters, setFilters] = useState(filtersOf(query)),
    [offset, setOffset] = useState(Number(query.get("offset")) || 0);
  const [ticked, setTicked] = useState<Job[]>([]), [version, setVersion] = useState(0), action = useAction();
  const found = useLiveJobs({ ...filters, offset, limit: PAGE_SIZE }), page = found.value;
  useAddress(lastVisited.jobs = link("jobs", { ...filters, offset: offset || undefined }));
  // Deleting can leave nothing on the last page.
  useEffect(() => {
    if (page && !found.loading && offset > 0 && offset >= page.total) {
      setOffset(Math.max(0, Math.ceil(page.total / PAGE_SIZE) - 1) * PAGE_SIZE);
    }
  }, [page?.total, found.loading]);
  // Nothing stays ticked that a new search would hide.
  function filter(changes: Partial<JobFilters>): void {
    setFilters({ ...filters, ...changes });
    setOffset(0);
    setTicked([]);
  }
  function keepTicked(ids: string[]): void {
    setTicked(ticked.filter(({ id }) => ids.includes(id)));
    setVersion(version + 1);
    found.reload();
  }
  const selected = ticked.map((job) => page?.items.find(({ id }) => id === job.id) ?? job);
  const selectAll = () =>
    action.attempt(async () => setTicked((await jobs.list({ ...filters, limit: MAX_SELECTED })).items));
  const all = page && page.total > Math.max(PAGE_SIZE, ticked.length) && page.total <= MAX_SELECTED
    ? { count: page.total, select: selectAll }
    : undefined;
  const onClear = Object.values(filters).some(Boolean) ? () => filter(filtersOf()) : undefined;
  return html`
    ${h(PageHeader, { title: filters.project ? `Jobs in ${filters.project}` : "Jobs" })}
    ${found.offline && h(Reconnecting, {})}
    ${h(JobFilterBar, { filters, onChange: filter, version })}
    ${!page
      ? h(Pending, { of: found })
      : h(ProblemNotice, { problem: isOutage(found.error) ? undefined : found.error ?? action.problem })}
    ${page && (page.total > 0 || version > 0) && h(SelectionBar, { selected, onDone: keepTicked, all })}
    ${page?.total === 0 && h(NoJobs, { onClear })}
    ${page && page.total > 0 && html`
      ${h(JobList, { jobs: page.items, selection: { selected, onSelect: setTicked } })}
      ${h(Pager, { offset, size: PAGE_SIZE, total: page.total, onChange: setOffset })}
    `}
  `;
}
