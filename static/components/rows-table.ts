import type { VNode } from "preact";
import type { Cell } from "../../core/results/result.ts";
import { html } from "../html.ts";

interface Props {
  label: string;
  /** A `badge` marks a column that is in use, and says as what. */
  columns: { name: string; numeric: boolean; badge?: string }[];
  rows: Cell[][];
  format(value: Cell): string;
  order?: Order;
  /** Makes the headings buttons that sort. */
  onOrder?(order?: Order): void;
}

export interface Order {
  column: number;
  direction: "ascending" | "descending";
}

/** Each press of a heading sorts upwards, then downwards, then not at all. */
function nextOrder(column: number, order?: Order): Order | undefined {
  if (order?.column !== column) return { column, direction: "ascending" };
  return order.direction === "ascending" ? { column, direction: "descending" } : undefined;
}

/** Rows of data, which scroll sideways where they are too wide. */
export function RowsTable({ label, columns, rows, format, order, onOrder }: Props): VNode {
  const looks = columns.map(({ numeric, badge }) => `${numeric ? "number" : ""} ${badge ? "used" : ""}`);
  const headings = columns.map(({ name, badge }, i) => {
    const words = [badge && html`<span class="badge accent">${badge}</span>`, " ", name !== badge && name];
    const sort = () => onOrder!(nextOrder(i, order));
    return html`
      <th scope="col" class=${looks[i]} aria-sort=${order?.column === i ? order.direction : undefined}>
        ${onOrder ? html`<button type="button" title="Sort by this column" onClick=${sort}>${words}</button>` : words}
      </th>
    `;
  });
  const cell = (text: string, i: number) =>
    html`<td class="${looks[i]} ${text.length > 40 ? "prose" : ""}">${text}</td>`;
  const line = (row: Cell[]) => html`<tr>${row.map((value, i) => cell(format(value), i))}</tr>`;
  return html`
    <div class="scroll" role="region" aria-label=${label} tabindex="0">
      <table class="grid">
        <thead>
          <tr>${headings}</tr>
        </thead>
        <tbody>${rows.map(line)}</tbody>
      </table>
    </div>
  `;
}
