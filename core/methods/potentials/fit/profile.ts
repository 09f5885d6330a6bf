import { families, type FamilyName } from "../model/families.ts";
import { parametersOf, type Potential } from "../model/potential.ts";
import { climbOptions } from "./likelihood.ts";
import { ParameterSpace, type PotentialEstimate, type PotentialLikelihood } from "./parameter-space.ts";

/** A profile log-likelihood, relative to its highest value. */
export interface LikelihoodProfile {
  family: FamilyName;
  parameter: "alpha" | "beta" | "sigma";
  /** Ascending. */
  values: number[];
  logLikelihoods: number[];
}

/** Half the 95% point of χ² with one degree of freedom. */
export const INTERVAL_DROP = 1.92;

/** How far the log-likelihood is followed down, and the most steps to each side. */
const DEPTH = 6, MAX_STEPS = 30;

/** The profile over β or σ, or over α where that alone is free. It ends where the likelihood cannot be had. */
export function profileOf(
  objective: PotentialLikelihood,
  space: ParameterSpace,
  peak: PotentialEstimate,
): LikelihoodProfile {
  const { candidate: { family, fixed }, setting } = space, { scaleName } = families[family];
  const parameter = space.hasFreeSize ? scaleName : "alpha", options = climbOptions(setting, 0.2);
  const stepFrom = (potential: Potential, step: number): PotentialEstimate => {
    if (!space.hasFreeSize) {
      const position = space.positionOf(potential)[0] + step;
      const moved = [families[family].hasHardCore ? position : Math.max(0, position)];
      return { potential: space.potentialAt(moved), logLikelihood: space.valueAt(objective, moved) };
    }
    const moved = { ...potential, length: potential.length * Math.exp(step) };
    const held = { family, fixed: { ...fixed, [scaleName]: parametersOf(moved)[scaleName] } };
    return new ParameterSpace(held, setting).climb(objective, moved, options);
  };
  const depthOf = ({ logLikelihood }: PotentialEstimate) =>
    Math.sqrt(2 * Math.max(0, peak.logLikelihood - logLikelihood));
  const points = [peak];
  for (const direction of [-1, 1]) {
    for (let last = peak, step = options.step / 4, count = 0; count < MAX_STEPS; count++) {
      const next = stepFrom(last.potential, direction * step);
      if (
        next.logLikelihood === -Infinity ||
        parametersOf(next.potential)[parameter] === parametersOf(last.potential)[parameter]
      ) break;
      points.push(next);
      if (peak.logLikelihood - next.logLikelihood > DEPTH) break;
      // About a quarter of a standard error at a time.
      step = Math.min(0.15, step * Math.max(0.5, Math.min(2, 0.25 / Math.abs(depthOf(next) - depthOf(last)))));
      last = next;
    }
  }
  const valueOf = ({ potential }: PotentialEstimate) => parametersOf(potential)[parameter]!;
  const highest = Math.max(...points.map(({ logLikelihood }) => logLikelihood));
  points.sort((a, b) => valueOf(a) - valueOf(b));
  return {
    family,
    parameter,
    values: points.map(valueOf),
    logLikelihoods: points.map(({ logLikelihood }) => logLikelihood - highest),
  };
}
