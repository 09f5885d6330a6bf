import { joinSections, type Section } from "../../../../results/section.ts";
import { formatNumber, formatPValue, listWords, perTime, plural } from "../../../../text/format.ts";
import { findBlindSpell, MAGNITUDE_SLACK } from "../../fit/etas/magnitudes.ts";
import { limitsReached } from "../../fit/etas/shape-search.ts";
import { findTimeGrid } from "../../fit/time-grid.ts";
import type { EtasModel } from "../../model/etas/etas-model.ts";
import { momentInWords, momentWriter, spanInWords } from "../moments.ts";
import type { EtasStudy } from "./etas-study.ts";
import { branchingEstimate, isWellEstimated, parameterEstimate } from "./etas-summary.ts";

/** With fewer triggered events the validation finds the intervals too narrow. */
const FEWEST_TRIGGERED = 60;

function thresholdCautions(
  { plan: { catalogue: { minMagnitude }, completeness, belowThreshold, law } }: EtasStudy,
): Section {
  const threshold = formatNumber(minMagnitude), complete = formatNumber(completeness.magnitude);
  const isEstimate = Math.abs(minMagnitude - completeness.magnitude) < MAGNITUDE_SLACK;
  const notes = belowThreshold === 0 ? [] : [
    `${plural(belowThreshold, "event is", "events are")} below magnitude ` +
    `${threshold}${isEstimate ? ", the estimated magnitude of completeness," : ""} and not used.`,
  ];
  if (!completeness.isClear) {
    return {
      notes,
      warnings: [
        "The magnitudes follow Gutenberg and Richter's law above no threshold, so the completeness and the b-value are " +
        "in doubt. Look at the plot of frequency against magnitude, and set the least magnitude.",
      ],
    };
  }
  if (law.range[0] > minMagnitude + Math.max(law.step, 0.05)) {
    const least = formatNumber(law.range[0]);
    return {
      notes,
      warnings: [
        `The catalogue has nothing between magnitudes ${threshold} and ${least}, so its rates and counts are of ${least} or more.`,
      ],
    };
  }
  if (law.range[0] >= completeness.magnitude - MAGNITUDE_SLACK) return { notes };
  return {
    notes,
    warnings: [
      `The catalogue looks complete only from magnitude ${complete}, above the threshold of ${threshold}. Missing ` +
      "events lower the b-value and bias the fit.",
    ],
    nextSteps: [{
      title: `Fit from magnitude ${complete}`,
      analysis: "fit-etas",
      params: { minMagnitude: completeness.magnitude },
    }],
  };
}

function blindSpellCautions({ plan, fitted }: EtasStudy): Section {
  const { catalogue: { times, magnitudes }, law } = plan,
    spell = findBlindSpell(magnitudes, fitted, law.range[0], law.step);
  if (!spell) return {};
  const { shock, end } = spell, isEarly = shock <= fitted[Math.floor(fitted.length / 10)];
  return {
    warnings: [
      `Small shocks seem to be missing for ${spanInWords(times[end] - times[shock], plan.unit)} after the magnitude ` +
      `${formatNumber(magnitudes[shock])} shock at ${momentInWords(times[shock], plan)}. That inflates c and ` +
      `lowers the b-value: raise the least magnitude${isEarly ? ", or start the fit after that spell" : ""}.`,
    ],
    nextSteps: isEarly
      ? [{
        title: "Start the fit after the missed shocks",
        analysis: "fit-etas",
        params: { fitFrom: momentWriter(plan)(times[end]) },
      }]
      : [],
  };
}

function estimateWarnings(study: EtasStudy): string[] {
  const { fit, estimates, fitted } = study, limits = limitsReached(fit).map((axis) => ["c", "α", "p"][axis]);
  const triggered = Math.round(fit.share * fitted.length);
  const loose = (["c", "p"] as const).filter((name) => {
    const found = parameterEstimate(study, name);
    return found.interval && (name === "c" ? found.interval[1] > 100 * found.interval[0] : !isWellEstimated(found));
  });
  if (!study.isTriggered) {
    return ["With no clear triggering, K, c, α and p mean little, and their intervals do not hold."];
  }
  return [
    ...fit.converged ? [] : ["The fit did not converge, so its estimates are approximate."],
    ...estimates.isDetermined ? [] : ["The data do not determine the parameters, so there are no standard errors."],
    ...limits.length === 0 ? [] : [
      `The data do not settle ${listWords(limits)}: the fit ended at a limit of the search, and the other intervals ` +
      "may be too narrow.",
    ],
    ...loose.length === 0 ? [] : [`The data say little about ${listWords(loose)}, so the intervals are rough.`],
    ...triggered >= FEWEST_TRIGGERED ? [] : [
      `Only about ${plural(triggered, "event is", "events are")} triggered, too few for the intervals to be trusted.`,
    ],
  ];
}

function modelWarnings(study: EtasStudy): string[] {
  const { plan: { catalogue, alpha, unit, coarseStep }, model, rescaling, test, isTriggered } = study,
    branching = branchingEstimate(study).value;
  const grid = findTimeGrid(
    catalogue,
    isTriggered ? 0.05 * model.c : (catalogue.period[1] - catalogue.period[0]) / catalogue.times.length / 20,
  );
  return [
    ...branching < 1 || !isTriggered ? [] : [
      `The fit is explosive: the branching ratio is ${formatNumber(branching)}, so with such magnitudes each ` +
      "generation of aftershocks would outnumber the last. One very large shock in a short catalogue is the usual " +
      "cause.",
    ],
    ...grid
      ? [
        `The times are rounded to steps of ${spanInWords(grid.step, unit)}. Shocks at one time cannot trigger each ` +
        "other, so c is too large and K and p are biased.",
      ]
      : [],
    ...coarseStep === undefined ? [] : [
      `The times are rounded to steps of ${spanInWords(coarseStep, unit)}, so each was spread at random over its ` +
      "step, in the order of the rows. Nothing quicker than a step can be seen: c and p are too large, and their " +
      "intervals do not hold.",
    ],
    ...rescaling.pValue > alpha || grid ? [] : [
      "The model fails the time-rescaling check, so it misses something. See where the counts leave the line in rescaled time.",
    ],
    ...test?.isBorderline
      ? [
        `The evidence for triggering is borderline (${formatPValue(test.pValue)}). More simulations give a steadier ` +
        "p-value.",
      ]
      : [],
  ];
}

/** For a catalogue that opens with its main shock, and so shows no quiet time. `model` is that of the forecast. */
export function sequenceCautions(model: EtasModel, horizon: number, expected: number, unit?: string): Section {
  const share = Math.min(1, model.mu * horizon / expected);
  const background = `${formatNumber(model.mu, 2)} events ${perTime(unit)}`;
  return {
    notes: [
      "The catalogue opens with its largest shock, so the forecast comes from a fit to the events after it, with " +
      `p = ${formatNumber(model.p)}, b = ${formatNumber(model.magnitudes.bValue)} and a background of ${background}.`,
    ],
    warnings: share > 0.3
      ? [
        `A background of ${background} makes up ${Math.round(100 * share)}% of the expected count. It may only be ` +
        "slow aftershocks, which will fade, and the count then falls low in its range. Include the time before the main shock if you can.",
      ]
      : [],
  };
}

/** What a reader should know before trusting the fit, and what to do about it. */
export function etasCautions(study: EtasStudy): Section {
  const { model, plan: { law }, isTriggered } = study,
    isUnbounded = model.p <= 1 || model.alpha >= law.bValue * Math.LN10;
  return joinSections({ warnings: study.plan.warnings }, thresholdCautions(study), blindSpellCautions(study), {
    warnings: [...estimateWarnings(study), ...modelWarnings(study)],
    notes: isTriggered && isUnbounded
      ? [
        `As ${model.p <= 1 ? "p is at most 1" : "α is at least b log 10"}, the branching ratio over all times and ` +
        "magnitudes is infinite. The one given is over the period and the observed magnitudes.",
      ]
      : [],
  });
}
