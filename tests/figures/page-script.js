import { render } from "preact";
import { Figure } from "../../static/figures/figure.ts";
import { overlayCharts } from "../../static/figures/overlay-charts.ts";
import { DatasetMap } from "../../static/figures/dataset-map.ts";
import { h } from "../../static/html.ts";

const root = document.querySelector("main");

Object.assign(globalThis, {
  overlayCharts,
  showFigures: ({ plots, tables, live }) =>
    render(plots.map((plot) => h(Figure, { plot, tables, live, fileStem: "job 7" })), root),
  drawWindow: (points) =>
    render(h(DatasetMap, { points, label: "Points", onPolygon: (ring) => globalThis.drawn = ring }), root),
});
