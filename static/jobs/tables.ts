import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import { formatCell } from "../../core/export/format-cell.ts";
import { plural } from "../../core/text/format.ts";
import { type Cell, type Label, type Result, rowCount, type Table } from "../../core/results/result.ts";
import { type Order, RowsTable } from "../components/rows-table.ts";
import { Icon } from "../components/icon.ts";
import { Pager } from "../components/pager.ts";
import { h, html } from "../html.ts";
import { apiPath } from "../lib/api.ts";
import { humanise, spaceWords } from "../lib/words.ts";

const PAGE_SIZE = 15, MAX_OPEN = 2;

/** Puts "image 2" before "image 10". */
const collator = new Intl.Collator("en", { numeric: true });

/** The numbers of the rows in this order, with the empty cells last. */
function sortRows(cells: Cell[], { direction }: Order): number[] {
  const sign = direction === "ascending" ? 1 : -1;
  return cells.map((_, row) => row).sort((first, second) => {
    const a = cells[first], b = cells[second];
    if (a === null || b === null) return Number(a === null) - Number(b === null);
    return sign * (typeof a === "number" && typeof b === "number" ? a - b : collator.compare(String(a), String(b)));
  });
}

function PagedTable({ table, title }: { table: Table; title: string }): VNode {
  const [offset, setOffset] = useState(0), [order, setOrder] = useState<Order>();
  const total = rowCount(table), values = Object.values(table);
  const sorted = useMemo(() => order && sortRows(values[order.column], order), [table, order]);
  if (total === 0) return html`<p class="hint">This table has no rows.</p>`;
  const columns = Object.entries(table).map(([name, cells]) => ({
    name: spaceWords(name),
    numeric: typeof cells.find((cell) => cell !== null) === "number",
  }));
  const rows = Array.from({ length: Math.min(PAGE_SIZE, total - offset) }, (_, i) => sorted?.[offset + i] ?? offset + i)
    .map((row) => values.map((cells) => cells[row]));
  function reorder(next?: Order): void {
    setOrder(next);
    setOffset(0);
  }
  return html`
    ${h(RowsTable, { label: title, columns, rows, format: formatCell, order, onOrder: reorder })}
    ${h(Pager, { offset, size: PAGE_SIZE, total, onChange: setOffset })}
  `;
}

interface FoldProps {
  table: Table;
  label: Label;
  csv: string;
  startsOpen: boolean;
}

function TableFold({ table, label: { title, note }, csv, startsOpen }: FoldProps): VNode {
  const [isOpen, setOpen] = useState(startsOpen);
  return html`
    <div class="table-fold">
      <details open=${isOpen} onToggle=${(event: Event) => setOpen((event.target as HTMLDetailsElement).open)}>
        <summary>${title} <span class="hint">${plural(rowCount(table), "row")}</span></summary>
        <div class="stack tight">
          ${note && html`<p class="hint">${note}</p>`}
          ${isOpen && h(PagedTable, { table, title })}
        </div>
      </details>
      <a class="button small" href=${csv} download
        aria-label="Download ${title} as CSV">${h(Icon, { name: "download" })}CSV</a>
    </div>
  `;
}

/** A table that is read row by row has a name or words in each. One of numbers alone is there for a figure. */
function isForReading(table: Table, index: number): boolean {
  const hasWords = Object.values(table).some(([first]) => typeof first === "string");
  return hasWords && (index === 0 || rowCount(table) <= PAGE_SIZE);
}

export function ResultTables({ jobId, result: { tables, labels } }: { jobId: string; result: Result }): VNode {
  const all = Object.values(tables), open = all.length === 1 ? all : all.filter(isForReading).slice(0, MAX_OPEN);
  const fold = ([name, table]: [string, Table]) => {
    const label = labels.tables[name] ?? { title: humanise(name) },
      csv = apiPath("jobs", jobId, "tables", `${name}.csv`);
    return h(TableFold, { key: name, table, label, csv, startsOpen: open.includes(table) });
  };
  return html`
    <section id="tables" tabindex="-1" class="card stack tight" hidden=${all.length === 0}>
      <h2>Tables</h2>
      <div>${Object.entries(tables).map(fold)}</div>
    </section>
  `;
}
