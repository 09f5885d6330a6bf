import { countParameters } from "../../fit/linear/candidates.ts";
import { samplingStep } from "../../model/impulses.ts";
import { isRunaway } from "../../fit/linear/newton.ts";
import { isAtLimit } from "../../fit/linear/uncertainty.ts";
import { formatNumber, formatPValue, formatQuantity, plural } from "../../../../text/format.ts";
import { perTime, responseName } from "../names.ts";
import type { FittedSeries } from "../../fit/linear/fit-series.ts";

function decayWarnings({ plan: { space, unit, observations }, best, effects, design }: FittedSeries): string[] {
  const [low, high] = space.decayRange;
  return effects.filter(({ terms }) => terms > 0).flatMap(({ source, name, isSampled, delays }) => {
    const decay = best.decays[source], warnings = [];
    const response = responseName(source, name);
    const subject = `The decay${space.sharedDecay ? "" : ` of ${response}`}, ${formatNumber(decay)} ${perTime(unit)},`;
    if (low < high && (isAtLimit(decay, low) || isAtLimit(decay, high))) {
      warnings.push(
        `${subject} is at the ${isAtLimit(decay, low) ? "lower" : "upper"} limit of decayRange, so the data do not ` +
          "settle the time scale, and the standard errors take it as known. A wider range may fit better.",
      );
    }
    if (delays!.median > design.duration / 40) {
      warnings.push(
        `Half of ${response} comes more than ${
          formatQuantity(delays!.median, unit ?? "time units")
        } late. So slow a response may only ` +
          `imitate a drift in the background rate: compare a fit with trend set to ${Math.min(6, space.trend + 2)}.`,
      );
    }
    if (isSampled && delays!.median < samplingStep(observations.sources[source].times).step / 2) {
      warnings.push(`Most of ${response} falls within half a sampling step, which its samples cannot resolve.`);
    }
    return warnings;
  });
}

function convergenceWarnings(fitted: FittedSeries): string[] {
  const { best, fits, uncertainty, plan: { space } } = fitted, warnings = [];
  const unsettled = fits.filter(({ isStalled }) => isStalled);
  if (unsettled.includes(best)) warnings.push("The fit did not converge, so its estimates are approximate.");
  else if (unsettled.length > 0) {
    warnings.push(`${plural(unsettled.length, "other model")} did not converge, so the choice of terms is in doubt.`);
  }
  if (isRunaway(best.coefficients)) {
    warnings.push(
      "A response sinks without limit at lags where no event falls, so its coefficients and mass are arbitrary and " +
        "only the fitted intensity has meaning. Use fewer terms or a narrower decayRange.",
    );
  }
  const isInside = (decay: number) => !space.decayRange.some((limit) => isAtLimit(decay, limit));
  if (!uncertainty.isDetermined) {
    warnings.push("The data do not determine all of the coefficients, so there are no standard errors.");
  } else if (
    best.terms.some((terms, source) => terms > 0 && isInside(best.decays[source]) && !uncertainty.decayIsFree[source])
  ) {
    warnings.push(
      "The likelihood has no clear peak in the decay, so the standard errors take it as known and are too small.",
    );
  }
  if (uncertainty.isClipped) {
    warnings.push("The fitted intensity is clipped at zero in places, so its standard errors and bands are rough.");
  }
  return warnings;
}

/** Where a p-value is within two Monte Carlo standard errors of the level. */
function borderlineWarnings({ plan: { alpha }, effects }: FittedSeries): string[] {
  return effects.flatMap(({ source, name, test }) => {
    if (!test || test.simulated.every((statistic) => statistic < test.observed)) return [];
    if (Math.abs(test.pValue - alpha) > 2 * Math.sqrt(alpha * (1 - alpha) / test.simulated.length)) return [];
    return [
      `The evidence for ${responseName(source, name)} is borderline (${formatPValue(test.pValue)}), and another seed ` +
      "could put it on the other side of the significance level. More simulations give a steadier p-value.",
    ];
  });
}

/** What a reader should know before trusting a fit. */
export function linearWarnings(fitted: FittedSeries): string[] {
  const { plan, best, effects, design: { count }, rescaling } = fitted, warnings = [];
  const parameters = countParameters(plan.space, best.terms);
  if (effects[0].mass >= 1) {
    warnings.push(
      `The fit is explosive: its self mass is ${
        formatNumber(effects[0].mass)
      }, so each event brings at least one more ` +
        "and the rate would grow without bound. A rising background rate is the usual cause: try a trend.",
    );
  }
  if (parameters > 1 && count < 10 * parameters) {
    warnings.push(
      `There are too many terms for the events: ${parameters} parameters rest on ${
        plural(count, "event")
      }, fewer than ten ` +
        "each. AIC then favours large models, and the shapes of the responses may be noise.",
    );
  }
  // Rounding fails the check by itself, and has a warning of its own.
  if (rescaling.pValue <= plan.alpha && !plan.grid) {
    warnings.push(
      "The model fails the time-rescaling check, so it misses something in the series, and tests that rest on it can " +
        "mislead. Try more terms, separate decays or a trend.",
    );
  }
  if (effects.some(({ test }) => test && test.capped > 0.05 * test.simulated.length)) {
    warnings.push(
      "Some simulated series grew far longer than the real one and were cut short, so the p-values are approximate.",
    );
  }
  return [...borderlineWarnings(fitted), ...warnings, ...decayWarnings(fitted), ...convergenceWarnings(fitted)];
}
