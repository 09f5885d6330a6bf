/// <reference lib="dom" />
import uPlot from "uplot";
import {
  bottomTicks,
  createFrame,
  type Domains,
  type Frame,
  MARGIN,
  OVERHANG,
  tickLabelWidth,
} from "../../core/export/drawing/axes.ts";
import type { ChartSeries } from "../../core/export/drawing/chart-model.ts";
import { paintChart } from "../../core/export/drawing/paint-chart.ts";
import { TEXT_SIZE, TITLE_SIZE, traceBox } from "../../core/export/drawing/painter.ts";
import { createScale, subDomain } from "../../core/export/drawing/scale.ts";
import { fitTitle } from "../../core/export/drawing/text.ts";
import { ticksOf } from "../../core/export/drawing/ticks.ts";
import { CanvasPainter, type CanvasTheme } from "./canvas-painter.ts";

export interface ChartPicture {
  series: ChartSeries[];
  domains: Domains;
  titles: { x: string; y: string };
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
const LABEL_SIZE = 20;

/** A uPlot, which lays out the axes and follows the cursor and the drag, around the marks that `paintChart` draws. */
export class ChartCanvas {
  readonly #plot: uPlot;
  #picture: ChartPicture;
  /** Only grows, so that the frame holds still while a live chart's labels change. */
  #labelWidth = 0;

  constructor(host: HTMLElement, picture: ChartPicture, listeners: ChartListeners) {
    this.#picture = picture;
    const options: uPlot.Options = {
      width: picture.width,
      height: picture.height,
      padding: [MARGIN.top, OVERHANG, 0, 0],
      legend: { show: false },
      scales: { x: UNIT_SCALE, y: UNIT_SCALE },
      series: [{}, { paths: () => null, points: { show: false } }],
      axes: [this.#axis("x"), this.#axis("y")],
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
    const { width, height } = this.#plot.bbox, ratio = uPlot.pxRatio;
    return createFrame({ left: 0, top: 0, width: width / ratio, height: height / ratio }, this.#picture.domains);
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

  #axis(name: "x" | "y"): uPlot.Axis {
    const lengthOf = ({ width, height }: ChartPicture) =>
      name === "x" ? width - 80 : height - MARGIN.top - MARGIN.bottom;
    const ticks = () => {
      const domain = this.#picture.domains[name], length = lengthOf(this.#picture);
      return name === "x" ? bottomTicks(domain, length) : ticksOf(domain, length, "vertical");
    };
    const labelled: uPlot.Axis.Filter = (_, splits) => ticks().map(({ label }, i) => label ? splits[i] : null);
    const widen = () =>
      this.#labelWidth = Math.max(this.#labelWidth, tickLabelWidth(this.#picture.domains.y, lengthOf(this.#picture)));
    return {
      splits: () => ticks().map(({ value }) => createScale(this.#picture.domains[name], 0, 1)(value)),
      values: () => ticks().map(({ label }) => label),
      size: () => name === "x" ? MARGIN.bottom - LABEL_SIZE : widen() + 16,
      space: 10,
      gap: 4,
      label: () => fitTitle(this.#picture.titles[name], lengthOf(this.#picture) + 24),
      labelSize: LABEL_SIZE,
      font: `${TEXT_SIZE}px ${this.#picture.theme.font}`,
      labelFont: `${TITLE_SIZE}px ${this.#picture.theme.font}`,
      stroke: () => this.#picture.theme.colours.ink,
      grid: { width: 1, stroke: () => this.#picture.theme.colours.grid, filter: labelled },
      ticks: { width: 1, size: 4, stroke: () => this.#picture.theme.colours.muted },
    };
  }

  #paint({ ctx: context, bbox }: uPlot): void {
    const { series, domains, theme } = this.#picture, ratio = uPlot.pxRatio;
    const box = { left: 0, top: 0, width: bbox.width / ratio, height: bbox.height / ratio };
    const painter = new CanvasPainter(context, theme, ratio);
    context.save();
    context.setTransform(ratio, 0, 0, ratio, bbox.left, bbox.top);
    paintChart(painter, createFrame(box, domains), series);
    painter.path({ stroke: "muted" }, traceBox(box));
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
