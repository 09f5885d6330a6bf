import { formatNumber, formatQuantity } from "../../../text/format.ts";
import { nearestNeighbours } from "../../../geometry/nearest.ts";
import type { BoxShape } from "../../../geometry/window-shape.ts";
import { families } from "../model/families.ts";
import { SYMBOLS } from "./figures.ts";
import { intervalOf } from "../fit/intervals.ts";
import { freeCount } from "../fit/parameter-space.ts";
import { repulsionRadius } from "../model/potential.ts";
import { INTERVAL_DROP } from "../fit/profile.ts";
import type { Outcome } from "./outcome.ts";

/** Random patterns often give the best potential an AIC of a few units below zero, and seldom one below this. */
const CHANCE_AIC = -12;

function untestedWarning({ best: { aic, candidate }, simulations }: Outcome): string | false {
  return simulations < 19 && freeCount(candidate) > 0 && aic < 0 && aic > CHANCE_AIC &&
    "Too few simulations were run to test the interaction, and a random pattern can give an AIC like this one. " +
      "Set bootstrap to 19 or more for a test.";
}

/** The bootstrap sees only the likelihood near the estimate, and can miss a long ridge that leads away from it. */
function ridgeWarning({ best, profile, replicates = [] }: Outcome): string | false {
  if (!profile || replicates.length < 39 || profile.parameter === "alpha") return false;
  const { parameter, values, logLikelihoods } = profile, refits = replicates.map(({ potential }) => potential);
  const [lower, upper] = intervalOf(best, refits, parameter);
  const likely = values.filter((_, i) => logLikelihoods[i] > -INTERVAL_DROP);
  if (likely.some((value) => value < lower / 1.25 || value > 1.25 * upper)) {
    return `The profile likelihood allows ${SYMBOLS[parameter]} from ${formatNumber(likely[0])} to ` +
      `${formatNumber(likely.at(-1)!)}, well beyond its bootstrap interval. Take the intervals as too narrow.`;
  }
  const canTrade = families[best.potential.family].hasHardCore && freeCount(best.candidate) === 2 && !best.limit;
  return canTrade && intervalOf(best, refits, "alpha")[0] < 0 &&
    "α may be negative, where it trades off against σ and the intervals of both tend to be too narrow. " +
      "The interval for the reach is not affected.";
}

/** The closest pair bounds the core, so one that only wrapping made can set the whole fit. */
function wrappingWarning({ best, study, pattern: { coordinates, dimension, unit } }: Outcome): string | false {
  if (!study.periodic || study.window.kind !== "box") return false;
  const closest = (torus?: BoxShape) =>
    nearestNeighbours(coordinates, dimension, { torus }).distances.reduce((least, next) => Math.min(least, next));
  const wrapped = closest(study.window), plain = closest();
  return wrapped < 0.9 * plain && wrapped < repulsionRadius(best.potential, 0.5) &&
    `Wrapping the window into a torus brings points on opposite sides within ${
        formatQuantity(wrapped, unit)
      } of each ` +
      `other, though no two are closer than ${
        formatQuantity(plain, unit)
      } inside it. Unless the pattern was made on a ` +
      `torus, the repulsion is understated: fit it with free edges (edge "window").`;
}

/** Where a result looks surer than it is. */
export function doubtWarnings(outcome: Outcome): (string | false)[] {
  return [untestedWarning(outcome), ridgeWarning(outcome), wrappingWarning(outcome)];
}
