import { hasCostlyEdges } from "../../curves/pair-family.ts";
import { patternMap, pointsTable } from "../../data/pattern-map.ts";
import type { Data, Pattern } from "../../data/types.ts";
import { classify } from "../../methods/patterns/analyses/classify.ts";
import { density } from "../../methods/patterns/analyses/density.ts";
import { joinSections, type Section, tableSection } from "../../results/section.ts";
import type { Context } from "../../tasks/context.ts";
import { formatPValue } from "../../text/format.ts";
import { attempt, attemptAsync, type Outcome } from "../attempt.ts";
import { trendAnalysis } from "../fit-trend/fit-trend.ts";
import type { Step } from "../steps.ts";
import { affordableSimulations, planClusterFit, planPotentialFit } from "./first-look.ts";
import {
  type Answer,
  asideStep,
  type ExploreSettings,
  exploringStep,
  type StepStyle,
  type TakenStep,
  takeStep,
  type Topic,
  topicOf,
  underOwnNames,
  withoutKeys,
} from "./topic.ts";
import { shortEnough } from "../../text/headline.ts";

const TEST: StepStyle = {
  prefix: "classify",
  heading: "Against chance",
  values: underOwnNames("verdict", "pValue", "explainedBy", "secondPValue", "points", "intensity"),
  sharesPoints: true,
};

const DENSITY: StepStyle = { prefix: "density", heading: "Smoothed", values: {} };

const MAPS: StepStyle = {
  prefix: "maps",
  heading: "Against the maps",
  values: underOwnNames(...Array.from({ length: 20 }, (_, i) => `effect${i + 1}`)),
};

const CLUSTER_SIZES = ["", "1", "2"].flatMap((kind) => ["clusters", "nu", "medianRadius"].map((key) => key + kind));

const FITS = {
  clustered: {
    prefix: "clusters",
    heading: "Cluster model",
    noun: "cluster model",
    sharesPoints: true,
    values: underOwnNames("model", "fitPValue", ...CLUSTER_SIZES),
  },
  regular: {
    prefix: "potential",
    heading: "Interaction model",
    noun: "interaction potential",
    sharesPoints: true,
    values: { potential: "model", ...underOwnNames("fitPValue", "interaction", "reach", "halfDistance") },
  },
};

function pointsSection(pattern: Pattern): Section {
  const map = { ...patternMap(pattern, "The pattern"), caption: "The points in their window." };
  return tableSection("points", { title: "The points", unit: pattern.unit }, pointsTable(pattern), map);
}

/** Whether the pattern is clustered at one scale and regular at another. */
const hasTwoScales = ({ headline }: TakenStep): boolean => headline.includes(", but ");

/** The verdict in a few words, with what explains it; none where a few would mislead. With maps it is of what they leave. */
function briefOf(tested: TakenStep, hasMaps: boolean): string | undefined {
  const { summary: { verdict, explainedBy }, values } = tested, scope = hasMaps ? "Beyond that," : "Overall";
  if (values.verdict.words) return undefined;
  if (explainedBy) return explainedBy === "trend" ? `${scope} the density is uneven.` : undefined;
  if (hasTwoScales(tested)) return undefined;
  return verdict === "random" ? `${scope} the points look random.` : `${scope} the points are ${verdict}.`;
}

/** The test's leading figure, with its headline for a caption. */
function verdictFigure({ plots, tables, headline }: TakenStep): Section {
  const figure = plots.filter(({ rank }) => rank === "lead").map((plot) => ({ ...plot, caption: headline }));
  const used = Object.entries(tables).filter(([name]) => JSON.stringify(figure).includes(`"${name}"`));
  return { tables: Object.fromEntries(used), plots: figure };
}

/** The fit leads where its model describes the pattern, unless the pattern is of the other kind at a second scale. */
async function withFit(
  tested: TakenStep,
  verdict: keyof typeof FITS,
  planned: Outcome<Step>,
  context: Context,
): Promise<Answer> {
  const style = FITS[verdict],
    known = `${verdict === "clustered" ? "Clustered" : "Regular"} (${formatPValue(tested.summary.pValue as number)}).`;
  const fitting = context.step(`${known} ${style.heading}`, verdictFigure(tested));
  const { value: fit, error } = planned.error
    ? planned
    : await attemptAsync(() => takeStep(planned.value, style, fitting));
  const plain = { sentence: tested.headline, steps: [tested] };
  if (error) return { ...plain, section: { warnings: [`No ${style.noun} could be fitted. ${error.message}`] } };
  if (!fit.summary.usable) {
    return {
      ...plain,
      steps: [tested, asideStep(fit, style.heading)],
      section: { findings: [`No ${style.noun} describes it well enough to quote.`] },
    };
  }
  if (hasTwoScales(tested)) {
    return { ...plain, steps: [tested, fit], section: { findings: [fit.headline] } };
  }
  // A potential's own test against chance would be a second p-value for one question.
  const described = fit.headline.replace(` (${formatPValue(fit.summary.pValue as number)})`, "");
  return {
    sentence: shortEnough(`${known} ${described}`, fit.headline),
    steps: [{ ...withoutKeys(tested, "pValue"), findings: [tested.headline, ...tested.findings] }, fit],
  };
}

/** Maps the density, tests the pattern, and fits the kind of model that the verdict calls for, unless something explains it. */
export function placesTopic(data: Data, settings: ExploreSettings): Topic {
  const pattern = data.pattern({ minimum: 3 }),
    { bootstrap, simulations = affordableSimulations(pattern.count, settings.alpha) } = settings;
  // Simulations in the same window make the test exact without a correction.
  const correction = hasCostlyEdges(pattern) ? "none" : undefined;
  const test = exploringStep(classify, data, settings, { simulations, correction, leaveOutBlank: true });
  const map = pattern.dimension === 2 ? exploringStep(density, data, {}) : undefined;
  const fits = {
    clustered: attempt(() => planClusterFit(data, pattern, bootstrap)),
    regular: attempt(() => planPotentialFit(data, pattern, bootstrap)),
  };
  return {
    steps: [test, ...[map, fits.clustered.value, fits.regular.value].filter((step) => !!step)],
    resultBytes: 13 * pattern.coordinates.length,
    async run(context) {
      context.allot(0.05);
      const smoothed = map && await takeStep(map, DENSITY, context.step("Mapping the density"));
      context.allot(0.3);
      const tested = await takeStep(test, TEST, context.step("Testing against chance")),
        { verdict, explainedBy } = tested.summary;
      context.allot(0.65);
      // A verdict that goes by other words is borderline or undecided.
      const isPlain = !explainedBy && !tested.values.verdict.words &&
        (verdict === "clustered" || verdict === "regular");
      const answer = isPlain
        ? await withFit(tested, verdict, fits[verdict], context)
        : { sentence: tested.headline, steps: [tested] };
      const steps = [...answer.steps, ...smoothed ? [asideStep(smoothed, DENSITY.heading)] : []];
      return {
        ...answer,
        brief: briefOf(tested, data.roles().includes("map")),
        inView: verdictFigure(tested),
        steps,
        section: joinSections(answer.section, pointsSection(pattern)),
      };
    },
  };
}

export function mapsTopic(data: Data, settings: ExploreSettings): Topic {
  return topicOf(exploringStep(trendAnalysis, data, settings, { leaveOutBlank: true }), MAPS, () => "first");
}
