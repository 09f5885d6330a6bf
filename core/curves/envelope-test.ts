import type { PointSet } from "../geometry/point-set.ts";
import { createWindow } from "../geometry/window.ts";
import {
  envelopeBySimulation,
  type EnvelopePlan,
  type SimulatedEnvelope,
} from "../inference/envelope-by-simulation.ts";
import { type GlobalEnvelope, globalEnvelope } from "../inference/global-envelope.ts";
import { meanCurve } from "../numeric/summaries.ts";
import type { Section } from "../results/section.ts";
import { nullSampler, type NullSpec } from "../simulation/null-model.ts";
import type { Context } from "../tasks/context.ts";
import { defineTask } from "../tasks/task.ts";
import { type CurveSet, curveSetEstimator } from "./curve-set.ts";
import { type Departure, findDepartures, strongestDeparture } from "./departures.ts";
import { envelopeSection, type EnvelopeStyle, type TestedCurve } from "./envelope-section.ts";
import type { Direction } from "./summary-function.ts";

export interface CurveTest {
  pValue: number;
  isRejected: boolean;
  curves: TestedCurve[];
}

export interface EnvelopeOptions
  extends Omit<EnvelopeStyle, "source">, Pick<EnvelopePlan<never>, "simulations" | "maxSimulations" | "isUnsettled"> {
  set: CurveSet;
  nullModel: NullSpec;
}

export interface EnvelopeTest extends CurveTest {
  departures: Departure[];
  /** How many were made. */
  simulations: number;
  /** Whether another seed could well put the p-value on the other side of `alpha`. */
  isBorderline: boolean;
  /** A table and a plot for each curve, and warnings about the test. */
  section: Section;
}

/** Task i draws one pattern from the null model and measures it. Any share that the draw has follows the curves. */
export const simulateCurves = defineTask(
  "simulate-curves",
  ({ set, nullModel }: { set: CurveSet; nullModel: NullSpec }) => {
    const draw = nullSampler(nullModel, createWindow(set.window)), estimate = curveSetEstimator(set);
    return (random) => {
      const points = draw(random), { share = 1 } = points;
      return share < 1 ? Float64Array.of(...estimate(points), share) : estimate(points);
    };
  },
);

/**
 * A curve from a part of the data strays further from the mean, and is drawn in to match (Mrkvička et al. 2021). Not
 * where curves meet at a bound, as G does at 0 and 1: the observed one would be left there alone.
 */
function standardiseForShares(observed: Float64Array, outputs: Float64Array[]): Float64Array[] {
  const { length } = observed, curves = [observed, ...outputs];
  if (outputs.every((output) => output.length === length)) return outputs;
  const mean = meanCurve(curves),
    atBound = Array.from(mean, (_, i) => curves.some((curve) => curve[i] === 0 || curve[i] === 1));
  return outputs.map((output) => {
    const scale = Math.sqrt(output[length] ?? 1);
    return mean.map((centre, i) => atBound[i] ? output[i] : centre + (output[i] - centre) * scale);
  });
}

const partsOf = ({ curves }: CurveSet): number[] => curves.map(({ at }) => at.length);

function cutByCurve(set: CurveSet, observed: Float64Array, envelope: GlobalEnvelope, alpha: number): CurveTest {
  const { pValue, partPValues, ...band } = envelope;
  let end = 0;
  const curves = set.curves.map((plan, i) => {
    end += plan.at.length;
    const [part, lower, upper, mean] = [observed, band.lower, band.upper, band.mean].map((values) =>
      values.subarray(end - plan.at.length, end)
    );
    return { plan, observed: part, lower, upper, mean, pValue: partPValues[i] };
  });
  return { pValue, isRejected: pValue <= alpha, curves };
}

/** Tests an observed set of curves against ones that are already simulated. */
export function testCurves(set: CurveSet, observed: Float64Array, simulated: Float64Array[], alpha: number): CurveTest {
  return cutByCurve(set, observed, globalEnvelope(observed, simulated, alpha, partsOf(set)), alpha);
}

export function verdictOf({ isRejected, curves }: CurveTest): "random" | Direction {
  return isRejected ? strongestDeparture(curves).direction : "random";
}

/** Tests the points' curves against those of a null model by a global envelope, showing the band as it forms. */
export async function envelopeTest(
  points: PointSet,
  options: EnvelopeOptions,
  context: Context,
): Promise<EnvelopeTest> {
  const { set, nullModel, simulations, maxSimulations, isUnsettled, alpha } = options,
    style = { ...options, source: nullModel.source };
  context.progress({ stage: "Measuring the pattern" });
  const observed = curveSetEstimator(set)(points);
  function judge(envelope: SimulatedEnvelope): EnvelopeTest {
    const test = cutByCurve(set, observed, envelope, alpha), { simulated, isBorderline } = envelope;
    const departures = findDepartures(test.curves), section = envelopeSection(test.curves, simulated, style);
    return { ...test, departures, simulations: simulated.length, isBorderline, section };
  }
  const plan: EnvelopePlan<{ set: CurveSet; nullModel: NullSpec }> = {
    task: simulateCurves,
    input: { set, nullModel },
    observed,
    parts: partsOf(set),
    simulations,
    maxSimulations,
    isUnsettled,
    alpha,
    standardise: (outputs) => standardiseForShares(observed, outputs),
    stage: `Simulating ${style.source}`,
    preview(envelope) {
      const { tables, plots = [] } = judge(envelope).section;
      return { tables, plots: plots.map((plot) => ({ ...plot, caption: undefined })) };
    },
  };
  return judge(await envelopeBySimulation(plan, context));
}
