/** A coordinate is a signed 32-bit share of its period, so that differences wrap round the torus by overflowing. */
export const TURN = 2 ** 32;

/** A point takes four slots: x, y, z, and its rank in its cell. It is known by the first of them. */
export const SLOTS = 4;
const RANK = 3;

/** Points on a torus, sorted into cells. Taking one out or putting one in costs the same however many there are. */
export class CellLists {
  readonly points: Int32Array;
  /** For each cell in turn, the `adjacentCount` cells that touch it, itself included. */
  readonly adjacent: Int32Array;
  readonly adjacentCount: number;
  /** What `gather` found. */
  readonly gathered: Int32Array;
  /** No cell holds more points. */
  fullest = 0;
  readonly #counts: Int32Array;
  readonly #across: Int32Array;
  /** Each cell's points, with room for `#capacity`. */
  #members: Int32Array;
  #capacity = 8;

  /** @param across The number of cells along each of three axes. */
  constructor(count: number, across: number[]) {
    const cells = across[0] * across[1] * across[2];
    this.#across = Int32Array.from(across);
    this.points = new Int32Array(SLOTS * count);
    this.gathered = new Int32Array(count + 4);
    this.#counts = new Int32Array(cells);
    this.#members = new Int32Array(cells * this.#capacity);
    this.adjacentCount = this.countWithin(1);
    this.adjacent = new Int32Array(cells * this.adjacentCount);
    for (let cell = 0; cell < cells; cell++) this.listWithin(cell, 1, this.adjacent, cell * this.adjacentCount);
  }

  /** How many cells lie at most `rings` cells from any one. */
  countWithin(rings: number): number {
    return this.#across.reduce((product, cells) => product * Math.min(cells, 2 * rings + 1), 1);
  }

  /** Writes those cells into a list, each once. */
  listWithin(cell: number, rings: number, list: Int32Array, at: number): void {
    const columns = this.#across[0], rows = this.#across[1], layers = this.#across[2], width = 2 * rings + 1;
    const column = cell % columns + rings * (columns - 1), row = (cell / columns | 0) % rows + rings * (rows - 1);
    const layer = (cell / (columns * rows) | 0) + rings * (layers - 1);
    for (let k = 0; k < width && k < layers; k++) {
      for (let j = 0; j < width && j < rows; j++) {
        const base = ((layer + k) % layers * rows + (row + j) % rows) * columns;
        for (let i = 0; i < width && i < columns; i++) list[at++] = base + (column + i) % columns;
      }
    }
  }

  cellAt(x: number, y: number, z: number): number {
    const across = this.#across;
    const column = (x >>> 0) * across[0] / TURN | 0, row = (y >>> 0) * across[1] / TURN | 0;
    return (((z >>> 0) * across[2] / TURN | 0) * across[1] + row) * across[0] + column;
  }

  /** Copies the points of some listed cells into `gathered`, and returns their number. */
  gather(list: Int32Array, first: number, count: number): number {
    const members = this.#members, counts = this.#counts, capacity = this.#capacity, { gathered } = this;
    let found = 0;
    for (let at = first, end = first + count | 0; at < end; at++) {
      const cell = list[at], held = counts[cell], base = Math.imul(cell, capacity);
      // Four are copied whether they are there or not: the end of so short a loop would be mispredicted.
      gathered[found] = members[base];
      gathered[found + 1 | 0] = members[base + 1 | 0];
      gathered[found + 2 | 0] = members[base + 2 | 0];
      gathered[found + 3 | 0] = members[base + 3 | 0];
      for (let rank = 4; rank < held; rank++) gathered[found + rank | 0] = members[base + rank | 0];
      found = found + held | 0;
    }
    return found;
  }

  clear(): void {
    this.#counts.fill(0);
    this.fullest = 0;
  }

  insert(slot: number, cell: number): void {
    const rank = this.#counts[cell]++;
    if (rank === this.fullest && ++this.fullest > this.#capacity) this.#grow();
    this.#members[cell * this.#capacity + rank] = slot;
    this.points[slot + RANK] = rank;
  }

  remove(slot: number, cell: number): void {
    const base = cell * this.#capacity, rank = this.points[slot + RANK];
    const last = this.#members[base + --this.#counts[cell]];
    this.#members[base + rank] = last;
    this.points[last + RANK] = rank;
  }

  #grow(): void {
    const old = this.#members, capacity = this.#capacity;
    this.#members = new Int32Array(2 * old.length);
    for (let base = 0; base < old.length; base += capacity) {
      this.#members.set(old.subarray(base, base + capacity), 2 * base);
    }
    this.#capacity *= 2;
  }
}
