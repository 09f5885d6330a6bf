import { checkpoint } from "../../checkpoint.ts";
import { boundsOf, CellGrid } from "../../geometry/cell-grid.ts";
import { squaredDistance } from "../../geometry/points.ts";
import { OrderSorter } from "../../numeric/order-sorter.ts";
import { firstReaching } from "../../numeric/summaries.ts";
import { pickItems, pickPoints } from "../keep-points.ts";
import type { Pattern } from "../types.ts";

/** Points in the order of their frames, and where each stood in the pattern. */
export type Sightings = Pattern & { frames: Float64Array; order: Int32Array };

export function sightingsOf({ ids: _, lines: __, marks: ___, ...pattern }: Pattern, frames: Float64Array): Sightings {
  const order = new OrderSorter().sort(frames);
  return { ...pickPoints(pattern, order), frames: pickItems(frames, order), order };
}

/**
 * Finds the sightings of the same type near one. Each cell keeps its own in the order of their frames, so a bead that
 * is seen in every frame costs no more for each sighting than a molecule does.
 */
export class SightingSearch {
  /** The sightings, cell by cell. The search numbers them by their places in this list. */
  readonly indices: Int32Array;
  readonly frames: Float64Array;
  readonly #types?: Uint16Array;
  readonly #grid: CellGrid;

  constructor({ coordinates, dimension, count, frames, types }: Sightings, private readonly distance: number) {
    const grid = this.#grid = new CellGrid(dimension), bounds = boundsOf(coordinates, dimension);
    grid.fill(coordinates, bounds, distance * (1 + 1e-9));
    this.indices = grid.indices.subarray(0, count);
    this.frames = pickItems(frames, this.indices);
    this.#types = types && pickItems(types, this.indices);
  }

  /** Visits those within the distance, from `firstLag` to `lastLag` frames later. A visit may return a shorter last lag. */
  near(own: number, firstLag: number, lastLag: number, visit: (other: number, lag: number) => number | void): void {
    if ((own & 255) === 0) checkpoint();
    const grid = this.#grid, { points, starts, cells, dimension } = grid, { frames } = this, types = this.#types;
    const frame = frames[own], limit = this.distance ** 2, at = own * dimension;
    const column = grid.cellAt(0, points[at]), row = dimension > 1 ? grid.cellAt(1, points[at + 1]) : 0;
    const layer = dimension > 2 ? grid.cellAt(2, points[at + 2]) : 0;
    for (let k = Math.max(0, layer - 1); k <= layer + 1 && k < cells[2]; k++) {
      for (let j = Math.max(0, row - 1); j <= row + 1 && j < cells[1]; j++) {
        for (let i = Math.max(0, column - 1); i <= column + 1 && i < cells[0]; i++) {
          const cell = (k * cells[1] + j) * cells[0] + i, end = starts[cell + 1];
          let other = firstReaching(frames, frame + firstLag, starts[cell], end);
          for (; other < end && frames[other] - frame <= lastLag; other++) {
            if (other === own || types && types[other] !== types[own]) continue;
            if (squaredDistance(points, dimension, own, other) > limit) continue;
            lastLag = visit(other, frames[other] - frame) ?? lastLag;
          }
        }
      }
    }
  }
}
