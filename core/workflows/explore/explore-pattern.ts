import { classify } from "../../methods/patterns/analyses/classify.ts";
import type { Data, Pattern } from "../../data/types.ts";
import { formatPValue } from "../../text/format.ts";
import { patternMap, pointsTable } from "../../data/pattern-map.ts";
import { tableSection } from "../../results/section.ts";
import type { Context } from "../../tasks/context.ts";
import { attempt, attemptAsync, type Outcome } from "../attempt.ts";
import { missingStep, type StepSection, stepSection, type StepStyle, underOwnNames } from "./step-section.ts";
import { affordableSimulations, planClusterFit, planPotentialFit } from "./first-look.ts";
import { prepareStep, type Step, type StepReport } from "../steps.ts";

export interface PatternSettings {
  simulations?: number;
  bootstrap?: number;
  alpha: number;
}

type Direction = "clustered" | "regular";

/** The test, and the fit that would follow each verdict. Which is needed is not known until the test has run. */
export interface PatternPlan {
  pattern: Pattern;
  test: Step;
  fits: Record<Direction, Outcome<Step>>;
}

const TEST: StepStyle = {
  prefix: "classify",
  heading: "Against chance",
  leading: underOwnNames("verdict", "pValue"),
};

const CLUSTER_SIZES = ["", "1", "2"].flatMap((kind) => ["clusters", "nu", "medianRadius"].map((key) => key + kind));

const FITS: Record<Direction, StepStyle & { noun: string; isFound(values: StepReport["values"]): boolean }> = {
  clustered: {
    prefix: "clusters",
    heading: "Cluster model",
    noun: "cluster model",
    leading: underOwnNames("model", "fitPValue", ...CLUSTER_SIZES),
    isFound: ({ clustered }) => clustered?.value === true,
  },
  regular: {
    prefix: "potential",
    heading: "Interaction model",
    noun: "interaction potential",
    leading: { potential: "model", ...underOwnNames("fitPValue", "interaction", "reach", "halfDistance") },
    isFound: ({ potential }) => potential?.value !== "poisson",
  },
};

const UNEXPLAINED_CLUSTERING = "The test found clustering, but too little at short distances to fit a cluster model. " +
  "A trend in density, a window wider than the survey, or a weak effect can cause this.";

export function planPattern(data: Data, { simulations, bootstrap, alpha }: PatternSettings): PatternPlan {
  const pattern = data.pattern({ minimum: 3 });
  simulations ??= affordableSimulations(pattern.count, alpha);
  return {
    pattern,
    test: prepareStep(classify, data, { simulations, alpha }),
    fits: {
      clustered: attempt(() => planClusterFit(data, bootstrap)),
      regular: attempt(() => planPotentialFit(data, pattern.count, bootstrap)),
    },
  };
}

function pointsSection(pattern: Pattern, { values: { points, intensity } }: StepReport): StepSection {
  const table = pointsTable(pattern);
  return {
    values: { points, intensity },
    ...tableSection("points", { title: "The points", unit: pattern.unit }, table),
  };
}

async function fitSection(verdict: Direction, { value: step, error }: Outcome<Step>, context: Context) {
  const style = FITS[verdict], fit = step ? await attemptAsync(() => step.run(context)) : { error };
  if (fit.error) return { isFound: false, section: missingStep(`No ${style.noun} could be fitted`, fit.error) };
  const section = stepSection(step!, fit.value, style), isFound = style.isFound(fit.value.values);
  if (isFound) return { isFound, section };
  // The cluster fit's first warning, of "no clustering" and to try classify, would read as a second verdict.
  const warnings = verdict === "clustered" ? section.warnings!.with(0, UNEXPLAINED_CLUSTERING) : section.warnings;
  return { isFound, section: { ...section, sentence: `No ${style.noun} accounts for this.`, warnings } };
}

/** Tests the pattern, and fits the kind of model that the verdict calls for. The fits check themselves by simulation. */
export async function explorePattern({ pattern, test, fits }: PatternPlan, context: Context): Promise<StepSection[]> {
  const report = await test.run(context.step("Testing against chance"));
  const verdict = report.values.verdict.value, pValue = report.values.pValue.value;
  const tested = stepSection(test, report, TEST), last = pointsSection(pattern, report);
  tested.plots!.unshift(patternMap(pattern, "The pattern"));
  if (verdict !== "clustered" && verdict !== "regular") return [tested, last];
  const { isFound, section } = await fitSection(verdict, fits[verdict], context.step(FITS[verdict].heading));
  // The model's sentence gives the scale, unless the pattern is of the other kind at a second one.
  const isSaidBetter = isFound && !report.headline.includes(", but ");
  const sentence = isSaidBetter ? `The pattern is ${verdict} (${formatPValue(pValue as number)}).` : tested.sentence;
  return [{ ...tested, sentence }, section, last];
}
