import type { Random } from "../numeric/random.ts";

/** A study window as plain data. `createWindow` gives it its geometry. */
export type WindowShape = BoxShape | DiscShape | PolygonShape;

/** A box in any number of dimensions. */
export interface BoxShape {
  kind: "box";
  min: number[];
  max: number[];
}

export interface DiscShape {
  kind: "disc";
  centre: number[];
  radius: number;
}

/** Outer rings run anticlockwise and holes clockwise. A ring is x, y, x, y, … and does not repeat its first vertex. */
export interface PolygonShape {
  kind: "polygon";
  rings: number[][];
}

export function dimensionOf(shape: WindowShape): number {
  return shape.kind === "box" ? shape.min.length : 2;
}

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
  /** The same for the first `count` radii at once, each of which reaches some point of the window. The array may be reused. */
  circleShares(x: number, y: number, radii: Float64Array, count: number): Float64Array;
  /** The volume that the window shares with its copy shifted by `offset`. */
  overlap(offset: ArrayLike<number>): number;
}
