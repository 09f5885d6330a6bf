import { wilsonInterval } from "../numeric/summaries.ts";
import type { Section } from "../results/section.ts";
import type { Context } from "../tasks/context.ts";
import type { Task } from "../tasks/task.ts";

/** A test whose statistic is large where the null hypothesis is false. */
export interface MonteCarloPlan<Input, Output> {
  /** One simulation under the null hypothesis. */
  task: Task<Input, Output>;
  input: Input;
  statistic(output: Output): number;
  observed: number;
  simulations: number;
  /** The level. Given it, the test stops once the p-value is sure to be at least twice as large, and at least 0.1. */
  alpha?: number;
  /** How far to go on while the p-value is within Monte Carlo error of `alpha`. Never past a number that the user set. */
  maxSimulations?: number;
  stage: string;
  preview?(outputs: Output[]): Section;
}

export interface MonteCarloOutcome<Output> {
  pValue: number;
  /** Of the simulations that count, in order. */
  outputs: Output[];
  /** Whether another seed could well put the p-value on the other side of `alpha`. */
  isBorderline: boolean;
}

/** Statistics that differ by less than this share are tied: the difference is an optimiser's noise. */
const TIE = 1e-6;

/** A tie counts against the finding, and so does a simulation that gave no number. */
function reaches(simulated: number, observed: number): boolean {
  return !(simulated < observed * (observed > 0 ? 1 - TIE : 1 + TIE));
}

/** The share of all the statistics, the observed one included, that reach it. */
export function monteCarloPValue(observed: number, simulated: readonly number[]): number {
  return (1 + simulated.filter((value) => reaches(value, observed)).length) / (1 + simulated.length);
}

/** Whether so few simulations could give a p-value of `alpha` at all. */
export function canReject(simulations: number, alpha: number): boolean {
  return alpha * (simulations + 1) >= 1 - 1e-9;
}

/** Whether `alpha` lies in the 95% interval of the p-value that endless simulation would give. */
export function isBorderline(pValue: number, simulations: number, alpha: number): boolean {
  const reached = Math.round(pValue * (simulations + 1)) - 1, [lower, upper] = wilsonInterval(reached, simulations);
  return reached > 0 && lower < alpha && alpha < upper;
}

/** Simulates in rounds whose sizes do not depend on the number of workers. Early stopping is Besag and Clifford's. */
export async function monteCarloTest<Input, Output>(
  plan: MonteCarloPlan<Input, Output>,
  context: Context,
): Promise<MonteCarloOutcome<Output>> {
  const { task, input, statistic, observed, alpha, stage, preview, maxSimulations = 0 } = plan, outputs: Output[] = [];
  for (let total = plan.simulations, reached = 0;; total = Math.min(maxSimulations, 4 * total + 3)) {
    const enough = alpha === undefined ? Infinity : Math.max(5, Math.ceil(Math.max(0.1, 2 * alpha) * (total + 1)));
    while (outputs.length < total && reached < enough) {
      // As many as the rate so far says are needed.
      const needed = Math.max(4, Math.ceil((enough - reached) * (outputs.length + 1) / (reached + 1)));
      const round = await context.map(task, input, Math.min(total - outputs.length, needed), {
        stage,
        within: { before: outputs.length, total },
        preview: preview && ((finished) => preview([...outputs, ...finished])),
      });
      for (const output of round) {
        outputs.push(output);
        if (reaches(statistic(output), observed) && ++reached === enough) break;
      }
    }
    if (reached === enough) return { pValue: enough / outputs.length, outputs, isBorderline: false };
    const pValue = (reached + 1) / (total + 1), isClose = alpha !== undefined && isBorderline(pValue, total, alpha);
    if (!isClose || total >= maxSimulations) return { pValue, outputs, isBorderline: isClose };
  }
}
