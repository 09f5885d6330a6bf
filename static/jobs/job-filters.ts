import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { Checkbox, Segments } from "../components/checkbox.ts";
import { SearchBox } from "../components/search-box.ts";
import { textOf } from "../form/inputs.ts";
import { Labelled } from "../form/labelled.ts";
import { h, html } from "../html.ts";
import { datasets, jobs } from "../lib/api.ts";
import { useLab } from "../lib/lab.ts";
import { useLoad } from "../lib/use-load.ts";
import { STATE_NAMES } from "./job-status.ts";

const FOLDED = ["analysis", "project", "tag", "from", "to", "sort"] as const;
const NAMES = ["search", "state", "owner", "dataset", ...FOLDED] as const;
const ORDERS: [string, string][] = [["", "Newest first"], ["oldest", "Oldest first"], ["largest", "Largest first"]];

/** Each is empty where it is not set. */
export type JobFilters = Record<typeof NAMES[number], string>;

export function filtersOf(query = new URLSearchParams()): JobFilters {
  return Object.fromEntries(NAMES.map((name) => [name, query.get(name) ?? ""])) as JobFilters;
}

interface Props {
  filters: JobFilters;
  onChange(changes: Partial<JobFilters>): void;
  /** Changes when the projects and tags may have. */
  version: number;
}

function FoldedFilters({ filters, onChange, version }: Props): VNode {
  const [projects, tags] = useLoad(() => Promise.all([jobs.labels("projects"), jobs.labels("tags")]), version).value ??
    [];
  const field = (name: keyof JobFilters, title: string, control: (attributes: object) => VNode) =>
    h(
      Labelled,
      { title, path: name },
      (attributes) =>
        control({
          ...attributes,
          value: filters[name],
          onChange: (event: Event) => onChange({ [name]: textOf(event) }),
        }),
    );
  function menu(name: keyof JobFilters, title: string, choices: [string, string][]): VNode {
    const listed = choices.some(([value]) => value === filters[name])
      ? choices
      : [...choices, [filters[name], filters[name]]];
    return field(
      name,
      title,
      (attributes) =>
        html`<select ...${attributes}>${
          listed.map(([value, words]) => html`<option value=${value}>${words}</option>`)
        }</select>`,
    );
  }
  const counted = (
    labels: typeof tags,
  ): [string, string][] => [
    ["", "Any"],
    ...(labels?.items ?? []).map(({ name, jobs }): [string, string] => [name, `${name} (${jobs})`]),
  ];
  const date = (attributes: object) => html`<input ...${attributes} type="date" max="9999-12-31" />`;
  return html`
    <div class="filters">
      ${menu("analysis", "Analysis", [
        ["", "Any"],
        ...Array.from(useLab().analyses.values(), ({ name, title }): [string, string] => [name, title]),
      ])}
      ${menu("project", "In project", counted(projects))}${menu("tag", "With tag", counted(tags))}
      ${field("from", "First day", date)}${field("to", "Last day", date)}${menu("sort", "Order", ORDERS)}
    </div>
  `;
}

export function JobFilterBar(props: Props): VNode {
  const { filters, onChange } = props, { name } = useLab().me, inUse = FOLDED.filter((name) => filters[name]).length;
  const [start] = useState({ dataset: filters.dataset, isOpen: inUse > 0 });
  const dataset = useLoad(() => start.dataset ? datasets.get(start.dataset) : undefined, start).value;
  const narrowing = (key: "owner" | "dataset", value: string, words: string) =>
    h(Checkbox, { value: filters[key] !== "", onChange: (isOn) => onChange({ [key]: isOn ? value : "" }) }, words);
  return html`
    <div class="stack tight">
      <div class="row spread">
        ${h(SearchBox, { label: "Search jobs", value: filters.search, onChange: (search) => onChange({ search }) })}
        <div class="row roomy">
          ${start.dataset && narrowing("dataset", start.dataset, dataset ? `Only on ${dataset.name}` : "One dataset")}
          ${narrowing("owner", name, [name, ""].includes(filters.owner) ? "Only mine" : `Only ${filters.owner}'s`)}
          ${h(Segments, {
            label: "State",
            choices: { "": "All", ...STATE_NAMES },
            value: filters.state,
            onChange: (state) => onChange({ state }),
          })}
        </div>
      </div>
      <details class="minor" open=${start.isOpen}>
        <summary>Filters and order${inUse > 0 && ` (${inUse} set)`}</summary>
        ${h(FoldedFilters, props)}
      </details>
    </div>
  `;
}
