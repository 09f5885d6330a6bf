import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { formatNumber } from "../../core/text/format.ts";
import { PageHeader } from "../components/page-header.ts";
import { Pager } from "../components/pager.ts";
import { SearchBox, TYPING_PAUSE } from "../components/search-box.ts";
import { Empty, Pending, PrivateBadge } from "../components/states.ts";
import { rowTick } from "../components/row-tick.ts";
import { ImportZone } from "../data/import-zone.ts";
import { describeKinds } from "../data/describe-dataset.ts";
import { h, html } from "../html.ts";
import { ProjectLink } from "../jobs/job-labels.ts";
import { describeSelection } from "../jobs/job-status.ts";
import { apiPath, type Dataset, datasets } from "../lib/api.ts";
import { useChanges } from "../lib/changes.ts";
import { useLab } from "../lib/lab.ts";
import { lastVisited, link, type PageAddress, useAddress } from "../lib/route.ts";
import { useLoad } from "../lib/use-load.ts";
import { useStream } from "../lib/use-stream.ts";
import { formatBytes, formatMoment } from "../lib/words.ts";
import { runLink } from "../run/job-draft.ts";

const PAGE_SIZE = 25;

/** The analyses that take many datasets, ready to run on those selected. */
function SelectionActions({ selected: [dataset, ...inputs] }: { selected: string[] }): VNode {
  const fitting = [...useLab().analyses.values()].filter(({ needs }) => needs.inputs === "datasets");
  if (!dataset) return html`<span class="hint">Tick several to analyse them together.</span>`;
  return html`
    <div class="row">
      <span class="hint">${inputs.length + 1} selected</span>
      ${fitting.map(({ name, title }) =>
        html`<a class="button primary" href=${runLink({ analysis: name, dataset, inputs })}>${title}</a>`
      )}
    </div>
  `;
}

function DatasetTable(
  { items, selected, onSelect }: { items: Dataset[]; selected: string[]; onSelect(ids: string[]): void },
): VNode {
  const selection = {
    selected: selected.map((id) => ({ id })),
    onSelect: (ticked: { id: string }[]) => onSelect(ticked.map(({ id }) => id)),
  };
  const row = (dataset: Dataset) =>
    html`
      <tr key=${dataset.id}>
        <td class="snug">${rowTick(selection, dataset.name, [dataset])}</td>
        <td class="main">
          <a href=${link(`datasets/${dataset.id}`)}>${describeSelection(dataset)}</a>
          <span class="badges">${dataset.private && h(PrivateBadge, {})}${dataset.project &&
            h(ProjectLink, dataset)}</span>
          <span class="hint block clipped">${dataset.description}</span>
        </td>
        <td>${describeKinds(dataset)}</td>
        <td class="number optional">${formatNumber(dataset.rows)}</td>
        <td class="number optional">${formatBytes(dataset.bytes)}</td>
        <td class="optional">${dataset.owner ?? html`<span class="badge">Example</span>`}</td>
        <td class="optional">${formatMoment(dataset.createdAt)}</td>
      </tr>
    `;
  return html`
    <table class="list card">
      <thead>
        <tr>
          <th>${rowTick(selection, "all on this page", items)}</th>
          <th>Name</th>
          <th>Holds</th>
          <th class="number optional">Rows</th>
          <th class="number optional">Size</th>
          <th class="optional">Owner</th>
          <th class="optional">Added</th>
        </tr>
      </thead>
      <tbody>${items.map(row)}</tbody>
    </table>
  `;
}

export function DatasetsPage({ query }: PageAddress): VNode {
  const [view, setView] = useState({ search: query.get("search") ?? "", offset: Number(query.get("offset")) || 0 });
  const [selected, setSelected] = useState(query.get("selected")?.split(",") ?? []);
  const found = useLoad(() => datasets.list({ ...view, limit: PAGE_SIZE }), view, TYPING_PAUSE), page = found.value;
  useStream(apiPath("events"), {});
  useChanges(found.reload);
  lastVisited.datasets = link("datasets", { search: view.search });
  useAddress(link("datasets", { search: view.search, offset: view.offset || undefined, selected: selected.join(",") }));
  return html`
    ${h(PageHeader, { title: "Datasets" })}
    ${h(ImportZone, {})}
    <div class="row spread">
      ${h(SearchBox, {
        label: "Search datasets",
        value: view.search,
        onChange: (search: string) => setView({ search, offset: 0 }),
      })}
      ${h(SelectionActions, { selected })}
    </div>
    ${!page && h(Pending, { of: found })}
    ${page?.total === 0 &&
      h(
        Empty,
        { title: "No datasets found" },
        html`<p>${view.search ? "Try fewer words." : "Drop a file above to add the first."}</p>`,
      )}
    ${page && page.total > 0 && html`
      ${h(DatasetTable, { items: page.items, selected, onSelect: setSelected })}
      ${h(Pager, {
        offset: view.offset,
        size: PAGE_SIZE,
        total: page.total,
        onChange: (offset: number) => setView({ ...view, offset }),
      })}
    `}
  `;
}
