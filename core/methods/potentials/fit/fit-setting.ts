import type { StudyWindow } from "../../../geometry/window-shape.ts";
import { createWindow } from "../../../geometry/window.ts";
import { mean, sum } from "../../../numeric/summaries.ts";
import { familyOf, resolutionOf } from "../model/families.ts";
import { cutoffOf, lengthOf, MAX_HARD_CORE_ALPHA, type PotentialCandidate, shapeOf } from "../model/potential.ts";
import { type GibbsSetting, neighbourhoodRadius } from "../model/setting.ts";

/** A setting, with what fitting needs to know of it. Plain data. */
export interface FitSetting extends GibbsSetting {
  /** Pairs are summed out to here, which is the diameter unless there are thousands of points. */
  pairRange: number;
  /** The step in log distance that follows the steepest of the potentials. */
  coarseStep: number;
  /** With free edges, at widening steps of distance: the mean share of the window that stays inside when so shifted. */
  overlaps?: number[];
}

const OVERLAP_STEPS = 16, DIRECTIONS = 8;

/** The exact overlap of a polygon with more corners takes too long. */
const MAX_CORNERS = 100, PROBES = 1000;

/** The area that stays inside under a shift: for a detailed polygon, as the share of evenly spread places that do. */
function overlapOf(window: StudyWindow): (shift: number[]) => number {
  const { shape, min, max, volume } = window;
  if (shape.kind !== "polygon" || sum(shape.rings.map(({ length }) => length / 2)) <= MAX_CORNERS) {
    return (shift) => window.overlap(shift);
  }
  const places: Float64Array[] = [], moved = new Float64Array(2);
  for (let k = 1; places.length < PROBES && k < 1000 * PROBES; k++) {
    // Roberts's additive sequence.
    const place = Float64Array.of(0.7548776662466927, 0.5698402909980532).map((step, axis) =>
      min[axis] + (k * step % 1) * (max[axis] - min[axis])
    );
    if (window.contains(place, 0)) places.push(place);
  }
  if (places.length < PROBES) return (shift) => window.overlap(shift);
  const staysInside = (place: Float64Array, shift: number[]) => {
    moved.set([place[0] + shift[0], place[1] + shift[1]]);
    return window.contains(moved, 0);
  };
  return (shift) => volume * places.filter((place) => staysInside(place, shift)).length / PROBES;
}

function meanOverlaps({ window: shape, diameter, dimension, volume }: GibbsSetting): number[] {
  const overlap = overlapOf(createWindow(shape));
  const directions = Array.from({ length: DIRECTIONS }, (_, k) => {
    const along = (k + 0.5) / DIRECTIONS;
    if (dimension === 2) return [Math.cos(Math.PI * along), Math.sin(Math.PI * along)];
    const across = Math.sqrt(1 - along ** 2), goldenTurn = k * Math.PI * (3 - Math.sqrt(5));
    return [across * Math.cos(goldenTurn), across * Math.sin(goldenTurn), along];
  });
  return Array.from({ length: OVERLAP_STEPS + 1 }, (_, step) => {
    const distance = diameter * (step / OVERLAP_STEPS) ** 2;
    return mean(directions.map((direction) => overlap(direction.map((part) => part * distance)))) / volume;
  });
}

/** Far enough for a potential whose length is fixed, whatever its shape turns out to be. */
function fixedRange({ family, fixed, powers }: PotentialCandidate, dimension: number): number {
  const length = lengthOf(fixed),
    shape = family === "soft-core" ? fixed.exponent ?? dimension + 1 : MAX_HARD_CORE_ALPHA;
  return length === undefined ? 0 : 1.3 * cutoffOf({ family, shape, length, powers });
}

export function candidateResolution(candidate: PotentialCandidate): number {
  return resolutionOf(familyOf(candidate), shapeOf(candidate.fixed));
}

export function createFitSetting(setting: GibbsSetting, candidates: PotentialCandidate[] = []): FitSetting {
  const { periodic, dimension, count, diameter } = setting;
  const usual = neighbourhoodRadius(setting, Math.max(dimension === 2 ? 500 : 4000, 4e6 / count));
  return {
    ...setting,
    pairRange: Math.min(diameter, Math.max(usual, ...candidates.map((candidate) => fixedRange(candidate, dimension)))),
    coarseStep: Math.min(0.05, ...candidates.map(candidateResolution)),
    overlaps: periodic ? undefined : meanOverlaps(setting),
  };
}

/** With free edges: of the pairs so far apart that have one point in the window, the share that have both. */
export function pairShare({ overlaps, diameter }: FitSetting): ((distance: number) => number) | undefined {
  return overlaps && ((distance) => {
    const position = OVERLAP_STEPS ** 2 * distance / diameter, step = Math.floor(Math.sqrt(position));
    if (step >= OVERLAP_STEPS) return 0;
    return overlaps[step] + (overlaps[step + 1] - overlaps[step]) * (position - step ** 2) / (2 * step + 1);
  });
}
