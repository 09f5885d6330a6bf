import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { PageHeader } from "../components/page-header.ts";
import { Pager } from "../components/pager.ts";
import { SearchBox } from "../components/search-box.ts";
import { Empty, Pending, Reconnecting } from "../components/states.ts";
import { Checkbox, Segments } from "../components/checkbox.ts";
import { h, html } from "../html.ts";
import { JobList } from "../jobs/job-list.ts";
import { STATE_NAMES } from "../jobs/job-status.ts";
import { useLiveJobs } from "../jobs/use-live-jobs.ts";
import { useLab } from "../lib/lab.ts";
import { link, type PageAddress, useAddress } from "../lib/route.ts";

const PAGE_SIZE = 25;

function NoJobs({ isFiltered }: { isFiltered: boolean }): VNode {
  if (isFiltered) {
    return h(Empty, { title: "No jobs match" }, html`<p>Try fewer words, or another state.</p>`);
  }
  return h(
    Empty,
    { title: "No jobs yet" },
    html`<p>Whatever anyone in the lab runs appears here, live, and stays until it is deleted.</p>`,
    html`<a class="button primary" href="#/">Ask a question</a>`,
  );
}

export function JobsPage({ query }: PageAddress): VNode {
  const given = (name: string) => query.get(name) ?? "", { name } = useLab().me;
  const [filters, setFilters] = useState({
    search: given("search"),
    state: given("state"),
    owner: given("owner"),
    dataset: given("dataset"),
  });
  const [offset, setOffset] = useState(Number(given("offset")) || 0);
  const found = useLiveJobs({ ...filters, offset, limit: PAGE_SIZE }), page = found.value;
  useAddress(link("jobs", { ...filters, offset: offset || undefined }));
  function filter(changes: Partial<typeof filters>): void {
    setFilters({ ...filters, ...changes });
    setOffset(0);
  }
  const setState = (state: string) => filter({ state });
  const narrowing = (key: "owner" | "dataset", value: string, words: string) =>
    h(
      Checkbox,
      { value: filters[key] !== "", onChange: (isOn: boolean) => filter({ [key]: isOn ? value : "" }) },
      words,
    );
  return html`
    ${h(PageHeader, { title: "Jobs" })}
    ${found.offline && h(Reconnecting, {})}
    <div class="row spread">
      ${h(SearchBox, { label: "Search jobs", value: filters.search, onChange: (search: string) => filter({ search }) })}
      <div class="row roomy">
        ${given("dataset") && narrowing("dataset", given("dataset"), "One dataset")}
        ${narrowing("owner", name, [name, ""].includes(filters.owner) ? "Only mine" : `Only ${filters.owner}'s`)}
        ${h(Segments, {
          label: "State",
          choices: { "": "All", ...STATE_NAMES },
          value: filters
            .state,
          onChange: setState,
        })}
      </div>
    </div>
    ${!page && h(Pending, { of: found })}
    ${page?.total === 0 && h(NoJobs, { isFiltered: Object.values(filters).some(Boolean) })}
    ${page && page.total > 0 && html`
      ${h(JobList, { jobs: page.items })}
      ${h(Pager, { offset, size: PAGE_SIZE, total: page.total, onChange: setOffset })}
    `}
  `;
}
