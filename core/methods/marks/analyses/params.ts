import { z } from "zod";
import { alpha, MAX_SIMULATIONS } from "../../../analysis/shared-params.ts";

export const simulations = z.int().min(1).max(MAX_SIMULATIONS).optional().meta({
  title: "Simulations",
  description:
    "How many to compare with. When left out: 999, and more where the answer is borderline; 199 past 20,000 points.",
});

export const level = alpha.meta({
  title: "Significance level",
  description: "How often chance alone may be called a finding.",
});

export const distances = z.array(z.number().positive()).min(1).max(200).optional().meta({
  title: "Distances",
  description: "Where to look. When left out, they are chosen from the data.",
});

/** A number that the user set is never exceeded. */
export function simulationsFor(count: number, given?: number): { simulations: number; maxSimulations: number } {
  const simulations = given ?? (count <= 20_000 ? 999 : 199);
  return { simulations, maxSimulations: given ?? 4 * simulations + 3 };
}
