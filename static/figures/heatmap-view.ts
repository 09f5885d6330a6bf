import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import type { Frame } from "../../core/export/drawing/axes.ts";
import { cellsOf, type Tables } from "../../core/export/drawing/columns.ts";
import {
  cellBox,
  type HeatmapModel,
  heatmapModel,
  layOutHeatmap,
  outlineCell,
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

function readingsOf({ plot, x, y, shades, flagged }: HeatmapModel, tables: Tables, row: number): ReadOutLine[] {
  const readings = ([[plot.x, x.domain], [plot.y, y.domain], [plot.value, shades.domain]] as const).map(
    ([axis, domain]): ReadOutLine => {
      const cell = cellsOf(tables, plot.table, axis.column)[row];
      return [axisTitle(axis), typeof cell === "number" ? formatOnAxis(cell, domain) : String(cell ?? "undefined")];
    },
  );
  return plot.flag ? [...readings, [plot.flag.label, flagged.includes(row) ? "yes" : "no"]] : readings;
}

const ARROWS: Record<string, number[]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

/** The nearest row in a direction, over any gaps, or `row` itself at an edge. From no row, the first. */
function rowBeside({ x, y, values }: HeatmapModel, row: number, [across, up]: number[]): number {
  if (row < 0) return values.length > 0 ? 0 : -1;
  const ahead = (other: number) => across * (x.slots[other] - x.slots[row]) + up * (y.slots[other] - y.slots[row]);
  const line = across ? y.slots : x.slots;
  const candidates = [...values.keys()].filter((other) => line[other] === line[row] && ahead(other) > 0);
  return candidates.sort((a, b) => ahead(a) - ahead(b))[0] ?? row;
}

interface Props {
  plot: Heatmap;
  tables: Tables;
  /** The row whose detail is open. */
  opened?: number;
  onOpen(row: number): void;
}

export function HeatmapView({ plot, tables, opened = -1, onOpen }: Props): VNode {
  const model = useMemo(() => heatmapModel(plot, tables), [plot, tables]), [host, width] = useWidth();
  const [row, setRow] = useState(-1),
    { frame, height } = useMemo(() => layOutHeatmap(model, width, usualHeight(width)), [model, width]);
  const paint = useMemo(() => (painter: Painter) => {
    paintHeatmap(painter, frame, model);
    outlineCell(painter, cellBox(model, frame, opened), { colour: "ink", width: 2 });
  }, [frame, opened]);
  function pressKey(event: KeyboardEvent): void {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (ARROWS[event.key]) setRow(rowBeside(model, row, ARROWS[event.key]));
    else if (plot.detail && row >= 0 && ["Enter", " "].includes(event.key)) onOpen(row);
    else return;
    event.preventDefault();
  }
  const rowUnder = ({ offsetX, offsetY }: MouseEvent) => rowAt(model, frame, offsetX, offsetY);
  const name = [
    `${plot.title}: ${axisTitle(plot.value)} by ${model.titles.x} and ${model.titles.y}.`,
    model.best !== undefined &&
    `The ${plot.best} cell: ${readingsOf(model, tables, model.best).map((reading) => reading.join(" ")).join(", ")}.`,
    `Arrow keys read the cells${plot.detail ? ", and Enter opens one's curves" : ""}.`,
  ];
  const cell = cellBox(model, frame, row);
  const cursor = cell && Object.fromEntries(Object.entries(cell).map(([edge, pixels]) => [edge, `${pixels}px`]));
  return html`
    <div class="figure-stage">
      <div
        ref=${host}
        class="figure-surface ${plot.detail && cell ? "figure-opens" : ""}"
        role="application"
        aria-roledescription="heatmap"
        aria-label=${name.filter(Boolean).join(" ")}
        tabindex="0"
        onKeyDown=${pressKey}
        onClick=${(event: MouseEvent) => plot.detail && rowUnder(event) >= 0 && onOpen(rowUnder(event))}
        onPointerMove=${(event: PointerEvent) => setRow(rowUnder(event))}
        onPointerLeave=${() => setRow(-1)}
        onBlur=${() => setRow(-1)}
      >
        ${width > 0 && h(Drawing, { width, height, paint })}
      </div>
      ${cursor && html`<div class="figure-cell" style=${cursor} />`}
      ${h(ReadOut, { readings: row < 0 ? [] : readingsOf(model, tables, row), side: "below" })}
    </div>
    ${h(Legend, { entries: model.legend })}
    ${plot.detail && !plot.caption && html`<p class="figure-hint">Click a cell to see its curves.</p>`}
  `;
}
