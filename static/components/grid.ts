import type { VNode } from "preact";
import type { Cell } from "../../core/results/result.ts";
import { html } from "../html.ts";

interface Props {
  label: string;
  /** A `badge` marks a column that is in use, and says as what. */
  columns: { name: string; numeric: boolean; badge?: string }[];
  rows: Cell[][];
  format(value: Cell): string;
}

/** Rows of data, which scroll sideways where they are too wide. */
export function Grid({ label, columns, rows, format }: Props): VNode {
  const looks = columns.map(({ numeric, badge }) => `${numeric ? "number" : ""} ${badge ? "used" : ""}`);
  const headings = columns.map(({ name, badge }, i) =>
    html`<th scope="col" class=${looks[i]}>${badge && html`<span class="badge accent">${badge}</span>`} ${name}</th>`
  );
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
