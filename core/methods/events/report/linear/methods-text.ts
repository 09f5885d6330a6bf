import { REFERENCES } from "../../../../results/references.ts";
import type { Section } from "../../../../results/section.ts";
import { formatNumber, listWords, plural } from "../../../../text/format.ts";
import type { ModelSpace } from "../../fit/linear/candidates.ts";
import type { FittedSeries } from "../../fit/linear/fit-series.ts";
import { cycleInWords } from "../cycle-figures.ts";

const BESAG_CLIFFORD = "Besag, J. and Clifford, P. (1991). Sequential Monte Carlo p-values. Biometrika, 78, 301–304.";

function termsPhrase(choices: number[], subject: string): string {
  return choices.length > 1
    ? `0 to ${choices.at(-1)} terms for ${subject}`
    : `${plural(choices[0], "term")} for ${subject}`;
}

function backgroundPhrase({ trend, cycles = [], profile }: ModelSpace, unit?: string): string {
  const parts = [
    ...trend > 0 ? [`a polynomial trend of degree ${trend}`] : [],
    ...cycles.map((cycle) => `a ${cycleInWords(cycle, unit)} with ${plural(cycle.harmonics, "harmonic")}`),
    ...profile ? [`the rate within a trial in ${profile.levels.length} steps`] : [],
  ];
  return parts.length > 0 ? `background (${listWords(parts)})` : "constant background";
}

/** @param subject What was modelled, completing "We modelled …". The series share their settings. */
export function linearMethods(series: FittedSeries[], subject: string): Section {
  const { space, grid, unit, observations: { intervals, trialCount } } = series[0].plan;
  const { selfTerms, inputTerms, inputs, sharedDecay } = space, effects = series.flatMap(({ effects }) => effects);
  const terms = [
    termsPhrase(selfTerms, "the self-response"),
    ...inputs > 0 ? [termsPhrase(inputTerms, "each input")] : [],
  ];
  const most = Math.max(0, ...effects.map(({ test }) => test?.simulated.length ?? 0));
  const retests = effects.flatMap(({ checks }) => checks?.tried ?? []).filter(({ aicGain }) => aicGain !== undefined);
  const sentences = [
    `We modelled ${subject} with Ogata's linear causal model, in which the intensity is a ` +
    `${backgroundPhrase(space, unit)} plus responses to strictly earlier events, clipped at zero.`,
    "Each response was a polynomial times an exponential, with " +
    `${sharedDecay ? "one decay rate for all" : "a decay rate of its own"}.`,
    intervals &&
    `The likelihood covered ${plural(intervals.length, "observed interval")}, and responses faded through the gaps.`,
    trialCount && `One model was fitted to ${plural(trialCount, "trial")}, each with an empty history.`,
    `We maximised the exact likelihood with ${listWords(terms)}` +
    `${selfTerms.length * inputTerms.length > 1 ? ", and chose among these models by AIC" : ""}.`,
    "Standard errors come from the observed information, given the numbers of terms; intervals average them over the models that AIC supports.",
    most > 0 &&
    `We tested a response by its gain in AIC, against up to ${formatNumber(most)} series simulated by thinning ` +
      "from the best model without it, repeating the selection for each and stopping early by Besag and Clifford's rule.",
    retests.length > 0 &&
    "Significant responses were tested again, allowing for " +
      `${listWords([...new Set(retests.map(({ phrase }) => phrase))])}` +
      `${
        retests.some(({ isShuffled }) => isShuffled)
          ? " and pairing the input's trials with the series' at random"
          : ", against the same simulations"
      }.`,
    series.some(({ isUnrounded }) => isUnrounded)
      ? "Rounded times were first spread at random over their steps."
      : most > 0 && grid && "For the tests, rounded times were first spread at random over their steps.",
    "We checked the fit by a Kolmogorov–Smirnov test of the gaps in time rescaled by the fitted intensity.",
    unit && `Time was measured in ${unit}.`,
  ];
  return {
    methods: sentences.filter((sentence): sentence is string => !!sentence),
    references: [REFERENCES.ogata, ...most > 0 ? [BESAG_CLIFFORD] : []],
  };
}
