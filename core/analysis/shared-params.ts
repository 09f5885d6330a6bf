import { z } from "zod";

export const MAX_SIMULATIONS = 1_000_000;

export const alpha = z.number().gt(0).max(0.5).default(0.05).meta({
  title: "Significance level",
  description: "How often a random pattern may be called non-random.",
});

export const explain = z.boolean().default(true).meta({
  title: "Look for other explanations",
  description: "Tests a significant finding again against what commonly imitates it, such as a trend.",
});

export const MAX_BORDERLINE_SIMULATIONS = 799;

export const maxSimulations = z.int().min(0).max(100_000).optional().meta({
  title: "Most simulations for a borderline test",
  description: "How far a test goes on while its p-value is too close to 0.05 to call. Left out, it goes on to 799 " +
    "from the default number of simulations, and never past a number that you set.",
});
