import type { VNode } from "preact";
import type { DataOptions } from "../../core/data/options.ts";
import { selectionOf } from "../../core/data/filter-rows.ts";
import { Loading, PrivateBadge } from "../components/states.ts";
import { describeDataset } from "../data/describe-dataset.ts";
import { h, html } from "../html.ts";
import type { DatasetDetail } from "../lib/api.ts";
import { link } from "../lib/route.ts";

interface Props {
  dataset?: DatasetDetail | null;
  /** The run's own, whose filter takes the place of the saved one. */
  options?: DataOptions;
  /** How many points or events the run reads, where that is known. */
  used?: number;
}

export function DatasetLine({ dataset, options, used }: Props): VNode {
  if (dataset === undefined) return h(Loading, {});
  if (!dataset) return html`<span class="field-error">This dataset has been deleted or made private.</span>`;
  const { filter = [] }: DataOptions = { ...dataset.options, ...options };
  // A condition that is still being typed has no column yet.
  const { selection } = selectionOf({ filter: filter.filter(({ column }) => column) });
  const badge = dataset.private && h(PrivateBadge, {});
  return html`
    <span class="grow">
      <a href=${link(`datasets/${dataset.id}`)}><b>${dataset.name}</b></a> ${badge}
      <span class="hint block">${describeDataset({ ...dataset, selection: selection ?? null }, used)}</span>
    </span>
  `;
}
