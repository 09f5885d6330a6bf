import type { VNode } from "preact";
import { useRef } from "preact/hooks";
import type { Tables } from "../../core/export/drawing/columns.ts";
import type { MapOverlay } from "../../core/export/drawing/map-model.ts";
import type { Plot } from "../../core/results/plot.ts";
import { h, html } from "../html.ts";
import { ChartView } from "./chart-view.ts";
import { downloadPlot } from "./download.ts";
import { HeatmapView } from "./heatmap-view.ts";
import { MapView } from "./map-view.ts";

export interface FigureProps {
  plot: Plot;
  /** A figure is redrawn when `plot` or `tables` is a new object. */
  tables: Tables;
  /** The numbers are still arriving: the axes are kept steady, and there are no downloads. */
  live?: boolean;
  /** Goes before the plot's name in the names of downloads. */
  fileStem?: string;
}

/** Any plot of a result, with its title, legend, caption and downloads. */
export function Figure({ plot, tables, live = false, fileStem }: FigureProps): VNode {
  const overlays = useRef<MapOverlay[]>([]), stem = fileStem ? `${fileStem}-${plot.name}` : plot.name;
  const buttons = (["svg", "png"] as const).map((format) => {
    const name = format.toUpperCase(), save = () => downloadPlot(format, stem, plot, tables, overlays.current);
    return html`
      <button type="button" class="button small quiet" aria-label="Download ${plot.title} as ${name}"
        onClick=${save}>${name}</button>
    `;
  });
  const shared = { key: plot.name, tables }, onOverlays = (shown: MapOverlay[]) => overlays.current = shown;
  const view = plot.kind === "chart"
    ? h(ChartView, { ...shared, plot, live })
    : plot.kind === "map"
    ? h(MapView, { ...shared, plot, onOverlays })
    : h(HeatmapView, { ...shared, plot });
  return html`
    <figure class="figure" data-plot=${plot.name}>
      <div class="figure-head">
        <h3>${plot.title}</h3>
        ${!live && html`<span class="figure-buttons">${buttons}</span>`}
      </div>
      ${view}
      ${plot.caption && html`<figcaption>${plot.caption}</figcaption>`}
    </figure>
  `;
}
