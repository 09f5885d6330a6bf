import { checkpoint } from "../../../checkpoint.ts";
import type { DiscShape, StudyWindow } from "../../../geometry/window-shape.ts";
import { gaussLegendre } from "../../../numeric/quadrature.ts";
import { DistanceHistogram, type DistanceNodes } from "./distance-histogram.ts";

/** Takes a sliver of boundary: its squared distance from a point in units of the range, and the signed angle it fills. */
type Exit = (squared: number, angle: number) => void;

/** A boundary nearer than this, in units of the range, passes through the point. */
const TOUCHING = 1e-12;

const RULES = [2, 4, 8].map(gaussLegendre);

/** Visits quadrature nodes t = `near` sinh u between two ends, which crowd where the boundary is nearest. */
function alongBoundary(near: number, from: number, to: number, visit: (t: number, weight: number) => void): void {
  const start = Math.asinh(from / near), span = Math.asinh(to / near) - start;
  const panels = Math.ceil(span / 0.75), width = span / panels;
  const { nodes, weights } = RULES[span < 0.01 ? 0 : span < 0.1 ? 1 : 2];
  for (let panel = 0; panel < panels; panel++) {
    for (let i = 0; i < nodes.length; i++) {
      const growth = Math.exp(start + width * (panel + nodes[i])), decay = 1 / growth;
      visit(near * (growth - decay) / 2, near * (growth + decay) / 2 * width * weights[i]);
    }
  }
}

function ringExits(ring: number[], x: number, y: number, range: number, exit: Exit): void {
  for (let at = 0, before = ring.length - 2; at < ring.length; before = at, at += 2) {
    const ax = ring[before] - x, ay = ring[before + 1] - y;
    const dx = ring[at] - ring[before],
      dy = ring[at + 1] - ring[before + 1],
      bound = range + Math.abs(dx) + Math.abs(dy);
    if (ax * ax + ay * ay > bound * bound) continue;
    const length = Math.sqrt(dx * dx + dy * dy);
    const across = (ax * dy - ay * dx) / length / range, height = Math.abs(across);
    if (height >= 1 || height < TOUCHING) continue;
    const along = (ax * dx + ay * dy) / length / range, chord = Math.sqrt(1 - height * height);
    const from = Math.max(along, -chord), to = Math.min(along + length / range, chord);
    if (from >= to) continue;
    alongBoundary(height, from, to, (t, weight) => {
      const squared = height * height + t * t;
      exit(squared, across * weight / squared);
    });
  }
}

function discExits({ centre, radius }: DiscShape, x: number, y: number, range: number, exit: Exit): void {
  const outer = radius / range, offset = Math.min(outer, Math.hypot(x - centre[0], y - centre[1]) / range);
  const gap = outer - offset, spread = 4 * outer * offset;
  if (gap >= 1) return;
  const widest = 2 * Math.asin(Math.sqrt(Math.min(1, (1 - gap * gap) / spread)));
  // The turn is measured at the disc's centre, from the nearest part of its rim; each side gives the same.
  alongBoundary(Math.max(gap, TOUCHING) / outer, 0, widest, (turn, weight) => {
    const bend = spread * Math.sin(turn / 2) ** 2, squared = gap * gap + bend;
    exit(squared, (2 * outer * gap + bend) * weight / squared);
  });
}

function findExits({ shape, min, max }: StudyWindow, x: number, y: number, range: number, exit: Exit): void {
  if (shape.kind === "disc") return discExits(shape, x, y, range, exit);
  const rings = shape.kind === "polygon"
    ? shape.rings
    : [[min[0], min[1], max[0], min[1], max[0], max[1], min[0], max[1]]];
  for (const ring of rings) ringExits(ring, x, y, range, exit);
}

export interface ExposureOptions {
  range: number;
  periodic: boolean;
  bits: number;
  /** The squared distance, in units of the range, below which the area is too small to matter. */
  from: number;
  /** Lets one point stand for all those in its small square. */
  isRough?: boolean;
}

const SQUARES_IN_RANGE = 8;

/** For each point: how many it stands for. */
function representatives(coordinates: Float64Array, { min, max }: StudyWindow, side: number): Float64Array {
  const counts = new Float64Array(coordinates.length / 2), firsts = new Map<number, number>();
  const columns = Math.ceil((max[0] - min[0]) / side) + 1;
  for (let i = 0; i < counts.length; i++) {
    const square = Math.floor((coordinates[2 * i] - min[0]) / side) +
      columns * Math.floor((coordinates[2 * i + 1] - min[1]) / side);
    if (!firsts.has(square)) firsts.set(square, i);
    counts[firsts.get(square)!]++;
  }
  return counts;
}

/**
 * The area in which neighbours could have been seen, by distance, summed over the points. The circle about a point
 * loses angle only where it crosses the boundary, so one pass along the boundary within range gives every distance.
 */
export function exposureNodes(coordinates: Float64Array, window: StudyWindow, options: ExposureOptions): DistanceNodes {
  const { range, periodic, bits, from } = options, steps = new DistanceHistogram(bits);
  if (periodic) return steps.stepFunctionNodes(Math.PI * coordinates.length / 2, from);
  // The element of area is half the angle times the change in squared distance.
  const exit: Exit = (squared, angle) => steps.add(Math.min(squared, 1 - Number.EPSILON), weight * angle / 2);
  const weights = options.isRough ? representatives(coordinates, window, range / SQUARES_IN_RANGE) : undefined;
  let shareAtRange = 0, weight = 1;
  for (let at = 0; at < coordinates.length; at += 2) {
    weight = weights?.[at / 2] ?? 1;
    if (weight === 0) continue;
    checkpoint();
    const x = coordinates[at], y = coordinates[at + 1];
    shareAtRange += weight * window.circleShare(x, y, range)(range);
    findExits(window, x, y, range, exit);
  }
  return steps.stepFunctionNodes(Math.PI * shareAtRange, from);
}
