import type { Retest } from "../../../../inference/explanations.ts";
import type { Context } from "../../../../tasks/context.ts";
import { chooseAmong, sidesOf } from "./candidates.ts";
import type { Confounder } from "./confounders.ts";
import { LinearDesign } from "./design.ts";
import { observeGain, type ResponseTest, type TestEffort, testResponse } from "./response-test.ts";
import { type LinearProblem, searchTerms } from "./term-search.ts";

export interface ResponseRetest extends Retest {
  confounder: Confounder;
  /** Left out where there was nothing to allow for. */
  aicGain?: number;
  simulations: number;
  isBorderline?: boolean;
  /** Whether it is significant, but with the opposite sign. */
  isReversed?: boolean;
  isShuffled?: boolean;
}

/** A response that the first test found. */
export interface FoundResponse {
  problem: LinearProblem;
  source: number;
  test: ResponseTest;
  /** 1 for excitation, −1 for inhibition, and 0 where that is unclear. */
  sign: number;
}

/** Whether there are enough ways to pair so many trials for a p-value well under `alpha`. */
function canShuffle(trials: number, alpha: number): boolean {
  let ways = 1;
  for (let count = 2; count <= Math.min(trials, 12); count++) ways *= count;
  return ways * alpha >= 5;
}

/** Tests a response again, allowing for a confounder. The other sources keep the terms that they take without it. */
export async function retestResponse(
  found: FoundResponse,
  confounder: Confounder,
  effort: TestEffort,
  context: Context,
): Promise<ResponseRetest> {
  const { source, test: first, sign } = found, stage = "Testing again";
  const isShuffled = confounder.cause === "stimulus" && source > 0 &&
    canShuffle(found.problem.observations.trialCount!, effort.alpha);
  if (!confounder.problem && !isShuffled) return { confounder, survives: true, simulations: 0 };
  const { observations, space } = confounder.problem ?? found.problem, { without } = sidesOf(space, source);
  const simpler = chooseAmong(space, without, await searchTerms({ observations, space }, without, context));
  const held = source === 0 ? { inputTerms: [simpler.terms[1] ?? 0] } : { selfTerms: [simpler.terms[0]] };
  const problem = { observations, space: { ...space, ...held } };
  const observed = await observeGain(problem, source, stage, context), isReversed = observed.mass * sign < 0;
  const outcome = { confounder, aicGain: observed.statistic, isShuffled };
  // Gains under no response hardly depend on the background, so the first test's show when this one is beyond chance.
  const beyondChance = Math.max(20, 10 + first.simulated.reduce((a, b) => Math.max(a, b)));
  if (!isShuffled && observed.statistic > beyondChance) {
    return { ...outcome, survives: !isReversed, isReversed, simulations: 0 };
  }
  const model = isShuffled ? undefined : new LinearDesign(observations, space).modelOf(simpler, simpler.coefficients);
  const { pValue, isBorderline, simulated } = await testResponse(
    problem,
    { source, observed, model, effort, stage },
    context,
  );
  const isFound = pValue <= effort.alpha;
  return {
    ...outcome,
    survives: isFound && !isReversed,
    isReversed: isFound && isReversed,
    pValue,
    isBorderline,
    simulations: simulated.length,
  };
}
