import { z } from "zod";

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
      "The least and greatest decay rate to try, per unit of time; equal numbers fix it. By default from 20 over the period's length to 1 over the 5th percentile of the gaps between events.",
  }),
  sharedDecay: z.boolean().default(true).meta({
    title: "Shared decay",
    description: "Whether all responses fade at one rate. Turn it off where they act on different time scales.",
  }),
  trend: z.int().min(0).max(6).default(0).meta({
    title: "Trend",
    description:
      "The degree of a polynomial trend in the background rate: 0 for a constant rate, 1 for a straight line.",
    basic: true,
  }),
  bootstrap: z.int().min(0).max(99_999).optional().meta({
    title: "Simulations",
    description:
      "The most series to simulate in testing each response; 0 for no tests. By default 199, or fewer for a long series.",
    basic: true,
  }),
  alpha: z.number().min(0.001).max(0.25).default(0.05).meta({
    title: "Significance level",
    description: "A response counts as found when its p-value is at most this.",
  }),
});

export type IntensityParams = z.output<typeof intensityParams>;
