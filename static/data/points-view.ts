import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import type { MarkedRows, PatternPreview } from "../../core/data/inspection.ts";
import { formatNumber, plural } from "../../core/text/format.ts";
import { RowsTable } from "../components/rows-table.ts";
import { DatasetMap, type NamedMap } from "../figures/dataset-map.ts";
import { h, html } from "../html.ts";

/** The same points with some marked as a type of their own, in place of the file's types. */
function withMarked(pattern: PatternPreview, { points }: MarkedRows, names: string[]): PatternPreview {
  const marked = new Set(points[0].map((_, i) => String(points.map((axis) => axis[i]))));
  const isOther = pattern.points[0].map((_, i) => !marked.has(String(pattern.points.map((axis) => axis[i]))));
  const others = pattern.points.map((axis) => axis.filter((_, i) => isOther[i]));
  return {
    ...pattern,
    points: others.map((axis, i) => axis.concat(points[i])),
    types: others[0].map(() => 0).concat(points[0].map(() => 1)),
    typeNames: names,
    typeColumn: names[1],
    marks: undefined,
  };
}

function MarkedList(
  { rows: { count, listed }, title, axes }: { rows: MarkedRows; title: string; axes: string[] },
): VNode {
  return html`
    <details class="minor">
      <summary>${title}: ${plural(count, "row")}</summary>
      ${count > listed.length && html`<p class="hint">These are the first ${formatNumber(listed.length)}.</p>`}
      ${h(RowsTable, {
        label: title,
        columns: ["Line", ...axes].map((name) => ({ name, numeric: true })),
        rows: listed.map(({ line, place }) => [line, ...place]),
        format: String,
      })}
    </details>
  `;
}

/** A pattern's map, with the rows that call for a second look marked on it and listed. `axes` name its columns. */
export function PointsView({ pattern, axes, map }: { pattern: PatternPreview; axes: string[]; map?: NamedMap }): VNode {
  const { outside, strays, mergeRule } = pattern, rows = outside ?? strays;
  const names = outside ? ["Inside", "Outside the window"] : ["Among the rest", "Far from the rest"], title = names[1];
  const shown = useMemo(() => rows ? withMarked(pattern, rows, names) : pattern, [pattern]);
  return html`
    <div class="stack tight">
      <h3>${plural(pattern.count, mergeRule ? "molecule" : "point")}</h3>
      ${h(DatasetMap, { ...shown, map, label: "Map of the points" })}
      ${rows && h(MarkedList, { rows, title, axes })}
    </div>
  `;
}
