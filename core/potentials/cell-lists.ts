/** A coordinate is a signed 32-bit share of its period, so that differences wrap round the torus by overflowing. */
export const TURN = 2 ** 32;

/** A point takes four slots: x, y, z, and the slot of the next point in its cell, or −1. */
export const SLOTS = 4;
export const NEXT = 3;

/** Points on a torus, sorted into cells, from which one can be taken out or put in at a cost that ignores their number. */
export class CellLists {
  readonly points: Int32Array;
  /** The slot of each cell's first point, or −1. */
  readonly heads: Int32Array;
  /** For each cell in turn, the `adjacentCount` cells that touch it, itself included. */
  readonly adjacent: Int32Array;
  readonly adjacentCount: number;
  /** No cell holds more points. */
  fullest = 0;
  readonly #counts: Int32Array;
  readonly #across: Int32Array;

  /** @param across The number of cells along each of three axes. */
  constructor(count: number, across: number[]) {
    const cells = across[0] * across[1] * across[2];
    this.#across = Int32Array.from(across);
    this.points = new Int32Array(SLOTS * count);
    this.heads = new Int32Array(cells).fill(-1);
    this.#counts = new Int32Array(cells);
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

  clear(): void {
    this.heads.fill(-1);
    this.#counts.fill(0);
    this.fullest = 0;
  }

  insert(slot: number, cell: number): void {
    this.points[slot + NEXT] = this.heads[cell];
    this.heads[cell] = slot;
    if (++this.#counts[cell] > this.fullest) this.fullest++;
  }

  remove(slot: number, cell: number): void {
    const { points, heads } = this;
    this.#counts[cell]--;
    let before = heads[cell];
    if (before === slot) heads[cell] = points[slot + NEXT];
    else {
      while (points[before + NEXT] !== slot) before = points[before + NEXT];
      points[before + NEXT] = points[slot + NEXT];
    }
  }
}
