import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import type { Tables } from "../../core/export/drawing/columns.ts";
import { detailOf } from "../../core/export/drawing/heatmap.ts";
import type { MapOverlay, MapSelection } from "../../core/export/drawing/map-model.ts";
import type { Plot } from "../../core/results/plot.ts";
import { WithGlossary } from "../help/with-glossary.ts";
import { h, html } from "../html.ts";
import { ChartView } from "./chart-view.ts";
import { downloadPlot, type Printable } from "./download.ts";
import { HeatmapView } from "./heatmap-view.ts";
import { PrintDialog } from "./print-dialog.ts";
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

/** A paper's figures are mostly of one width, so the last choice holds for the next figure. */
const preferred: Printable["options"] = { width: "single" };

function Downloads(
  { stem, selection, ...shown }: Omit<Printable, "options"> & { stem: string; selection: MapSelection },
): VNode {
  const [words, setWords] = useState<Pick<Printable["options"], "title" | "labels">>({}),
    [isOpen, setOpen] = useState(false);
  const figure = () => ({ ...shown, options: { ...preferred, ...words, ...selection } }), { title } = shown.plot;
  function change({ width, greyscale, title, labels }: Printable["options"]): void {
    Object.assign(preferred, { width, greyscale });
    setWords({ title, labels });
  }
  const buttons = (look: string, verb: string) =>
    (["svg", "png"] as const).map((format) => {
      const name = format.toUpperCase(), save = () => downloadPlot(format, stem, figure());
      return html`
        <button type="button" class="button ${look}" aria-label=${verb ? undefined : `Download ${title} as ${name}`}
          onClick=${save}>${verb}${name}</button>
      `;
    });
  return html`
    <span class="figure-buttons">
      ${buttons("small quiet", "")}
      <button type="button" class="button small quiet" aria-label="For print: ${title}" onClick=${() =>
        setOpen(true)}>For print</button>
    </span>
    ${isOpen &&
      h(
        PrintDialog,
        { figure: figure(), onChange: change, onClose: () => setOpen(false) },
        buttons("primary", "Download "),
      )}
  `;
}

/** Any plot of a result, with its title, legend, caption and downloads. */
export function Figure({ plot, tables, live = false, fileStem }: FigureProps): VNode {
  const [shown, setShown] = useState({ overlays: [] as MapOverlay[], selection: {} as MapSelection });
  const [opened, setOpened] = useState<number>(), stem = fileStem ? `${fileStem}-${plot.name}` : plot.name;
  const detail = useMemo(() => plot.kind === "heatmap" && opened !== undefined && detailOf(plot, tables, opened), [
    plot,
    tables,
    opened,
  ]);
  const shared = { key: plot.name, tables };
  const view = plot.kind === "chart"
    ? h(ChartView, { ...shared, plot, live })
    : plot.kind === "map"
    ? h(MapView, { ...shared, plot, onShown: (overlays, selection) => setShown({ overlays, selection }) })
    : h(HeatmapView, { ...shared, plot, opened, onOpen: setOpened });
  return html`
    <figure class="figure" data-plot=${plot.name}>
      <div class="figure-head">
        <h3>${plot.title}</h3>
        ${!live && h(Downloads, { plot, tables, stem, ...shown })}
      </div>
      ${view}
      ${plot.caption && html`<figcaption>${h(WithGlossary, { text: plot.caption })}</figcaption>`}
    </figure>
    ${opened !== undefined && html`
      <div class="figure-detail">
        <p class=${detail ? "visually-hidden" : "hint"} role="status">${detail
          ? `Below: ${detail.plot.title}`
          : "This cell has no curves."}</p>
        ${detail && h(Figure, { key: opened, ...detail, live, fileStem })}
      </div>
    `}
  `;
}
