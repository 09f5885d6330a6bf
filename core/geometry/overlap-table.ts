import { checkpoint } from "../checkpoint.ts";
import type { PolygonShape, StudyWindow } from "./window-shape.ts";

const DIRECTIONS = 256, MIN_STEPS = 32, MAX_STEPS = 512;
/** Below this share of the window, the error would be too large a part of the overlap. */
const LEAST_TABULATED = 0.1;

function perimeterOf({ rings }: PolygonShape): number {
  let total = 0;
  for (const ring of rings) {
    for (let i = 0; i < ring.length; i += 2) {
      total += Math.hypot(ring[i] - ring.at(i - 2)!, ring[i + 1] - ring.at(i - 1)!);
    }
  }
  return total;
}

/**
 * A polygon's overlap with its shifted copy, for shifts up to `reach`, to within 0.5% of its area. It is interpolated
 * along rays from no shift, where it has a peak, and each node is worked out exactly when it is first needed.
 */
export function tabulateOverlap(window: StudyWindow, shape: PolygonShape, reach: number): StudyWindow["overlap"] {
  const longest = 1.415 * reach, wanted = Math.ceil(16 * longest * perimeterOf(shape) / window.volume);
  const steps = Math.max(MIN_STEPS, Math.min(MAX_STEPS, wanted)),
    nodes = new Float64Array((steps + 1) * (DIRECTIONS + 1)).fill(NaN);
  function nodeAt(step: number, direction: number): number {
    const at = step * (DIRECTIONS + 1) + direction;
    if (!Number.isNaN(nodes[at])) return nodes[at];
    checkpoint();
    const length = longest * step / steps, across = 2 * direction / DIRECTIONS - 1;
    return nodes[at] = window.overlap([length * across, length * (1 - Math.abs(across))]);
  }
  return (offset) => {
    // Lengths are |x| + |y|, which needs no angle. A shift and its opposite give one overlap.
    const x = offset[1] < 0 ? -offset[0] : offset[0], length = Math.abs(x) + Math.abs(offset[1]);
    if (length === 0) return window.volume;
    const out = length / longest * steps, around = (x / length + 1) * DIRECTIONS / 2;
    const step = out | 0, direction = Math.min(DIRECTIONS - 1, around | 0), a = out - step, b = around - direction;
    const overlap = (1 - a) * ((1 - b) * nodeAt(step, direction) + b * nodeAt(step, direction + 1)) +
      a * ((1 - b) * nodeAt(step + 1, direction) + b * nodeAt(step + 1, direction + 1));
    return overlap < LEAST_TABULATED * window.volume ? window.overlap(offset) : overlap;
  };
}
