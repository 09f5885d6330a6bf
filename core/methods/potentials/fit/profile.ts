import { parametersOf, type Potential, type PotentialParameters } from "../model/potential.ts";
import { climbOptions } from "./likelihood.ts";
import { ParameterSpace, type PotentialEstimate, type PotentialLikelihood } from "./parameter-space.ts";

export type ParameterName = keyof PotentialParameters;

/** A profile log-likelihood, relative to its highest value. */
export interface LikelihoodProfile {
  parameter: ParameterName;
  /** In ascending order of the parameter. */
  points: PotentialEstimate[];
}

/** Half the 95% point of χ² with one degree of freedom. */
export const INTERVAL_DROP = 1.92;

/** How far the log-likelihood is followed down, and the most steps to each side. */
const DEPTH = 6, MAX_STEPS = 40;

export function freeParameters({ family, hasFreeShape, hasFreeSize }: ParameterSpace): ParameterName[] {
  return [...hasFreeSize ? [family.scaleName] : [], ...hasFreeShape ? [family.shapeName] : []];
}

/** By default over β or σ, where that is free. It ends where the likelihood cannot be had. */
export function profileOf(
  objective: PotentialLikelihood,
  space: ParameterSpace,
  estimate: Potential,
  parameter = freeParameters(space)[0],
): LikelihoodProfile {
  const { candidate, setting, family, shapeRange: [low, high] } = space, options = climbOptions(setting, 0.2);
  const peak = { potential: estimate, logLikelihood: objective(estimate) };
  const valueOf = (potential: Potential) => parametersOf(potential)[parameter]!;
  const stepFrom = (potential: Potential, step: number): PotentialEstimate => {
    const position = space.positionOf(potential);
    const moved = parameter === family.scaleName
      ? { ...potential, length: potential.length * Math.exp(step) }
      : space.potentialAt(
        position.with(0, Math.max(family.shapeScale.folds ? 0 : low, Math.min(high, position[0] + step))),
      );
    const held = { ...candidate, fixed: { ...candidate.fixed, [parameter]: valueOf(moved) } };
    return new ParameterSpace(held, setting).climb(objective, moved, options);
  };
  const depthOf = ({ logLikelihood }: PotentialEstimate) =>
    Math.sqrt(2 * Math.max(0, peak.logLikelihood - logLikelihood));
  const points = [peak];
  for (const direction of [-1, 1]) {
    for (let last = peak, step = options.step / 4, count = 0; count < MAX_STEPS; count++) {
      const next = stepFrom(last.potential, direction * step),
        change = valueOf(next.potential) - valueOf(last.potential);
      if (next.logLikelihood === -Infinity || Math.abs(change) <= 1e-8 * Math.abs(valueOf(last.potential))) break;
      points.push(next);
      if (peak.logLikelihood - next.logLikelihood > DEPTH) break;
      // About a quarter of a standard error at a time.
      step = Math.min(0.15, step * Math.max(0.5, Math.min(2, 0.25 / Math.abs(depthOf(next) - depthOf(last)))));
      last = next;
    }
  }
  const highest = Math.max(...points.map(({ logLikelihood }) => logLikelihood));
  points.sort((a, b) => valueOf(a.potential) - valueOf(b.potential));
  return { parameter, points: points.map((point) => ({ ...point, logLikelihood: point.logLikelihood - highest })) };
}
