import { z } from "zod";

export const MAX_SIMULATIONS = 1_000_000;

export const alpha = z.number().gt(0).max(0.5).default(0.05).meta({
  title: "Significance level",
  description: "How often a random pattern may be called non-random.",
});
