import type { Context } from "../../../../tasks/context.ts";
import { delayed, type Observations } from "../../model/impulses.ts";
import { spreadOverGrid, type StepOrder, type TimeGrid } from "../time-grid.ts";
import { observeGain } from "./response-test.ts";
import type { LinearProblem } from "./candidates.ts";

/** A gain in AIC that chance seldom gives. */
const CLEAR_GAIN = 4;

/**
 * Rounded times spread over the steps that they start, for estimates. Much of a fast response falls within the step of
 * its cause, where the order of the two is lost. So an input comes first there, unless across steps it is seen to follow
 * the series: then it comes last, or anywhere if it also leads.
 */
export async function unround(
  { observations, space }: LinearProblem,
  grid: TimeGrid,
  context: Context,
): Promise<Observations> {
  const { sources } = observations, random = context.random("unround-times"), orders: StepOrder[] = [];
  async function leads(first: number, second: number): Promise<boolean> {
    const pair = spreadOverGrid({ ...observations, sources: [sources[second], sources[first]] }, grid, random);
    const problem = { observations: pair, space: { ...space, inputs: 1, selfTerms: [0, 1], inputTerms: [1] } };
    return (await observeGain(problem, 1, "Ordering events within steps", context)).statistic > CLEAR_GAIN;
  }
  for (let source = 1; source < sources.length; source++) {
    const follows = !sources[source].weights && sources[source].times.length >= 10 && await leads(0, source);
    orders.push(!follows ? "first" : await leads(source, 0) ? "random" : "last");
  }
  return delayed(spreadOverGrid(observations, grid, random, orders), grid.step);
}
