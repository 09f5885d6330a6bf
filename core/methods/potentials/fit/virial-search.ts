import { checkpoint } from "../../../checkpoint.ts";
import { CROWDING_LIMIT, crowdingOf, type VirialLimits } from "../model/cluster-integral.ts";
import { families } from "../model/families.ts";
import type { Potential, PotentialCandidate } from "../model/potential.ts";
import type { FitSetting } from "./fit-setting.ts";
import { nodeEnergies, type PairTable, sumOverPairs } from "./pair-table.ts";
import { freeCount, ParameterSpace, type PotentialEstimate, type PotentialLikelihood } from "./parameter-space.ts";
import { coarseGrid, fineGrid, virialLikelihood, virialLogPartition } from "./virial.ts";

/** What stopped a climb short of a maximum: the longest reach allowed, the end of α's range, or a vanishing range. */
export type PotentialLimit = "reach" | "alpha" | "vanishing";

export interface LocalMaximum extends PotentialEstimate {
  crowding: number;
  limit?: PotentialLimit;
}

const SIZE_STEP = 0.14;

/** Far enough under the closest pair for any potential to have faded there. */
const SMALLEST_SIZE = 1 / 8;

/** Closer together about 1, where a Gaussian potential turns from repelling to attracting. */
const SOFT_SHAPES = [
  [0, 0.03, 0.1, 0.2, 0.35, 0.5, 0.65, 0.8, 0.9, 0.97],
  [1.03, 1.1, 1.25, 1.5, 2, 2.6, 3.4, 4.5, 6, 8, 12, 20, 35, 70, 150, 400, 1e3, 1e4, 1e5],
].flat().map((shape) => Math.asinh(Math.sqrt(shape)));
const HARD_CORE_SHAPES = Array.from({ length: 23 }, (_, i) => 0.208 * (i - 11));

interface GridPoint {
  potential: Potential;
  logPartition: number;
  energies: Float64Array;
}

/** Finds the local maxima of the virial likelihood from a grid, which it keeps from one pattern to the next. */
export class VirialSearch {
  readonly #space: ParameterSpace;
  readonly #shapes: number[][];
  /** By size, from the largest; then by shape. */
  readonly #grid: GridPoint[][] = [];

  constructor(candidate: PotentialCandidate, private readonly setting: FitSetting, trust?: VirialLimits) {
    this.#space = new ParameterSpace(candidate, setting, trust);
    const shapes = families[candidate.family].hasHardCore ? HARD_CORE_SHAPES : SOFT_SHAPES;
    this.#shapes = this.#space.hasFreeShape ? shapes.map((shape) => [shape]) : [[]];
  }

  /** Highest first. With `fine` they are polished to full precision. */
  maxima(coarse: PairTable, fine?: PairTable): LocalMaximum[] {
    const { setting } = this,
      space = this.#space,
      smallest = SMALLEST_SIZE * Math.min(coarse.closest, setting.reachLimit);
    const bounded = (objective: PotentialLikelihood): PotentialLikelihood => (potential) =>
      space.hasFreeSize && potential.length < smallest / 2 ? -Infinity : objective(potential);
    const rough = bounded(virialLikelihood(coarse, coarseGrid(setting), setting));
    let peaks = this.#distinct(
      this.#gridPeaks(coarse, smallest).map((start) => space.climb(rough, start, { step: 0.08, tolerance: 2e-3 })),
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

  #gridPeaks({ weights }: PairTable, smallest: number): Potential[] {
    const sizes = this.#space.hasFreeSize ? Math.ceil(Math.log(this.setting.reachLimit / smallest) / SIZE_STEP) + 1 : 1;
    const values = Array.from(
      { length: sizes },
      (_, size) =>
        this.#row(size, weights.length).map(({ logPartition, energies }) =>
          logPartition === Infinity ? -Infinity : -sumOverPairs(weights, energies) - logPartition
        ),
    );
    const isPeak = (size: number, shape: number) =>
      values[size][shape] > -Infinity &&
      [-1, 0, 1].every((i) => [-1, 0, 1].every((j) => !(values[size + i]?.[shape + j] > values[size][shape])));
    return values.flatMap((_, size) => this.#grid[size].filter((_, shape) => isPeak(size, shape)))
      .map(({ potential }) => potential);
  }

  #row(size: number, nodes: number): GridPoint[] {
    const { setting } = this, space = this.#space, known = this.#grid[size];
    if (known && known[0].energies.length >= nodes) return known;
    checkpoint();
    const logSize = space.hasFreeSize
      ? [Math.log(setting.reachLimit / setting.spacing) - SIZE_STEP * (size + 0.1)]
      : [];
    return this.#grid[size] = this.#shapes.map((shape, i) => {
      const potential = space.potentialAt([...shape, ...logSize]);
      const logPartition = known?.[i].logPartition ??
        (space.allows(potential) ? virialLogPartition(potential, setting) : Infinity);
      return { potential, logPartition, energies: nodeEnergies(potential, coarseGrid(setting), nodes + 40) };
    });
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
  return space.hasFreeShape && Math.abs(space.positionOf(potential)[0]) > space.shapeLimit - 0.01 ? "alpha" : undefined;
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
