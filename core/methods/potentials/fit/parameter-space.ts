import { nelderMead } from "../../../numeric/optimise.ts";
import { isTrusted, type VirialLimits } from "../model/cluster-integral.ts";
import { families } from "../model/families.ts";
import { cutoffOf, lengthOf, type Potential, type PotentialCandidate, reachesBeyond } from "../model/potential.ts";
import type { FitSetting } from "./fit-setting.ts";

/** A log-likelihood. It is −∞ where it cannot be had. */
export type PotentialLikelihood = (potential: Potential) => number;

export interface PotentialEstimate {
  potential: Potential;
  logLikelihood: number;
}

export interface ClimbOptions {
  step: number;
  tolerance: number;
}

/** The largest shape coordinates: α from about −10 to 10 with a hard core, and up to 300,000 without. */
const SHAPE_LIMITS = { hardCore: 2.3, soft: 7 };

export const MAX_SEARCHED_ALPHA = 2 * Math.sinh(SHAPE_LIMITS.hardCore);

export function freeCount({ fixed }: PotentialCandidate): number {
  return Number(fixed.alpha === undefined) + Number(lengthOf(fixed) === undefined);
}

/**
 * A candidate's free parameters as coordinates without units: first the shape, then log(size / spacing). The shape
 * is 2 sinh(c) with a hard core. Otherwise it is sinh²(c), which turns the bound α ≥ 0 into a smooth fold.
 */
export class ParameterSpace {
  readonly hasFreeShape: boolean;
  readonly hasFreeSize: boolean;
  readonly shapeLimit: number;
  readonly #hasHardCore: boolean;

  constructor(
    readonly candidate: PotentialCandidate,
    readonly setting: FitSetting,
    private readonly trust?: VirialLimits,
  ) {
    this.hasFreeShape = candidate.fixed.alpha === undefined;
    this.hasFreeSize = lengthOf(candidate.fixed) === undefined;
    this.#hasHardCore = families[candidate.family].hasHardCore;
    this.shapeLimit = this.#hasHardCore ? SHAPE_LIMITS.hardCore : SHAPE_LIMITS.soft;
  }

  potentialAt(position: readonly number[]): Potential {
    const { family, fixed } = this.candidate, { alphaPower, size } = families[family];
    const given = fixed.alpha ?? (this.#hasHardCore ? 2 * Math.sinh(position[0]) : Math.sinh(position[0]) ** 2);
    const length = lengthOf(fixed) ?? this.setting.spacing * Math.exp(position.at(-1)!) / size(given);
    return { family, shape: this.hasFreeShape ? given : given * length ** alphaPower, length };
  }

  positionOf({ family, shape, length }: Potential): number[] {
    return [
      ...this.hasFreeShape ? [Math.asinh(this.#hasHardCore ? shape / 2 : Math.sqrt(shape))] : [],
      ...this.hasFreeSize ? [Math.log(length * families[family].size(shape) / this.setting.spacing)] : [],
    ];
  }

  /** Whether the search may consider this potential. */
  allows(potential: Potential): boolean {
    const { reachLimit, pairRange, diameter } = this.setting;
    // A potential too faint to reach anywhere could otherwise grow without end.
    if (this.hasFreeSize && potential.length * families[potential.family].size(potential.shape) > reachLimit) {
      return false;
    }
    if (this.trust && !isTrusted(potential, this.setting, this.trust)) return false;
    return (pairRange >= diameter || cutoffOf(potential) <= pairRange) && !reachesBeyond(potential, reachLimit);
  }

  valueAt(objective: PotentialLikelihood, position: readonly number[]): number {
    if (this.hasFreeShape && Math.abs(position[0]) > this.shapeLimit) return -Infinity;
    const potential = this.potentialAt(position), value = this.allows(potential) ? objective(potential) : NaN;
    return Number.isNaN(value) ? -Infinity : value;
  }

  /** The potentials a small step from this one along each coordinate. */
  around(potential: Potential, step: number): Potential[] {
    const position = this.positionOf(potential);
    return position.flatMap((_, axis) =>
      [-step, step].map((move) => this.potentialAt(position.with(axis, position[axis] + move)))
    );
  }

  /** The local maximum uphill from `start`. */
  climb(objective: PotentialLikelihood, start: Potential, { step, tolerance }: ClimbOptions): PotentialEstimate {
    let position = this.positionOf(start);
    const valueAt = (at: number[]) => this.valueAt(objective, at);
    if (position.length > 0) {
      // Towards shorter ranges, which are always allowed.
      position = nelderMead((at) => -valueAt(at), position, { step: -step, tolerance, maxEvaluations: 600 }).x;
    }
    if (this.hasFreeShape && !this.#hasHardCore && Math.abs(position[0]) < 0.02) {
      const onBound = position.with(0, 0);
      if (valueAt(onBound) >= valueAt(position) - 1e-9) position = onBound;
    }
    return { potential: this.potentialAt(position), logLikelihood: valueAt(position) };
  }
}
