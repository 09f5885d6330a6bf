import type { VNode } from "preact";
import { Loading, PrivateBadge } from "../components/states.ts";
import { describeDataset } from "../data/describe-dataset.ts";
import { h, html } from "../html.ts";
import type { DatasetDetail } from "../lib/api.ts";
import { link } from "../lib/route.ts";

export function DatasetLine({ dataset }: { dataset?: DatasetDetail | null }): VNode {
  if (dataset === undefined) return h(Loading, {});
  if (!dataset) return html`<span class="field-error">This dataset has been deleted or made private.</span>`;
  const badge = dataset.private && h(PrivateBadge, {});
  return html`
    <span class="grow">
      <a href=${link(`datasets/${dataset.id}`)}><b>${dataset.name}</b></a> ${badge}
      <span class="hint block">${describeDataset(dataset)}</span>
    </span>
  `;
}
