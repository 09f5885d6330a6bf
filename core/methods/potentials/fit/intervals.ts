import { quantile } from "../../../numeric/summaries.ts";
import { parametersOf, type Potential, reachOf } from "../model/potential.ts";
import { ParameterSpace } from "./parameter-space.ts";
import { freeParameters, INTERVAL_DROP, type LikelihoodProfile, type ParameterName } from "./profile.ts";

export type Quantity = ParameterName | "reach";

/** 95% intervals. An end that the data do not bound is the end of the quantity's range, which may be infinite. */
export type PotentialIntervals = Partial<Record<Quantity, [number, number]>>;

function quantityOf(potential: Potential, quantity: Quantity): number {
  return quantity === "reach" ? reachOf(potential) : parametersOf(potential)[quantity]!;
}

/**
 * The ends of the refits' central 95%, and their mirror images about the estimate, which make the basic bootstrap
 * interval. The first alone carry the estimator's bias twice over, and the second alone fail near a bound.
 */
export function bootstrapEnds(estimate: Potential, refits: Potential[], quantity: Quantity): number[] {
  const values = refits.map((refit) => quantityOf(refit, quantity)), count = values.length;
  // The k-th of n values leaves k/(n + 1) below it, which the usual quantile does not allow for.
  const tail = Math.max(0, (0.025 * (count + 1) - 1) / Math.max(1, count - 1));
  const ends = [tail, 1 - tail].map((probability) => quantile(values, probability));
  const centre = quantityOf(estimate, quantity);
  const mirror = (end: number): number => {
    if (quantity === "alpha") return 2 * centre - end;
    // The softness 1/n has a far less skewed law than n.
    if (quantity === "exponent") return 1 / Math.max(0, 2 / centre - 1 / end);
    return end > 0 ? centre ** 2 / end : centre;
  };
  return [...ends, ...ends.map(mirror)];
}

/** A quantity along the part of a profile that is within 95%, and where the profile crosses that level. */
function profileValues({ points }: LikelihoodProfile, quantity: Quantity): number[] {
  const depths = points.map(({ logLikelihood }) => Math.sqrt(-logLikelihood / INTERVAL_DROP));
  const values = points.map(({ potential }) => quantityOf(potential, quantity));
  const towards = (i: number, j: number) =>
    depths[j] > 1 ? values[i] + (values[j] - values[i]) * (1 - depths[i]) / (depths[j] - depths[i]) : values[i];
  return depths.flatMap((depth, i) => depth <= 1 ? [towards(i, i - 1), towards(i, i + 1)] : []);
}

/**
 * Each interval spans the bootstrap's and the profile likelihood's. The bootstrap sees only the likelihood near the
 * estimate, and misses a long ridge that leads away from it; the profile trusts χ², which a hard core does not obey.
 */
export function potentialIntervals(
  estimate: Potential,
  space: ParameterSpace,
  refits: Potential[],
  profiles: LikelihoodProfile[],
): PotentialIntervals {
  const { shapeName, scaleName, shapeScale, hasHardCore } = space.family, intervals: PotentialIntervals = {};
  for (const quantity of [...freeParameters(space), "reach" as const]) {
    const values = [
      ...bootstrapEnds(estimate, refits, quantity),
      ...profiles.flatMap((profile) => profileValues(profile, quantity)),
    ];
    const floor = quantity === "exponent"
      ? space.setting.dimension
      : quantity === "alpha" && hasHardCore
      ? -Infinity
      : 0;
    const interval = intervals[quantity] = [Math.max(floor, Math.min(...values)), Math.max(...values)];
    const points = profiles.find(({ parameter }) => parameter === quantity)?.points;
    // A bell's α stops at 0 and where it collapses, and there is nothing beyond either.
    if (!points || quantity === shapeName && shapeScale.folds) continue;
    if (points[0].logLikelihood > -INTERVAL_DROP) interval[0] = floor;
    if (points.at(-1)!.logLikelihood > -INTERVAL_DROP) interval[1] = Infinity;
    if (quantity !== shapeName) continue;
    const [least, most] = space.shapeRange.map(shapeScale.shapeAt);
    if (interval[0] < least + 0.01 * Math.abs(least)) interval[0] = floor;
    if (interval[1] > 0.99 * most) interval[1] = Infinity;
  }
  // As α falls and σ with it, Lennard-Jones tends to its lesser power alone, so nothing tells large values apart.
  if (intervals.alpha?.[0] === -Infinity && intervals[scaleName]) intervals[scaleName][0] = 0;
  return intervals;
}
