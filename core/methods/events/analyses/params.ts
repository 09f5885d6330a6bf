import { z } from "zod";
import { explain } from "../../../analysis/shared-params.ts";
import { MAX_TREND } from "../fit/linear/confounders.ts";
import { MAX_HARMONICS } from "../fit/periodogram.ts";

export const MAX_TERMS = 10;

const terms = z.int().min(0).max(MAX_TERMS);

/** What `fit-intensity` and `causality` both take. */
export const intensityParams = z.strictObject({
  selfTerms: terms.optional().meta({
    title: "Self terms",
    description:
      "Terms in the response to the series' own events: 0 for none, 1 for a plain exponential. Chosen by AIC when left out.",
  }),
  inputTerms: terms.optional().meta({
    title: "Input terms",
    description: "Terms in the response to each input. Two or more allow a delay. Chosen by AIC when left out.",
  }),
  maxTerms: terms.min(1).default(3).meta({
    title: "Most terms",
    description: "The most terms to try in each response. More allow finer shapes, and take longer.",
    basic: true,
  }),
  decayRange: z.tuple([z.number().positive(), z.number().positive()]).optional().meta({
    title: "Decay range",
    description:
      "The least and greatest decay rate to try, per unit of time; equal numbers fix it. By default from 20 over the time observed to 1 over the shortest gaps between events, or the shortest lags after an input's.",
  }),
  sharedDecay: z.boolean().default(true).meta({
    title: "Shared decay",
    description: "Whether all responses fade at one rate. Turn it off where they act on different time scales.",
  }),
  trend: z.int().min(0).max(MAX_TREND).default(0).meta({
    title: "Trend",
    description:
      "The degree of a polynomial trend in the background rate: 0 for a constant rate, 1 for a straight line.",
    basic: true,
  }),
  cycles: z.array(z.number().positive()).max(4).default([]).meta({
    title: "Cycles",
    description:
      "The lengths of rhythms in the background rate, in the unit of time: 1 for a daily rhythm in dated events.",
    basic: true,
    examples: [[1, 7]],
  }),
  harmonics: z.int().min(1).max(MAX_HARMONICS).default(2).meta({
    title: "Harmonics",
    description: "The waves in each cycle: 1 for a plain sine, more for two peaks a day or sharp ones.",
  }),
  trialRate: z.boolean().default(false).meta({
    title: "Allow for the stimulus",
    description: "In repeated trials, takes the rate over the time within a trial as the background.",
  }),
  correctRounding: z.boolean().default(true).meta({
    title: "Correct for rounded times",
    description:
      "Spreads times that are coarse beside a response over their steps. Turn it off to estimate from the times as given.",
  }),
  explain,
  bootstrap: z.int().min(0).max(99_999).optional().meta({
    title: "Simulations",
    description:
      "The most series to simulate in testing each response; 0 for no tests. By default 199, fewer for a long series, and more where the answer is close.",
    basic: true,
  }),
  alpha: z.number().min(0.001).max(0.25).default(0.05).meta({
    title: "Significance level",
    description: "A response counts as found when its p-value is at most this.",
  }),
});

export type IntensityParams = z.output<typeof intensityParams>;
