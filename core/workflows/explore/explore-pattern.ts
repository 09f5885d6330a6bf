import { classify } from "../../methods/patterns/analyses/classify.ts";
import type { Data, Pattern } from "../../data/types.ts";
import { formatPValue } from "../../text/format.ts";
import { patternMap } from "../../results/pattern-map.ts";
import { pointTable } from "../../results/point-table.ts";
import type { Findings } from "../../results/result.ts";
import type { Context } from "../../tasks/context.ts";
import { attempt, attemptAsync, type Outcome } from "../attempt.ts";
import { BLANK_CHAPTER, type Chapter, chapterOf, type ChapterStyle, missingChapter, underOwnNames } from "./chapter.ts";
import { affordableSimulations, planClusterFit, planPotentialFit } from "./first-look.ts";
import { prepareStep, type Step } from "../steps.ts";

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

const TEST: ChapterStyle = {
  prefix: "classify",
  heading: "Against chance",
  leading: underOwnNames("verdict", "pValue"),
};

const CLUSTER_SIZES = ["", "1", "2"].flatMap((kind) => ["clusters", "nu", "medianRadius"].map((key) => key + kind));

const FITS: Record<Direction, ChapterStyle & { noun: string; isFound(summary: Findings["summary"]): boolean }> = {
  clustered: {
    prefix: "clusters",
    heading: "Cluster model",
    noun: "cluster model",
    leading: underOwnNames("model", "fitPValue", ...CLUSTER_SIZES),
    isFound: ({ clustered }) => clustered === true,
  },
  regular: {
    prefix: "potential",
    heading: "Interaction model",
    noun: "interaction potential",
    leading: { potential: "model", ...underOwnNames("fitPValue", "interaction", "reach", "halfDistance") },
    isFound: ({ potential }) => potential !== "poisson",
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

function pointsChapter(pattern: Pattern, { summary: { points, intensity }, labels }: Findings): Chapter {
  return {
    ...BLANK_CHAPTER,
    summary: { points, intensity },
    summaryLabels: { points: labels.summary.points, intensity: labels.summary.intensity },
    tables: { points: pointTable(pattern.coordinates, pattern.dimension) },
    labels: { points: { title: "The points", unit: pattern.unit } },
  };
}

async function fitChapter(verdict: Direction, { value: step, error }: Outcome<Step>, context: Context) {
  const style = FITS[verdict], fit = step ? await attemptAsync(() => step.run(context)) : { error };
  if (fit.error) return { isFound: false, chapter: missingChapter(`No ${style.noun} could be fitted`, fit.error) };
  const chapter = chapterOf(step!, fit.value, style), isFound = style.isFound(fit.value.summary);
  if (isFound) return { isFound, chapter };
  // The cluster fit's first warning, of "no clustering" and to try classify, would read as a second verdict.
  const warnings = verdict === "clustered" ? chapter.warnings.with(0, UNEXPLAINED_CLUSTERING) : chapter.warnings;
  return { isFound, chapter: { ...chapter, finding: `No ${style.noun} accounts for this.`, warnings } };
}

/** Tests the pattern, and fits the kind of model that the verdict calls for. The fits check themselves by simulation. */
export async function explorePattern({ pattern, test, fits }: PatternPlan, context: Context): Promise<Chapter[]> {
  const findings = await test.run(context.step("Testing against chance")), { verdict, pValue } = findings.summary;
  const tested = chapterOf(test, findings, TEST), last = pointsChapter(pattern, findings);
  tested.plots.unshift(patternMap(pattern, "The pattern"));
  if (verdict !== "clustered" && verdict !== "regular") return [tested, last];
  const { isFound, chapter } = await fitChapter(verdict, fits[verdict], context.step(FITS[verdict].heading));
  // The model's sentence gives the scale, unless the pattern is of the other kind at a second one.
  const isSaidBetter = isFound && !tested.finding.includes(", but ");
  const finding = isSaidBetter ? `The pattern is ${verdict} (${formatPValue(pValue as number)}).` : tested.finding;
  return [{ ...tested, finding }, chapter, last];
}
