import type { Section } from "../results/section.ts";
import type { Context } from "../tasks/context.ts";
import type { Task } from "../tasks/task.ts";
import { type GlobalEnvelope, globalEnvelope } from "./global-envelope.ts";
import { isBorderline } from "./monte-carlo-test.ts";

/** A preview ranks its curves afresh, so it takes no more than these. */
const MAX_PREVIEWED = 1000;

/** Near the level a curve's rank turns on one or two simulations, and its p-value varies by this factor between seeds. */
const ROUGHNESS = 2.5;

/** A global envelope test of any curve, grid or map. */
export interface EnvelopePlan<Input> {
  /** One simulation under the null hypothesis. */
  task: Task<Input, Float64Array>;
  input: Input;
  observed: Float64Array;
  /** The lengths of the parts that are laid end to end. */
  parts?: number[];
  simulations: number;
  alpha: number;
  /** How far to go on while the p-value is unsettled. Never past a number that the user set. */
  maxSimulations?: number;
  /** Whether a p-value calls for more simulations. By default, one near `alpha` does. */
  isUnsettled?(pValue: number, simulations: number): boolean;
  /** Turns the tasks' outputs into curves that compare with the observed one. */
  standardise?(outputs: Float64Array[]): Float64Array[];
  stage: string;
  preview?(envelope: SimulatedEnvelope): Section;
}

export interface SimulatedEnvelope extends GlobalEnvelope {
  simulated: Float64Array[];
  /** Whether another seed could well put the p-value on the other side of `alpha`. */
  isBorderline: boolean;
}

export async function envelopeBySimulation<Input>(
  plan: EnvelopePlan<Input>,
  context: Context,
): Promise<SimulatedEnvelope> {
  const { task, input, observed, parts, alpha, stage, preview, standardise, isUnsettled, maxSimulations = 0 } = plan;
  function rank(outputs: Float64Array[]): SimulatedEnvelope {
    const simulated = standardise?.(outputs) ?? outputs, envelope = globalEnvelope(observed, simulated, alpha, parts);
    return { ...envelope, simulated, isBorderline: isBorderline(envelope.pValue, outputs.length, alpha) };
  }
  let outputs: Float64Array[] = [];
  for (let total = plan.simulations;; total = Math.min(maxSimulations, 4 * total + 3)) {
    const round = await context.map(task, input, total - outputs.length, {
      stage,
      within: { before: outputs.length, total },
      preview: preview && ((finished) => preview(rank(outputs.concat(finished).slice(0, MAX_PREVIEWED)))),
    });
    outputs = outputs.concat(round);
    const envelope = rank(outputs);
    const isRough = total === plan.simulations && Math.abs(Math.log(envelope.pValue / alpha)) < Math.log(ROUGHNESS);
    const goesOn = isUnsettled?.(envelope.pValue, total) ?? (envelope.isBorderline || isRough);
    if (total >= maxSimulations || !goesOn) return envelope;
  }
}
