import { CellLists, SLOTS, TURN } from "./cell-lists.ts";
import { type EnergyTable, TABLE_STEPS } from "./energy-table.ts";
import type { Setting } from "./setting.ts";

/** Cells are made wide enough that the points beyond the adjacent ones sway about this share of the decisions. */
const FAR_SWAY = 0.03;

/** The most that one point in every cell beyond the adjacent ones can change the energy of a move. */
function farSpread(table: EnergyTable, side: number, dimension: number): number {
  let spread = 0;
  for (let ring = 2; (ring - 1) * side < table.cutoff; ring++) {
    spread += ((2 * ring + 1) ** dimension - (2 * ring - 1) ** dimension) * table.spreadBeyond((ring - 1) * side);
  }
  return spread;
}

function chooseSide(table: EnergyTable, { spacing, dimension }: Setting): number {
  for (let side = Math.max(0.7 * spacing, table.cutoff / 4);; side *= 1.05) {
    const typical = (side / spacing) ** dimension, fullest = typical + 4 * Math.sqrt(typical) + 3;
    if (fullest * farSpread(table, side, dimension) <= FAR_SWAY) return side;
  }
}

/** The energy that the points in the cell lists give to a further point, anywhere on a torus. */
export class EnergyField {
  readonly cells: CellLists;
  /** Times the fullest cell's count: the most by which a difference of `near` energies can miss that of `whole` ones. */
  readonly farSpread: number;
  readonly #table: EnergyTable;
  /** Turn a difference of coordinates into a distance whose square counts entries of the table. */
  readonly #scales: Float64Array;
  readonly #rings: number;
  readonly #reached: Int32Array;
  readonly #close: Float64Array;

  constructor(table: EnergyTable, periods: number[], setting: Setting) {
    let side = chooseSide(table, setting);
    const cellsAcross = () => periods.map((period) => Math.max(1, Math.floor(period / side)));
    // A thin window fills little of its bounding box.
    while (cellsAcross().reduce((product, cells) => product * cells) > 32 * setting.count) side *= 1.25;
    // Three cells across all touch one another, so they might as well be one.
    const across = cellsAcross().map((cells) => cells > 3 ? cells : 1);
    const narrowest = Math.min(...periods.map((period, axis) => across[axis] > 1 ? period / across[axis] : Infinity));
    this.cells = new CellLists(setting.count, [...across, 1].slice(0, 3));
    this.farSpread = farSpread(table, narrowest, setting.dimension);
    this.#table = table;
    this.#scales = new Float64Array(3);
    this.#scales.set(periods.map((period) => period / TURN / table.cutoff * Math.sqrt(TABLE_STEPS)));
    this.#rings = Math.max(1, Math.ceil(table.cutoff / narrowest));
    this.#reached = new Int32Array(this.cells.countWithin(this.#rings));
    this.#close = new Float64Array(setting.count);
  }

  /** From the points in the adjacent cells. */
  near(x: number, y: number, z: number, cell: number): number {
    const { adjacent, adjacentCount } = this.cells;
    return this.#sum(x, y, z, adjacent, cell * adjacentCount, adjacentCount);
  }

  /** From every point within the cutoff. */
  whole(x: number, y: number, z: number, cell: number): number {
    this.cells.listWithin(cell, this.#rings, this.#reached, 0);
    return this.#sum(x, y, z, this.#reached, 0, this.#reached.length);
  }

  /** The energy of the whole pattern. */
  total(): number {
    const { cells } = this, { points } = cells;
    let twice = 0;
    for (let slot = 0; slot < points.length; slot += SLOTS) {
      const x = points[slot], y = points[slot + 1], z = points[slot + 2], cell = cells.cellAt(x, y, z);
      cells.remove(slot, cell);
      twice += this.whole(x, y, z, cell);
      cells.insert(slot, cell);
    }
    return twice / 2;
  }

  #sum(x: number, y: number, z: number, list: Int32Array, first: number, count: number): number {
    const { points, gathered } = this.cells, found = this.cells.gather(list, first, count), close = this.#close;
    const table = this.#table, { smooth, firstSmooth } = table;
    const xScale = this.#scales[0], yScale = this.#scales[1], zScale = this.#scales[2];
    let energy = 0, closeCount = 0;
    // Any branch in here would be mispredicted, so sign bits clamp the entry and count the pairs that are too close.
    for (let at = 0; at < found; at++) {
      const slot = gathered[at];
      const dx = (points[slot] - x | 0) * xScale, dy = (points[slot + 1 | 0] - y | 0) * yScale;
      const dz = (points[slot + 2 | 0] - z | 0) * zScale, position = dx * dx + dy * dy + dz * dz;
      const past = (position > 1e9 ? 0 : (position | 0) - TABLE_STEPS) | 0,
        entry = TABLE_STEPS + (past & past >> 31) | 0;
      energy += smooth[entry << 1] + position * smooth[entry << 1 | 1];
      if (entry < firstSmooth) close[closeCount++] = position;
    }
    for (let at = 0; at < closeCount; at++) energy += table.exact(close[at]);
    return energy;
  }
}
