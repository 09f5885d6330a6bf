import type { Random } from "../numeric/random.ts";
import type { BoxShape, StudyWindow } from "./window-shape.ts";

/** Half the angle of the arc that a side at distance `gap` cuts from a circle. */
function halfAngleBeyond(gap: number, radius: number): number {
  return gap < radius ? Math.acos(Math.max(gap, 0) / radius) : 0;
}

/** The share of a circle that lies in a rectangle, given its centre's distances to the four sides. */
export function rectangleCircleShare(left: number, right: number, down: number, up: number, radius: number): number {
  const west = halfAngleBeyond(left, radius), east = halfAngleBeyond(right, radius);
  const south = halfAngleBeyond(down, radius), north = halfAngleBeyond(up, radius);
  // Each quadrant keeps what its two sides leave of it.
  const quarter = Math.PI / 2;
  const kept = Math.max(0, quarter - west - south) + Math.max(0, quarter - west - north) +
    Math.max(0, quarter - east - south) + Math.max(0, quarter - east - north);
  return kept / (2 * Math.PI);
}

export class BoxWindow implements StudyWindow {
  readonly dimension: number;
  readonly volume: number;
  readonly min: number[];
  readonly max: number[];
  readonly #sides: Float64Array;

  constructor(readonly shape: BoxShape) {
    this.min = shape.min;
    this.max = shape.max;
    this.dimension = shape.min.length;
    this.#sides = Float64Array.from(shape.min, (low, axis) => shape.max[axis] - low);
    this.volume = this.#sides.reduce((product, side) => product * side);
  }

  contains(coordinates: ArrayLike<number>, index: number): boolean {
    return this.boundaryDistance(coordinates, index) >= 0;
  }

  boundaryDistance(coordinates: ArrayLike<number>, index: number): number {
    let nearest = Infinity;
    for (let axis = 0; axis < this.dimension; axis++) {
      const value = coordinates[index * this.dimension + axis];
      nearest = Math.min(nearest, value - this.min[axis], this.max[axis] - value);
    }
    return nearest;
  }

  fillUniform(coordinates: Float64Array, random: Random): void {
    for (let axis = 0; axis < this.dimension; axis++) {
      const low = this.min[axis], side = this.#sides[axis];
      for (let i = axis; i < coordinates.length; i += this.dimension) coordinates[i] = low + side * random.uniform();
    }
  }

  circleShare(x: number, y: number): (radius: number) => number {
    const { min, max } = this;
    return (radius) => rectangleCircleShare(x - min[0], max[0] - x, y - min[1], max[1] - y, radius);
  }

  circleShares(x: number, y: number, radii: Float64Array, count: number): Float64Array {
    return radii.subarray(0, count).map(this.circleShare(x, y));
  }

  overlap(offset: ArrayLike<number>): number {
    let volume = 1;
    for (let axis = 0; axis < this.dimension; axis++) volume *= Math.max(0, this.#sides[axis] - Math.abs(offset[axis]));
    return volume;
  }
}
