import type { Analysis } from "../analysis/analysis.ts";
import type { Cost } from "../tasks/cost.ts";
import { parseParams } from "../analysis/params.ts";
import type { Data } from "../data/types.ts";
import { joinSections, type Report, type Section } from "../results/section.ts";
import type { Context } from "../tasks/context.ts";

/** A report with every part present. */
export type StepReport = Report & Required<Section>;

export async function runStep<Prepared>(
  analysis: Analysis,
  prepared: Prepared,
  params: Record<string, unknown>,
  context: Context,
): Promise<StepReport> {
  const report = await analysis.run(prepared, params, context);
  return { ...report, ...joinSections(report) };
}

/** An analysis that is ready to run as part of a workflow. */
export interface Step {
  analysis: string;
  params: Record<string, unknown>;
  cost: Cost;
  run(context: Context): Promise<StepReport>;
}

/** The same step, owning up to a short cut. */
export function withWarning(step: Step, warning: string): Step {
  async function run(context: Context): Promise<StepReport> {
    const report = await step.run(context);
    return { ...report, warnings: [...report.warnings, warning] };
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
    run: (context) => runStep(analysis, prepared, params, context),
  };
}
