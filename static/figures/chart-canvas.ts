/// <reference lib="dom" />
import uPlot from "uplot";
import {
  type AxisTitles,
  createFrame,
  type Domains,
  type Frame,
  paintAxes,
  paintGrid,
} from "../../core/export/drawing/axes.ts";
import type { ChartSeries } from "../../core/export/drawing/chart-model.ts";
import { paintChart } from "../../core/export/drawing/paint-chart.ts";
import { subDomain } from "../../core/export/drawing/scale.ts";
import { CanvasPainter, type CanvasTheme } from "./canvas-painter.ts";

export interface ChartPicture {
  series: ChartSeries[];
  frame: Frame;
  titles: AxisTitles;
  theme: CanvasTheme;
  width: number;
  height: number;
}

export interface ChartListeners {
  /** In the frame's pixels; nothing when the cursor has left. */
  onCursor(place?: [x: number, y: number]): void;
  onZoom(domains: Domains): void;
}

/** uPlot's own scales always run from 0 to 1, so that ticks, log axes and categories are just as they are in print. */
const UNIT_SCALE: uPlot.Scale = { time: false, range: [0, 1] };

/** A uPlot, which follows the cursor and the drag, around the chart that the shared painter draws. */
export class ChartCanvas {
  readonly #plot: uPlot;
  #picture: ChartPicture;

  constructor(host: HTMLElement, picture: ChartPicture, listeners: ChartListeners) {
    this.#picture = picture;
    const margin = (_: uPlot, side: number) => {
      const { frame: { box }, width, height } = this.#picture;
      return [box.top, width - box.left - box.width, height - box.top - box.height, box.left][side];
    };
    const options: uPlot.Options = {
      width: picture.width,
      height: picture.height,
      padding: [margin, margin, margin, margin],
      legend: { show: false },
      scales: { x: UNIT_SCALE, y: UNIT_SCALE },
      series: [{}, { paths: () => null, points: { show: false } }],
      axes: [{ show: false }, { show: false }],
      cursor: { y: false, points: { show: false }, drag: { x: true, y: true, uni: 20, dist: 6, setScale: false } },
      hooks: {
        draw: [(plot) => this.#paint(plot)],
        setCursor: [({ cursor: { left = -1, top = -1 } }) => listeners.onCursor(left < 0 ? undefined : [left, top])],
        setSelect: [(plot) => this.#zoomToSelection(plot, listeners)],
      },
    };
    this.#plot = new uPlot(options, [[0, 1], [0, 1]], host);
  }

  /** Measured from the top left corner of the plotting area, as the cursor is. */
  get frame(): Frame {
    const { box, domains } = this.#picture.frame;
    return createFrame({ ...box, left: 0, top: 0 }, domains);
  }

  show(picture: ChartPicture): void {
    this.#picture = picture;
    this.#plot.setSize(picture);
  }

  moveCursor(left: number): void {
    this.#plot.setCursor({ left, top: left < 0 ? left : this.frame.box.height / 2 });
  }

  destroy(): void {
    this.#plot.destroy();
  }

  #paint({ ctx: context }: uPlot): void {
    const { series, frame, titles, theme } = this.#picture, ratio = uPlot.pxRatio;
    const painter = new CanvasPainter(context, theme, ratio);
    context.save();
    context.setTransform(ratio, 0, 0, ratio, 0, 0);
    paintGrid(painter, frame);
    paintChart(painter, frame, series);
    paintAxes(painter, frame, titles);
    context.restore();
  }

  #zoomToSelection(plot: uPlot, { onZoom }: ChartListeners): void {
    const { left, top, width, height } = plot.select, { box, domains } = this.frame;
    plot.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
    if (width < 2 || height < 2) return;
    onZoom({
      x: subDomain(domains.x, left / box.width, (left + width) / box.width),
      y: subDomain(domains.y, 1 - (top + height) / box.height, 1 - top / box.height),
    });
  }
}
