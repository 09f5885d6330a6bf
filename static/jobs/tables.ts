import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import { formatCell } from "../../core/export/format-cell.ts";
import { tableDownloads, withCellCentres } from "../../core/export/table-downloads.ts";
import { plural } from "../../core/text/format.ts";
import { type Cell, type Result, rowCount, type Table, type TableLabel } from "../../core/results/result.ts";
import { type Order, RowsTable } from "../components/rows-table.ts";
import { Fold } from "../components/fold.ts";
import { Icon } from "../components/icon.ts";
import { Pager } from "../components/pager.ts";
import { WithGlossary } from "../help/with-glossary.ts";
import { h, html } from "../html.ts";
import { apiPath } from "../lib/api.ts";
import { humanise, spaceWords } from "../lib/words.ts";

const PAGE_SIZE = 15;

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

/** Each folded under its title, beside its downloads. Where there is no figure to open on, the first is open. */
export function ResultTables({ jobId, result }: { jobId: string; result: Result }): VNode | null {
  const downloads = useMemo(() => Map.groupBy(tableDownloads(result), ({ table }) => table), [result]);
  const folds = Object.entries(result.tables).map(([name, table], i) => {
    const { title, note, grid }: TableLabel = result.labels.tables[name] ?? { title: humanise(name) };
    const actions = downloads.get(name)!.map(({ stem, extension, format }) =>
      html`
        <a class="button small" href=${apiPath("jobs", jobId, "tables", `${stem}.${extension}`)} download
          aria-label="Download ${title} as ${format}">${h(Icon, { name: "download" })}${format}</a>
      `
    );
    const aside = grid ? `${grid.columns} × ${grid.rows} cells` : plural(rowCount(table), "row");
    return h(Fold, { key: name, title, aside, actions, startsOpen: i === 0 && result.plots.length === 0 }, () => [
      note && html`<p class="hint">${h(WithGlossary, { text: note })}</p>`,
      h(PagedTable, { table: withCellCentres(table, grid), title }),
    ]);
  });
  return folds.length > 0
    ? html`
      <section class="card stack tight">
        <h2>Tables</h2>
        <div>${folds}</div>
      </section>
    `
    : null;
}
