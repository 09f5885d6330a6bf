import { coordinatesWhere, type PointSet } from "../../../geometry/point-set.ts";
import { canonicalPlaces } from "../../../geometry/points.ts";
import { shortSide, sides, type StudyWindow } from "../../../geometry/window.ts";
import { concatenate } from "../../../numeric/buffers.ts";
import type { Random } from "../../../numeric/random.ts";
import { defineNullModel } from "../../../simulation/null-model.ts";

/** The places stay put, and their types are dealt again. */
export const labellingNull = defineNullModel<Required<Pick<PointSet, "coordinates" | "types">>>({
  name: "labelling",
  source: "shuffled types",
  sampler({ coordinates, types }, { dimension }) {
    const places = canonicalPlaces(coordinates, dimension), sorted = types.toSorted();
    return (random) => ({ coordinates: places, types: random.shuffle(sorted.slice()) });
  },
});

export const shuffledMarksNull = defineNullModel<Required<Pick<PointSet, "coordinates" | "marks">>>({
  name: "shuffled-marks",
  source: "shuffled marks",
  sampler({ coordinates, marks }, { dimension }) {
    const places = canonicalPlaces(coordinates, dimension), sorted = marks.toSorted();
    return (random) => ({ coordinates: places, marks: random.shuffle(sorted.slice()) });
  },
});

/** The points of one type. */
export type Population = Pick<PointSet, "coordinates" | "weights">;

/** Two populations as one point set, of the types 0 and 1. */
export function joinPopulations(from: Population, to: Population, dimension: number): PointSet {
  const coordinates = concatenate([from.coordinates, to.coordinates]);
  const types = new Uint16Array(coordinates.length / dimension).fill(1, from.coordinates.length / dimension);
  return { coordinates, types, weights: from.weights && to.weights && concatenate([from.weights, to.weights]) };
}

const LEAST_KEPT = 0.25;

/**
 * The population moved as a whole, with the share of it that is left. In a box it wraps around. Elsewhere the points
 * that leave are dropped, and a shift that leaves too few is drawn again, a little shorter.
 */
export function shiftPopulation(
  { coordinates, weights }: Population,
  window: StudyWindow,
  random: Random,
): Population & { share: number } {
  const { dimension, min } = window;
  if (window.shape.kind === "box") {
    const lengths = sides(window), shift = lengths.map((side) => side * random.uniform());
    const wrap = (value: number, axis: number) => min[axis] + (value - min[axis] + shift[axis]) % lengths[axis];
    return { coordinates: coordinates.map((value, i) => wrap(value, i % dimension)), weights, share: 1 };
  }
  for (let longest = shortSide(window) / 2;; longest *= 0.99) {
    const length = longest * Math.sqrt(random.uniform()), angle = 2 * Math.PI * random.uniform();
    const shift = [length * Math.cos(angle), length * Math.sin(angle)];
    const moved = coordinates.map((value, i) => value + shift[i & 1]);
    const stays = new Uint8Array(moved.length / 2).map((_, i) => Number(window.contains(moved, i)));
    const kept = coordinatesWhere(moved, 2, (i) => stays[i] === 1), share = kept.length / moved.length;
    if (share >= LEAST_KEPT) return { coordinates: kept, weights: weights?.filter((_, i) => stays[i]), share };
  }
}

/** Each population keeps its own pattern, and the first is moved against the second. */
export const shiftNull = defineNullModel<{ from: Population; to: Population }>({
  name: "shift",
  source: "shifted types",
  sampler: ({ from, to }, window) => (random) => {
    const shifted = shiftPopulation(from, window, random);
    return { ...joinPopulations(shifted, to, window.dimension), share: shifted.share };
  },
});
