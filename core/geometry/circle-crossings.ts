import { withRoom } from "../numeric/buffers.ts";
import type { EdgeIndex } from "./edge-index.ts";

/** An angle this near a whole turn cannot be told from none. */
const LEAST_ANGLE = 1e-6;
/** A circle that only touches the polygon, at its furthest corner, must still cross it there. */
const SHRUNK = 1 - 1e-11;

/** `Math.atan2` to within 2e-12, and faster. The polynomial interpolates at 14 Chebyshev nodes. */
function angleOf(real: number, imaginary: number): number {
  const across = Math.abs(real), up = Math.abs(imaginary), z = (up - across) / (up + across), t = z * z, u = t * t;
  let sum = 0.00216278731701678 - 0.000266600868997152 * t;
  sum = sum * u + (0.0199374088439656 - 0.00824187954074518 * t);
  sum = sum * u + (0.0504555507681229 - 0.0352676841935191 * t);
  sum = sum * u + (0.0761424973713067 - 0.063660908932585 * t);
  sum = sum * u + (0.111094283485934 - 0.0907679877016144 * t);
  sum = sum * u + (0.199999953403209 - 0.142855923929002 * t);
  sum = sum * u + (0.999999999998197 - 0.333333332624784 * t);
  const fromUpright = Math.PI / 4 - z * sum;
  return (2 * Number(imaginary >= 0) - 1) * (Math.PI / 2 - (2 * Number(real >= 0) - 1) * fromUpright);
}

/**
 * The shares of many circles about one place that lie in a polygon. A circle's arcs outside run from crossing to
 * crossing, so their sum is the angle of a product of complex numbers; and an edge crosses only the few circles whose
 * radii it spans, which buckets find at once.
 */
export class CircleCrossings {
  /** For each circle in turn, the real and imaginary parts of its product; 0 until an edge crosses it. */
  #turns = new Float64Array(0);
  #shares = new Float64Array(0);
  /** The circles, bucket by bucket of squared radius. */
  #order = new Int32Array(0);
  #starts = new Int32Array(0);

  constructor(private readonly index: EdgeIndex) {}

  /** NaN where rounding leaves a share in doubt. Each circle must have some point in the polygon. */
  sharesOf(x: number, y: number, radii: Float64Array, count: number): Float64Array {
    let reach = 0;
    for (let i = 0; i < count; i++) reach = Math.max(reach, radii[i]);
    const perSquare = (count - 0.5) / reach ** 2,
      turns = this.#turns = withRoom(this.#turns, 2 * count).fill(0, 0, 2 * count);
    this.#sortIntoBuckets(radii, count, perSquare);
    this.index.search(
      x - reach,
      y - reach,
      x + reach,
      y + reach,
      (at) => this.#cross(at, x, y, radii, count, perSquare),
    );
    const shares = this.#shares = withRoom(this.#shares, count);
    for (let i = 0; i < count; i++) {
      const real = turns[2 * i], imaginary = turns[2 * i + 1];
      if (real === 0 && imaginary === 0) shares[i] = 1;
      else {
        const angle = angleOf(real, imaginary);
        shares[i] = Math.abs(angle) < LEAST_ANGLE ? NaN : Number(angle >= 0) - angle / (2 * Math.PI);
      }
    }
    return shares;
  }

  #sortIntoBuckets(radii: Float64Array, count: number, perSquare: number): void {
    const starts = this.#starts = withRoom(this.#starts, count + 1).fill(0, 0, count + 1);
    const order = this.#order = withRoom(this.#order, count);
    for (let i = 0; i < count; i++) starts[SHRUNK * radii[i] * radii[i] * perSquare | 0]++;
    for (let bucket = 1; bucket <= count; bucket++) starts[bucket] += starts[bucket - 1];
    for (let i = 0; i < count; i++) order[--starts[SHRUNK * radii[i] * radii[i] * perSquare | 0]] = i;
  }

  #cross(at: number, x: number, y: number, radii: Float64Array, count: number, perSquare: number): void {
    const { edges } = this.index,
      ax = edges[at] - x,
      ay = edges[at + 1] - y,
      bx = edges[at + 2] - x,
      by = edges[at + 3] - y;
    // Two edges that share a corner work out the same square for it, and so agree on which circles hold it.
    const toStart = ax * ax + ay * ay, toEnd = bx * bx + by * by, dx = bx - ax, dy = by - ay;
    const perLength = 1 / (dx * dx + dy * dy), foot = -(ax * dx + ay * dy) * perLength;
    const footX = ax + foot * dx, footY = ay + foot * dy, toLine = footX * footX + footY * footY;
    const least = Math.min(toStart, toEnd, foot > 0 && foot < 1 ? toLine : Infinity), most = Math.max(toStart, toEnd);
    if (least * perSquare >= count) return;
    const starts = this.#starts, order = this.#order, end = starts[Math.min(count, most * perSquare + 1) | 0];
    for (let position = starts[least * perSquare | 0]; position < end; position++) {
      const circle = order[position], radius = radii[circle], square = SHRUNK * radius * radius;
      if (square <= least || square > most) continue;
      const half = Math.sqrt(Math.max(0, square - toLine) * perLength), scale = 1 / radius;
      // The inside is on an edge's left, so an arc outside runs anticlockwise from where an edge enters to where one leaves.
      if (toStart >= square) this.#turn(circle, (footX - half * dx) * scale, (half * dy - footY) * scale);
      if (toEnd >= square) this.#turn(circle, (footX + half * dx) * scale, (footY + half * dy) * scale);
    }
  }

  #turn(circle: number, cosine: number, sine: number): void {
    const turns = this.#turns, imaginary = turns[2 * circle + 1], real = turns[2 * circle] || (imaginary === 0 ? 1 : 0);
    turns[2 * circle] = real * cosine - imaginary * sine;
    turns[2 * circle + 1] = real * sine + imaginary * cosine;
  }
}
