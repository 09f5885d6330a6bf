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
