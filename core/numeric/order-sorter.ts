import { withRoom } from "./buffers.ts";

const INSERTION_LIMIT = 24;

/**
 * Finds the order of finite numbers with no comparison callback: it deals them into as many even buckets as there
 * are numbers, deals crowded buckets again, and finishes by insertion. Stable. Its buffers are reused.
 */
export class OrderSorter {
  /** After `sort`, the keys themselves in ascending order. */
  sorted = new Float64Array(0);
  #order = new Int32Array(0);
  #spareKeys = new Float64Array(0);
  #spareOrder = new Int32Array(0);
  #starts = new Int32Array(0);

  /** The indices of the first `count` keys, from the least key to the greatest. Valid until the next call. */
  sort(keys: Float64Array, count = keys.length): Int32Array {
    const sorted = this.sorted = withRoom(this.sorted, count), order = this.#order = withRoom(this.#order, count);
    this.#spareKeys = withRoom(this.#spareKeys, count);
    this.#spareOrder = withRoom(this.#spareOrder, count);
    this.#starts = withRoom(this.#starts, count + 1);
    for (let i = 0; i < count; i++) {
      sorted[i] = keys[i];
      order[i] = i;
    }
    const crowded = count > INSERTION_LIMIT ? [0, count] : [];
    while (crowded.length > 0) {
      const end = crowded.pop()!;
      this.#deal(crowded.pop()!, end, crowded);
    }
    for (let i = 1; i < count; i++) {
      const key = sorted[i], index = order[i];
      let at = i;
      for (; at > 0 && sorted[at - 1] > key; at--) {
        sorted[at] = sorted[at - 1];
        order[at] = order[at - 1];
      }
      sorted[at] = key;
      order[at] = index;
    }
    return order.subarray(0, count);
  }

  #deal(start: number, end: number, crowded: number[]): void {
    const { sorted } = this, order = this.#order, keys = this.#spareKeys, indices = this.#spareOrder;
    const starts = this.#starts, count = end - start;
    let least = Infinity, greatest = -Infinity;
    for (let i = 0; i < count; i++) {
      const key = keys[i] = sorted[start + i];
      indices[i] = order[start + i];
      if (key < least) least = key;
      if (key > greatest) greatest = key;
    }
    const scale = (count - 1) / (greatest - least);
    if (!(scale > 0 && scale < Infinity)) return;
    starts.fill(0, 0, count + 1);
    for (let i = 0; i < count; i++) starts[((keys[i] - least) * scale | 0) + 1]++;
    for (let bucket = 0; bucket < count; bucket++) {
      const size = starts[bucket + 1], first = starts[bucket];
      if (size > INSERTION_LIMIT) crowded.push(start + first, start + first + size);
      starts[bucket + 1] = first + size;
    }
    for (let i = 0; i < count; i++) {
      const at = start + starts[(keys[i] - least) * scale | 0]++;
      sorted[at] = keys[i];
      order[at] = indices[i];
    }
  }
}
