import { render } from "preact";
import { Figure } from "../../static/figures/figure.ts";
import { overlayCharts } from "../../static/figures/overlay-charts.ts";
import { PointMap } from "../../static/figures/point-map.ts";
import { html } from "../../static/html.ts";

const root = document.querySelector("main");

Object.assign(globalThis, {
  overlayCharts,
  showFigures: ({ plots, tables, live }) =>
    render(plots.map((plot) => html`<${Figure} plot=${plot} tables=${tables} live=${live} fileStem="job 7" />`), root),
  drawWindow: (points) =>
    render(html`<${PointMap} points=${points} label="Points" onPolygon=${(ring) => globalThis.drawn = ring} />`, root),
});
