/// <reference lib="dom" />
import type { Tables } from "../../core/export/drawing/columns.ts";
import type { MapOverlay } from "../../core/export/drawing/map-model.ts";
import { COLUMN_WIDTHS, plotScene, type PrintOptions } from "../../core/export/drawing/scene.ts";
import { withResolution } from "../../core/export/png.ts";
import { plotToSvg } from "../../core/export/svg.ts";
import type { Plot } from "../../core/results/plot.ts";
import { painterFor, PAPER_THEME } from "./canvas-painter.ts";

/** A figure as it is to be saved. */
export interface Printable {
  plot: Plot;
  tables: Tables;
  overlays: MapOverlay[];
  options: PrintOptions & Required<Pick<PrintOptions, "width">>;
}

/** What journals ask of figures that mix lines and tones. */
export const DOTS_PER_INCH = 600;

function save(bytes: BlobPart, type: string, name: string): void {
  const href = URL.createObjectURL(new Blob([bytes], { type }));
  Object.assign(document.createElement("a"), { href, download: name.replace(/[^\p{L}\p{N}._-]+/gu, "-") }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Saves the whole figure on white paper, whatever the theme and the zoom. */
export function downloadPlot(
  format: "svg" | "png",
  stem: string,
  { plot, tables, overlays, options }: Printable,
): void {
  const name = `${stem}.${format}`;
  if (format === "svg") return save(plotToSvg(plot, tables, overlays, options), "image/svg+xml", name);
  const { width, height, paint } = plotScene(plot, tables, overlays, options),
    canvas = document.createElement("canvas");
  paint(painterFor(canvas, width, height, PAPER_THEME, COLUMN_WIDTHS[options.width] / 25.4 * DOTS_PER_INCH / width));
  canvas.toBlob(async (file) =>
    save(withResolution(new Uint8Array(await file!.arrayBuffer()), DOTS_PER_INCH), "image/png", name)
  );
}
