import { BoxWindow } from "./box.ts";
import { DiscWindow } from "./disc.ts";
import { PolygonWindow } from "./polygon.ts";
import type { StudyWindow, WindowShape } from "./window-shape.ts";

export type { StudyWindow };

/** Indexing an outline takes time, and every group of a batch asks for the same one. */
const polygons = new WeakMap<WindowShape, StudyWindow>();

export function createWindow(shape: WindowShape): StudyWindow {
  switch (shape.kind) {
    case "box":
      return new BoxWindow(shape);
    case "disc":
      return new DiscWindow(shape);
    case "polygon":
      return polygons.get(shape) ?? polygons.set(shape, new PolygonWindow(shape)).get(shape)!;
  }
}

/** The sides of the bounding box. */
export function sides({ min, max }: Pick<StudyWindow, "min" | "max">): number[] {
  return min.map((low, axis) => max[axis] - low);
}

/** Of the bounding box, unless the window fills so little of it that this would say nothing of the window's own size. */
export function shortSide(window: StudyWindow): number {
  return Math.min(...sides(window), 2 * window.volume ** (1 / window.dimension));
}
