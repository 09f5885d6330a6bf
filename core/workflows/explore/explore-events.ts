import { fitIntensity } from "../../methods/events/analyses/fit-intensity.ts";
import type { Data } from "../../data/types.ts";
import { formatPValue } from "../../text/format.ts";
import type { Context } from "../../tasks/context.ts";
import { type StepSection, stepSection, underOwnNames } from "./step-section.ts";
import { prepareStep, type Step } from "../steps.ts";

// A catalogue has its positions and its times on one page, so none of these names is a pattern's.
const OF_INPUTS = { pValue: "inputPValue", ...underOwnNames("inputMass", "inputDelay", "inputTerms") };
const OF_SERIES = {
  ...underOwnNames("selfPValue", "selfMass", "selfDelay"),
  mu: "backgroundRate",
  ...underOwnNames("rescalingPValue", "selfTerms", "events"),
};

export interface EventsPlan extends Step {
  hasInputs: boolean;
  alpha: number;
}

export function planEvents(data: Data, { bootstrap, alpha }: { bootstrap?: number; alpha: number }): EventsPlan {
  return {
    ...prepareStep(fitIntensity, data, { bootstrap, alpha }),
    alpha,
    hasInputs: data.events().inputs.length > 0,
  };
}

/** Chooses the terms, fits, tests each response, and checks the fit. */
export async function exploreEvents(plan: EventsPlan, context: Context): Promise<StepSection[]> {
  const heading = "In time",
    report = await plan.run(context.step(heading)),
    rescalingPValue = report.values.rescalingPValue?.value;
  const leading = { ...plan.hasInputs && OF_INPUTS, ...OF_SERIES };
  const section = stepSection(plan, report, { prefix: "events", heading, leading });
  if (!Number.isFinite(rescalingPValue)) return [section];
  const pValue = rescalingPValue as number, verdict = pValue > plan.alpha ? "fits" : "does not fit well";
  return [{ ...section, sentence: `${section.sentence} The model ${verdict} (${formatPValue(pValue)}).` }];
}
