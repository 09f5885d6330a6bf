import { checkpoint } from "../checkpoint.ts";

/** A set of places, told apart by hashing the bits of their coordinates. */
export class PlaceSet {
  /** The places in the order in which they were first added. */
  readonly #places: Float64Array;
  readonly #words: Int32Array;
  readonly #slots: Int32Array;
  size = 0;

  constructor(private readonly dimension: number, capacity: number) {
    this.#places = new Float64Array((capacity + 1) * dimension);
    this.#words = new Int32Array(this.#places.buffer);
    this.#slots = new Int32Array(2 ** Math.ceil(Math.log2(2 * capacity + 1))).fill(-1);
  }

  get coordinates(): Float64Array {
    return this.#places.subarray(0, this.size * this.dimension);
  }

  /** Adds a point's place unless it is there already, and returns its number. */
  add(coordinates: Float64Array, point: number): number {
    const { dimension } = this,
      words = this.#words,
      slots = this.#slots,
      length = 2 * dimension,
      start = this.size * length;
    // Adding zero turns −0 into 0.
    for (let axis = 0; axis < dimension; axis++) {
      this.#places[start / 2 + axis] = coordinates[point * dimension + axis] + 0;
    }
    let hash = 0;
    for (let k = 0; k < length; k++) {
      hash = Math.imul(hash ^ words[start + k], 0x85ebca6b);
      hash = Math.imul(hash ^ (hash >>> 15), 0xc2b2ae35);
      hash ^= hash >>> 16;
    }
    for (let slot = hash & (slots.length - 1);; slot = (slot + 1) & (slots.length - 1)) {
      if (slots[slot] < 0) return slots[slot] = this.size++;
      let k = 0;
      while (k < length && words[slots[slot] * length + k] === words[start + k]) k++;
      if (k === length) return slots[slot];
    }
  }
}

/** Each place once, with how many of the points lie there. */
export function distinctPlaces(
  coordinates: Float64Array,
  dimension: number,
): { coordinates: Float64Array; copies: Int32Array } {
  const count = coordinates.length / dimension, places = new PlaceSet(dimension, count), copies = new Int32Array(count);
  for (let point = 0; point < count; point++) {
    if ((point & 0xffff) === 0) checkpoint();
    copies[places.add(coordinates, point)]++;
  }
  return { coordinates: places.coordinates, copies: copies.subarray(0, places.size) };
}
