import { nelderMead } from "../../../numeric/optimise.ts";
import { familyOf, type PotentialFamily } from "../model/families.ts";
import {
  cutoffOf,
  lengthOf,
  MAX_WELL_DEPTH,
  type Potential,
  type PotentialCandidate,
  reachesBeyond,
  shapeOf,
  sizeOf,
  wellOf,
} from "../model/potential.ts";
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

export function freeCount({ fixed }: PotentialCandidate): number {
  return Number(shapeOf(fixed) === undefined) + Number(lengthOf(fixed) === undefined);
}

/** A candidate's free parameters as coordinates without units: first the shape on its scale, then log(size / spacing). */
export class ParameterSpace {
  readonly family: PotentialFamily;
  readonly hasFreeShape: boolean;
  readonly hasFreeSize: boolean;
  readonly shapeRange: [number, number];

  constructor(
    readonly candidate: PotentialCandidate,
    readonly setting: FitSetting,
    /** Narrows the search further. */
    private readonly isWithin?: (potential: Potential) => boolean,
  ) {
    this.family = familyOf(candidate);
    this.hasFreeShape = shapeOf(candidate.fixed) === undefined;
    this.hasFreeSize = lengthOf(candidate.fixed) === undefined;
    this.shapeRange = this.family.shapeScale.range(setting.dimension);
  }

  potentialAt(position: readonly number[]): Potential {
    const { family, fixed, powers } = this.candidate, { alphaPower, size, shapeScale } = this.family;
    const given = shapeOf(fixed) ?? shapeScale.shapeAt(position[0]);
    const length = lengthOf(fixed) ?? this.setting.spacing * Math.exp(position.at(-1)!) / size(given);
    return { family, shape: this.hasFreeShape ? given : given * length ** alphaPower, length, powers };
  }

  positionOf(potential: Potential): number[] {
    return [
      ...this.hasFreeShape ? [this.family.shapeScale.positionOf(potential.shape)] : [],
      ...this.hasFreeSize ? [Math.log(sizeOf(potential) / this.setting.spacing)] : [],
    ];
  }

  /** Whether the search may consider this potential. */
  allows(potential: Potential): boolean {
    const { reachLimit, pairRange, diameter } = this.setting;
    // A potential too faint to reach anywhere could otherwise grow without end.
    if (this.hasFreeSize && sizeOf(potential) > reachLimit) return false;
    if (potential.powers && (wellOf(potential)?.depth ?? 0) > MAX_WELL_DEPTH) return false;
    if (this.isWithin?.(potential) === false) return false;
    return (pairRange >= diameter || cutoffOf(potential) <= pairRange) && !reachesBeyond(potential, reachLimit);
  }

  valueAt(objective: PotentialLikelihood, position: readonly number[]): number {
    if (this.hasFreeShape && (position[0] < this.shapeRange[0] || position[0] > this.shapeRange[1])) return -Infinity;
    const potential = this.potentialAt(position), value = this.allows(potential) ? objective(potential) : NaN;
    return Number.isNaN(value) ? -Infinity : value;
  }

  /** −1 or 1 where a free shape is at that end of its range, and otherwise 0. */
  shapeEnd(potential: Potential): number {
    const [position] = this.positionOf(potential), [low, high] = this.shapeRange;
    return this.hasFreeShape ? Number(position > high - 0.01) - Number(position < low + 0.01) : 0;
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
      // The first steps go towards shorter ranges, which are always allowed, and away from the shape's lower end.
      const signs = position.map((at, axis) =>
        axis === 0 && this.hasFreeShape && at - step < this.shapeRange[0] ? -1 : 1
      );
      const turned = (at: number[]) => at.map((value, axis) => signs[axis] * value);
      const options = { step: -step, tolerance, maxEvaluations: 600 };
      position = turned(nelderMead((at) => -valueAt(turned(at)), turned(position), options).x);
    }
    const bounds = this.family.shapeScale.folds ? [0] : this.shapeRange.map((end, side) => end + (side ? -1e-9 : 1e-9));
    for (const bound of this.hasFreeShape ? bounds : []) {
      const onBound = position.with(0, bound);
      if (Math.abs(position[0] - bound) < 0.02 && valueAt(onBound) >= valueAt(position) - 1e-9) position = onBound;
    }
    return { potential: this.potentialAt(position), logLikelihood: valueAt(position) };
  }
}
