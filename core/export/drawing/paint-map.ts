import type { WindowShape } from "../../geometry/window-shape.ts";
import { createFrame, type Frame, paintOpenAxes } from "./axes.ts";
import { dotStyle, keepVisible, paintDots, paintSegments, paintTicks } from "./crowds.ts";
import type { MapModel, MapOverlay } from "./map-model.ts";
import { type Outline, type Painter, type PixelBox, traceBox } from "./painter.ts";
import type { Domain } from "./scale.ts";

/** The dimensions that run across and up a map. A map of one dimension has only the first. */
export type Projection = [across: number, up?: number];

/** What part of a map is shown: its centre as shares of the extents, and how many times it is magnified. */
export interface Viewpoint {
  x: number;
  y: number;
  zoom: number;
}

export const WHOLE_MAP: Viewpoint = { x: 0.5, y: 0.5, zoom: 1 };
export const STRIP_HEIGHT = 64;
const PADDING = 10;
const UNIT_DOMAIN: Domain = { min: 0, max: 1 };

export function span({ min, max }: Domain): number {
  return max - min;
}

/** The size of a box that just holds a projection, within the given room. Thin windows get some room to spare. */
export function mapSize(
  { extents }: MapModel,
  [across, up]: Projection,
  width: number,
  height: number,
): [number, number] {
  if (up === undefined) return [width, STRIP_HEIGHT];
  const sides = [span(extents[across]), span(extents[up])];
  const scale = Math.min((width - 2 * PADDING) / sides[0], (height - 2 * PADDING) / sides[1]);
  return sides.map((side) => Math.max(110, Math.round(side * scale + 2 * PADDING))) as [number, number];
}

/** A frame in which a unit is as long across as up. */
export function mapFrame({ extents }: MapModel, [across, up]: Projection, box: PixelBox, view = WHOLE_MAP): Frame {
  const fit = (extent: Domain, length: number) => span(extent) / (length - 2 * PADDING);
  const pixel = Math.max(fit(extents[across], box.width), up === undefined ? 0 : fit(extents[up], box.height)) /
    view.zoom;
  const around = (extent: Domain, share: number, length: number): Domain => {
    const centre = extent.min + share * span(extent);
    return { min: centre - pixel * length / 2, max: centre + pixel * length / 2 };
  };
  const y = up === undefined ? UNIT_DOMAIN : around(extents[up], view.y, box.height);
  return createFrame(box, { x: around(extents[across], view.x, box.width), y });
}

/** Holes wind the other way from their outer rings, so a fill leaves them empty. */
function traceWindow(window: WindowShape, { x, y }: Frame, [across, up]: Projection): Outline {
  if (window.kind === "disc") {
    const { centre, radius } = window;
    return (pen) => pen.circle(x(centre[across]), y(centre[up!]), x(centre[across] + radius) - x(centre[across]));
  }
  if (window.kind === "box") {
    const [low, high] = up === undefined ? [0.15, 0.85] : [window.min[up], window.max[up]],
      left = x(window.min[across]);
    return traceBox({ left, top: y(high), width: x(window.max[across]) - left, height: y(low) - y(high) });
  }
  return (pen) => {
    for (const ring of window.rings) {
      pen.moveTo(x(ring[across]), y(ring[up!]));
      for (let at = 2; at < ring.length; at += 2) pen.lineTo(x(ring[at + across]), y(ring[at + up!]));
      pen.closePath();
    }
  };
}

/** Turns x, y, x, y, … into pixels in place. It runs on every frame of a drag, where calling the scales is too slow. */
function toPixels(places: Float64Array, { box, domains: { x, y } }: Frame): Float64Array {
  const across = box.width / span(x), down = box.height / span(y), { left, top } = box, { min } = x, { max } = y;
  for (let at = 0; at < places.length; at += 2) {
    places[at] = left + (places[at] - min) * across;
    places[at + 1] = top + (max - places[at + 1]) * down;
  }
  return places;
}

/** The pixels of some rows. */
function placesOf({ columns }: MapModel, rows: Uint32Array, frame: Frame, [across, up]: Projection): Float64Array {
  const places = new Float64Array(2 * rows.length),
    xs = columns[across],
    ys = up === undefined ? undefined : columns[up];
  for (let i = 0; i < rows.length; i++) {
    places[2 * i] = xs[rows[i]];
    places[2 * i + 1] = ys ? ys[rows[i]] : 0.5;
  }
  return toPixels(places, frame);
}

function paintOverlay(painter: Painter, frame: Frame, { segments, colour }: MapOverlay): void {
  paintSegments(painter, frame.box, toPixels(segments.slice(), frame), colour, 1.1);
}

function paintPoints(painter: Painter, frame: Frame, model: MapModel, projection: Projection): void {
  const { box } = frame;
  const shown = model.groups.map(({ rows }) => keepVisible(placesOf(model, rows, frame, projection), box));
  const count = shown.reduce((sum, places) => sum + places.length / 2, 0);
  model.groups.forEach(({ colour }, group) => {
    if (projection[1] !== undefined) return paintDots(painter, box, shown[group], dotStyle(colour, count, box));
    const strip = { ...box, top: box.top + 0.25 * box.height, height: box.height / 2 };
    paintTicks(painter, strip, shown[group].filter((_, i) => i % 2 === 0), colour);
  });
}

/** What lies inside a map's frame. */
export function paintMapContents(
  painter: Painter,
  frame: Frame,
  model: MapModel,
  projection: Projection,
  overlays: readonly MapOverlay[] = [],
): void {
  const outline = model.window && traceWindow(model.window, frame, projection);
  painter.clip(traceBox(frame.box), () => {
    if (outline) painter.path({ fill: "window", stroke: "muted", width: 1.2 }, outline);
    for (const overlay of overlays) {
      if (overlay.clipped && outline) painter.clip(outline, () => paintOverlay(painter, frame, overlay));
      else paintOverlay(painter, frame, overlay);
    }
    paintSegments(painter, frame.box, placesOf(model, model.edges, frame, projection), "blue", 1.3);
    paintPoints(painter, frame, model, projection);
  });
}

export function paintMapAxes(painter: Painter, frame: Frame, model: MapModel, [across, up]: Projection): void {
  paintOpenAxes(painter, frame, model.titles[across], up === undefined ? undefined : model.titles[up]);
}
