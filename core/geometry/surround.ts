import { checkpoint } from "../checkpoint.ts";
import { EdgeIndex } from "./edge-index.ts";

/** Nodes of the grid are numbered column + row × this. Only those near a segment are ever stored. */
const ROW = 2 ** 25;

/** The margin in cells, and how far a simplified ring may stray from the traced one. */
const MARGIN = 2, TOLERANCE = 0.4;

function distanceToSegment(x: number, y: number, [ax, ay, bx, by]: number[]): number {
  const dx = bx - ax, dy = by - ay;
  const along = Math.max(0, Math.min(1, ((x - ax) * dx + (y - ay) * dy) / (dx * dx + dy * dy) || 0));
  return Math.sqrt((x - ax - along * dx) ** 2 + (y - ay - along * dy) ** 2);
}

function distancesNear(segments: number[][]): Map<number, number> {
  const distances = new Map<number, number>(), reach = MARGIN + 1.5;
  for (const segment of segments) {
    checkpoint();
    const [ax, ay, bx, by] = segment;
    for (let row = Math.floor(Math.min(ay, by) - reach); row <= Math.max(ay, by) + reach; row++) {
      for (let column = Math.floor(Math.min(ax, bx) - reach); column <= Math.max(ax, bx) + reach; column++) {
        const distance = distanceToSegment(column, row, segment), node = column + row * ROW;
        if (distance < (distances.get(node) ?? reach)) distances.set(node, distance);
      }
    }
  }
  return distances;
}

/** Marching squares: the rings along which the distance is the margin, with what is nearer on their left. */
function traceRings(distances: Map<number, number>): number[][] {
  const at = (node: number): number => distances.get(node) ?? Infinity, next = new Map<number, number>();
  for (const node of distances.keys()) {
    const corners = [node, node + 1, node + 1 + ROW, node + ROW], isNear = corners.map((corner) => at(corner) < MARGIN);
    // A side is twice the number of its first node, and one more if it is upright.
    const sides = [2 * node, 2 * node + 3, 2 * (node + ROW), 2 * node + 1];
    for (let side = 0; side < 4; side++) {
      if (!isNear[side] || isNear[(side + 1) % 4]) continue;
      let entry = (side + 1) % 4;
      while (!isNear[(entry + 1) % 4]) entry = (entry + 1) % 4;
      next.set(sides[side], sides[entry]);
    }
  }
  const rings: number[][] = [];
  for (const start of next.keys()) {
    const ring: number[] = [];
    for (let side = start; next.has(side);) {
      const node = Math.floor(side / 2), isUpright = side % 2 === 1, following = next.get(side)!;
      const share = (MARGIN - at(node)) / (at(node + (isUpright ? ROW : 1)) - at(node));
      const along = Math.max(0.01, Math.min(0.99, share));
      ring.push(node % ROW + (isUpright ? 0 : along), Math.floor(node / ROW) + (isUpright ? along : 0));
      next.delete(side);
      side = following;
    }
    rings.push(ring);
  }
  return rings;
}

/** Passes over each corner that lies within the tolerance of a straight side. */
function simplify(ring: number[]): number[] {
  const kept = ring.slice(0, 2);
  for (let from = 0, to = 4; to <= ring.length; to += 2) {
    const side = [ring[from], ring[from + 1], ring[to % ring.length], ring[(to + 1) % ring.length]];
    let between = from + 2;
    while (between < to && distanceToSegment(ring[between], ring[between + 1], side) <= TOLERANCE) between += 2;
    if (between < to) kept.push(ring[from = to - 2], ring[from + 1]);
  }
  return kept;
}

function isEnclosed(x: number, y: number, segments: number[][]): boolean {
  return segments.filter(([ax, ay, bx, by]) => ay > y !== by > y && ax + (y - ay) * (bx - ax) / (by - ay) > x).length %
      2 === 1;
}

/** The rings of a region widened by a margin. The region is given by its sides, each ax, ay, bx, by, in any order. */
export function surround(segments: number[][], margin: number): number[][] {
  const cell = margin / MARGIN;
  const origin = [0, 1].map((axis) =>
    segments.reduce((least, ends) => Math.min(least, ends[axis], ends[axis + 2]), Infinity) - 4 * margin
  );
  const inCells = segments.map((ends) => ends.map((value, i) => (value - origin[i % 2]) / cell));
  // Each segment has a ring on either side.
  const outer = traceRings(distancesNear(inCells)).filter(([x, y]) => !isEnclosed(x, y, inCells));
  const simple = outer.map(simplify);
  return (new EdgeIndex(simple).findFault() ? outer : simple)
    .map((ring) => ring.map((value, i) => origin[i % 2] + cell * value));
}
