import type { Retest } from "../../../../inference/explanations.ts";
import { isBorderline, monteCarloPValue } from "../../../../inference/monte-carlo-test.ts";
import type { Context } from "../../../../tasks/context.ts";
import { chooseAmong, type LinearProblem, sidesOf } from "./candidates.ts";
import type { Confounder } from "./confounders.ts";
import { observeGain, type ResponseTest, type TestEffort, testResponse } from "./response-test.ts";
import { searchTerms } from "./term-search.ts";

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

/** Ranks the gain among those with the input's trials paired at random. The self-response keeps the terms that it takes alone. */
async function shuffleTest(
  { observations, space }: LinearProblem,
  source: number,
  effort: TestEffort,
  context: Context,
) {
  const { without } = sidesOf(space, source), stage = "Pairing trials at random";
  const { terms } = chooseAmong(space, without, await searchTerms({ observations, space }, without, context));
  const problem = { observations, space: { ...space, selfTerms: [terms[0]] } };
  return testResponse(
    problem,
    { source, observed: await observeGain(problem, source, stage, context), effort, stage },
    context,
  );
}

/** Without a response, gains hardly depend on the background. So the first test's simulations serve again. */
async function rankAmongFirst(
  problem: LinearProblem,
  { source, test: { simulated } }: FoundResponse,
  alpha: number,
  context: Context,
) {
  const observed = await observeGain(problem, source, "Testing again", context),
    pValue = monteCarloPValue(observed.statistic, simulated);
  return { observed, simulated, pValue, isBorderline: isBorderline(pValue, simulated.length, alpha) };
}

/** Tests a response again, allowing for a confounder. */
export async function retestResponse(
  found: FoundResponse,
  confounder: Confounder,
  effort: TestEffort,
  context: Context,
): Promise<ResponseRetest> {
  const { source, sign, problem: { observations: { trialCount } } } = found, { alpha } = effort;
  const isShuffled = confounder.cause === "stimulus" && source > 0 && canShuffle(trialCount!, alpha);
  if (!confounder.problem && !isShuffled) return { confounder, survives: true, simulations: 0 };
  const problem = confounder.problem ?? found.problem;
  const test =
    await (isShuffled ? shuffleTest(problem, source, effort, context) : rankAmongFirst(problem, found, alpha, context));
  const { pValue, observed } = test, isReversed = pValue <= alpha && observed.mass * sign < 0;
  return {
    confounder,
    survives: pValue <= alpha && !isReversed,
    pValue,
    aicGain: observed.statistic,
    simulations: test.simulated.length,
    isBorderline: test.isBorderline,
    isReversed,
    isShuffled,
  };
}
