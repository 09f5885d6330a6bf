import { ROUNDING_MARGIN } from "./close-pairs.ts";
import { Forest } from "./forest.ts";
import { NeighbourSearch } from "./neighbours.ts";

/** A point with `minPoints` within `distance`, itself included, is a core. */
export interface ClusterRule {
  distance: number;
  minPoints: number;
}

/** DBSCAN (Ester et al. 1996), for one pattern after another. It stores no pairs, so memory grows with the points. */
export class Dbscan {
  readonly #search: NeighbourSearch;
  readonly #forest = new Forest();

  constructor(private readonly dimension: number, private readonly rule: ClusterRule) {
    this.#search = new NeighbourSearch({ dimension, reach: rule.distance * ROUNDING_MARGIN, ordered: true });
  }

  /** For each point, a core that stands for its cluster, or −1. */
  rootsOf(coordinates: Float64Array): Int32Array {
    const count = coordinates.length / this.dimension, search = this.#search, forest = this.#forest;
    const isCore = new Uint8Array(count), anchors = new Int32Array(count).fill(-1);
    const nearest = new Float64Array(count).fill(Infinity);
    forest.reset(count);
    search.forEachPoint(coordinates, (point, found) => {
      if (found + 1 < this.rule.minPoints) return;
      const { neighbours, squaredDistances } = search;
      isCore[point] = 1;
      for (let i = 0; i < found; i++) {
        const other = neighbours[i], squared = squaredDistances[i];
        // Of two cores, the one that is visited later makes the join.
        if (isCore[other]) forest.join(point, other, squared);
        else if (
          squared < nearest[other] || squared === nearest[other] && this.#precedes(coordinates, point, anchors[other])
        ) {
          nearest[other] = squared;
          anchors[other] = point;
        }
      }
    });
    return anchors.map((anchor, point) =>
      isCore[point] ? forest.rootOf(point) : anchor < 0 ? -1 : forest.rootOf(anchor)
    );
  }

  /** A tie between two cores goes by their places, so that the order of the rows does not matter. */
  #precedes(coordinates: Float64Array, i: number, j: number): boolean {
    for (let axis = 0, { dimension } = this; axis < dimension; axis++) {
      const gap = coordinates[i * dimension + axis] - coordinates[j * dimension + axis];
      if (gap !== 0) return gap < 0;
    }
    return false;
  }
}
