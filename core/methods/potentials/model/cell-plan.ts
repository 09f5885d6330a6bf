import { tableCutoff } from "./energy-table.ts";
import { familyOf } from "./families.ts";
import { energyAt, type Potential } from "./potential.ts";
import type { GibbsSetting } from "./setting.ts";

/** How the sampler divides a torus. Each cell's list holds the points of three cells in a row. */
export interface CellPlan {
  /** The number of cells along each of three axes. The first is a multiple of 3, so that lists can tile a row. */
  across: [number, number, number];
  /** No point more cells away than this is felt. */
  rings: number;
  /** Times the longest list's length: the most that points beyond the adjacent cells add to or take from a move. */
  farSpread: number;
}

/** Cells are made wide enough that the points beyond the adjacent ones sway at most this share of the decisions. */
const FAR_SWAY = 0.03;

/** The width of the range, zero included, in which Φ stays from this distance outwards. */
function spreadBeyond(potential: Potential, distance: number): number {
  const well = (familyOf(potential).well(potential.shape) ?? 0) * potential.length;
  return Math.max(0, energyAt(potential, distance)) - Math.min(0, energyAt(potential, Math.max(distance, well)));
}

function farSpread(potential: Potential, side: number, dimension: number): number {
  let spread = 0;
  for (let ring = 2, cutoff = tableCutoff(potential); (ring - 1) * side < cutoff; ring++) {
    // A row that runs along the ring is tiled by lists, and one that runs through it meets it twice.
    const through = (2 * ring - 1) ** (dimension - 1), along = (2 * ring + 1) ** (dimension - 1) - through;
    spread += (along * Math.ceil((2 * ring + 1) / 3) + 2 * through) * spreadBeyond(potential, (ring - 1) * side);
  }
  return spread;
}

function cellsAcross(potential: Potential, periods: number[], { spacing, dimension, count }: GibbsSetting): number[] {
  for (let side = Math.max(0.7 * spacing, tableCutoff(potential) / 4);; side *= 1.03) {
    const typical = 3 * (side / spacing) ** dimension, fullest = typical + 3 * Math.sqrt(typical) + 2;
    if (fullest * farSpread(potential, side, dimension) > FAR_SWAY) continue;
    const [columns, ...rest] = periods.map((period) => Math.floor(period / side));
    // Three cells across all touch one another, so they might as well be one.
    const across = [Math.max(3, columns - columns % 3), ...rest.map((cells) => cells > 3 ? cells : 1)];
    // A thin window fills little of its bounding box.
    if (across.reduce((product, cells) => product * cells) <= 8 * count) return across;
  }
}

export function planCells(potential: Potential, periods: number[], setting: GibbsSetting): CellPlan {
  const across = cellsAcross(potential, periods, setting);
  const narrowest = Math.min(...periods.map((period, axis) => across[axis] > 3 ? period / across[axis] : Infinity));
  return {
    across: [across[0], across[1], across[2] ?? 1],
    rings: Math.max(1, Math.ceil(tableCutoff(potential) / narrowest)),
    farSpread: farSpread(potential, narrowest, setting.dimension),
  };
}
