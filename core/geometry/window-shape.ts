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
