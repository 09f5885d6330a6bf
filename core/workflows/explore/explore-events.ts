import { fitEtas } from "../../methods/events/analyses/fit-etas.ts";
import { fitIntensity } from "../../methods/events/analyses/fit-intensity.ts";
import type { Data } from "../../data/types.ts";
import { formatPValue } from "../../text/format.ts";
import type { Context } from "../../tasks/context.ts";
import { attempt, attemptAsync, type Outcome } from "../attempt.ts";
import { missingStep, type StepSection, stepSection, underOwnNames } from "./step-section.ts";
import { prepareStep, type Step } from "../steps.ts";

// A catalogue has its positions and its times on one page, so none of these names is a pattern's.
const OF_INPUTS = { pValue: "inputPValue", ...underOwnNames("inputMass", "inputDelay", "inputTerms") };
const OF_SERIES = {
  ...underOwnNames("selfPValue", "selfMass", "selfDelay"),
  mu: "backgroundRate",
  ...underOwnNames("rescalingPValue", "selfTerms", "events"),
};
const OF_AFTERSHOCKS = {
  p: "omoriExponent",
  ...underOwnNames("minMagnitude", "bValue", "branchingRatio", "triggeredShare"),
  alpha: "magnitudeEfficiency",
};

export interface EventsPlan {
  linear: Step;
  /** Where the events have magnitudes. */
  etas?: Outcome<Step>;
  hasInputs: boolean;
  alpha: number;
}

export function planEvents(data: Data, { bootstrap, alpha }: { bootstrap?: number; alpha: number }): EventsPlan {
  const linear = prepareStep(fitIntensity, data, { bootstrap, alpha }), { output, inputs, trialNames } = data.events();
  // With inputs or trials the question is another, and ETAS takes neither.
  const isCatalogue = output.magnitudes !== undefined && inputs.length === 0 && !trialNames;
  const etas = isCatalogue ? attempt(() => prepareStep(fitEtas, data, { bootstrap, alpha })) : undefined;
  return { linear, etas, alpha, hasInputs: inputs.length > 0 };
}

/** Chooses the terms, fits, tests each response, and checks the fit. */
async function linearSection(plan: EventsPlan, context: Context): Promise<StepSection> {
  const heading = "In time", report = await plan.linear.run(context.step(heading));
  const leading = { ...plan.hasInputs && OF_INPUTS, ...OF_SERIES };
  const section = stepSection(plan.linear, report, { prefix: "events", heading, leading });
  const pValue = report.values.rescalingPValue?.value as number;
  if (!Number.isFinite(pValue)) return section;
  const verdict = pValue > plan.alpha ? "fits" : "does not fit well";
  return { ...section, sentence: `${section.sentence} The model ${verdict} (${formatPValue(pValue)}).` };
}

async function etasSection(step: Step, context: Context): Promise<StepSection & { isBetter: boolean }> {
  const heading = "Aftershocks", report = await step.run(context.step(heading));
  return {
    ...stepSection(step, report, { prefix: "etas", heading, leading: OF_AFTERSHOCKS }),
    nextSteps: report.nextSteps,
    isBetter: ["etas", "omori"].includes(String(report.values.model.value)),
  };
}

/** Of a catalogue's two models the better by AIC comes first and has the headline. The other's sentence is a finding. */
export async function exploreEvents(plan: EventsPlan, context: Context): Promise<StepSection[]> {
  const { etas: planned } = plan, linear = await linearSection(plan, context);
  if (!planned) return [linear];
  const { value: etas, error } = planned.error
    ? planned
    : await attemptAsync(() => etasSection(planned.value, context));
  const aside = ({ sentence, ...section }: StepSection, lead: string): StepSection => ({
    ...section,
    findings: [`${lead}: ${sentence}`, ...section.findings ?? []],
  });
  if (error) {
    return [linear, { ...missingStep("The aftershock model could not be fitted", error), sentence: undefined }];
  }
  return etas.isBetter ? [etas, aside(linear, "Without magnitudes")] : [linear, aside(etas, "With magnitudes")];
}
