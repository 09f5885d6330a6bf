import type { WindowShape } from "../../geometry/window-shape.ts";
import { bottomMargin, createFrame, type Frame, MARGIN, paintOpenAxes, sideMargin } from "./axes.ts";
import { colourBarMargin, paintColourBar } from "./colour-scale.ts";
import { dotStyle, keepVisible, paintDots, paintSegments, paintTicks } from "./crowds.ts";
import { EDGE_LOOK, NODE_RADIUS, paintLinks, paintNames } from "./graph.ts";
import type { Look } from "./looks.ts";
import type { MapModel, MapOverlay, MapRaster } from "./map-model.ts";
import { blankBitmap, type Outline, type Painter, type PixelBox, traceBox } from "./painter.ts";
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
const UNIT_DOMAIN: Domain = { min: 0, max: 1 };

export function span({ min, max }: Domain): number {
  return max - min;
}

/** The size of a box that just holds a projection, within the given room. Thin windows get some room to spare. */
export function mapSize(
  { extents, padding }: MapModel,
  [across, up]: Projection,
  width: number,
  height: number,
  least = 110,
): [number, number] {
  if (up === undefined) return [width, STRIP_HEIGHT];
  const sides = [span(extents[across]), span(extents[up])];
  const scale = Math.min((width - 2 * padding[0]) / sides[0], (height - 2 * padding[1]) / sides[1]);
  return sides.map((side, i) => Math.max(least, Math.round(side * scale + 2 * padding[i]))) as [number, number];
}

/** A frame in which a unit is as long across as up. */
export function mapFrame(
  { extents, padding }: MapModel,
  [across, up]: Projection,
  box: PixelBox,
  view = WHOLE_MAP,
): Frame {
  const fit = (extent: Domain, length: number) => span(extent) / Math.max(40, length);
  const pixel = Math.max(
    fit(extents[across], box.width - 2 * padding[0]),
    up === undefined ? 0 : fit(extents[up], box.height - 2 * padding[1]),
  ) /
    view.zoom;
  const around = (extent: Domain, share: number, length: number): Domain => {
    const centre = extent.min + share * span(extent);
    return { min: centre - pixel * length / 2, max: centre + pixel * length / 2 };
  };
  const y = up === undefined ? UNIT_DOMAIN : around(extents[up], view.y, box.height);
  return createFrame(box, { x: around(extents[across], view.x, box.width), y });
}

/** The room that a projection's axes and colour bar take around its frame. */
export function mapMargins(
  model: MapModel,
  [across, up]: Projection,
  { box, domains }: Frame,
): { left: number; right: number; bottom: number } {
  if (model.isGraph) return { left: 0, right: 0, bottom: 0 };
  return {
    left: up === undefined ? MARGIN.right : sideMargin(domains.y, box.height, model.titles[up]),
    right: model.scale ? colourBarMargin(model.scale, box.height) : MARGIN.right,
    bottom: bottomMargin(domains.x, box.width, model.titles[across]),
  };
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

/** Each pixel takes the colour of the cell under its centre, so the cost does not grow with the raster. */
function paintRaster(painter: Painter, { box, domains }: Frame, { grid, levels, scale }: MapRaster): void {
  const bitmap = blankBitmap(painter, box, scale.ramp), { width, height } = bitmap;
  const columns = new Float64Array(width).map((_, pixel) =>
    Math.floor((domains.x.min + span(domains.x) * (pixel + 0.5) / width - grid.x) / grid.cellWidth)
  );
  for (let line = 0; line < height; line++) {
    const row = Math.floor((domains.y.max - span(domains.y) * (line + 0.5) / height - grid.y) / grid.cellHeight);
    if (row < 0 || row >= grid.rows) continue;
    for (let pixel = 0; pixel < width; pixel++) {
      const column = columns[pixel];
      if (column >= 0 && column < grid.columns) {
        bitmap.levels[line * width + pixel] = levels[row * grid.columns + column];
      }
    }
  }
  painter.raster(bitmap, box);
}

function paintPaths(painter: Painter, frame: Frame, segments: Float64Array, look: Look): void {
  paintSegments(painter, frame.box, toPixels(segments.slice(), frame), look);
}

/** Groups that look alike are painted as one, for a map may have thousands of them. */
function rowsByLook({ groups }: MapModel): { look: Look; rows: Uint32Array }[] {
  return Array.from(Map.groupBy(groups, ({ look }) => `${look.colour}/${look.shape}`).values(), (alike) => {
    const rows = new Uint32Array(alike.reduce((count, group) => count + group.rows.length, 0));
    alike.reduce((at, group) => (rows.set(group.rows, at), at + group.rows.length), 0);
    return { look: alike[0].look, rows };
  });
}

function paintPoints(painter: Painter, frame: Frame, model: MapModel, projection: Projection): void {
  const { box } = frame, isOnRaster = model.rasters.length > 0;
  const shown = rowsByLook(model).map(({ look, rows }) => {
    const radii = model.radii && Float64Array.from(rows, (row) => model.radii![row]);
    return { look, radii, places: keepVisible(placesOf(model, rows, frame, projection), box, 8, radii) };
  });
  const among = shown.reduce((sum, { places }) => sum + places.length / 2, 0);
  for (const { look: { colour, shape }, radii, places } of shown) {
    if (projection[1] === undefined) {
      const strip = { ...box, top: box.top + 0.25 * box.height, height: box.height / 2 };
      paintTicks(painter, strip, places.filter((_, i) => i % 2 === 0), colour);
      continue;
    }
    // Dots on a raster are smaller, to leave it in view, and small ones of a category larger, to show their shapes.
    const usual = dotStyle(colour, among, box),
      radius = model.isGraph
        ? NODE_RADIUS
        : (shape ? Math.max(usual.radius, Math.min(2, 1.4 * usual.radius)) : usual.radius) * (isOnRaster ? 0.75 : 1);
    const hasRim = radii !== undefined && among < 3000;
    paintDots(painter, box, places, { ...usual, radius, radii, shape, among, hasRim });
  }
}

/** What lies inside a map's frame. */
export function paintMapContents(
  painter: Painter,
  frame: Frame,
  model: MapModel,
  projection: Projection,
  overlays: readonly MapOverlay[] = [],
): void {
  const outline = model.window && traceWindow(model.window, frame, projection), { rasters, links, names } = model;
  const inWindow = (paint: () => void) => outline ? painter.clip(outline, paint) : paint();
  const [across, up = across] = projection.map((axis) => model.extents[axis!]);
  const centre = [frame.x((across.min + across.max) / 2), frame.y((up.min + up.max) / 2)];
  painter.clip(traceBox(frame.box), () => {
    if (outline) painter.path({ fill: "window" }, outline);
    for (const raster of rasters) inWindow(() => paintRaster(painter, frame, raster));
    if (outline) painter.path({ stroke: "muted", width: 1.2 }, outline);
    for (const { segments, look } of model.paths) {
      if (rasters.length > 0) paintPaths(painter, frame, segments, { colour: "paper", width: look.width + 1.6 });
      paintPaths(painter, frame, segments, look);
    }
    for (const { segments, colour, dash, clipped } of overlays) {
      const paint = () => paintPaths(painter, frame, segments, { colour, dash, width: 1.1 });
      if (clipped) inWindow(paint);
      else paint();
    }
    const ends = placesOf(model, model.edges, frame, projection);
    if (links) paintLinks(painter, links, ends, centre);
    else paintSegments(painter, frame.box, ends, EDGE_LOOK);
    paintPoints(painter, frame, model, projection);
    if (names) paintNames(painter, names, placesOf(model, Uint32Array.from(names.keys()), frame, projection), centre);
  });
}

/** `hasBar` is false for all but one of several panels. */
export function paintMapAxes(
  painter: Painter,
  frame: Frame,
  model: MapModel,
  [across, up]: Projection,
  hasBar = true,
): void {
  if (model.isGraph) return;
  paintOpenAxes(painter, frame, { x: model.titles[across], y: up === undefined ? undefined : model.titles[up] });
  if (model.scale && hasBar) paintColourBar(painter, frame.box, model.scale);
}
