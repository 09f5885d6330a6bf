import type { Analysis, Cost } from "../analysis/analysis.ts";
import { parseParams } from "../analysis/params.ts";
import type { Data } from "../data/types.ts";
import type { Findings } from "../results/result.ts";
import type { Context } from "../tasks/context.ts";

/** An analysis that is ready to run as part of a workflow. */
export interface Step {
  analysis: string;
  params: Record<string, unknown>;
  cost: Cost;
  run(context: Context): Findings | Promise<Findings>;
}

/** The same step, owning up to a short cut. */
export function withWarning(step: Step, warning: string): Step {
  async function run(context: Context): Promise<Findings> {
    const findings = await step.run(context);
    return { ...findings, warnings: [...findings.warnings, warning] };
  }
  return { ...step, run };
}

/** Throws what the analysis would refuse. Parameters that are not given take the analysis's own defaults. */
export function prepareStep(analysis: Analysis, data: Data, given: Record<string, unknown>): Step {
  const params = parseParams(analysis.params, given), prepared = analysis.prepare(data, params);
  return {
    analysis: analysis.name,
    params,
    cost: analysis.cost(prepared, params),
    run: (context) => analysis.run(prepared, params, context),
  };
}
