import type { Random } from "../numeric/random.ts";
import { checkpoint } from "../checkpoint.ts";
import { CircleCrossings } from "./circle-crossings.ts";
import { EdgeIndex } from "./edge-index.ts";
import { signedArea } from "./polygon-shape.ts";
import type { PolygonShape, StudyWindow } from "./window-shape.ts";

/** Equal cells that hold the whole window between them, by their least corners. */
interface Cover {
  corners: number[][];
  width: number;
  height: number;
}

const MAX_TRIES = 10, MAX_CELLS = 4096;

/** The height of an edge, moved by (dx, dy), above the abscissa x. */
function heightAt(edges: Float64Array, at: number, x: number, dx: number, dy: number): number {
  return edges[at + 1] + dy + (edges[at + 3] - edges[at + 1]) * (x - edges[at] - dx) / (edges[at + 2] - edges[at]);
}

export class PolygonWindow implements StudyWindow {
  readonly dimension = 2;
  readonly volume: number;
  readonly min: number[];
  readonly max: number[];
  readonly #index: EdgeIndex;
  #cover?: Cover;
  #crossings?: CircleCrossings;

  constructor(readonly shape: PolygonShape) {
    this.#index = new EdgeIndex(shape.rings);
    this.volume = shape.rings.reduce((area, ring) => area + signedArea(ring), 0);
    this.min = this.#index.min;
    this.max = this.#index.max;
  }

  contains(coordinates: ArrayLike<number>, index: number): boolean {
    const x = coordinates[2 * index], y = coordinates[2 * index + 1], slack = this.#index.slack ** 2;
    return this.#index.winding(x, y) !== 0 || this.#index.squaredDistance(x, y, slack) < slack;
  }

  boundaryDistance(coordinates: ArrayLike<number>, index: number): number {
    return Math.sqrt(this.#index.squaredDistance(coordinates[2 * index], coordinates[2 * index + 1]));
  }

  /** Plots far apart or a river's course fill so little of their bounding box that nearly every try in it would miss. */
  #findCover(): Cover {
    const index = this.#index;
    let corners = [this.min], width = this.max[0] - this.min[0], height = this.max[1] - this.min[1];
    while (corners.length * width * height > MAX_TRIES * this.volume && corners.length < MAX_CELLS) {
      const [dx, dy] = width > height ? [width /= 2, 0] : [0, height /= 2];
      const reach = (Math.hypot(width, height) / 2 + index.slack) ** 2;
      corners = corners.flatMap(([x, y]) => [[x, y], [x + dx, y + dy]]).filter(([left, down]) => {
        const x = left + width / 2, y = down + height / 2;
        return index.winding(x, y) !== 0 || index.squaredDistance(x, y, reach) < reach;
      });
    }
    return { corners, width, height };
  }

  fillUniform(coordinates: Float64Array, random: Random): void {
    const { corners, width, height } = this.#cover ??= this.#findCover();
    for (let i = 0, tries = 1; i < coordinates.length; tries++) {
      if (tries % 4096 === 0) checkpoint();
      const corner = corners[corners.length > 1 ? random.below(corners.length) : 0];
      const x = corner[0] + width * random.uniform(), y = corner[1] + height * random.uniform();
      if (this.#index.winding(x, y) === 0) continue;
      coordinates[i++] = x;
      coordinates[i++] = y;
    }
  }

  /**
   * The window is the signed sum of the triangles from (x, y) to its edges. A triangle holds the whole of its angle of
   * the circle, less the angle over which its edge runs inside the circle; so only the edges within reach matter.
   */
  circleShare(x: number, y: number, reach: number): (radius: number) => number {
    const index = this.#index, { edges } = index;
    const near: { distance: number; height: number; sign: number; from: number; to: number }[] = [];
    let onBoundary = false;
    const consider = (at: number): void => {
      const distance = Math.sqrt(index.squaredDistanceToEdge(at, x, y));
      if (distance <= index.slack) onBoundary = true;
      else if (distance < reach) near.push({ distance, ...this.#seenFrom(at, x, y) });
    };
    index.search(x - reach, y - reach, x + reach, y + reach, consider);
    near.sort((a, b) => a.distance - b.distance);

    let fullAngle = 2 * Math.PI;
    if (onBoundary) {
      fullAngle = 0;
      for (let at = 0; at < edges.length; at += 4) {
        if (index.squaredDistanceToEdge(at, x, y) <= index.slack ** 2) continue;
        const { sign, from, to } = this.#seenFrom(at, x, y);
        fullAngle += sign * (to - from);
      }
    }
    return (radius) => {
      let angle = fullAngle;
      for (let i = 0; i < near.length && near[i].distance < radius; i++) {
        const { height, sign, from, to } = near[i], half = Math.acos(Math.min(1, height / radius));
        angle -= sign * Math.max(0, Math.min(to, half) - Math.max(from, -half));
      }
      return Math.max(0, angle / (2 * Math.PI));
    };
  }

  circleShares(x: number, y: number, radii: Float64Array, count: number): Float64Array {
    const shares = (this.#crossings ??= new CircleCrossings(this.#index)).sharesOf(x, y, radii, count);
    for (let i = 0; i < count; i++) if (Number.isNaN(shares[i])) shares[i] = this.circleShare(x, y, radii[i])(radii[i]);
    return shares;
  }

  /** An edge's line is `height` away, and its ends lie at the angles `from` and `to` off the perpendicular. */
  #seenFrom(at: number, x: number, y: number): { height: number; sign: number; from: number; to: number } {
    const { edges } = this.#index;
    const ax = edges[at] - x,
      ay = edges[at + 1] - y,
      dx = edges[at + 2] - edges[at],
      dy = edges[at + 3] - edges[at + 1];
    const length = Math.sqrt(dx * dx + dy * dy),
      across = (ax * dy - ay * dx) / length,
      along = (ax * dx + ay * dy) / length;
    const height = Math.abs(across);
    return { height, sign: Math.sign(across), from: Math.atan2(along, height), to: Math.atan2(along + length, height) };
  }

  /**
   * The window is the signed sum of the strips below its edges, and two strips share what lies under the lower edge.
   * Of that minimum, (f + g − |f − g|) / 2, only the last term survives the sum over closed rings.
   */
  overlap(offset: ArrayLike<number>): number {
    const { edges } = this.#index, dx = offset[0], dy = offset[1];
    let area = 0;
    for (let at = 0; at < edges.length; at += 4) {
      const left = Math.min(edges[at], edges[at + 2]) + dx, right = Math.max(edges[at], edges[at + 2]) + dx;
      this.#index.search(left, -Infinity, right, Infinity, (other) => {
        const from = Math.max(left, Math.min(edges[other], edges[other + 2]));
        const to = Math.min(right, Math.max(edges[other], edges[other + 2]));
        if (from >= to) return;
        const first = heightAt(edges, at, from, dx, dy) - heightAt(edges, other, from, 0, 0);
        const last = heightAt(edges, at, to, dx, dy) - heightAt(edges, other, to, 0, 0);
        const meanGap = first * last >= 0
          ? Math.abs(first + last) / 2
          : (first ** 2 + last ** 2) / (2 * Math.abs(first - last));
        const sameWay = edges[at + 2] > edges[at] === edges[other + 2] > edges[other];
        area += (sameWay ? -0.5 : 0.5) * meanGap * (to - from);
      });
    }
    return Math.max(0, area);
  }
}
