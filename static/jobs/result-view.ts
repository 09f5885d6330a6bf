import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { formatCell } from "../../core/export/format-cell.ts";
import { plural } from "../../core/format.ts";
import type { Plot } from "../../core/results/plot.ts";
import { type Cell, type Label, type Preview, type Result, rowCount, type Table } from "../../core/results/result.ts";
import { Grid } from "../components/grid.ts";
import { Icon } from "../components/icon.ts";
import { Pager } from "../components/pager.ts";
import { Figure } from "../figures/figure.ts";
import { html } from "../html.ts";
import { apiPath } from "../lib/api.ts";
import { humanise, spaceWords } from "../lib/words.ts";

interface PlotsProps extends Preview {
  live?: boolean;
  fileStem?: string;
  /** A card to follow the figures. */
  children?: VNode;
}

export function Plots({ plots, children, ...shared }: PlotsProps): VNode {
  const card = (plot: Plot) =>
    html`
      <div class="card" key=${plot.name}>
        <${Figure} plot=${plot} ...${shared} />
      </div>
    `;
  return html`
    <section>
      <h2 class="visually-hidden">Figures</h2>
      <div class="plots">${plots.map(card)}${children}</div>
    </section>
  `;
}

export function summaryLabel({ labels }: Result, name: string): Label {
  return labels.summary[name] ?? { title: humanise(name) };
}

const LEADING_NUMBERS = 6;

export function KeyNumbers({ result }: { result: Result }): VNode | null {
  const entries = Object.entries(result.summary);
  function entry([name, value]: [string, Cell]): VNode {
    const { title, unit, note } = summaryLabel(result, name), text = formatCell(value);
    return html`
      <div>
        <dt>${title}</dt>
        <dd class="value ${text.length > 14 ? "long" : ""}">${text}${unit && value !== null && html`
          <small>${unit}</small>
        `}</dd>
        ${note && html`<dd class="hint">${note}</dd>`}
      </div>
    `;
  }
  if (entries.length === 0) return null;
  return html`
    <section class="card stack key-numbers">
      <h2>Key numbers</h2>
      <dl class="numbers leading">${entries.slice(0, LEADING_NUMBERS).map(entry)}</dl>
      ${entries.length > LEADING_NUMBERS && html`<dl class="numbers">${entries.slice(LEADING_NUMBERS).map(entry)}</dl>`}
    </section>
  `;
}

const PAGE_SIZE = 15;

function PagedTable({ table, title }: { table: Table; title: string }): VNode {
  const [offset, setOffset] = useState(0), total = rowCount(table), values = Object.values(table);
  if (total === 0) return html`<p class="hint">This table has no rows.</p>`;
  const columns = Object.entries(table).map(([name, cells]) => ({
    name: spaceWords(name),
    numeric: typeof cells.find((cell) => cell !== null) === "number",
  }));
  const rows = values[0].slice(offset, offset + PAGE_SIZE).map((_, i) => values.map((cells) => cells[offset + i]));
  return html`
    <${Grid} label=${title} columns=${columns} rows=${rows} format=${(cell: Cell) => formatCell(cell)} />
    <${Pager} offset=${offset} size=${PAGE_SIZE} total=${total} onChange=${setOffset} />
  `;
}

/** A short table is one to read, so it starts open; a long one holds a figure's numbers. */
function TableFold({ jobId, name, table, label }: { jobId: string; name: string; table: Table; label: Label }): VNode {
  const rows = rowCount(table), [isOpen, setOpen] = useState(rows > 0 && rows <= 2 * PAGE_SIZE);
  return html`
    <div class="table-fold">
      <details open=${isOpen} onToggle=${(event: Event) => setOpen((event.target as HTMLDetailsElement).open)}>
        <summary>${label.title} <span class="hint">${plural(rows, "row")}</span></summary>
        <div class="stack tight">
          ${label.note && html`<p class="hint">${label.note}</p>`}
          ${isOpen && html`<${PagedTable} table=${table} title=${label.title} />`}
        </div>
      </details>
      <a class="button small" href=${apiPath(
        "jobs",
        jobId,
        "tables",
        `${name}.csv`,
      )} download aria-label="Download ${label.title} as CSV">
        <${Icon} name="download" />CSV
      </a>
    </div>
  `;
}

export function Tables({ jobId, result: { tables, labels } }: { jobId: string; result: Result }): VNode | null {
  const folds = Object.entries(tables).map(([name, table]) =>
    html`<${TableFold} key=${name} jobId=${jobId} name=${name} table=${table} label=${
      labels.tables[name] ?? { title: humanise(name) }
    } />`
  );
  return folds.length > 0
    ? html`
      <section class="card stack tight">
        <h2>Tables</h2>
        <div>${folds}</div>
      </section>
    `
    : null;
}
