import type { PointSet } from "../geometry/point-set.ts";
import { createWindow } from "../geometry/window.ts";
import { globalEnvelope } from "../inference/global-envelope.ts";
import type { Section } from "../results/section.ts";
import { nullSampler, type NullSpec } from "../simulation/null-model.ts";
import type { Context } from "../tasks/context.ts";
import { defineTask } from "../tasks/task.ts";
import { type CurveSet, curveSetEstimator } from "./curve-set.ts";
import { type Departure, findDepartures, strongestDeparture } from "./departures.ts";
import { envelopeSection, type EnvelopeStyle, type TestedCurve } from "./envelope-section.ts";
import type { Direction } from "./summary-function.ts";

/** A preview ranks its curves afresh, so it takes no more than these. */
const MAX_PREVIEWED = 1000;

export interface CurveTest {
  pValue: number;
  isRejected: boolean;
  curves: TestedCurve[];
}

export interface EnvelopeOptions extends Omit<EnvelopeStyle, "source"> {
  set: CurveSet;
  nullModel: NullSpec;
  simulations: number;
}

export interface EnvelopeTest extends CurveTest {
  departures: Departure[];
  /** A table and a plot for each curve, and warnings about the test. */
  section: Section;
}

/** Task i draws one pattern from the null model and measures it. */
export const simulateCurves = defineTask("simulate-curves", (input: { set: CurveSet; nullModel: NullSpec }) => {
  const draw = nullSampler(input.nullModel, createWindow(input.set.window)), estimate = curveSetEstimator(input.set);
  return (random) => estimate(draw(random));
});

/** Tests an observed set of curves against simulated ones, and cuts the outcome up by curve. */
export function testCurves(set: CurveSet, observed: Float64Array, simulated: Float64Array[], alpha: number): CurveTest {
  const lengths = set.curves.map(({ at }) => at.length);
  const { pValue, partPValues, ...band } = globalEnvelope(observed, simulated, alpha, lengths);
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

export function verdictOf({ isRejected, curves }: CurveTest): "random" | Direction {
  return isRejected ? strongestDeparture(curves).direction : "random";
}

/** Tests the points' curves against those of a null model by a global envelope, showing the band as it forms. */
export async function envelopeTest(
  points: PointSet,
  options: EnvelopeOptions,
  context: Context,
): Promise<EnvelopeTest> {
  const { set, nullModel, simulations, alpha } = options, style = { ...options, source: nullModel.source };
  context.progress({ stage: "Measuring the pattern" });
  const observed = curveSetEstimator(set)(points);
  function judge(simulated: Float64Array[]): EnvelopeTest {
    const test = testCurves(set, observed, simulated, alpha);
    return {
      ...test,
      departures: findDepartures(test.curves),
      section: envelopeSection(test.curves, simulated, style),
    };
  }
  const simulated = await context.map(simulateCurves, { set, nullModel }, simulations, {
    stage: `Simulating ${style.source}`,
    preview(finished) {
      const { tables, plots = [] } = judge(finished.slice(0, MAX_PREVIEWED)).section;
      return { tables, plots: plots.map((plot) => ({ ...plot, caption: undefined })) };
    },
  });
  return judge(simulated);
}
