import { PlaceSet } from "../geometry/distinct-places.ts";
import { defineNullModel, nullSampler, type NullSpec } from "./null-model.ts";

/** For each axis, the grid of the recorded values. `lean` is −½ where they were rounded down, ½ up, and else 0. */
export type Lattice = { origin: number; step: number; lean: number }[];

/** A lattice that is nearly full leaves few places free, and the last of them may never be drawn. */
const MAX_DRAWS = 50;

/** Data must be put on the lattice by the same arithmetic as simulations, or their last digits would tell them apart. */
export function roundToLattice(coordinates: Float64Array, lattice: Lattice, leans = false): Float64Array {
  return coordinates.map((value, i) => {
    const { origin, step, lean } = lattice[i % lattice.length];
    return origin + step * Math.round((value - origin) / step + (leans ? lean : 0));
  });
}

/** Another null model's points, rounded as the data were. With `isDistinct`, no two share a place. */
export const roundedNull = defineNullModel<{ base: NullSpec; count: number; lattice: Lattice; isDistinct: boolean }>({
  name: "rounded",
  source: "random patterns, rounded alike",
  sampler({ base, count, lattice, isDistinct }, window) {
    const draw = nullSampler(base, window), { dimension } = window;
    // The slack keeps a line of the lattice that lies along a box's side, whatever its last digit.
    const isInside = (points: Float64Array, i: number) =>
      window.shape.kind === "box"
        ? window.boundaryDistance(points, i) > -lattice[0].step / 100
        : window.contains(points, i);
    return (random) => {
      const coordinates = new Float64Array(count * dimension), taken = isDistinct && new PlaceSet(dimension, count);
      let kept = 0;
      for (let draws = 0; kept < count && draws < MAX_DRAWS; draws++) {
        const rounded = roundToLattice(draw(random).coordinates, lattice, true);
        for (let i = 0; i * dimension < rounded.length && kept < count; i++) {
          if (!isInside(rounded, i) || taken && taken.add(rounded, i) < kept) continue;
          for (let axis = 0; axis < dimension; axis++) {
            coordinates[kept * dimension + axis] = rounded[i * dimension + axis];
          }
          kept++;
        }
      }
      return { coordinates: coordinates.subarray(0, kept * dimension) };
    };
  },
});
