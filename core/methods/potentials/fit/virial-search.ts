import { checkpoint } from "../../../checkpoint.ts";
import { dot } from "../../../numeric/summaries.ts";
import { CROWDING_LIMIT, crowdingOf, isTrusted, type VirialLimits } from "../model/cluster-integral.ts";
import type { Potential, PotentialCandidate } from "../model/potential.ts";
import type { FitSetting } from "./fit-setting.ts";
import { nodeEnergies, type PairTable } from "./pair-table.ts";
import { freeCount, ParameterSpace, type PotentialEstimate, type PotentialLikelihood } from "./parameter-space.ts";
import { coarseGrid, fineGrid, virialLikelihood, virialLogPartition } from "./virial.ts";

/** What stopped a climb short of a maximum: the longest reach allowed, an end of the shape's range, or a vanishing range. */
export type PotentialLimit = "reach" | "alpha" | "exponent" | "hard-core" | "vanishing";

export interface LocalMaximum extends PotentialEstimate {
  crowding: number;
  limit?: PotentialLimit;
}

const SIZE_STEP = 0.14;

/** Far enough under the closest pair for any potential to have faded there. */
const SMALLEST_SIZE = 1 / 8;

interface GridPoint {
  potential: Potential;
  logPartition: number;
  /** Left out where the potential is not allowed. */
  energies?: Float64Array;
}

/** Finds the local maxima of the virial likelihood from a grid, which it keeps from one pattern to the next. */
export class VirialSearch {
  readonly #space: ParameterSpace;
  readonly #shapes: number[][];
  /** By size, from the largest; then by shape. */
  readonly #grid: { nodes: number; points: GridPoint[] }[] = [];

  constructor(candidate: PotentialCandidate, private readonly setting: FitSetting, trust?: VirialLimits) {
    const space = this.#space = new ParameterSpace(
      candidate,
      setting,
      trust && ((potential) => isTrusted(potential, setting, trust)),
    );
    this.#shapes = space.hasFreeShape
      ? space.family.shapeScale.grid.filter((at) => at >= space.shapeRange[0]).map((at) => [at])
      : [[]];
  }

  /** The highest value on the grid, with no climb. It ranks patterns nearly as the maximum does, many times faster. */
  gridMaximum(coarse: PairTable): number {
    return Math.max(...this.#gridValues(coarse).map((row) => Math.max(...row)));
  }

  /** Highest first. With `fine` they are polished to full precision. */
  maxima(coarse: PairTable, fine?: PairTable): LocalMaximum[] {
    const { setting } = this,
      space = this.#space,
      smallest = this.#smallest(coarse);
    const bounded = (objective: PotentialLikelihood): PotentialLikelihood => (potential) =>
      space.hasFreeSize && potential.length < smallest / 2 ? -Infinity : objective(potential);
    const rough = bounded(virialLikelihood(coarse, coarseGrid(setting), setting));
    let peaks = this.#distinct(
      this.#gridPeaks(coarse).map((start) => space.climb(rough, start, { step: 0.08, tolerance: 2e-3 })),
    );
    if (fine) {
      const exact = bounded(virialLikelihood(fine, fineGrid(setting), setting));
      const polish = (start: Potential, step: number) => space.climb(exact, start, { step, tolerance: 1e-7 });
      // A simplex can stall on a ridge, and a fresh one does not stall at the same place.
      peaks = this.#distinct(peaks.map(({ potential }) => polish(polish(potential, 0.05).potential, 0.01)));
    }
    return peaks.map((peak) => ({
      ...peak,
      crowding: crowdingOf(peak.potential, setting),
      limit: space.hasFreeSize && peak.potential.length < smallest ? "vanishing" : limitAt(space, peak.potential),
    }));
  }

  #smallest({ closest }: PairTable): number {
    return SMALLEST_SIZE * Math.min(closest, this.setting.reachLimit);
  }

  #gridValues(table: PairTable): number[][] {
    const { weights } = table, span = Math.log(this.setting.reachLimit / this.#smallest(table));
    return Array.from(
      { length: this.#space.hasFreeSize ? Math.ceil(span / SIZE_STEP) + 1 : 1 },
      (_, size) =>
        this.#row(size, weights.length).map(({ logPartition, energies }) => {
          const value = energies ? -dot(weights, energies) - logPartition : NaN;
          return value < Infinity ? value : -Infinity;
        }),
    );
  }

  #gridPeaks(table: PairTable): Potential[] {
    const values = this.#gridValues(table);
    const isPeak = (size: number, shape: number) =>
      values[size][shape] > -Infinity &&
      [-1, 0, 1].every((i) => [-1, 0, 1].every((j) => !(values[size + i]?.[shape + j] > values[size][shape])));
    return values.flatMap((_, size) => this.#grid[size].points.filter((_, shape) => isPeak(size, shape)))
      .map(({ potential }) => potential);
  }

  #row(size: number, nodes: number): GridPoint[] {
    const { setting } = this, space = this.#space, known = this.#grid[size];
    if (known && known.nodes >= nodes) return known.points;
    checkpoint();
    const logSize = space.hasFreeSize
      ? [Math.log(setting.reachLimit / setting.spacing) - SIZE_STEP * (size + 0.1)]
      : [];
    const room = nodes + Math.ceil(2 / setting.coarseStep),
      points = this.#shapes.map((shape, i) => {
        const potential = space.potentialAt([...shape, ...logSize]);
        const logPartition = known?.points[i].logPartition ??
          (space.allows(potential) ? virialLogPartition(potential, setting) : Infinity);
        const energies = logPartition < Infinity ? nodeEnergies(potential, coarseGrid(setting), room) : undefined;
        return { potential, logPartition, energies };
      });
    this.#grid[size] = { nodes: room, points };
    return points;
  }

  #distinct(peaks: PotentialEstimate[]): PotentialEstimate[] {
    const sorted = peaks.toSorted((a, b) => b.logLikelihood - a.logLikelihood);
    const positions = sorted.map(({ potential }) => this.#space.positionOf(potential));
    const isNear = (a: number[], b: number[]) => a.every((value, axis) => Math.abs(value - b[axis]) < 0.03);
    return sorted.filter((_, i) => !positions.slice(0, i).some((earlier) => isNear(earlier, positions[i])));
  }
}

export function limitAt(space: ParameterSpace, potential: Potential): PotentialLimit | undefined {
  if (space.around(potential, 0.004).some((near) => !space.allows(near))) return "reach";
  const end = space.shapeEnd(potential), { shapeName } = space.family;
  return end === 0 ? undefined : shapeName === "exponent" && end > 0 ? "hard-core" : shapeName;
}

export function beatsPoisson({ logLikelihood }: PotentialEstimate, candidate: PotentialCandidate): boolean {
  return logLikelihood > freeCount(candidate);
}

/**
 * The maximum to report: the best at which the approximation holds if that beats Poisson by AIC, or else the highest.
 * A point on the bound of reach is no maximum, and is chosen only for want of any other.
 */
export function chooseMaximum(maxima: LocalMaximum[], candidate: PotentialCandidate): LocalMaximum {
  const proper = maxima.filter(({ limit }) => limit !== "reach");
  const valid = proper.find(({ crowding }) => crowding <= CROWDING_LIMIT);
  return valid && beatsPoisson(valid, candidate) ? valid : proper[0] ?? maxima[0];
}
