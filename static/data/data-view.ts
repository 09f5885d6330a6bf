import type { VNode } from "preact";
import type { Inspection } from "../../core/data/inspection.ts";
import type { DataKind } from "../../core/data/types.ts";
import { plural } from "../../core/text/format.ts";
import { RowsTable } from "../components/rows-table.ts";
import { DatasetMap, type NamedMap } from "../figures/dataset-map.ts";
import { h, html } from "../html.ts";
import { columnsInUse } from "./columns-field.ts";
import { PointsView } from "./points-view.ts";
import { TimelineView } from "./timeline.ts";

const ROWS_SHOWN = 8;

/** The map and the timeline of a file, as far as it has them, or `only` one of the two. A `map` goes under its points. */
export function DataView(
  { inspection, only, map }: { inspection: Inspection; only?: DataKind; map?: NamedMap },
): VNode {
  const { pattern, events, map: own, options: { columns } } = inspection;
  if (own) {
    return h(DatasetMap, {
      map: { name: own.kind === "raster" ? "Value" : "The map", preview: own },
      label: "The map",
    });
  }
  const axes = Array.isArray(columns)
    ? columns
    : [columns?.x, columns?.y, columns?.z].filter((name) => name !== undefined);
  return html`
    ${pattern && (only !== "events" || !events) && h(PointsView, { pattern, axes, map })}
    ${events && (only !== "pattern" || !pattern) && h(TimelineView, { events })}
  `;
}

/** "Comma-separated text, UTF-8. 62 rows and 2 columns." */
export function describeFile({ format, layout, rows, columns, map }: Inspection): string {
  if (map) return `${format}. A map of ${plural(rows, { raster: "cell", lines: "line", points: "point" }[map.kind])}.`;
  return `${format}${layout ? `, read as ${layout}` : ""}. ${plural(rows, "row")} and ${
    plural(columns.length, "column")
  }.`;
}

export function FirstRows({ inspection, note }: { inspection: Inspection; note?: string }): VNode | null {
  const { columns, firstRows } = inspection;
  if (columns.length === 0) return null;
  const roles = new Map(
    Object.entries(columnsInUse(inspection)).flatMap(([role, names]) =>
      [names].flat().map((name) => [name, /\d/.test(role) ? "axis" : role])
    ),
  );
  return html`
    <section class="card stack tight">
      <h2>First rows</h2>
      ${note && html`<p class="hint">${note}</p>`}
      ${h(RowsTable, {
        label: "First rows",
        columns: columns.map(({ name, type }) => ({ name, numeric: type === "number", badge: roles.get(name) })),
        rows: firstRows.slice(0, ROWS_SHOWN),
        format: (cell: unknown) => String(cell ?? ""),
      })}
    </section>
  `;
}
