import { OrderSorter } from "../numeric/order-sorter.ts";
import { growByBoruvka } from "./boruvka.ts";
import { delaunayEdges } from "./delaunay.ts";
import { EdgeList, Forest } from "./forest.ts";
import { GridKruskal } from "./grid-kruskal.ts";

/** Euclidean minimum spanning trees, for one pattern after another. Its buffers are reused. */
export class SpanningTrees {
  readonly #forest = new Forest();
  readonly #byGrid = new GridKruskal();

  constructor(private readonly dimension: number) {}

  /** The n − 1 edges from the shortest up, those of length zero included. Valid until the next call. */
  edges(coordinates: Float64Array): EdgeList {
    const forest = this.#forest, count = coordinates.length / this.dimension;
    if (this.dimension === 2 && count > 1) {
      if (this.#byGrid.grow(forest, coordinates)) return forest.edges;
      forest.reset(count);
      forest.joinShortest(delaunayEdges(coordinates));
      // The triangulation leaves out duplicates and collinear input, and then the general route takes over.
      if (forest.isOneTree) return forest.edges;
    }
    forest.reset(count);
    growByBoruvka(forest, coordinates, this.dimension);
    const { from, to, squaredLengths } = forest.edges, sorted = new EdgeList();
    for (const edge of new OrderSorter().sort(squaredLengths, forest.edges.count)) {
      sorted.add(from[edge], to[edge], squaredLengths[edge]);
    }
    return sorted;
  }
}
