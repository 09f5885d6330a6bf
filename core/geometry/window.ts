import type { Random } from "../numeric/random.ts";
import { BoxWindow } from "./box.ts";
import { DiscWindow } from "./disc.ts";
import { PolygonWindow } from "./polygon.ts";
import type { WindowShape } from "./window-shape.ts";

/** The region in which points were looked for. Its boundary counts as inside. `index` numbers a point of `coordinates`. */
export interface StudyWindow {
  readonly shape: WindowShape;
  readonly dimension: number;
  /** Length, area or volume. */
  readonly volume: number;
  /** The corners of the bounding box. */
  readonly min: readonly number[];
  readonly max: readonly number[];
  contains(coordinates: ArrayLike<number>, index: number): boolean;
  boundaryDistance(coordinates: ArrayLike<number>, index: number): number;
  /** Fills `coordinates` with independent uniform points. */
  fillUniform(coordinates: Float64Array, random: Random): void;
  /** In the plane: for a radius up to `reach`, the share of the circle about (x, y) that lies inside. */
  circleShare(x: number, y: number, reach: number): (radius: number) => number;
  /** The volume that the window shares with its copy shifted by `offset`. */
  overlap(offset: ArrayLike<number>): number;
}

export function createWindow(shape: WindowShape): StudyWindow {
  switch (shape.kind) {
    case "box":
      return new BoxWindow(shape);
    case "disc":
      return new DiscWindow(shape);
    case "polygon":
      return new PolygonWindow(shape);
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
