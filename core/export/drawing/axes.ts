import { type Painter, type PixelBox, TEXT_SIZE, TITLE_SIZE, traceLine } from "./painter.ts";
import { createScale, type Domain, type Scale } from "./scale.ts";
import { fitTitle, textWidth, widestText } from "./text.ts";
import { type Tick, ticksOf } from "./ticks.ts";

export interface Domains {
  x: Domain;
  y: Domain;
}

/** The rectangle in which data are drawn, and where values fall in it. */
export interface Frame {
  box: PixelBox;
  domains: Domains;
  x: Scale;
  y: Scale;
}

/** Room around a frame, in pixels. What the left needs depends on its labels: see `leftMargin`. */
export const MARGIN = { top: 12, right: 22, bottom: 48 };

const MAX_LINES = 60;

export function createFrame(box: PixelBox, domains: Domains): Frame {
  const x = createScale(domains.x, box.left, box.left + box.width);
  return { box, domains, x, y: createScale(domains.y, box.top + box.height, box.top) };
}

/** The height of a chart with its axes: the usual one, or more to give each category of its rows a line. */
export function chartHeight({ categories = [] }: Domain, usual: number): number {
  const lines = Math.min(categories.length, MAX_LINES) + 1;
  return Math.max(usual, lines * (TEXT_SIZE + 4) + MARGIN.top + MARGIN.bottom);
}

export function tickLabelWidth(domain: Domain, height: number): number {
  return Math.ceil(widestText(ticksOf(domain, height, "vertical").map(({ label }) => label)));
}

export function leftMargin(domain: Domain, height: number): number {
  return tickLabelWidth(domain, height) + 38;
}

/** How far a label may reach past a frame's right edge. */
export const OVERHANG = MARGIN.right - 4;

/** A last label that the figure's edge would cut short is left off, as it would read as another number. */
export function bottomTicks(domain: Domain, width: number): Tick[] {
  const x = createScale(domain, 0, width);
  return ticksOf(domain, width, "horizontal").map(({ value, label }) => ({
    value,
    label: x(value) + textWidth(label) / 2 > width + OVERHANG ? "" : label,
  }));
}

export function paintGrid(painter: Painter, { box, domains, x, y }: Frame): void {
  painter.path({ stroke: "grid" }, (pen) => {
    for (const { value, label } of ticksOf(domains.x, box.width, "horizontal")) {
      if (label) traceLine(pen, x(value), box.top, x(value), box.top + box.height);
    }
    for (const { value, label } of ticksOf(domains.y, box.height, "vertical")) {
      if (label) traceLine(pen, box.left, y(value), box.left + box.width, y(value));
    }
  });
}

function paintBottomAxis(painter: Painter, { box, domains, x }: Frame, title: string): void {
  const ticks = bottomTicks(domains.x, box.width), edge = box.top + box.height;
  painter.path({ stroke: "muted" }, (pen) => {
    for (const { value, label } of ticks) traceLine(pen, x(value), edge, x(value), edge + (label ? 5 : 3));
  });
  for (const { value, label } of ticks) painter.text(label, x(value), edge + 8 + TEXT_SIZE / 2, { anchor: "middle" });
  const text = fitTitle(title, box.width + 2 * MARGIN.right);
  painter.text(text, box.left + box.width / 2, edge + 36, { anchor: "middle", size: TITLE_SIZE });
}

/** The vertical axis on one side of a box. */
export function paintSideAxis(
  painter: Painter,
  box: PixelBox,
  domain: Domain,
  title: string,
  side: "left" | "right",
): void {
  const ticks = ticksOf(domain, box.height, "vertical"), y = createScale(domain, box.top + box.height, box.top);
  const [edge, out] = side === "left" ? [box.left, -1] : [box.left + box.width, 1];
  painter.path({ stroke: "muted" }, (pen) => {
    for (const { value, label } of ticks) traceLine(pen, edge, y(value), edge + out * (label ? 5 : 3), y(value));
  });
  const anchor = side === "left" ? "end" : "start";
  for (const { value, label } of ticks) painter.text(label, edge + out * 8, y(value), { anchor });
  const text = fitTitle(title, box.height + 2 * MARGIN.top);
  const across = edge + out * (tickLabelWidth(domain, box.height) + 24);
  painter.text(text, across, box.top + box.height / 2, { anchor: "middle", size: TITLE_SIZE, upright: true });
}

/** The ticks and titles of a frame, and the lines that they stand on. Without `yTitle` there is no vertical axis. */
export function paintOpenAxes(painter: Painter, frame: Frame, xTitle: string, yTitle?: string): void {
  const { left, top, width, height } = frame.box;
  painter.path({ stroke: "muted" }, (pen) => {
    traceLine(pen, left + width, top + height, left, top + height);
    if (yTitle !== undefined) pen.lineTo(left, top);
  });
  paintBottomAxis(painter, frame, xTitle);
  if (yTitle !== undefined) paintSideAxis(painter, frame.box, frame.domains.y, yTitle, "left");
}

/** The same, closed into a box. A map's are left open, or the box would be taken for its window. */
export function paintAxes(painter: Painter, frame: Frame, xTitle: string, yTitle: string): void {
  const { left, top, width, height } = frame.box;
  painter.path({ stroke: "muted" }, (pen) => {
    traceLine(pen, left, top, left + width, top);
    pen.lineTo(left + width, top + height);
  });
  paintOpenAxes(painter, frame, xTitle, yTitle);
}
