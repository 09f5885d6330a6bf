import { type Bitmap, blankBitmap, type Painter, type PixelBox, traceLine } from "./painter.ts";
import type { Look } from "./looks.ts";
import type { Ink } from "./palette.ts";
import { type DotShape, traceDot } from "./shapes.ts";

// Marks in any number: each is its own shape while they are few, and together one raster of density when many.

export interface DotStyle {
  colour: Ink;
  radius: number;
  opacity: number;
  shape?: DotShape;
  /** Each dot's own, in place of `radius`. */
  radii?: Float64Array;
  /** A rim of paper, which sets a dot off from what lies under it. */
  hasRim?: boolean;
  /** How many dots the figure has in all, where these are only some of them. */
  among?: number;
}

/** Dots get smaller and fainter as they crowd a box, so that differences of density stay visible. */
export function dotStyle(colour: Ink, count: number, { width, height }: PixelBox): DotStyle {
  const room = width * height / Math.max(count, 1);
  const radius = Math.min(3.2, Math.max(0.6, 0.13 * Math.sqrt(room)));
  return { colour, radius, opacity: Math.min(1, Math.max(0.04, 0.25 * room / (Math.PI * radius ** 2))) };
}

/** Keeps, at the front of `places` (x, y, x, y, …) and of `radii`, those within `reach` of a box. */
export function keepVisible(places: Float64Array, box: PixelBox, reach: number, radii?: Float64Array): Float64Array {
  const left = box.left - reach, top = box.top - reach;
  const right = box.left + box.width + reach, bottom = box.top + box.height + reach;
  let kept = 0;
  for (let at = 0; at < places.length; at += 2) {
    const x = places[at], y = places[at + 1];
    if (!(x >= left && x <= right && y >= top && y <= bottom)) continue;
    if (radii) radii[kept >> 1] = radii[at >> 1];
    places[kept++] = x;
    places[kept++] = y;
  }
  return places.subarray(0, kept);
}

/** Lays ink of some opacity over a pixel. Rounding up keeps even the faintest mark visible. */
function stain({ width, height, levels }: Bitmap, column: number, row: number, opacity: number): void {
  if (column < 0 || column >= width || row < 0 || row >= height) return;
  const at = row * width + column;
  levels[at] += Math.ceil((255 - levels[at]) * opacity);
}

/** Column, row and coverage of each pixel under a dot. */
function dotStamp(radius: number): Float64Array {
  const stamp: number[] = [], reach = Math.ceil(radius);
  for (let row = -reach; row <= reach; row++) {
    for (let column = -reach; column <= reach; column++) {
      const coverage = Math.min(1, radius + 0.5 - Math.hypot(column, row));
      if (coverage > 0.15) stamp.push(column, row, coverage);
    }
  }
  return Float64Array.from(stamp);
}

/** `places` is x, y, x, y, … in pixels, all of them visible. */
export function paintDots(painter: Painter, box: PixelBox, places: Float64Array, style: DotStyle): void {
  const { colour, radius, radii, opacity, shape = "circle", hasRim, among = places.length / 2 } = style;
  if (places.length === 0) return;
  if (among <= painter.vectorLimit) {
    const look = {
      fill: colour,
      opacity: Math.max(opacity, 0.5),
      ...hasRim && { stroke: "paper" as const, width: 0.6 },
    };
    return painter.path(look, (pen) => {
      for (let at = 0; at < places.length; at += 2) {
        traceDot(pen, shape, places[at], places[at + 1], radii?.[at >> 1] ?? radius);
      }
    });
  }
  const raster = blankBitmap(painter, box, colour), stamps: Float64Array[] = [];
  const across = raster.width / box.width, down = raster.height / box.height;
  for (let at = 0; at < places.length; at += 2) {
    const quarters = Math.round(4 * painter.resolution * (radii ? radii[at >> 1] : radius));
    const stamp = stamps[quarters] ??= dotStamp(quarters / 4);
    const column = Math.floor((places[at] - box.left) * across), row = Math.floor((places[at + 1] - box.top) * down);
    for (let i = 0; i < stamp.length; i += 3) {
      stain(raster, column + stamp[i], row + stamp[i + 1], opacity * stamp[i + 2]);
    }
  }
  painter.raster(raster, box);
}

/** Cuts segments (x, y, xEnd, yEnd, …) to a box in place, after Liang and Barsky, and keeps those that meet it. */
function clipSegments(ends: Float64Array, box: PixelBox): Float64Array {
  const left = box.left - 1, right = left + box.width + 2, top = box.top - 1, bottom = top + box.height + 2;
  let kept = 0;
  for (let at = 0; at < ends.length; at += 4) {
    const x = ends[at], y = ends[at + 1], xEnd = ends[at + 2], yEnd = ends[at + 3], dx = xEnd - x, dy = yEnd - y;
    const isAside = (x < left && xEnd < left) || (x > right && xEnd > right);
    if (isAside || (y < top && yEnd < top) || (y > bottom && yEnd > bottom) || Number.isNaN(dx + dy)) continue;
    const enter = Math.max(shareOutside(x, dx, left, right), shareOutside(y, dy, top, bottom));
    const leave = 1 - Math.max(shareOutside(xEnd, -dx, left, right), shareOutside(yEnd, -dy, top, bottom));
    if (enter > leave) continue;
    ends[kept++] = x + enter * dx;
    ends[kept++] = y + enter * dy;
    ends[kept++] = x + leave * dx;
    ends[kept++] = y + leave * dy;
  }
  return ends.subarray(0, kept);
}

/** How much of a step from `start` is taken before it comes between `low` and `high`. */
function shareOutside(start: number, step: number, low: number, high: number): number {
  return start < low ? (low - start) / step : start > high ? (high - start) / step : 0;
}

/** `segments` is x, y, xEnd, yEnd, … in pixels, and is overwritten. */
export function paintSegments(
  painter: Painter,
  box: PixelBox,
  segments: Float64Array,
  { colour, width, dash }: Look,
): void {
  const ends = clipSegments(segments, box), count = ends.length / 4;
  if (count <= painter.vectorLimit) {
    return painter.path({ stroke: colour, width: count > 2000 ? width / 2 : width, dash }, (pen) => {
      for (let at = 0; at < ends.length; at += 4) {
        // Segments that follow on from one another make one line, along which dashes can run.
        if (!(Math.abs(ends[at] - ends[at - 2]) + Math.abs(ends[at + 1] - ends[at - 1]) < 1e-6)) {
          pen.moveTo(ends[at], ends[at + 1]);
        }
        pen.lineTo(ends[at + 2], ends[at + 3]);
      }
    });
  }
  const raster = blankBitmap(painter, box, colour),
    across = raster.width / box.width,
    down = raster.height / box.height;
  const opacity = Math.min(0.7, Math.max(0.05, 0.2 * Math.sqrt(raster.levels.length / count)));
  for (let at = 0; at < ends.length; at += 4) {
    const x = (ends[at] - box.left) * across, y = (ends[at + 1] - box.top) * down;
    const dx = (ends[at + 2] - ends[at]) * across, dy = (ends[at + 3] - ends[at + 1]) * down;
    const steps = Math.ceil(Math.max(Math.abs(dx), Math.abs(dy), 1));
    for (let step = 0.5; step < steps; step++) {
      stain(raster, Math.floor(x + dx * step / steps), Math.floor(y + dy * step / steps), opacity);
    }
  }
  painter.raster(raster, box);
}

/** Upright ticks across `box` at each of `places`. Where they overlap, the darker the more there are. */
export function paintTicks(painter: Painter, box: PixelBox, places: Float64Array, colour: Ink): void {
  const counts = new Uint32Array(Math.ceil(box.width) + 1);
  const visible = places.filter((x) => x >= box.left && x <= box.left + box.width);
  if (visible.length <= box.width) {
    return painter.path({ stroke: colour, opacity: 0.8 }, (pen) => {
      for (const x of visible) traceLine(pen, x, box.top, x, box.top + box.height);
    });
  }
  for (const x of visible) counts[Math.floor(x - box.left)]++;
  const most = Math.max(...counts), shades = 8;
  for (let shade = 1; shade <= shades; shade++) {
    painter.path({ stroke: colour, opacity: shade / shades }, (pen) =>
      counts.forEach((count, column) => {
        const x = box.left + column + 0.5;
        if (Math.ceil(shades * Math.sqrt(count / most)) === shade) traceLine(pen, x, box.top, x, box.top + box.height);
      }));
  }
}
