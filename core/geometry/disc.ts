import type { Random } from "../numeric/random.ts";
import type { DiscShape, StudyWindow } from "./window-shape.ts";

export class DiscWindow implements StudyWindow {
  readonly dimension = 2;
  readonly volume: number;
  readonly min: number[];
  readonly max: number[];
  /** A point written down on the circle can miss it by rounding. */
  readonly #slack: number;

  constructor(readonly shape: DiscShape) {
    const { centre, radius } = shape;
    this.volume = Math.PI * radius ** 2;
    this.min = centre.map((value) => value - radius);
    this.max = centre.map((value) => value + radius);
    this.#slack = 4 * Number.EPSILON * (radius + Math.abs(centre[0]) + Math.abs(centre[1]));
  }

  #fromCentre(x: number, y: number): number {
    return Math.sqrt((x - this.shape.centre[0]) ** 2 + (y - this.shape.centre[1]) ** 2);
  }

  contains(coordinates: ArrayLike<number>, index: number): boolean {
    return this.#fromCentre(coordinates[2 * index], coordinates[2 * index + 1]) <= this.shape.radius + this.#slack;
  }

  boundaryDistance(coordinates: ArrayLike<number>, index: number): number {
    return Math.max(0, this.shape.radius - this.#fromCentre(coordinates[2 * index], coordinates[2 * index + 1]));
  }

  fillUniform(coordinates: Float64Array, random: Random): void {
    const { centre, radius } = this.shape;
    for (let i = 0; i < coordinates.length;) {
      const x = 2 * random.uniform() - 1, y = 2 * random.uniform() - 1;
      if (x * x + y * y > 1) continue;
      coordinates[i++] = centre[0] + radius * x;
      coordinates[i++] = centre[1] + radius * y;
    }
  }

  circleShare(x: number, y: number): (radius: number) => number {
    const outer = this.shape.radius, offset = Math.min(this.#fromCentre(x, y), outer);
    return (radius) => {
      if (radius + offset <= outer) return 1;
      const cosine = (radius ** 2 + offset ** 2 - outer ** 2) / (2 * radius * offset);
      return Math.acos(Math.max(-1, Math.min(1, cosine))) / Math.PI;
    };
  }

  circleShares(x: number, y: number, radii: Float64Array, count: number): Float64Array {
    return radii.subarray(0, count).map(this.circleShare(x, y));
  }

  overlap(offset: ArrayLike<number>): number {
    const { radius } = this.shape;
    const half = Math.min(1, Math.sqrt(offset[0] ** 2 + offset[1] ** 2) / (2 * radius));
    return 2 * radius ** 2 * (Math.acos(half) - half * Math.sqrt(1 - half * half));
  }
}
