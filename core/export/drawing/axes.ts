import { LINE_HEIGHT, type Painter, type PixelBox, TITLE_SIZE, traceLine } from "./painter.ts";
import { createScale, type Domain, type Scale } from "./scale.ts";
import { lineCount, paintLines, textWidth, wrapText } from "./text.ts";
import { categoryRoom, type Tick, ticksOf } from "./ticks.ts";

export interface Domains {
  x: Domain;
  y: Domain;
}

/** Without `y` there is no vertical axis. */
export interface AxisTitles {
  x: string;
  y?: string;
}

/** The rectangle in which data are drawn, and where values fall in it. */
export interface Frame {
  box: PixelBox;
  domains: Domains;
  x: Scale;
  y: Scale;
}

/** Room around a frame, in pixels. What the other sides need depends on their labels. */
export const MARGIN = { top: 12, right: 22 };

const MAX_LINES = 60, TICK_GAP = 8, TITLE_GAP = 6;

export function createFrame(box: PixelBox, domains: Domains): Frame {
  const x = createScale(domains.x, box.left, box.left + box.width);
  return { box, domains, x, y: createScale(domains.y, box.top + box.height, box.top) };
}

/** The height of a frame: the usual one, or more to give each category of its rows a line. */
export function frameHeight({ categories }: Domain, usual: number): number {
  if (!categories) return usual;
  return Math.max(usual, Math.min(categories.length + 1, MAX_LINES) * (categoryRoom(categories) + 1));
}

/** A last label that the figure's edge would cut short is left off, as it would read as another number. */
export function bottomTicks(domain: Domain, width: number): Tick[] {
  const x = createScale(domain, 0, width);
  const isCut = ({ value, label }: Tick) => x(value) + textWidth(label) / 2 > width + MARGIN.right;
  return ticksOf(domain, width, "horizontal").map((tick) =>
    !domain.categories && isCut(tick) ? { ...tick, label: "" } : tick
  );
}

/** What an axis draws outside its frame: the ticks, how far out their labels reach, and then the title in lines. */
function layOutAxis(domain: Domain, length: number, title: string, isHorizontal: boolean) {
  const ticks = isHorizontal ? bottomTicks(domain, length) : ticksOf(domain, length, "vertical");
  const depthOf = ({ label, upright }: Tick) =>
    isHorizontal && !upright ? LINE_HEIGHT * lineCount(label) - 2 : textWidth(label);
  const labels = TICK_GAP + Math.ceil(Math.max(0, ...ticks.map(depthOf))) + TITLE_GAP;
  const lines = wrapText(title, length + 2 * (isHorizontal ? MARGIN.right : MARGIN.top) - 4, TITLE_SIZE);
  const titleDepth = lines ? LINE_HEIGHT * lineCount(lines) : 0;
  return { ticks, lines, titleAt: labels + titleDepth / 2, margin: labels + titleDepth + 4 };
}

/** The room that a vertical axis takes beside a frame of this height. */
export function sideMargin(domain: Domain, height: number, title: string): number {
  return layOutAxis(domain, height, title, false).margin;
}

export function bottomMargin(domain: Domain, width: number, title: string): number {
  return layOutAxis(domain, width, title, true).margin;
}

/** A frame `height` high that fills `width` with its axes, and how high they are together. */
export function fitFrame(
  domains: Domains,
  titles: Required<AxisTitles>,
  width: number,
  height: number,
  least = { left: 0, right: MARGIN.right },
): { frame: Frame; height: number } {
  const left = Math.max(least.left, sideMargin(domains.y, height, titles.y));
  const box = { left, top: MARGIN.top, width: Math.max(40, width - left - least.right), height };
  return {
    frame: createFrame(box, domains),
    height: MARGIN.top + height + bottomMargin(domains.x, box.width, titles.x),
  };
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
  const { ticks, lines, titleAt } = layOutAxis(domains.x, box.width, title, true), edge = box.top + box.height;
  painter.path({ stroke: "muted" }, (pen) => {
    for (const { value, label } of ticks) traceLine(pen, x(value), edge, x(value), edge + (label ? 5 : 3));
  });
  for (const { value, label, upright } of ticks) {
    const down = TICK_GAP + (upright ? 0 : LINE_HEIGHT * lineCount(label) / 2 - 1);
    paintLines(painter, label, x(value), edge + down, { anchor: upright ? "end" : "middle", upright });
  }
  paintLines(painter, lines, box.left + box.width / 2, edge + titleAt, { anchor: "middle", size: TITLE_SIZE });
}

/** The vertical axis on one side of a box. */
export function paintSideAxis(
  painter: Painter,
  box: PixelBox,
  domain: Domain,
  title: string,
  side: "left" | "right",
): void {
  const { ticks, lines, titleAt } = layOutAxis(domain, box.height, title, false);
  const y = createScale(domain, box.top + box.height, box.top);
  const [edge, out] = side === "left" ? [box.left, -1] : [box.left + box.width, 1];
  painter.path({ stroke: "muted" }, (pen) => {
    for (const { value, label } of ticks) traceLine(pen, edge, y(value), edge + out * (label ? 5 : 3), y(value));
  });
  const anchor = side === "left" ? "end" : "start";
  for (const { value, label } of ticks) paintLines(painter, label, edge + out * TICK_GAP, y(value), { anchor });
  const style = { anchor: "middle", size: TITLE_SIZE, upright: true } as const;
  paintLines(painter, lines, edge + out * titleAt, box.top + box.height / 2, style);
}

/** The ticks and titles of a frame, and the lines that they stand on. */
export function paintOpenAxes(painter: Painter, frame: Frame, titles: AxisTitles): void {
  const { left, top, width, height } = frame.box;
  painter.path({ stroke: "muted" }, (pen) => {
    traceLine(pen, left + width, top + height, left, top + height);
    if (titles.y !== undefined) pen.lineTo(left, top);
  });
  paintBottomAxis(painter, frame, titles.x);
  if (titles.y !== undefined) paintSideAxis(painter, frame.box, frame.domains.y, titles.y, "left");
}

/** The same, closed into a box. A map's are left open, or the box would be taken for its window. */
export function paintAxes(painter: Painter, frame: Frame, titles: AxisTitles): void {
  const { left, top, width, height } = frame.box;
  painter.path({ stroke: "muted" }, (pen) => {
    traceLine(pen, left, top, left + width, top);
    pen.lineTo(left + width, top + height);
  });
  paintOpenAxes(painter, frame, titles);
}
