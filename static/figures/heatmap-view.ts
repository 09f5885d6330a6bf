import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import type { Frame } from "../../core/export/drawing/axes.ts";
import { cellsOf, type Tables } from "../../core/export/drawing/columns.ts";
import {
  cellBox,
  heatmapFrame,
  type HeatmapModel,
  heatmapModel,
  paintHeatmap,
} from "../../core/export/drawing/heatmap.ts";
import type { Painter } from "../../core/export/drawing/painter.ts";
import { axisTitle } from "../../core/export/drawing/text.ts";
import type { Heatmap } from "../../core/results/plot.ts";
import { h, html } from "../html.ts";
import { Drawing } from "./drawing.ts";
import { useWidth, usualHeight } from "./hooks.ts";
import { Legend } from "./legend.ts";
import { formatOnAxis, ReadOut, type ReadOutLine } from "./read-out.ts";

function rowAt(model: HeatmapModel, frame: Frame, x: number, y: number): number {
  return model.values.findIndex((_, row) => {
    const cell = cellBox(model, frame, row);
    return cell !== undefined && x >= cell.left && x < cell.left + cell.width && y >= cell.top &&
      y < cell.top + cell.height;
  });
}

function readingsOf({ plot, x, y, shades }: HeatmapModel, tables: Tables, row: number): ReadOutLine[] {
  return ([[plot.x, x.domain], [plot.y, y.domain], [plot.value, shades]] as const).map(([axis, domain]) => {
    const cell = cellsOf(tables, plot.table, axis.column)[row];
    return [axisTitle(axis), typeof cell === "number" ? formatOnAxis(cell, domain) : String(cell ?? "undefined")];
  });
}

export function HeatmapView({ plot, tables }: { plot: Heatmap; tables: Tables }): VNode {
  const model = useMemo(() => heatmapModel(plot, tables), [plot, tables]), [host, width] = useWidth();
  const height = usualHeight(width), [row, setRow] = useState(-1);
  const frame = useMemo(() => heatmapFrame(model, width, height), [model, width]);
  const paint = useMemo(() => (painter: Painter) => paintHeatmap(painter, frame, model), [frame]);
  const best = model.best === undefined
    ? []
    : readingsOf(model, tables, model.best).map((reading) => reading.join(" "));
  const name = `${plot.title}: ${axisTitle(plot.value)} by ${axisTitle(plot.x)} and ${axisTitle(plot.y)}.`;
  const side = (cellBox(model, frame, row)?.left ?? 0) > width / 2 - 60 ? "left" : "right";
  return html`
    <div class="figure-stage">
      <div
        ref=${host}
        class="figure-surface"
        role="img"
        aria-label=${best.length > 0 ? `${name} The ${plot.best} cell: ${best.join(", ")}.` : name}
        onPointerMove=${({ offsetX, offsetY }: PointerEvent) => setRow(rowAt(model, frame, offsetX, offsetY))}
        onPointerLeave=${() => setRow(-1)}
      >
        ${width > 0 && h(Drawing, { width, height, paint })}
      </div>
      ${h(ReadOut, { readings: row < 0 ? [] : readingsOf(model, tables, row), side })}
    </div>
    ${h(Legend, { entries: model.legend })}
  `;
}
