import { checkpoint } from "../checkpoint.ts";

/** The corners of the convex hull, anticlockwise, by Andrew's monotone chain. */
export function hullRing(points: Float64Array): number[] {
  const turnsLeft = (a: number, b: number, c: number): boolean =>
    (points[b] - points[a]) * (points[c + 1] - points[a + 1]) >
      (points[b + 1] - points[a + 1]) * (points[c] - points[a]);
  const all = new Uint32Array(points.length / 2).map((_, i) => 2 * i);
  // Nothing inside the outermost points along the diagonals can be a corner, which leaves few to sort.
  const outermost = [[1, 1], [-1, 1], [-1, -1], [1, -1]].map(([dx, dy]) =>
    all.reduce((best, at) =>
      dx * (points[at] - points[best]) + dy * (points[at + 1] - points[best + 1]) > 0 ? at : best
    )
  );
  const order = all.filter((at) => !outermost.every((corner, i) => turnsLeft(corner, outermost[(i + 1) % 4], at)))
    .sort((a, b) => points[a] - points[b] || points[a + 1] - points[b + 1]);
  return [order, order.toReversed()].flatMap((sweep) => {
    checkpoint();
    const chain: number[] = [];
    for (const next of sweep) {
      while (chain.length > 1 && !turnsLeft(chain[chain.length - 2], chain[chain.length - 1], next)) chain.pop();
      chain.push(next);
    }
    return chain.slice(0, -1).flatMap((at) => [points[at], points[at + 1]]);
  });
}
