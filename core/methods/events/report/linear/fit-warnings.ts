import { MAX_TREND } from "../../fit/linear/confounders.ts";
import { explanationsOf } from "./explained-by.ts";
import { countParameters } from "../../fit/linear/candidates.ts";
import { observedImpulses, samplingStep } from "../../model/impulses.ts";
import { FREE_WAVE } from "../../fit/linear/likelihood.ts";
import { spanInWords } from "../moments.ts";
import { isRunaway } from "../../fit/linear/newton.ts";
import { isAtLimit } from "../../fit/linear/uncertainty.ts";
import { formatNumber, formatPValue, formatQuantity, listWords, perTime, plural } from "../../../../text/format.ts";
import { quoted, responseName } from "../names.ts";
import { type FittedSeries, isFound, type SourceEffect } from "../../fit/linear/fit-series.ts";

function decayWarnings({ plan: { space, unit, observations, alpha }, best, effects, design }: FittedSeries): string[] {
  const [low, high] = space.decayRange;
  // What is said of a response that is not there would be noise.
  const isThere = (effect: SourceEffect) =>
    effect.terms > 0 && (!effect.test || (isFound(effect, alpha) && !effect.checks?.explainedBy));
  return effects.filter(isThere).flatMap(({ source, name, isSampled, delays, checks }) => {
    const decay = best.decays[source], warnings = [];
    const response = responseName(source, name);
    const subject = `The decay${space.sharedDecay ? "" : ` of ${response}`}, ${formatNumber(decay)} ${perTime(unit)},`;
    if (low < high && (isAtLimit(decay, low) || isAtLimit(decay, high))) {
      warnings.push(
        `${subject} is at the ${isAtLimit(decay, low) ? "lower" : "upper"} limit of the decay range, so the data do ` +
          "not settle the time scale, and the standard errors take it as known. A wider range may fit better.",
      );
    }
    if (!checks && !observations.trialCount && delays!.median > design.duration / 40) {
      warnings.push(
        `Half of ${response} comes more than ${formatQuantity(delays!.median, unit ?? "time units")} late. So slow a ` +
          "response may only imitate a drift in the background rate: compare a fit with the trend set to " +
          `${Math.min(MAX_TREND, space.trend + 2)}.`,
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
        "only the fitted intensity has meaning. Use fewer terms or a narrower decay range.",
    );
  }
  if (best.coefficients.slice(...fitted.design.background.waveColumns).some((size) => Math.abs(size) > FREE_WAVE)) {
    warnings.push(
      "Part of a cycle has no events, so its waves were held back by a penalty, and μ and their coefficients mean little. " +
        "If nothing was recorded at those times, leave them out of the period instead.",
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
    warnings.push(
      "The fitted intensity is clipped at zero in places, so a mass is not the effect of an event, and standard errors are rough.",
    );
  }
  return warnings;
}

function borderlineWarnings({ plan, effects }: FittedSeries): string[] {
  return effects.filter(({ test }) => test?.isBorderline).map(({ source, name, test }) =>
    `The evidence for ${responseName(source, name)} is borderline (${formatPValue(test!.pValue)} after ` +
    `${plural(test!.simulated.length, "simulation")}): too near the significance level to say on which side it lies. ` +
    (test!.simulated.length > plan.simulations
      ? "Only more data would settle it."
      : "More simulations give a steadier p-value.")
  );
}

function roundingWarnings(
  { plan: { grid, unit, names, observations }, isUnrounded, design, effects }: FittedSeries,
): string[] {
  if (!grid) return [];
  const opening = `The times of ${quoted(names[0])} are rounded to steps of ` +
    `${unit ? spanInWords(Number(grid.step.toPrecision(3)), unit) : formatNumber(grid.step)}`;
  if (!isUnrounded) {
    return [
      `${opening}, which looks like a dead time after each event. The tests allow for it, but the estimates are of the times as given.`,
    ];
  }
  const restored = design.count - observedImpulses(observations.sources[0], observations).times.length;
  return [
    [
      `${opening}, so each event was placed at random in its step. That corrects the masses, but a delay is blurred by up to a step.`,
      restored > 0 &&
      `No step holds two events, so the fit puts back about ${plural(restored, "repeat")} that such a record loses.`,
      effects.length > 1 &&
      "Within a step the estimates put an input's events first, unless they are seen to follow the series, and the tests put them last.",
    ].filter(Boolean).join(" "),
  ];
}

/** What a reader should know before trusting a fit. */
export function linearWarnings(fitted: FittedSeries): string[] {
  const { plan, best, effects, design: { count }, rescaling } = fitted, warnings = [];
  const parameters = countParameters(plan.space, best.terms);
  if (effects[0].mass >= 1) {
    warnings.push(
      `The fit is explosive: its self mass is ${formatNumber(effects[0].mass)}, so each event brings at least one ` +
        "more and the rate would grow without bound. A rising background rate is the usual cause: try a trend.",
    );
  }
  if (parameters > 1 && count < 10 * parameters) {
    warnings.push(
      `There are too many terms for the events: ${parameters} parameters rest on ${plural(count, "event")}, fewer ` +
        "than ten each. AIC then favours large models, and the shapes of the responses may be noise.",
    );
  }
  // Rounding fails the check by itself, and so does a common cause, and each has words of its own.
  const causes = explanationsOf(fitted).map(({ phrase }) => phrase);
  if (causes.length > 0) {
    warnings.push(
      `The estimates do not allow for ${listWords(causes)}. Fit again as the next steps offer before you use them.`,
    );
  } else if (rescaling.pValue <= plan.alpha && (!plan.grid || fitted.isUnrounded)) {
    warnings.push(
      "The model fails the time-rescaling check, so it misses something in the series, and tests that rest on it can " +
        "mislead. Try more terms, separate decays, a trend or cycles.",
    );
  }
  if (effects.some(({ test }) => test && test.capped > 0.05 * test.simulated.length)) {
    warnings.push(
      "Some simulated series grew far longer than the real one and were cut short, so the p-values are approximate.",
    );
  }
  return [
    ...roundingWarnings(fitted),
    ...borderlineWarnings(fitted),
    ...warnings,
    ...decayWarnings(fitted),
    ...convergenceWarnings(fitted),
  ];
}
