import { type CurveSet, planCurves } from "../../../curves/curve-set.ts";
import { type EnvelopeTest, envelopeTest, verdictOf } from "../../../curves/envelope-test.ts";
import { coarseLattice } from "../../../curves/rounding.ts";
import { type CurveSettings, type Direction, summaryFunction } from "../../../curves/summary-function.ts";
import { tightOutline } from "../../../data/space/estimate-window.ts";
import { type Merger, mergeSightings } from "../../../data/space/merge.ts";
import type { Pattern } from "../../../data/types.ts";
import { InputError } from "../../../errors.ts";
import { distinctPlaces } from "../../../geometry/distinct-places.ts";
import { createWindow } from "../../../geometry/window.ts";
import { type Explained, type Explanation, findExplanation, type Retest } from "../../../inference/explanations.ts";
import { type FittedTrend, fitTrend } from "../../../intensity/trend.ts";
import { trendNull } from "../../../simulation/trend-null.ts";
import { planTrend, type TrendPlan } from "../../../intensity/trend-plan.ts";
import { type NullSpec, uniformNull } from "../../../simulation/null-model.ts";
import { type Lattice, roundedNull, roundToLattice } from "../../../simulation/rounded-null.ts";
import type { Context } from "../../../tasks/context.ts";

export const FEWEST_CLASSIFIED = 3;

/** The second tests together make at most this many times the first one's simulations. */
const BUDGET = 2;

/** The points to test, with all that has been allowed for so far. */
export interface Allowances {
  pattern: Pattern;
  trend?: FittedTrend;
  rounding?: { lattice: Lattice; isDistinct: boolean };
  merger?: Merger;
  /** How many repeated points were dropped. */
  repeats?: number;
}

export interface PatternRetest extends Retest {
  allowed: Allowances;
  test?: EnvelopeTest;
}

interface FirstTest {
  pattern: Pattern;
  trendPlan?: TrendPlan;
  set: CurveSet;
  settings: CurveSettings;
  simulations: number;
  alpha: number;
}

export function nullModelFor({ pattern: { count }, trend, rounding }: Allowances): NullSpec {
  const base = trend ? trendNull({ trend, count }) : uniformNull({ count });
  return rounding ? { ...roundedNull({ base, count, ...rounding }), source: `${base.source}, rounded alike` } : base;
}

/** A pattern that is now mainly of the other kind still shows this one if its counts of pairs do, at some distance. */
export function showsDirection(test: EnvelopeTest, wanted: Direction): boolean {
  const byPairs = test.departures.filter(({ statistic }) => summaryFunction(statistic).family.name === "pairs");
  return verdictOf(test) === wanted || test.isRejected && byPairs.some(({ direction }) => direction === wanted);
}

/** Whether there are more repeats than rounding alone would make of random points. */
function exceedsRounding(repeats: number, { count, window }: Pattern, lattice: Lattice): boolean {
  const places = lattice.reduce((volume, { step }) => volume / step, createWindow(window).volume);
  const expected = count + places * Math.expm1(-count / places);
  return repeats > expected + 2.5 * Math.sqrt(expected) + 1;
}

/** Undefined where these points allow no such trend. */
function attemptTrend(pattern: Pattern, asked?: TrendPlan): FittedTrend | undefined {
  try {
    return fitTrend(planTrend(pattern, asked?.degree ?? "auto", asked?.terms.maps), pattern.coordinates);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** Tests a verdict again against each thing that could imitate it, each added to those before. */
export function explainVerdict(
  first: FirstTest,
  trend: FittedTrend | undefined,
  firstTest: EnvelopeTest,
  context: Context,
): Promise<Explained<PatternRetest>> {
  const { pattern: given, trendPlan, alpha } = first, isPlanar = given.dimension === 2;
  const verdict = verdictOf(firstTest) as Direction;
  let allowed: Allowances = { pattern: given, trend }, budget = BUDGET * first.simulations;

  async function testAllowing(more: Partial<Allowances>, context: Context): Promise<PatternRetest> {
    allowed = { ...allowed, ...more };
    const { pattern, rounding } = allowed, { coordinates, unit } = pattern;
    if (pattern.count < FEWEST_CLASSIFIED) return { survives: false, allowed };
    if (trendPlan && more.pattern) allowed.trend = attemptTrend(pattern, trendPlan);
    // Edge weights in a ragged outline are slow, and the test is exact without them.
    const settings: CurveSettings = pattern.window === given.window
      ? first.settings
      : { ...first.settings, correction: "none" };
    // A few simulations settle most findings. One that nearly survives them gets as many as the first test had.
    const within = (wanted: number) => Math.min(first.simulations, Math.max(Math.ceil(1 / alpha) - 1, wanted));
    const simulations = within(
      Math.min(Math.floor(budget / 3), Math.max(Math.ceil(5 / alpha) - 1, Math.floor(first.simulations / 5))),
    );
    const test = await envelopeTest({
      coordinates: rounding ? roundToLattice(coordinates, rounding.lattice) : coordinates,
    }, {
      set: planCurves(pattern, first.set.curves.map(({ statistic }) => statistic), settings),
      nullModel: nullModelFor(allowed),
      simulations,
      maxSimulations: within(budget),
      isUnsettled: (pValue) => pValue > alpha / 2 && pValue < 4 * alpha,
      alpha,
      unit,
      prefix: "curve",
    }, context);
    budget -= test.simulations;
    return { survives: showsDirection(test, verdict), pValue: test.pValue, allowed, test };
  }

  /** What is wrong with the places as they were recorded. It waits for any merging. */
  function recording() {
    const { pattern } = allowed, { coordinates } = distinctPlaces(pattern.coordinates, pattern.dimension);
    const count = coordinates.length / pattern.dimension,
      repeats = pattern.count - count,
      lattice = coarseLattice(pattern);
    const { dimension, window, windowEstimated, unit } = pattern;
    const distinct = { coordinates, count, dimension, window, windowEstimated, unit };
    return {
      distinct,
      repeats,
      lattice,
      hasOwnRepeats: repeats > 0 && (!lattice || exceedsRounding(repeats, pattern, lattice)),
    };
  }

  const explanations: (Explanation<PatternRetest> | false)[] = [
    !!given.frames && verdict === "clustered" && {
      name: "blinking",
      phrase: "molecules that blink",
      async retest(context) {
        const merger = mergeSightings(given, "auto");
        return merger.rule
          ? await testAllowing({ pattern: merger.pattern, merger }, context)
          : { survives: true, allowed };
      },
    },
    {
      name: "duplicates",
      phrase: "repeated points",
      async retest(context) {
        const { distinct, repeats, lattice, hasOwnRepeats } = recording();
        if (!hasOwnRepeats) return undefined;
        // Distinct points of a coarse grid look regular, which would hide whether the clustering is gone.
        return await testAllowing(
          { pattern: distinct, repeats, rounding: lattice && { lattice, isDistinct: true } },
          context,
        );
      },
    },
    {
      name: "rounding",
      phrase: "rounded coordinates",
      async retest(context) {
        if (allowed.rounding) return { survives: true, allowed };
        const { repeats, lattice } = recording();
        return lattice && await testAllowing({ rounding: { lattice, isDistinct: repeats === 0 } }, context);
      },
    },
    given.windowEstimated && isPlanar && {
      name: "window",
      phrase: "the points' outline",
      retest: (context) =>
        testAllowing({ pattern: { ...allowed.pattern, window: tightOutline(allowed.pattern.coordinates) } }, context),
    },
    showsDirection(firstTest, "clustered") && isPlanar && !trendPlan && {
      name: "trend",
      phrase: "a trend in density",
      async retest(context) {
        context.progress({ stage: "Fitting the trend" });
        const trend = attemptTrend(allowed.pattern);
        if (!trend || trend.terms.maxDegree === 0 && trend.degree === 0) return undefined;
        if (trend.degree === 0) return { survives: true, allowed };
        const retest = await testAllowing({ trend }, context);
        // No trend imitates regularity. For a regular pattern this test is only of its clustering further out.
        return { ...retest, survives: retest.survives || verdict === "regular" };
      },
    },
  ];
  return findExplanation(explanations, context);
}
