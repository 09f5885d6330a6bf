import { checkpoint } from "../checkpoint.ts";
import { allocate, loadKernel } from "../wasm/load-kernel.ts";
import { NEAREST_BINARY } from "../wasm/nearest-binary.ts";
import type { Bounds } from "./cell-grid.ts";

/** The exports of tools/wasm/kernels/nearest.ts. */
interface NearestKernel {
  memory: WebAssembly.Memory;
  searchAdjoining(
    points: number,
    slots: number,
    starts: number,
    pitch: number,
    found: number,
    first: number,
    end: number,
  ): void;
}

/** One for each thread, so a grid holds only until the next is filled. */
let shared: NearestKernel | undefined;

/** The kernel reads this many numbers beyond each end of the points. */
const RIM = 16, POINTS_PER_CALL = 1024;

/** In a folded grid, a search that has gone this many cells out is better made in a tree. */
const MAX_FOLDED_RING = 32;
const MAX_CELLS_ACROSS = 2 ** 30;

/**
 * Square cells over points in the plane, for finding nearest neighbours. Where there would be far more cells than
 * points, as for tight clusters, the rows of cells are wound around a short table. Far cells then share a slot, which
 * only adds candidates.
 */
export class NearestGrid {
  /** The coordinates in the order of their slots, and the original index of each. */
  points = new Float64Array(0);
  indices = new Int32Array(0);
  /** The mean, over points, of the number of points in the same slot. */
  crowding = 0;
  readonly #kernel = shared ??= loadKernel<NearestKernel>(NEAREST_BINARY);
  #count = 0;
  #starts = new Int32Array(0);
  #sortedSlots = new Int32Array(0);
  #least = new Float64Array(0);
  #left = 0.5;
  #down = 0.5;
  #perUnit = 0.5;
  #columns = 0;
  #rows = 0;
  /** How many slots on the next row of cells begins, and one less than the table's length, a power of two. */
  #pitch = 0;
  #mask = 0;
  #isFolded = false;

  fill(coordinates: Float64Array, { min, max }: Bounds, size: number): void {
    const count = this.#count = coordinates.length / 2, left = this.#left = min[0], down = this.#down = min[1];
    const longest = Math.max(max[0] - left, max[1] - down);
    const perUnit = this.#perUnit = 1 / (Math.max(size, longest / MAX_CELLS_ACROSS) || 1);
    const columns = this.#columns = ((max[0] - left) * perUnit | 0) + 1,
      rows = this.#rows = ((max[1] - down) * perUnit | 0) + 1;
    const needed = (rows + 2) * columns + 4, isFolded = this.#isFolded = needed > 4 * count + 64;
    const length = 2 ** Math.ceil(Math.log2(isFolded ? 2 * count + 64 : needed)), mask = this.#mask = length - 1;
    const pitch = this.#pitch = isFolded ? 0.618 * Math.sqrt(length) | 1 : columns;
    const { memory } = this.#kernel,
      sizes = [8 * (2 * count + 2 * RIM), 4 * (length + 1), 4 * count, 4 * count, 8 * count];
    const [pointsAt, startsAt, sortedAt, indicesAt, leastAt] = allocate(memory, sizes),
      buffer = memory.buffer as ArrayBuffer;
    const rimmed = new Float64Array(buffer, pointsAt, 2 * count + 2 * RIM).fill(Infinity, 0, RIM).fill(Infinity, -RIM);
    const points = this.points = rimmed.subarray(RIM, -RIM),
      indices = this.indices = new Int32Array(buffer, indicesAt, count);
    const starts = this.#starts = new Int32Array(buffer, startsAt, length + 1).fill(0);
    const sorted = this.#sortedSlots = new Int32Array(buffer, sortedAt, count);
    // The room of the answers holds the slots until the points are sorted.
    const slots = new Int32Array(buffer, leastAt, count);
    this.#least = new Float64Array(buffer, leastAt, count);
    let squares = 0;
    for (let i = 0; i < count; i++) {
      const column = (coordinates[2 * i] - left) * perUnit | 0, row = (coordinates[2 * i + 1] - down) * perUnit | 0;
      squares += 2 * starts[slots[i] = Math.imul(row + 1, pitch) + column + 1 & mask]++ + 1;
    }
    this.crowding = squares / count;
    for (let slot = 0, end = 0; slot <= length; slot++) starts[slot] = end += starts[slot];
    for (let i = count - 1; i >= 0; i--) {
      const at = --starts[slots[i]];
      indices[at] = i;
      sorted[at] = slots[i];
      points[2 * at] = coordinates[2 * i];
      points[2 * at + 1] = coordinates[2 * i + 1];
    }
  }

  /** For each sorted point, the squared distance to its nearest neighbour; NaN where a tree should find it. */
  nearestOfEach(): Float64Array {
    const { points } = this, starts = this.#starts, pitch = this.#pitch, count = this.#count, least = this.#least;
    // The points at the table's two ends have adjoining cells at its other end, and are left to the wider search.
    const first = starts[pitch + 1], last = starts[this.#mask - pitch];
    const [pointsAt, slotsAt, startsAt] = [points.byteOffset, this.#sortedSlots.byteOffset, starts.byteOffset];
    least.fill(Infinity);
    for (let from = first; from < last; from += POINTS_PER_CALL) {
      checkpoint();
      const to = Math.min(last, from + POINTS_PER_CALL);
      this.#kernel.searchAdjoining(pointsAt, slotsAt, startsAt, pitch, least.byteOffset, from, to);
    }
    // A neighbour closer than a cell's side, less a margin for rounding, cannot be beaten from further cells.
    const certain = (0.999 / this.#perUnit) ** 2;
    for (let i = 0; i < count; i++) {
      if ((i & 1023) === 0) checkpoint();
      if (least[i] >= certain) this.#search(points, i, i, least);
    }
    return least;
  }

  /** The squared distance from each place to the nearest point; NaN where a tree should find it. */
  nearestFrom(places: Float64Array, squares: Float64Array): void {
    for (let place = 0; 2 * place < places.length; place++) {
      if ((place & 63) === 0) checkpoint();
      squares[place] = Infinity;
      this.#search(places, place, -1, squares);
    }
  }

  /** Lowers `least[place]` to the nearest point's. It searches the square about the best circle so far, or ever larger ones. */
  #search(places: Float64Array, place: number, own: number, least: Float64Array): void {
    const { points } = this, starts = this.#starts, mask = this.#mask, pitch = this.#pitch, perUnit = this.#perUnit;
    const x = places[2 * place],
      y = places[2 * place + 1],
      u = (x - this.#left) * perUnit,
      v = (y - this.#down) * perUnit;
    const count = this.#count;
    let best = least[place];
    for (let wanted = own < 0 ? 1 : 2.5; wanted <= (this.#isFolded ? MAX_FOLDED_RING : MAX_CELLS_ACROSS); wanted *= 2) {
      const needed = 1.000001 * Math.sqrt(best) * perUnit + 1e-6, radius = Math.min(needed, wanted);
      const left = Math.min(this.#columns, Math.max(0, u - radius)) | 0,
        right = Math.max(left, Math.min(this.#columns, u + radius + 1)) | 0;
      const top = Math.max(0, Math.min(this.#rows, v + radius + 1)) | 0;
      for (let row = Math.min(top, Math.max(0, v - radius)) | 0; row < top; row++) {
        const from = Math.imul(row + 1, pitch) + left + 1 & mask, to = from + right - left;
        // A run that passes the table's end goes on from its start.
        for (let next = starts[from], end = to > mask ? count + starts[to & mask] : starts[to]; next < end; next++) {
          const other = next < count ? next : next - count;
          const dx = points[2 * other] - x, dy = points[2 * other + 1] - y, squared = dx * dx + dy * dy;
          if (squared < best && other !== own) best = squared;
        }
      }
      least[place] = best;
      if (1.000001 * Math.sqrt(best) * perUnit + 1e-6 <= radius) return;
    }
    least[place] = NaN;
  }
}
