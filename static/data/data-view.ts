import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import type { DataKind } from "../../core/data/types.ts";
import type { Inspection } from "../../core/data/inspection.ts";
import { plural } from "../../core/text/format.ts";
import type { Chart } from "../../core/results/plot.ts";
import type { Preview } from "../../core/results/result.ts";
import { RowsTable } from "../components/rows-table.ts";
import { Figure } from "../figures/figure.ts";
import { DatasetMap, type NamedMap } from "../figures/dataset-map.ts";
import { h, html } from "../html.ts";

const ROWS_SHOWN = 8;

type Events = NonNullable<Inspection["events"]>;

function timeline({ times, values, count, period, unit, origin }: Events): Preview {
  const label = origin ? `Time since ${origin.slice(0, 16).replace("T00:00", "").replace("T", " ")} UTC` : "Time";
  const marks = { table: "events", x: "time", role: "observed" } as const;
  const chart: Chart = {
    kind: "chart",
    name: "timeline",
    title: values ? plural(count, "sample") : plural(count, "event"),
    x: { label, unit, min: period[0], max: period[1] },
    y: values ? { label: "Value" } : { label: "Events so far", min: 0 },
    layers: values
      ? [{ ...marks, mark: "line", y: "height", label: "Series" }]
      : [{ ...marks, mark: "steps", y: "height", label: "Running count" }, { ...marks, mark: "rug", label: "Events" }],
  };
  // A long series comes thinned, so each time stands for several events.
  const height = values ?? times.map((_, i) => (i + 1) * count / times.length);
  return { plots: [chart], tables: { events: { time: times, height } } };
}

function Timeline({ events }: { events: Events }): VNode {
  const { plots: [plot], tables } = useMemo(() => timeline(events), [events]);
  return h(Figure, { plot, tables });
}

/** The map and the timeline of a file, as far as it has them, or `only` one of the two. A `map` goes under points that were not projected. */
export function DataView(
  { inspection: { pattern, events, map: own }, only, map }: { inspection: Inspection; only?: DataKind; map?: NamedMap },
): VNode {
  if (own) {
    return h(DatasetMap, {
      map: { name: own.kind === "raster" ? "Value" : "The map", preview: own },
      label: "The map",
    });
  }
  const shown = pattern && (only !== "events" || !events) && html`
    <div class="stack tight">
      <h3>${plural(pattern.count, "point")}</h3>
      ${h(DatasetMap, { ...pattern, map: pattern.projectionCentre ? undefined : map, label: "Map of the points" })}
    </div>
  `;
  return html`${shown}${events && (only !== "pattern" || !pattern) && h(Timeline, { events })}`;
}

/** "Comma-separated text, UTF-8. 62 rows and 2 columns." */
export function describeFile({ format, rows, columns }: Inspection): string {
  return `${format}. ${plural(rows, "row")} and ${plural(columns.length, "column")}.`;
}

export function FirstRows({ inspection, note }: { inspection: Inspection; note?: string }): VNode {
  const { columns, firstRows, options } = inspection;
  const roles = new Map(
    Object.entries(options.columns ?? {}).flatMap(([role, names]) =>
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
