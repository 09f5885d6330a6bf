import { curveAxes, describeCurve, theoryOf } from "../../curves/curve-display.ts";
import { curveSetBytes } from "../../curves/curve-set.ts";
import { type CurvePlan, type CurveSettings, summaryFunction } from "../../curves/summary-function.ts";
import { keepPoints } from "../../data/keep-points.ts";
import type { Data, Pattern, TypedPattern } from "../../data/types.ts";
import { createWindow } from "../../geometry/window.ts";
import { sum } from "../../numeric/summaries.ts";
import { formatNumber, listWords, plural } from "../../text/format.ts";
import {
  ALIKE,
  disparity,
  FEWEST_POINTS,
  type PatternExperiment,
  type ReplicatePoints,
  thinnedExperiment,
} from "./balance.ts";
import { spellTypes, type TypeChoice } from "./chosen-types.ts";
import { measureReplicates, planCommonCurves, withoutMisfits } from "./common-curves.ts";
import type { Measure, ReplicatedStudy } from "./measure.ts";
import { checkAlike, type Division, readExperiment, setAside } from "./replicates.ts";

export interface PatternComparison extends Division, TypeChoice, CurveSettings {
  statistics: string[];
  thin?: boolean;
}

function pointsOf(whole: Pattern, pair?: Required<TypeChoice>): ReplicatePoints {
  const [from, to] = [pair?.from, pair?.to].map((name) => whole.typeNames?.indexOf(name!));
  const { coordinates, types, window, dimension, unit, count } = pair
    ? keepPoints(whole, (i) => whole.types![i] === from || whole.types![i] === to)
    : whole;
  const kinds = pair && pair.from !== pair.to ? types!.map((type) => Number(type === to)) : undefined;
  return {
    pattern: { coordinates, types: kinds, window, dimension, unit },
    volume: createWindow(window).volume,
    counts: kinds ? [count - sum(kinds), sum(kinds)] : [count],
  };
}

/** Unless the conditions are about as dense, a curve of nearest neighbours does not tell of arrangement alone. */
function measureOf(plan: CurvePlan, isAsDense: boolean, unit?: string, pair?: Required<TypeChoice>): Measure {
  const { title, phrase, reading, view, above, family } = summaryFunction(plan.statistic), axes = curveAxes(plan, unit);
  const whose = !pair ? "" : pair.from === pair.to ? ` of ${pair.from}` : ` from ${pair.from} to ${pair.to}`;
  return {
    name: plan.statistic,
    title: title + whose,
    phrase: phrase + whose,
    method: describeCurve(plan) + whose,
    reading: plan.types ? "Higher means that the two types keep closer together." : reading,
    meaning: family.name !== "pairs" && !isAsDense
      ? `${phrase}${whose} is higher`
      : plan.types
      ? `${pair!.from} and ${pair!.to} keep closer together`
      : `${pair ? `${pair.from} points` : "points"} are more ${above}`,
    argument: { column: "r", noun: "distance", values: plan.at },
    axes,
    centred: view?.isPreferred ? { theory: theoryOf(plan)!, axes: view.axes(axes, plan) } : undefined,
  };
}

function balanceWarnings(whole: PatternExperiment, measured: PatternExperiment, statistics: string[]): string[] {
  const sensitive = statistics.map(summaryFunction).filter(({ family }) => family.name !== "pairs");
  const denser = `One condition is ${formatNumber(disparity(whole, "intensity"), 2)} times as dense as another`;
  const [before, after] = [whole, measured].map(({ replicates }) =>
    sum(replicates.flatMap(({ content }) => content.counts))
  );
  const fuller = disparity(measured, "count");
  return [
    before > after &&
    `${denser}, so ${plural(before - after, "point")}, chosen at random, were left out to make them ` +
      "equally dense. The test is of arrangement, not of density.",
    sensitive.length > 0 && disparity(measured, "intensity") > ALIKE &&
    `${denser}, which alone can change ${listWords(sensitive.map(({ phrase }) => phrase))}. To compare arrangement ` +
      "apart from density, use L or pcf.",
    fuller > ALIKE && `One condition's replicates have ${formatNumber(fuller, 2)} times the points of another's, ` +
      "so their curves are not equally noisy, and the p-value may be too small.",
  ].filter((warning) => warning !== false);
}

/** Patterns, to be compared on their curves at common distances. */
export function patternStudy(data: Data, params: PatternComparison): ReplicatedStudy {
  const { statistics } = params, isTyped = (params.from ?? params.to) !== undefined;
  const read = readExperiment<Pattern>(data, params, {
    read: (part) => [{ content: isTyped ? part.typedPattern({ minimum: 0 }) : part.pattern({ minimum: 0 }) }],
  });
  const patterns = read.replicates.map(({ content }) => content);
  const pair = isTyped ? spellTypes(patterns as TypedPattern[], params) : undefined;
  const filled = setAside(
    { ...read, replicates: read.replicates.map((one) => ({ ...one, content: pointsOf(one.content, pair) })) },
    ({ counts }) =>
      Math.min(...counts) < FEWEST_POINTS &&
      `having fewer than ${FEWEST_POINTS} points${pair ? " of a chosen type" : ""}`,
  );
  checkAlike(
    filled,
    "dimensions and unit",
    ({ pattern: { dimension, unit } }) => `${plural(dimension, "dimension")} in ${unit ?? "no stated unit"}`,
  );
  const whole = withoutMisfits(filled, statistics, params), thin = params.thin ?? disparity(whole, "intensity") > ALIKE;
  const experiment = thin ? thinnedExperiment(whole) : whole, sets = planCommonCurves(experiment, statistics, params);
  const replicates = experiment.replicates.map(({ content }) => content), { unit } = replicates[0].pattern;
  const offersTypes = !pair && patterns.some(({ types }) => types);
  return {
    experiment,
    measures: sets[0].curves.map((plan) => measureOf(plan, disparity(experiment, "intensity") <= ALIKE, unit, pair)),
    facts: whole.replicates.map(({ content: { counts, volume } }) => ({
      points: sum(counts),
      intensity: sum(counts) / volume,
    })),
    treatment: `at common distances${thin ? ", after random thinning to a common intensity" : ""}`,
    remarks: {
      warnings: balanceWarnings(whole, experiment, statistics),
      nextSteps: offersTypes ? [{ title: "Compare how two types lie", analysis: "compare-groups", ask: "from" }] : [],
    },
    resolved: { thin },
    bytes: sum(replicates.map(({ pattern }) => pattern.coordinates.byteLength)),
    bytesToMeasure: sets.reduce((most, set) => Math.max(most, curveSetBytes(set)), 0),
    measure: (context) =>
      context.map(measureReplicates, { sets, replicates }, replicates.length, { stage: "Measuring the replicates" }),
    warningsOn(replicate, measure, values) {
      const { window, curves: { [measure]: plan } } = sets[replicate];
      return summaryFunction(plan.statistic).warnings(plan, values, createWindow(window), unit);
    },
  };
}
