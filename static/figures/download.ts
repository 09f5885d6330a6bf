/// <reference lib="dom" />
import type { Tables } from "../../core/export/drawing/columns.ts";
import type { MapOverlay } from "../../core/export/drawing/map-model.ts";
import { plotScene } from "../../core/export/drawing/scene.ts";
import { plotToSvg } from "../../core/export/svg.ts";
import type { Plot } from "../../core/results/plot.ts";
import { painterFor, PAPER_THEME } from "./canvas-painter.ts";

/** 384 pixels to the inch at the figure's own size, which is more than journals ask. */
const PRINT_RESOLUTION = 4;

function save(file: Blob, name: string): void {
  const href = URL.createObjectURL(file);
  Object.assign(document.createElement("a"), { href, download: name.replace(/[^\p{L}\p{N}._-]+/gu, "-") }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Saves the whole figure on white paper, whatever the theme and the zoom. */
export function downloadPlot(
  format: "svg" | "png",
  stem: string,
  plot: Plot,
  tables: Tables,
  overlays: MapOverlay[],
): void {
  const name = `${stem}.${format}`;
  if (format === "svg") return save(new Blob([plotToSvg(plot, tables, overlays)], { type: "image/svg+xml" }), name);
  const { width, height, paint } = plotScene(plot, tables, overlays), canvas = document.createElement("canvas");
  paint(painterFor(canvas, width, height, PAPER_THEME, PRINT_RESOLUTION));
  canvas.toBlob((file) => save(file!, name));
}
